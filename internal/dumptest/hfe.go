package dumptest

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The layout of an HFE image.
const (
	hfeBlock       = 512
	hfeHalf        = hfeBlock / 2
	hfeCylindersAt = 9
	hfeBitRateAt   = 12
)

// EditHFE returns an image in which each track has gone through a function. The
// tracks of a cylinder must come out equally long. The image is one that package
// floppy made, whose table of tracks is in its second block.
func EditHFE(image []byte, edit func(cylinder, head int, track []byte) []byte) []byte {
	out := slices.Clone(image[:2*hfeBlock])
	for cylinder := range int(image[hfeCylindersAt]) {
		entry := hfeBlock + 4*cylinder
		start := hfeBlock * int(binary.LittleEndian.Uint16(image[entry:]))
		size := int(binary.LittleEndian.Uint16(image[entry+2:])) / 2
		var sides [2][]byte
		for head := range sides {
			for at := start + head*hfeHalf; len(sides[head]) < size; at += hfeBlock {
				sides[head] = append(sides[head], image[at:at+hfeHalf]...)
			}
			sides[head] = edit(cylinder, head, sides[head][:size])
		}

		binary.LittleEndian.PutUint16(out[entry:], uint16(len(out)/hfeBlock))
		binary.LittleEndian.PutUint16(out[entry+2:], uint16(2*len(sides[0])))
		for at := 0; at < len(sides[0]); at += hfeHalf {
			var block [hfeBlock]byte
			copy(block[:hfeHalf], sides[0][at:])
			copy(block[hfeHalf:], sides[1][at:])
			out = append(out, block[:]...)
		}
	}
	return out
}

// DoubleRate returns an HFE image as if it had been captured at twice the bit
// rate. Each cell becomes two, and phase, which is 0 or 1, says which has the pulse.
func DoubleRate(image []byte, phase int) []byte {
	out := EditHFE(image, func(_, _ int, track []byte) (wide []byte) {
		for _, b := range track {
			var cells uint16
			for bit := range 8 {
				cells |= uint16(b>>bit&1) << (2*bit + phase)
			}
			wide = binary.LittleEndian.AppendUint16(wide, cells)
		}
		return wide
	})
	binary.LittleEndian.PutUint16(out[hfeBitRateAt:], 2*binary.LittleEndian.Uint16(out[hfeBitRateAt:]))
	return out
}

// HFE3 returns an HFE image in version 3. Each track has every kind of
// instruction, and some of them lie in the middle of sectors.
func HFE3(image []byte) []byte {
	const (
		nothing, index, bitRate, skip, weak = 0xF0, 0xF1, 0xF2, 0xF3, 0xF4

		rate250k = 72
		spacing  = 1001 // bytes from one group of instructions to the next
	)
	out := EditHFE(image, func(_, _ int, track []byte) (coded []byte) {
		instruct := func(codes ...byte) {
			for _, code := range codes {
				coded = append(coded, bits.Reverse8(code))
			}
		}
		instruct(index, bitRate, rate250k, weak)
		for i, b := range track[1:] {
			if i%spacing != 0 {
				coded = append(coded, b)
				continue
			}
			// These eight cells are stored as three and then five.
			instruct(nothing, bitRate, rate250k, skip, 5)
			coded = append(coded, b<<5)
			instruct(skip, 3)
			coded = append(coded, b&^7)
		}
		return coded
	})
	copy(out, "HXCHFEV3")
	return out
}
