package egos

import (
	"context"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// pageLines is how many lines of a listing fill the screen.
const pageLines = 23

// A command is one of the ROM's commands, with its help.
type command struct {
	name    string
	usage   string // one line for each form
	summary string
	details string
	run     func(*job) error
}

// A job is one run of a command.
type job struct {
	*System
	ctx  context.Context
	args string // what follows the command's name, without the blanks around it
}

// bind makes the entry for a system's table of commands.
func (c command) bind(s *System) shell.Command {
	return shell.Command{
		Name: c.name, Usage: c.usage, Summary: c.summary, Details: c.details,
		Run: func(ctx context.Context, args string) error {
			return c.run(&job{System: s, ctx: ctx, args: strings.Trim(args, " ")})
		},
	}
}

// list sends lines to unit 3, with an empty line before and after them. Like the
// original, it takes no notice of an error code from the device.
func (j *job) list(lines []string) error {
	if err := fatal(j.LZOU(j.ctx)); err != nil {
		return err
	}
	for i, line := range lines {
		if i > 0 && i%pageLines == 0 {
			if err := j.awaitPage(); err != nil {
				return err
			}
		}
		text, _ := fs.NameBytes(line) // each rune came from a byte
		if err := fatal(j.LOUT(j.ctx, append(text, lineEnd))); err != nil {
			return err
		}
	}
	return fatal(j.LZOU(j.ctx))
}

// awaitPage waits for ENTER, if paging is on.
func (j *job) awaitPage() error {
	for j.console.Paging {
		if key, err := j.console.ReadKey(j.ctx); err != nil || key == shell.KeyEnter {
			return err
		}
	}
	return nil
}
