package shell

import (
	"context"
	"io"
)

// A Terminal is an interactive screen and keyboard. Package repl has one for
// the real thing. Its Read methods give ErrInterrupted for Ctrl-C.
type Terminal interface {
	// Write takes UTF-8 with ANSI escape sequences. LF starts a new line.
	io.Writer

	// ReadLine lets the user edit a line, and ends it on the screen. With
	// ErrInterrupted it returns what was typed so far. Ctrl-D on an empty line
	// gives ErrEndKey.
	ReadLine(ctx context.Context, request LineRequest) (string, error)

	// ReadKey waits for a key, and does not echo it.
	ReadKey(ctx context.Context) (Key, error)

	// PollKey returns a key if one has been typed.
	PollKey() (Key, bool)

	// Size returns the screen's size in characters.
	Size() (columns, rows int)

	// OnInterrupt sets what Ctrl-C calls while nothing is reading. It may be nil.
	OnInterrupt(stop func())
}

// A LineRequest describes a line to be read at a Terminal.
type LineRequest struct {
	Prompt  string // already on the screen, to the left of the cursor
	Initial string // offered for editing
	Command bool   // history and completion apply
}

// A Key is a character, or one of the negative values for keys that have none.
type Key rune

// Keys that have a character. A letter with Ctrl is its control code.
const (
	KeyBackspace Key = '\b'
	KeyTab       Key = '\t'
	KeyEnter     Key = '\r'
	KeyEscape    Key = 0x1B
)

// Keys that only a Terminal has.
const (
	KeyUp Key = -1 - iota
	KeyDown
	KeyLeft
	KeyRight
	KeyHome
	KeyEnd
	KeyPageUp
	KeyPageDown
	KeyInsert
	KeyDelete
)
