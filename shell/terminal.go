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
	Keys    LineKeys
}

// LineKeys are a system's own keys for editing a line at a [Terminal]. Each string
// is a set of characters, such as "\x18" for Ctrl-X. They take precedence over the
// terminal's usual keys, except for Enter and Ctrl-C. Lines from a stream arrive as
// they are, so a system applies its keys to those itself.
type LineKeys struct {
	// Erase deletes the character before the cursor, as Backspace does.
	Erase string

	// Cancel discards all that has been typed, as Ctrl-X does. If CancelEcho is
	// set, the text stays on the screen, followed by CancelEcho and a new line.
	Cancel, CancelEcho string

	// End ends the line at once. The key is not shown, and is the last character
	// of the line that is returned.
	End string

	// Quote makes the next key, other than Enter, an ordinary character. Both are
	// part of the line that is returned.
	Quote string

	// Hide turns the echo off and on again, for passwords. A Terminal returns this
	// key before and after each hidden part of the line, and the Console removes it.
	Hide string

	// KeepControls makes control keys ordinary characters of the line, shown as ^A
	// and so on. The exceptions are the keys above, Backspace, Ctrl-X, Tab in a
	// command, and Ctrl-D on an empty line. The cursor keys still edit.
	KeepControls bool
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
