package egos

import (
	"fmt"
	"strings"
)

// A Base is a way of writing numbers.
type Base int

// The bases that [ZLE] reads.
const (
	Decimal     Base = 10
	Hexadecimal Base = 16
)

// ZLE reads a number of at most so many digits from the start of a text (0BD0H),
// and returns how many there were. It takes A to F in upper case only.
func ZLE(text string, digits int, base Base) (value uint16, read int) {
	for ; read < min(digits, len(text)); read++ {
		digit := strings.IndexByte("0123456789ABCDEF", text[read])
		if digit < 0 || digit >= int(base) {
			break
		}
		value = value*uint16(base) + uint16(digit)
	}
	return value, read
}

// HBS writes a byte as two hexadecimal digits (0BEBH).
func HBS(value byte) string { return fmt.Sprintf("%02X", value) }

// operands returns what follows a command's name, without the blanks around it.
func operands(args string) string { return strings.Trim(args, " ") }

// A scanner is the operands that are still to be read.
type scanner string

func (s *scanner) atDigit() bool { return *s != "" && '0' <= (*s)[0] && (*s)[0] <= '9' }

// hex reads a number that must have all its digits.
func (s *scanner) hex(digits int) (uint16, bool) {
	value, read := ZLE(string(*s), digits, Hexadecimal)
	*s = (*s)[read:]
	return value, read == digits
}

func (s *scanner) segment() (Segment, bool) {
	value, ok := s.hex(2)
	return Segment(value), ok && Segment(value).valid()
}

func (s *scanner) comma() bool {
	rest, ok := strings.CutPrefix(string(*s), ",")
	*s = scanner(rest)
	return ok
}

// separator passes over any one character, as most of the commands do.
func (s *scanner) separator() { *s = (*s)[min(1, len(*s)):] }

// object reads the name of an object, and finds it.
func (s *scanner) object(sys *System, kind Kind) (Object, error) {
	if *s == "" { // which RSU would take for any name
		return Object{}, ErrNotFound
	}
	o, err := sys.RSU(kind, string(*s))
	if err == nil {
		*s = (*s)[len(o.Name):]
	}
	return o, err
}
