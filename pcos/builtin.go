package pcos

import (
	"context"
	"slices"
	"strings"
	"unicode"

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
	types      types
	residence  residence
}

// many stands for as many parameters as a line can have.
const many = maxCommandLength

// types says what a command's parameters must be, and how it refuses others.
type types struct {
	// kinds has a letter for each parameter, of which the last repeats: t for text,
	// n for a number, a for either. A capital allows leaving the parameter out.
	kinds string
	code  Error
	style errorStyle
}

// An errorStyle says whether a message names the parameter.
type errorStyle bool

const (
	plain    errorStyle = false
	numbered errorStyle = true
)

func (t types) refuse(code Error, position int) error {
	if t.style == numbered {
		return parameterError{code, position}
	}
	return code
}

func (t types) check(args []arg) error {
	for i := 0; i < len(args) && t.kinds != ""; i++ {
		kind := rune(t.kinds[min(i, len(t.kinds)-1)])
		_, isNumber := args[i].number()
		ok := unicode.IsUpper(kind)
		if kind = unicode.ToLower(kind); !args[i].absent() {
			ok = kind == 'a' || isNumber == (kind == 'n')
		}
		if !ok {
			return t.refuse(t.code, args[i].position)
		}
	}
	return nil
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
			return b.types.refuse(ErrParameter, i+1)
		}
	}
	if len(c.args) > b.parameters {
		return ErrTooManyParameters
	}
	if err := b.types.check(c.args); err != nil {
		return err
	}
	return b.run(ctx, c)
}
