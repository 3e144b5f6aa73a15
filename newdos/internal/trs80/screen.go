// Package trs80 is the screen and the keyboard of a TRS-80, as programs see
// them in memory.
package trs80

import "encoding/binary"

// The screen.
const (
	Columns = 64
	Rows    = 16

	Video    = 0x3C00 // the address of its first character
	VideoEnd = Video + Rows*Columns

	// CursorCell holds the address of the character under the cursor.
	CursorCell = 0x4020
)

// Codes that the display driver obeys.
const (
	Backspace   = 0x08
	LineFeed    = 0x0A
	Return      = 0x0D
	CursorOn    = 0x0E
	CursorOff   = 0x0F
	WideText    = 0x17 // 32 characters to the line
	CursorLeft  = 0x18
	CursorRight = 0x19
	CursorDown  = 0x1A
	CursorUp    = 0x1B
	Home        = 0x1C
	LineStart   = 0x1D
	ClearLine   = 0x1E // from the cursor on
	ClearScreen = 0x1F // from the cursor on

	firstGraphic = 0x80
	Spaces       = 0xC0 // a code from here up stands for as many blanks as it is above this
)

// A Screen is the display driver, working on a machine's memory.
type Screen struct {
	Memory *[1 << 16]byte

	Wide       bool // every second character shows, twice as wide
	UpperOnly  bool // there is no driver for lower case
	ShowCursor bool
}

// Text returns the screen's part of memory.
func (s *Screen) Text() []byte { return s.Memory[Video:VideoEnd] }

// Cursor returns the cursor's place, counted from the top left.
func (s *Screen) Cursor() int {
	return int(binary.LittleEndian.Uint16(s.Memory[CursorCell:])) % (Rows * Columns)
}

// SetCursor moves the cursor. Beyond the screen's ends it wraps round.
func (s *Screen) SetCursor(place int) {
	binary.LittleEndian.PutUint16(s.Memory[CursorCell:], uint16(Video+place&(Rows*Columns-1)))
}

// Put shows a character, or obeys a code.
func (s *Screen) Put(c byte) {
	text := s.Text()
	at := s.Cursor()
	step := 1
	if s.Wide {
		at &^= 1
		step = 2
	}
	line := at - at%Columns
	switch {
	case c >= Spaces:
		for range c - Spaces {
			s.Put(' ')
		}
		return
	case c >= ' ':
		if s.UpperOnly && c >= '`' && c < firstGraphic {
			c -= 'a' - 'A'
		}
		text[at] = c
		at += step
		if at >= len(text) {
			at = s.scroll()
		}
	case c >= LineFeed && c <= Return:
		at = line + Columns
		if at >= len(text) {
			at = s.scroll()
		}
		blank(text[at:][:Columns])
	case c == Backspace:
		at = max(at-step, 0)
		text[at] = ' '
	case c == CursorOn, c == CursorOff:
		s.ShowCursor = c == CursorOn
	case c == WideText:
		s.Wide = true
	case c == CursorLeft:
		at = line + (at+Columns-step)%Columns
	case c == CursorRight:
		at = line + (at+step)%Columns
	case c == CursorDown:
		at += Columns
	case c == CursorUp:
		at -= Columns
	case c == Home:
		at = 0
		s.Wide = false
	case c == LineStart:
		at = line
	case c == ClearLine:
		blank(text[at : line+Columns])
	case c == ClearScreen:
		blank(text[at:])
	}
	s.SetCursor(at)
}

// scroll moves the text up, and returns the start of the empty last line.
func (s *Screen) scroll() int {
	text := s.Text()
	last := copy(text, text[Columns:])
	blank(text[last:])
	return last
}

func blank(text []byte) {
	for i := range text {
		text[i] = ' '
	}
}
