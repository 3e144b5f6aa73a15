// Package floppy turns disk image files into sectors, and back.
//
// On a diskette, each sector is an ID field, which names its track, side and
// number, and then a data field, which begins with an address mark. Both end in
// a check value, the CRC. A cylinder is one position of the drive's heads, and
// has a track on each side.
//
// A container is a kind of image file. Each keeps a different share of what
// was on the diskette:
//
//	container  densities  sides  address marks        CRC errors  ID fields  writable
//	JV1        single     1      implied by track     no          no         yes
//	JV3        both       2      F8-FB (MFM: F8, FB)  yes         no         unless flagged
//	DMK        both       2      all                  yes         yes        unless flagged
//	IMD        by track   2      F8 FB                yes         yes        yes
//	HFE        by track   2      all                  yes         yes        unless flagged
//	HFE3       by track   2      all                  yes         yes        no
//	TeleDisk   by track   2      F8 FB                yes         yes        no
//	raw        by Layout  any    FB                   no          no         yes
//
// MFM is the encoding of double density. A flagged image has been marked as
// write-protected in its own header.
//
// Captures of real diskettes have flaws. [Disk.Read] gives an error for a sector
// that belongs to another track, that holds a capture tool's filler, or that
// lies past the end of an image that is cut short. The other sectors stay
// readable.
//
// Writing a sector changes no byte of the image outside that sector.
package floppy
