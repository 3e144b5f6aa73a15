package pcos

import "example.com/dosfamily/pcos/internal/disk"

// Format describes the M20's diskettes and hard disk to package fs.
var Format = disk.Format
