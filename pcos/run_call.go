package pcos

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/filespec"
)

// Call runs a command or a program with parameters, as BASIC's CALL does (call 77).
// Each parameter is an int of 16 bits, a string, or nil for one that is left out.
// A *int or a *string is a variable, in which the command can leave a result. As in
// BASIC, a string must be long enough beforehand, and keeps its length.
//
// Without parameters, Call takes a whole command line, as EXEC does. It shows and
// returns errors as [System.Run] does.
func (s *System) Call(ctx context.Context, name string, params ...any) error {
	if len(params) == 0 {
		return s.Run(ctx, name)
	}
	values := make([]value, len(params))
	for i, param := range params {
		v, err := s.valueOf(param)
		if err != nil {
			return syserr.Explainedf(ErrDataType, "parameter %d: %w", i+1, err)
		}
		v.Position = i + 1
		values[i] = v
	}
	codes, err := encodeTyped(s.alphabet, name)
	if err != nil {
		return err
	}
	return s.call(ctx, fs.NameString(codes), values)
}

func (s *System) valueOf(param any) (v value, err error) {
	switch param := param.(type) {
	case nil:
	case int:
		if !within(param, math.MinInt16, math.MaxUint16) {
			return v, fmt.Errorf("%d does not fit in 16 bits", param)
		}
		v.Text = strconv.Itoa(int(uint16(param)))
	case string:
		codes, err := encodeTyped(s.alphabet, param)
		return value{Param: cmdline.Param{Text: fs.NameString(codes), Quoted: true}}, err
	case *int:
		if param == nil {
			return v, errNilVariable
		}
		v, err = s.valueOf(*param)
		v.set = func(digits string) {
			n, _ := strconv.Atoi(digits)
			*param = int(int16(n))
		}
	case *string:
		if param == nil {
			return v, errNilVariable
		}
		v, err = s.valueOf(*param)
		length := len(codesOf(v.Text))
		v.set = func(text string) { *param = s.unicode(fitted(text, length)) }
	default:
		err = fmt.Errorf("a command cannot take a %T", param)
	}
	return v, err
}

var errNilVariable = errors.New("the pointer is nil")

// call is Call for a name in the system's codes.
func (s *System) call(ctx context.Context, name string, values []value) error {
	return s.collectFailures(ctx, func() {
		if len(values) == 0 {
			s.runLine(ctx, name)
			return
		}
		s.note(s.drives.Command(func() error {
			s.report(s.execute(ctx, name, "", values))
			return nil
		}))
	})
}

// execute finds a command and runs it. Its parameters are either the text that was
// typed after its name, or values from a program.
//
// A built-in command wins over a disk's program, unless the name has a volume in
// front and that volume has the program.
func (s *System) execute(ctx context.Context, name, text string, values []value) (err error) {
	if most := s.release.Syntax.MaxParams; len(values) > most {
		return parameterError{ErrTooManyParameters, most + 1}
	}
	command, isBuiltIn := s.commands.find(filespec.WithoutVolume(name))
	if !isBuiltIn || strings.Contains(name, ":") {
		if file, found := findProgram(s, name); found {
			err := s.executeProgram(ctx, file, text, values)
			if isBuiltIn && isCrash(err) {
				err = fmt.Errorf("%w; without the volume in front, the built-in %s runs", err, command.Name)
			}
			return err
		}
	}
	if !isBuiltIn {
		return explainMissingProgram(s, name, unknownCommand(name))
	}
	if values != nil {
		if text, err = typedForm(values); err != nil {
			return err
		}
	}
	outer := s.passed
	s.passed = values
	defer func() { s.passed = outer }()
	return command.Run(ctx, text)
}

func (s *System) executeProgram(ctx context.Context, file programFile, text string, values []value) (err error) {
	if values == nil {
		if values, err = s.typedValues(text); err != nil {
			return err
		}
	}
	return runProgram(ctx, s, file, values)
}
