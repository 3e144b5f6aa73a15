// Package screen is the M20's black and white display: 512 by 256 dots, on which
// text and graphics are drawn alike.
//
// The screen is divided into up to 16 windows, each with its own text spacing,
// colours, cursors and pen. One window is the current one.
//
// The M20 kept only the dots. This package also notes which character it drew
// where, so that a terminal can show the text as text. See [Picture].
package screen

import "image"

// MaxWindows is the greatest number of windows. They are numbered from 1.
const MaxWindows = 16

// A Screen is the display with its windows.
type Screen struct {
	// Face is the typeface in which further text is drawn.
	Face *Typeface

	// ShowsControls makes Print draw the control codes that it would drop.
	ShowsControls bool

	// Fill is the colour with which ScanLeft and ScanRight fill, and Border the
	// colour at which they stop.
	Fill, Border Color

	memory  [1 << 16]byte // starts with the bitmap
	letters letterGrid
	windows [MaxWindows + 1]*Window // by number; nil where there is none
	current *Window
	area    image.Rectangle // the part of the screen that the windows divide among them
}

// New returns an empty screen with one window.
func New(spacing Spacing) *Screen {
	s := new(Screen)
	s.Reset(spacing)
	return s
}

// Reset empties the screen, and makes all of it one new window.
func (s *Screen) Reset(spacing Spacing) {
	clear(s.dots()[:])
	s.letters = letterGrid{}
	s.area = areaFor(spacing)
	s.current = newFirstWindow(s, spacing)
	s.windows = [MaxWindows + 1]*Window{1: s.current}
}

// areaFor returns the part of the screen that a single window takes. With narrow
// characters it leaves a margin on both sides, so that there are 80 columns.
func areaFor(spacing Spacing) image.Rectangle {
	const margin = 16
	if spacing.CharWidth == NarrowChar {
		return image.Rect(margin, 0, Width-margin, Height)
	}
	return Bounds
}

// Memory returns the segment of the M20's memory that starts with the dots. It
// stays at one address, so that a program's writes to it show on the screen.
func (s *Screen) Memory() *[1 << 16]byte { return &s.memory }

func (s *Screen) dots() *bitmap { return (*bitmap)(s.memory[:]) }

// Image returns the dots of a part of the screen, without any cursor.
func (s *Screen) Image(area image.Rectangle) *image.Paletted { return s.dots().image(area) }

// erase fills an area with one colour, and forgets the text that was there.
func (s *Screen) erase(area image.Rectangle, c Color) {
	s.dots().fill(area, c)
	s.letters.remove(area)
}

// Current returns the current window.
func (s *Screen) Current() *Window { return s.current }

// Window returns the window that has a number, or nil.
func (s *Screen) Window(number int) *Window {
	if number < 1 || number > MaxWindows {
		return nil
	}
	return s.windows[number]
}

// Select makes a window the current one. As on the original, a change of window
// gives the pen the colour of that window's text.
func (s *Screen) Select(w *Window) {
	if w != s.current {
		s.current = w
		w.Ink = w.Foreground
	}
}

// IsDivided reports whether there is more than one window.
func (s *Screen) IsDivided() bool { return s.windows[1].bounds != s.area }

// freeNumber returns the lowest number that no window has, or 0.
func (s *Screen) freeNumber() int {
	for number := 1; number <= MaxWindows; number++ {
		if s.windows[number] == nil {
			return number
		}
	}
	return 0
}
