// Package screen is the M20's black and white display: 512 by 256 dots, on which
// text and graphics are drawn alike.
package screen

import (
	"bytes"
	"image"
	"image/color"
)

// The size of the screen in dots.
const (
	Width  = 512
	Height = 256
)

// A Mode is a way to divide the screen into characters.
type Mode struct {
	Columns, Rows         int
	cellWidth, cellHeight int
}

// The modes. Wide leaves out the two dots on the left of each glyph.
var (
	Narrow = Mode{64, 16, 8, 16}
	Wide   = Mode{80, 25, 6, 10}
)

const (
	maxColumns = 80
	maxRows    = 25
	tabWidth   = 8
)

// A Screen is what the display shows.
//
// Text is kept as cells and turned into dots only for Image, so that printing
// costs little.
type Screen struct {
	Mode    Mode
	Cursor  image.Point // column and row, from 0
	Reverse bool        // text is dark on light from now on

	cells    [maxRows][maxColumns]cell
	graphics *[Height][Width]ink // nil until something is drawn
}

// A cell is a place for a character.
type cell struct {
	code    byte // 0 if there is none
	reverse bool
	font    *Font // nil for the one that Image is given
}

// An ink says what graphics have done to a dot.
type ink byte

const (
	untouched ink = iota
	dark
	light
)

// Cells returns the whole screen as columns and rows.
func (s *Screen) Cells() image.Rectangle { return image.Rect(0, 0, s.Mode.Columns, s.Mode.Rows) }

// dots returns the dots of a cell.
func (s *Screen) dots(at image.Point) image.Rectangle {
	m := s.Mode
	left := (Width-m.Columns*m.cellWidth)/2 + at.X*m.cellWidth
	return image.Rect(left, at.Y*m.cellHeight, left+m.cellWidth, (at.Y+1)*m.cellHeight)
}

// Clear empties the screen, and puts the cursor at the top left.
func (s *Screen) Clear() {
	s.graphics, s.Cursor = nil, image.Point{}
	s.ClearText(s.Cells())
}

// ClearText empties some cells.
func (s *Screen) ClearText(area image.Rectangle) {
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			s.set(image.Pt(x, y), 0)
		}
	}
}

func (s *Screen) set(at image.Point, code byte) {
	s.cells[at.Y][at.X] = cell{code: code, reverse: s.Reverse}
	if s.graphics != nil {
		r := s.dots(at)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			clear(s.graphics[y][r.Min.X:r.Max.X])
		}
	}
}

// CopyText copies cells, with the graphics on them, to another place.
func (s *Screen) CopyText(from image.Rectangle, to image.Point) {
	for i := range from.Dy() {
		if to.Y > from.Min.Y {
			i = from.Dy() - 1 - i // so that no row is overwritten before it is read
		}
		copy(s.cells[to.Y+i][to.X:], s.cells[from.Min.Y+i][from.Min.X:from.Max.X])
		if s.graphics == nil {
			continue
		}
		source, target := s.dots(from.Min.Add(image.Pt(0, i))).Min, s.dots(to.Add(image.Pt(0, i))).Min
		for y := range s.Mode.cellHeight {
			copy(s.graphics[target.Y+y][target.X:], s.graphics[source.Y+y][source.X:][:from.Dx()*s.Mode.cellWidth])
		}
	}
}

// Print puts text at the cursor. LF starts a new line, tab and backspace move the
// cursor, and other control codes do nothing.
func (s *Screen) Print(text []byte) {
	for _, code := range text {
		switch {
		case code == '\n':
			s.newLine()
		case code == '\b':
			s.Cursor.X = max(s.Cursor.X-1, 0)
		case code == '\t':
			s.Cursor.X = min(s.Cursor.X/tabWidth*tabWidth+tabWidth, s.Mode.Columns)
		case code >= ' ':
			if s.Cursor.X == s.Mode.Columns {
				s.newLine()
			}
			s.set(s.Cursor, code)
			s.Cursor.X++
		}
	}
}

func (s *Screen) newLine() {
	columns, last := s.Mode.Columns, s.Mode.Rows-1
	if s.Cursor.X = 0; s.Cursor.Y < last {
		s.Cursor.Y++
		return
	}
	s.CopyText(image.Rect(0, 1, columns, last+1), image.Point{})
	s.ClearText(image.Rect(0, last, columns, last+1))
}

// KeepFont makes the text that is there now keep its looks when the font changes.
func (s *Screen) KeepFont(font *Font) {
	for y := range s.cells {
		for x := range s.cells[y] {
			if c := &s.cells[y][x]; c.font == nil {
				c.font = font
			}
		}
	}
}

// Text returns each row's characters, less those that graphics have touched.
func (s *Screen) Text() [][]byte {
	rows := make([][]byte, s.Mode.Rows)
	for y := range rows {
		for x, c := range s.cells[y][:s.Mode.Columns] {
			if c.code == 0 || s.drawnOn(s.dots(image.Pt(x, y))) {
				c.code = ' '
			}
			rows[y] = append(rows[y], c.code)
		}
		rows[y] = bytes.TrimRight(rows[y], " ")
	}
	return rows
}

func (s *Screen) drawnOn(r image.Rectangle) bool {
	for y := r.Min.Y; s.graphics != nil && y < r.Max.Y; y++ {
		for _, dot := range s.graphics[y][r.Min.X:r.Max.X] {
			if dot != untouched {
				return true
			}
		}
	}
	return false
}

// A Direction is the way that a label runs.
type Direction int

// The directions.
const (
	Rightward Direction = iota
	Upward
	Downward
)

// A Label is enlarged text. Its place counts from the bottom left of the screen.
type Label struct {
	At        image.Point
	Scale     int
	Direction Direction
	Dark      bool
}

// Draw draws a label as far as it is on the screen, and returns where it ends.
func (s *Screen) Draw(l Label, text []byte, font *Font) image.Point {
	if s.graphics == nil {
		s.graphics = new([Height][Width]ink)
	}
	along := [...]image.Point{Rightward: {1, 0}, Upward: {0, 1}, Downward: {0, -1}}[l.Direction]
	up, color := image.Pt(-along.Y, along.X), light
	if l.Dark {
		color = dark
	}
	for _, code := range text {
		for y := range GlyphHeight * l.Scale {
			for x := range GlyphWidth * l.Scale {
				dot := l.At.Add(along.Mul(x)).Add(up.Mul(y))
				if font[code].lit(x/l.Scale, GlyphHeight-1-y/l.Scale) && dot.In(image.Rect(0, 0, Width, Height)) {
					s.graphics[Height-1-dot.Y][dot.X] = color
				}
			}
		}
		l.At = l.At.Add(along.Mul(GlyphWidth * l.Scale))
	}
	return l.At
}

func (g *Glyph) lit(x, y int) bool { return 0 <= y && y < GlyphHeight && g[y]&(0x80>>x) != 0 }

// Image returns the screen's dots, with 0 for black and 1 for white.
func (s *Screen) Image(font *Font) *image.Paletted {
	img := image.NewPaletted(image.Rect(0, 0, Width, Height), color.Palette{color.Black, color.White})
	for y := range s.Mode.Rows {
		for x, c := range s.cells[y][:s.Mode.Columns] {
			if c.font == nil {
				c.font = font
			}
			s.paint(img, s.dots(image.Pt(x, y)), &c.font[c.code], c.reverse)
		}
	}
	for y := 0; s.graphics != nil && y < Height; y++ {
		for x, dot := range s.graphics[y] {
			if dot != untouched {
				img.SetColorIndex(x, y, uint8(dot-dark))
			}
		}
	}
	return img
}

func (s *Screen) paint(img *image.Paletted, r image.Rectangle, g *Glyph, reverse bool) {
	left, above := GlyphWidth-r.Dx(), (r.Dy()-GlyphHeight)/2
	for y := range r.Dy() {
		for x := range r.Dx() {
			if g.lit(left+x, y-above) != reverse {
				img.SetColorIndex(r.Min.X+x, r.Min.Y+y, 1)
			}
		}
	}
}

// CursorDot returns the top left dot of the cursor's cell.
func (s *Screen) CursorDot() image.Point {
	return s.dots(image.Pt(min(s.Cursor.X, s.Mode.Columns-1), s.Cursor.Y)).Min
}
