package newdos

import (
	"fmt"
	"time"
)

// The date and time are six bytes in memory, where programs read and set them.
const (
	clockSecond = iota
	clockMinute
	clockHour
	clockYear
	clockDay
	clockMonth
	clockSize
)

// tickLength is the time between two interrupts of the clock.
const tickLength = 25 * time.Millisecond

// A clock keeps the date and time in memory. They follow the host's clock if
// there is one, and otherwise the ticks of running programs.
type clock struct {
	now   func() time.Time // may be nil
	cells []byte
	ticks *byte // a count, which programs use for delays

	shown   bool          // at the top right of the screen, by the command CLOCK
	counted time.Time     // how far the cells have followed now
	ticked  time.Duration // the ticks that the cells have still to follow
}

func newClock(m *machine, now func() time.Time) clock {
	return clock{now: now, cells: m.Mem[m.cells.clock:][:clockSize], ticks: &m.Mem[m.cells.clock-1]}
}

func (c *clock) tick() {
	*c.ticks++
	c.ticked += tickLength
	c.update()
}

// update adds the whole seconds that have passed to the cells. It adds, and
// does not set, so that a time which the user has entered keeps running.
func (c *clock) update() {
	elapsed := c.ticked
	c.ticked %= time.Second
	if c.now != nil {
		elapsed = c.followHost()
	}
	carry := int(elapsed / time.Second)
	for cell, limit := range []int{clockSecond: 60, clockMinute: 60, clockHour: 24} {
		if carry <= 0 {
			return
		}
		sum := int(c.cells[cell]) + carry
		c.cells[cell] = byte(sum % limit)
		carry = sum / limit
	}
	if carry > 0 {
		c.addDays(carry)
	}
}

// followHost returns the time that the host's clock is ahead of the cells. Its
// first call sets them.
func (c *clock) followHost() time.Duration {
	now := c.now()
	if c.counted.IsZero() {
		c.counted = now.Truncate(time.Second)
		copy(c.cells, []byte{byte(now.Second()), byte(now.Minute()), byte(now.Hour())})
		c.setDate(now)
	}
	elapsed := now.Sub(c.counted)
	c.counted = c.counted.Add(elapsed.Truncate(time.Second))
	return elapsed
}

// addDays leaves a date alone that is not in the calendar, such as 00/00/00.
func (c *clock) addDays(days int) {
	const century = 2000 // whose leap years are those of 1901 to 2099
	month := time.Month(c.cells[clockMonth])
	date := time.Date(century+int(c.cells[clockYear]), month, int(c.cells[clockDay]), 0, 0, 0, 0, time.UTC)
	if date.Month() == month {
		c.setDate(date.AddDate(0, 0, days))
	}
}

func (c *clock) setDate(t time.Time) {
	c.cells[clockYear] = byte(t.Year() % 100)
	c.cells[clockDay] = byte(t.Day())
	c.cells[clockMonth] = byte(t.Month())
}

// A clockFormat is how the date or the time is written.
type clockFormat struct {
	separator string
	cells     [3]int
}

var (
	dateFormat = clockFormat{"/", [3]int{clockMonth, clockDay, clockYear}}
	timeFormat = clockFormat{":", [3]int{clockHour, clockMinute, clockSecond}}
)

func (f clockFormat) text(fields [3]byte) string {
	return fmt.Sprintf("%02d%s%02d%s%02d", fields[0]%100, f.separator, fields[1]%100, f.separator, fields[2]%100)
}

func (c *clock) read(f clockFormat) string {
	c.update()
	var fields [3]byte
	for i, cell := range f.cells {
		fields[i] = c.cells[cell]
	}
	return f.text(fields)
}

func (c *clock) set(f clockFormat, fields [3]byte) {
	c.update()
	for i, cell := range f.cells {
		c.cells[cell] = fields[i]
	}
}
