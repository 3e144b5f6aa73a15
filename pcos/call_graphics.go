package pcos

import (
	"image"
	"image/color"

	"example.com/dosfamily/pcos/internal/screen"
)

// A Pen is the place at which a window draws next, in the form that the original
// gives it: a word of the video memory, and a dot in that word. Like the original,
// the system only sets single dots and runs of dots. Lines, circles and the search
// for areas to fill were left to programs.
type Pen struct {
	Offset uint16 // of the word, in bytes; a row of the screen has 64
	Mask   uint16 // has one bit set; the highest is the leftmost dot
}

func penFor(p screen.Pen) Pen {
	offset, mask := p.Address()
	return Pen{offset, mask}
}

// An Action says what drawing does to a dot.
type Action int

// The actions. The ink is the colour that SetAtr has set, or for NWrite that of
// the picture's dot.
const (
	ActionSet    = Action(screen.Set)    // gives it the ink's colour
	ActionXor    = Action(screen.Xor)    // inverts it if the ink is white
	ActionAnd    = Action(screen.And)    // makes it black if the ink is
	ActionInvert = Action(screen.Invert) // inverts it
	ActionOr     = Action(screen.Or)     // makes it white if the ink is
	ActionErase  = Action(screen.Erase)  // gives it the window's background; for NWrite, the opposite of the ink
)

func (a Action) valid() bool { return ActionSet <= a && a <= ActionErase }

// ScaleXY reports whether a point is inside the current window (call 52). Points
// count dots from the window's bottom left corner, with y going up.
func (s *System) ScaleXY(p image.Point) bool { return s.display.window().Contains(p) }

// MapXYC puts the pen at a point (call 53). Like the calls that move the pen by one
// dot, it does not check that the pen stays inside the window.
func (s *System) MapXYC(p image.Point) { s.display.window().MovePen(p) }

// MapCXY returns the point at which the pen is (call 54).
func (s *System) MapCXY() image.Point { return s.display.window().PenPoint() }

// FetchC returns the pen (call 55).
func (s *System) FetchC() Pen { return penFor(s.display.window().Pen) }

// StoreC puts the pen back where FetchC found it (call 56).
func (s *System) StoreC(p Pen) { s.display.window().Pen = screen.PenAt(p.Offset, p.Mask) }

// UpC moves the pen up by one dot (call 57).
func (s *System) UpC() { s.movePen(0, -1) }

// DownC moves the pen down by one dot (call 58).
func (s *System) DownC() { s.movePen(0, 1) }

// LeftC moves the pen left by one dot (call 59).
func (s *System) LeftC() { s.movePen(-1, 0) }

// RightC moves the pen right by one dot (call 60).
func (s *System) RightC() { s.movePen(1, 0) }

func (s *System) movePen(right, down int) {
	w := s.display.window()
	w.Pen = w.Pen.Moved(right, down)
}

// TDownC moves the pen down unless it is at the window's edge, and reports whether
// it has moved (call 69).
func (s *System) TDownC() bool { return s.display.window().Step(1) }

// TUpC is like TDownC, for moving up (call 70).
func (s *System) TUpC() bool { return s.display.window().Step(-1) }

// SetAtr sets the colour in which the pen draws (call 61). That lasts until the window
// is cleared, split or selected again, when the pen gets the foreground colour.
func (s *System) SetAtr(ink Color) error {
	c, err := ink.onScreen()
	if err == nil {
		s.display.window().Ink = c
	}
	return err
}

// SetC draws the dot under the pen (call 62).
func (s *System) SetC(action Action) error { return s.stroke(1, image.Point{}, action) }

// ReadC returns the colour of the dot under the pen (call 63).
func (s *System) ReadC() Color { return Color(s.display.window().Dot()) }

// NSetCX draws a number of dots from the pen rightwards, and leaves the pen after
// the last (call 64).
func (s *System) NSetCX(dots int, action Action) error {
	return s.stroke(dots, image.Pt(1, 0), action)
}

// NSetCY is like NSetCX, for drawing downwards (call 65).
func (s *System) NSetCY(dots int, action Action) error {
	return s.stroke(dots, image.Pt(0, 1), action)
}

// maxStroke is the most dots that one call draws, which is all that its register holds.
const maxStroke = 0xFFFF

func (s *System) stroke(dots int, step image.Point, action Action) error {
	if !action.valid() || !within(dots, 0, maxStroke) {
		return ErrParameter
	}
	s.display.window().Stroke(dots, step, screen.Action(action))
	s.display.drew()
	return nil
}

// NRead returns the dots of a rectangle whose top left dot is under the pen (call
// 66). The rectangle can be as large as the screen.
func (s *System) NRead(width, height int) (image.Image, error) {
	if !within(width, 0, screen.Width) || !within(height, 0, screen.Height) {
		return nil, ErrParameter
	}
	return s.display.window().ReadArea(image.Pt(width, height)), nil
}

// NWrite draws a picture with its top left dot under the pen (call 67). Its light
// dots count as white, and its dark ones as black. Whatever would lie beyond the
// screen is left out.
func (s *System) NWrite(picture image.Image, action Action) error {
	if picture == nil || !action.valid() {
		return ErrParameter
	}
	bounds := picture.Bounds()
	dots := screen.NewImage(image.Rectangle{Max: bounds.Size()}.Intersect(screen.Bounds).Size())
	for y := range dots.Rect.Dy() {
		for x := range dots.Rect.Dx() {
			dots.Set(x, y, color.GrayModel.Convert(picture.At(bounds.Min.X+x, bounds.Min.Y+y)))
		}
	}
	s.display.window().WriteArea(dots, screen.Action(action))
	s.display.drew()
	return nil
}

// PntInit chooses the colour with which ScanL and ScanR fill, and the colour of the
// borders at which they stop (call 68).
func (s *System) PntInit(fill, border Color) error {
	fillColor, err := fill.onScreen()
	if err != nil {
		return err
	}
	borderColor, err := border.onScreen()
	if err != nil {
		return err
	}
	s.display.screen.Fill = fillColor
	s.display.screen.Border = borderColor
	return nil
}

// A Scan is the result of filling a part of one row of dots.
type Scan struct {
	Filled  int  // the number of dots
	AtEdge  bool // the window's edge ended it, and not a border
	Changed bool // some dot had another colour before

	// ScanR alone sets these.
	First    Pen // the first dot that was filled, if any was
	SkipLeft int // how many more dots of a border it could have passed over
}

// ScanL fills leftwards from the dot left of the pen, up to a border or the window's
// edge (call 71). The pen ends on the last dot that was filled.
func (s *System) ScanL() Scan {
	scan := s.display.window().ScanLeft()
	s.display.drew()
	return Scan{Filled: scan.Filled, AtEdge: scan.AtEdge, Changed: scan.Changed}
}

// ScanR passes over the dots of a border from the pen rightwards, and gives up if
// there are skip of them. It then fills up to the next border or the window's edge
// (call 72). The pen ends on the dot after the last one that was filled.
func (s *System) ScanR(skip int) Scan {
	scan, first, left := s.display.window().ScanRight(skip)
	s.display.drew()
	return Scan{Filled: scan.Filled, AtEdge: scan.AtEdge, Changed: scan.Changed, First: penFor(first), SkipLeft: left}
}
