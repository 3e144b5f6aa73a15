package udos

import (
	"context"
	"slices"
	"strings"

	"example.com/dosfamily/udos/internal/syntax"
)

var (
	unitNames = []string{ConsoleIn: "CONIN", ConsoleOut: "CONOUT", Listing: "SYSLST"}
	modeNames = []string{OpenInput: "I", OpenOutput: "O", OpenNew: "NF", OpenAppend: "A", OpenUpdate: "U"}
)

func (s *System) define(ctx context.Context, args string) error {
	words := append(syntax.Words(args), "", "", "")
	if words[0] == "*" {
		var err error
		for n := ConsoleIn; n <= MaxUnit; n++ {
			err = worse(err, s.units[n].redefine(ctx, s.defaultDevice(n)))
		}
		return err
	}
	n, ok := syntax.Decimal(words[0], 0xFFFF)
	if named := slices.Index(unitNames, strings.ToUpper(words[0])); named > 0 {
		n, ok = named, true
	}
	switch {
	case !ok:
		return ErrOperand
	case n == systemUnit || n > MaxUnit:
		return ErrInvalidUnit
	case words[1] == "":
		return nil
	case words[1] == "*":
		return s.units[n].redefine(ctx, s.defaultDevice(n))
	}
	return s.units[n].defineAs(ctx, words[1], strings.ToUpper(words[2]))
}

func (u *Unit) redefine(ctx context.Context, d *device) error {
	err := u.closeQuietly(ctx)
	u.device = d
	return err
}

func (u *Unit) defineAs(ctx context.Context, name, option string) error {
	d, path, err := u.sys.resolve(name)
	if err != nil {
		return err
	}
	mode := OpenUpdate
	if named := slices.Index(modeNames, option); named >= 0 {
		mode = Mode(named)
	} else if path.Name != "" && option != "" && option != "NO" {
		return ErrOperand
	}
	if err := u.redefine(ctx, d); err != nil || path.Name == "" {
		return err
	}
	if err = u.assign(ctx, d, path); err == nil && option != "NO" {
		err = u.Open(ctx, mode, nil)
	}
	return u.ioError(err)
}

func (s *System) closeUnit(ctx context.Context, args string) (err error) {
	word, _ := syntax.Word(args)
	if word == "*" {
		for n := range s.units {
			err = worse(err, s.units[n].closeQuietly(ctx))
		}
		return err
	}
	n, ok := syntax.Expression(word)
	if !ok {
		return ErrOperand
	}
	return s.Unit(int(n)).closeQuietly(ctx)
}

func (s *System) initialize(ctx context.Context, args string) error {
	d := s.master
	if word, rest := syntax.Word(args); word != "" {
		name, marked := strings.CutPrefix(word, "$")
		if d, args = s.activeDevice(name), rest; d == nil || !marked {
			return ErrInactiveDevice
		}
	}
	return s.units[systemUnit].ioError(s.serve(ctx, d, &Request{Op: OpInitialize, Name: args}))
}
