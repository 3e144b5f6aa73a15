package screen

import (
	"encoding/binary"
	"sync"

	"example.com/dosfamily/internal/video"
)

// FontAddress is where the ROM has its character generator.
const FontAddress = 0x0CA4

// Font returns a character generator in the ROM's layout, with this project's
// shapes. It starts with the address of each character from 20H to 7FH, and one more
// for the end. A character is a byte for each of its columns, with the top pixel in
// the highest bit. Its width is the distance to the next character's address.
var Font = sync.OnceValue(func() []byte {
	const (
		firstChar, lastDrawn = ' ', '~'
		addressCount         = 97
	)
	var addresses, shapes []byte
	for char := firstChar; char < firstChar+addressCount; char++ {
		addresses = binary.LittleEndian.AppendUint16(addresses, uint16(FontAddress+2*addressCount+len(shapes)))
		if char <= lastDrawn {
			shapes = append(shapes, columnsOf(char)...)
		}
	}
	return append(addresses, shapes...)
})

// columnsOf returns a character's columns, with an empty one on either side.
func columnsOf(char rune) []byte {
	const firstRow, height = 1, 8 // a glyph's top row is only for accents
	glyph, _ := video.GlyphFor(char)
	columns := make([]byte, CharWidth)
	for x := range video.GlyphWidth {
		for _, row := range glyph[firstRow:][:height] {
			columns[1+x] = columns[1+x]<<1 | row>>(video.GlyphWidth-1-x)&1
		}
	}
	return columns
}
