package pcos

import (
	"context"

	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/filespec"
	"example.com/dosfamily/shell"
)

// A commandSet holds a system's commands, and finds them by abbreviated names.
type commandSet struct {
	table    shell.Table // the built-in commands, and those that a Go program has added
	builtins []*command
}

// addBuiltins enters the built-in commands, bound to a system.
func (set *commandSet) addBuiltins(s *System, builtins []*command) {
	set.builtins = builtins
	for _, c := range builtins {
		set.table.Add(shell.Command{
			Name: c.name, Usage: c.usage, Summary: c.summary, Details: c.details,
			Run: func(ctx context.Context, args string) error { return startJob(ctx, s, c, args) },
		})
	}
}

// cutName splits a command into its name and the rest. The whole name of an added
// command may hold characters, such as + and &, that end any other name.
func (set *commandSet) cutName(command string) (name, rest string) {
	name, rest = cmdline.CutAtSeparator(command)
	if _, found := set.table.Lookup(name); found {
		return name, rest
	}
	return cmdline.CutName(command)
}

// find returns the command that has a name. Failing that, it returns the first
// built-in command whose file's name starts so, and then the first added one.
func (set *commandSet) find(name string) (shell.Command, bool) {
	if c, ok := set.table.Lookup(name); ok {
		return c, true
	}
	for _, c := range set.builtins {
		if abbreviates(name, c.fileName()) || abbreviates(name, c.alias) {
			return set.table.Lookup(c.name)
		}
	}
	for _, c := range set.table.All() {
		if abbreviates(name, c.Name) {
			return c, true
		}
	}
	return shell.Command{}, false
}

// describe is find for PLOAD and PUNLOAD, which need to know when a command is
// resident. An added command always is. The name may have a volume in front.
func (set *commandSet) describe(name string) (*command, bool) {
	found, ok := set.find(filespec.WithoutVolume(name))
	if !ok {
		return nil, false
	}
	for _, c := range set.builtins {
		if c.name == found.Name {
			return c, true
		}
	}
	return &command{name: found.Name, residence: always}, true
}

// unknownCommand returns the original's error for a name that is no command.
func unknownCommand(name string) error {
	switch {
	case cmdline.Param{Text: name}.IsNumber():
		return ErrDataType
	case len(filespec.WithoutVolume(name)) < leastAbbreviation:
		return ErrParameter
	}
	return ErrCommandNotFound
}
