package shell

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// ErrUnreachable reports an added command that no command line can run.
var ErrUnreachable = errors.New("can never be run")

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
	commands    []Command
	nameRule    func(name string) error
	warn        func(error)
	unreachable []error
}

// Add adds commands. One with the name of an earlier command replaces it.
//
// A command whose name the system's command line can never reach is reported at
// once to the console's OnWarning, and later by [Table.Check]. A command without
// a Run function fails when it is run.
func (t *Table) Add(commands ...Command) {
	for _, c := range commands {
		if c.Run == nil {
			c.Run = func(context.Context, string) error {
				return fmt.Errorf("the command %q has no Run function", c.Name)
			}
		}
		if i := t.index(c.Name); i >= 0 {
			t.commands[i] = c
			continue
		}
		t.checkName(c.Name)
		t.commands = append(t.commands, c)
	}
}

// SetNameRule is for a system to call once it has added its own commands. From
// then on, Add asks the rule about each new name before it adds the command. The
// rule returns the reason why no command line can reach that name, or nil. Such a
// name is reported to warn. Either function may be nil.
func (t *Table) SetNameRule(rule func(name string) error, warn func(error)) {
	t.nameRule = rule
	t.warn = warn
}

// Check returns an error for each added command that can never be run, or nil if
// there is none. The errors are joined, and match ErrUnreachable.
func (t *Table) Check() error { return errors.Join(t.unreachable...) }

func (t *Table) checkName(name string) {
	var reason error
	switch {
	case name == "":
		reason = errors.New("it has no name")
	case strings.ContainsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }):
		reason = errors.New("its name holds a blank or a control character")
	case t.nameRule != nil:
		reason = t.nameRule(name)
	}
	if reason == nil {
		return
	}
	err := fmt.Errorf("the added command %q %w: %w", name, ErrUnreachable, reason)
	t.unreachable = append(t.unreachable, err)
	if t.warn != nil {
		t.warn(err)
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
