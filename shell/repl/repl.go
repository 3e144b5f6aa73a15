// Package repl turns a system into a program: flags, line editing, and the host
// commands such as !mount. A main function needs little more than
//
//	repl.Program{Name: "newdos", Sample: newdos.Sample, Setup: setup}.Main()
package repl

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// A System is an operating system as the REPL sees it.
type System interface {
	shell.System
	Mount(drive int, host afero.Fs, path string, options ...fs.Option) error
	Eject(drive int) error
	Drives() *fs.Drives
	Commands() *shell.Table
	Boot(ctx context.Context) error
	Close() error
}

// A Program is the REPL of one system.
type Program struct {
	Name   string
	Banner string // shown at the start
	Try    string // commands to suggest for the sample disk

	// Traces is set if the system runs machine code, and so has the flag -trace.
	Traces bool

	// Sample makes the disk that is mounted when no path is given.
	Sample func() (fs.Disk, error)

	// Setup defines the system's own flags, if any. It returns the function that
	// makes the system once they are parsed.
	Setup func(*flag.FlagSet) func(Env) (System, error)
}

// Env is what the common flags give a system for its Config.
type Env struct {
	Console *shell.Console
	Printer io.Writer
	Now     func() time.Time
	Trace   func(shell.Call) // nil without -trace

	// Output returns a writer that appends to a host file, for a device that a
	// flag of the system's own names. The REPL closes it.
	Output func(path string) (io.Writer, error)

	// Host is where the paths in flags lead.
	Host afero.Fs

	// Warn shows a host warning on standard error.
	Warn func(error)
}

// Host is the world outside a Program.
type Host struct {
	Fs             afero.Fs
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Exit statuses.
const (
	exitOK = iota
	exitFailure
	exitUsage
)

// Main runs the program on the operating system's files and streams, and exits.
func (p Program) Main() {
	Tune()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := p.Run(ctx, os.Args[1:], Host{afero.NewOsFs(), os.Stdin, os.Stdout, os.Stderr})
	stop()
	os.Exit(status)
}

// Run runs the program and returns its exit status: 1 for a failure, and 2 for
// wrong use. It edits lines if standard input and output are a terminal.
func (p Program) Run(ctx context.Context, args []string, host Host) int {
	r := &run{program: p, host: host}
	newSystem, err := r.parse(args)
	if errors.Is(err, flag.ErrHelp) {
		return exitOK
	} else if err != nil {
		r.report(fmt.Errorf("%w (-h lists the flags)", err))
		return exitUsage
	}
	defer r.openConsole()()

	err = r.start(newSystem)
	if err == nil {
		err = r.converse(ctx)
	}
	if err = errors.Join(r.unshown(err), r.close()); err != nil {
		r.report(err)
	}
	if err != nil || r.failed {
		return exitFailure
	}
	return exitOK
}

// A run is the state of one Program.Run.
type run struct {
	program Program
	host    Host
	flags   flags
	console *shell.Console
	system  System
	outputs []io.Closer
	failed  bool
}

// report shows a host warning or failure. A name from a disk may be in it.
func (r *run) report(err error) {
	lines := strings.Split(err.Error(), "\n")
	for i, line := range lines {
		lines[i] = fs.Printable(line)
	}
	fmt.Fprintf(r.host.Stderr, "%s: %s\n", r.program.Name, strings.Join(lines, "\n"))
}

// unshown returns the part of an error that is still to be reported.
func (r *run) unshown(err error) error {
	if errors.Is(err, shell.ErrQuit) {
		return nil
	}
	if r.failed = err != nil; shell.NeedsReport(err) {
		r.console.EndLine()
		return err
	}
	return nil
}

// openConsole returns the function that puts a terminal back as it was.
func (r *run) openConsole() (restore func()) {
	restore = func() {}
	if t := openTerminal(r.host.Stdin, r.host.Stdout, r.complete); t != nil {
		r.console, restore = shell.NewTerminalConsole(t), t.close
		if isTerminal(r.host.Stderr) {
			r.host.Stderr = crlfWriter{r.host.Stderr}
		}
	} else {
		r.console = shell.NewConsole(r.host.Stdin, r.host.Stdout)
	}
	if r.flags.pageSet {
		r.console.Paging = r.flags.page
	}
	r.console.HostCommand = r.typedHostCommand
	return restore
}

func (r *run) start(newSystem func(Env) (System, error)) (err error) {
	env := Env{Console: r.console, Now: r.flags.now, Output: r.output, Host: r.host.Fs, Warn: r.report}
	if r.flags.trace {
		env.Trace = func(call shell.Call) { fmt.Fprintln(r.host.Stderr, fs.Printable(call.String())) }
	}
	if r.flags.printer == "" {
		env.Printer = &missingPrinter{warn: r.report}
	} else if env.Printer, err = r.output(r.flags.printer); err != nil {
		return err
	}
	system, err := newSystem(env)
	if err != nil {
		return err
	}
	r.system = system
	if len(r.flags.paths) == 0 {
		return r.mountSamples()
	}
	return r.mountArguments()
}

func (r *run) output(path string) (io.Writer, error) {
	f, err := r.host.Fs.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	r.outputs = append(r.outputs, f)
	return f, nil
}

type missingPrinter struct {
	warn   func(error)
	warned bool
}

func (p *missingPrinter) Write(text []byte) (int, error) {
	if !p.warned {
		p.warned = true
		p.warn(errors.New("there is no printer; start with -printer FILE to keep its output"))
	}
	return len(text), nil
}

// converse runs the -c commands up to the first that fails, or else the loop.
func (r *run) converse(ctx context.Context) error {
	scripted := len(r.flags.commands) > 0
	if !scripted {
		r.greet()
	}
	if r.flags.boot {
		err := r.console.Interruptible(ctx, r.system.Boot)
		if err != nil && (scripted || errors.Is(err, shell.ErrQuit)) {
			return err
		} else if shell.NeedsReport(err) {
			r.report(err)
		}
	}
	if !scripted {
		return shell.Loop(ctx, r.system, r.console, r.report)
	}
	for _, line := range r.flags.commands {
		execute := r.system.Run
		if strings.HasPrefix(line, "!") {
			execute = r.hostCommand
		}
		err := r.console.Interruptible(ctx, func(ctx context.Context) error { return execute(ctx, line) })
		if r.console.EndLine(); err != nil {
			return err
		}
	}
	return r.console.Err()
}

func (r *run) greet() {
	r.console.Printf("%s\n", r.program.Banner)
	if len(r.flags.paths) == 0 {
		r.console.Printf("The sample files are in memory, so nothing is kept. Try %s.\n", r.program.Try)
	}
	if len(r.flags.paths) == 0 || r.console.Terminal() != nil {
		r.console.Print("!help lists the commands, and !quit leaves.\n")
	}
}

func (r *run) close() error {
	var errs []error
	if r.system != nil {
		errs = append(errs, r.system.Close())
	}
	for _, f := range r.outputs {
		errs = append(errs, f.Close())
	}
	return errors.Join(errs...)
}
