package pcos

import (
	"cmp"

	"example.com/dosfamily/pcos/internal/screen"
)

// A Color is one of the M20's eight colours, from 0 to 7. On the black and white
// screen that this package has, each but Black is White.
type Color int

// The colours of the black and white screen.
const (
	Black Color = iota
	White
)

const lastColor Color = 7

// onScreen returns the colour that the screen shows for c.
func (c Color) onScreen() (screen.Color, error) {
	if c < Black || c > lastColor {
		return 0, ErrParameter
	}
	return screen.Color(min(c, White)), nil
}

// A Window describes a part of the screen that acts as a screen of its own. It has
// its own colours, spacing of text, cursors and pen. At first, window 1 is the
// whole screen.
type Window struct {
	Number        int // from 1 to 16
	Width, Height int // in dots
	Columns, Rows int // of text

	Foreground, Background Color
}

// Spacing is the size in dots of a character's cell. A field that is 0 keeps the
// value that the current window has.
type Spacing struct {
	CharWidth  int // 6 or 8
	LineHeight int // from 10 to 16
}

// in returns the spacing with the values of a window in place of zeros.
func (sp Spacing) in(w *screen.Window) screen.Spacing {
	present := w.Spacing()
	return screen.Spacing{
		CharWidth:  cmp.Or(sp.CharWidth, present.CharWidth),
		LineHeight: cmp.Or(sp.LineHeight, present.LineHeight),
	}
}

// A Side is the part of a window that becomes a new window.
type Side int

// The sides.
const (
	TopSide    = Side(screen.Top)
	BottomSide = Side(screen.Bottom)
	LeftSide   = Side(screen.Left)
	RightSide  = Side(screen.Right)
)

// Half is the place at which [System.DefineWindow] makes two equal parts.
const Half = screen.Half

// GrfInit closes all windows but the first, and clears that and gives it the
// standard colours and cursors, and the spacing that SSYS has set (call 45).
func (s *System) GrfInit() {
	s.display.screen.Reset(displayModes[s.settings.Display])
	s.display.clearTerminal()
	s.display.changed()
}

// DefineWindow splits the current window, and returns the number of the new one
// (call 47). The current window keeps the rest of its area, and stays current.
//
// For TopSide and BottomSide, place is the number of rows of dots above the split.
// For LeftSide and RightSide it is the number of columns of text to its left, and
// the split is moved to a multiple of 8 dots. The new window is cleared, and the
// cursors of both go where Cls puts them.
func (s *System) DefineWindow(side Side, place int, spacing Spacing) (number int, err error) {
	w := s.display.window()
	full := spacing.in(w)
	if side < TopSide || side > RightSide || !full.Valid() || !within(place, Half, screen.Width) {
		return 0, ErrCreateWindow
	}
	split := w.Split(screen.Side(side), place, full)
	if split == nil {
		return 0, ErrCreateWindow
	}
	s.display.drew()
	return split.Number(), nil
}

// SetSpacing gives the current window another spacing, and clears it (call 47, with
// a side and a place of 0).
func (s *System) SetSpacing(spacing Spacing) error {
	w := s.display.window()
	full := spacing.in(w)
	if !full.Valid() {
		return ErrCreateWindow
	}
	w.SetSpacing(full)
	s.display.clearTerminal()
	s.display.changed()
	return nil
}

// SelectWindow makes a window the current one (call 48).
func (s *System) SelectWindow(number int) error {
	w := s.display.screen.Window(number)
	if w == nil {
		return ErrNoWindow
	}
	s.display.screen.Select(w)
	s.display.changed()
	return nil
}

// ReadWindow describes the current window (call 49).
func (s *System) ReadWindow() Window {
	w := s.display.window()
	return Window{
		Number: w.Number(),
		Width:  w.Bounds().Dx(), Height: w.Bounds().Dy(),
		Columns: w.Cells().Dx(), Rows: w.Cells().Dy(),
		Foreground: Color(w.Foreground), Background: Color(w.Background),
	}
}

// ChgWindow sets the colours of the current window (call 50). They apply to further
// text, and to what is cleared from now on.
func (s *System) ChgWindow(foreground, background Color) error {
	fore, err := foreground.onScreen()
	if err != nil {
		return err
	}
	back, err := background.onScreen()
	if err != nil {
		return err
	}
	s.setColors(fore, back)
	return nil
}

// SetReverse makes further text black on white, or white on black again (call 50).
func (s *System) SetReverse(reverse bool) {
	if reverse {
		s.setColors(screen.Black, screen.White)
	} else {
		s.setColors(screen.White, screen.Black)
	}
}

func (s *System) setColors(foreground, background screen.Color) {
	w := s.display.window()
	if w.Foreground != foreground || w.Background != background {
		w.Foreground = foreground
		w.Background = background
		s.display.drew()
	}
}

// CloseWindow clears a window, and gives its area to the windows on the other side
// of its last split (call 51). If it was the current window, window 1 becomes that.
// Window 1 itself stays open.
func (s *System) CloseWindow(number int) error {
	w := s.display.screen.Window(number)
	if w == nil {
		return ErrNoWindow
	}
	w.Close()
	s.display.changed()
	return nil
}

// CloseAllWindows closes every window but the first (call 113).
func (s *System) CloseAllWindows() {
	for number := 2; number <= screen.MaxWindows; number++ {
		if w := s.display.screen.Window(number); w != nil {
			w.Close()
		}
	}
	s.display.changed()
}
