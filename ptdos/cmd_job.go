package ptdos

import (
	"context"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/shell"
)

// A command is a built-in command together with its help.
type command struct {
	name    string
	usage   string // one line for each form
	summary string // one sentence
	details string
	run     func(*job) error
}

// boundTo returns the command as the table of one system holds it.
func (c command) boundTo(sys *System) shell.Command {
	return shell.Command{
		Name:    c.name,
		Usage:   c.usage,
		Summary: c.summary,
		Details: c.details,
		Run: func(ctx context.Context, arguments string) error {
			sys.start()
			j := &job{sys: sys, ctx: ctx, arguments: arguments}
			return j.finish(c.run(j))
		},
	}
}

// A job is one run of a built-in command.
type job struct {
	sys       *System
	ctx       context.Context
	arguments string // the text after the command's name

	opened  []*File  // the files that the command opened by name, to be closed at its end
	created []string // the files that it created
	lateErr error    // the first failure that the command did not stop for
}

// finish tidies up after a command, and returns the command's result.
func (j *job) finish(err error) error {
	for _, f := range j.opened {
		if !f.closed {
			j.failLater(f.release())
		}
	}
	if err == nil {
		err = j.lateErr
	}
	if err != nil {
		j.removeEmptyFiles()
	}
	return fromArguments(err)
}

// failLater notes an error, if it is the first, with which the command will end.
func (j *job) failLater(err error) {
	if j.lateErr == nil {
		j.lateErr = err
	}
}

// setback notes a failure that the command has shown itself. The commands after
// it still run, but Run returns the first such failure in the end.
func (j *job) setback(err error) {
	if j.sys.ci.setback == nil {
		j.sys.ci.setback = err
	}
}

// passOver reports a file that a command goes on without.
func (j *job) passOver(name string, err error) {
	code, _, _ := codeOf(err)
	j.printf("%s: %v\n", printable(name), code)
	j.setback(err)
}

// printf prints where SETOUT has said. A failure becomes the command's result.
func (j *job) printf(format string, values ...any) {
	if j.lateErr == nil {
		j.lateErr = j.sys.print(j.ctx, fmt.Sprintf(format, values...))
	}
}

// printable replaces the control characters in a name from a disk.
func printable(name string) string { return monitor.Characters([]byte(name)) }

// ask puts a question on the console, and reads a line as the answer.
func (j *job) ask(format string, values ...any) (string, error) {
	console := j.sys.console
	console.screen.endLine()
	console.screen.print(fmt.Sprintf(format, values...))
	answer, err := console.readAnswerLine(j.ctx)
	return strings.Trim(answer, args.Blanks), err
}

// confirm asks a question, and reports whether the answer starts with Y.
func (j *job) confirm(format string, values ...any) (bool, error) {
	answer, err := j.ask(format, values...)
	return isYes(answer) && !isBrokenOff(answer), err
}

// isBrokenOff reports an answer in which MODE SELECT was typed.
func isBrokenOff(answer string) bool { return strings.IndexByte(answer, keyMode) >= 0 }

func isYes(answer string) bool { return strings.HasPrefix(strings.ToUpper(answer), "Y") }
