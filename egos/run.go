package egos

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"example.com/dosfamily/internal/syserr"
)

// ReadCommand shows the prompt and reads a command line. After an error, a
// terminal offers the last line for editing.
func (s *System) ReadCommand(ctx context.Context) (string, error) {
	if !s.replied {
		s.reply(nil)
	}
	offered := s.failed
	s.failed = ""
	return s.console.EditCommand(ctx, func() {
		s.display.settle()
		s.console.Print(">")
	}, offered)
}

// Run executes a command line and saves what it changed. It then shows OK, or
// the code of an [Error] as the original does, and returns the error too.
func (s *System) Run(ctx context.Context, line string) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case strings.TrimSpace(line) == "":
		return nil
	case len(line) == 1 && line[0] < specialKeyCount:
		return s.SpecialKey(ctx, int(line[0]))
	case endsWithOff(line):
		return s.reply(nil)
	case !isNameCharacter(line[0]):
		return fmt.Errorf("%.20q is not run, since it does not start with a name", line)
	}
	err := s.reply(s.drives.Command(func() error { return s.execute(ctx, line) }))
	if err != nil && fatal(err) == nil {
		s.failed = line
	}
	return err
}

// reply shows how a command has ended, and returns its error.
func (s *System) reply(err error) error {
	s.display.settle()
	s.replied = true
	if code, ok := errors.AsType[Error](err); ok {
		s.console.Print("\a" + code.shown() + "\n")
	} else if err == nil {
		s.console.Print("OK\n")
	}
	return err
}

func (s *System) execute(ctx context.Context, line string) error {
	text, err := Format.Text.Encode(line)
	switch {
	case err != nil:
		return syserr.Explained(ErrBadCharacter, err)
	case strings.ContainsFunc(line, unicode.IsControl):
		return syserr.Explainedf(ErrBadCharacter, "the line holds a tab or another control character")
	case len(text) > maxCommandLength:
		return syserr.Explainedf(ErrOperand, "a command has at most %d characters", maxCommandLength)
	}
	line = string(text)
	o, err := s.RSU(KindCommand, line)
	if err == ErrNotFound {
		return s.explainMissing(line)
	} else if err != nil {
		return err
	}
	args := line[len(o.Name):]
	if name, ok := s.rom.commands[o.At.Offset]; ok {
		return s.runTableCommand(ctx, name, args)
	}

	s.memory.set(shared(commandBuffer), append(text, empty)...)
	return s.processor.runCommand(ctx, o, commandBuffer+uint16(len(line)-len(strings.TrimLeft(args, " "))))
}

// explainMissing returns the error for a command that is not in the chain.
func (s *System) explainMissing(line string) error {
	word, _, _ := strings.Cut(line, " ")
	if o, err := s.RSU(KindCommand, strings.ToUpper(word)); err == nil {
		return syserr.Explainedf(ErrNotFound, "case matters, and the command is %s", o.Name)
	}
	if c, ok := s.commands.Lookup(word); ok && c.Name == word {
		return syserr.Explainedf(ErrNotFound, "the chain cannot hold the command %s, for its name or for lack of room", word)
	}
	return ErrNotFound
}
