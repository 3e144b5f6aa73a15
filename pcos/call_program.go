package pcos

import (
	"bytes"

	"example.com/dosfamily/pcos/internal/screen"
)

// writeConsole sends a program's bytes wherever output goes at present. The screen
// gets them as they are, and the other sinks get them as lines of text.
func (s *System) writeConsole(codes []byte) {
	if s.route().sinks.has(console) {
		s.display.show(codes)
	}
	text := (&Device{sys: s, id: console}).unifyLines(codes)
	s.copyToSinks(bytes.ReplaceAll(text, []byte{screen.NewLine}, []byte("\n")))
}

// forScreen turns the LF that ends a line within this package into the screen's
// own code for a new line.
func forScreen(text []byte) []byte {
	return bytes.ReplaceAll(text, []byte("\n"), []byte{screen.NewLine})
}
