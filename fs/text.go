package fs

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"

	"example.com/dosfamily/internal/hosttext"
)

// ErrBinary reports data that is not text.
var ErrBinary = errors.New("not a text file")

// A CharError reports a character of host text that the system lacks.
type CharError struct {
	Line int // of a file, counted from 1; 0 for a line by itself
	Char rune
}

func (e *CharError) Error() string {
	message := fmt.Sprintf("the system has no character %q (%U)", e.Char, e.Char)
	if e.Line == 0 {
		return message
	}
	return fmt.Sprintf("line %d: %s", e.Line, message)
}

// Text describes a system's text files.
type Text struct {
	Newline string            // what ends a line
	Charset encoding.Encoding // nil for ASCII
}

// FromHost converts host text to the system's form. It accepts UTF-8 and
// UTF-16, a byte-order mark, any line ends, and a last line without one. The
// error is ErrBinary or a *CharError.
func (t Text) FromHost(host []byte) ([]byte, error) {
	text, ok := hosttext.Decode(host)
	if !ok || !hosttext.IsPlain(text) {
		return nil, ErrBinary
	}
	return t.encodeLines(unifyLineEnds(text), t.appendLine)
}

// encodeLines converts text with LF, and ends every line as the system does.
func (t Text) encodeLines(text string, appendLine func(data []byte, line string, number int) ([]byte, error)) ([]byte, error) {
	data := slices.Grow([]byte(nil), len(text))
	number := 0
	for line := range strings.Lines(text) {
		number++
		var err error
		data, err = appendLine(data, strings.TrimSuffix(line, "\n"), number)
		if err != nil {
			return nil, err
		}
		data = append(data, t.Newline...)
	}
	return data, nil
}

// Encode converts one line, without its end, to the system's character set.
// The error is a *CharError.
func (t Text) Encode(line string) ([]byte, error) { return t.appendLine(nil, line, 0) }

func (t Text) appendLine(data []byte, line string, number int) ([]byte, error) {
	// macOS writes an umlaut as a letter and a combining mark.
	line = norm.NFC.String(line)
	if t.Charset == nil {
		for _, r := range line {
			if r > unicode.MaxASCII {
				return nil, &CharError{number, r}
			}
		}
		return append(data, line...), nil
	}
	encoder := t.Charset.NewEncoder()
	encoded, err := encoder.String(line)
	if err == nil {
		return append(data, encoded...), nil
	}
	for _, r := range line {
		if _, err := encoder.String(string(r)); err != nil {
			return nil, &CharError{number, r}
		}
	}
	return nil, err
}

// ToHost converts the system's text to UTF-8 with LF, or returns ErrBinary.
func (t Text) ToHost(data []byte) ([]byte, error) {
	text := t.decode(data)
	if !hosttext.IsPlain(text) {
		return nil, ErrBinary
	}
	return []byte(unifyLineEnds(text)), nil
}

// decode returns the characters of the system's text, with the replacement
// character for each byte that is none.
func (t Text) decode(data []byte) string {
	if t.Charset == nil {
		return strings.Map(func(r rune) rune {
			if r > unicode.MaxASCII {
				return utf8.RuneError
			}
			return r
		}, string(data))
	}
	decoded, err := t.Charset.NewDecoder().Bytes(data)
	if err != nil {
		return string(utf8.RuneError)
	}
	return string(decoded)
}

// A formatText is a format's Text together with its [Format.IsNative].
type formatText struct {
	Text
	isNative func(data []byte) bool // may be nil
}

// load returns what a host file holds for the system when host text is on.
func (t formatText) load(host []byte) ([]byte, error) {
	if t.isOwn(host) || t.isNative != nil && t.isNative(host) {
		return host, nil
	}
	data, err := t.FromHost(host)
	if errors.Is(err, ErrBinary) {
		return host, nil
	}
	return data, err
}

// isOwn is a shortcut for the commonest text that FromHost would not change:
// ASCII lines that each end as the system's do. It saves a copy.
func (t Text) isOwn(host []byte) bool {
	if t.Charset != nil || len(t.Newline) != 1 || !bytes.HasSuffix(host, []byte(t.Newline)) {
		return false
	}
	return !slices.ContainsFunc(host, func(c byte) bool { return (c < ' ' || c > '~') && c != '\t' && c != t.Newline[0] })
}

// loadsAs reports whether a host file would come back as data.
func (t formatText) loadsAs(host, data []byte) bool {
	back, err := t.load(host)
	return err == nil && bytes.Equal(back, data)
}

// store returns data as host text if that loses nothing, and else unchanged.
func (t formatText) store(data []byte) []byte {
	if host, err := t.ToHost(data); err == nil && t.loadsAs(host, data) {
		return host
	}
	return data
}

func unifyLineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}
