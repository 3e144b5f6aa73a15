package newdos

import (
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/newdos/internal/syntax"
)

// This file has what the calls know of the command interpreter above them.

const maxCommandLength = 79

// A level says on whose behalf commands are running. It is zero at the prompt.
type level struct {
	calls    int  // of DOSCall, within one another
	programs int  // that have started and not yet ended
	miniDOS  bool // a program has been interrupted, and must not be overwritten
	sparing  bool // the calling program has asked for MINI-DOS's limits on one command
	unseen   bool // the command came from DOSCall, and is not on the screen
}

// A transfer is an error that is no failure. It carries control outwards, past
// any programs and levels, as the original did by resetting the stack.
type transfer string

func (t transfer) Error() string { return string(t) }

const (
	toReboot transfer = "the DOS is restarting"
	toPrompt transfer = "the DOS is returning to its prompt"
	toCaller transfer = "MINI-DOS is returning"
)

// errEnterDebug stops the processor, so that the debugger can take over at PC.
var errEnterDebug = errors.New("DEBUG takes over")

// upcalls are the functions through which a lower part of the DOS reaches a
// higher one. New wires them.
type upcalls struct {
	interpret  func(ctx context.Context, line string) error // runs a line within the present command
	dosCall    func(ctx context.Context, line string) error // is System.DOSCall
	miniDOS    func(ctx context.Context) error              // is System.MiniDOS
	debugger   func(ctx context.Context) ([]uint16, error)  // takes DEBUG's commands, and returns breakpoints
	idle       func(ctx context.Context) error              // lets one tick of the clock pass
	needsTicks func() bool                                  // tells whether ticks must go on during a wait for a key
}

// newParser returns a parser that fails with the DOS's own error codes.
func newParser(text string) *syntax.Parser {
	return syntax.NewParser(text, syntax.Errors{Keyword: ErrIllegalKeyword, Parameter: ErrBadParameter, Filespec: ErrBadFilespec})
}

// storeCommand puts a command line in memory, where a program looks for its
// arguments. args is the end of the line, from the separator after the name.
func (s *System) storeCommand(line, args string) {
	m := s.machine
	m.SetBytes(m.cells.command, []byte(strings.ToUpper(line)+"\r"))
	s.arguments = m.cells.command + uint16(len(line)-len(afterSeparator(args)))
}

// afterSeparator drops the comma or the blanks with which a text starts.
func afterSeparator(text string) string {
	if rest, found := strings.CutPrefix(text, ","); found {
		return rest
	}
	return strings.TrimLeft(text, " ")
}

// countStart counts a chain file, a jump in one or a restart, and refuses it if
// too many have followed each other without a key being typed.
func (s *System) countStart(name string) error {
	if err := s.nesting.Enter(name); err != nil {
		return err
	}
	s.nesting.Leave() // none of them returns to the one before
	return nil
}
