// Package hosttext takes text in the forms in which Go programs and a host's
// editors hand it to a system.
package hosttext

import (
	"bytes"
	"io"
	"strings"
	"unicode/utf8"
)

// TrimLineEnd returns a command line without the line end with which bufio and
// text files deliver it.
func TrimLineEnd(line string) string { return strings.TrimRight(line, "\r\n") }

// NewWriter returns a writer of UTF-8 that hands its text to show. A character
// that is split between two writes arrives whole with the second, and every kind of
// line end arrives as LF.
func NewWriter(show func(text string) error) io.Writer { return &writer{show: show} }

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

type writer struct {
	show    func(string) error
	held    []byte // the start of a character
	afterCR bool   // the last byte was CR, so an LF now belongs to the same line end
}

func (w *writer) Write(data []byte) (int, error) {
	text := append(w.held, data...)
	end := len(text) - incomplete(text)
	w.held = bytes.Clone(text[end:])
	whole := string(text[:end])
	if w.afterCR {
		whole = strings.TrimPrefix(whole, "\n")
	}
	if end > 0 {
		w.afterCR = text[end-1] == '\r'
	}
	if whole != "" {
		if err := w.show(lineEnds.Replace(whole)); err != nil {
			return 0, err
		}
	}
	return len(data), nil
}

// incomplete returns how many bytes at the end of a text are only a part of a character.
func incomplete(text []byte) int {
	for count := 1; count < utf8.UTFMax && count <= len(text); count++ {
		if tail := text[len(text)-count:]; utf8.RuneStart(tail[0]) && !utf8.FullRune(tail) {
			return count
		}
	}
	return 0
}
