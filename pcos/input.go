package pcos

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/keyboard"
	"example.com/dosfamily/shell"
)

// hostAccess says whether a line that starts with ! is a host command.
type hostAccess bool

const (
	withHost    hostAccess = true
	withoutHost hostAccess = false
)

// Control codes that the keyboard's input heeds.
const (
	endKey  = 'D' - '@'
	hideKey = 'G' - '@' // turns the echo off and on, for passwords
)

// readLine shows a prompt and reads an echoed line. A procedure comes first, then
// a port, and then the keyboard.
func (s *System) readLine(ctx context.Context, prompt string, host hostAccess) (string, error) {
	s.print(prompt)
	line, found, err := s.redirectedLine(ctx)
	switch {
	case err != nil:
		return "", err
	case found:
		s.print(strings.Map(dropControl, line) + "\n")
		return line, nil
	}
	return s.typedLine(ctx, keyRequest{prompt, host}, true)
}

func dropControl(r rune) rune {
	if r < ' ' && r != '\t' {
		return -1
	}
	return r
}

// redirectedLine returns a line that does not come from the keyboard, if there is one.
func (s *System) redirectedLine(ctx context.Context) (line string, found bool, err error) {
	if err := ctx.Err(); err != nil {
		return "", false, err
	}
	if p := s.route().procedure; p.hasLines() {
		line, p.lines = p.lines[0], p.lines[1:]
		return line, true, nil
	}
	for id := serial; id < deviceCount; id++ {
		if !s.route().sources.has(id) {
			continue
		}
		line, err := s.receiveLine(ctx, id)
		if err == nil || ctx.Err() != nil {
			return line, err == nil, err
		}
		if s.route().sources.remove(id); err != io.EOF {
			return "", false, err
		}
	}
	if !s.route().sources.has(console) {
		return "", false, shell.ErrInputEnded
	}
	return "", false, nil
}

// A keyRequest says what to do about a host command while waiting for keys.
type keyRequest struct {
	prompt string // to show again after it
	host   hostAccess
}

// typedLine reads a line from the keyboard.
func (s *System) typedLine(ctx context.Context, request keyRequest, echoes bool) (string, error) {
	if s.console.Terminal() != nil && !s.keys.Changed() && len(s.typeahead) == 0 && s.route().sinks.has(console) {
		return s.editedLine(ctx, request)
	}
	var line []byte
	for hidden := !echoes; ; {
		code, err := s.nextCode(ctx, request)
		request.host = request.host && len(line) == 0 && code == 0
		echo := []byte{code}
		switch {
		case err != nil:
			return "", err
		case code == keyboard.Reset:
			s.endLine()
			return "", s.restart()
		case code == '\r':
			s.emit([]byte("\n"), !s.console.NoEcho)
			return fs.NameString(line), nil
		case code == endKey && len(line) == 0:
			return "", shell.ErrEndKey
		case code == hideKey:
			hidden, echo = !hidden, nil
		case code == '\b' && len(line) > 0:
			line, echo = line[:len(line)-1], []byte("\b \b")
		case dropControl(rune(code)) < 0, s.alphabet.chars[code] == utf8.RuneError, len(line) == shell.MaxLine:
			echo = nil
		default:
			line = append(line, code)
		}
		if !hidden {
			s.emit(echo, !s.console.NoEcho)
		}
	}
}

// editedLine leaves the line to the terminal, with its history and completion.
func (s *System) editedLine(ctx context.Context, request keyRequest) (string, error) {
	s.terminator = 0
	text, err := s.consoleLine(ctx, request)
	codes, charErr := s.alphabet.encode(text)
	s.emit(append(codes, '\n'), false)
	return fs.NameString(codes), cmp.Or(err, charErr)
}

func (s *System) consoleLine(ctx context.Context, request keyRequest) (string, error) {
	if request.host == withoutHost {
		return s.console.ReadLine(ctx)
	}
	again := false
	return s.console.ReadCommand(ctx, func() {
		if again {
			s.console.Print(request.prompt)
		}
		again = true
	})
}

// nextCode returns what the next key gives. From a stream it takes a line of keys.
func (s *System) nextCode(ctx context.Context, request keyRequest) (byte, error) {
	for len(s.typeahead) == 0 {
		read := s.typeStreamLine
		if s.console.Terminal() != nil {
			read = s.typeKey
		}
		if err := read(ctx, request); err != nil {
			return 0, err
		}
	}
	code := s.typeahead[0]
	s.typeahead = s.typeahead[1:]
	switch {
	case code == '\r':
		s.terminator, s.typeahead = 0, bytes.TrimPrefix(s.typeahead, []byte("\n"))
	case keyboard.EndsLine(code):
		s.terminator, code = int(code-keyboard.Enter), '\r'
	case code == keyboard.Break:
		s.typeahead = nil
		return 0, shell.ErrInterrupted
	}
	return code, nil
}

// typeStreamLine reads a line without the console's echo, since the keys may
// stand for something else, and the screen may be off.
func (s *System) typeStreamLine(ctx context.Context, request keyRequest) error {
	noEcho, hostCommand := s.console.NoEcho, s.console.HostCommand
	echo := func(line string) {
		if !noEcho {
			s.console.Print(fs.Printable(line) + "\n")
		}
	}
	if s.console.NoEcho = true; hostCommand != nil {
		s.console.HostCommand = func(ctx context.Context, line string) error {
			echo(line)
			return hostCommand(ctx, line)
		}
	}
	text, err := s.consoleLine(ctx, request)
	s.console.NoEcho, s.console.HostCommand = noEcho, hostCommand
	if err != nil {
		return err
	}
	codes, err := s.alphabet.encode(text)
	if err != nil {
		echo(text)
		s.emit([]byte("\n"), false)
		return err
	}
	for i := 0; i < len(codes); i++ {
		command := codes[i] == byte(shell.KeyEscape) && i+1 < len(codes)
		if command {
			i++
		}
		s.typeahead = append(s.typeahead, s.keys.Press(codes[i], command)...)
	}
	s.typeahead = append(s.typeahead, '\r')
	return nil
}

// typeKey reads one key. Escape before it stands for the COMMAND key.
func (s *System) typeKey(ctx context.Context, request keyRequest) error {
	key, err := s.console.ReadKey(ctx)
	command := key == shell.KeyEscape && s.console.Terminal() != nil && s.keys.Changed()
	if command {
		key, err = s.console.ReadKey(ctx)
	}
	code, ok := s.alphabet.code(rune(key))
	switch {
	case err != nil:
		return err
	case key == '!' && request.host == withHost && s.console.HostCommand != nil:
		s.console.Print("!")
		line, err := s.console.ReadLine(ctx)
		if err == nil {
			err = s.console.HostCommand(ctx, "!"+line)
			s.console.Print(request.prompt)
		}
		return err
	case key == shell.KeyEnter: // whatever CKEY did, so that a line can always be ended
		s.typeahead = append(s.typeahead, '\r')
	case ok:
		s.typeahead = append(s.typeahead, s.keys.Press(code, command)...)
	default:
		s.typeahead = append(s.typeahead, 0)
	}
	return nil
}

// readKey reads the answer to a single-key question, without echo. Each character
// on a line of a procedure is one answer, and an empty line is ENTER.
func (s *System) readKey(ctx context.Context) (byte, error) {
	if r := s.route(); s.release.keysAreTyped && r.sources == consoleOnly.sources {
		return s.typedKey(ctx)
	}
	p := s.route().procedure
	fromFile := p.hasLines()
	line, found, err := s.redirectedLine(ctx)
	if err != nil {
		return 0, err
	}
	if !found {
		return s.typedKey(ctx)
	}
	if rest := codesOf(line); len(rest) > 1 && fromFile && !strings.EqualFold(line, "yes") && !strings.EqualFold(line, "no") {
		p.lines = append([]string{fs.NameString(rest[1:])}, p.lines...)
	}
	return codesOf(line + "\r")[0], nil
}

func (s *System) typedKey(ctx context.Context) (byte, error) {
	for len(s.typeahead) == 0 {
		if err := s.typeKey(ctx, keyRequest{}); err != nil {
			return 0, err
		}
	}
	return s.nextCode(ctx, keyRequest{})
}

// askKey asks a question that takes one key, and returns that in lower case.
func (s *System) askKey(ctx context.Context, question string) (rune, error) {
	s.print(question)
	code, err := s.readKey(ctx)
	if err != nil {
		return 0, err
	}
	s.print(strings.Map(dropControl, string(rune(code))) + "\n")
	return unicode.ToLower(rune(code)), nil
}

// askKey is the System's, except that %n gives an answer of its own.
func (c *call) askKey(ctx context.Context, question string, quietAnswer rune) (rune, error) {
	if c.quiet {
		return quietAnswer, ctx.Err()
	}
	return c.sys.askKey(ctx, question)
}

// askLine asks a question that takes a line, and then again until that is y or n.
func (c *call) askLine(ctx context.Context, question, again string) (bool, error) {
	return c.askUntilAnswered(ctx, question, again, withoutHost)
}

// askBeforeWiping is askLine with a last chance to change disks.
func (c *call) askBeforeWiping(ctx context.Context, question string) (bool, error) {
	return c.askUntilAnswered(ctx, question, question, withHost)
}

func (c *call) askUntilAnswered(ctx context.Context, question, again string, host hostAccess) (bool, error) {
	for ; !c.quiet; question = again {
		line, err := c.sys.readLine(ctx, question, host)
		answer := strings.ToLower(strings.TrimSpace(line))
		if yes := answer == "y" || answer == "yes"; err != nil || yes || answer == "n" || answer == "no" {
			return yes, err
		}
	}
	return ctx.Err() == nil, ctx.Err()
}

// awaitDisk waits for ENTER, before which the user can give host commands.
func (s *System) awaitDisk(ctx context.Context, request string) error {
	s.print(request)
	_, found, err := s.redirectedLine(ctx)
	if found {
		s.print("\n")
	} else if err == nil {
		_, err = s.typedLine(ctx, keyRequest{host: withHost}, false)
	}
	return err
}
