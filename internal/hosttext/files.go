package hosttext

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	textunicode "golang.org/x/text/encoding/unicode"
)

const ctrlZ = "\x1A"

// Decode returns the characters of a file in UTF-8 or UTF-16, less a byte-order mark.
func Decode(file []byte) (text string, ok bool) {
	if order, ok := utf16Order(file); ok {
		decoded, err := textunicode.UTF16(order, textunicode.UseBOM).NewDecoder().Bytes(file)
		return string(decoded), err == nil
	}
	if !utf8.Valid(file) || bytes.IndexByte(file, 0) >= 0 { // binary files are spared the copy
		return "", false
	}
	return strings.TrimPrefix(string(file), "\uFEFF"), true
}

// utf16Order recognises UTF-16 by its mark, or else as lines in which every
// second byte is zero.
func utf16Order(file []byte) (textunicode.Endianness, bool) {
	const shortestUnmarked = 8 // a shorter file could have those zeros by chance
	switch {
	case len(file)%2 != 0:
		return textunicode.LittleEndian, false
	case bytes.HasPrefix(file, []byte{0xFF, 0xFE}):
		return textunicode.LittleEndian, true
	case bytes.HasPrefix(file, []byte{0xFE, 0xFF}):
		return textunicode.BigEndian, true
	case len(file) < shortestUnmarked:
		return textunicode.LittleEndian, false
	}
	order, high := textunicode.LittleEndian, 1
	if file[0] == 0 {
		order, high = textunicode.BigEndian, 0
	}
	for i := high; i < len(file); i += 2 {
		if file[i] != 0 {
			return order, false
		}
	}
	return order, bytes.ContainsAny(file, "\r\n")
}

// DecodeAny is Decode for a file that may also be in Windows-1252, or end in Ctrl-Z.
// A file with zero bytes is returned as it is, so that the caller can say where they are.
func DecodeAny(file []byte) (text string, ok bool) {
	// MS-DOS's COPY adds a single byte as the end mark, also to UTF-16.
	if len(file)%2 != 0 {
		file = bytes.TrimSuffix(file, []byte(ctrlZ))
	}
	if text, ok := Decode(file); ok {
		return WithoutCtrlZ(text), true
	}
	if bytes.IndexByte(file, 0) >= 0 {
		return WithoutCtrlZ(string(file)), true
	}
	if !resemblesWindowsText(file) {
		return "", false
	}
	text, err := charmap.Windows1252.NewDecoder().String(string(file))
	return WithoutCtrlZ(text), err == nil
}

// resemblesWindowsText tells Windows-1252 from machine code and from a system's
// own text with graphics. Windows never ends a line with a lone CR, and most
// letters of the languages that it covers are in ASCII.
func resemblesWindowsText(file []byte) bool {
	high := 0
	for _, c := range file {
		if c > unicode.MaxASCII {
			high++
		}
	}
	return 2*high <= len(file) && bytes.Count(file, []byte("\r")) == bytes.Count(file, []byte("\r\n"))
}

// WithoutCtrlZ cuts the end marks of CP/M and MS-DOS, and any line end that an
// editor has since added after them.
func WithoutCtrlZ(text string) string {
	before, after, _ := strings.Cut(text, ctrlZ)
	if strings.Trim(after, ctrlZ+"\r\n\x00") == "" {
		return before
	}
	return text
}

// IsPlain reports whether a text has nothing but characters and layout.
func IsPlain(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r == utf8.RuneError || IsOddControl(r) })
}

// IsOddControl reports a control character that is not used to lay out text.
func IsOddControl(r rune) bool { return unicode.IsControl(r) && !strings.ContainsRune("\t\n\f\r", r) }

// Commands returns the text of a command file, if a host's editor has saved it. It
// reports false for a file with control codes or characters of a system's own.
func Commands(file []byte) (text string, ok bool) {
	text, ok = DecodeAny(file)
	return text, ok && IsPlain(text) && !hasLineCodes(file)
}

// hasLineCodes reports a file in which a line starts with a byte from 80H to 9FH.
// NEWDOS/80 gives such a byte a meaning there, and Windows-1252 has only punctuation.
func hasLineCodes(file []byte) bool {
	const firstLetter = 0xA0
	if _, isUnicode := Decode(file); isUnicode {
		return false
	}
	for line := range bytes.Lines(file) {
		if utf8.RuneSelf <= line[0] && line[0] < firstLetter {
			return true
		}
	}
	return false
}
