package asm

import (
	"strconv"
	"strings"
)

const operators = "+-*/"

const registerD = 2

// register returns the value of a name that needs no definition.
func register(name string) (uint16, bool) {
	if name == "SP" || name == "PSW" {
		name = "M"
	}
	number := strings.Index("BCDEHLMA", name)
	return uint16(max(number, 0)), number >= 0 && len(name) == 1
}

func isName(text string) bool {
	return text != "" && !isDigit(text[0]) && text != "$" &&
		!strings.ContainsFunc(text, func(c rune) bool { return c <= ' ' || c > '~' || strings.ContainsRune(operators+`,;:'"()`, c) })
}

// evaluate works from left to right, with no precedence, on unsigned 16 bits.
func (a *assembler) evaluate(st *statement, text string) uint16 {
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
		switch operand := a.term(st, term); {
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
		quoted = quoted != (text[i] == '\'')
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
	text = text[1 : len(text)-1]
	return strings.ReplaceAll(text, "''", "'"), text == "'" || !strings.Contains(strings.ReplaceAll(text, "''", ""), "'")
}

func parseNumber(text string) (uint16, bool) {
	base := 10
	if i := strings.IndexByte("BbOoQqDdHh", text[len(text)-1]); i >= 0 {
		base, text = [...]int{2, 8, 8, 10, 16}[i/2], text[:len(text)-1]
	}
	value, err := strconv.ParseUint(text, base, 16)
	return uint16(value), err == nil
}
