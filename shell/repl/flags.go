package repl

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"time"
)

const clockLayout = "2006-01-02T15:04:05"

type flags struct {
	commands      []string
	paths         []string
	readOnly, raw bool
	boot, trace   bool
	page, pageSet bool
	printer       string
	screenshot    string
	now           func() time.Time
}

// parse reads the arguments, and returns the function that makes the system.
func (r *run) parse(args []string) (func(Env) (System, error), error) {
	f := &r.flags
	set := flag.NewFlagSet(r.program.Name, flag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.Func("c", "run `LINE` and exit; may be repeated, and stops at the first that fails", func(line string) error {
		f.commands = append(f.commands, line)
		return nil
	})
	set.BoolVar(&f.readOnly, "readonly", false, "write-protect every drive")
	set.BoolVar(&f.raw, "raw", false, "keep exact bytes in folders, instead of host text")
	set.BoolVar(&f.boot, "boot", false, "run the first drive's start-up commands")
	set.BoolVar(&f.page, "page", false, "stop at each full screen (the default at a terminal)")
	set.StringVar(&f.printer, "printer", "", "append the printer's output to `FILE`")
	set.StringVar(&f.screenshot, "screenshot", "", "save the screen at exit as a new PNG `FILE`")
	if r.program.Traces {
		set.BoolVar(&f.trace, "trace", false, "show each system call of a program on standard error")
	}
	f.now = time.Now
	set.Func("clock", "stop the clock at `TIME`, such as 1988-03-15T12:00:00", func(text string) error {
		stopped, err := time.Parse(clockLayout, text)
		if err != nil {
			return errors.New("it must look like 1988-03-15T12:00:00")
		}
		f.now = func() time.Time { return stopped }
		return nil
	})
	newSystem := r.program.Setup(set)

	paths, err := ParseArgs(set, args)
	f.paths = paths
	if errors.Is(err, flag.ErrHelp) {
		r.usage(set)
	}
	set.Visit(func(given *flag.Flag) { f.pageSet = f.pageSet || given.Name == "page" })
	return newSystem, err
}

func (r *run) usage(set *flag.FlagSet) {
	fmt.Fprintf(r.host.Stdout, `%s

usage: %s [flags] [[N=]PATH ...]

Each PATH is a disk image or a folder, for the next drive or for drive N.
With none, there is a sample disk in memory.

`, r.program.Banner, r.program.Name)
	set.SetOutput(r.host.Stdout)
	set.PrintDefaults()
}

// ParseArgs parses flags wherever they stand before a "--", and returns the
// other arguments. A nil set has no flags.
func ParseArgs(set *flag.FlagSet, args []string) ([]string, error) {
	if set == nil {
		set = flag.NewFlagSet("", flag.ContinueOnError)
		set.SetOutput(io.Discard)
	}
	var others []string
	for len(args) > 0 {
		if err := set.Parse(args); err != nil {
			return nil, err
		}
		rest := set.Args()
		if len(rest) == 0 || slices.Contains(args[:len(args)-len(rest)], "--") {
			return append(others, rest...), nil
		}
		others = append(others, rest[0])
		args = rest[1:]
	}
	return others, nil
}
