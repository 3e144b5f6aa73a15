package pcos

import (
	"context"
	"slices"
	"strings"

	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/release"
)

// A command is a built-in command: its help, the parameters that it takes, and its
// body. On the original, each was a program in a file of its own.
type command struct {
	name    string
	alias   string // another name for it
	usage   string // one line for each form
	summary string // one sentence
	details string // the options, and an example
	run     func(*job) error

	title      string // the original's, which is followed by "Rev." and the revision
	showsTitle bool   // when it starts
	residence  residence
	onDisk     bool // its work is done by a program on the user's disk

	options   string // the letters that it takes after %
	minParams int    // the fewest parameters that it takes, not counting options
	maxParams int    // the most

	// tooMany, if not nil, is release 4.1a's error for more parameters than that.
	tooMany error

	// kinds says what each parameter must be. The last kind holds for all further
	// parameters. Without kinds, the body checks its parameters itself.
	kinds      []paramKind
	wrongKind  Error // the error for a parameter of another kind
	namesParam bool  // that error, and the one for a wrong option, say "in parameter N"
}

// manyParams stands for as many parameters as a line can hold.
const manyParams = maxCommandLength

// A residence says when the original kept a command in memory.
type residence int

const (
	onRequest  residence = iota // from PLOAD until PUNLOAD
	onUse                       // from its first use until PUNLOAD
	untilReset                  // from its first use until a reset
	always
)

// fileName returns the name of the command's file on the original's system disk.
// A program that stays in memory after its first use has the type .sav.
func (c *command) fileName() string {
	if c.residence == onUse || c.residence == untilReset {
		return strings.ToLower(c.name) + ".sav"
	}
	return strings.ToLower(c.name) + ".cmd"
}

// fullTitle returns the title with the revision, as in "File Copy Rev. 4.1a ".
func (c *command) fullTitle(r *release.Traits) string {
	revision := r.Revision
	if c.name == "FNEW" {
		revision = r.FnewRevision
	}
	return c.title + " Rev. " + revision + " "
}

// A paramKind is the set of things that a parameter may be.
type paramKind int

const (
	aText paramKind = 1 << iota
	aNumber
	leftOut
)

func kindOf(p cmdline.Param) paramKind {
	switch {
	case p.Absent():
		return leftOut
	case p.IsNumber():
		return aNumber
	}
	return aText
}

// check returns the original's error for the first option or parameter that the
// command does not take.
func (c *command) check(args cmdline.Args, r *release.Traits) error {
	for i, letters := range args.Options {
		if strings.Trim(letters, c.options) != "" {
			return c.refuse(ErrParameter, i+1)
		}
	}
	surplus := len(args.Params) > c.maxParams
	switch {
	case len(args.Params) < c.minParams:
		return ErrParameter
	case surplus && c.tooMany != nil && r.ErrorsByCommand:
		return c.tooMany
	case surplus:
		return ErrTooManyParameters
	case len(c.kinds) == 0:
		return nil
	}
	for i, p := range args.Params {
		allowed := c.kinds[min(i, len(c.kinds)-1)]
		if kindOf(p)&allowed == 0 {
			return c.refuse(c.wrongKind, p.Position)
		}
	}
	return nil
}

func (c *command) refuse(code Error, position int) error {
	if c.namesParam {
		return parameterError{code, position}
	}
	return code
}

// A job is one run of a built-in command.
type job struct {
	ctx context.Context
	sys *System
	cmd *command
	cmdline.Args

	// quiet is the option %n, which drops titles and reports and answers questions.
	quiet bool
}

// startJob parses the text after a command's name, and runs the command.
func startJob(ctx context.Context, s *System, c *command, text string) error {
	args, err := s.release.Syntax.Parse(text)
	if err != nil {
		return syntaxError(err)
	}
	j := &job{ctx: ctx, sys: s, cmd: c, Args: args, quiet: args.Has('n')}
	return s.runRedirected(args.Redirections, j.run)
}

func (j *job) run() error {
	s, c := j.sys, j.cmd
	if c.showsTitle && (!j.quiet || slices.Contains(s.release.QuietKeepsTitle, c.name)) {
		j.showTitle()
	}
	if c.residence != onRequest {
		j.makeResident(c)
	}
	if err := c.check(j.Args, s.release); err != nil {
		return err
	}
	return c.run(j)
}

func (j *job) showTitle() { j.sys.print(j.cmd.fullTitle(j.sys.release) + "\n") }

// errNoFile returns the error of FKILL, FLIST and FNEW for a line without a file's
// name. They say which parameter is missing only if an option comes before it.
func (j *job) errNoFile() error {
	if len(j.Options) == 0 {
		return ErrParameter
	}
	return inParameter(j.Param(0), ErrParameter)
}

// sayf prints a report, which %n drops.
func (j *job) sayf(format string, args ...any) {
	if !j.quiet {
		j.sys.printf(format, args...)
	}
}

// firstBadParam takes a verdict on each parameter in turn, from the one at index
// first on. It returns the error that names the first bad one, or nil.
func (j *job) firstBadParam(first int, acceptable ...bool) error {
	if i := slices.Index(acceptable, false); i >= 0 {
		return inParameter(j.Param(first+i), ErrParameter)
	}
	return nil
}

// reportBadParams is like firstBadParam, for a command that shows an error for each
// bad parameter. It reports whether there was any.
func (j *job) reportBadParams(first int, acceptable ...bool) bool {
	for i, ok := range acceptable {
		if !ok {
			j.sys.report(inParameter(j.Param(first+i), ErrParameter))
		}
	}
	return slices.Contains(acceptable, false)
}

// pick returns one of two words for a report, by whether a setting is on.
func pick(setting bool, on, off string) string {
	if setting {
		return on
	}
	return off
}
