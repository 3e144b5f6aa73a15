package screen

import "image"

// Spacing is the size in dots of a character's cell.
type Spacing struct{ CharWidth, LineHeight int }

// The limits of a Spacing. A narrow cell leaves out the two dots on the left of
// each glyph.
const (
	NarrowChar    = 6
	WideChar      = GlyphWidth
	MinLineHeight = GlyphHeight
	MaxLineHeight = 16
)

// The two spacings that the command SSYS offers.
var (
	Columns64 = Spacing{WideChar, MaxLineHeight}   // 64 columns and 16 rows
	Columns80 = Spacing{NarrowChar, MinLineHeight} // 80 columns and 25 rows
)

// Valid reports whether the screen can draw text with this spacing.
func (sp Spacing) Valid() bool {
	return (sp.CharWidth == NarrowChar || sp.CharWidth == WideChar) &&
		MinLineHeight <= sp.LineHeight && sp.LineHeight <= MaxLineHeight
}

// ScreenSize returns the columns and rows of text on a screen that is not divided.
func (sp Spacing) ScreenSize() image.Point {
	return image.Pt(areaFor(sp).Dx()/sp.CharWidth, Height/sp.LineHeight)
}

// fits reports whether an area has room for at least one character.
func (sp Spacing) fits(area image.Rectangle) bool {
	return area.Dx() >= sp.CharWidth && area.Dy() >= sp.LineHeight
}

// ShapeHeight is the number of rows of dots in a cursor.
const ShapeHeight = 12

// A Mark is the look of a cursor.
type Mark struct {
	Shape     [ShapeHeight]byte // the dots that it inverts, laid out as in a Glyph
	BlinkRate int
}

// A CursorKind is one of a window's two cursors, or none.
type CursorKind int

// The cursors.
const (
	NoCursor CursorKind = iota
	GraphicCursor
	TextCursor
)

// A Window is a rectangle of the screen that acts as a screen of its own. Its left
// and right edges lie between whole bytes of the video memory.
type Window struct {
	Foreground, Background Color // of text

	Shown                 CursorKind
	TextMark, GraphicMark Mark
	GraphicCursor         image.Point // from the window's bottom left corner

	Pen Pen
	Ink Color // the colour in which the pen draws

	screen  *Screen
	number  int
	parent  *Window // the window that it was split from
	bounds  image.Rectangle
	spacing Spacing

	// cursor is the text cursor's column and row, from 0. After a character in the
	// last column it is beyond that column, until the next character wraps the line.
	cursor image.Point

	fill, border Color // for ScanLeft and ScanRight
}

func newWindow(s *Screen, bounds image.Rectangle, spacing Spacing) *Window {
	w := &Window{
		Foreground:  White,
		Shown:       TextCursor,
		TextMark:    Mark{Shape: [ShapeHeight]byte{9: 0xFF}},
		GraphicMark: Mark{Shape: [ShapeHeight]byte{0xC0, 0xC0}},
		Ink:         White,
		screen:      s,
		number:      1,
		bounds:      bounds,
		spacing:     spacing,
	}
	w.home()
	return w
}

// Number returns the window's number.
func (w *Window) Number() int { return w.number }

// Bounds returns the window's place on the screen.
func (w *Window) Bounds() image.Rectangle { return w.bounds }

// Spacing returns the size of the window's character cells.
func (w *Window) Spacing() Spacing { return w.spacing }

// Contains reports whether a point that counts from the window's bottom left
// corner is inside the window.
func (w *Window) Contains(p image.Point) bool { return w.onScreen(p).In(w.bounds) }

// onScreen converts a point that counts from the window's bottom left corner.
func (w *Window) onScreen(p image.Point) image.Point {
	return image.Pt(w.bounds.Min.X+p.X, w.bounds.Max.Y-1-p.Y)
}

// Clear fills the window with its background, and sends the cursors and the pen home.
func (w *Window) Clear() {
	w.screen.erase(w.bounds, w.Background)
	w.home()
}

// home puts the text cursor at the top left, and the graphic cursor and the pen in
// the centre.
func (w *Window) home() {
	w.cursor = image.Point{}
	w.GraphicCursor = w.bounds.Size().Div(2)
	w.MovePen(w.GraphicCursor)
}

// SetSpacing gives the window another spacing, and clears it. It reports false if
// the window would then be too small for a character.
func (w *Window) SetSpacing(spacing Spacing) bool {
	if !spacing.fits(w.bounds) {
		return false
	}
	s := w.screen
	if !s.IsDivided() {
		s.erase(Bounds, Black)
		s.area = areaFor(spacing)
		w.bounds = s.area
	}
	w.spacing = spacing
	w.Clear()
	return true
}

// A Side is the part of a window that a split gives to the new one.
type Side int

// The sides, by the numbers that the system calls use.
const (
	Top Side = iota
	Bottom
	Left
	Right
)

// Half is the place of a split that makes two equal parts.
const Half = -1

// Split makes a new window of one side of this one. For the top or the bottom, the
// place is the number of rows of dots above the split. For the left or the right,
// it is the number of columns of text to the left of the split. Split returns nil
// if there are too many windows, or if either part would be too small.
func (w *Window) Split(side Side, place int, spacing Spacing) *Window {
	taken, kept := w.divide(side, place)
	number := w.screen.freeNumber()
	if number == 0 || !spacing.fits(taken) || !w.spacing.fits(kept) {
		return nil
	}
	split := newWindow(w.screen, taken, spacing)
	split.number = number
	split.parent = w
	split.Foreground = w.Foreground
	split.Background = w.Background
	split.Ink = w.Foreground
	split.Clear()
	w.screen.windows[number] = split
	w.bounds = kept
	w.home()
	return split
}

// divide returns the two parts of a split. If the place is outside the window, one
// of them has no height or width, or a negative one.
func (w *Window) divide(side Side, place int) (taken, kept image.Rectangle) {
	first, second := w.bounds, w.bounds
	if side == Top || side == Bottom {
		if place == Half {
			place = w.bounds.Dy() / 2
		}
		first.Max.Y = w.bounds.Min.Y + place
		second.Min.Y = first.Max.Y
	} else {
		bytes := (place-1)*w.spacing.CharWidth/dotsPerByte + 1
		if place == Half {
			bytes = w.bounds.Dx() / dotsPerByte / 2
		}
		first.Max.X = w.bounds.Min.X + bytes*dotsPerByte
		second.Min.X = first.Max.X
	}
	if side == Top || side == Left {
		return first, second
	}
	return second, first
}

// Close gives the window's area back to the one that it was split from, and clears
// that area. Window 1 cannot be closed.
func (w *Window) Close() {
	if w.parent == nil {
		return
	}
	s := w.screen
	s.windows[w.number] = nil
	if s.current == w {
		s.current = s.windows[1]
	}
	s.erase(w.bounds, w.parent.Background)
	w.parent.bounds = w.parent.bounds.Union(w.bounds)
}

// Merge makes window 1 the whole screen again, and leaves the dots as they are.
func (s *Screen) Merge() {
	first := s.windows[1]
	first.bounds = s.area
	s.current = first
	s.windows = [MaxWindows + 1]*Window{1: first}
}
