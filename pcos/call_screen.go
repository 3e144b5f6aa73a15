package pcos

import (
	"image"

	"example.com/dosfamily/pcos/internal/screen"
)

// firstCell is the column and row of the top left character, as the calls count.
var firstCell = image.Point{1, 1}

// Screen returns a picture of the screen: 512 by 256 dots, white on black.
func (s *System) Screen() image.Image { return s.display.image() }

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
