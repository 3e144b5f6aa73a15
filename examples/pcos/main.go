// Pcos is PCOS for the Olivetti M20 at a prompt, on disk images and folders.
package main

import (
	"errors"
	"flag"

	"example.com/dosfamily/pcos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name:   "pcos",
	Banner: "PCOS for the Olivetti M20",
	Try:    "vq, fl readme and hello",
	Sample: pcos.Sample,
	Traces: true,
	Setup: func(flags *flag.FlagSet) func(repl.Env) (repl.System, error) {
		var config pcos.Config
		flags.Var(&config.Release, "release", "follow `RELEASE` 2.0 (the default) or 4.1")
		hardCopy := flags.String("hardcopy", "", "save what SPRINT prints as the PNG `FILE`, and then as FILE-2 and so on")
		ports := []func(repl.Env) error{
			portFlags(flags, "serial", "com:", &config.SerialIn, &config.SerialOut),
			portFlags(flags, "serial1", "com1:", &config.Serial1In, &config.Serial1Out),
			portFlags(flags, "serial2", "com2:", &config.Serial2In, &config.Serial2Out),
			portFlags(flags, "ieee", "ieee:", &config.IEEEIn, &config.IEEEOut),
		}
		return func(env repl.Env) (_ repl.System, err error) {
			config.Console, config.Printer, config.Now = env.Console, env.Printer, env.Now
			config.Trace = env.Trace
			config.HardCopy = pngFiles(env.Host, *hardCopy)
			for _, connect := range ports {
				err = errors.Join(err, connect(env))
			}
			return pcos.New(config), err
		}
	},
}

func main() { program.Main() }
