package newdos

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"math"
)

func (s *System) list(ctx context.Context, args string) error {
	p := newParser(args)
	f, err := s.Open(p.next(), SectorSize)
	first, count := 1, math.MaxInt
	for _, number := range []*int{&first, &count} {
		if err == nil && !p.done() {
			*number, err = parseNumber(p.next(), 1, math.MaxUint16)
		}
	}
	if err = cmp.Or(err, p.end()); err != nil {
		return err
	}

	// What comes before a bad sector is still shown.
	text, err := io.ReadAll(f)
	for i, line := range bytes.SplitAfter(listable(text), []byte("\n")) {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if i+1 >= first && i+1-first < count {
			s.console.Print(string(line))
		}
	}
	return err
}

// listable drops bit 7, and puts a dot for each control character but CR.
func listable(text []byte) []byte {
	for i, c := range text {
		switch c &= 0x7F; {
		case c == '\r':
			text[i] = '\n'
		case c < ' ':
			text[i] = '.'
		default:
			text[i] = c
		}
	}
	return text
}
