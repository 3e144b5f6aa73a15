package newdos_test

import (
	"flag"
	"testing"

	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name: "newdos", Sample: newdos.Sample,
	Setup: func(flags *flag.FlagSet) func(repl.Env) (repl.System, error) {
		model := flags.Int("model", 1, "")
		return func(env repl.Env) (repl.System, error) {
			return newdos.New(newdos.Config{Model: newdos.Model(*model), Console: env.Console, Printer: env.Printer, Now: env.Now}), nil
		}
	},
}

func TestCases(t *testing.T) { casetest.Run(t, program, newdos.Format, "testdata") }
