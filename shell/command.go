package shell

import (
	"context"
	"slices"
	"strings"
)

// A Command is a built-in command together with its documentation, so that
// help, completion and the reference all come from one place.
type Command struct {
	Name    string
	Usage   string // one line for each form
	Summary string // one sentence
	Details string // the options, and an example

	// Run gets the rest of the command line, from the end of the name.
	Run func(ctx context.Context, args string) error
}

// A Table holds a system's commands. The zero Table is empty.
type Table struct {
	commands []Command
}

// Add adds commands. One with the name of an earlier command replaces it.
func (t *Table) Add(commands ...Command) {
	for _, c := range commands {
		if i := t.index(c.Name); i >= 0 {
			t.commands[i] = c
		} else {
			t.commands = append(t.commands, c)
		}
	}
}

// Lookup finds a command by its whole name, in either case.
func (t *Table) Lookup(name string) (Command, bool) {
	if i := t.index(name); i >= 0 {
		return t.commands[i], true
	}
	return Command{}, false
}

// All returns the commands in the order in which they were added.
func (t *Table) All() []Command { return slices.Clone(t.commands) }

func (t *Table) index(name string) int {
	return slices.IndexFunc(t.commands, func(c Command) bool { return strings.EqualFold(c.Name, name) })
}
