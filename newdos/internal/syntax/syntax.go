// Package syntax reads the arguments of a NEWDOS/80 command from left to right.
//
// It works as the original does: each argument takes the characters that it can
// use, and whatever follows must be a separator or the end of the line.
package syntax

import (
	"math"
	"strconv"
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
)

// Sets of characters, for [Parser.At] and [Parser.Span].
const (
	Digits       = "0123456789"
	HexDigits    = Digits + "ABCDEF"
	Letters      = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	Alphanumeric = Letters + Digits

	FilespecCharacters = Alphanumeric + "/.:"
)

// Unlimited is the limit for an argument that may have any length.
const Unlimited = math.MaxInt

// Errors are the errors with which a Parser fails. They come from the caller,
// so that they can be the DOS's own.
type Errors struct {
	Keyword   error // for a word or a separator that does not belong there
	Parameter error // for a value that is malformed or out of range
	Filespec  error // for a missing file name
}

// A Parser holds what is left of a command line. It keeps the first error, so a
// command can take all its arguments and check once. A copy of a Parser can be
// used to look ahead.
type Parser struct {
	rest   string
	err    error
	errors Errors
}

// NewParser returns a parser of a text. It turns the text into capitals, and
// ignores blanks at its end.
func NewParser(text string, errors Errors) *Parser {
	return &Parser{rest: strings.TrimRight(strings.ToUpper(text), " "), errors: errors}
}

// Rest returns the text that has not been taken.
func (p *Parser) Rest() string { return p.rest }

// Err returns the first error.
func (p *Parser) Err() error { return p.err }

// Fail records an error, unless there is one already. A nil err has no effect.
func (p *Parser) Fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// FailKeyword fails for a word that does not belong there.
func (p *Parser) FailKeyword() { p.Fail(p.errors.Keyword) }

// FailParameter fails for a value or an option that cannot be used.
func (p *Parser) FailParameter() { p.Fail(p.errors.Parameter) }

// More takes a separator, which is one comma or a run of blanks, and reports
// whether there was one. After an error it is false, which ends any loop.
func (p *Parser) More() bool {
	if p.err != nil || p.rest == "" {
		return false
	}
	if !p.Take(",") && p.Span(" ", Unlimited) == "" {
		p.FailKeyword()
	}
	return p.err == nil
}

// Need takes a separator that must be there.
func (p *Parser) Need() {
	if !p.More() {
		p.FailKeyword()
	}
}

// End checks that nothing is left, and returns the first error.
func (p *Parser) End() error {
	if p.rest != "" {
		p.FailKeyword()
	}
	return p.err
}

// Take takes a text if it comes next.
func (p *Parser) Take(text string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, text)
	return found
}

// At reports whether one of a set of characters comes next.
func (p *Parser) At(set string) bool {
	return p.rest != "" && strings.IndexByte(set, p.rest[0]) >= 0
}

// Omitted reports whether the next argument is empty.
func (p *Parser) Omitted() bool { return p.rest == "" || p.At(",") }

// Given takes the separator before an argument that may be left out, and reports
// whether the argument is there. It is not if the line ends before the separator,
// or if a second separator follows.
func (p *Parser) Given() bool { return p.More() && !p.At(", ") }

func (p *Parser) advance(length int) string {
	text := p.rest[:length]
	p.rest = p.rest[length:]
	return text
}

// Span takes at most limit characters of a set.
func (p *Parser) Span(set string, limit int) string {
	length := len(p.rest) - len(strings.TrimLeft(p.rest, set))
	return p.advance(min(length, limit))
}

// Text takes at most limit characters, up to a separator.
func (p *Parser) Text(limit int) string {
	length := strings.IndexAny(p.rest+" ", " ,")
	return p.advance(min(length, limit))
}

// Word takes a letter and then letters or digits. It returns "" if no letter comes next.
func (p *Parser) Word(limit int) string {
	if !p.At(Letters) {
		return ""
	}
	return p.Span(Alphanumeric, limit)
}

// Password takes a password, which may be empty.
func (p *Parser) Password() disk.Password { return disk.HashPassword(p.Word(disk.PasswordLength)) }

// Extension takes the part of a file's name that follows the slash.
func (p *Parser) Extension() string { return p.Span(Alphanumeric, disk.ExtensionLength) }

// DiskName takes the name of a disk, which must not be empty.
func (p *Parser) DiskName() string {
	name := p.Word(disk.LabelLength)
	if name == "" {
		p.FailParameter()
	}
	return name
}

// Number takes a decimal number, or a hexadecimal one that ends in H. If that
// does not lie between low and high, it fails and returns low.
func (p *Parser) Number(low, high int) int {
	ahead := *p
	ahead.Span(Digits, Unlimited)
	if !ahead.At("ABCDEFGH") {
		return p.Decimal(low, high)
	}
	text := p.Span(HexDigits, Unlimited)
	if !p.Take("H") {
		p.FailParameter()
	}
	return p.value(text, 16, low, high)
}

// Decimal is Number for a number that can only be decimal.
func (p *Parser) Decimal(low, high int) int { return p.value(p.Span(Digits, Unlimited), 10, low, high) }

// Digit is Number for a single decimal digit.
func (p *Parser) Digit(low, high int) int { return p.value(p.Span(Digits, 1), 10, low, high) }

func (p *Parser) value(text string, base, low, high int) int {
	n, err := strconv.ParseUint(text, base, 16)
	if err != nil || int(n) < low || int(n) > high {
		p.FailParameter()
		return low
	}
	return int(n)
}

// Address takes a memory address that is not below lowest.
func (p *Parser) Address(lowest int) uint16 { return uint16(p.Number(lowest, math.MaxUint16)) }

// Hex takes a hexadecimal number of so many bits, as DEBUG writes it: without an H.
func (p *Parser) Hex(bits int) uint16 {
	n, err := strconv.ParseUint(p.Span(HexDigits, Unlimited), 16, bits)
	if err != nil {
		p.FailParameter()
	}
	return uint16(n)
}

// YesNo takes the value of an option such as ASE=Y.
func (p *Parser) YesNo() bool {
	yes := p.Take("Y")
	if !yes && !p.Take("N") {
		p.FailParameter()
	}
	return yes
}

// OnOff takes an argument that is Y or N. At the end of the line it returns usual.
func (p *Parser) OnOff(usual bool) bool {
	if !p.More() {
		return usual
	}
	if !p.At("YN") {
		p.FailKeyword()
	}
	return p.YesNo()
}

// Triple takes a date or a time: three pairs of digits, whatever their values.
func (p *Parser) Triple(separator string) (fields [3]byte) {
	for i := range fields {
		if i > 0 && !p.Take(separator) {
			p.FailParameter()
		}
		pair := p.Span(Digits, 2)
		if len(pair) != 2 {
			p.FailParameter()
			break
		}
		fields[i] = (pair[0]-'0')*10 + pair[1] - '0'
	}
	return fields
}
