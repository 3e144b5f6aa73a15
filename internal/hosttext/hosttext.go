// Package hosttext takes text in the forms in which Go programs and a host's
// editors hand it to a system.
package hosttext

import (
	"bytes"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"example.com/dosfamily/fs"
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

// Tidy returns a text file without the Ctrl-Z characters that MS-DOS and CP/M put
// at its end. If the file is plainly in Windows-1252, Tidy converts it to UTF-8.
func Tidy(data []byte) []byte {
	data = trimEndMarks(data)
	if isWindows1252(data) {
		if converted, err := charmap.Windows1252.NewDecoder().Bytes(data); err == nil {
			return converted
		}
	}
	return data
}

// IsText reports whether a file is text as a host's editor saves it: after Tidy,
// in UTF-8 or UTF-16, and without control characters.
func IsText(data []byte) bool {
	data = Tidy(data)
	if !IsUnicode(data) {
		return false
	}
	_, err := fs.Text{Newline: "\n"}.FromHost(data)
	return err != fs.ErrBinary
}

// IsUnicode reports whether a file is valid UTF-8, or could be UTF-16.
func IsUnicode(data []byte) bool { return utf8.Valid(data) || mayBeUTF16(data) }

// mayBeUTF16 relies on the zero byte that each ASCII character has in UTF-16.
func mayBeUTF16(data []byte) bool { return bytes.IndexByte(data, 0) >= 0 }

func trimEndMarks(data []byte) []byte {
	const ctrlZ = "\x1A"
	if !mayBeUTF16(data) {
		return bytes.TrimRight(data, ctrlZ)
	}
	if len(data)%2 != 0 { // COPY adds a single byte, whatever the encoding
		data = bytes.TrimSuffix(data, []byte(ctrlZ))
	}
	for _, mark := range []string{ctrlZ + ctrlZ, ctrlZ + "\x00", "\x00" + ctrlZ} {
		for len(data)%2 == 0 && bytes.HasSuffix(data, []byte(mark)) {
			data = data[:len(data)-len(mark)]
		}
	}
	return data
}

// isWindows1252 tells a Windows file from a system's own, which may also have
// bytes above 127. The systems end lines with a lone CR, which Windows never does.
// They also use the bytes from 80H on as codes at the start of a line, where
// Windows-1252 has only punctuation.
func isWindows1252(data []byte) bool {
	const firstLetter = 0xA0
	if IsUnicode(data) {
		return false
	}
	for line := range bytes.Lines(data) {
		if utf8.RuneSelf <= line[0] && line[0] < firstLetter {
			return false
		}
		line = bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\r\n")), []byte("\n"))
		if bytes.ContainsFunc(line, func(r rune) bool { return r <= unicode.MaxASCII && unicode.IsControl(r) && r != '\t' }) {
			return false
		}
	}
	return true
}
