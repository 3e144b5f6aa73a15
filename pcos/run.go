package pcos

import (
	"context"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// Limits.
const (
	maxCommandLength  = 256
	leastAbbreviation = 2
	maxFailures       = 20 // that one command line returns
)

func (s *System) prompt() string { return fmt.Sprintf("%d> ", s.current) }

// ReadCommand shows the prompt and reads a command line.
func (s *System) ReadCommand(ctx context.Context) (string, error) {
	if s.depth == 0 && len(s.failures) > 0 {
		return "", s.takeFailures()
	}
	s.route().sources.add(console) // the original could be left deaf until a reset
	s.endLine()
	line, err := s.readLine(ctx, s.prompt(), withHost)
	if _, ok := errors.AsType[Error](err); ok {
		s.PrintError(err)
	}
	return s.alphabet.decode(codesOf(line)), err
}

// Run executes a command line, and any procedure that it starts, and saves what
// each command changed. If one fails with an [Error], Run shows the message as
// the original does, and returns the first such error too. Its Code method gives
// the number that was shown.
func (s *System) Run(ctx context.Context, line string) error {
	return s.perform(ctx, func() {
		codes, err := s.alphabet.encode(line)
		if err != nil {
			s.report(err)
			return
		}
		s.runLine(ctx, fs.NameString(codes))
		if s.depth == 1 {
			s.runProcedure(ctx)
		}
	})
}

// perform returns the failures that work notes.
func (s *System) perform(ctx context.Context, work func()) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var outer []error
	if s.depth == 0 {
		s.nesting.Typed()
	} else {
		outer, s.failures = s.failures, nil
	}
	s.started = true
	s.depth++
	work()
	s.depth--
	err := s.takeFailures()
	s.failures = outer
	return err
}

// report shows a failure and notes it. A command that goes on calls it itself.
func (s *System) report(err error) {
	s.PrintError(err)
	s.note(err)
}

// note keeps a failure for Run to return.
func (s *System) note(err error) {
	if in, ok := err.(parameterError); ok {
		err = in.error
	}
	switch {
	case err == nil, len(s.failures) >= maxFailures && !stops(err):
	case shell.NeedsReport(err):
		s.failures = append(s.failures, err)
	case len(s.failures) == 0:
		if code, ok := errors.AsType[Error](err); ok && s.config.Release.Code(code) != code.Code() {
			err = renumbered{err, s.config.Release.Code(code)}
		}
		s.failures = append(s.failures, err)
	}
}

// takeFailures returns those that have more to say than was shown, or else the first.
func (s *System) takeFailures() error {
	all := s.failures
	s.failures = nil
	if len(all) > 1 && !shell.NeedsReport(all[0]) {
		all = all[1:]
	}
	if len(all) == 1 {
		return all[0]
	}
	return errors.Join(all...)
}

// stops reports whether an error ends a procedure, or a command's list of files.
func stops(err error) bool {
	return slices.ContainsFunc([]error{
		context.Canceled, context.DeadlineExceeded,
		shell.ErrInterrupted, shell.ErrInputEnded, shell.ErrEndKey, shell.ErrQuit, shell.ErrRunaway,
	}, func(stop error) bool { return errors.Is(err, stop) })
}

func (s *System) runProcedure(ctx context.Context) {
	for s.route().procedure.hasLines() && !slices.ContainsFunc(s.failures, stops) {
		s.endLine()
		line, err := s.readLine(ctx, s.prompt(), withoutHost)
		if s.note(err); err == nil {
			s.runLine(ctx, line)
		}
	}
	s.route().setProcedure(nil)
}

func (s *System) runLine(ctx context.Context, line string) {
	s.note(s.drives.Command(func() error {
		command, redirections, err := splitRedirections(line)
		switch {
		case err != nil:
			s.report(err)
		case command == "":
			s.report(s.redirect(redirections))
		default:
			s.redirected(redirections, func() error { return s.execute(ctx, command) })
		}
		return nil
	}))
}

func (s *System) execute(ctx context.Context, line string) error {
	end := strings.IndexAny(line+" ", blanks+",")
	name := line[:end]
	command, isBuiltIn := s.lookup(withoutVolume(name))
	if !isBuiltIn || strings.Contains(name, ":") {
		if err := s.findProgram(name); err != nil {
			return err
		}
	}
	if !isBuiltIn {
		return unknownCommand(name)
	}
	return command.Run(ctx, line[end:])
}

func unknownCommand(name string) error {
	if _, isNumber := (arg{text: name}).number(); isNumber {
		return ErrDataType
	}
	return choose(len(withoutVolume(name)) < leastAbbreviation, ErrParameter, ErrCommandNotFound)
}

// lookup finds a command by its name, or by the start of its file's name.
func (s *System) lookup(name string) (shell.Command, bool) {
	if command, ok := s.commands.Lookup(name); ok {
		return command, true
	}
	for _, b := range s.builtins {
		if abbreviates(name, b.file()) || abbreviates(name, b.alias) {
			return s.commands.Lookup(b.Name)
		}
	}
	for _, command := range s.commands.All() {
		if abbreviates(name, command.Name) {
			return command, true
		}
	}
	return shell.Command{}, false
}

func abbreviates(short, name string) bool {
	return within(len(short), leastAbbreviation, len(name)) && strings.EqualFold(short, name[:len(short)])
}

// findProgram returns an error if a disk has a program that a name would start.
func (s *System) findProgram(name string) error {
	spec, err := s.parseFileSpec(name)
	if err != nil {
		return nil
	}
	volumes := s.volumes()
	if spec.volume.id != "" {
		v, err := s.identify(spec.volume)
		if err != nil {
			return nil
		}
		volumes = []volume{v}
	}
	for _, v := range volumes {
		for _, f := range v.Files() {
			if abbreviates(spec.name, f.Name) && slices.Contains([]string{".cmd", ".sav", ".bas"}, strings.ToLower(path.Ext(f.Name))) {
				return cannotRun(v, f.Name)
			}
		}
	}
	return nil
}

func cannotRun(v volume, name string) error {
	if strings.EqualFold(path.Ext(name), ".bas") {
		return syserr.Explainedf(ErrLoadFile, "%s needs BASIC, which is a program of its own and is not included", v.qualify(name))
	}
	return syserr.Explainedf(ErrLoadFile, "%s is Z8001 machine code, which is not run", v.qualify(name))
}

// startupProgram returns an error if the original would run something at its start.
func (s *System) startupProgram() error {
	for _, name := range []string{"INIT.CMD", "INIT.SAV", "INIT.BAS"} {
		for _, v := range s.volumes() {
			for _, f := range v.Files() {
				if strings.EqualFold(f.Name, name) {
					return cannotRun(v, f.Name)
				}
			}
		}
	}
	return nil
}
