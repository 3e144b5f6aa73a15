// Package syntax parses the parts of UDOS's command line: words, hexadecimal
// expressions, qualified file names, and the lines of command files.
package syntax

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
)

// The characters between words, and those that end a command.
const (
	Separators  = " ,\t()"
	Terminators = ";\r"
	Delimiters  = Separators + Terminators
)

// Words splits text at its separators.
func Words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(Separators, r) })
}

// Before splits text before the first of some characters.
func Before(text, characters string) (head, rest string) {
	if i := strings.IndexAny(text, characters); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}

// Word skips separators and returns the next word. The rest starts with its delimiter.
func Word(text string) (word, rest string) {
	return Before(strings.TrimLeft(text, Separators), Delimiters)
}

// NextCommand skips separators and the ends of commands. It returns nothing if no
// command is left on the line.
func NextCommand(line string) string { return strings.TrimLeft(line, Delimiters) }

// IsASCII reports whether UDOS has every character of a text.
func IsASCII(text string) bool {
	_, err := disk.Format.Text.Encode(text)
	return err == nil
}

// CutLabel takes a disk's name from the start of text. The name is one word, or
// else stands in apostrophes, within which %' stands for an apostrophe.
func CutLabel(text string) (label, rest string, ok bool) {
	if quoted, marked := strings.CutPrefix(text, "'"); marked {
		label, rest, ok = strings.Cut(quoted, "'")
		for ok && strings.HasSuffix(label, "%") {
			var more string
			more, rest, ok = strings.Cut(rest, "'")
			label = strings.TrimSuffix(label, "%") + "'" + more
		}
		return label, rest, ok && len(label) <= disk.LabelLength
	}
	label, rest = Before(text, Separators)
	return label, rest, len(label) <= disk.LabelLength
}

// Option splits a word such as RL=80, and returns the key in upper case. For any
// other word the key is empty.
func Option(word string) (key, value string) {
	if key, value, ok := strings.Cut(word, "="); ok {
		return strings.ToUpper(key), value
	}
	return "", word
}

// Decimal parses a number from 0 to limit.
func Decimal(word string, limit int) (int, bool) {
	n, err := strconv.ParseUint(word, 10, 31)
	return int(n), err == nil && int(n) <= limit
}

// CutDecimal skips separators, and takes the digits that follow. Only the low 16 bits
// of the number count, and no digits count as 0.
func CutDecimal(text string) (n uint16, rest string) {
	rest = strings.TrimLeft(text, Separators)
	for rest != "" && '0' <= rest[0] && rest[0] <= '9' {
		n = n*10 + uint16(rest[0]-'0')
		rest = rest[1:]
	}
	return n, rest
}

// Expression evaluates hexadecimal numbers joined by + - * and /, from left to
// right in 16 bits. Each number may have a sign.
func Expression(word string) (value uint16, ok bool) {
	operator := byte('+')
	for {
		n, rest, ok := cutOperand(word)
		if !ok {
			return 0, false
		}
		value = calculate(value, operator, n)
		if rest == "" {
			return value, true
		}
		operator = rest[0]
		word = rest[1:]
	}
}

// cutOperand takes a number from the start of an expression.
func cutOperand(text string) (n uint16, rest string, ok bool) {
	text, negative := strings.CutPrefix(text, "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	digits, rest := Before(text, "+-*/")
	n, ok = hexadecimal(digits)
	if negative {
		n = -n
	}
	return n, rest, ok && digits != ""
}

// hexadecimal parses a number, of which only the last four digits count.
func hexadecimal(digits string) (n uint16, ok bool) {
	for _, digit := range digits {
		value, err := strconv.ParseUint(string(digit), 16, 4)
		if err != nil {
			return 0, false
		}
		n = n<<4 | uint16(value)
	}
	return n, true
}

func calculate(a uint16, operator byte, b uint16) uint16 {
	switch operator {
	case '+':
		return a + b
	case '-':
		return a - b
	case '*':
		return a * b
	}
	return Divide(a, b)
}

// Divide gives FFFFH for a division by 0, as the original's routine does.
func Divide(a, b uint16) uint16 {
	if b == 0 {
		return math.MaxUint16
	}
	return a / b
}

// Drive numbers. Those from 4 on are the second sides of ZDOS disks.
const (
	AnyDrive = -1
	MaxDrive = 7
)

// Errors of paths.
var (
	ErrDevice = errors.New("not a device's name")
	ErrDrive  = errors.New("a drive is one digit")
	ErrName   = errors.New("not a file name")
)

// A Path is a file name of the form $DEVICE:DRIVE/NAME, of which any part may be
// left out.
type Path struct {
	Device string
	Drive  int
	Name   string
}

// ParsePath parses a path. With an error it still returns the parts before the
// faulty one, and a name that is not valid.
func ParsePath(word string) (Path, error) {
	p := Path{Drive: AnyDrive}
	if rest, ok := strings.CutPrefix(word, "$"); ok {
		device, rest := Before(rest, ":/")
		if !disk.ValidName(device) {
			return p, ErrDevice
		}
		p.Device = device
		word = rest
	}
	word, marked := strings.CutPrefix(word, ":")
	startsWithDrive := word != "" && '0' <= word[0] && word[0] <= '0'+MaxDrive
	if marked || startsWithDrive {
		if !startsWithDrive || len(word) > 1 && word[1] != '/' {
			return p, ErrDrive
		}
		p.Drive = int(word[0] - '0')
		word = word[1:]
	}
	p.Name = strings.TrimPrefix(word, "/")
	if p.Name != "" && !disk.ValidName(p.Name) {
		return p, ErrName
	}
	return p, nil
}

// DriveName returns a drive's digit, or a star for any drive.
func DriveName(drive int) string {
	if drive == AnyDrive {
		return "*"
	}
	return strconv.Itoa(drive)
}

// Match reports whether a name fits a pattern in which * stands for any text.
func Match(pattern, name string) bool {
	parts := strings.Split(pattern, "*")
	name, ok := strings.CutPrefix(name, parts[0])
	if len(parts) == 1 {
		return ok && name == ""
	}
	for _, part := range parts[1 : len(parts)-1] {
		if ok {
			_, name, ok = strings.Cut(name, part)
		}
	}
	return ok && strings.HasSuffix(name, parts[len(parts)-1])
}
