package newdos

import (
	"context"
	"math"
	"slices"

	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
	"example.com/dosfamily/shell"
)

// A command is a built-in command, together with its help.
type command struct {
	name    string
	usage   string // one line for each form
	summary string
	details string
	only    Model // the one model that has it, or 0 for both
	run     func(*job) error
}

// bind returns the command as a System's table holds it.
func (c command) bind(s *System) shell.Command {
	return shell.Command{
		Name: c.name, Usage: c.usage, Summary: c.summary, Details: c.details,
		Run: func(ctx context.Context, args string) error {
			p := newParser(args)
			if p.Rest() == "," {
				p.More() // A separator may follow the name even if no argument does.
			}
			// A file that a failed command leaves open stays unfinished, as on the original.
			unfinished := slices.Clone(s.unfinished)
			defer func() {
				s.unfinished = slices.DeleteFunc(unfinished, func(f *FCB) bool { return !f.open })
			}()
			return c.run(&job{System: s, ctx: ctx, text: args, args: p})
		},
	}
}

// A job is one run of a command.
type job struct {
	*System
	ctx  context.Context
	text string         // the arguments as they were typed
	args *syntax.Parser // what has not yet been taken of them
}

func (j *job) show(text string) { j.devices.show(j.ctx, text) }

func (j *job) showf(format string, args ...any) { j.devices.showf(j.ctx, format, args...) }

// refuse shows a failure for which the DOS has no code, and returns it.
func (j *job) refuse(message string) error {
	j.show("\n" + message + "\n")
	return refusal(message)
}

// takeDrive takes the number of a drive that the machine has.
func (j *job) takeDrive() int {
	n := j.args.Number(0, math.MaxUint16)
	j.args.Fail(j.SelectDrive(n))
	return n
}

// unlockDisk takes "[PASSWORD:]DRIVE", the first argument of the commands that
// change a disk as a whole. It checks the disk's password.
func (j *job) unlockDisk() (drive int, d *disk.Disk, err error) {
	p := j.args
	p.More()
	password := p.Word(disk.PasswordLength)
	if !p.Take(":") && password != "" {
		p.Fail(ErrBadParameter)
	}
	drive = j.takeDrive()
	if err := p.Err(); err != nil {
		return 0, nil, err
	}
	if d, err = j.diskIn(drive); err != nil {
		return 0, nil, err
	}
	if j.enabled(optionPasswords) && disk.HashPassword(password) != d.Label().Password {
		return 0, nil, ErrDiskAccessDenied
	}
	return drive, d, nil
}

// onlyFilespec takes the arguments of a command that has nothing but a filespec.
func (j *job) onlyFilespec() (string, error) {
	name := j.args.FirstFilespec()
	return name, j.args.End()
}
