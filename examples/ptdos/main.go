// Ptdos is PTDOS at a prompt, on disk images and folders.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"

	"example.com/dosfamily/ptdos"
	"example.com/dosfamily/shell/repl"
)

var program = repl.Program{
	Name:   "ptdos",
	Banner: "PTDOS 1.5 for the Sol-20 and Helios II",
	Try:    "FILES and PRINT README",
	Traces: true,
	Sample: ptdos.Sample,
	Setup:  setup,
}

func setup(flags *flag.FlagSet) func(repl.Env) (repl.System, error) {
	in1 := flags.String("tape1-in", "", "CTAPE1 reads this `file`")
	in2 := flags.String("tape2-in", "", "CTAPE2 reads this `file`")
	out1 := flags.String("tape1-out", "", "CTAPE1 appends to this `file`")
	out2 := flags.String("tape2-out", "", "CTAPE2 appends to this `file`")
	return func(env repl.Env) (repl.System, error) {
		m := &machine{env: env}
		config := ptdos.Config{Console: env.Console, Printer: env.Printer, Trace: env.Trace}
		// The outputs come first, since they create a file that is also an input.
		config.Tape1Out = m.tapeToWrite(*out1)
		config.Tape2Out = m.tapeToWrite(*out2)
		config.Tape1In = m.tapeToRead(*in1)
		config.Tape2In = m.tapeToRead(*in2)
		m.System = ptdos.New(config)
		if m.err != nil {
			return nil, errors.Join(m.err, m.Close())
		}
		return m, nil
	}
}

// A machine is a system with the host files that stand for its cassettes.
type machine struct {
	*ptdos.System
	env    repl.Env
	inputs []io.Closer
	err    error // from opening the tapes
}

func (m *machine) tapeToWrite(path string) io.Writer {
	if path == "" {
		return nil
	}
	out, err := m.env.Output(path)
	m.err = errors.Join(m.err, err)
	return out
}

// tapeToRead keeps the file open, so that what is recorded on it can be read back.
func (m *machine) tapeToRead(path string) io.Reader {
	if path == "" {
		return nil
	}
	in, err := m.env.Host.Open(path)
	if err != nil {
		m.err = errors.Join(m.err, err)
		return nil
	}
	m.inputs = append(m.inputs, in)
	if info, err := in.Stat(); err == nil && info.IsDir() {
		m.err = errors.Join(m.err, fmt.Errorf("%s is a folder, and a tape is a file", path))
	}
	return in
}

// Close closes the system, and then the tapes that it read.
func (m *machine) Close() error {
	err := m.System.Close()
	for _, in := range m.inputs {
		err = errors.Join(err, in.Close())
	}
	return err
}

func main() { program.Main() }
