package national

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/charset"
)

// An Alphabet converts between the M20's one-byte codes and Unicode.
type Alphabet struct {
	Encoding encoding.Encoding
	Chars    [256]rune // by code; utf8.RuneError for a code that has no character
}

// Alphabet returns the country's character set, ready for use.
func (c Country) Alphabet() *Alphabet {
	a := new(Alphabet)
	a.Encoding, _ = charset.Named(c.Charset) // every name in the table of countries exists
	var codes [256]byte
	for code := range codes {
		codes[code] = byte(code)
	}
	chars, _ := a.Encoding.NewDecoder().Bytes(codes[:]) // decoding never fails
	copy(a.Chars[:], []rune(string(chars)))
	return a
}

// HasChar reports whether a code stands for a character.
func (a *Alphabet) HasChar(code byte) bool { return a.Chars[code] != utf8.RuneError }

// Decode returns the characters that codes stand for.
func (a *Alphabet) Decode(codes []byte) string {
	var text strings.Builder
	for _, code := range codes {
		text.WriteRune(a.Chars[code])
	}
	return text.String()
}

// Code returns a character's code. Every ASCII character gives its ASCII code,
// even where that code shows as a national letter, so that it can still be typed.
func (a *Alphabet) Code(char rune) (code byte, ok bool) {
	if 0 <= char && char <= unicode.MaxASCII {
		return byte(char), true
	}
	for code, own := range a.Chars {
		if own == char && char != utf8.RuneError {
			return byte(code), true
		}
	}
	return 0, false
}

// Encode returns the codes of a text. A character that has no code becomes "?", and
// the first such character is reported as an *fs.CharError.
func (a *Alphabet) Encode(text string) (codes []byte, err error) {
	for _, char := range norm.NFC.String(text) {
		code, ok := a.Code(char)
		if !ok {
			code = '?'
		}
		if !ok && err == nil {
			err = &fs.CharError{Char: char}
		}
		codes = append(codes, code)
	}
	return codes, err
}
