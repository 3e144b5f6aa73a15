package pcos

import (
	"fmt"
	"regexp"
	"strconv"
	"time"
)

// A clock keeps the date and the time of day.
type clock struct {
	now func() time.Time // the host's clock

	// Once the clock has been set, it runs on from value, which it showed when the
	// host's clock showed setAt. Until then it shows the host's time.
	value, setAt time.Time

	// typed is the date as it was last set. Release 2.0 accepts the 31st of any
	// month, and shows such a date until the day is over.
	typed date

	// The date and the time are shown with the separators that they were set with.
	dateSeparators, timeSeparators separators
}

// A date need not exist in the calendar.
type date struct{ year, month, day int }

// midnight returns the start of the day. The 31st of April gives the 1st of May.
func (d date) midnight() time.Time {
	return time.Date(d.year, time.Month(d.month), d.day, 0, 0, 0, 0, time.UTC)
}

// separators are the two characters between the three numbers of a date or a time.
type separators [2]string

const (
	firstYear    = 1900
	longestMonth = 31
)

// newClock returns a clock that follows now. If now is nil, the clock stands still.
func newClock(now func() time.Time) clock {
	c := clock{now: now, dateSeparators: separators{"/", "/"}, timeSeparators: separators{":", ":"}}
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

func (c *clock) today() date {
	year, month, day := c.read().Date()
	return date{year, int(month), day}
}

func (c *clock) set(d date, hour, minute, second int) {
	c.value = time.Date(d.year, time.Month(d.month), d.day, hour, minute, second, 0, time.UTC)
	c.setAt = c.now()
}

var threeNumbers = regexp.MustCompile(`^(\d{1,4})(\D)(\d{1,4})(\D)(\d{1,4})$`)

// splitNumbers reads three numbers with one other character between each two.
func splitNumbers(text string) (numbers [3]int, between separators, ok bool) {
	parts := threeNumbers.FindStringSubmatch(text)
	if parts == nil {
		return numbers, between, false
	}
	for i, digits := range []string{parts[1], parts[3], parts[5]} {
		numbers[i], _ = strconv.Atoi(digits) // four digits always fit
	}
	return numbers, separators{parts[2], parts[4]}, true
}

// setDate sets the date from a text. If lax is true, every month has 31 days.
func (c *clock) setDate(text string, monthFirst, lax bool) error {
	numbers, between, ok := splitNumbers(text)
	if !ok {
		return ErrTimeOrDate
	}
	d := date{day: numbers[0], month: numbers[1], year: numbers[2]}
	if monthFirst {
		d.day, d.month = d.month, d.day
	}
	if d.year < 100 {
		d.year += firstYear
	}
	exists := d.midnight().Day() == d.day
	if !within(d.day, 1, longestMonth) || !within(d.month, 1, 12) || d.year < firstYear || !exists && !lax {
		return ErrTimeOrDate
	}
	hour, minute, second := c.read().Clock()
	c.set(d, hour, minute, second)
	c.typed = d
	c.dateSeparators = between
	return nil
}

func (c *clock) setTime(text string) error {
	numbers, between, ok := splitNumbers(text)
	hour, minute, second := numbers[0], numbers[1], numbers[2]
	if !ok || hour > 23 || minute > 59 || second > 59 {
		return ErrTimeOrDate
	}
	c.set(c.today(), hour, minute, second)
	c.timeSeparators = between
	return nil
}

func (c *clock) dateText(monthFirst bool) string {
	d := c.today()
	if d.midnight().Equal(c.typed.midnight()) {
		d = c.typed
	}
	first, second := d.day, d.month
	if monthFirst {
		first, second = second, first
	}
	return fmt.Sprintf("%02d%s%02d%s%04d", first, c.dateSeparators[0], second, c.dateSeparators[1], d.year)
}

func (c *clock) timeText() string {
	hour, minute, second := c.read().Clock()
	return fmt.Sprintf("%02d%s%02d%s%02d", hour, c.timeSeparators[0], minute, c.timeSeparators[1], second)
}
