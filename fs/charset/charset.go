// Package charset has the national character sets of the Olivetti M20, as
// encodings of golang.org/x/text.
//
// Each is ASCII with a few codes given to national letters, in the manner of
// ISO 646. On a German disk, "Gr}~e" stands for "Grüße":
//
//	german, err := charset.Named("german")
//	text, err := german.NewDecoder().String("Gr}~e")
//
// Decoding gives U+FFFD for a code that has no character. Encoding fails on a
// character that the set lacks, such as a brace in German.
package charset

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

// A set is ASCII, except that each byte of codes stands for the character at the
// same place in chars.
type set struct{ name, codes, chars string }

var sets = [...]set{
	{"ascii", "", ""},
	{"british", "#", "£"},
	{"danish", `#@[\]{|}~`, "£´ÆØÅæøå¨"},
	{"french", `#@[\]{|}~`, "£à°ç§éùè¨"},
	{"german", `@[\]{|}~`, "§ÄÖÜäöüß"},
	{
		"greek", // the one set with codes above 127; its letters follow the Latin ones on the same keys
		"#\xC1\xC2\xC3\xC4\xC5\xC6\xC7\xC8\xC9\xCA\xCB\xCC\xCD\xCE\xCF\xD0\xD2\xD3\xD4\xD5\xD6\xD7\xD8\xD9\xDA",
		"£ΑΒΨΔΕΦΓΗΙΞΚΛΜΝΟΠΡΣΤΘΩ·ΧΥΖ",
	},
	{"italian", "#@[\\]`{|}~", "£§°çéùàòèì"},
	{"norwegian", `#@[\]{|}~`, "£´ÆØÅæøå¨"},
	{"portuguese", `@[\]{|}~`, "§ÃÇÕãçõ°"},
	{"spanish", `#@[\]{|}`, "£§¡Ñ¿°ñç"},
	{"swedish", `$[\]{|}`, "¤ÄÖÅäöå"},
	{"swiss", `#@[\]{|}~`, "£§àçèäöüé"},
	{"yugoslav", "$@[\\]^`{|}~", "¤ŠĐĆŽČšđćžč"},
}

// Names returns the names of the sets, in alphabetical order.
func Names() []string {
	names := make([]string, len(sets))
	for i, s := range sets {
		names[i] = s.name
	}
	return names
}

// Named returns the set of that name, in either case.
func Named(name string) (encoding.Encoding, error) {
	for _, s := range sets {
		if strings.EqualFold(name, s.name) {
			return newTable(s), nil
		}
	}
	return nil, fmt.Errorf("the character set %q is not one of %s", name, strings.Join(Names(), ", "))
}

// A table has the character of each code.
type table struct {
	set
	char [256]rune
}

func newTable(s set) *table {
	t := &table{set: s}
	for code := range t.char {
		t.char[code] = rune(code)
		if code >= utf8.RuneSelf {
			t.char[code] = utf8.RuneError
		}
	}
	for i, char := range []rune(s.chars) {
		t.char[s.codes[i]] = char
	}
	return t
}

func (t *table) String() string { return t.name }

func (t *table) NewDecoder() *encoding.Decoder {
	return &encoding.Decoder{Transformer: decoder{table: t}}
}

func (t *table) NewEncoder() *encoding.Encoder {
	return &encoding.Encoder{Transformer: encoder{table: t}}
}

func (t *table) code(char rune) (byte, bool) {
	if char < utf8.RuneSelf && t.char[char] == char {
		return byte(char), true
	}
	for _, code := range []byte(t.codes) {
		if t.char[code] == char {
			return code, true
		}
	}
	return 0, false
}

type decoder struct {
	transform.NopResetter
	table *table
}

func (d decoder) Transform(dst, src []byte, _ bool) (nDst, nSrc int, err error) {
	for ; nSrc < len(src); nSrc++ {
		char := d.table.char[src[nSrc]]
		if nDst+utf8.RuneLen(char) > len(dst) {
			return nDst, nSrc, transform.ErrShortDst
		}
		nDst += utf8.EncodeRune(dst[nDst:], char)
	}
	return nDst, nSrc, nil
}

type encoder struct {
	transform.NopResetter
	table *table
}

func (e encoder) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	for nSrc < len(src) {
		char, size := utf8.DecodeRune(src[nSrc:])
		code, ok := e.table.code(char)
		switch {
		case !atEOF && !utf8.FullRune(src[nSrc:]):
			return nDst, nSrc, transform.ErrShortSrc
		case !ok:
			return nDst, nSrc, lackError{e.table.name, char}
		case nDst == len(dst):
			return nDst, nSrc, transform.ErrShortDst
		}
		dst[nDst] = code
		nDst++
		nSrc += size
	}
	return nDst, nSrc, nil
}

type lackError struct {
	set  string
	char rune
}

func (e lackError) Error() string {
	return fmt.Sprintf("the character set %s has no %q (%U)", e.set, e.char, e.char)
}

// Replacement lets encoding.ReplaceUnsupported mend the error.
func (lackError) Replacement() byte { return encoding.ASCIISub }
