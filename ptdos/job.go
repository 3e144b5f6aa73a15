package ptdos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/als8"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/shell"
)

// A job is one run of a built-in command.
type job struct {
	*System
	ctx  context.Context
	text string // its arguments

	opened  []*File // by name, to be closed at the end
	created []string
	err     error // the first failure of output
}

// bind makes a method of job a command's Run.
func (s *System) bind(run func(*job) error) func(context.Context, string) error {
	return func(ctx context.Context, args string) error {
		s.start()
		j := &job{System: s, ctx: ctx, text: args}
		err := run(j)
		for _, f := range j.opened {
			if !f.closed {
				j.fail(f.release())
			}
		}
		if err = cmp.Or(err, j.err); err != nil {
			j.removeEmpty()
		}
		return err
	}
}

// removeEmpty takes away the files that a failed command made and never wrote.
func (j *job) removeEmpty() {
	for _, name := range j.created {
		if e, err := j.find(name); err == nil && e.file.Size() == 0 && j.openers(e.file) == 0 {
			_ = e.file.Kill() // if it stays, it does no harm
		}
	}
}

func (j *job) fail(err error) { j.err = cmp.Or(j.err, err) }

// setback notes a failure that the command has shown, and goes on from.
func (j *job) setback(err error) { j.ci.setback = cmp.Or(j.ci.setback, err) }

// printf writes to the CI's output file. A failure ends the command in the end.
func (j *job) printf(format string, args ...any) {
	if j.err == nil {
		j.err = j.print(j.ctx, fmt.Sprintf(format, args...))
	}
}

// printable keeps a name from a disk on its line.
func printable(name string) string { return monitor.Characters([]byte(name)) }

// ask puts a question on the console, and reads the answer's line.
func (j *job) ask(format string, args ...any) (string, error) {
	j.console.EndLine()
	j.console.Printf(format, args...)
	answer, err := j.readLine(j.ctx)
	return strings.Trim(answer, blanks), err
}

func (j *job) confirm(format string, args ...any) (bool, error) {
	answer, err := j.ask(format, args...)
	return strings.HasPrefix(strings.ToUpper(answer), "Y"), err
}

// The ways in which commands open a named file. The small ones, which ran
// within the system, take their buffer from its buffer area.
var (
	inSystem = opening{}
	inOwn    = opening{private: true}
	ownBytes = opening{private: true, raw: true}
)

var (
	dataSpec  = Spec{Type: TypeData, BlockSize: disk.DefaultBlock}
	imageSpec = Spec{Type: TypeImage, BlockSize: disk.SectorSize}
)

func isNumber(arg string) bool { return strings.HasPrefix(arg, "#") }

// file returns the open file #n, or opens a named one until the command ends.
func (j *job) file(arg string, how opening) (*File, error) {
	if arg == "" {
		return nil, ErrNameExpected
	}
	if isNumber(arg) {
		number, err := parseFileNumber(arg)
		if err != nil {
			return nil, err
		}
		return j.File(j.ctx, number)
	}
	f, err := j.open(j.ctx, arg, how)
	if err == nil {
		j.opened = append(j.opened, f)
	}
	return f, err
}

// output is file, but creates a named one that does not exist.
func (j *job) output(arg string, spec Spec, how opening) (*File, error) {
	f, err := j.file(arg, how)
	if !errors.Is(err, ErrFileNotFound) {
		return f, err
	}
	if err := j.Create(arg, spec); err != nil {
		return nil, err
	}
	j.created = append(j.created, arg)
	return j.file(arg, how)
}

// keep leaves a file open after the command.
func (j *job) keep(f *File) {
	j.opened = slices.DeleteFunc(j.opened, func(other *File) bool { return other == f })
}

// leaveOpen is keep, and tells the user the file's number.
func (j *job) leaveOpen(f *File) {
	j.keep(f)
	j.printf("FILE NUMBER: #%X\n", f.number)
}

// closeUnless ends a command that closes even a numbered file, unless * is given.
func (j *job) closeUnless(star bool, f *File) error {
	if star {
		j.leaveOpen(f)
		return nil
	}
	return f.Close()
}

// done closes a file early, if the command opened it.
func (j *job) done(f *File) error {
	if !slices.Contains(j.opened, f) {
		return nil
	}
	j.keep(f)
	return f.release()
}

// contents reads a file from its cursor to its end.
func (j *job) contents(arg string) ([]byte, error) {
	f, err := j.file(arg, inOwn)
	if err != nil {
		return nil, err
	}
	data, err := f.readRest()
	return data, cmp.Or(err, j.done(f))
}

// replace gives a file new contents, or else leaves the old.
func (j *job) replace(arg string, spec Spec, data []byte) error {
	f, err := j.output(arg, spec, inOwn)
	if err != nil {
		return err
	}
	return cmp.Or(f.writeLast(data), j.done(f))
}

// rewrite is replace for an open file that has just been read.
func (f *File) rewrite(data []byte) error {
	if err := optional(f.Rewind()); err != nil {
		return err
	}
	return f.writeLast(data)
}

// cutALS8 takes the mark <A> off a file's name.
func cutALS8(arg string) (name string, isALS8 bool) {
	const mark = "<A>"
	if end := len(arg) - len(mark); end >= 0 && strings.EqualFold(arg[end:], mark) {
		return arg[:end], true
	}
	return arg, false
}

// plainText returns a text file with CR after each line, however it was saved.
func plainText(name string, data []byte, isALS8 bool) (text []byte, err error) {
	if isALS8 {
		text, err = als8.Decode(data)
	} else {
		text, err = shell.CommandText(data, Format.Text)
	}
	if err != nil {
		return nil, syserr.Explainedf(ErrIllegalValue, "%s: %w", name, err)
	}
	return text, nil
}

// textBytes is the inverse of plainText.
func textBytes(text []byte, isALS8 bool) ([]byte, error) {
	if !isALS8 {
		return text, nil
	}
	data, err := als8.Encode(text)
	if err != nil {
		return nil, syserr.Explained(ErrIllegalValue, err)
	}
	return data, nil
}
