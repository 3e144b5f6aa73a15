package floppy

import "bytes"

// fillers are the texts with which capture tools fill a sector that they could
// not read. The tools give such a sector a good CRC, so only its contents tell.
var fillers = []string{
	"-=[BAD SECTOR]=-", // Greaseweazle
	"!! BAD SECTOR !!", // HxC
	"!!  MISSING   !!", // HxC
	"_UNREAD_",         // FloppyTools
}

// IsFiller reports whether data is one of the texts that capture tools put in
// place of a sector that they could not read. [Disk.Read] looks for them itself.
func IsFiller(data []byte) bool {
	for _, filler := range fillers {
		n := len(filler)
		if len(data) >= 2*n && string(data[:n]) == filler {
			return bytes.Equal(data[n:], data[:len(data)-n])
		}
	}
	return false
}

// markFillers marks the sectors that hold a filler as unread.
func markFillers(sectors []Sector) {
	for i := range sectors {
		if s := &sectors[i]; IsFiller(s.Data) {
			s.Bad = true
			s.unread = true
		}
	}
}

// uniformSectors hands out the data of sectors in which one byte is repeated.
// They share their memory, so that a small image cannot claim much of it.
type uniformSectors [256][]byte

func (u *uniformSectors) of(b byte, size int) []byte {
	if len(u[b]) < size {
		u[b] = bytes.Repeat([]byte{b}, max(size, 2*len(u[b])))
	}
	return u[b][:size:size]
}
