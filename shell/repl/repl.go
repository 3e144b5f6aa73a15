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
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// A System is an operating system as the REPL sees it. If it also has the method
// Snapshot() shell.Snapshot, then -screenshot and !screenshot save its screen.
type System interface {
	shell.System
	Mount(drive int, host afero.Fs, path string, options ...fs.Option) error
	Eject(drive int) error
	Drives() *fs.Drives
	Commands() *shell.Table
	Boot(ctx context.Context) error
	Close() error
}

// A snapshotter is a System whose screen can be saved as a picture.
type snapshotter interface {
	Snapshot() shell.Snapshot
}

// A Program is the REPL of one system.
type Program struct {
	Name   string
	Banner string // shown at the start
	Try    string // commands to suggest for the sample disk

	// Traces is set if the system runs machine code, and so has the flag -trace.
	Traces bool

	// Sample makes the disk that is mounted when no path is given. Without it,
	// that disk is blank.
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

// Host is the world outside a Program. A nil Fs is an empty file system, a nil
// Stdin has no input, and a nil Stdout or Stderr discards.
type Host struct {
	Fs             afero.Fs
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

func (h Host) withDefaults() Host {
	if h.Fs == nil {
		h.Fs = afero.NewMemMapFs()
	}
	if h.Stdout == nil {
		h.Stdout = io.Discard
	}
	if h.Stderr == nil {
		h.Stderr = io.Discard
	}
	return h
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
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals()...)
	status := p.Run(ctx, os.Args[1:], Host{afero.NewOsFs(), os.Stdin, os.Stdout, os.Stderr})
	stop()
	os.Exit(status)
}

// Run runs the program and returns its exit status: 1 for a failure, and 2 for
// wrong use. It edits lines if standard input and output are a terminal. In that
// case a goroutine reads standard input until it ends, also after Run has returned.
func (p Program) Run(ctx context.Context, args []string, host Host) int {
	r := &run{program: p, host: host.withDefaults()}
	if p.Setup == nil {
		r.report(errNoSystem)
		return exitFailure
	}
	newSystem, err := r.parse(args)
	if errors.Is(err, flag.ErrHelp) {
		return exitOK
	}
	if err != nil {
		r.report(fmt.Errorf("%w (-h lists the flags)", err))
		return exitUsage
	}
	restoreTerminal := r.openConsole()
	defer restoreTerminal()

	err = r.start(newSystem)
	if err != nil {
		return r.finish(err, nil)
	}
	err = r.converse(ctx)
	if err != nil && err == ctx.Err() {
		err = context.Cause(ctx) // which names the signal
	}
	return r.finish(err, r.finalScreenshot())
}

var errNoSystem = errors.New("the program's Setup makes no system")
