package newdos

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
)

// A printer is the ROM's printer driver.
type printer struct {
	width, lines int // as FORMS sets them
	column, line int
	pending      []byte
}

const (
	unlimitedWidth = 255
	formFeed       = 0x0C
)

func newPrinter() printer { return printer{width: unlimitedWidth, lines: 66} }

func (p *printer) put(c byte) {
	const overrun = 2 // the ROM breaks a line this much later than FORMS says
	switch {
	case c == 0:
	case c == formFeed:
		for p.put(endOfLine); p.line != 0; {
			p.put(endOfLine)
		}
	case c == endOfLine, c == '\n':
		p.pending, p.column, p.line = append(p.pending, '\n'), 0, (p.line+1)%p.lines
	default:
		if p.width != unlimitedWidth && p.column >= p.width+overrun {
			p.put(endOfLine)
		}
		p.pending, p.column = append(p.pending, c), p.column+1
	}
}

func (s *System) flushPrinter() {
	if len(s.printer.pending) > 0 && s.config.Printer != nil {
		_, err := s.config.Printer.Write(s.printer.pending)
		s.noteDeviceErr("the printer", err)
	}
	s.printer.pending = s.printer.pending[:0]
}

func (s *System) forms(ctx context.Context, args string) error {
	const keepLines = 255
	p, set := newParser(args), s.printer
	for p.more() {
		switch {
		case p.take("WIDTH="):
			set.width = p.number(1, unlimitedWidth)
		case p.take("LINES="):
			if lines := p.number(1, keepLines); lines != keepLines {
				set.lines, set.line = lines, 0
			}
		default:
			p.fail(ErrIllegalKeyword)
		}
	}
	if p.err == nil {
		s.printer = set
		s.showf(ctx, "WIDTH=%d,LINES=%d", set.width, set.lines)
	}
	return p.err
}

// serialSettings are those of SETCOM. A stream has no speed or framing, so only
// off, word and wait change what passes.
type serialSettings struct {
	word, baud, stop, parity int
	wait, off                bool
}

var (
	defaultSerialSettings = serialSettings{word: 8, baud: 300, stop: 1, parity: 3, wait: true}

	baudRates = []int{50, 75, 110, 134, 150, 300, 600, 1200, 1800, 2000, 2400, 3600, 4800, 7200, 9600, 19200}
)

func (s serialSettings) String() string {
	if s.off {
		return "OFF"
	}
	wait := "NOWAIT"
	if s.wait {
		wait = "WAIT"
	}
	return fmt.Sprintf("WORD=%d,BAUD=%d,STOP=%d,PARITY=%d,%s", s.word, s.baud, s.stop, s.parity, wait)
}

func (s serialSettings) mask(c byte) byte { return c & byte(1<<s.word-1) }

type serialPort struct {
	settings serialSettings
	reading  chan received // nil unless a read is under way
	ended    bool
}

type received struct {
	c   byte
	err error
}

func (p *serialPort) put(out io.Writer, c byte) error {
	if out == nil || p.settings.off {
		return nil
	}
	_, err := out.Write([]byte{p.settings.mask(c)})
	return err
}

// get returns the next byte, or 0 if there is none. A read cannot be called
// off, so it runs on its own, and a later get collects it.
func (p *serialPort) get(ctx context.Context, in io.Reader) (byte, error) {
	if in == nil || p.ended || p.settings.off {
		return 0, nil
	}
	if p.reading == nil {
		reading := make(chan received, 1)
		p.reading = reading
		go func() {
			var c [1]byte
			_, err := io.ReadFull(in, c[:])
			reading <- received{c[0], err}
		}()
	}
	if !p.settings.wait && len(p.reading) == 0 {
		return 0, nil
	}
	select {
	case <-ctx.Done():
		return 0, ctx.Err()
	case got := <-p.reading:
		if p.reading, p.ended = nil, got.err != nil; p.ended && !errors.Is(got.err, io.EOF) {
			return 0, fmt.Errorf("the serial port: %w", got.err)
		}
		return p.settings.mask(got.c), nil
	}
}

func (s *System) setcom(ctx context.Context, args string) error {
	p, set := newParser(args), s.serial.settings
	for p.more() {
		switch set.off = false; {
		case p.take("OFF"):
			set.off = p.end() == nil
		case p.take("WORD="):
			set.word = p.number(5, 8)
		case p.take("BAUD="):
			if set.baud = p.number(0, slices.Max(baudRates)); !slices.Contains(baudRates, set.baud) {
				p.fail(ErrBadParameter)
			}
		case p.take("STOP="):
			set.stop = p.number(1, 2)
		case p.take("PARITY="):
			set.parity = p.number(1, 3)
		case p.take("WAIT"):
			set.wait = true
		case p.take("NOWAIT"):
			set.wait = false
		default:
			p.fail(ErrIllegalKeyword)
		}
	}
	if p.err == nil {
		s.serial.settings = set
		s.show(ctx, set.String())
	}
	return p.err
}
