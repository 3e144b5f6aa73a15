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
	model := newdos.ModelI
	flags.Func("model", "the TRS-80's `model`: 1 or 3 (default 1)", func(text string) error {
		if model = map[string]newdos.Model{"1": newdos.ModelI, "3": newdos.ModelIII}[text]; model == 0 {
			return errors.New("it must be 1 or 3")
		}
		return nil
	})
	serialIn := flags.String("serial-in", "", "the Model III's serial port reads from `file`")
	serialOut := flags.String("serial-out", "", "the Model III's serial port appends to `file`")

	return func(env repl.Env) (_ repl.System, err error) {
		config := newdos.Config{Model: model, Console: env.Console, Printer: env.Printer, Now: env.Now, Trace: env.Trace}
		if model != newdos.ModelIII && *serialIn+*serialOut != "" {
			return nil, errors.New("the serial port needs -model 3")
		}
		if *serialIn != "" {
			config.SerialIn, err = env.Host.Open(*serialIn)
		}
		if *serialOut != "" && err == nil {
			config.SerialOut, err = env.Output(*serialOut)
		}
		return newdos.New(config), err
	}
}
