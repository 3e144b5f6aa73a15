// Newdos is NEWDOS/80 at a prompt, on disk images and folders.
package main

import (
	"flag"

	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name:   "newdos",
	Banner: "NEWDOS/80 version 2 for the TRS-80",
	Try:    "DIR and LIST README/TXT",
	Sample: newdos.Sample,
	Setup: func(*flag.FlagSet) func(repl.Env) (repl.System, error) {
		return func(env repl.Env) (repl.System, error) {
			return newdos.New(newdos.Config{Console: env.Console, Printer: env.Printer, Now: env.Now}), nil
		}
	},
}

func main() { program.Main() }
