package args

import (
	"math"
	"strconv"
	"strings"

	"example.com/dosfamily/ptdos/internal/disk"
)

// bases has the base for each letter that can follow a number and a colon.
var bases = map[string]int{"B": 2, "O": 8, "Q": 8, "D": 10, "H": 16}

// ParseNumber parses a 16-bit number in a base, unless it names another, as 100:D does.
func ParseNumber(text string, base int) (uint16, bool) {
	digits, letter, hasBase := strings.Cut(text, ":")
	if hasBase {
		var known bool
		if base, known = bases[strings.ToUpper(letter)]; !known {
			return 0, false
		}
	}
	value, err := strconv.ParseUint(digits, base, 16)
	return uint16(value), err == nil
}

// A Quantity is a kind of numeric argument: its usual base, its range, and the
// mistakes of leaving it out and of getting it wrong.
type Quantity struct {
	Base, Low, High  int
	Missing, Illegal Mistake
}

// The quantities that several commands take.
var (
	Address    = Quantity{16, 0, math.MaxUint16, ErrAddressExpected, ErrIllegalAddress}
	Count      = Quantity{16, 0, math.MaxUint16, ErrCountExpected, ErrIllegalCount}
	BlockSize  = Quantity{16, 1, disk.MaxBlock, ErrValueExpected, ErrIllegalBlockSize}
	fileNumber = Quantity{16, 0, math.MaxUint8, ErrIllegalFileNumber, ErrIllegalFileNumber}
)

// Hexadecimal is a value in a range, which is read in base 16 unless it says otherwise.
func Hexadecimal(low, high int) Quantity {
	return Quantity{16, low, high, ErrValueExpected, ErrIllegalValue}
}

// Decimal is a value in a range, which is read in base 10 unless it says otherwise.
func Decimal(low, high int) Quantity {
	return Quantity{10, low, high, ErrValueExpected, ErrIllegalValue}
}

// Within returns the same quantity with another range.
func (q Quantity) Within(low, high int) Quantity {
	q.Low, q.High = low, high
	return q
}

// Parse parses an argument that must be given.
func (q Quantity) Parse(text string) (int, error) {
	if text == "" {
		return 0, q.Missing
	}
	value, ok := ParseNumber(text, q.Base)
	if !ok || int(value) < q.Low || int(value) > q.High {
		return 0, q.Illegal
	}
	return int(value), nil
}

// ParseOr parses an argument that may be left out.
func (q Quantity) ParseOr(text string, fallback int) (int, error) {
	if text == "" {
		return fallback, nil
	}
	return q.Parse(text)
}

// ParseAddress parses an address in memory.
func ParseAddress(text string) (uint16, error) {
	address, err := Address.Parse(text)
	return uint16(address), err
}

// ParseFileNumber parses the number of an open file, with or without its #.
func ParseFileNumber(text string) (byte, error) {
	number, err := fileNumber.Parse(strings.TrimPrefix(text, "#"))
	return byte(number), err
}

// ParseExtent parses the end of a range that starts at first. The end is a last
// address, or > and a count. The result is the count either way.
func ParseExtent(first int, text string) (int, error) {
	if count, isCount := strings.CutPrefix(text, ">"); isCount {
		return Count.Parse(count)
	}
	last, err := Address.Within(first, math.MaxUint16).Parse(text)
	return last - first + 1, err
}

// NoEnd is the count of a range whose end was left out.
const NoEnd = -1

// ParseRange parses a first address and an extent. Either may be left out.
func ParseRange(list []string, defaultFirst int) (first, count int, err error) {
	if len(list) > 0 && strings.HasPrefix(list[0], ">") {
		list = append([]string{""}, list...)
	}
	if len(list) == 3 && list[1] == "" { // FIRST,,>COUNT leaves a place for the last address
		list = []string{list[0], list[2]}
	}
	if len(list) > 2 {
		return 0, 0, ErrSyntax
	}
	l := List{Positional: list}
	first, err = Address.ParseOr(l.At(0), defaultFirst)
	if err != nil || l.At(1) == "" {
		return first, NoEnd, err
	}
	count, err = ParseExtent(first, l.At(1))
	return first, count, err
}

// CutBlockSize takes a leading argument such as !100 off a list, and returns its
// value, or else the fallback.
func CutBlockSize(list []string, fallback int) (size int, rest []string, err error) {
	if len(list) == 0 || !strings.HasPrefix(list[0], "!") {
		return fallback, list, nil
	}
	size, err = BlockSize.Parse(list[0][1:])
	return size, list[1:], err
}
