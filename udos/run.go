package udos

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

var errTooLong = syserr.Explainedf(ErrOperand, "a command is longer than the limit of %d characters", maxCommandLength)

// ReadCommand shows the prompt and reads a command line from unit 1.
func (s *System) ReadCommand(ctx context.Context) (string, error) { return s.readLine(ctx, "%") }

// Run executes a command line and saves what it changed. Semicolons separate the
// line's commands. If one fails with an [Error], Run shows the message as the original
// does, goes on with the next, and in the end returns the first such error.
//
// A machine-code program that crashes gives a [*shell.Fault]. An added command may
// call Run.
func (s *System) Run(ctx context.Context, line string) error {
	return s.commandLine(ctx, func() error {
		s.cpu.vacateForCaller()
		encoded, err := Format.Text.Encode(hosttext.TrimLineEnd(line))
		if err != nil {
			s.showError(ctx, ErrOperand)
			return syserr.Explained(ErrOperand, err)
		}
		return s.interpret(ctx, fromUser, string(encoded))
	})
}

// Capture is like Run, but returns what the line showed, with LF line ends. The
// answers go to its questions, and a question too many ends it with
// [shell.ErrInputEnded]. The console sees nothing, and none is needed. Text that DEFINE
// sends to a file or another device is not shown, and so is not captured.
func (s *System) Capture(ctx context.Context, line string, answers ...string) (string, error) {
	restore := s.console.setAside()
	defer restore()
	return s.config.Console.Capture(func() error { return s.Run(ctx, line) }, answers...)
}

// commandLine does what comes before and after each line that a Go caller runs. If
// the outermost line asks for a restart, it restarts the system.
func (s *System) commandLine(ctx context.Context, run func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.running.commandLines > shell.MaxNesting {
		return shell.ErrRunaway
	}
	if err := s.storeTail(); err != nil {
		return err
	}
	outermost := s.running.commandLines == 0
	if outermost {
		s.nesting.Typed()
		s.outputErr = nil
		s.console.setFlag(flagNoEscape, true)
	}
	s.running.commandLines++
	defer func() { s.running.commandLines-- }()
	return s.drives.Command(func() error {
		s.catchUp()
		err := run()
		for err == errRestart && outermost {
			err = s.restart(ctx)
		}
		return err
	})
}

// An origin is where a command line comes from.
type origin int

const (
	fromUser        origin = iota // each error is shown, and the line goes on
	fromCommandFile               // the same, except for a faulty expression
	fromProgram                   // the first error ends the line, and is left to the program to show
)

// interpret runs the commands of a line in turn.
func (s *System) interpret(ctx context.Context, from origin, line string) (failed error) {
	outer := s.origin
	s.origin = from
	defer func() { s.origin = outer }()
	for line = syntax.NextCommand(line); line != ""; line = syntax.NextCommand(line) {
		rest, err := s.step(ctx, line)
		if isFatal(err) || err != nil && from == fromProgram {
			return err
		}
		s.showError(ctx, err)
		failed = worse(failed, err)
		line = rest
	}
	return failed
}

// step runs the first command of a line, and returns the rest of the line.
func (s *System) step(ctx context.Context, line string) (rest string, err error) {
	rest, err = s.dispatch(ctx, line, false)
	if err == errSkipRestOfLine {
		rest, err = "", nil
	}
	if s.outputErr != nil {
		err = s.outputErr
		s.outputErr = nil
	}
	return rest, err
}

// dispatch finds out what kind of command a line starts with, and runs it. With
// force, an external command is loaded even into memory that is in use.
func (s *System) dispatch(ctx context.Context, line string, force bool) (rest string, err error) {
	if err := ctx.Err(); err != nil {
		return "", err
	}
	text, rest := syntax.Before(line, syntax.Terminators)
	if len(text) > maxCommandLength {
		return rest, errTooLong
	}
	if operands, isExpression := strings.CutPrefix(text, evaluateCommand.name); isExpression {
		return s.runExpression(ctx, operands, rest)
	}
	if s.cells.has(flagVerbose) && s.origin != fromProgram {
		s.say(ctx, "%s", text)
	}
	name, args := syntax.Before(text, syntax.Separators)
	switch internal := internalCommand(name); internal {
	case "":
		return s.runExternal(ctx, invocation{name, args, rest}, force)
	case forceCommand.name:
		forced := syntax.NextCommand(args)
		if forced == "" {
			return rest, nil
		}
		return s.dispatch(ctx, forced+rest, true)
	default:
		return rest, s.runInternal(ctx, internal, args)
	}
}

// runExpression runs the command ":". It needs no blank after it, and whatever
// follows its one operand is the next command.
func (s *System) runExpression(ctx context.Context, operands, rest string) (string, error) {
	expression, more := syntax.Word(operands)
	err := s.runInternal(ctx, evaluateCommand.name, expression)
	switch {
	case err == ErrOperand && s.origin == fromCommandFile: // the original says nothing, and skips the rest of the line
		return "", explainedByHost("%q is not a hexadecimal expression", expression)
	case err != nil:
		return rest, err
	}
	return more + rest, nil
}

// internalCommand returns the name of the internal command that a word stands for,
// or nothing. The word may be shortened, and is all in upper or all in lower case.
func internalCommand(word string) string {
	for _, c := range internalCommands {
		if strings.HasPrefix(c.name, word) || strings.HasPrefix(strings.ToLower(c.name), word) {
			return c.name
		}
	}
	return ""
}

// checkCommandName returns the reason why no command line can run an added command, or nil.
func checkCommandName(name string) error {
	if !disk.ValidName(name) {
		return errors.New("a name has up to 32 letters, digits and the signs . _ ? and starts with a letter")
	}
	if internal := internalCommand(name); internal != "" {
		return fmt.Errorf("it is short for %s", internal)
	}
	return nil
}

func (s *System) runInternal(ctx context.Context, name, args string) error {
	command, _ := s.commands.Lookup(name) // a command can be replaced, but not removed
	return command.Run(ctx, args)
}
