package udos_test

import (
	"context"
	"errors"
	"io"
	iofs "io/fs"
	"reflect"
	"testing"

	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos"
)

// callWithZeros calls each method of a value with zero arguments, apart from the context.
func callWithZeros(t *testing.T, name string, fresh func() any) {
	for method := range reflect.TypeOf(fresh()).Methods() {
		t.Run(name+"/"+method.Name, func(t *testing.T) {
			function := reflect.ValueOf(fresh()).Method(method.Index)
			var args []reflect.Value
			for parameter := range function.Type().Ins() {
				if parameter == reflect.TypeFor[context.Context]() {
					args = append(args, reflect.ValueOf(t.Context()))
				} else {
					args = append(args, reflect.Zero(parameter))
				}
			}
			if function.Type().IsVariadic() {
				args = args[:len(args)-1]
			}
			defer func() {
				if cause := recover(); cause != nil {
					t.Errorf("it panics: %v", cause)
				}
			}()
			for _, result := range function.Call(args) {
				useStream(result.Interface())
			}
		})
	}
}

func useStream(stream any) {
	if r, ok := stream.(io.Reader); ok {
		_, _ = r.Read(nil) // any error will do
	}
	if w, ok := stream.(io.Writer); ok {
		_, _ = w.Write([]byte{0}) // any error will do
	}
	if w, ok := stream.(io.WriteCloser); ok {
		_ = w.Close() // any error will do
	}
}

func TestZeroArgumentsDoNotPanic(t *testing.T) {
	for name, fresh := range map[string]func() any{
		"system":       func() any { return udos.New(udos.Config{}) },
		"zero unit":    func() any { return new(udos.Unit) },
		"invalid unit": func() any { return udos.New(udos.Config{}).Unit(-1) },
		"console":      func() any { return udos.New(udos.Config{}).Unit(udos.ConsoleIn) },
		"closed file":  func() any { return udos.New(udos.Config{}).Unit(8) },
		"open file":    func() any { return newMachine(t, "").open(8, "1/F", udos.OpenNew) },
		"attributes":   func() any { return new(udos.Attributes) },
		"driver":       func() any { return udos.DriverFunc(nil) },
		"error":        func() any { return udos.Error(0) },
	} {
		callWithZeros(t, name, fresh)
	}
}

func TestNilDriverIsRefused(t *testing.T) {
	for _, driver := range []udos.Driver{nil, udos.DriverFunc(nil)} {
		if err := udos.New(udos.Config{}).AddDriver("NONE", driver); !errors.Is(err, iofs.ErrInvalid) {
			t.Errorf("AddDriver gives %v", err)
		}
	}
}

func TestAddedCommandRunsOthers(t *testing.T) {
	m := newMachine(t, "")
	m.put("TEXT", "text\r", nil)
	m.put("JOB", "OUTER\r", nil)
	runs := func(name, line string) shell.Command {
		return shell.Command{Name: name, Run: func(ctx context.Context, _ string) error { return m.Run(ctx, line) }}
	}
	m.Commands().Add(runs("INNER", "PRINT TEXT"), runs("OUTER", "INNER;PRINT TEXT"), runs("CAT", "INNER"), runs("LOOP", "LOOP"))
	m.expect("OUTER;CAT;DO JOB", nil, "text\ntext\ntext\ntext\ntext\n")
	m.expect("LOOP", shell.ErrRunaway, "")
	m.expect("PRINT TEXT", nil, "text\n")
}

func TestRunTakesALineEnd(t *testing.T) {
	m := newMachine(t, "")
	m.put("TEXT", "text\r", nil)
	for _, end := range []string{"\n", "\r\n", "\r"} {
		m.expect("PRINT TEXT"+end, nil, "text\n")
		m.expect(end, nil, "")
	}
}
