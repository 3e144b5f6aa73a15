package pcos

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

// clock is the date and time of day. Both keep the separators they were set with.
type clock struct {
	now func() time.Time

	// It showed value when now gave setAt.
	value, setAt time.Time

	// Release 2.0 takes the 31st of any month, and shows it for as long as that day lasts.
	day, month, year int

	dateSeparators, timeSeparators [2]rune
}

func newClock(now func() time.Time) clock {
	c := clock{now: now, dateSeparators: [2]rune{'/', '/'}, timeSeparators: [2]rune{':', ':'}}
	if now == nil {
		c.now = func() time.Time { return time.Time{} }
		c.value = time.Date(1982, time.January, 1, 0, 0, 1, 0, time.UTC)
	}
	return c
}

func (c *clock) read() time.Time {
	now := c.now()
	if c.value.IsZero() {
		return now
	}
	return c.value.Add(now.Sub(c.setAt))
}

func (c *clock) set(year, month, day, hour, minute, second int) {
	c.value, c.setAt = time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC), c.now()
}

// splitFields reads three numbers with one other character between each two.
func splitFields(text string) (numbers [3]int, separators [2]rune, ok bool) {
	rest := []rune(text)
	for i := range numbers {
		digits := len(rest) - len([]rune(strings.TrimLeft(string(rest), "0123456789")))
		if last := i == len(separators); digits == 0 || digits > 4 || last != (digits == len(rest)) {
			return numbers, separators, false
		} else if !last {
			separators[i] = rest[digits]
		}
		numbers[i], _ = strconv.Atoi(string(rest[:digits])) // they are digits, and few
		rest = rest[min(digits+1, len(rest)):]
	}
	return numbers, separators, true
}

// SetDate sets the date from a text such as "24/12/83" or "24.12.1983" (call 74).
// With the American keyboard, which is release 2.0's default, the month comes first.
func (s *System) SetDate(text string) error {
	n, separators, ok := splitFields(text)
	day, month, year := n[0], n[1], n[2]
	if s.settings.MonthFirst {
		day, month = month, day
	}
	if year < 100 {
		year += 1900
	}
	lastDay := choose(s.release.laxClock, 31, time.Date(year, time.Month(month)+1, 0, 0, 0, 0, 0, time.UTC).Day())
	if !ok || !within(day, 1, lastDay) || !within(month, 1, 12) || year < 1900 {
		return ErrTimeOrDate
	}
	c := &s.clock
	hour, minute, second := c.read().Clock()
	c.set(year, month, day, hour, minute, second)
	c.day, c.month, c.year, c.dateSeparators = day, month, year, separators
	return nil
}

// SetTime sets the time of day from a text such as "08:02:00" (call 73).
func (s *System) SetTime(text string) error {
	n, separators, ok := splitFields(text)
	if !ok || n[0] > 23 || n[1] > 59 || n[2] > 59 {
		return ErrTimeOrDate
	}
	year, month, day := s.clock.read().Date()
	s.clock.set(year, int(month), day, n[0], n[1], n[2])
	s.clock.timeSeparators = separators
	return nil
}

// GetDate returns the date in the form that SetDate takes (call 76).
func (s *System) GetDate() string {
	c := &s.clock
	now := c.read()
	day, month, year := now.Day(), int(now.Month()), now.Year()
	if typed := time.Date(c.year, time.Month(c.month), c.day, 0, 0, 0, 0, time.UTC); typed.Equal(now.Truncate(24 * time.Hour)) {
		day, month, year = c.day, c.month, c.year
	}
	if s.settings.MonthFirst {
		day, month = month, day
	}
	return fmt.Sprintf("%02d%c%02d%c%04d", day, c.dateSeparators[0], month, c.dateSeparators[1], year)
}

// GetTime returns the time of day in the form that SetTime takes (call 75).
func (s *System) GetTime() string {
	hour, minute, second := s.clock.read().Clock()
	return fmt.Sprintf("%02d%c%02d%c%02d", hour, s.clock.timeSeparators[0], minute, s.clock.timeSeparators[1], second)
}
