package pcos_test

import (
	"flag"
	"testing"

	"example.com/dosfamily/internal/casetest"
	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name: "pcos", Sample: pcos.Sample,
	Setup: func(flags *flag.FlagSet) func(repl.Env) (repl.System, error) {
		var release pcos.Release
		flags.Var(&release, "release", "")
		return func(env repl.Env) (repl.System, error) {
			return pcos.New(pcos.Config{Console: env.Console, Printer: env.Printer, Now: env.Now, Release: release}), nil
		}
	},
}

func TestCases(t *testing.T) { casetest.Run(t, program, pcos.Format, "testdata") }
