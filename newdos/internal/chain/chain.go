// Package chain reads NEWDOS/80's chain files. A chain file stands in for the
// keyboard: its lines are commands for the DOS, or answers for a program.
package chain

import (
	"bytes"
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// A Kind says what a line is for. A line that is meant for the DOS itself starts
// with /./0 to /./5, or with one byte from 80H to 85H.
type Kind int

// The kinds of line, in the order of their codes.
const (
	Section Kind = iota // names the part that follows, and ends the part before
	Pause               // is shown, and waits for ENTER
	Remark              // is passed over
	Message             // is shown
	Jump                // names the section at which to go on
	Switch              // does what the command CHNON does
	Input               // has no code, and counts as typed
)

// A Line is one line of a chain file, without its code.
type Line struct {
	Kind Kind
	Text string
}

// A File is a chain file that is being read. A nil *File is one that is not active.
type File struct {
	name  string
	lines []Line
	next  int

	ended     bool
	suspended bool // by CHNON N
	leave     bool // CHNON Y has asked for a return to the calling program
}

// Parse reads a chain file, whichever way its text was saved.
func Parse(name string, data []byte, text fs.Text) (*File, error) {
	script, err := shell.NewScript(name, data, text)
	if err != nil {
		return nil, err
	}
	f := &File{name: name}
	for line, ok := script.Next(); ok; line, ok = script.Next() {
		kind, rest := cutCode([]byte(line))
		f.lines = append(f.lines, Line{kind, fs.NameString(asTyped(rest))})
	}
	return f, nil
}

// asTyped returns the keys that the bytes of a line stand for. As in the original,
// bit 7 does not count and a zero is no key.
func asTyped(line []byte) (keys []byte) {
	const sevenBits = 0x7F
	for _, c := range line {
		if key := c & sevenBits; key != 0 {
			keys = append(keys, key)
		}
	}
	return keys
}

func cutCode(line []byte) (Kind, []byte) {
	const firstByteCode = 0x80
	rest, spelledOut := bytes.CutPrefix(line, []byte("/./"))
	switch {
	case spelledOut && len(rest) > 0 && Kind(rest[0]-'0') < Input:
		return Kind(rest[0] - '0'), rest[1:]
	case len(line) > 0 && Kind(line[0]-firstByteCode) < Input:
		return Kind(line[0] - firstByteCode), line[1:]
	}
	return Input, line
}

// Name returns the name that Parse was given.
func (f *File) Name() string { return f.name }

// IsOpen reports whether the file has lines left, even if it is suspended.
func (f *File) IsOpen() bool { return f != nil && !f.ended }

// IsActive reports whether input now comes from the file.
func (f *File) IsActive() bool { return f.IsOpen() && !f.suspended }

// GoTo moves to the start of a section, and reports whether there is one of that name.
func (f *File) GoTo(section string) bool {
	section = strings.TrimRight(section, " ")
	for i, line := range f.lines {
		if line.Kind == Section && strings.EqualFold(strings.TrimRight(line.Text, " "), section) {
			f.next = i + 1
			return true
		}
	}
	return false
}

// SuspendAtEnd leaves the file open with no line to read, as the original's vain
// search for a section does.
func (f *File) SuspendAtEnd() {
	f.next = len(f.lines)
	f.suspended = true
}

// SetMode does what CHNON does: N suspends the file, and Y and D go on with it.
// It reports false for any other mode.
func (f *File) SetMode(mode string) bool {
	if mode != "Y" && mode != "N" && mode != "D" {
		return false
	}
	f.suspended = mode == "N"
	f.leave = mode == "Y"
	return true
}

// TakeLeave reports, once, that mode Y was set. The DOS then returns to the
// program that called it, which reads the following lines as its own input.
func (f *File) TakeLeave() bool {
	leave := f.leave
	f.leave = false
	return leave
}

// Next returns the next line that the DOS must act on. It finds none if the
// file ends or is suspended first.
func (f *File) Next() (line Line, found bool, err error) {
	if err := f.lookAhead(); err != nil || !f.IsActive() {
		return Line{}, false, err
	}
	line = f.lines[f.next]
	f.next++
	if line.Kind == Input {
		// The original looks ahead before it executes a line, so a file's last
		// command already runs outside chaining.
		err = f.lookAhead()
	}
	return line, err == nil, err
}

// lookAhead acts on the lines that end or suspend the file.
func (f *File) lookAhead() error {
	for f.IsActive() {
		if f.next == len(f.lines) || f.lines[f.next].Kind == Section {
			f.ended = true
			break
		}
		line := f.lines[f.next]
		if line.Kind != Switch {
			break
		}
		if !f.SetMode(strings.ToUpper(strings.TrimSpace(line.Text))) {
			return fmt.Errorf("%s: line %d: /./5 takes Y, N or D", f.name, f.next+1)
		}
		f.next++
	}
	return nil
}
