package asm

import (
	"strconv"
	"strings"
)

const operators = "+-*/"

// The numbers that registers have within an opcode.
const (
	registerD = 2
	registerA = 7
)

// register returns the number of a register, whose name needs no definition.
func register(name string) (uint16, bool) {
	if name == "SP" || name == "PSW" {
		name = "M" // as a pair, they have its number
	}
	number := strings.Index("BCDEHLMA", name)
	return uint16(max(number, 0)), number >= 0 && len(name) == 1
}

func isName(text string) bool {
	return text != "" && !isDigit(text[0]) && text != "$" &&
		!strings.ContainsFunc(text, func(c rune) bool { return c <= ' ' || c > '~' || strings.ContainsRune(operators+`,;:'"()`, c) })
}

// evaluate returns the value of an operand. A < before it asks for the high byte
// of the whole expression, and a > for the low byte.
func (a *assembler) evaluate(st *statement, text string) uint16 {
	if expression, ok := strings.CutPrefix(text, "<"); ok {
		return a.calculate(st, expression) >> 8
	}
	if expression, ok := strings.CutPrefix(text, ">"); ok {
		return a.calculate(st, expression) & 0xFF
	}
	return a.calculate(st, text)
}

// calculate works from left to right, with no precedence, on unsigned 16 bits.
func (a *assembler) calculate(st *statement, text string) uint16 {
	if text == "" {
		st.fail(BadArgument)
		return 0
	}
	if text[0] != '+' && text[0] != '-' {
		text = "+" + text
	}
	var value uint16
	for text != "" {
		operator := text[0]
		var term string
		term, text = cutTerm(text[1:])
		operand := a.term(st, term)
		switch {
		case operator == '+':
			value += operand
		case operator == '-':
			value -= operand
		case operator == '*':
			value *= operand
		case operand == 0:
			st.fail(BadValue)
		default:
			value /= operand
		}
	}
	return value
}

// cutTerm ends a term at the next operator. A term may have a sign of its own.
func cutTerm(text string) (term, rest string) {
	quoted := false
	for i := range len(text) {
		if !quoted && strings.IndexByte(operators, text[i]) >= 0 && (i > 0 || text[i] != '-') {
			return text[:i], text[i:]
		}
		if text[i] == '\'' {
			quoted = !quoted
		}
	}
	return text, ""
}

func (a *assembler) term(st *statement, text string) uint16 {
	characters, quoted := unquote(text)
	switch {
	case text == "$":
		return st.address
	case quoted && len(characters) == 1:
		return uint16(characters[0])
	case quoted && len(characters) == 2:
		return uint16(characters[0])<<8 | uint16(characters[1])
	case isName(text):
		return a.lookup(st, text)
	case text != "" && text[0] == '-':
		return -a.term(st, text[1:])
	case text != "" && isDigit(text[0]):
		value, ok := parseNumber(text)
		if !ok {
			st.fail(BadValue)
		}
		return value
	}
	st.fail(BadSyntax)
	return 0
}

// unquote takes text between single quotes, in which two of them stand for one.
func unquote(text string) (string, bool) {
	if len(text) < 3 || text[0] != '\'' || text[len(text)-1] != '\'' {
		return "", false
	}
	inner := text[1 : len(text)-1]
	hasLoneQuote := strings.Contains(strings.ReplaceAll(inner, "''", ""), "'")
	return strings.ReplaceAll(inner, "''", "'"), !hasLoneQuote || inner == "'"
}

// bases has the base for each letter that can end a number.
var bases = map[string]int{"B": 2, "O": 8, "Q": 8, "D": 10, "H": 16}

func parseNumber(text string) (uint16, bool) {
	digits, letter := text[:len(text)-1], text[len(text)-1:]
	base, hasLetter := bases[strings.ToUpper(letter)]
	if !hasLetter {
		digits = text
		base = 10
	}
	value, err := strconv.ParseUint(digits, base, 16)
	return uint16(value), err == nil
}
