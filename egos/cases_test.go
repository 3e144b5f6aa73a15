package egos_test

import (
	"flag"
	"testing"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name: "egos", Sample: egos.Sample, Traces: true,
	Setup: func(*flag.FlagSet) func(repl.Env) (repl.System, error) {
		return func(env repl.Env) (repl.System, error) {
			return egos.New(egos.Config{Console: env.Console, Printer: env.Printer, Trace: env.Trace}), nil
		}
	},
}

func TestCases(t *testing.T) { casetest.Run(t, program, egos.Format, "testdata") }
