// Package udos is UDOS 2.2.
package udos

import "example.com/dosfamily/udos/internal/disk"

// Format describes UDOS's diskettes to package fs: NDOS, and for reading ZDOS.
var Format = disk.Format
