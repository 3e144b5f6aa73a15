package asm

import (
	"slices"
	"strings"
)

// NumberWidth is how many columns a line number takes.
const NumberWidth = 4

// A line is a line of source, divided into its fields.
type line struct {
	number string // the source's own, or ours
	text   string // without the number

	label, operation, operand, comment string
}

// Lines divides text at each CR.
func Lines(text []byte) []string {
	if len(text) == 0 {
		return nil
	}
	return strings.Split(strings.TrimSuffix(string(text), "\r"), "\r")
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isBlank(c rune) bool { return c == ' ' || c == '\t' || c == '\f' }

func hasNumber(text string) bool {
	return len(text) >= NumberWidth && strings.Trim(text[:NumberWidth], "0123456789") == ""
}

// looksNumbered guesses from the first few lines whether a source has line numbers.
// No label starts with a digit, so a line that does has a number.
func looksNumbered(lines []string) bool {
	const few = 5
	return slices.ContainsFunc(lines[:min(few, len(lines))], hasNumber)
}

func parseLine(text string, numbered bool) line {
	var l line
	if numbered && len(text) >= NumberWidth {
		l.number = text[:NumberWidth]
		text = strings.TrimPrefix(text[NumberWidth:], " ")
	}
	l.text = text
	if rest := strings.TrimLeftFunc(text, isBlank); rest == "" || rest[0] == '*' || rest[0] == ';' {
		return l
	}
	l.label, text = cutField(text)
	if label, rest, colon := strings.Cut(l.text, ":"); colon && len(label) < len(l.label) {
		l.label = label
		text = strings.TrimLeftFunc(rest, isBlank)
	}
	l.operation, text = cutField(text)
	switch operation := strings.ToUpper(l.operation); {
	case operation == "TITL":
		l.operand = text
		text = ""
	case operation == "ASC" || operation == "ASCZ":
		l.operand, text = cutString(text)
	case takesOperand(operation):
		l.operand, text = cutField(text)
	}
	l.comment = text
	return l
}

// cutField ends a field at a blank or semicolon that is not within quotes. A
// blank after a comma does not end it.
func cutField(text string) (field, rest string) {
	quoted, afterComma := false, false
	for i, c := range text {
		if !quoted && (c == ';' || isBlank(c) && !afterComma) {
			return text[:i], strings.TrimLeftFunc(text[i:], isBlank)
		}
		if c == '\'' {
			quoted = !quoted
		}
		if !isBlank(c) {
			afterComma = c == ','
		}
	}
	return text, ""
}

// cutString takes text up to the second occurrence of its first character.
func cutString(text string) (field, rest string) {
	if text != "" {
		if end := strings.IndexByte(text[1:], text[0]); end >= 0 {
			return text[:end+2], strings.TrimLeftFunc(text[end+2:], isBlank)
		}
	}
	return text, ""
}

// splitOperands divides at the commas that are not within quotes.
func splitOperands(text string) (operands []string) {
	if text == "" {
		return nil
	}
	quoted := false
	start := 0
	for i := range len(text) + 1 {
		if i == len(text) || text[i] == ',' && !quoted {
			operands = append(operands, strings.TrimFunc(text[start:i], isBlank))
			start = i + 1
		} else if text[i] == '\'' {
			quoted = !quoted
		}
	}
	return operands
}

// Copied returns the file that a numbered line copies, if it does.
func Copied(text string) (name string, ok bool) {
	l := parseLine(text, true)
	return l.operand, strings.EqualFold(l.operation, "COPY") && l.operand != ""
}
