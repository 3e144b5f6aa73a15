// Ptdos is PTDOS at a prompt, on disk images and folders.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"io"

	"github.com/spf13/afero"

	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name:   "ptdos",
	Banner: "PTDOS 1.5 for the Sol-20 and Helios II",
	Try:    "FILES and PRINT README",
	Traces: true,
	Sample: ptdos.Sample,
	Setup: func(flags *flag.FlagSet) func(repl.Env) (repl.System, error) {
		tape1, tape2 := tapeFlags(flags, 1), tapeFlags(flags, 2)
		return func(env repl.Env) (_ repl.System, err error) {
			config := ptdos.Config{Console: env.Console, Printer: env.Printer, Trace: env.Trace}
			if config.Tape1In, config.Tape1Out, err = tape1(env); err != nil {
				return nil, err
			}
			if config.Tape2In, config.Tape2Out, err = tape2(env); err != nil {
				return nil, err
			}
			return ptdos.New(config), nil
		}
	},
}

// tapeFlags defines one recorder's flags, and returns the function that opens their files.
func tapeFlags(flags *flag.FlagSet, n int) func(repl.Env) (io.Reader, io.Writer, error) {
	from := flags.String(fmt.Sprintf("tape%d-in", n), "", fmt.Sprintf("CTAPE%d reads this `file`", n))
	to := flags.String(fmt.Sprintf("tape%d-out", n), "", fmt.Sprintf("CTAPE%d appends to this `file`", n))
	return func(env repl.Env) (in io.Reader, out io.Writer, err error) {
		if *from != "" {
			var tape []byte
			tape, err = afero.ReadFile(env.Host, *from)
			in = bytes.NewReader(tape)
		}
		if *to != "" && err == nil {
			out, err = env.Output(*to)
		}
		return in, out, err
	}
}

func main() { program.Main() }
