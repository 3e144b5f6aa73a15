// Udos is UDOS 2.2 at a prompt, on disk images and folders.
package main

import (
	"flag"

	"example.com/dosfamily/shell/repl"
	"example.com/dosfamily/udos"
)

var program = repl.Program{
	Name:   "udos",
	Banner: "UDOS 2.2 for the P8000",
	Try:    "CAT and PRINT README",
	Traces: true,
	Sample: udos.Sample,
	Setup: func(*flag.FlagSet) func(repl.Env) (repl.System, error) {
		return func(env repl.Env) (repl.System, error) {
			return udos.New(udos.Config{Console: env.Console, Printer: env.Printer, Now: env.Now, Trace: env.Trace}), nil
		}
	},
}

func main() { program.Main() }
