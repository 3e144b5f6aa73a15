package ptdos

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// Keys with a meaning of their own.
const (
	keyMode   = 0x00 // MODE SELECT, or Ctrl-@
	keyEnd    = 0x03 // Ctrl-C
	keyCancel = 0x18 // Ctrl-X
	keyDelete = 0x7F
)

type consoleState struct {
	prompt    *string // a program's own
	lineEnd   byte    // the CR or LF just shown, if its partner may still follow
	impliedLF bool    // file 1 has just added one after a CR
	wait      z80.KeyWait
}

// say writes to the console. A line ends in LF.
func (s *System) say(ctx context.Context, format string, args ...any) error {
	return s.display(ctx, []byte(strings.ReplaceAll(fmt.Sprintf(format, args...), "\n", "\r\n")))
}

// ConsoleOut writes a character to the console (CONOUT).
func (s *System) ConsoleOut(ctx context.Context, c byte) error {
	s.start()
	return s.display(ctx, []byte{c})
}

// display applies the console's switches, and hands text to the routine in GLWCH.
func (s *System) display(ctx context.Context, text []byte) error {
	s.terminal.wait.Reset()
	if !s.globals.On(global.Binary) {
		text = bytes.Clone(text)
		for i, c := range text {
			text[i] = s.shift(c)
		}
	}
	routine := s.globals.Get(global.WriteRoutine)
	if routine == global.Video || routine == global.Port {
		return s.emit(routine, text)
	}
	for _, c := range s.withNulls(text) {
		if _, err := s.callConsole(ctx, routine, c); err != nil {
			return err
		}
	}
	return nil
}

// shift applies the switches to a character in either direction.
func (s *System) shift(c byte) byte {
	if s.globals.On(global.Binary) {
		return c
	}
	if c &= 0x7F; s.globals.On(global.Upshift) {
		return byte(unicode.ToUpper(rune(c)))
	}
	return c
}

func (s *System) withNulls(text []byte) []byte {
	if nulls := s.globals.Get(global.Nulls); nulls > 0 && !s.globals.On(global.Binary) {
		return bytes.ReplaceAll(text, []byte("\n"), append([]byte("\n"), make([]byte, nulls)...))
	}
	return text
}

// emit is the system's own routine for the screen or the port. CR, LF, or the
// two in either order end a line.
func (s *System) emit(routine int, text []byte) error {
	if routine == global.Port && s.globals.On(global.Binary) {
		_, err := s.config.Printer.Write(text)
		return err
	}
	var lines []byte
	for _, c := range text {
		previous := s.terminal.lineEnd
		switch s.terminal.lineEnd = 0; {
		case c == '\f' && routine == global.Video: // a screen has no pages
		case c != '\r' && c != '\n':
			lines = utf8.AppendRune(lines, rune(c))
		case previous == 0 || previous == c:
			lines, s.terminal.lineEnd = append(lines, '\n'), c
		}
	}
	var err error
	if routine == global.Port {
		_, err = s.config.Printer.Write(s.withNulls(lines))
	} else {
		_, err = s.console.Write(lines)
	}
	return err
}

// callConsole runs a console routine of the user's own. One that fails is given
// up, since there would be no other way to reach the system.
func (s *System) callConsole(ctx context.Context, routine int, c byte) (z80.Registers, error) {
	m := s.machine
	saved := m.Registers
	m.B = c
	err := m.Call(ctx, uint16(routine))
	result := m.Registers
	if m.Registers = saved; err != nil {
		s.useOwnConsole(func(address int) bool { return address == routine })
		return result, fmt.Errorf("the console routine at %04XH: %w", routine, err)
	}
	return result, nil
}

// ConsoleIn waits for a character from the console, and does not echo it (CONIN).
func (s *System) ConsoleIn(ctx context.Context) (byte, error) {
	s.start()
	if s.globals.On(global.CharWaiting) {
		s.globals.Turn(global.CharWaiting, false)
		return s.globals[global.Char], nil
	}
	var c byte
	var err error
	if routine := s.globals.Get(global.ReadRoutine); routine == global.Keyboard {
		c, err = s.readKeyboard(ctx)
	} else {
		var result z80.Registers
		result, err = s.callConsole(ctx, routine, 0)
		c = result.A
	}
	if err != nil {
		return 0, err
	}
	s.globals[global.Char] = s.shift(c)
	return s.globals[global.Char], nil
}

// ConsoleTest reports whether a character is waiting (CONTST). Piped input has
// none, until a program does nothing but ask.
func (s *System) ConsoleTest(ctx context.Context) (bool, error) {
	s.start()
	if s.globals.On(global.CharWaiting) {
		return true, nil
	}
	routine := s.globals.Get(global.TestRoutine)
	if routine == global.KeyboardTest {
		return s.testKeyboard(ctx)
	}
	result, err := s.callConsole(ctx, routine, 0)
	return err == nil && !result.Flag(z80.FlagZ), err
}

func (s *System) testKeyboard(ctx context.Context) (bool, error) {
	if s.program.key != nil {
		return true, nil
	}
	if key, ok := s.console.PollKey(); ok {
		if c, ok := solCode(key); ok {
			s.program.key = &c
		}
	} else if s.program.running && s.terminal.wait.Check(s.machine.CPU) && s.console.Terminal() == nil {
		c, err := s.readKeyboard(ctx)
		if err != nil {
			return false, err
		}
		s.program.key = &c
	}
	return s.program.key != nil, nil
}

func (s *System) readKeyboard(ctx context.Context) (byte, error) {
	s.terminal.wait.Reset()
	if key := s.program.key; key != nil {
		s.program.key = nil
		return *key, nil
	}
	for {
		key, err := s.console.ReadChar(ctx)
		if c, ok := solCode(key); ok || err != nil {
			return c, err
		}
	}
}

// solCode returns what the Sol's keyboard sends for a key, if it has that key.
func solCode(key shell.Key) (byte, bool) {
	switch key {
	case shell.KeyBackspace, shell.KeyDelete:
		return keyDelete, true
	case shell.KeyUp:
		return 0x97, true
	case shell.KeyDown:
		return 0x9A, true
	case shell.KeyLeft:
		return 0x81, true
	case shell.KeyRight:
		return 0x93, true
	case shell.KeyHome:
		return 0x8E, true
	}
	return byte(key), 0 <= key && key <= unicode.MaxLatin1
}

// readLine reads a line as the console driver does, without its end.
func (s *System) readLine(ctx context.Context) (string, error) {
	s.terminal.wait.Reset()
	s.terminal.lineEnd = 0
	if s.globals.Get(global.ReadRoutine) != global.Keyboard || s.globals.On(global.CharWaiting) {
		return s.readLineByCharacter(ctx)
	}
	line, err := s.console.ReadLine(ctx)
	if err != nil {
		return line, err
	}
	return s.typed(line)
}

// typed applies the editing keys and the switches to a line.
func (s *System) typed(line string) (string, error) {
	if _, err := Format.Text.Encode(line); err != nil {
		return "", syserr.Explained(ErrSyntax, err)
	}
	var text []byte
	for _, c := range []byte(line) {
		switch c {
		case keyCancel:
			text = nil
		case keyDelete:
			text = text[:max(len(text)-1, 0)]
		default:
			text = append(text, s.shift(c))
		}
	}
	return string(text), nil
}

func (s *System) readLineByCharacter(ctx context.Context) (string, error) {
	var line []byte
	for len(line) < shell.MaxLine {
		c, err := s.ConsoleIn(ctx)
		echo := string(rune(c))
		switch {
		case err != nil:
			return string(line), err
		case c == keyEnd:
			return string(line), shell.ErrInterrupted
		case c == '\r':
			return string(line), s.say(ctx, "\n")
		case c == keyCancel:
			line, echo = nil, "!\n"
		case c == keyDelete && len(line) > 0:
			line, echo = line[:len(line)-1], "\b \b"
		case c != keyDelete:
			line = append(line, c)
		}
		if err := s.say(ctx, "%s", echo); err != nil {
			return "", err
		}
	}
	return "", shell.ErrLineTooLong
}

// keyboardDriver is file 0, for which each line is a block.
type keyboardDriver struct {
	BaseDriver
	s *System
}

func (keyboardDriver) BlockSize() int { return shell.MaxLine + 1 }

func (k keyboardDriver) ReadNextBlock(ctx context.Context, block []byte) (int, error) {
	if prompt := k.s.terminal.prompt; prompt != nil {
		if err := k.s.display(ctx, []byte(*prompt)); err != nil {
			return 0, err
		}
	}
	line, err := k.s.readLine(ctx)
	if errors.Is(err, shell.ErrEndKey) || errors.Is(err, shell.ErrInterrupted) && line == "" && ctx.Err() == nil {
		k.s.console.EndLine()
		return 0, io.EOF
	}
	if err != nil {
		return 0, err
	}
	return copy(block, line+"\r"), nil
}

// What the console's status says of it, in register D.
const (
	echoesInput = 0x80
	interactive = 0x40
	setsPrompt  = 0x01
)

func (k keyboardDriver) Control(_ context.Context, c Control) (Control, error) {
	switch c.Operation {
	case controlStatus:
		c.A, c.DE = byte(NoWrite), (echoesInput|interactive|setsPrompt)<<8|c.DE&0xFF
	case controlPrompt:
		k.s.terminal.prompt = new(k.s.stringAt(c.HL, maxLine))
	default:
		return c, ErrNonRespondingDriver
	}
	return c, nil
}

// screenDriver is file 1.
type screenDriver struct {
	BaseDriver
	s *System
}

func (screenDriver) Immediate() bool               { return true }
func (screenDriver) EndFile(context.Context) error { return nil }

// WriteBlock gives a routine of the user's own the LF that a file's CR implies.
func (d screenDriver) WriteBlock(ctx context.Context, data []byte) error {
	s := d.s
	if routine := s.globals.Get(global.WriteRoutine); routine == global.Video || routine == global.Port || s.globals.On(global.Binary) {
		return s.display(ctx, data)
	}
	var text []byte
	for _, c := range data {
		if c == '\r' {
			text = append(text, "\r\n"...)
		} else if c != '\n' || !s.terminal.impliedLF {
			text = append(text, c)
		}
		s.terminal.impliedLF = c == '\r'
	}
	return s.display(ctx, text)
}

func (screenDriver) Control(_ context.Context, c Control) (Control, error) {
	if c.Operation != controlStatus {
		return c, ErrNonRespondingDriver
	}
	c.A, c.DE = byte(NoRead), interactive<<8|c.DE&0xFF
	return c, nil
}
