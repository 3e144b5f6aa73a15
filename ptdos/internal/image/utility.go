package image

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

const (
	// MaxModules is how many modules a utility file can have.
	MaxModules = 256
	nameLength = 8
)

// ErrTooLarge reports modules that the offsets of a utility file cannot reach.
var ErrTooLarge = errors.New("a module would start beyond the first 64 KB of the utility file")

// A Module is one program in a utility file. Other programs load it as an overlay.
type Module struct {
	Name string
	Image
}

// A Utility holds modules by number, with nil for a number that is not in use.
//
// The file is a byte with the count of numbers, a table with each module's offset
// or 0, and the modules. A module's name stands just before its offset.
type Utility [MaxModules]*Module

// tableOffset returns where the table has the offset of a module.
func tableOffset(number int) int { return 1 + wordSize*number }

// ParseUtility reads a utility file, which may be empty.
func ParseUtility(data []byte) (*Utility, error) {
	var u Utility
	if len(data) == 0 || len(data) == 1 && data[0] == 0 {
		return &u, nil
	}
	offsets := make([]int, int(data[0]-1)+1) // a count of 256 is stored as 0
	tableEnd := tableOffset(len(offsets))
	if len(data) < tableEnd {
		return nil, fmt.Errorf("%w: the table of modules is cut short", ErrBad)
	}
	for i := range offsets {
		offsets[i] = int(le.Uint16(data[tableOffset(i):]))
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
	data := make([]byte, tableOffset(count))
	data[0] = byte(count)
	for i, m := range u {
		if m == nil {
			continue
		}
		var name [nameLength]byte
		copy(name[:], m.Name)
		data = append(data, name[:]...)
		if len(data) > math.MaxUint16 {
			return nil, ErrTooLarge
		}
		le.PutUint16(data[tableOffset(i):], uint16(len(data)))
		program := m.Image
		if program.Form == StartAtEnd {
			program.Form = StartSegment
		}
		data = append(data, program.Bytes()...)
	}
	return data, nil
}
