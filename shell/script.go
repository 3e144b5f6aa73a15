package shell

import (
	"bytes"
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/hosttext"
)

// Limits on command files, which stop one that calls itself.
const (
	MaxNesting = 32
	MaxStarts  = 1000
)

// ErrRunaway reports command files past those limits.
var ErrRunaway = errors.New("command files seem to call each other without end")

// CommandText returns the contents of a command file in the system's own form,
// however it was saved: with any line ends, a byte-order mark, in UTF-16 or
// Windows-1252, without a last line end, or with Ctrl-Z at its end. A character
// that the system lacks is an *fs.CharError.
func CommandText(data []byte, text fs.Text) ([]byte, error) {
	text = withNewline(text)
	characters, fromHost := hosttext.Commands(data)
	data = []byte(hosttext.WithoutCtrlZ(string(data)))
	if fromHost && !isNationalText(data, text) {
		return text.FromHost([]byte(characters))
	}
	// The file has control codes or characters of the system's own, which must stay.
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	data = bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
	if len(data) > 0 && !bytes.HasSuffix(data, []byte("\n")) {
		data = append(data, '\n')
	}
	return bytes.ReplaceAll(data, []byte("\n"), []byte(text.Newline)), nil
}

// withNewline gives the zero fs.Text a line end.
func withNewline(text fs.Text) fs.Text {
	if text.Newline == "" {
		text.Newline = "\n"
	}
	return text
}

// isNationalText reports 7-bit text for a system with a national character set.
// Such a set has letters in place of ASCII's brackets, so the text is already in
// the system's form, and its brackets would not convert.
func isNationalText(data []byte, text fs.Text) bool {
	return text.Charset != nil && !bytes.ContainsFunc(data, func(r rune) bool { return r == 0 || r > '~' })
}

// A Script is a command file that is being read.
type Script struct {
	rest    []byte
	newline []byte
}

// NewScript returns a script with the [CommandText] of data. Errors carry the name.
func NewScript(name string, data []byte, text fs.Text) (*Script, error) {
	data, err := CommandText(data, text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Script{data, []byte(withNewline(text).Newline)}, nil
}

// Next returns the next line in the system's bytes, without its end.
func (s *Script) Next() (line string, ok bool) {
	if len(s.rest) == 0 {
		return "", false
	}
	first, rest, _ := bytes.Cut(s.rest, s.newline)
	s.rest = rest
	return string(first), true
}

// Nesting keeps command files within the limits. Its zero value is ready.
type Nesting struct {
	depth  int // how many are open within one another
	starts int // how many have started since the user last typed
}

// Enter counts the start of a command file, or refuses it with ErrRunaway.
func (n *Nesting) Enter(name string) error {
	switch {
	case n.depth >= MaxNesting:
		return fmt.Errorf("%s: %w: the limit is %d within one another", name, ErrRunaway, MaxNesting)
	case n.starts >= MaxStarts:
		return fmt.Errorf("%s: %w: the limit is %d for one typed command", name, ErrRunaway, MaxStarts)
	}
	n.depth++
	n.starts++
	return nil
}

// Leave counts the end of a command file.
func (n *Nesting) Leave() { n.depth = max(n.depth-1, 0) }

// Typed notes that the user has typed something, after which the command files
// that are started count from zero again.
func (n *Nesting) Typed() { n.starts = 0 }
