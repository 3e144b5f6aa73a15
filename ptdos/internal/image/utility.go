package image

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

const (
	// MaxModules is how many modules a utility file can have.
	MaxModules = 256
	nameLength = 8
)

// ErrTooLarge reports modules that the offsets of a utility file cannot reach.
var ErrTooLarge = errors.New("a module would start beyond the first 64 KB of the utility file")

// A Module is one overlay.
type Module struct {
	Name string
	Image
}

// A Utility holds modules by number. A number that is not in use is nil, and
// has the offset 0 in the file.
type Utility [MaxModules]*Module

// ParseUtility reads a utility file, which may be empty.
func ParseUtility(data []byte) (*Utility, error) {
	var u Utility
	if len(data) <= 1 && !slices.ContainsFunc(data, func(count byte) bool { return count > 0 }) {
		return &u, nil
	}
	offsets := make([]int, int(data[0]-1)+1) // a count of 256 is stored as 0
	tableEnd := 1 + 2*len(offsets)
	if len(data) < tableEnd {
		return nil, fmt.Errorf("%w: the table of modules is cut short", ErrBad)
	}
	for i := range offsets {
		offsets[i] = int(le.Uint16(data[1+2*i:]))
	}
	for i, start := range offsets {
		if start == 0 {
			continue
		}
		end := len(data)
		for _, other := range offsets {
			if other > start {
				end = min(end, other-nameLength)
			}
		}
		if start < tableEnd+nameLength || start > end {
			return nil, fmt.Errorf("%w: module %X has the offset %04XH", ErrBad, i, start)
		}
		m, err := Parse(data[start:end])
		if err != nil {
			return nil, fmt.Errorf("module %X: %w", i, err)
		}
		u[i] = &Module{strings.TrimRight(string(data[start-nameLength:start]), "\x00"), m}
	}
	return &u, nil
}

// Bytes returns the utility file.
func (u *Utility) Bytes() ([]byte, error) {
	count := len(u)
	for count > 0 && u[count-1] == nil {
		count--
	}
	data := make([]byte, 1+2*count)
	data[0] = byte(count)
	for i, m := range u {
		if m == nil {
			continue
		}
		var name [nameLength]byte
		copy(name[:], m.Name)
		if data = append(data, name[:]...); len(data) > math.MaxUint16 {
			return nil, ErrTooLarge
		}
		le.PutUint16(data[1+2*i:], uint16(len(data)))
		program := m.Image
		if program.Form == StartAtEnd {
			program.Form = StartSegment
		}
		data = append(data, program.Bytes()...)
	}
	return data, nil
}
