package newdos

import (
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/dosfamily/newdos/internal/trs80"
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

const (
	tickLength  = 25 * time.Millisecond
	clockColumn = 53
)

type clock struct {
	shown   bool          // by CLOCK
	counted time.Time     // how far the cells have followed Config.Now
	ticked  time.Duration // what they have still to follow without it
}

// clockCells brings the cells up to date, and returns them.
func (s *System) clockCells() []byte {
	c, cells := &s.clock, s.machine.Mem[s.cells.clock:][:clockSize]
	elapsed := c.ticked
	if c.ticked %= time.Second; s.config.Now != nil {
		now := s.config.Now()
		if c.counted.IsZero() {
			c.counted = now.Truncate(time.Second)
			copy(cells, []byte{byte(now.Second()), byte(now.Minute()), byte(now.Hour())})
			setDate(cells, now)
		}
		elapsed = now.Sub(c.counted)
		c.counted = c.counted.Add(elapsed.Truncate(time.Second))
	}

	carry := int(elapsed / time.Second)
	for cell, limit := range []int{clockSecond: 60, clockMinute: 60, clockHour: 24} {
		if sum := int(cells[cell]) + carry; carry > 0 {
			cells[cell], carry = byte(sum%limit), sum/limit
		}
	}
	if carry > 0 {
		const century = 2000 // whose leap years are those of 1901 to 2099
		day := time.Date(century+int(cells[clockYear]), time.Month(cells[clockMonth]), int(cells[clockDay]), 0, 0, 0, 0, time.UTC)
		if day.Month() == time.Month(cells[clockMonth]) {
			setDate(cells, day.AddDate(0, 0, carry))
		}
	}
	return cells
}

func setDate(cells []byte, t time.Time) {
	cells[clockYear], cells[clockDay], cells[clockMonth] = byte(t.Year()%100), byte(t.Day()), byte(t.Month())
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

func (s *System) readClock(f clockFormat) string {
	cells := s.clockCells()
	return f.text([3]byte{cells[f.cells[0]], cells[f.cells[1]], cells[f.cells[2]]})
}

func (s *System) setClock(f clockFormat, p *parser) error {
	fields := p.triple(f.separator)
	if err := p.end(); err != nil {
		return err
	}
	cells := s.clockCells()
	for i, cell := range f.cells {
		cells[cell] = fields[i]
	}
	return nil
}

// Date returns the DOS's date as mm/dd/yy (4470H).
func (s *System) Date() string { return s.readClock(dateFormat) }

// Time returns the DOS's time as hh:mm:ss (446DH).
func (s *System) Time() string { return s.readClock(timeFormat) }

// clockCommand returns DATE or TIME.
func (s *System) clockCommand(f clockFormat) func(context.Context, string) error {
	return func(ctx context.Context, args string) error {
		if p := newParser(args); p.more() {
			return s.setClock(f, p)
		}
		s.showf(ctx, "%s\n", s.readClock(f))
		return nil
	}
}

func (s *System) askDateAndTime(ctx context.Context) error {
	for _, q := range []struct {
		question string
		format   clockFormat
	}{{"DATE?  (MM/DD/YY) ", dateFormat}, {"TIME?  (HH:MM:SS) ", timeFormat}} {
		for {
			answer, err := s.readCommandLine(ctx, q.question)
			if err != nil {
				return err
			}
			if s.setClock(q.format, newParser(answer)) == nil {
				break
			}
		}
	}
	return nil
}

// drawClock puts the time on the screen, if CLOCK is on.
func (s *System) drawClock() {
	if s.clock.shown {
		copy(s.display.Text()[clockColumn:], s.Time())
	}
}

// overlayClock does the same on a terminal that shows lines.
func (s *System) overlayClock() {
	if s.clock.shown && s.console.Terminal() != nil {
		s.display.paint(trs80.Overlay(clockColumn, s.Time()))
	}
}

// A Timer is a routine that the clock's interrupt calls.
type Timer struct {
	run     func(context.Context) error
	address uint16 // of its block, if it is machine code
}

// AddTimer has run called at every so many ticks, from 1 to 256 (4410H).
func (s *System) AddTimer(ticks int, run func(context.Context) error) (*Timer, error) {
	if ticks < 1 || ticks > 256 {
		return nil, ErrBadParameter
	}
	left := ticks
	t := &Timer{run: func(ctx context.Context) error {
		if left--; left > 0 {
			return nil
		}
		left = ticks
		return run(ctx)
	}}
	s.timers = append(s.timers, t)
	return t, nil
}

// RemoveTimer ends the calls of a timer (4413H). CLEAR and Boot remove them all.
func (s *System) RemoveTimer(t *Timer) {
	s.timers = slices.DeleteFunc(s.timers, func(other *Timer) bool { return other == t })
}

// Tick is the interrupt that came every 25 ms: it calls the timers that are due,
// and removes one that fails. A running program causes ticks by itself, so this
// is for a Go program that wants time to pass without one.
func (s *System) Tick(ctx context.Context) error {
	s.machine.Mem[s.cells.clock-1]++ // a count of ticks, which programs use for delays
	s.clock.ticked += tickLength
	s.clockCells()
	s.drawClock()
	for _, t := range slices.Clone(s.timers) {
		if !slices.Contains(s.timers, t) {
			continue // an earlier one has removed it
		}
		if err := t.run(ctx); err != nil {
			s.RemoveTimer(t)
			return err
		}
	}
	return nil
}
