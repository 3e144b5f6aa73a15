package trs80

import (
	"image"

	"example.com/dosfamily/internal/video"
)

// A Picture is a copy of what a Screen shows at one moment.
type Picture struct {
	text       [Rows * Columns]byte
	cursor     int
	wide       bool
	showCursor bool
}

// Picture returns what the screen shows now.
func (s *Screen) Picture() Picture {
	return Picture{text: [Rows * Columns]byte(s.Text()), cursor: s.Cursor(), wide: s.Wide, showCursor: s.ShowCursor}
}

// Frame returns the picture as characters. Wide text has a blank after each.
func (p Picture) Frame() video.Frame {
	frame := video.NewFrame(Columns, Rows)
	for i, c := range p.text {
		if !p.wide || i%2 == 0 {
			frame.Rows[i/Columns][i%Columns].Char = Rune(c)
		}
	}
	frame.Cursor = image.Pt(p.cursor%Columns, p.cursor/Columns)
	frame.ShowCursor = p.showCursor
	return frame
}

// Rune returns what a byte of the screen's memory looks like. It is never a
// control character.
func Rune(c byte) rune {
	const (
		checkerboard = 0x7F
		blocks       = 0b111111 // a graphic character has one bit for each of its two by three blocks
	)
	switch {
	case c < ' ':
		return rune(c) + '@'
	case c == checkerboard:
		return '▒'
	case c < firstGraphic:
		return rune(c)
	}
	return video.Sextant(c & blocks)
}
