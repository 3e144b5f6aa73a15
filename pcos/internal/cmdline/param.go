package cmdline

import (
	"strconv"
	"strings"
)

// MaxNumber is the greatest number that a parameter can hold.
const MaxNumber = 0xFFFF

// A Param is one parameter of a command.
type Param struct {
	Text     string // without its quotes
	Quoted   bool
	Position int // counted from 1, options included, as error messages count
}

func newParam(token string, position int) Param {
	if startsWithQuote(token) {
		return Param{Text: token[1 : len(token)-1], Quoted: true, Position: position}
	}
	return Param{Text: token, Position: position}
}

// Absent reports whether the parameter was left out.
func (p Param) Absent() bool { return p.Text == "" && !p.Quoted }

// Number returns the value of a decimal number, or of a hexadecimal one after &.
// Digits in quotes are text, and not a number.
func (p Param) Number() (n int, ok bool) {
	n, err := parseNumber(p.Text)
	return n, err == nil && !p.Quoted
}

const (
	decimalDigits = "0123456789"
	hexDigits     = decimalDigits + "ABCDEFabcdef"
)

func parseNumber(text string) (int, error) {
	const bits = 16
	base := 10
	if digits, isHex := strings.CutPrefix(text, hexMark); isHex {
		base = 16
		text = "0" + digits // the mark alone is zero
	}
	value, err := strconv.ParseUint(text, base, bits)
	return int(value), err
}

// isTooLarge reports whether a token has the form of a number, and is above MaxNumber.
// A name may start with any digits, so long as something else follows them.
func isTooLarge(token string) bool {
	isNumeral := strings.HasPrefix(token, hexMark) || strings.Trim(token, decimalDigits) == ""
	_, err := parseNumber(token)
	return token != "" && isNumeral && err != nil
}

// IsNumber reports whether the parameter is a number.
func (p Param) IsNumber() bool {
	_, ok := p.Number()
	return ok
}

// SetNumber stores the parameter in a setting if it is a number from low to high.
// It reports whether the parameter is acceptable. An absent one is, and leaves
// the setting as it was.
func (p Param) SetNumber(setting *int, low, high int) bool {
	if p.Absent() {
		return true
	}
	n, ok := p.Number()
	if !ok || n < low || n > high {
		return false
	}
	*setting = n
	return true
}

// SetWord is like SetNumber, for a parameter that must be one of several words,
// in either case.
func (p Param) SetWord(setting *string, words ...string) bool {
	for _, word := range words {
		if strings.EqualFold(p.Text, word) {
			*setting = word
			return true
		}
	}
	return p.Absent()
}

// SetSwitch is like SetNumber, for a parameter that must be one of two words.
func (p Param) SetSwitch(setting *bool, on, off string) bool {
	var word string
	ok := p.SetWord(&word, on, off)
	if word != "" {
		*setting = word == on
	}
	return ok
}
