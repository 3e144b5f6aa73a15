package newdos

import (
	"math"
	"strconv"
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
)

const (
	digits       = "0123456789"
	hexDigits    = digits + "ABCDEF"
	letters      = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	alphanumeric = letters + digits
)

// A parser reads a command's arguments from left to right. As in the original,
// each takes what it can use, and whatever is then no separator is illegal. The
// first error is kept, and ends all loops.
type parser struct {
	rest string
	err  error
}

func newParser(args string) *parser {
	return &parser{rest: strings.TrimRight(strings.ToUpper(args), " ")}
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// more takes a separator, which is one comma or a run of spaces, and reports
// whether there was one.
func (p *parser) more() bool {
	if p.err != nil || p.rest == "" {
		return false
	}
	if !p.take(",") && p.span(" ", math.MaxInt) == "" {
		p.fail(ErrIllegalKeyword)
	}
	return p.err == nil
}

// need takes a separator that must be there.
func (p *parser) need() {
	if !p.more() {
		p.fail(ErrIllegalKeyword)
	}
}

// end returns the first error, which may be that something is left.
func (p *parser) end() error {
	if p.rest != "" {
		p.fail(ErrIllegalKeyword)
	}
	return p.err
}

// take takes a text if it comes next.
func (p *parser) take(text string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, text)
	return found
}

// at reports whether one of these characters comes next.
func (p *parser) at(set string) bool { return p.rest != "" && strings.IndexByte(set, p.rest[0]) >= 0 }

// omitted reports whether the next argument is empty.
func (p *parser) omitted() bool { return p.rest == "" || p.at(",") }

// span takes at most limit characters of a set.
func (p *parser) span(set string, limit int) string {
	text := p.rest[:min(len(p.rest)-len(strings.TrimLeft(p.rest, set)), limit)]
	p.rest = p.rest[len(text):]
	return text
}

// text takes at most limit characters up to a separator.
func (p *parser) text(limit int) string {
	text := p.rest[:min(strings.IndexAny(p.rest+" ", " ,"), limit)]
	p.rest = p.rest[len(text):]
	return text
}

// word takes a letter and then letters or digits, or nothing.
func (p *parser) word(limit int) string {
	if !p.at(letters) {
		return ""
	}
	return p.span(alphanumeric, limit)
}

func (p *parser) password() disk.Password { return disk.HashPassword(p.word(disk.PasswordLength)) }

func (p *parser) extension() string { return p.span(alphanumeric, disk.ExtensionLength) }

// filespec takes what may be a filespec. Opening it tells whether it is one.
func (p *parser) filespec() string { return p.span(filespecCharacters, math.MaxInt) }

// firstFilespec takes the filespec that a command must begin with.
func (p *parser) firstFilespec() string {
	p.more()
	name := p.filespec()
	if name == "" {
		p.fail(ErrBadFilespec)
	}
	return name
}

// toFilespec takes "[TO] FILESPEC" after another argument.
func (p *parser) toFilespec() string {
	p.need()
	name := p.filespec()
	if name == "TO" {
		p.need()
		name = p.filespec()
	}
	return name
}

// number takes a decimal number, or a hexadecimal one that ends in H.
func (p *parser) number(low, high int) int {
	ahead := *p
	text, base := ahead.span(hexDigits, math.MaxInt), 16
	if text != "" && ahead.take("H") {
		*p = ahead
	} else {
		text, base = p.span(digits, math.MaxInt), 10
	}
	n, err := strconv.ParseUint(text, base, 16)
	if err != nil || int(n) < low || int(n) > high {
		p.fail(ErrBadParameter)
		return low
	}
	return int(n)
}

func (p *parser) address(lowest int) uint16 { return uint16(p.number(lowest, math.MaxUint16)) }

// yesNo takes the value of an option such as ASE=Y.
func (p *parser) yesNo() bool {
	yes := p.take("Y")
	if !yes && !p.take("N") {
		p.fail(ErrBadParameter)
	}
	return yes
}

// onOff takes an argument that is Y or N, and may be left out at the end.
func (p *parser) onOff(usual bool) bool {
	if !p.more() {
		return usual
	}
	if !p.at("YN") {
		p.fail(ErrIllegalKeyword)
	}
	return p.yesNo()
}

// triple takes a date or a time: three pairs of digits, whatever their values.
func (p *parser) triple(separator string) (fields [3]byte) {
	for i := range fields {
		if i > 0 && !p.take(separator) {
			p.fail(ErrBadParameter)
		}
		pair := p.span(digits, 2)
		if len(pair) != 2 {
			p.fail(ErrBadParameter)
			break
		}
		fields[i] = (pair[0]-'0')*10 + pair[1] - '0'
	}
	return fields
}
