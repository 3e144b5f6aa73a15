package shell

import (
	"context"
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	ctrlC = "\x03"
	ctrlD = "\x04"
)

// ReadCommand calls prompt and reads a command line. It deals with host
// commands itself, and prompts again after each.
func (c *Console) ReadCommand(ctx context.Context, prompt func()) (string, error) {
	return c.EditCommand(ctx, prompt, "")
}

// EditCommand is ReadCommand with a text that a terminal offers for editing. A
// stream offers nothing.
func (c *Console) EditCommand(ctx context.Context, prompt func(), initial string) (string, error) {
	if c.terminal == nil {
		initial = ""
	}
	for {
		if prompt != nil {
			prompt()
		}
		line, err := c.readLine(ctx, LineRequest{Command: true, Initial: initial})
		if err != nil || !c.isHostCommand(line) {
			return line, err
		}
		if err := c.HostCommand(ctx, line); err != nil {
			return "", err
		}
		initial = ""
	}
}

// AwaitDisk waits for ENTER. Meanwhile the user can change disks with host commands.
func (c *Console) AwaitDisk(ctx context.Context) error {
	_, err := c.ReadCommand(ctx, nil)
	return err
}

func (c *Console) isHostCommand(line string) bool {
	if c.terminal != nil && strings.TrimRight(line, c.Keys.End) != line {
		return false // the system's own key has ended it, which may well mean "forget it"
	}
	return c.HostCommand != nil && strings.HasPrefix(line, "!")
}

// ReadLine reads and echoes a line, and returns it without its end. With
// ErrInterrupted it returns what was typed before Ctrl-C.
func (c *Console) ReadLine(ctx context.Context) (string, error) {
	return c.readLine(ctx, LineRequest{})
}

// EditLine is ReadLine with a text offered for editing. On a stream that text
// is the answer to an empty line.
func (c *Console) EditLine(ctx context.Context, initial string) (string, error) {
	return c.readLine(ctx, LineRequest{Initial: initial})
}

// OnWait has the console call pause before each wait for a line or a key, and the
// function that pause returns after it. A system passes [fs.Drives.Pause], so that
// other goroutines can change its disks while a command waits.
func (c *Console) OnWait(pause func() (resume func())) {
	if pause != nil {
		c.pauses = append(c.pauses, pause)
	}
}

// beginWait calls the functions that OnWait was given.
func (c *Console) beginWait() (end func()) {
	var resumes []func()
	for _, pause := range c.pauses {
		if resume := pause(); resume != nil {
			resumes = append(resumes, resume)
		}
	}
	return func() {
		for _, resume := range resumes {
			resume()
		}
	}
}

func (c *Console) readLine(ctx context.Context, request LineRequest) (string, error) {
	defer c.beginWait()()
	if c.terminal != nil {
		return c.terminalLine(ctx, request)
	}
	line, err := c.streamLine(ctx)
	if err != nil {
		return line, err
	}
	if line == "" {
		line = request.Initial
	}
	if !c.NoEcho {
		c.Print(strings.Map(dropControl, line) + "\n")
	}
	return line, nil
}

func (c *Console) terminalLine(ctx context.Context, request LineRequest) (string, error) {
	request.Keys = c.Keys
	if c.heldCR {
		c.record("\r")
	} else {
		request.Prompt = string(c.line)
	}
	typed, err := c.terminal.ReadLine(ctx, request)
	line, echo := withoutHideKeys(typed, c.Keys.Hide)
	c.echo = echo
	c.record(echo + "\n") // the terminal has shown it
	c.line = c.line[:0]
	c.heldCR = false
	return line, err
}

// withoutHideKeys returns a line from a terminal, and the part of it that was shown.
func withoutHideKeys(typed, hideKeys string) (line, echo string) {
	var all, shown strings.Builder
	hidden := false
	for _, char := range typed {
		if strings.ContainsRune(hideKeys, char) {
			hidden = !hidden
			continue
		}
		all.WriteRune(char)
		if !hidden {
			shown.WriteRune(char)
		}
	}
	return all.String(), shown.String()
}

// Echo returns what a terminal has shown of the line that it read last. That lacks
// what [LineKeys.Hide] has hidden, so a system should put this on its own screen.
func (c *Console) Echo() string { return c.echo }

func dropControl(r rune) rune {
	if unicode.IsControl(r) && r != '\t' {
		return -1
	}
	return r
}

func (c *Console) streamLine(ctx context.Context) (string, error) {
	line, err := c.in.line(ctx)
	switch {
	case err != nil:
		return "", c.noteFailure(err)
	case strings.HasSuffix(line, ctrlC):
		return strings.TrimSuffix(line, ctrlC), ErrInterrupted
	case line == ctrlD:
		return "", ErrEndKey
	}
	return line, nil
}

// noteFailure makes a broken input stream count as an ended one, and keeps the cause.
func (c *Console) noteFailure(err error) error {
	if errors.Is(err, ErrInputEnded) && c.err == nil {
		c.err = c.in.failure
	}
	return err
}

// ReadKey reads the answer to a command's single-key question, without echo. On
// a stream that takes a whole line, of which an empty one is KeyEnter.
func (c *Console) ReadKey(ctx context.Context) (Key, error) {
	defer c.beginWait()()
	if c.terminal != nil {
		return c.terminal.ReadKey(ctx)
	}
	line, err := c.streamLine(ctx)
	if err != nil || line == "" {
		return KeyEnter, err
	}
	r, _ := utf8.DecodeRuneInString(line)
	return Key(r), nil
}

// ReadChar reads one key for a program, without echo. On a stream it takes one
// character, and a line's end is KeyEnter.
func (c *Console) ReadChar(ctx context.Context) (Key, error) {
	defer c.beginWait()()
	if c.terminal != nil {
		return c.terminal.ReadKey(ctx)
	}
	r, err := c.in.char(ctx)
	if err == nil && string(r) == ctrlC {
		err = ErrInterrupted
	}
	return Key(r), c.noteFailure(err)
}

// SkipLineEnd is for the time after a program has ended. If ReadChar has taken all
// the characters of a stream's line, the end of that line is dropped, so that it does
// not count as an empty line.
func (c *Console) SkipLineEnd() { c.in.skipLineEnd = c.in.midLine }

// PollKey returns a key that has been typed at a terminal. A stream has none,
// so that a mere check for a key does not eat the next command.
func (c *Console) PollKey() (Key, bool) {
	if c.terminal == nil {
		return 0, false
	}
	return c.terminal.PollKey()
}
