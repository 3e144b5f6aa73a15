package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// A run is the state of one Program.Run.
type run struct {
	program Program
	host    Host
	flags   flags
	console *shell.Console
	system  System
	outputs []io.Closer
}

// report shows a host warning or failure. A name from a disk may be in it.
func (r *run) report(err error) {
	lines := strings.Split(err.Error(), "\n")
	for i, line := range lines {
		lines[i] = fs.Printable(line)
	}
	fmt.Fprintf(r.host.Stderr, "%s: %s\n", r.program.Name, strings.Join(lines, "\n"))
}

// finish closes everything, reports the errors that the system has not shown
// itself, and returns the exit status.
func (r *run) finish(commandErr, screenshotErr error) int {
	if errors.Is(commandErr, shell.ErrQuit) {
		commandErr = nil
	}
	var unshown error
	if shell.NeedsReport(commandErr) {
		r.console.EndLine()
		unshown = commandErr
	}
	unshown = errors.Join(unshown, screenshotErr, r.close())
	if unshown != nil {
		r.report(unshown)
	}
	if commandErr != nil || unshown != nil {
		return exitFailure
	}
	return exitOK
}

// openConsole returns the function that puts a terminal back as it was.
func (r *run) openConsole() (restore func()) {
	restore = func() {}
	if t := openTerminal(r.host.Stdin, r.host.Stdout, r.complete); t != nil {
		r.console = shell.NewTerminalConsole(t)
		restore = t.close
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
	r.console.OnWarning = r.report
	return restore
}

// start makes the system and mounts its disks.
func (r *run) start(newSystem func(Env) (System, error)) error {
	if newSystem == nil {
		return errNoSystem
	}
	env := Env{Console: r.console, Now: r.flags.now, Output: r.output, Host: r.host.Fs, Warn: r.report}
	if r.flags.trace {
		env.Trace = func(call shell.Call) { fmt.Fprintln(r.host.Stderr, fs.Printable(call.String())) }
	}
	printer, err := r.openPrinter()
	if err != nil {
		return err
	}
	env.Printer = printer
	system, err := newSystem(env)
	if err != nil {
		return err
	}
	if system == nil {
		return errNoSystem
	}
	r.system = system
	if r.flags.screenshot != "" {
		// Refusing now is kinder than after a whole session.
		if err := r.checkScreenshot(r.flags.screenshot); err != nil {
			return err
		}
	}
	if len(r.flags.paths) == 0 {
		return r.mountSamples()
	}
	return r.mountArguments()
}

func (r *run) openPrinter() (io.Writer, error) {
	if r.flags.printer == "" {
		return &missingPrinter{warn: r.report}, nil
	}
	return r.output(r.flags.printer)
}

func (r *run) output(path string) (io.Writer, error) {
	f, err := r.host.Fs.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	r.outputs = append(r.outputs, f)
	return f, nil
}

// A missingPrinter discards what is printed, and says so once.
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
		}
		if shell.NeedsReport(err) {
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
		r.console.EndLine()
		if err != nil {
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
	errs = append(errs, r.console.Close())
	for _, f := range r.outputs {
		errs = append(errs, f.Close())
	}
	return errors.Join(errs...)
}
