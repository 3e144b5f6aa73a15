// Package macro fills in the parameters of a command file, for PTDOS's DO command.
//
// In the file, %1 to %Z are variables that stand for the parameters. Text between
// brackets is a conditional, which is dropped if a variable in it has no parameter.
package macro

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
)

// Limits.
const (
	MaxLine  = 255
	maxDepth = 14 // of conditionals within an outermost one

	// variables names the parameters, of which the first is the macro's own name.
	variables = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"

	MaxParameters = len(variables)
)

// A Parameter is a value for a variable. It can be empty and yet present.
type Parameter struct {
	Text    string
	Present bool
}

// ErrMissing reports a variable that has no parameter, outside any conditional.
var ErrMissing = errors.New("no parameter is given")

// Split divides DO's arguments at commas, and drops blanks, except within quotes.
func Split(args string) ([]Parameter, error) {
	all := []Parameter{{}}
	for args != "" {
		p := &all[len(all)-1]
		c := args[:1]
		args = args[1:]
		switch c {
		case " ", "\t":
		case ",":
			all = append(all, Parameter{})
		case `"`, "'":
			quoted, rest, closed := strings.Cut(args, c)
			if !closed {
				return nil, fmt.Errorf("a closing %s is missing", c)
			}
			*p = Parameter{p.Text + quoted, true}
			args = rest
		default:
			*p = Parameter{p.Text + c, true}
		}
	}
	return all, nil
}

// A conditional is text between brackets. It fails if it uses %N or %+N and that
// parameter is absent, or if it uses %-N and that parameter is present.
type conditional struct {
	start int // in the result
	line  int
	fails bool
}

type expander struct {
	parameters []Parameter
	rest       []byte
	line       int
	result     []byte
	open       []conditional
}

// Expand replaces the variables and conditionals in text whose lines end in CR.
func Expand(text []byte, parameters []Parameter) ([]byte, error) {
	x := expander{parameters: parameters, rest: text, line: 1}
	for len(x.rest) > 0 {
		line := x.line
		if err := x.step(); err != nil {
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
	if len(x.open) > 0 {
		return nil, fmt.Errorf("line %d: a [ is not closed", x.open[0].line)
	}
	number := 0
	for line := range bytes.SplitSeq(x.result, []byte("\r")) {
		number++
		if len(line) > MaxLine {
			return nil, fmt.Errorf("line %d of the result is longer than %d characters", number, MaxLine)
		}
	}
	return x.result, nil
}

// next returns the next character, and CR once the text has ended.
func (x *expander) next() byte {
	if len(x.rest) == 0 {
		return '\r'
	}
	c := x.rest[0]
	x.rest = x.rest[1:]
	if c == '\r' {
		x.line++
	}
	return c
}

func (x *expander) step() error {
	switch c := x.next(); c {
	case '\\':
		if escaped := x.next(); escaped != '\r' {
			x.result = append(x.result, escaped)
		}
	case '[':
		if len(x.open) > maxDepth {
			return fmt.Errorf("conditionals are nested more than %d deep", maxDepth)
		}
		x.open = append(x.open, conditional{start: len(x.result), line: x.line})
	case ']':
		if len(x.open) == 0 {
			return errors.New(`a ] has no [; write \] for the character`)
		}
		last := x.open[len(x.open)-1]
		x.open = x.open[:len(x.open)-1]
		if last.fails {
			x.result = x.result[:last.start]
		}
	case '%':
		return x.variable()
	default:
		x.result = append(x.result, c)
	}
	return nil
}

// variable expands what follows a percent sign.
func (x *expander) variable() error {
	var sign byte
	name := x.next()
	if name == '+' || name == '-' {
		sign = name
		name = x.next()
	}
	number := strings.Index(variables, strings.ToUpper(string(rune(name))))
	if number < 0 {
		return errors.New(`a % has no digit or letter; write \% for the character`)
	}
	var p Parameter
	if number < len(x.parameters) {
		p = x.parameters[number]
	}
	switch {
	case len(x.open) > 0:
		if wanted := sign != '-'; p.Present != wanted {
			x.open[len(x.open)-1].fails = true
		}
	case sign != 0:
		return fmt.Errorf("%%%c%c stands outside a conditional", sign, name)
	case !p.Present:
		return fmt.Errorf("%w for %%%c", ErrMissing, name)
	}
	if sign == 0 {
		x.result = append(x.result, p.Text...)
	}
	return nil
}
