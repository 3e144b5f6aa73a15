package screen

import (
	"image"
	"iter"
	"math/bits"
)

// A letter is a note that a character was drawn at some place. Graphics may have
// changed its dots since. The zero letter stands for none.
type letter struct {
	face                   *Typeface
	left                   uint16
	top                    uint8
	width, height          uint8
	code                   byte
	foreground, background Color
}

func newLetter(cell image.Rectangle, face *Typeface, code byte, foreground, background Color) letter {
	return letter{
		face: face, code: code, foreground: foreground, background: background,
		left: uint16(cell.Min.X), top: uint8(cell.Min.Y), width: uint8(cell.Dx()), height: uint8(cell.Dy()),
	}
}

func (l letter) corner() image.Point { return image.Pt(int(l.left), int(l.top)) }

func (l letter) cell() image.Rectangle {
	return image.Rectangle{l.corner(), l.corner().Add(image.Pt(int(l.width), int(l.height)))}
}

// row returns where a row of the letter's cell starts, the dots in it that belong
// to the glyph, and the colours that all its dots were given. The glyph is at
// the top of the cell, and the rows below it are left as they were.
func (l letter) row(y int) (start image.Point, strokes, dots byte) {
	all := lowBits(int(l.width))
	strokes = l.face.Font[l.code][y] & all
	dots = solid(l.foreground)&strokes | solid(l.background)&^strokes
	return l.corner().Add(image.Pt(0, y)), strokes, dots & all
}

func (l letter) draw(b *bitmap) {
	for y := range GlyphHeight {
		start, _, dots := l.row(y)
		b.setRun(start, int(l.width), dots)
	}
}

// undraw gives the dots of the glyph the colour of the background.
func (l letter) undraw(b *bitmap) {
	for y := range GlyphHeight {
		start, strokes, _ := l.row(y)
		b.setRun(start, int(l.width), b.run(start, int(l.width))&^strokes|solid(l.background)&strokes)
	}
}

// wear counts the dots of the glyph, how many of those have changed since it was
// drawn, and how many of the cell's other dots have.
func (l letter) wear(b *bitmap) (glyphDots, lost, added int) {
	for y := range GlyphHeight {
		start, strokes, dots := l.row(y)
		changed := b.run(start, int(l.width)) ^ dots
		glyphDots += bits.OnesCount8(strokes)
		lost += bits.OnesCount8(changed & strokes)
		added += bits.OnesCount8(changed &^ strokes)
	}
	return glyphDots, lost, added
}

func (l letter) isIntact(b *bitmap) bool {
	_, lost, added := l.wear(b)
	return lost == 0 && added == 0
}

// isLegible reports whether the letter can still be read on the screen. A line
// through it does no harm, but one that is filled in or rubbed out is gone. A
// blank gives way to any graphics.
func (l letter) isLegible(b *bitmap) bool {
	if l.foreground == l.background {
		return false
	}
	glyphDots, lost, added := l.wear(b)
	if glyphDots == 0 {
		return added == 0 && l.hasPlainGap(b)
	}
	return lost < (glyphDots+1)/2 && added < int(l.width)*GlyphHeight/3
}

// hasPlainGap reports whether the rows between the glyph and the next line of text
// are all of one colour.
func (l letter) hasPlainGap(b *bitmap) bool {
	width := int(l.width)
	gap := l.corner().Add(image.Pt(0, GlyphHeight))
	plain := solid(b.at(gap)) & lowBits(width)
	for y := range int(l.height) - GlyphHeight {
		if b.run(gap.Add(image.Pt(0, y)), width) != plain {
			return false
		}
	}
	return true
}

// A letterGrid holds the letters on the screen. It divides the screen into slots
// of the smallest cell's size, and keeps each letter in the slot of its top left
// dot. Letters never overlap, so no two need the same slot.
type letterGrid [Height/MinLineHeight + 1][Width/NarrowChar + 1]letter

func (g *letterGrid) slot(corner image.Point) *letter {
	return &g[corner.Y/MinLineHeight][corner.X/NarrowChar]
}

// all yields the letters from the top down, and from left to right in each row.
func (g *letterGrid) all() iter.Seq[letter] {
	return func(yield func(letter) bool) {
		for y := range g {
			for _, l := range g[y] {
				if l.face != nil && !yield(l) {
					return
				}
			}
		}
	}
}

// slotsNear returns the columns and rows of the slots whose letters can reach
// into an area.
func slotsNear(area image.Rectangle) image.Rectangle {
	return image.Rect(
		max(area.Min.X-WideChar+1, 0)/NarrowChar, max(area.Min.Y-MaxLineHeight+1, 0)/MinLineHeight,
		(area.Max.X-1)/NarrowChar+1, (area.Max.Y-1)/MinLineHeight+1)
}

// add notes a letter, and forgets those that it covers.
func (g *letterGrid) add(l letter) {
	g.remove(l.cell())
	*g.slot(l.corner()) = l
}

// remove forgets the letters that reach into an area.
func (g *letterGrid) remove(area image.Rectangle) {
	slots := slotsNear(area)
	for y := slots.Min.Y; y < slots.Max.Y; y++ {
		for x := slots.Min.X; x < slots.Max.X; x++ {
			if l := &g[y][x]; l.face != nil && l.cell().Overlaps(area) {
				*l = letter{}
			}
		}
	}
}

// copyArea copies the letters that lie wholly in an area to another place, and
// forgets those that were there.
func (g *letterGrid) copyArea(from image.Rectangle, to image.Point) {
	before := *g
	shift := to.Sub(from.Min)
	g.remove(from.Add(shift))
	slots := slotsNear(from)
	for y := slots.Min.Y; y < slots.Max.Y; y++ {
		for _, l := range before[y][slots.Min.X:slots.Max.X] {
			if l.face == nil || !l.cell().In(from) {
				continue
			}
			corner := l.corner().Add(shift)
			l.left, l.top = uint16(corner.X), uint8(corner.Y)
			*g.slot(corner) = l
		}
	}
}
