package ptdos

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/macro"
	"example.com/dosfamily/shell"
)

// nextCommand reads one command from the interpreter's input, and runs it.
func (s *System) nextCommand(ctx context.Context) error {
	s.ci.command = ""
	input, err := s.commandInput(ctx)
	if err != nil {
		return err
	}
	if err := s.countRewind(input); err != nil {
		return err
	}
	text, terminator, err := input.readCommand()
	if err == io.EOF {
		s.leaveCommandFiles(ctx)
		return nil
	}
	if err != nil {
		return err
	}
	text = strings.TrimLeft(text, args.Blanks)
	if text == "" {
		return nil
	}
	if err := s.echo(ctx, text+"\r"); err != nil {
		return err
	}
	s.ci.terminator = terminator
	return s.execute(ctx, text)
}

// countRewind counts it as a new start when a command file has moved its own
// cursor back, since it could do that for ever.
func (s *System) countRewind(input *File) error {
	if input.file == nil {
		return nil
	}
	if input.cursor < input.nextCommand {
		if err := s.countStart(input); err != nil {
			return err
		}
	}
	input.nextCommand = input.cursor + 1
	return nil
}

// execute runs one command. A name that a comma follows is only loaded, so
// "A,B X" loads the programs A and B, and runs B with the argument X.
func (s *System) execute(ctx context.Context, text string) error {
	for text != "" {
		name, arguments := cutCommandName(text)
		command, isBuiltin := s.lookUpCommand(name)
		startable := false
		if !isBuiltin {
			var err error
			if startable, err = s.cpu.load(ctx, name); err != nil {
				return err
			}
		}
		rest, loadOnly := strings.CutPrefix(arguments, ",")
		switch {
		case loadOnly:
			text = strings.TrimLeft(rest, args.Blanks)
		case isBuiltin:
			return s.runBuiltin(ctx, command, arguments)
		default:
			return s.runLoaded(ctx, arguments, startable)
		}
	}
	return nil
}

// cutCommandName ends a command's name at the first blank or comma.
func cutCommandName(text string) (name, rest string) {
	end := strings.IndexAny(text, args.Blanks+",")
	if end < 0 {
		return text, ""
	}
	return text[:end], text[end:]
}

// checkCommandName says why no command line could reach a command of that name.
func checkCommandName(name string) error {
	if i := strings.IndexAny(name, ",;/"); i >= 0 {
		return fmt.Errorf("PTDOS ends a command's name at %q", name[i])
	}
	if strings.ContainsFunc(name, func(c rune) bool { return c < ' ' || c > '~' }) {
		return errors.New("PTDOS's command lines have only the printable characters of ASCII")
	}
	if len(name) > macro.MaxLine {
		return fmt.Errorf("a command has at most %d characters", macro.MaxLine)
	}
	return nil
}

// lookUpCommand finds a command in the table. If its name comes with a unit that
// has such a file, the file is meant instead.
func (s *System) lookUpCommand(text string) (shell.Command, bool) {
	name, _, hasUnit := strings.Cut(text, "/")
	command, ok := s.commands.Lookup(name)
	if ok && hasUnit {
		_, err := s.find(text)
		ok = errors.Is(err, ErrFileNotFound) || err == ErrNotReady
	}
	return command, ok
}

func (s *System) runBuiltin(ctx context.Context, command shell.Command, arguments string) error {
	s.ci.command = command.Name
	if err := command.Run(ctx, arguments); err != nil {
		return err
	}
	return s.endCommand(ctx)
}

// runLoaded starts the program that has just been loaded. A program reads its own
// arguments from the input, and whatever it leaves there is taken for commands.
func (s *System) runLoaded(ctx context.Context, arguments string, startable bool) error {
	if _, err := s.giveBack(ctx, strings.TrimLeft(arguments, args.Blanks)); err != nil {
		return err
	}
	if !startable {
		return nil
	}
	if err := s.cpu.runProgram(ctx, s.cpu.start); err != nil {
		return err
	}
	return s.endCommand(ctx)
}

// endCommand is the return to the interpreter with which each command and program ends.
func (s *System) endCommand(ctx context.Context) error {
	s.ci.command = ""
	if err := s.echo(ctx, ""); err != nil { // the command may have lifted the write lock
		return err
	}
	return s.ReturnAndSetTrap(ctx, s.traps.takeNextReturn())
}
