package newdos

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

const maxCommandLength = 79

// A level says on whose behalf commands are running.
type level struct {
	calls    int // of DOSCall, within one another
	programs int // that have started and not yet ended
	miniDOS  bool
	unseen   bool // the command came from DOSCall, and was not shown
}

// A transfer is an error that is no failure. It carries control outwards, past
// any programs and levels, as the original did by resetting the stack.
type transfer string

func (t transfer) Error() string { return string(t) }

const (
	toReboot transfer = "the DOS is restarting"
	toPrompt transfer = "the DOS is returning to its prompt"
	toCaller transfer = "MINI-DOS is returning"
)

// ReadCommand shows the prompt and reads a command line.
func (s *System) ReadCommand(ctx context.Context) (string, error) {
	for s.runOnly {
		line, err := s.readCommandLine(ctx, "'RUN ONLY' STOPPED!!  KEY 'R' FOR RESET.\n")
		if err != nil || strings.EqualFold(line, "R") {
			return "BOOT", err
		}
	}
	if s.level.miniDOS {
		return s.readCommandLine(ctx, "\nMINI-NEWDOS/80 READY\n")
	}
	return s.readCommandLine(ctx, "\nNEWDOS/80 READY\n")
}

// Run executes a command line, and any chain file that it starts, and saves what
// each command changed. If one fails with an [Error], Run shows the message as
// the original does, and returns it too.
func (s *System) Run(ctx context.Context, line string) error {
	if s.level == (level{}) {
		s.nesting.Typed()
	}
	return s.conclude(ctx, s.perform(ctx, line))
}

// conclude finishes what the DOS was asked to do, whose outcome so far is err.
func (s *System) conclude(ctx context.Context, err error) error {
	if _, leaving := err.(transfer); leaving && s.level != (level{}) {
		return err
	}
	for err == toReboot {
		err = s.restart(ctx)
	}
	if s.started = true; err == toPrompt {
		s.chain, err = nil, nil
	}
	if err != nil {
		s.abortChain(ctx)
	}
	if code, ok := errors.AsType[Error](err); ok {
		s.ShowError(ctx, code)
	}
	s.setBreak(s.enabled(optionBreakKey))
	return s.withDeviceErr(err)
}

// DOSCall executes a command line for a program (4419H). Unlike Run, it leaves
// showing an [Error] to the caller. A chain file that it starts runs until it
// ends, or until CHNON Y hands the rest of it to the caller as input.
func (s *System) DOSCall(ctx context.Context, line string) error {
	outer := s.level
	s.level.calls, s.level.unseen = outer.calls+1, true
	err := s.perform(ctx, line)
	s.level = outer
	return s.passOn(ctx, err)
}

// asCaller runs machine code for a Go program, as if it were a command.
func (s *System) asCaller(ctx context.Context, run func() error) error {
	return s.passOn(ctx, s.command(ctx, run))
}

// passOn ends a call. It carries out a transfer, if that has nowhere further to go.
func (s *System) passOn(ctx context.Context, err error) error {
	if _, leaving := err.(transfer); leaving {
		return s.conclude(ctx, err)
	}
	return s.withDeviceErr(err)
}

// MiniDOS takes commands from the keyboard until MDRET or MDBORT, as the keys
// D, F and G did. It refuses those that would overwrite a program in memory.
func (s *System) MiniDOS(ctx context.Context) error {
	if s.level.miniDOS {
		return ErrIllegalUnderMiniDOS
	}
	outer, chain := s.level, s.chain
	s.level, s.chain = level{programs: outer.programs, miniDOS: true}, nil
	var err error
	for err == nil {
		var line string
		if line, err = s.ReadCommand(ctx); err == nil {
			err = s.Run(ctx, line)
			err = cmp.Or(s.drives.Save(), err) // the program that was interrupted may run for long
		}
		if _, shown := errors.AsType[shell.SystemError](err); shown {
			err = nil
		}
	}
	if s.level, s.chain = outer, chain; err == toCaller {
		return nil
	}
	return s.passOn(ctx, err)
}

// ShowError shows the message for a code (4409H).
func (s *System) ShowError(ctx context.Context, code Error) {
	if s.display.Cursor()%trs80.Columns == 0 {
		s.endLine(ctx) // a command of the user's own may have written to the console
	}
	s.showf(ctx, "%s \n", code)
}

// perform runs a line, and then the commands of the chain file that it starts.
// At the prompt's level it also goes on with one that a program has started.
func (s *System) perform(ctx context.Context, line string) error {
	before, wasActive := s.chain, s.chain.isActive()
	err := s.execute(ctx, line)
	nested := s.level.calls > 0 || s.level.programs > 0
	if nested && wasActive && s.chain == before {
		return err
	}
	for err == nil && s.chain.isActive() {
		if leave := s.chain.takeLeave(); leave && nested {
			break
		}
		s.show(ctx, "\n")
		var found bool
		if line, found, err = s.chainLine(ctx); found {
			s.showf(ctx, "%s\n", line)
			s.level.unseen = false
			err = s.execute(ctx, line)
		} else {
			s.keyboard.prompted = err == nil && !nested
		}
	}
	return err
}

func (s *System) execute(ctx context.Context, line string) error {
	return s.command(ctx, func() error { return s.interpret(ctx, line) })
}

// command runs one command and any that takes its place, and saves what they changed.
func (s *System) command(ctx context.Context, run func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.drives.Command(func() error {
		s.loadSettings()
		err := run()
		for next, ok := err.(nextCommand); ok; next, ok = err.(nextCommand) {
			err = cmp.Or(s.countStart(string(next)), ctx.Err())
			if err == nil {
				err = s.interpret(ctx, string(next))
			}
		}
		return s.withDeviceErr(err)
	})
}

// countStart limits what can go on starting itself without the user.
func (s *System) countStart(name string) error {
	err := s.nesting.Enter(name)
	if err == nil {
		s.nesting.Leave() // none of them returns to the one before
	}
	return err
}

func (s *System) interpret(ctx context.Context, line string) error {
	if _, err := Format.Text.Encode(line); err != nil {
		return syserr.Explained(ErrBadParameter, err)
	}
	switch {
	case strings.TrimLeft(line, " ") == "":
		return nil
	case len(line) > maxCommandLength:
		return ErrCommandTooLong
	case len(line) == 1 && isChord(shell.Key(line[0])):
		return s.chordAtPrompt(ctx, line[0])
	}
	p := newParser(line)
	named := p.take("*")
	name := p.filespec()
	if name != "R" || named {
		s.lastCommand = line
	}
	if named && name == "" {
		return ErrBadParameter
	} else if name == "" {
		return ErrBadFilespec
	}
	args := line[len(strings.TrimRight(line, " "))-len(p.rest):]
	if p.more(); p.err != nil {
		return p.err
	}
	s.storeCommand(line, args)

	command, builtIn := s.commands.Lookup(name)
	switch {
	case named:
		return s.runRoutine(ctx, name, args)
	case s.level.miniDOS && (!builtIn || slices.Contains(notUnderMiniDOS, name)):
		return ErrIllegalUnderMiniDOS
	case builtIn:
		return command.Run(ctx, args)
	}
	return s.runProgram(ctx, DefaultExtension(name, "CMD"))
}

var notUnderMiniDOS = []string{"APPEND", "CHAIN", "CHNON", "COPY", "DO", "FORMAT"}

func (s *System) repeat(ctx context.Context, args string) error {
	if !s.enabled(optionRepeat) || strings.TrimSpace(args) != "" {
		return nil
	}
	return s.interpret(ctx, s.lastCommand)
}

func (s *System) leaveMiniDOS(context.Context, string) error {
	if !s.level.miniDOS {
		return ErrIllegalFunction
	}
	return toCaller
}

func (s *System) abortMiniDOS(context.Context, string) error { return toPrompt }
