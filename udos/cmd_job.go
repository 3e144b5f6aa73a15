package udos

import (
	"context"
	"fmt"
	"unicode"

	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

// A command is a built-in command together with its help.
type command struct {
	name    string
	usage   string // one line for each form; the small letters of an internal command may be left out
	summary string
	details string
	run     func(*job) error

	// For an external command: the memory that the original took, unless that was
	// usualFootprint, and whether it loaded even into memory that was in use.
	memory memory.Span
	forced bool
}

// usualFootprint is the first KB of the user's memory.
var usualFootprint = memory.Span{First: 0x4000, Last: 0x43FF}

// footprint returns the memory that the command claims while it is loaded.
func (c command) footprint() memory.Span {
	if c.memory == (memory.Span{}) {
		return usualFootprint
	}
	return c.memory
}

// boundTo returns the command as an entry for a system's table.
func (c command) boundTo(sys *System) shell.Command {
	return shell.Command{
		Name: c.name, Usage: c.usage, Summary: c.summary, Details: c.details,
		Run: func(ctx context.Context, args string) error { return c.run(&job{sys, ctx, args}) },
	}
}

// The units that commands use for their files. Each command takes the ones that its
// original took, since their numbers show in messages and in LADT.
const (
	workUnit       = 4
	secondWorkUnit = 5
	sourceUnit     = 6
	listFileUnit   = 6
	copyUnit       = 7
)

// A job is one run of a command.
type job struct {
	sys  *System
	ctx  context.Context
	args string // what has not been taken of the text after the command's name
}

// word takes the next word of the arguments. At their end it is empty.
func (j *job) word() string {
	word, rest := syntax.Word(j.args)
	j.args = rest
	return word
}

// hasMore reports whether a word is left.
func (j *job) hasMore() bool { return syntax.NextCommand(j.args) != "" }

// words takes all the words that are left.
func (j *job) words() []string {
	words := syntax.Words(j.args)
	j.args = ""
	return words
}

// expression takes the next word as a hexadecimal expression.
func (j *job) expression() (uint16, error) {
	value, ok := syntax.Expression(j.word())
	if !ok {
		return 0, ErrOperand
	}
	return value, nil
}

// file takes the next word as the name of a file.
func (j *job) file() (target, error) { return j.sys.devices.resolveFile(j.word()) }

// linkFor links a unit to a file's device, if it has one. The original does that
// whenever it parses a name, even if the command then fails, and LADT shows it.
func (j *job) linkFor(unit int, file target) {
	if file.device != nil {
		j.unit(unit).device = file.device
	}
}

func (j *job) unit(number int) *Unit { return j.sys.Unit(number) }

func (j *job) verbose() bool { return j.sys.cells.has(flagVerbose) }

// say shows a line.
func (j *job) say(format string, args ...any) { j.sys.say(j.ctx, format, args...) }

// refuse shows the command's own message for an error, and returns the error. It
// shows nothing for nil or a fatal error.
func (j *job) refuse(err error, format string, args ...any) error {
	if !hasCode(err) {
		return err
	}
	text := fmt.Sprintf(format, args...)
	j.say("%s", text)
	return alreadyShown(err, text)
}

func (j *job) refuseNotReady(drive int) error {
	return j.refuse(ErrNotReady, "DRIVE %s IS NOT READY", syntax.DriveName(drive))
}

// abort shows an error unless that has been done, and has PROGRAM ABORT follow it.
// It leaves nil alone.
func (j *job) abort(err error) error {
	if err == nil {
		return nil
	}
	j.sys.showError(j.ctx, err)
	return aborted(err)
}

// checkEscape returns an error if a long command is to stop, because the user has
// typed ESC or because its output fails.
func (j *job) checkEscape() error {
	escaped, err := j.sys.console.escaped(j.ctx)
	switch {
	case escaped:
		return ErrProgramAbort
	case err != nil:
		return err
	}
	return j.sys.outputErr
}

// ask shows a question, and returns the key that answers it in upper case.
// Meanwhile the user may change disks with a host command.
func (j *job) ask(question string) (byte, error) {
	key, err := j.sys.readKey(j.ctx, question)
	if err != nil {
		return 0, err
	}
	if key != '\r' {
		j.sys.console.echo(key)
	}
	j.say("")
	return byte(unicode.ToUpper(rune(key))), nil
}

// askYes shows a question, and reports whether the answer is Y.
func (j *job) askYes(question string) (bool, error) {
	key, err := j.ask(question)
	return key == 'Y', err
}

// askLine shows a question, and returns the line that answers it.
func (j *job) askLine(question string) (string, error) { return j.sys.readLine(j.ctx, question) }
