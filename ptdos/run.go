package ptdos

import (
	"context"
	"errors"
	"io"
	"strings"

	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// ReadCommand shows the prompt and reads a command line. Ctrl-C on an empty line
// closes all files.
func (s *System) ReadCommand(ctx context.Context) (string, error) {
	s.start()
	line, err := s.console.readCommand(ctx)
	if err == shell.ErrInterrupted && line == "" {
		s.Reset()
		if err := s.CloseAll(ctx, allUnits); err != nil {
			return "", err
		}
	}
	return line, err
}

// Run executes a command line, and any command files that it starts. It saves
// what each command changed. If one fails, Run drops the rest, shows the message
// of an [Error] as the original does, and returns the error too.
func (s *System) Run(ctx context.Context, line string) error {
	return s.interpret(ctx, func() error { return s.typeLine(hosttext.TrimLineEnd(line)) })
}

// Capture runs a line and returns what it showed, with LF line ends. The answers
// go to its questions, and a question too many ends it with [shell.ErrInputEnded].
// The console sees nothing, and none is needed.
func (s *System) Capture(ctx context.Context, line string, answers ...string) (string, error) {
	restore := s.console.setAside()
	defer restore()
	return s.console.host.Capture(func() error { return s.Run(ctx, line) }, answers...)
}

// typeLine puts a line in the console's input, as if it had just been typed.
func (s *System) typeLine(line string) error {
	line, err := s.console.edited(line)
	if err != nil {
		return err
	}
	if len(line) > maxLine {
		return syserr.Explainedf(ErrSyntax, "a line can have %d characters, and this has %d", maxLine, len(line))
	}
	s.files[consoleInput].unread(line + "\r")
	return nil
}

// interpret calls supply to provide some input. It then runs commands until it
// would have to wait for the keyboard.
func (s *System) interpret(ctx context.Context, supply func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.drives.Command(func() error {
		s.start()
		restore := s.setInputAside()
		defer restore()
		defer s.console.screen.stopPainting() // a driver may have drawn on the screen
		defer s.closeMacros(ctx)
		succeeded := false
		defer func() {
			if !succeeded { // also if an added command panics
				s.Reset()
			}
		}()

		err := supply()
		if err == nil {
			err = s.runCommands(ctx)
		}
		if err != nil {
			return s.report(ctx, err)
		}
		succeeded = true
		return s.ci.setback
	})
}

// runCommands runs commands while there is input, and saves between them.
func (s *System) runCommands(ctx context.Context) error {
	for s.hasInput() {
		if err := s.nextCommand(ctx); err != nil {
			return err
		}
		if !s.hasInput() {
			break
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := s.drives.Save(); err != nil {
			return err
		}
	}
	return nil
}

func (s *System) hasInput() bool {
	return s.globals[global.Input] != consoleInput || s.files[consoleInput].device.waitingInput() != ""
}

// setInputAside gives the interpreter a fresh state, and returns the function
// that restores the old one. So a command that a Go program has added can call
// Run in its turn, and the commands after it still run afterwards.
func (s *System) setInputAside() (restore func()) {
	outer := s.ci
	s.ci = interpreter{depth: outer.depth + 1}
	if outer.depth == 0 {
		return func() { s.ci = interpreter{} }
	}
	keyboard := s.files[consoleInput].device
	input := s.globals[global.Input]
	waiting := keyboard.waitingInput()
	s.globals[global.Input] = consoleInput
	keyboard.discard()
	return func() {
		s.ci = outer
		s.globals[global.Input] = input
		keyboard.unread(waiting)
	}
}

// report shows the system's message for an error, and returns what Run should.
func (s *System) report(ctx context.Context, err error) error {
	if already, ok := errors.AsType[shown](err); ok {
		return already.err
	}
	code, _, ok := codeOf(err)
	if !ok {
		return err
	}
	if err == io.EOF {
		err = code
	}
	message := code.Error()
	if own, ok := errors.AsType[complaint](err); ok {
		message = own.text
	}
	s.console.screen.endLine()
	s.showDiskFault(ctx, err)
	if err := s.console.say(ctx, "%s\n", strings.TrimSpace(s.ci.command+" ERROR: "+message)); err != nil {
		return err
	}
	return err
}
