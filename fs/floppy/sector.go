package floppy

import (
	"bytes"
	"fmt"
)

// Density is a sector's recording method.
type Density byte

// The densities. AnyDensity is only for an Address.
const (
	AnyDensity Density = iota
	Single             // FM
	Double             // MFM
)

func (d Density) String() string {
	switch d {
	case Single:
		return "single density"
	case Double:
		return "double density"
	}
	return "any density"
}

// A Mark is the address mark before a sector's data.
type Mark byte

// The marks. MarkF9 and MarkFA existed in single density only.
const (
	MarkDeleted Mark = 0xF8
	MarkF9      Mark = 0xF9
	MarkFA      Mark = 0xFA
	MarkData    Mark = 0xFB
)

func (m Mark) valid() bool { return MarkDeleted <= m && m <= MarkData }

// A Sector is one sector of a track.
type Sector struct {
	Cylinder, Head, Number byte // what its ID field says
	Density                Density
	Mark                   Mark
	Bad                    bool // the data was read with an error, or not at all

	unread  bool // it is Bad because the image has no data for it
	written bool // it was written since the image was decoded

	// Data has 128, 256, 512 or 1024 bytes. IMD and TeleDisk allow up to 8192.
	Data []byte

	// Trailer is the four bytes after the data's CRC, where Zilog's ZDOS keeps
	// its links. Only HFE has them.
	Trailer []byte

	// at says where the sector lies in the image. Each container's decoder
	// says in what unit.
	at int
}

// An Address locates a sector by the drive's position and the sector's number.
type Address struct {
	Cylinder, Head, Number int
	Density                Density
}

func (a Address) String() string {
	return fmt.Sprintf("track %d, side %d, sector %d", a.Cylinder, a.Head, a.Number)
}

// matches reports whether a sector has the address's number and density.
func (a Address) matches(s *Sector) bool {
	return int(s.Number) == a.Number && (a.Density == AnyDensity || a.Density == s.Density)
}

func compareNumbers(a, b Sector) int { return int(a.Number) - int(b.Number) }

// An ID field gives a sector's size as a code n, which stands for 128 << n bytes.
const (
	smallestSector = 128

	// usualSizeCodes masks the part of a code that these machines' controllers heed.
	usualSizeCodes = 3
	largestCode    = 6
	largestSector  = smallestSector << largestCode
)

// sizeCode returns the code for a sector size, if it has one.
func sizeCode(size int) (code byte, ok bool) {
	for code := range byte(largestCode + 1) {
		if size == smallestSector<<code {
			return code, true
		}
	}
	return 0, false
}

// usualSize returns the size that a controller takes a code to mean.
func usualSize(code byte) int { return smallestSector << (code & usualSizeCodes) }

// isUniform reports whether data has no two bytes that differ.
func isUniform(data []byte) bool {
	return len(data) == 0 || bytes.Equal(data[1:], data[:len(data)-1])
}

// Interleave returns the numbers of a track's sectors, from first, in the order
// that puts each one step places after the one before.
func Interleave(first, count, step int) []byte {
	if count <= 0 {
		return nil
	}
	step = (step%count + count) % count
	order := make([]byte, count)
	filled := make([]bool, count)
	place := 0
	for i := range count {
		for filled[place] {
			place = (place + 1) % count
		}
		order[place] = byte(first + i)
		filled[place] = true
		place = (place + step) % count
	}
	return order
}
