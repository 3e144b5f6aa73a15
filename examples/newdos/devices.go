package main

import (
	"errors"
	"flag"
	"fmt"
	"io"

	"example.com/dosfamily/newdos"
	"example.com/dosfamily/shell/repl"
)

// deviceFiles names the host's files that stand for the machine's hardware.
type deviceFiles struct {
	rom                     string
	serialIn, serialOut     string
	cassetteIn, cassetteOut string
}

func deviceFlags(flags *flag.FlagSet) *deviceFiles {
	var f deviceFiles
	flags.StringVar(&f.rom, "rom", "", "take the machine's ROM from `file`, so that BASIC runs")
	flags.StringVar(&f.serialIn, "serial-in", "", "the Model III's serial port reads from `file`")
	flags.StringVar(&f.serialOut, "serial-out", "", "the Model III's serial port appends to `file`")
	flags.StringVar(&f.cassetteIn, "cassette-in", "", "the cassette recorder plays the .cas `file`")
	flags.StringVar(&f.cassetteOut, "cassette-out", "", "the cassette recorder appends to the .cas `file`")
	return &f
}

// connect opens the files that were named, and puts them in a Config.
func (f *deviceFiles) connect(env repl.Env, config *newdos.Config) (err error) {
	if config.Model != newdos.ModelIII && f.serialIn+f.serialOut != "" {
		return errors.New("the serial port needs -model 3")
	}
	if f.rom != "" {
		if config.ROM, err = readROM(env, f.rom, config.Model); err != nil {
			return err
		}
	}
	if config.SerialIn, config.SerialOut, err = openStreams(env, f.serialIn, f.serialOut); err != nil {
		return err
	}
	config.CassetteIn, config.CassetteOut, err = openStreams(env, f.cassetteIn, f.cassetteOut)
	return err
}

// openStreams opens a device's input and output. Each is nil if its name is empty.
func openStreams(env repl.Env, inName, outName string) (in io.Reader, out io.Writer, err error) {
	if inName != "" {
		if in, err = env.Host.Open(inName); err != nil {
			return nil, nil, err
		}
	}
	if outName != "" {
		out, err = env.Output(outName)
	}
	return in, out, err
}

func readROM(env repl.Env, name string, model newdos.Model) ([]byte, error) {
	const addressSpace = 1 << 16
	file, err := env.Host.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rom, err := io.ReadAll(io.LimitReader(file, addressSpace+1))
	if err != nil {
		return nil, err
	}
	if len(rom) > addressSpace {
		return nil, fmt.Errorf("%s: %w: it is larger than the machine's whole memory", name, newdos.ErrBadROM)
	}
	if err := newdos.CheckROM(model, rom); err != nil {
		return nil, fmt.Errorf("%s: %w (-model 1 or -model 3 chooses the machine)", name, err)
	}
	return rom, nil
}
