package newdos

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

const maxCommandLength = 79

// ReadCommand shows the prompt and reads a command line.
func (s *System) ReadCommand(ctx context.Context) (string, error) {
	return s.console.ReadCommand(ctx, func() {
		s.console.EndLine()
		s.console.Print("\nNEWDOS/80 READY\n")
	})
}

// Run executes a command line and saves what it changed. If it fails with an
// [Error], Run shows the message as the original does, and returns it too.
func (s *System) Run(ctx context.Context, line string) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.drives.Command(func() error {
		err := s.execute(ctx, line)
		if code, ok := errors.AsType[Error](err); ok {
			s.console.EndLine()
			s.console.Printf("%s \n", code)
		}
		return err
	})
}

func (s *System) execute(ctx context.Context, line string) error {
	if _, err := Format.Text.Encode(line); err != nil {
		return explained(ErrBadParameter, err)
	}
	switch {
	case line == "":
		return nil
	case len(line) > maxCommandLength:
		return ErrCommandTooLong
	}
	end := strings.IndexAny(line+" ", " ,")
	if command, ok := s.commands.Lookup(line[:end]); ok {
		return command.Run(ctx, line[end:])
	}
	return s.runProgram(line[:end])
}

func (s *System) runProgram(name string) error {
	f, err := s.Open(DefaultExtension(name, "CMD"), SectorSize)
	switch {
	case err == ErrFileNotInDirectory:
		return ErrProgramNotFound
	case err != nil:
		return err
	}
	return fmt.Errorf("%s is machine code, and there is no processor to run it", f.Name())
}
