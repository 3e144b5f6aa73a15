package repl

import (
	"bytes"
	"context"
	"io"
	"os"
	"sync"
	"time"
	"unicode/utf8"

	"golang.org/x/term"

	"example.com/dosfamily/shell"
)

const (
	ctrlC     = 0x03
	rubout    = 0x7F
	typeAhead = 1 << 16

	// escapeWait tells the Esc key from the start of an escape sequence.
	escapeWait = 50 * time.Millisecond
)

// terminal is the shell.Terminal for a real one, in raw mode.
type terminal struct {
	crlfWriter
	size     func() (columns, rows int, err error)
	close    func()
	complete func(line string) (start int, candidates []string)
	history  history
	typed    chan byte // closed when input ends

	mu        sync.Mutex
	reading   bool
	interrupt func()
}

func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// openTerminal returns nil unless both streams are a terminal.
func openTerminal(in io.Reader, out io.Writer, complete func(string) (int, []string)) *terminal {
	if !isTerminal(in) || !isTerminal(out) {
		return nil
	}
	inFd, outFd := int(in.(*os.File).Fd()), int(out.(*os.File).Fd())
	before, err := term.MakeRaw(inFd)
	if err != nil {
		return nil
	}
	t := newTerminal(in, out, complete)
	t.size = func() (int, int, error) { return term.GetSize(outFd) }
	t.close = func() { _ = term.Restore(inFd, before) } // it fails only if the terminal is gone
	return t
}

func newTerminal(in io.Reader, out io.Writer, complete func(string) (int, []string)) *terminal {
	t := &terminal{crlfWriter: crlfWriter{out}, complete: complete, typed: make(chan byte, typeAhead)}
	go t.listen(in)
	return t
}

// listen reads the keyboard all the time, to see Ctrl-C while a command runs.
func (t *terminal) listen(in io.Reader) {
	defer close(t.typed)
	buffer := make([]byte, 256)
	for {
		n, err := in.Read(buffer)
		for _, b := range buffer[:n] {
			if b != ctrlC || !t.stopCommand() {
				t.typed <- b
			}
		}
		if err != nil {
			return
		}
	}
}

func (t *terminal) stopCommand() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.reading || t.interrupt == nil {
		return false
	}
	for len(t.typed) > 0 { // what was typed ahead counted on the command's success
		select {
		case <-t.typed:
		default:
		}
	}
	t.interrupt()
	return true
}

func (t *terminal) OnInterrupt(stop func()) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.interrupt = stop
}

func (t *terminal) setReading(reading bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.reading = reading
}

func (t *terminal) Size() (columns, rows int) {
	if t.size != nil {
		if columns, rows, err := t.size(); err == nil && columns > 0 && rows > 0 {
			return columns, rows
		}
	}
	return 80, 24
}

func (t *terminal) readByte(ctx context.Context) (byte, error) {
	select {
	case <-ctx.Done():
		return 0, ctx.Err()
	case b, open := <-t.typed:
		switch {
		case !open:
			return 0, shell.ErrInputEnded
		case b == ctrlC:
			return 0, shell.ErrInterrupted
		}
		return b, nil
	}
}

// nextByte returns the next byte of a key that has several.
func (t *terminal) nextByte() (byte, bool) {
	select {
	case b, open := <-t.typed:
		return b, open
	case <-time.After(escapeWait):
		return 0, false
	}
}

func (t *terminal) ReadKey(ctx context.Context) (shell.Key, error) {
	t.setReading(true)
	defer t.setReading(false)
	for {
		first, err := t.readByte(ctx)
		if err != nil {
			return 0, err
		}
		if key, ok := t.decodeKey(first); ok {
			return key, nil
		}
	}
}

func (t *terminal) PollKey() (shell.Key, bool) {
	select {
	case first, open := <-t.typed:
		if open && (first != ctrlC || !t.stopCommand()) {
			return t.decodeKey(first)
		}
	default:
	}
	return 0, false
}

// decodeKey reads the rest of a key. It reports false for one it does not know.
func (t *terminal) decodeKey(first byte) (shell.Key, bool) {
	switch first {
	case rubout:
		return shell.KeyBackspace, true
	case '\n':
		return shell.KeyEnter, true
	case byte(shell.KeyEscape):
		return t.decodeEscape()
	}
	char := []byte{first}
	for !utf8.FullRune(char) {
		b, ok := t.nextByte()
		if !ok {
			return 0, false
		}
		char = append(char, b)
	}
	r, _ := utf8.DecodeRune(char)
	return shell.Key(r), r != utf8.RuneError
}

// escapeKeys is keyed by what follows ESC [ or ESC O.
var escapeKeys = map[string]shell.Key{
	"A": shell.KeyUp, "B": shell.KeyDown, "C": shell.KeyRight, "D": shell.KeyLeft,
	"H": shell.KeyHome, "1~": shell.KeyHome, "7~": shell.KeyHome,
	"F": shell.KeyEnd, "4~": shell.KeyEnd, "8~": shell.KeyEnd,
	"2~": shell.KeyInsert, "3~": shell.KeyDelete, "5~": shell.KeyPageUp, "6~": shell.KeyPageDown,
}

func (t *terminal) decodeEscape() (shell.Key, bool) {
	if b, ok := t.nextByte(); !ok || b != '[' && b != 'O' {
		return shell.KeyEscape, true
	}
	var sequence []byte
	for {
		b, ok := t.nextByte()
		if sequence = append(sequence, b); !ok || b >= '@' {
			key, known := escapeKeys[string(sequence)]
			return key, known
		}
	}
}

// crlfWriter does what a terminal in raw mode no longer does.
type crlfWriter struct{ raw io.Writer }

func (w crlfWriter) Write(text []byte) (int, error) {
	if _, err := w.raw.Write(bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))); err != nil {
		return 0, err
	}
	return len(text), nil
}
