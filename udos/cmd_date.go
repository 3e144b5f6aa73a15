package udos

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"example.com/dosfamily/udos/internal/disk"
)

var dateCommand = command{
	name:    "DATE",
	usage:   "DATE [YYMMDD]",
	summary: "Show or set the date that files are given.",
	details: "The date is kept in the file 0/DAY, unless drive 0 is write-protected.",
	run:     (*job).date,
}

// The file that keeps the date is a procedure whose one segment holds the digits.
const (
	dayName    = "DAY"
	dayAddress = 0x6000
)

// originalCentury is the century of a date that was typed.
const originalCentury = 1900

// The original answers in German.
var (
	weekdays = [...]string{"Sonntag", "Montag", "Dienstag", "Mittwoch", "Donnerstag", "Freitag", "Sonnabend"}
	months   = [...]string{1: "Januar", "Februar", "Maerz", "April", "Mai", "Juni", "Juli", "August", "September", "Oktober", "November", "Dezember"}
)

func (j *job) date() error {
	word := j.word()
	if word == "" {
		return j.showDate()
	}
	digits := word[:min(len(word), disk.DateDigits)]
	text, ok := spellDate(digits, originalCentury)
	if !ok {
		return explainedByHost("%q is not a date of the form YYMMDD", digits)
	}
	j.sys.clock.set(digits)
	j.say("%s", text)
	return j.saveDate(digits)
}

// spellDate writes out a date of the form YYMMDD. It checks no more than the original
// does, so February may have 31 days.
func spellDate(digits string, century int) (string, bool) {
	const longestMonth = 31
	if len(digits) != disk.DateDigits || strings.Trim(digits, "0123456789") != "" {
		return "", false
	}
	pairAt := func(i int) int {
		n, _ := strconv.Atoi(digits[i : i+2]) // they are digits
		return n
	}
	year, month, day := century+pairAt(0), pairAt(2), pairAt(4)
	if month < 1 || month >= len(months) || day > longestMonth {
		return "", false
	}
	weekday := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Weekday()
	return fmt.Sprintf("%s, %s %2d, %d", weekdays[weekday], months[month], day, year), true
}

func (j *job) dayFile() target { return target{device: j.sys.devices.ndos, drive: 0, name: dayName} }

// saveDate writes 0/DAY. It leaves alone a file of the user's that only shares the name.
func (j *job) saveDate(digits string) error {
	u := j.unit(systemUnit)
	if old, err := u.openToRead(j.ctx, j.dayFile()); err == nil {
		if err := u.closeQuietly(j.ctx); err != nil || old.Type != Procedure {
			return err
		}
	}
	attrs := newImageAttributes()
	segment := Segment{Address: dayAddress, Length: disk.DateDigits}
	attrs.addSegment(segment)
	record := make([]byte, segment.storedSize(attrs.RecordLength))
	copy(record, digits)
	err := j.writeProgram(j.dayFile(), attrs, record)
	if errors.Is(err, ErrProtected) || errors.Is(err, ErrNotReady) {
		return nil
	}
	return err
}

// loadDate sets the date from 0/DAY, if that file holds one.
func (j *job) loadDate() error {
	u := j.unit(systemUnit)
	if _, err := u.openToRead(j.ctx, j.dayFile()); err != nil {
		return onlyFatal(err)
	}
	record, _ := u.ReadBinary(j.ctx, disk.DateDigits) // an unreadable record holds no date
	digits := string(record[:min(len(record), disk.DateDigits)])
	if _, valid := spellDate(digits, originalCentury); valid {
		j.sys.clock.set(digits)
	}
	return u.closeQuietly(j.ctx)
}

func (j *job) showDate() error {
	clock := j.sys.clock
	if !clock.isSet() {
		if err := j.loadDate(); err != nil {
			return err
		}
	}
	century := originalCentury
	if !clock.isSet() && clock.now != nil {
		century = clock.now().Year() / 100 * 100
	}
	text, ok := spellDate(string(clock.date()[:disk.DateDigits]), century)
	if !ok {
		return explainedByHost("no date has been set")
	}
	j.say("%s", text)
	return nil
}
