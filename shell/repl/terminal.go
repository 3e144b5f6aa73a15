package repl

import (
	"bytes"
	"io"
	"os"
	"sync"

	"golang.org/x/term"
)

// typeAhead is how many bytes can be typed before anything reads them.
const typeAhead = 1 << 16

// terminal is the shell.Terminal for a real one, in raw mode.
type terminal struct {
	crlfWriter
	size     func() (columns, rows int, err error)
	close    func()
	complete func(line string) (start int, candidates []string)
	history  history
	typed    chan byte // closed when input ends

	mu        sync.Mutex
	reading   bool   // a read is under way, which gets Ctrl-C as a key
	interrupt func() // what Ctrl-C calls otherwise
	unread    []byte // taken from typed, and put back
}

func isTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// openTerminal returns nil unless both streams are a terminal that can be controlled.
func openTerminal(in io.Reader, out io.Writer, complete func(string) (int, []string)) *terminal {
	if !isTerminal(in) || !isTerminal(out) {
		return nil
	}
	inFd, outFd := int(in.(*os.File).Fd()), int(out.(*os.File).Fd())
	restoreEscapes, err := enableEscapes(uintptr(outFd))
	if err != nil {
		return nil
	}
	before, err := term.MakeRaw(inFd)
	if err != nil {
		restoreEscapes()
		return nil
	}
	t := newTerminal(keyboardOf(in), out, complete)
	t.size = func() (int, int, error) { return term.GetSize(outFd) }
	t.close = func() {
		_ = term.Restore(inFd, before) // it fails only if the terminal is gone
		restoreEscapes()
	}
	return t
}

func newTerminal(in io.Reader, out io.Writer, complete func(string) (int, []string)) *terminal {
	t := &terminal{crlfWriter: crlfWriter{out}, complete: complete, typed: make(chan byte, typeAhead)}
	go t.listen(in)
	return t
}

// listen reads the keyboard all the time, to see Ctrl-C while a command runs.
// It ends when the input does.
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

// stopCommand interrupts the running command, if there is one and it is not reading.
func (t *terminal) stopCommand() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.reading || t.interrupt == nil {
		return false
	}
	// What was typed ahead counted on the command's success, so it is dropped.
	t.unread = nil
	for len(t.typed) > 0 {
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
	const usualColumns, usualRows = 80, 24
	return usualColumns, usualRows
}

// crlfWriter sends CR LF for each LF, which a terminal in raw mode no longer does itself.
type crlfWriter struct{ raw io.Writer }

func (w crlfWriter) Write(text []byte) (int, error) {
	if _, err := w.raw.Write(bytes.ReplaceAll(text, []byte("\n"), []byte("\r\n"))); err != nil {
		return 0, err
	}
	return len(text), nil
}
