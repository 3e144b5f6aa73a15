package egos

import (
	"bytes"
	"context"
	"image"
	"io"
	"slices"

	"example.com/dosfamily/internal/ascii"
	"example.com/dosfamily/shell"
)

func (s *System) show(text []byte, severalLines bool) (taken int) {
	s.keyboard.noteActivity()
	s.display.change(func() { taken = s.display.write(text, severalLines) })
	return taken
}

// WBN shows a text at the cursor (0BC1H). It stops at a byte FF, and returns how
// many bytes it has taken, that one included. CR starts a new line, 07H beeps, 0CH
// clears the screen, and 19H clears the rest of the line.
func (s *System) WBN(text []byte) int { return s.show(text, true) }

// WLN is WBN within one line (0BD3H). A CR ends the text as FF does.
func (s *System) WLN(text []byte) int { return s.show(text, false) }

// OUT shows a text at a row and column (0BBEH). It is BFE and then WLN.
func (s *System) OUT(row, column int, text []byte) int {
	s.BFE(row, column)
	return s.WLN(text)
}

// BFE puts the cursor in a row from 0 to 24 and a column from 0 to 72 (0BD6H).
func (s *System) BFE(row, column int) {
	s.display.change(func() { s.display.moveTo(image.Pt(column, row)) })
}

// CLB clears the screen and puts the cursor at its top left (0BD9H).
func (s *System) CLB() {
	s.display.clear()
	s.display.publish()
}

// ROL rolls the screen up by a line (0BDCH). The cursor moves with the text.
func (s *System) ROL() { s.display.change(s.display.screen.RollUp) }

// ROU rolls the screen down by a line (0BDFH). The cursor moves with the text.
func (s *System) ROU() { s.display.change(s.display.rollDown) }

// Snapshot returns the screen, which has 25 rows of 73 characters. It may be called
// from another goroutine, also while a program runs.
func (s *System) Snapshot() shell.Snapshot {
	screen := s.display.mirror.Load()
	frame := screen.Frame()
	return shell.Snapshot{Rows: frame.Text(), Cursor: frame.Cursor, Image: frame.Image()}
}

// Output returns the writer to which an added command should send its UTF-8 text.
// The text goes to unit 3 as the listings do, so DEFINE can send it elsewhere. A
// character outside ASCII is written as "?", and makes Write return an *fs.CharError.
func (s *System) Output(ctx context.Context) io.Writer {
	return ascii.NewWriter(func(text string) error {
		codes := bytes.ReplaceAll([]byte(text), []byte("\n"), []byte{lineEnd})
		for part := range slices.Chunk(codes, maxLine) {
			if err := s.LOUT(ctx, part); err != nil {
				return err
			}
		}
		return nil
	})
}
