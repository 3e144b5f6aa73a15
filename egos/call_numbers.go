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

// How many hexadecimal digits a value has.
const (
	byteDigits = 2
	wordDigits = 4
)

// ZLE reads a number of at most so many digits from the start of a text (0BD0H),
// and returns how many digits there were. It takes A to F in upper case only.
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
