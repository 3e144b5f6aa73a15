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

// ShapeHeight is the number of rows of dots in a cursor.
const ShapeHeight = 12

// A Mark is the look of a cursor.
type Mark struct {
	Shape     [ShapeHeight]byte // the dots that it inverts, laid out as in a Glyph
	BlinkRate int
}

// checkedBlock is the text cursor's standard shape: every other dot of a character's cell.
var checkedBlock = [ShapeHeight]byte{0x55, 0x2A, 0x55, 0x2A, 0x55, 0x2A, 0x55, 0x2A, 0x55, 0x2A, 0x55}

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
	region  *region
	bounds  image.Rectangle
	spacing Spacing

	cursor image.Point // the text cursor's column and row, from 0

	// lineIsFull is set by a character in the last column. The cursor stays there,
	// and the next character starts a new line.
	lineIsFull bool
}

// newFirstWindow returns window 1, which takes the whole of a screen.
func newFirstWindow(s *Screen, spacing Spacing) *Window {
	w := &Window{
		Foreground:    White,
		Shown:         TextCursor,
		TextMark:      Mark{Shape: checkedBlock},
		GraphicMark:   Mark{Shape: [ShapeHeight]byte{0xC0, 0xC0}},
		GraphicCursor: image.Pt(Width/2-1, Height/2-1),
		Pen:           Pen(0).Moved(Width/2, Height/2),
		Ink:           White,
		screen:        s,
		number:        1,
		bounds:        s.area,
		spacing:       spacing,
	}
	leaf(nil, w)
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

// Clear fills the window with its background, and sends the text cursor home.
func (w *Window) Clear() {
	w.screen.erase(w.bounds, w.Background)
	w.home()
}

// home puts the text cursor at the top left. As on the original, the pen gets the
// text's colour back too.
func (w *Window) home() {
	w.MoveCursor(image.Point{})
	w.Ink = w.Foreground
}

// Centre puts the graphic cursor and the pen in the middle of the window.
func (w *Window) Centre() {
	w.GraphicCursor = w.bounds.Size().Div(2)
	w.MovePen(w.GraphicCursor)
}

// SetSpacing gives the window another spacing, and clears it. If it is the only
// window, its margins follow the width of the characters.
func (w *Window) SetSpacing(spacing Spacing) {
	w.spacing = spacing
	if s := w.screen; !s.IsDivided() {
		w.Clear()
		s.area = areaFor(spacing)
		w.bounds = s.area
	}
	w.Clear()
}
