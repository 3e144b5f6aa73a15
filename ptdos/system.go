// Package ptdos is PTDOS 1.5, the disk operating system of Processor
// Technology's Sol-20 and Helios II.
package ptdos

import "example.com/dosfamily/ptdos/internal/disk"

// Format describes PTDOS's diskettes to package fs.
var Format = disk.Format
