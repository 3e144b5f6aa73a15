package newdos

import (
	"strconv"
	"strings"
)

// A parser takes a command's arguments one by one. One comma or a run of spaces
// separates them, so two commas leave an empty argument between them.
type parser struct {
	rest string // begins with a separator, unless it is empty
}

func newParser(args string) *parser {
	return &parser{strings.TrimRight(strings.ToUpper(args), " ")}
}

func (p *parser) done() bool { return p.rest == "" }

// end fails if an argument is left.
func (p *parser) end() error {
	if !p.done() {
		return ErrIllegalKeyword
	}
	return nil
}

// next returns the next argument, which is empty if there is none.
func (p *parser) next() string {
	text, afterComma := strings.CutPrefix(p.rest, ",")
	if !afterComma {
		text = strings.TrimLeft(text, " ")
	}
	end := strings.IndexAny(text+" ", " ,")
	p.rest = text[end:]
	return text[:end]
}

func (p *parser) peek() string {
	ahead := *p
	return ahead.next()
}

// skip takes the next argument if it is that word.
func (p *parser) skip(word string) bool {
	found := p.peek() == word
	if found {
		p.next()
	}
	return found
}

// pair returns the two filespecs of "FROM [TO] TO-FILE".
func (p *parser) pair() (from, to string, err error) {
	if from = p.next(); p.done() {
		return "", "", ErrIllegalKeyword
	}
	if to = p.next(); to == "TO" && !p.done() {
		to = p.next()
	}
	return from, to, nil
}

// drive takes the next argument if it is a drive number, with or without a colon.
func (p *parser) drive() (n int, found bool, err error) {
	text, colon := strings.CutPrefix(p.peek(), ":")
	if !colon && (text == "" || text[0] < '0' || text[0] > '9') {
		return 0, false, nil
	}
	p.next()
	if n, err = parseNumber(text, 0, 0xFF); err != nil {
		return 0, true, ErrIllegalDrive
	}
	return n, true, nil
}

// parseNumber takes a decimal number, or a hexadecimal one that ends in H.
func parseNumber(text string, low, high int) (int, error) {
	base := 10
	digits, hex := strings.CutSuffix(text, "H")
	if hex {
		base = 16
	}
	n, err := strconv.ParseUint(digits, base, 16)
	if err != nil || int(n) < low || int(n) > high {
		return 0, ErrBadParameter
	}
	return int(n), nil
}

func parseYesNo(text string) (bool, error) {
	if text != "Y" && text != "N" {
		return false, ErrBadParameter
	}
	return text == "Y", nil
}
