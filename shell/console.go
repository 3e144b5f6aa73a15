package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/dosfamily/fs"
)

// Errors of reading. A command that gives them no meaning returns them, and so stops.
var (
	ErrInputEnded  = errors.New("input ended before the command did")
	ErrInterrupted = errors.New("stopped by Ctrl-C")
	ErrEndKey      = errors.New("stopped by Ctrl-D")
	ErrLineTooLong = fmt.Errorf("a line of input is longer than the limit of %d bytes", MaxLine)
)

// MaxLine is the length in bytes of the longest line of input.
const MaxLine = 4096

// A Console is a system's screen and keyboard: a pair of streams or a [Terminal].
//
// On streams, input is echoed, so that the output reads as the screen would. A
// line that is just Ctrl-C or Ctrl-D counts as that key.
type Console struct {
	// Paging tells the system to stop at each full screen, as the original did.
	Paging bool

	// NoEcho stops the echo of lines read from a stream.
	NoEcho bool

	// HostCommand, if not nil, is handed each line that starts with "!" and is
	// typed at the prompt or during a wait for a disk. Its error ends the read.
	HostCommand func(ctx context.Context, line string) error

	in       *stream
	out      io.Writer
	terminal Terminal
	line     []byte // the text to the left of the cursor
	heldCR   bool   // a CR is waiting to see whether LF follows
	err      error
}

// NewConsole returns a console on streams. A nil in has no input, and a nil out
// discards. Input may have any line ends, and be UTF-16 if it has a byte-order mark.
func NewConsole(in io.Reader, out io.Writer) *Console {
	if in == nil {
		in = strings.NewReader("")
	}
	if out == nil {
		out = io.Discard
	}
	return &Console{in: newStream(in), out: out}
}

// NewTerminalConsole returns a console on a terminal, with paging on.
func NewTerminalConsole(t Terminal) *Console {
	return &Console{Paging: true, out: t, terminal: t}
}

// Terminal returns the terminal, or nil on streams. It is for programs that
// draw the whole screen, which must pass their text through [fs.Printable].
func (c *Console) Terminal() Terminal { return c.terminal }

// Err returns the first error of the streams themselves.
func (c *Console) Err() error { return c.err }

// Write shows UTF-8 text. LF or CR LF ends a line, a lone CR returns to its
// start, and tab and backspace work. NUL is dropped, and so is BEL on a stream.
// Any other control character becomes a visible sign.
func (c *Console) Write(text []byte) (int, error) {
	shown := make([]byte, 0, len(text)+1)
	for _, r := range string(text) {
		if r == 0 || r == '\a' && c.terminal == nil {
			continue
		}
		if c.heldCR && r != '\n' && r != '\r' {
			shown, c.line = append(shown, '\r'), c.line[:0]
		}
		c.heldCR = r == '\r' && len(c.line) > 0
		start := len(shown)
		switch {
		case r == '\r':
		case r == '\n':
			shown, c.line = append(shown, '\n'), c.line[:0]
		case r == '\a':
			shown = append(shown, '\a')
		case r == '\b':
			_, size := utf8.DecodeLastRune(c.line)
			shown, c.line = append(shown, '\b'), c.line[:len(c.line)-size]
		case r == '\t' || ' ' <= r && r < unicode.MaxASCII:
			shown = append(shown, byte(r))
			c.extendLine(shown[start:])
		default:
			shown = append(shown, fs.Printable(string(r))...)
			c.extendLine(shown[start:])
		}
	}
	c.emit(shown)
	return len(text), c.err
}

func (c *Console) extendLine(text []byte) {
	if len(c.line) < MaxLine {
		c.line = append(c.line, text...)
	}
}

func (c *Console) emit(raw []byte) {
	if c.err == nil && len(raw) > 0 {
		_, c.err = c.out.Write(raw)
	}
}

// Print is Write for a string. A failure shows in Err.
func (c *Console) Print(text string) { _, _ = c.Write([]byte(text)) }

// Printf formats and prints.
func (c *Console) Printf(format string, args ...any) { c.Print(fmt.Sprintf(format, args...)) }

// EndLine ends the line, unless the cursor is at the start of an empty one.
func (c *Console) EndLine() {
	if len(c.line) > 0 {
		c.Print("\n")
	}
}

// Clear clears a terminal's screen. On a stream it only ends the line.
func (c *Console) Clear() {
	c.EndLine()
	if c.terminal != nil {
		// Scrolling the old text away keeps it in the terminal's history.
		_, rows := c.terminal.Size()
		c.emit([]byte(strings.Repeat("\n", max(rows-1, 0)) + "\x1b[H\x1b[J"))
	}
}

// Interruptible calls run with a context that Ctrl-C at a terminal ends. If
// that is why run stopped, the error is ErrInterrupted.
func (c *Console) Interruptible(ctx context.Context, run func(context.Context) error) error {
	if c.terminal == nil {
		return run(ctx)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	c.terminal.OnInterrupt(func() { cancel(ErrInterrupted) })
	defer c.terminal.OnInterrupt(nil)
	err := run(ctx)
	if err == context.Canceled {
		return context.Cause(ctx)
	}
	return err
}
