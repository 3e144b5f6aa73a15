// Package shell is what the systems' command interpreters share: a [Console] to
// talk through, a [Table] of commands, the read-run [Loop], and command files.
// It parses nothing, since the systems' command lines have little in common.
//
// It also has the types that all five systems hand to a Go program: a [Snapshot]
// of the screen, the [Fault] of a program that crashed, and a traced [Call].
//
// # Limits
//
//	line of input                                 4096 bytes
//	command files open within one another         32
//	command files started by one typed command    1000
package shell

import (
	"context"
	"errors"
)

// A System is an operating system as [Loop] sees it.
type System interface {
	// ReadCommand shows the system's prompt and reads a line.
	ReadCommand(ctx context.Context) (string, error)

	// Run executes a command line, and any command files that it starts. It
	// shows the system's own error messages, and returns the error as well.
	Run(ctx context.Context, line string) error
}

// A SystemError is an error with one of the original system's own codes.
//
// When Run returns a SystemError unwrapped, the console has already shown the
// original's message, and there is no more to say. Any other error, including
// one that wraps a SystemError, tells the user something new.
type SystemError interface {
	error
	Code() int
}

// ErrQuit ends [Loop]. A host command returns it.
var ErrQuit = errors.New("quit")

// Loop reads and runs commands until input or the context ends. A command that
// fails does not stop it; what the system has not shown goes to report, which may
// be nil. The console should be the system's own.
func Loop(ctx context.Context, sys System, console *Console, report func(error)) error {
	if sys == nil {
		return errors.New("there is no system to run")
	}
	if console == nil {
		console = &Console{}
	}
	if report == nil {
		report = func(error) {}
	}
	for {
		line, err := sys.ReadCommand(ctx)
		if errors.Is(err, ErrInputEnded) || errors.Is(err, ErrEndKey) {
			console.EndLine()
			return console.Err()
		}
		if err == nil {
			err = console.Interruptible(ctx, func(ctx context.Context) error { return sys.Run(ctx, line) })
		}
		switch {
		case errors.Is(err, ErrQuit):
			return console.Err()
		case ctx.Err() != nil:
			return ctx.Err()
		case console.Err() != nil:
			return console.Err()
		case err == ErrInterrupted:
			console.EndLine()
		case NeedsReport(err):
			console.EndLine()
			report(err)
		}
	}
}

// NeedsReport tells whether an error from Run says more than the system showed.
func NeedsReport(err error) bool {
	_, shown := err.(SystemError)
	return err != nil && !shown
}
