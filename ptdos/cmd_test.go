package ptdos_test

import (
	"flag"
	"testing"

	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name: "ptdos", Sample: ptdos.Sample,
	Setup: func(*flag.FlagSet) func(repl.Env) (repl.System, error) {
		return func(env repl.Env) (repl.System, error) {
			return ptdos.New(ptdos.Config{Console: env.Console, Printer: env.Printer}), nil
		}
	},
}

func TestCases(t *testing.T) { casetest.Run(t, program, ptdos.Format, "testdata") }
