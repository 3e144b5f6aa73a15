package video

import (
	"image"
	"image/color"
)

// A cell is drawn with six by twelve dots, as on the TRS-80. That leaves a gap
// around each glyph, and divides evenly into sextants.
const (
	cellWidth  = 6
	cellHeight = 12

	glyphTop = 1 // the row of a cell in which its glyph starts
	dotWidth = 2 // in pixels
)

// The indexes of an image's colours.
const (
	dark = iota
	light
)

// cellDots has a row of bits for each row of a cell, with the rightmost dot lowest.
type cellDots [cellHeight]byte

const wholeRow = 1<<cellWidth - 1

// Image draws the frame in white on black. A dot is two pixels wide, and as high
// as brings the picture closest to a monitor's shape of four by three.
func (f Frame) Image() *image.Paletted {
	columns, rows := f.Size()
	width, height := columns*cellWidth, rows*cellHeight
	dotHeight := max((width*dotWidth*3/4+height/2)/max(height, 1), 1)
	picture := image.NewPaletted(image.Rect(0, 0, width*dotWidth, height*dotHeight),
		color.Palette{dark: color.Black, light: color.White})

	for row, cells := range f.Rows {
		for column, cell := range cells {
			underlined := f.ShowCursor && f.Cursor == image.Pt(column, row)
			if cell.isBlank() && !underlined {
				continue
			}
			corner := image.Pt(column*cellWidth*dotWidth, row*cellHeight*dotHeight)
			drawDots(picture, corner, dotsOf(cell, underlined), dotHeight)
		}
	}
	return picture
}

func drawDots(picture *image.Paletted, corner image.Point, dots cellDots, dotHeight int) {
	for y := range cellHeight * dotHeight {
		for x := range cellWidth * dotWidth {
			if dots[y/dotHeight]>>(cellWidth-1-x/dotWidth)&1 != 0 {
				picture.SetColorIndex(corner.X+x, corner.Y+y, light)
			}
		}
	}
}

func dotsOf(cell Cell, underlined bool) cellDots {
	dots := shapeOf(cell.shown())
	if underlined {
		dots[cellHeight-1] ^= wholeRow
	}
	if cell.Inverse {
		for row := range dots {
			dots[row] ^= wholeRow
		}
	}
	return dots
}

// shapeOf returns a character's dots. One that the font lacks is a shaded box.
func shapeOf(char rune) (dots cellDots) {
	const leftHalf, rightHalf = 0b111000, 0b000111
	if pattern, isSextant := sextantPatterns[char]; isSextant {
		for row := range dots {
			pair := pattern >> (2 * (row * 3 / cellHeight))
			dots[row] = pair&1*leftHalf | pair>>1&1*rightHalf
		}
		return dots
	}
	if glyph, found := GlyphFor(char); found {
		copy(dots[glyphTop:], glyph[:])
		return dots
	}
	for row := glyphTop; row < cellHeight-1; row++ {
		dots[row] = 0b10101 >> (row % 2)
	}
	return dots
}
