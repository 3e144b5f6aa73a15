package udos

import (
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/syntax"
)

const maxCommandLength = 205

var (
	errTooLong = syserr.Explainedf(ErrOperand, "a command is longer than the limit of %d characters", maxCommandLength)

	// errRestOfLine ends a command and skips those that follow it on the line.
	errRestOfLine = errors.New("the rest of the line is skipped")
)

// internalCommands may be shortened, and then the first that fits is meant.
var internalCommands = [...]string{"DEBUG", "INITIALIZE", "BRIEF", "VERBOSE", "XEQ", "ALLOCATE", "DEALLOCATE", "RELEASE", "FORCE", "CLOSE"}

// ReadCommand shows the prompt and reads a command line from unit 1.
func (s *System) ReadCommand(ctx context.Context) (string, error) {
	return s.readLine(ctx, func() { s.tell(ctx, "%") })
}

// readLine gives unit 1 back to the console when its device has no more lines.
func (s *System) readLine(ctx context.Context, prompt func()) (string, error) {
	u, con := &s.units[ConsoleIn], s.installed["CON"]
	if u.device == con || u.device == s.installed["PCON"] {
		return s.con.readCommand(ctx, prompt)
	}
	prompt()
	line, err := u.ReadLine(ctx, maxCommandLength+1)
	if err != nil || len(line) == 0 {
		s.con.host.EndLine()
		return "", worse(withoutCode(err), u.redefine(ctx, con))
	}
	return strings.TrimSuffix(fs.NameString(line), "\r"), nil
}

// Run executes a command line and saves what it changed. If a command fails with
// an [Error], Run shows the message as the original does, goes on with the line's
// next command, and in the end returns the first such error.
func (s *System) Run(ctx context.Context, line string) error {
	return s.command(ctx, func() error {
		s.vacateForCaller()
		encoded, err := Format.Text.Encode(strings.TrimRight(line, "\r\n"))
		if err != nil {
			s.show(ctx, ErrOperand)
			return syserr.Explained(ErrOperand, err)
		}
		return s.restartIf(ctx, s.interpret(ctx, string(encoded)))
	})
}

func (s *System) command(ctx context.Context, run func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.depth == 0 {
		s.nesting.Typed()
		s.outputErr = nil
		s.con.setFlag(flagNoEscape, true)
	}
	if s.depth > shell.MaxNesting {
		return shell.ErrRunaway
	}
	s.depth++
	defer func() { s.depth-- }()
	return s.drives.Command(func() error {
		s.prepare()
		return run()
	})
}

// interpret runs a line for the user, who is shown each error.
func (s *System) interpret(ctx context.Context, line string) (failed error) {
	defer s.setSilent(s.setSilent(false))
	for line = skipBlanks(line); line != ""; line = skipBlanks(line) {
		var err error
		line, err = s.step(ctx, line)
		if withoutCode(err) != nil {
			return err
		}
		s.show(ctx, err)
		failed = worse(failed, err)
	}
	return failed
}

// interpretSilently runs a line for a program, which is told the first error.
func (s *System) interpretSilently(ctx context.Context, line string) (err error) {
	defer s.setSilent(s.setSilent(true))
	for line = skipBlanks(line); line != "" && err == nil; line = skipBlanks(line) {
		line, err = s.step(ctx, line)
	}
	return err
}

func (s *System) setSilent(on bool) (was bool) {
	was, s.silent = s.silent, on
	return was
}

func skipBlanks(line string) string { return strings.TrimLeft(line, syntax.Delimiters) }

// step runs the first command of a line, and returns the rest of the line.
func (s *System) step(ctx context.Context, line string) (rest string, err error) {
	rest, err = s.dispatch(ctx, line, false)
	if err == errRestOfLine {
		rest, err = "", nil
	}
	if s.outputErr != nil {
		err, s.outputErr = s.outputErr, nil
	}
	return rest, err
}

func (s *System) dispatch(ctx context.Context, line string, force bool) (rest string, err error) {
	command, rest := syntax.Before(line, syntax.Terminators)
	name, args := syntax.Before(command, syntax.Separators)
	switch {
	case ctx.Err() != nil:
		return "", ctx.Err()
	case len(command) > maxCommandLength:
		return rest, errTooLong
	case command[0] == ':': // what follows the expression is another command
		expression, more := syntax.Word(command[1:])
		if err := s.runInternal(ctx, ":", expression); err != nil {
			return rest, err
		}
		return more + rest, nil
	}
	if s.verbose() && !s.silent {
		s.say(ctx, "%s", command)
	}
	switch internal := internalCommand(name); internal {
	case "":
		return s.runExternal(ctx, invocation{line, name, args}, force)
	case "FORCE":
		if args = skipBlanks(args); args == "" {
			return rest, nil
		}
		return s.dispatch(ctx, args+rest, true)
	default:
		return rest, s.runInternal(ctx, internal, args)
	}
}

// internalCommand returns the command that a word stands for, if any. The word is
// all in upper or all in lower case.
func internalCommand(word string) string {
	for _, name := range internalCommands {
		if strings.HasPrefix(name, word) || strings.HasPrefix(strings.ToLower(name), word) {
			return name
		}
	}
	return ""
}

func (s *System) runInternal(ctx context.Context, name, args string) error {
	command, _ := s.commands.Lookup(name) // commands can be replaced, but not removed
	return command.Run(ctx, args)
}

// force is for a caller who goes to the table, since dispatch takes FORCE itself.
func (s *System) force(ctx context.Context, args string) error {
	return s.interpretSilently(ctx, "FORCE "+args)
}

func (s *System) evaluate(ctx context.Context, args string) error {
	word, _ := syntax.Word(args)
	value, ok := syntax.Expression(word)
	if !ok {
		return ErrOperand
	}
	s.say(ctx, "%04X", value)
	return nil
}

func (s *System) verbose() bool { return s.cpu.Mem[cellFlags]&flagVerbose != 0 }

func (s *System) setVerbose(context.Context, string) error {
	s.cpu.Mem[cellFlags] |= flagVerbose
	return nil
}

func (s *System) setBrief(context.Context, string) error {
	s.cpu.Mem[cellFlags] &^= flagVerbose
	return nil
}

func (s *System) echo(ctx context.Context, args string) error {
	s.say(ctx, "%s", args)
	return nil
}

func (s *System) pause(ctx context.Context, _ string) error {
	key, err := s.awaitDisk(ctx, "")
	if err == nil && key == keyEscape {
		return errRestOfLine
	}
	return err
}
