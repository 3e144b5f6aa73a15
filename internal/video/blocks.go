package video

import "image"

// A sextant is a character of two by three blocks, which are the bits of a
// pattern in reading order. Unicode has the patterns in that order from
// firstSextant on, but leaves out the four for which it had characters already.
const (
	firstSextant = '\U0001FB00'

	leftBlocks  = 0b010101
	rightBlocks = 0b101010
	allBlocks   = 0b111111
)

// Sextant returns the character for two by three blocks, such as the TRS-80's
// graphics. Bit 0 of the pattern is the top left block, and bit 1 the top right.
func Sextant(pattern byte) rune {
	pattern &= allBlocks
	switch pattern {
	case 0:
		return ' '
	case leftBlocks:
		return '▌'
	case rightBlocks:
		return '▐'
	case allBlocks:
		return '█'
	}
	leftOut := 1 + pattern/leftBlocks // the empty pattern, and each half below this one
	return firstSextant + rune(pattern-leftOut)
}

// sextantPatterns is the inverse of Sextant.
var sextantPatterns = func() map[rune]byte {
	patterns := map[rune]byte{}
	for pattern := range byte(allBlocks + 1) {
		patterns[Sextant(pattern)] = pattern
	}
	return patterns
}()

// A Braille character has two by four dots, which are the bits of its distance
// from blankBraille.
const (
	blankBraille  = '\u2800'
	brailleWidth  = 2
	brailleHeight = 4
)

// brailleBits has the bit for each row and column of dots.
var brailleBits = [brailleHeight][brailleWidth]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// Braille returns a frame of Braille characters that shows a picture of the given
// size in dots, scaled to fill the columns and rows. Where several dots fall
// together, one that is lit is enough, so that thin lines do not vanish.
func Braille(size image.Point, lit func(x, y int) bool, columns, rows int) Frame {
	f := NewFrame(columns, rows)
	width, height := columns*brailleWidth, rows*brailleHeight
	for y := range height {
		top, bottom := share(y, height, size.Y)
		for x := range width {
			left, right := share(x, width, size.X)
			if anyLit(image.Rect(left, top, right, bottom), lit) {
				cell := &f.Rows[y/brailleHeight][x/brailleWidth]
				cell.Char |= blankBraille | brailleBits[y%brailleHeight][x%brailleWidth]
			}
		}
	}
	return f
}

// share divides a length into parts, and returns the bounds of one. No part is empty.
func share(part, parts, length int) (from, to int) {
	from = part * length / parts
	return from, max((part+1)*length/parts, from+1)
}

func anyLit(area image.Rectangle, lit func(x, y int) bool) bool {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			if lit(x, y) {
				return true
			}
		}
	}
	return false
}
