package newdos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/internal/hosttext"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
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

// Run executes a command line, and saves what it changed. If the line starts a
// chain file, which is a file of commands, Run executes those too. If a command
// fails with an [Error], Run shows the message as the original does, and also
// returns the error.
func (s *System) Run(ctx context.Context, line string) error {
	if s.atPrompt() {
		s.nesting.Typed()
	}
	return s.conclude(ctx, s.perform(ctx, hosttext.TrimLineEnd(line)))
}

// Capture is like Run, but returns what the command showed, with LF line ends.
// The answers go to its questions, and a question too many ends it with
// [shell.ErrInputEnded]. The console sees nothing of it, and none is needed.
func (s *System) Capture(ctx context.Context, line string, answers ...string) (string, error) {
	s.devices.display.resumeLines()
	return s.console.Capture(func() error {
		defer s.devices.flush()
		return s.Run(ctx, line)
	}, answers...)
}

func (s *System) atPrompt() bool { return s.level == level{} }

// conclude finishes what the DOS was asked to do, whose outcome so far is err.
func (s *System) conclude(ctx context.Context, err error) error {
	if _, leaving := err.(transfer); leaving && !s.atPrompt() {
		return err
	}
	for err == toReboot {
		err = s.restart(ctx)
	}
	s.started = true
	if err == toPrompt {
		s.chain = nil
		err = nil
	}
	if err != nil {
		s.abortChain(ctx)
	}
	if code, ok := errors.AsType[Error](err); ok {
		s.ShowError(ctx, code)
	}
	s.machine.setBreak(s.enabled(optionBreakKey))
	return s.devices.withFailure(err)
}

// perform runs a line, and then the commands of the chain file that it starts.
// At the prompt's level it also goes on with one that a program has started.
func (s *System) perform(ctx context.Context, line string) error {
	before := s.chain
	wasActive := before.IsActive()
	err := s.execute(ctx, line)
	nested := s.level.calls > 0 || s.level.programs > 0
	if nested && wasActive && s.chain == before {
		return err // the chain file belongs to an outer level
	}
	for err == nil && s.chain.IsActive() {
		if s.chain.TakeLeave() && nested {
			break
		}
		err = s.executeChainLine(ctx, nested)
	}
	return err
}

func (s *System) executeChainLine(ctx context.Context, nested bool) error {
	s.devices.show(ctx, "\n")
	line, found, err := s.chainLine(ctx)
	if !found {
		s.promptShown = err == nil && !nested
		return err
	}
	s.devices.showf(ctx, "%s\n", line)
	s.level.unseen = false
	return s.execute(ctx, line)
}

func (s *System) execute(ctx context.Context, line string) error {
	return s.asCommand(ctx, func() error { return s.interpret(ctx, line) })
}

// asCommand calls run, and then any command that a program has named to take its
// place. It saves what they changed.
func (s *System) asCommand(ctx context.Context, run func() error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if s.badROM != nil {
		return s.badROM
	}
	return s.drives.Command(func() error {
		s.loadSettings()
		err := run()
		for {
			next, goesOn := err.(nextCommand)
			if !goesOn {
				return s.devices.withFailure(err)
			}
			err = s.interpretNext(ctx, string(next))
		}
	})
}

func (s *System) interpretNext(ctx context.Context, line string) error {
	if err := s.countStart(line); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.interpret(ctx, line)
}

// notUnderMiniDOS are the commands whose code would overwrite the interrupted program.
var notUnderMiniDOS = []string{"APPEND", "CHAIN", "CHNON", "COPY", "DO", "FORMAT"}

// interpret finds what a line names, and runs it: a routine after an asterisk, a
// command of the table, or else a program.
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
		return s.chordAtPrompt(ctx, shell.Key(line[0]))
	}

	p := newParser(line)
	isRoutine := p.Take("*")
	name := p.Filespec()
	if name != repeatCommand.name || isRoutine {
		s.lastCommand = line
	}
	switch {
	case name == "" && isRoutine:
		return ErrBadParameter
	case name == "":
		return ErrBadFilespec
	}
	args := line[len(strings.TrimRight(line, " "))-len(p.Rest()):]
	p.More()
	if err := p.Err(); err != nil {
		return err
	}
	s.storeCommand(line, args)

	command, builtIn := s.commands.Lookup(name)
	switch {
	case isRoutine && s.routines[name] == nil:
		return ErrFileNotInDirectory
	case isRoutine:
		return s.routines[name](ctx, args)
	case (s.level.miniDOS || s.level.sparing) && (!builtIn || slices.Contains(notUnderMiniDOS, name)):
		return ErrIllegalUnderMiniDOS
	case builtIn:
		return command.Run(ctx, args)
	}
	err := s.cpu.runProgram(ctx, DefaultExtension(name, "CMD"))
	if err == ErrProgramNotFound && name == "BASIC" {
		return syserr.Explained(ErrProgramNotFound, s.whatBASICNeeds())
	}
	return err
}

// whatBASICNeeds tells a user whose drives have no BASIC/CMD what to supply.
func (s *System) whatBASICNeeds() error {
	const advice = "mount a NEWDOS/80 system disk in any drive, for Disk BASIC is its BASIC/CMD and some of its SYS files"
	if s.machine.hasROM {
		return errors.New(advice)
	}
	return errors.New(advice + "; and " + howToSupplyROM)
}

// checkCommandName says why interpret could never find a command of this name.
func checkCommandName(name string) error {
	switch {
	case len(name) > maxCommandLength:
		return fmt.Errorf("a command line has at most %d characters", maxCommandLength)
	case newParser(name).Filespec() != strings.ToUpper(name):
		return errors.New("a command's name has only letters, digits, slashes, dots and colons")
	}
	return nil
}

func (s *System) chordAtPrompt(ctx context.Context, key shell.Key) error {
	if err := s.obeyChord(ctx, key); err != errEnterDebug {
		return err
	}
	return s.Debug(ctx)
}
