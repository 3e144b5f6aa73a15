// Package filter parses and applies the options by which CAT, DELETE and MOVE choose
// files: patterns for the name, and tests of the type, the properties and the dates.
package filter

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// Errors of options.
var (
	ErrType       = errors.New("not a file type")
	ErrProperties = errors.New("not a set of properties")
	ErrDate       = errors.New("not a date")
)

// A Filter chooses files. The zero Filter takes all that are not secret.
type Filter struct {
	// Patterns are for the name. A file has to fit one of them, if there are any.
	Patterns []string

	// A command sets these before it adds its options.
	Refused          byte // the properties by which it cannot choose
	SubtypeNeedsName bool // a test for a subtype takes no file unless there is a pattern

	fileType  byte // 0 for any
	bySubtype bool
	subtype   byte

	byProperties bool
	properties   byte
	atLeast      bool // a file may have more properties than those

	created, modified dateTest
}

// Words splits a command's options at their separators, but keeps together a date
// test that has blanks in it, such as "DATE >= 8803".
func Words(args string) (words []string) {
	for _, word := range syntax.Words(args) {
		last := len(words) - 1
		if last >= 0 && continuesDateTest(words[last], word) {
			words[last] += word
		} else {
			words = append(words, word)
		}
	}
	return words
}

// continuesDateTest reports whether a word is the next part of a date test that has
// no digits yet.
func continuesDateTest(soFar, word string) bool {
	subject := strings.TrimRight(soFar, relations)
	if !strings.EqualFold(subject, "DATE") && !strings.EqualFold(subject, "CDATE") {
		return false
	}
	hasRelation := subject != soFar
	startsWithDigit := '0' <= word[0] && word[0] <= '9'
	return strings.Contains(relations, word[:1]) || hasRelation && startsWithDigit
}

// Add adds one word to the filter. A word that is none of its options is a pattern.
func (f *Filter) Add(word string) (err error) {
	subject, test := syntax.Before(strings.ToUpper(word), relations)
	key, value := syntax.Option(word)
	switch {
	case subject == "DATE" && test != "":
		f.modified, err = parseDateTest(test)
	case subject == "CDATE" && test != "":
		f.created, err = parseDateTest(test)
	case key == "T":
		err = f.setType(value)
	case key == "P":
		err = f.setProperties(value)
	default:
		f.Patterns = append(f.Patterns, word)
	}
	return err
}

// setType takes a type's letter, which a hexadecimal subtype may follow.
func (f *Filter) setType(value string) error {
	if value == "" {
		return ErrType
	}
	fileType, ok := disk.ParseLetters(value[:1], disk.TypeLetters)
	if !ok {
		return ErrType
	}
	f.fileType = fileType
	f.bySubtype = len(value) > 1
	if !f.bySubtype {
		return nil
	}
	subtype, err := strconv.ParseUint(value[1:], 16, 4)
	if err != nil {
		return ErrType
	}
	f.subtype = byte(subtype)
	return nil
}

// setProperties takes letters, among which & means "at least these".
func (f *Filter) setProperties(value string) error {
	properties, ok := disk.ParseLetters(strings.ReplaceAll(value, "&", ""), disk.PropertyLetters)
	if !ok || value == "" || properties&f.Refused != 0 {
		return ErrProperties
	}
	f.byProperties = true
	f.properties = properties
	f.atLeast = strings.Contains(value, "&")
	return nil
}

// TakesEntry reports whether a file passes as far as its directory entry can tell.
func (f *Filter) TakesEntry(e disk.Listed) bool {
	if e.Secret && !f.byProperties {
		return false
	}
	fits := func(pattern string) bool { return syntax.Match(pattern, e.Name) }
	return len(f.Patterns) == 0 || slices.ContainsFunc(f.Patterns, fits)
}

// NeedsAttributes reports whether the directory entry alone cannot decide.
func (f *Filter) NeedsAttributes() bool {
	return f.fileType != 0 || f.properties != 0 || f.created != dateTest{} || f.modified != dateTest{}
}

// TakesAttributes reports whether a file's attributes pass.
func (f *Filter) TakesAttributes(a disk.Attributes) bool {
	properties := a[disk.AtProperties] & disk.PropertyMask
	if f.atLeast {
		properties &= f.properties
	}
	switch {
	case f.fileType != 0 && a.Type() != f.fileType:
		return false
	case f.bySubtype && a.Subtype() != f.subtype:
		return false
	case f.bySubtype && f.SubtypeNeedsName && len(f.Patterns) == 0:
		return false
	case f.byProperties && properties != f.properties:
		return false
	}
	return f.created.holds(a.Digits(disk.AtCreated)) && f.modified.holds(a.Digits(disk.AtModified))
}

// relations are the signs for a date that is earlier, the same, and later.
const relations = "<=>"

// A dateTest compares the start of a date with some digits, of which * matches any.
// It holds if one of its relations does. The zero dateTest always holds.
type dateTest struct{ relations, digits string }

func parseDateTest(text string) (dateTest, error) {
	digits := strings.TrimLeft(text, relations)
	if len(digits) > disk.DateDigits || strings.Trim(digits, "0123456789*") != "" {
		return dateTest{}, ErrDate
	}
	return dateTest{relations: strings.TrimSuffix(text, digits), digits: digits}, nil
}

func (t dateTest) holds(date []byte) bool {
	order := 0
	for i := 0; i < len(t.digits) && order == 0; i++ {
		if t.digits[i] != '*' {
			order = cmp.Compare(date[i], t.digits[i])
		}
	}
	relation := relations[order+1]
	return t.relations == "" || strings.IndexByte(t.relations, relation) >= 0
}
