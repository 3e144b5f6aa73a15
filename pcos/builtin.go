package pcos

import (
	"context"
	"slices"
	"strings"

	"example.com/dosfamily/shell"
)

// A residence says when a command of the original was in memory.
type residence int

const (
	onRequest residence = iota // from PLOAD until PUNLOAD
	onUse                      // from its first use until PUNLOAD
	forGood                    // from its first use until a reset
	always
)

// A builtin is a command together with what its kind of file would say of it.
type builtin struct {
	shell.Command
	run func(context.Context, *call) error

	title      string // before "Rev."
	showsTitle bool
	alias      string
	options    string // the letters that it takes after %
	parameters int    // the most that it takes besides
	residence  residence
}

func (b builtin) file() string {
	return strings.ToLower(b.Name) + choose(b.residence == onUse || b.residence == forGood, ".sav", ".cmd")
}

func (s *System) title(b builtin) string {
	return b.title + " Rev. " + choose(b.Name == "FNEW", s.release.fnewRevision, s.release.revision) + " "
}

func (s *System) addBuiltins() {
	s.builtins = slices.Concat(s.volumeCommands(), s.fileCommands(), s.configurationCommands(), s.deviceCommands())
	for _, b := range s.builtins {
		b.Run = func(ctx context.Context, args string) error { return s.invoke(ctx, b, args) }
		s.commands.Add(b.Command)
	}
}

func (s *System) invoke(ctx context.Context, b builtin, args string) error {
	c, err := s.parseCall(args)
	if err != nil {
		return err
	}
	if b.showsTitle && (!c.quiet || slices.Contains(strings.Fields(s.release.quietKeepsTitle), b.Name)) {
		s.print(s.title(b) + "\n")
	}
	if b.residence != onRequest {
		s.load(b)
	}
	for i, letters := range c.options {
		if strings.Trim(letters, b.options) != "" {
			return parameterError{ErrParameter, i + 1}
		}
	}
	if len(c.args) > b.parameters {
		return ErrTooManyParameters
	}
	return b.run(ctx, c)
}
