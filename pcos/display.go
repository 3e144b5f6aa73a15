package pcos

import (
	"image"

	"example.com/dosfamily/pcos/internal/screen"
)

// display is the M20's own screen. All text for the console is drawn on it too.
type display struct {
	screen *screen.Screen

	own     *screen.Font // from WFONT, or nil
	atStart *screen.Font // what own was after the last reset
	builtIn *screen.Font // the country's, once it has been needed

	text, graphic Cursor // the text cursor's place is the screen's
	shown         CursorKind

	labelEnd image.Point   // for a resident LABEL
	hardCopy hardCopyStyle // for a resident SPRINT
}

func newDisplay(mode screen.Mode) display {
	return display{
		screen:   &screen.Screen{Mode: mode},
		text:     Cursor{Shape: [cursorHeight]byte{9: 0xFF}},
		graphic:  Cursor{Shape: [cursorHeight]byte{0xC0, 0xC0}},
		shown:    TextCursor,
		hardCopy: standardHardCopy,
	}
}

func (s *System) font() *screen.Font {
	if s.display.own != nil {
		return s.display.own
	}
	if s.display.builtIn == nil {
		s.display.builtIn = screen.NewFont(&s.alphabet.chars)
	}
	return s.display.builtIn
}

// A CursorKind is one of the screen's two cursors, or none.
type CursorKind int

// The cursors.
const (
	NoCursor CursorKind = iota
	GraphicCursor
	TextCursor
)

const cursorHeight = 12

// A Cursor is a mark on the screen.
type Cursor struct {
	// For the text cursor, X and Y are the column and row, from 1 at the top left.
	// For the graphic one they count dots, from 0 at the bottom left.
	X, Y int

	// BlinkRate is in changes a second, from 0 to 20. It is for whoever animates
	// the screen; Screen always draws the cursor.
	BlinkRate int

	// Shape has the rows of dots that it inverts, from the top, with the leftmost
	// dot in the highest bit.
	Shape [cursorHeight]byte
}

const maxBlinkRate = 20

// Screen returns a picture of the screen: 512 by 256 dots, white on black.
func (s *System) Screen() image.Image {
	d := &s.display
	img := d.screen.Image(s.font())
	at, shape := d.screen.CursorDot(), d.text.Shape
	if d.shown == GraphicCursor {
		at, shape = image.Pt(d.graphic.X, screen.Height-1-d.graphic.Y), d.graphic.Shape
	}
	for y, row := range shape {
		for x := range screen.GlyphWidth {
			if d.shown != NoCursor && row&(0x80>>x) != 0 {
				img.SetColorIndex(at.X+x, at.Y+y, 1-img.ColorIndexAt(at.X+x, at.Y+y))
			}
		}
	}
	return img
}

// Cls clears the screen and the console (call 35).
func (s *System) Cls() {
	s.display.screen.Clear()
	s.console.Clear()
	s.midLine = false
}

// ReadCursor returns the text cursor or the graphic one (calls 42 and 43).
func (s *System) ReadCursor(kind CursorKind) Cursor {
	d := &s.display
	if kind == GraphicCursor {
		return d.graphic
	}
	c := d.text
	c.X, c.Y = min(d.screen.Cursor.X+1, d.screen.Mode.Columns), d.screen.Cursor.Y+1
	return c
}

// ChangeCursor sets a cursor's place, blink rate and shape (calls 36 to 41). Like
// the calls after it, it acts on what Screen returns, and not on the console.
func (s *System) ChangeCursor(kind CursorKind, c Cursor) error {
	d, at := &s.display, image.Pt(c.X, c.Y)
	switch {
	case !within(c.BlinkRate, 0, maxBlinkRate):
		return ErrParameter
	case kind == GraphicCursor && at.In(image.Rect(0, 0, screen.Width, screen.Height)):
		d.graphic = c
	case kind == TextCursor && at.Sub(firstCell).In(d.screen.Cells()):
		d.text, d.screen.Cursor = c, at.Sub(firstCell)
	default:
		return ErrParameter
	}
	return nil
}

// SelectCursor chooses the cursor that is shown (call 44).
func (s *System) SelectCursor(kind CursorKind) error {
	if kind < NoCursor || kind > TextCursor {
		return ErrParameter
	}
	s.display.shown = kind
	return nil
}

// SetReverse makes further text black on white, or white on black again (call 50).
func (s *System) SetReverse(reverse bool) { s.display.screen.Reverse = reverse }

// firstCell is how the calls count the top left character.
var firstCell = image.Point{1, 1}

// ClearText empties a rectangle of columns and rows, counted from 1 (call 115).
func (s *System) ClearText(area image.Rectangle) error {
	if area = area.Sub(firstCell); area.Empty() || !area.In(s.display.screen.Cells()) {
		return ErrParameter
	}
	s.display.screen.ClearText(area)
	return nil
}

// ScrollText copies such a rectangle to another column and row (call 116).
func (s *System) ScrollText(from image.Rectangle, to image.Point) error {
	from, to = from.Sub(firstCell), to.Sub(firstCell)
	cells := s.display.screen.Cells()
	if from.Empty() || !from.In(cells) || !to.In(cells) || !from.Sub(from.Min).Add(to).In(cells) {
		return ErrParameter
	}
	s.display.screen.CopyText(from, to)
	return nil
}
