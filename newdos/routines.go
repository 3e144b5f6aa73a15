package newdos

import (
	"context"
	"strings"
)

const routineNameLength = 8

// A namedRoutine stays in memory, and runs when its name is typed after an asterisk.
type namedRoutine func(ctx context.Context, args string) error

// AddRoutine has run called for the command line *NAME (4461H). It gets the rest
// of the line, as a [shell.Command] does. CLEAR and Boot remove all routines.
func (s *System) AddRoutine(name string, run func(ctx context.Context, args string) error) error {
	name = strings.ToUpper(name)
	switch {
	case name == "" || len(name) > routineNameLength || strings.Trim(name, alphanumeric) != "":
		return ErrBadParameter
	case s.routines[name] != nil:
		return ErrFileExists
	}
	s.routines[name] = run
	return nil
}

// RemoveRoutine undoes AddRoutine (4464H).
func (s *System) RemoveRoutine(name string) error {
	name = strings.ToUpper(name)
	if s.routines[name] == nil {
		return ErrFileNotInDirectory
	}
	delete(s.routines, name)
	return nil
}

func (s *System) runRoutine(ctx context.Context, name, args string) error {
	if run := s.routines[name]; run != nil {
		return run(ctx, args)
	}
	return ErrFileNotInDirectory
}
