// Package args parses the arguments of PTDOS's commands.
//
// Commas separate arguments, and blanks are ignored. Most arguments count by
// their position. A keyword argument such as S=-E, and a unit such as /1, may
// stand anywhere. A unit is PTDOS's word for a disk drive.
package args

import (
	"slices"
	"strings"
)

// A Mistake is what is wrong with an argument. Each has an error code in PTDOS.
type Mistake string

func (m Mistake) Error() string { return string(m) }

// The mistakes.
const (
	ErrSyntax            Mistake = "the arguments do not fit the command"
	ErrNameExpected      Mistake = "a name is missing"
	ErrCountExpected     Mistake = "a count is missing"
	ErrAddressExpected   Mistake = "an address is missing"
	ErrValueExpected     Mistake = "a value is missing"
	ErrOptionExpected    Mistake = "an option is missing"
	ErrIllegalName       Mistake = "a name is wrong"
	ErrNameTooLong       Mistake = "a name is too long"
	ErrIllegalUnit       Mistake = "a unit is wrong"
	ErrIllegalFileNumber Mistake = "a file number is wrong"
	ErrIllegalAddress    Mistake = "an address is wrong"
	ErrIllegalCount      Mistake = "a count is wrong"
	ErrIllegalValue      Mistake = "a value is wrong"
	ErrIllegalBlockSize  Mistake = "a block size is wrong"
	ErrIllegalOption     Mistake = "an option is wrong"
	ErrIllegalType       Mistake = "a file type is wrong"
	ErrIllegalAttributes Mistake = "an attribute is wrong"
)

// Blanks are the characters that may stand anywhere between and within arguments.
const Blanks = " \t"

// Any lets Parse take any number of positional arguments.
const Any = -1

// Keys with a form of their own.
const (
	UnitKey     = "/" // an argument such as /1
	OptionsKey  = "S" // option letters; the only keyword that may be repeated
	KeepOpenKey = "*" // leaves a file open
	EndFileKey  = "<" // ends a file after writing
)

// A List is the arguments of one command.
type List struct {
	Positional []string
	keyed      map[string]string
}

// Parse divides text into at most so many positional arguments, and the keys
// that the command allows. Empty arguments at the end do not count.
func Parse(text string, most int, keys ...string) (List, error) {
	l := List{keyed: map[string]string{}}
	for arg := range strings.SplitSeq(WithoutBlanks(text), ",") {
		key, value, keyed := l.classify(arg, keys)
		switch {
		case !keyed:
			l.Positional = append(l.Positional, arg)
		case !slices.Contains(keys, key), l.Has(key) && key != OptionsKey:
			return l, ErrSyntax
		case key == OptionsKey && value == "":
			return l, ErrOptionExpected
		default:
			l.keyed[key] += value
		}
	}
	for len(l.Positional) > 0 && l.Positional[len(l.Positional)-1] == "" {
		l.Positional = l.Positional[:len(l.Positional)-1]
	}
	if most != Any && len(l.Positional) > most {
		return l, ErrSyntax
	}
	return l, nil
}

// classify tells a keyed argument from a positional one.
func (l List) classify(arg string, keys []string) (key, value string, keyed bool) {
	if unit, ok := strings.CutPrefix(arg, UnitKey); ok && slices.Contains(keys, UnitKey) {
		return UnitKey, unit, true
	}
	isMark := arg == KeepOpenKey || arg == EndFileKey
	if isMark && slices.Contains(keys, arg) && len(l.Positional) > 0 { // in first place it is a file's name
		return arg, "", true
	}
	return CutKeyword(arg)
}

// At returns a positional argument, which is empty if it was left out.
func (l List) At(i int) string {
	if i < len(l.Positional) {
		return l.Positional[i]
	}
	return ""
}

// From returns the positional arguments from the one at index i on.
func (l List) From(i int) []string { return l.Positional[min(i, len(l.Positional)):] }

// Has reports whether a key was given.
func (l List) Has(key string) bool {
	_, ok := l.keyed[key]
	return ok
}

// Value returns what was given for a key.
func (l List) Value(key string) string { return l.keyed[key] }

// Options parses the letters that were given with S=.
func (l List) Options(allowed string) (Options, error) {
	return ParseOptions(l.Value(OptionsKey), allowed)
}

// WithoutBlanks returns text with all its blanks removed.
func WithoutBlanks(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, " ", ""), "\t", "")
}

// Split divides text at its commas, for a command whose arguments act in order.
func Split(text string) []string {
	return strings.Split(strings.TrimRight(WithoutBlanks(text), ","), ",")
}

// CutKeyword divides KEY=value. The key starts with a letter, and is returned in upper case.
func CutKeyword(arg string) (key, value string, ok bool) {
	key, value, ok = strings.Cut(arg, "=")
	key = strings.ToUpper(key)
	return key, value, ok && key != "" && 'A' <= key[0] && key[0] <= 'Z'
}

// IsFileNumber reports an argument such as #3, which stands for an open file.
func IsFileNumber(arg string) bool { return strings.HasPrefix(arg, "#") }

// CheckName refuses an argument that is missing, or is a file number and not a name.
func CheckName(arg string) error {
	if arg == "" || IsFileNumber(arg) {
		return ErrNameExpected
	}
	return nil
}

// CutALS8 takes the mark <A> off a file's name. It says that the file has the
// format of ALS-8, the maker's earlier development system.
func CutALS8(arg string) (name string, isALS8 bool) {
	const mark = "<A>"
	if end := len(arg) - len(mark); end >= 0 && strings.EqualFold(arg[end:], mark) {
		return arg[:end], true
	}
	return arg, false
}

// Options holds option letters. A letter is false if a minus sign came just before it.
type Options map[rune]bool

// ParseOptions parses letters, each of which must be among the allowed ones.
func ParseOptions(text, allowed string) (Options, error) {
	options := Options{}
	on := true
	for _, c := range strings.ToUpper(text) {
		switch {
		case c == '+' || c == '-':
			on = c == '+'
		case strings.ContainsRune(allowed, c):
			options[c] = on
			on = true
		default:
			return nil, ErrIllegalOption
		}
	}
	return options, nil
}

// Off reports a letter that was given with a minus sign.
func (o Options) Off(letter rune) bool {
	on, given := o[letter]
	return given && !on
}
