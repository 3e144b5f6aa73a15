package udos

import (
	"bytes"
	"time"

	"example.com/dosfamily/udos/internal/disk"
)

// clock keeps the date that files are given. The original had no clock, only a
// cell that the user set. Here the cell follows the host's clock until a command
// or a program sets it.
type clock struct {
	cells    *cells
	now      func() time.Time    // nil if the host gave no clock
	fromHost [disk.DateSize]byte // what the host's clock last put in the cell
}

func (c *clock) reset() { clear(c.fromHost[:]) }

// date returns the cell itself. It starts with the digits YYMMDD.
func (c *clock) date() []byte { return c.cells.bytes(cellDate, disk.DateSize) }

// isSet reports whether the date came from anywhere but the host's clock.
func (c *clock) isSet() bool { return !bytes.Equal(c.date(), c.fromHost[:]) }

// set stores a date, after which the host's clock no longer counts.
func (c *clock) set(digits string) {
	c.reset()
	copy(c.date(), digits)
}

// followHost brings the date up to date, unless it has been set.
func (c *clock) followHost() {
	if c.now == nil || c.isSet() {
		return
	}
	copy(c.fromHost[:], c.now().Format(disk.DateLayout))
	copy(c.date(), c.fromHost[:])
}
