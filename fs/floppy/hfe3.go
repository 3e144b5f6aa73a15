package floppy

import (
	"bytes"
	"math/bits"
)

// Version 3 of HFE is laid out as version 1, but has instructions for the drive
// emulator among the cells of a track. They begin with four pulses in a row,
// which no recording has. Like cells, they are stored with their bits reversed.
const (
	hfe3Signature = "HXCHFEV3"

	hfe3Nothing = 0xF0
	hfe3Index   = 0xF1
	hfe3BitRate = 0xF2 // the rate follows
	hfe3Skip    = 0xF3 // a count follows, and then a byte whose first cells are left out
	hfe3Weak    = 0xF4 // eight cells that read differently each time
)

func decodeHFE3(d *Disk) error {
	if !bytes.HasPrefix(d.image, []byte(hfe3Signature)) {
		return ErrContainer
	}
	return newHFEDecoder(d.image, hfe3Cells).decode(d)
}

// hfe3Cells follows a track's instructions. The cells replace the track's bytes,
// which is safe because they never take more room than has been read.
func hfe3Cells(track []byte) cellStream {
	out := cellStream{bytes: track[:0]}
	for in := (cursor{data: track}); len(in.rest()) > 0; {
		b := in.byte()
		switch bits.Reverse8(b) {
		case hfe3Nothing, hfe3Index:
		case hfe3BitRate:
			in.byte() // the cells tell their own width
		case hfe3Skip:
			skip := int(bits.Reverse8(in.byte()) % 8)
			out.add(hfe3StableCells(in.byte())>>skip, 8-skip)
		default:
			out.add(hfe3StableCells(b), 8)
		}
	}
	return out
}

// hfe3StableCells reads weak cells as having no pulses. A sector that lost data
// there then fails its CRC.
func hfe3StableCells(b byte) byte {
	if bits.Reverse8(b) == hfe3Weak {
		return 0
	}
	return b
}
