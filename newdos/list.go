package newdos

import (
	"bytes"
	"context"
	"io"
	"math"
)

// listCommand returns LIST or PRINT.
func (s *System) listCommand(to device) func(context.Context, string) error {
	return func(ctx context.Context, args string) error {
		p := newParser(args)
		name := p.firstFilespec()
		if p.err != nil {
			return p.err
		}
		f, err := s.Open(name, SectorSize)
		if err != nil {
			return err
		}
		first, count := 1, math.MaxInt
		for _, number := range []*int{&first, &count} {
			if p.more() {
				*number = p.number(1, math.MaxUint16)
			}
		}
		if p.more() {
			p.fail(ErrBadParameter)
		}
		if p.err != nil {
			return p.err
		}

		// What comes before a bad sector is still shown.
		text, err := io.ReadAll(f)
		for i, line := range bytes.SplitAfter(listable(text, s.option(optionHighestChar)), []byte("\n")) {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if i+1 >= first && i+1-first < count {
				s.write(ctx, to, string(line))
			}
		}
		switch {
		case err != nil:
		case to == deviceDisplay && bytes.HasSuffix(text, []byte("\n")):
			s.echo(ctx, "\n") // the console is spared this empty line, so that it has the text alone
		default:
			s.write(ctx, to, "\n")
		}
		return err
	}
}

// listable drops bit 7, and puts a dot for each character that cannot be shown.
func listable(text []byte, highest int) []byte {
	for i, c := range text {
		switch c &= 0x7F; {
		case c == endOfLine:
			text[i] = '\n'
		case c < ' ' || int(c) > highest:
			text[i] = '.'
		default:
			text[i] = c
		}
	}
	return text
}
