package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/internal/video"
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
// The zero Console has no input, and discards its output.
//
// On streams, input is echoed, so that the output reads as the screen would. A
// line that is just Ctrl-C or Ctrl-D counts as that key.
//
// A Console is not safe for concurrent use, except for its Snapshot method.
type Console struct {
	// Paging tells the system to stop at each full screen, as the original did.
	Paging bool

	// NoEcho stops the echo of lines read from a stream.
	NoEcho bool

	// HostCommand, if not nil, is handed each line that starts with "!" and is
	// typed at the prompt or during a wait for a disk. Its error ends the read.
	HostCommand func(ctx context.Context, line string) error

	// OnWarning, if not nil, is told of trouble that does not stop a command, and
	// for which the original had no message: a program that waits for hardware
	// that is not here, or an added command that no command line can reach.
	OnWarning func(error)

	// Keys are the system's own keys for editing a line at a terminal. The system
	// sets them.
	Keys LineKeys

	connection
	onInterrupt func()                   // what Ctrl-C at the terminal calls
	pauses      []func() (resume func()) // see OnWait
	screen      video.Mirror[video.Teletype]
}

// A connection is where a console's input comes from and its output goes.
type connection struct {
	in       stream
	out      io.Writer // nil discards
	terminal Terminal  // nil on streams
	line     []byte    // the text to the left of the cursor
	heldCR   bool      // a CR is waiting to see whether LF follows
	echo     string    // see Echo
	err      error
}

// NewConsole returns a console on streams. A nil in has no input, and a nil out
// discards. Input may have any line ends, and be UTF-16 if it has a byte-order mark.
//
// The console calls in.Read only when the system asks for input, and does so from
// a goroutine that lasts until that Read returns. If a context ends meanwhile, the
// goroutine goes on waiting, and the next request gets what it has read.
// [Console.Close] ends it where the reader allows.
func NewConsole(in io.Reader, out io.Writer) *Console {
	return &Console{connection: connection{in: stream{source: in}, out: out}}
}

// NewTerminalConsole returns a console on a terminal, with paging on. For a nil
// terminal it returns a zero Console.
func NewTerminalConsole(t Terminal) *Console {
	return &Console{Paging: t != nil, connection: connection{out: t, terminal: t}}
}

// Close ends the goroutine that still waits for input after a context has ended.
// If there is none, Close does nothing. Each system's Close calls it.
//
// A reader with a working SetReadDeadline method, such as a net.Conn or an
// os.Pipe, is woken and stays usable. Any other [io.Closer] that is not an
// [os.File], such as an io.Pipe, is closed. With the remaining readers, os.Stdin
// among them, the goroutine ends when their owner makes Read return.
func (c *Console) Close() error { return c.in.stopReading() }

// Terminal returns the terminal, or nil on streams. It is for programs that
// draw the whole screen, which must pass their text through fs.Printable.
func (c *Console) Terminal() Terminal { return c.terminal }

// Err returns the first error of the streams themselves.
func (c *Console) Err() error { return c.err }

// Warn hands a warning to OnWarning, if that is set.
func (c *Console) Warn(warning error) {
	if c.OnWarning != nil && warning != nil {
		c.OnWarning(warning)
	}
}

// Capture calls run with the console's streams or terminal set aside, and returns
// what run showed and its error. Meanwhile the answers are the console's input,
// one line each, and are echoed as piped input is. Paging and host commands are
// off. Each system's Capture is built on this.
func (c *Console) Capture(run func() error, answers ...string) (string, error) {
	if run == nil {
		return "", nil
	}
	var input, shown strings.Builder
	for _, answer := range answers {
		input.WriteString(hosttext.TrimLineEnd(answer) + "\n")
	}
	outer, paging, noEcho, hostCommand := c.connection, c.Paging, c.NoEcho, c.HostCommand
	defer func() {
		c.connection, c.Paging, c.NoEcho, c.HostCommand = outer, paging, noEcho, hostCommand
	}()
	c.connection = connection{in: stream{text: []byte(input.String())}, out: &shown}
	c.Paging, c.NoEcho, c.HostCommand = false, false, nil
	err := run()
	return shown.String(), err
}

// Interruptible calls run with a context that Ctrl-C at a terminal ends. If
// that is why run stopped, the error is ErrInterrupted.
func (c *Console) Interruptible(ctx context.Context, run func(context.Context) error) error {
	if run == nil {
		return nil
	}
	if c.terminal == nil {
		return run(ctx)
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	restore := c.DivertInterrupt(func() { cancel(ErrInterrupted) })
	defer restore()
	err := run(ctx)
	if err == context.Canceled {
		return context.Cause(ctx)
	}
	return err
}

// DivertInterrupt has Ctrl-C at a terminal call handle, from another goroutine, until
// restore is called. It is for a program that treats Ctrl-C as a key, within a command
// that Ctrl-C would otherwise stop. On streams it does nothing.
func (c *Console) DivertInterrupt(handle func()) (restore func()) {
	terminal := c.terminal
	if terminal == nil {
		return func() {}
	}
	former := c.onInterrupt
	c.onInterrupt = handle
	terminal.OnInterrupt(handle)
	return func() {
		c.onInterrupt = former
		terminal.OnInterrupt(former)
	}
}
