package pcos

import (
	"image"

	"example.com/dosfamily/pcos/internal/screen"
	"example.com/dosfamily/shell"
)

// The calls in this file, and those for windows and graphics, act on the current
// window of the M20's own screen, which Screen and Snapshot return.

// Screen returns a picture of the screen: 512 by 256 dots, white on black.
func (s *System) Screen() image.Image {
	var picture screen.Picture
	s.display.screen.CopyTo(&picture)
	return picture.Image()
}

// Snapshot returns the screen as it is now. Its Image is that of [System.Screen].
// Its Rows have the text alone, in 16 rows of 64 characters, or in more if a
// window has smaller characters.
//
// Unlike the other methods, Snapshot may be called from any goroutine, also while
// a program runs.
func (s *System) Snapshot() shell.Snapshot {
	picture := s.display.published.Load()
	text := picture.Text()
	return shell.Snapshot{Rows: text.Text(), Cursor: text.Cursor, Image: picture.Image()}
}

// Cls fills the window with its background (call 35). It puts the text cursor at the
// top left, and the graphic cursor and the pen in the middle. It clears the console too.
func (s *System) Cls() {
	s.clearWindow()
	s.console.EndLine()
	s.midLine = false
}

// clearWindow is Cls for a program, which adds nothing to piped output.
func (s *System) clearWindow() {
	s.display.window().Centre()
	s.display.show([]byte{'\f'})
}

// A CursorKind is one of a window's two cursors, or none.
type CursorKind int

// The cursors.
const (
	NoCursor      = CursorKind(screen.NoCursor)
	GraphicCursor = CursorKind(screen.GraphicCursor)
	TextCursor    = CursorKind(screen.TextCursor)
)

const maxBlinkRate = 20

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
	Shape [12]byte
}

// firstCell is the column and row of the top left character, as the calls count.
var firstCell = image.Point{1, 1}

// ReadCursor returns the text cursor or the graphic one (calls 42 and 43).
func (s *System) ReadCursor(kind CursorKind) Cursor {
	w := s.display.window()
	at, mark := w.Cursor().Add(firstCell), w.TextMark
	if kind == GraphicCursor {
		at, mark = w.GraphicCursor, w.GraphicMark
	}
	return Cursor{X: at.X, Y: at.Y, BlinkRate: mark.BlinkRate, Shape: mark.Shape}
}

// ChangeCursor sets a cursor's place, blink rate and shape (calls 36 to 41).
func (s *System) ChangeCursor(kind CursorKind, c Cursor) error {
	if !within(c.BlinkRate, 0, maxBlinkRate) {
		return ErrParameter
	}
	if err := s.moveCursor(kind, image.Pt(c.X, c.Y)); err != nil {
		return err
	}
	*s.cursorMark(kind) = screen.Mark{Shape: c.Shape, BlinkRate: c.BlinkRate}
	s.display.changed()
	return nil
}

// cursorMark returns the look of the text cursor or of the graphic one.
func (s *System) cursorMark(kind CursorKind) *screen.Mark {
	if kind == GraphicCursor {
		return &s.display.window().GraphicMark
	}
	return &s.display.window().TextMark
}

func (s *System) moveCursor(kind CursorKind, to image.Point) error {
	w := s.display.window()
	switch {
	case kind == GraphicCursor && w.Contains(to):
		w.GraphicCursor = to
	case kind == TextCursor && to.Sub(firstCell).In(w.Cells()):
		w.MoveCursor(to.Sub(firstCell))
	default:
		return ErrParameter
	}
	s.display.drew()
	return nil
}

// SelectCursor chooses the cursor that is shown (call 44).
func (s *System) SelectCursor(kind CursorKind) error {
	if kind < NoCursor || kind > TextCursor {
		return ErrParameter
	}
	s.display.window().Shown = screen.CursorKind(kind)
	if kind == GraphicCursor {
		s.display.drew()
	} else {
		s.display.changed()
	}
	return nil
}

// ShowControlCodes chooses whether the screen shows the control codes that it
// does not obey, or drops them (call 111, and the redirection word +cc).
func (s *System) ShowControlCodes(show bool) { s.display.screen.ShowsControls = show }

// ClearText empties a rectangle of columns and rows, counted from 1 (call 115).
func (s *System) ClearText(area image.Rectangle) error {
	w := s.display.window()
	area = area.Sub(firstCell)
	if area.Empty() || !area.In(w.Cells()) {
		return ErrParameter
	}
	w.ClearCells(area)
	s.display.drew()
	return nil
}

// ScrollText copies such a rectangle to another column and row (call 116).
func (s *System) ScrollText(from image.Rectangle, to image.Point) error {
	return s.combineText(from, to, ActionSet)
}

// combineText is ScrollText with any action.
func (s *System) combineText(from image.Rectangle, to image.Point, action Action) error {
	w := s.display.window()
	from = from.Sub(firstCell)
	to = to.Sub(firstCell)
	target := image.Rectangle{to, to.Add(from.Size())}
	if !action.valid() || from.Empty() || !from.In(w.Cells()) || !to.In(w.Cells()) || !target.In(w.Cells()) {
		return ErrParameter
	}
	w.CopyCells(from, to, screen.Action(action))
	s.display.drew()
	return nil
}
