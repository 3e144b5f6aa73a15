// Package screen is the text on the MC 80's display.
//
// The display has 512 by 256 pixels, and the ROM draws each character into them.
// Here only the characters are kept, but the cursor can be given in pixels, as the
// system's cells hold it.
package screen

import (
	"image"

	"example.com/dosfamily/internal/video"
)

// The size of the screen in characters, and of a character in pixels.
const (
	Rows    = 25
	Columns = 73

	CharWidth  = 7
	LineHeight = 10
)

const (
	topLine   = 0xF8 // the height of the top row; heights count upwards from the bottom
	rightEdge = 511
)

// A Screen is what the display shows. The zero Screen is blank.
type Screen struct {
	// Cursor is where the next character goes. After a full row its column is Columns.
	Cursor image.Point

	// Roll is how far the display has been rolled, in pixels. The hardware scrolls by
	// adding this to each height.
	Roll byte

	text   [Rows][Columns]byte // with zero for a blank
	unused int                 // rows at the bottom that a small terminal has no room for
}

// Height returns the number of rows that are in use.
func (s *Screen) Height() int { return Rows - s.unused }

// SetHeight gives up the rows below a height, or takes them back.
func (s *Screen) SetHeight(rows int) {
	s.unused = Rows - min(max(rows, 1), Rows)
	clear(s.text[s.Height():])
	s.MoveTo(s.Cursor)
}

// MoveTo puts the cursor at a place, or at the nearest one on the screen.
func (s *Screen) MoveTo(place image.Point) {
	s.Cursor = image.Pt(min(max(place.X, 0), Columns), min(max(place.Y, 0), s.Height()-1))
}

// Put shows characters at the cursor. Those past the right edge go to the next
// row if wrap is set, and otherwise are lost.
func (s *Screen) Put(text []byte, wrap bool) {
	for {
		count := copy(s.text[s.Cursor.Y][s.Cursor.X:], text)
		s.Cursor.X += count
		text = text[count:]
		if len(text) == 0 || !wrap {
			return
		}
		s.NewLine()
	}
}

// NewLine goes to the start of the next row, and scrolls at the bottom.
func (s *Screen) NewLine() {
	if s.Cursor.Y == s.Height()-1 {
		s.RollUp()
	}
	s.MoveTo(image.Pt(0, s.Cursor.Y+1))
}

// RollUp moves the text up by a row. The cursor moves with the text.
func (s *Screen) RollUp() {
	rows := s.text[:s.Height()]
	copy(rows, rows[1:])
	clear(rows[len(rows)-1:])
	s.Roll -= LineHeight
	s.MoveTo(s.Cursor.Sub(image.Pt(0, 1)))
}

// RollDown moves the text down by a row. The cursor moves with the text.
func (s *Screen) RollDown() {
	rows := s.text[:s.Height()]
	copy(rows[1:], rows)
	clear(rows[:1])
	s.Roll += LineHeight
	s.MoveTo(s.Cursor.Add(image.Pt(0, 1)))
}

// Clear empties the screen, and puts the cursor at its top left.
func (s *Screen) Clear() { *s = Screen{unused: s.unused} }

// EraseRest empties the row from the cursor on.
func (s *Screen) EraseRest() { clear(s.text[s.Cursor.Y][s.Cursor.X:]) }

// IsBlank reports whether a row shows nothing.
func (s *Screen) IsBlank(row int) bool {
	for _, char := range s.text[row] {
		if char > ' ' {
			return false
		}
	}
	return true
}

// Pixels returns the cursor as the ROM keeps it. The high byte is the height, which
// is always even. Its lowest bit and the low byte are the distance from the left.
func (s *Screen) Pixels() uint16 {
	x := min(s.Cursor.X*CharWidth, rightEdge)
	y := byte(topLine-s.Cursor.Y*LineHeight) + s.Roll
	return uint16(y&^1)<<8 | uint16(x)
}

// PlaceOf returns the column and row in which a position in pixels lies.
func (s *Screen) PlaceOf(pixels uint16) image.Point {
	y := byte(pixels>>8) &^ 1
	return image.Pt(int(pixels&rightEdge)/CharWidth, int(topLine+s.Roll-y)/LineHeight)
}

// Frame returns the whole screen, to be painted or drawn.
func (s *Screen) Frame() video.Frame {
	f := video.NewFrame(Columns, Rows)
	for row := range s.text {
		f.Print(0, row, string(s.text[row][:]))
	}
	f.Cursor = image.Pt(min(s.Cursor.X, Columns-1), s.Cursor.Y)
	f.ShowCursor = true
	return f
}
