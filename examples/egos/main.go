// Egos is EGOS 30.1 at a prompt, with a tape image or a folder as its cassette.
package main

import (
	"flag"

	"example.com/dosfamily/egos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name:   "egos",
	Banner: "EGOS 30.1 for the MC 80.3x",
	Try:    "READ DUMP.V and CATA",
	Traces: true,
	Sample: egos.Sample,
	Setup: func(*flag.FlagSet) func(repl.Env) (repl.System, error) {
		return func(env repl.Env) (repl.System, error) {
			return egos.New(egos.Config{Console: env.Console, Printer: env.Printer, Trace: env.Trace}), nil
		}
	},
}

func main() { program.Main() }
