package newdos

import (
	"context"
	"strings"

	"example.com/dosfamily/newdos/internal/syntax"
)

const routineNameLength = 8

// A namedRoutine stays in memory, and runs when its name is typed after an asterisk.
type namedRoutine func(ctx context.Context, args string) error

// AddRoutine registers a function under a name (4461H). The command line *NAME
// then calls it with the rest of the line, as it would a [shell.Command]. The
// command CLEAR and [System.Boot] remove all routines.
func (s *System) AddRoutine(name string, run func(ctx context.Context, args string) error) error {
	name = strings.ToUpper(name)
	switch {
	case run == nil, name == "", len(name) > routineNameLength, strings.Trim(name, syntax.Alphanumeric) != "":
		return ErrBadParameter
	case s.routines[name] != nil:
		return ErrFileExists
	}
	s.routines[name] = run
	return nil
}

// RemoveRoutine removes a function that AddRoutine has registered (4464H).
func (s *System) RemoveRoutine(name string) error {
	name = strings.ToUpper(name)
	if s.routines[name] == nil {
		return ErrFileNotInDirectory
	}
	delete(s.routines, name)
	return nil
}
