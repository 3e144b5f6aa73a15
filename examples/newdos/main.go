// Newdos is NEWDOS/80 at a prompt, on disk images and folders.
package main

import (
	"errors"
	"flag"

	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name:   "newdos",
	Banner: "NEWDOS/80 version 2 for the TRS-80",
	Try:    "DIR and LIST README/TXT",
	Traces: true,
	Sample: newdos.Sample,
	Setup:  setup,
}

func main() { program.Main() }

func setup(flags *flag.FlagSet) func(repl.Env) (repl.System, error) {
	config := newdos.Config{Model: newdos.ModelI}
	flags.Func("model", "the TRS-80's `model`: 1 or 3 (default 1)", func(text string) error {
		model, known := map[string]newdos.Model{"1": newdos.ModelI, "3": newdos.ModelIII}[text]
		if !known {
			return errors.New("it must be 1 or 3")
		}
		config.Model = model
		return nil
	})
	flags.BoolVar(&config.Turbo, "turbo", false, "run programs that draw flat out, and not at the machine's pace")
	files := deviceFlags(flags)

	return func(env repl.Env) (repl.System, error) {
		config.Console = env.Console
		config.Printer = env.Printer
		config.Now = env.Now
		config.Trace = env.Trace
		if err := files.connect(env, &config); err != nil {
			return nil, err
		}
		return newdos.New(config), nil
	}
}
