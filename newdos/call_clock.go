package newdos

import (
	"context"
	"slices"

	"example.com/dosfamily/newdos/internal/syntax"
)

// clockColumn is where the command CLOCK puts the time in the top line.
const clockColumn = 53

// Date returns the DOS's date as mm/dd/yy (4470H).
func (s *System) Date() string { return s.clock.read(dateFormat) }

// Time returns the DOS's time as hh:mm:ss (446DH).
func (s *System) Time() string { return s.clock.read(timeFormat) }

// setClock sets the date or the time from the rest of a line.
func (s *System) setClock(f clockFormat, p *syntax.Parser) error {
	fields := p.Triple(f.separator)
	if err := p.End(); err != nil {
		return err
	}
	s.clock.set(f, fields)
	return nil
}

// drawClock puts the time on the screen, if CLOCK is on.
func (s *System) drawClock() {
	if s.clock.shown {
		copy(s.devices.display.Text()[clockColumn:], s.Time())
	}
}

// overlayClock does the same on a terminal that is showing lines.
func (s *System) overlayClock() {
	if s.clock.shown {
		s.devices.display.overlay(clockColumn, s.Time())
	}
}

// A Timer is a routine that the clock's interrupt calls at regular intervals.
type Timer struct {
	run     func(context.Context) error
	address uint16 // of its block in memory, if it is machine code
}

const longestTimerPeriod = 256

// AddTimer registers a function to be called once in so many ticks of 25 ms,
// from 1 to 256 (4410H).
func (s *System) AddTimer(ticks int, run func(context.Context) error) (*Timer, error) {
	if ticks < 1 || ticks > longestTimerPeriod || run == nil {
		return nil, ErrBadParameter
	}
	left := ticks
	t := &Timer{run: func(ctx context.Context) error {
		left--
		if left > 0 {
			return nil
		}
		left = ticks
		return run(ctx)
	}}
	s.timers = append(s.timers, t)
	return t, nil
}

// RemoveTimer ends the calls of a timer (4413H). The command CLEAR and
// [System.Boot] remove all timers.
func (s *System) RemoveTimer(t *Timer) {
	s.timers = slices.DeleteFunc(s.timers, func(other *Timer) bool { return other == t })
}

// Tick lets 25 ms of the machine's time pass. It calls the timers that are due,
// and removes one that fails. A running machine-code program causes ticks by
// itself, so Tick is for a Go program that wants time to pass without one.
func (s *System) Tick(ctx context.Context) error {
	s.clock.tick()
	s.drawClock()
	s.devices.display.publish()
	for _, t := range slices.Clone(s.timers) {
		if !slices.Contains(s.timers, t) {
			continue // an earlier timer has removed it
		}
		if err := t.run(ctx); err != nil {
			s.RemoveTimer(t)
			return err
		}
	}
	return nil
}
