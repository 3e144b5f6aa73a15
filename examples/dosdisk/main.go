// Dosdisk gets files off and onto the disk images of five old systems, without
// being told their geometry. Run "dosdisk help" for its commands.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/spf13/afero"
	"golang.org/x/term"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell/repl"
)

// Exit statuses.
const (
	exitOK = iota
	exitFailure
	exitUsage
)

// memoryGoal keeps the extraction of a whole collection under 100 MB.
const memoryGoal = 80 << 20

// A command is one of dosdisk's commands, with its help.
type command struct {
	name, usage, summary, example string

	// least and most bound the number of arguments; most is 0 for no bound.
	least, most int

	// more, if not nil, returns further help.
	more func() string

	// setup defines the flags, and returns what to run once they are parsed.
	setup func(*tool, *flag.FlagSet) func(args []string) error
}

var commands = []command{
	lsCommand, getCommand, catCommand, putCommand, rmCommand, newCommand, checkCommand, convertCommand, extractCommand,
}

// A tool is one run of dosdisk.
type tool struct {
	host           afero.Fs
	stdout, stderr io.Writer
	formats        []*fs.Format // narrowed by -system
	failed         bool
}

// A usageError is a mistake on the command line.
type usageError string

func (e usageError) Error() string { return string(e) }

func isUsageError(err error) bool {
	_, ok := errors.AsType[usageError](err)
	return ok
}

func main() {
	repl.Tune()
	debug.SetMemoryLimit(memoryGoal)
	t := tool{host: afero.NewOsFs(), stdout: os.Stdout, stderr: os.Stderr}
	os.Exit(t.main(os.Args[1:]))
}

func (t *tool) main(args []string) int {
	t.formats = formats
	if len(args) == 0 {
		overview(t.stderr)
		return exitUsage
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		if len(args) == 1 {
			overview(t.stdout)
			return exitOK
		}
		args = []string{args[1], "-h"}
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == args[0] })
	if i < 0 {
		t.fail(fmt.Errorf("there is no command %q; dosdisk help lists them", args[0]))
		return exitUsage
	}
	err := t.run(commands[i], args[1:])
	if err != nil {
		t.fail(err)
	}
	if isUsageError(err) {
		fmt.Fprintf(t.stderr, "usage: dosdisk %s %s\n", commands[i].name, commands[i].usage)
		return exitUsage
	}
	if t.failed {
		return exitFailure
	}
	return exitOK
}

func (t *tool) run(c command, args []string) error {
	set := flag.NewFlagSet(c.name, flag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.Func("system", "the image's `SYSTEM`: "+systemNames(), t.chooseSystem)
	run := c.setup(t, set)
	args, err := repl.ParseArgs(set, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprintf(t.stdout, "usage: dosdisk %s %s\n\n%s\n\n", c.name, c.usage, c.summary)
		set.SetOutput(t.stdout)
		set.PrintDefaults()
		if c.more != nil {
			fmt.Fprint(t.stdout, c.more())
		}
		fmt.Fprintf(t.stdout, "\nExample:\n  dosdisk %s %s\n", c.name, c.example)
		return nil
	case err != nil:
		return usageError(err.Error())
	case len(args) < c.least:
		return usageError("an argument is missing")
	case len(args) > c.most && c.most > 0:
		return usageError("there are too many arguments")
	}
	return run(args)
}

func overview(w io.Writer) {
	fmt.Fprintf(w, "dosdisk works on the disk images of %s.\n\n", systemNames())
	for _, c := range commands {
		fmt.Fprintf(w, "  dosdisk %s %s\n", c.name, c.usage)
	}
	fmt.Fprint(w, "\nRun dosdisk help COMMAND for more. The exit status is 1 for a failure or\ndamage, and 2 for wrong use.\n")
}

func systemNames() string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.Name
	}
	return strings.Join(names, ", ")
}

func (t *tool) chooseSystem(name string) error {
	i := slices.IndexFunc(formats, func(f *fs.Format) bool { return strings.EqualFold(f.Name, name) })
	if i < 0 {
		return fmt.Errorf("it must be one of %s", systemNames())
	}
	t.formats = formats[i : i+1]
	return nil
}

// fail reports a failure. The command may go on with its other work.
func (t *tool) fail(err error) {
	t.failed = true
	if errors.Is(err, fs.ErrAmbiguous) {
		err = fmt.Errorf("%w; choose with -system", err)
	}
	t.note(err)
}

// note tells the user something that is no failure.
func (t *tool) note(err error) {
	for line := range strings.SplitSeq(err.Error(), "\n") {
		if !strings.HasPrefix(line, " ") {
			line = "dosdisk: " + line
		}
		fmt.Fprintln(t.stderr, fs.Printable(line))
	}
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// printf writes one line of output, in which text from a disk stays text.
func (t *tool) printf(format string, args ...any) {
	line := fs.Printable(fmt.Sprintf(format, args...))
	if _, err := fmt.Fprintln(t.stdout, line); err != nil && !t.failed {
		t.fail(err)
	}
}
