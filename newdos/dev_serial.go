package newdos

import (
	"context"
	"errors"
	"fmt"
	"io"
)

// serialSettings are those of SETCOM. A stream has no speed or framing, so only
// off, word and wait change what passes.
type serialSettings struct {
	word, baud, stop, parity int
	wait, off                bool
}

var defaultSerialSettings = serialSettings{word: 8, baud: 300, stop: 1, parity: 3, wait: true}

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

// mask drops the bits of a character that do not fit the word length.
func (s serialSettings) mask(c byte) byte { return c & byte(1<<s.word-1) }

// A serialPort is the Model III's RS-232 port. Either of its streams may be nil.
type serialPort struct {
	in       io.Reader
	out      io.Writer
	settings serialSettings
	reading  chan received // nil unless a read is under way
	ended    bool
}

type received struct {
	c   byte
	err error
}

func (p *serialPort) put(c byte) error {
	if p.out == nil || p.settings.off {
		return nil
	}
	_, err := p.out.Write([]byte{p.settings.mask(c)})
	return err
}

// get returns the next byte, or 0 if there is none.
func (p *serialPort) get(ctx context.Context) (byte, error) {
	if p.in == nil || p.ended || p.settings.off {
		return 0, nil
	}
	if p.reading == nil {
		p.reading = readOneByte(p.in)
	}
	if !p.settings.wait && len(p.reading) == 0 {
		return 0, nil
	}
	select {
	case <-ctx.Done():
		return 0, ctx.Err()
	case got := <-p.reading:
		p.reading = nil
		p.ended = got.err != nil
		if p.ended && !errors.Is(got.err, io.EOF) {
			return 0, fmt.Errorf("the serial port: %w", got.err)
		}
		return p.settings.mask(got.c), nil
	}
}

// readOneByte reads in a goroutine, because a read cannot be called off when
// the context ends. A later get collects the byte.
func readOneByte(in io.Reader) chan received {
	result := make(chan received, 1)
	go func() {
		var c [1]byte
		_, err := io.ReadFull(in, c[:])
		result <- received{c[0], err}
	}()
	return result
}
