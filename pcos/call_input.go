package pcos

import (
	"context"
	"errors"
	"io"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/keyboard"
	"example.com/dosfamily/shell"
)

// Control codes that have a meaning while a line is typed.
const (
	endKey  = 'D' - '@' // on an empty line, ends the input
	hideKey = 'G' - '@' // turns the echo off and on, for passwords
)

// An echoMode says whether typed keys are shown.
type echoMode bool

const (
	withEcho    echoMode = true
	withoutEcho echoMode = false
)

// readLine shows a prompt and reads an echoed line. The line comes from the
// procedure if one is open, or else from a port that is a source, or else from the
// keyboard.
func (s *System) readLine(ctx context.Context, prompt string, host hostAccess) (string, error) {
	s.print(prompt)
	line, found, err := s.redirectedLine(ctx)
	if err != nil {
		return "", err
	}
	if found {
		s.print(withoutControls(line) + "\n")
		return line, nil
	}
	return s.typedLine(ctx, keyRequest{host: host, prompt: prompt}, withEcho)
}

// redirectedLine returns the next line of the procedure or of a port. If found is
// false and there is no error, the line is to come from the keyboard.
func (s *System) redirectedLine(ctx context.Context) (line string, found bool, err error) {
	if err := ctx.Err(); err != nil {
		return "", false, err
	}
	route := s.route()
	if route.procedure.hasLines() {
		return route.procedure.nextLine(), true, nil
	}
	for id := serial; id < deviceCount; id++ {
		if !route.sources.has(id) {
			continue
		}
		line, err := s.ports[id].receiveLine(ctx)
		if err == nil || ctx.Err() != nil {
			return line, err == nil, err
		}
		// The port has ended or failed, so it is a source no longer.
		route.sources.remove(id)
		if err != io.EOF {
			return "", false, err
		}
	}
	if !route.sources.has(console) {
		return "", false, shell.ErrInputEnded
	}
	return "", false, nil
}

// typedLine reads a line from the keyboard.
func (s *System) typedLine(ctx context.Context, request keyRequest, echo echoMode) (string, error) {
	if request.host == withHost {
		s.display.endLive() // Host commands write straight to the terminal.
	}
	if s.input.canEditLines() && s.route().sinks.has(console) && !s.display.isLive() {
		return s.editedLine(ctx, request)
	}
	var line []byte
	for {
		code, err := s.nextCode(ctx, request)
		if err != nil {
			return "", err
		}
		if code != 0 {
			request.host = withoutHost // only the first key can start a host command
		}
		var shown []byte
		switch {
		case code == keyboard.Reset:
			s.endLine()
			return "", s.restart()
		case code == '\r':
			s.echo([]byte("\n"))
			return fs.NameString(line), nil
		case code == endKey && len(line) == 0:
			return "", shell.ErrEndKey
		case code == hideKey:
			echo = !echo
		case code == '\b' && len(line) > 0:
			line = line[:len(line)-1]
			shown = []byte("\b \b")
		case !isControl(rune(code)) && s.alphabet.HasChar(code) && len(line) < shell.MaxLine:
			line = append(line, code)
			shown = []byte{code}
		}
		if echo == withEcho {
			s.echo(shown)
		}
	}
}

// editedLine leaves the reading of a line to the terminal, which has history and
// completion.
func (s *System) editedLine(ctx context.Context, request keyRequest) (string, error) {
	s.input.terminator = 0
	text, readErr := s.input.consoleLine(ctx, request)
	codes, err := encodeTyped(s.alphabet, text)
	shown, _ := encodeTyped(s.alphabet, s.console.Echo()) // a part of text, so err says it all
	s.record(append(shown, '\n'))
	if readErr != nil {
		err = readErr
	}
	return fs.NameString(codes), err
}

// nextCode waits for the next code from the keyboard.
func (s *System) nextCode(ctx context.Context, request keyRequest) (byte, error) {
	code, err := s.input.nextCode(ctx, request)
	if _, refused := errors.AsType[*fs.CharError](err); refused {
		s.record([]byte("\n")) // the console has shown the line that was refused
	}
	return code, err
}

// readKey reads the answer to a single-key question, without echo. Each character
// on a line of a procedure is one answer, and an empty line is ENTER.
func (s *System) readKey(ctx context.Context) (byte, error) {
	if s.release.KeysAreTyped && s.route().sources == onlyConsole {
		return s.input.nextAnswer(ctx)
	}
	procedure := s.route().procedure
	fromProcedure := procedure.hasLines()
	line, found, err := s.redirectedLine(ctx)
	if err != nil {
		return 0, err
	}
	if !found {
		return s.input.nextAnswer(ctx)
	}
	codes := codesOf(line)
	if len(codes) == 0 {
		return '\r', nil
	}
	isOneAnswer := len(codes) == 1 || strings.EqualFold(line, "yes") || strings.EqualFold(line, "no")
	if fromProcedure && !isOneAnswer {
		procedure.putBack(fs.NameString(codes[1:]))
	}
	return codes[0], nil
}

// awaitDisk shows a request for a disk and waits for ENTER. Until then the user can
// change disks with host commands.
func (s *System) awaitDisk(ctx context.Context, request string) error {
	s.print(request)
	_, found, err := s.redirectedLine(ctx)
	if err != nil {
		return err
	}
	if found {
		s.print("\n")
		return nil
	}
	_, err = s.typedLine(ctx, keyRequest{host: withHost}, withoutEcho)
	return err
}
