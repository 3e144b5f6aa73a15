package udos

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// The file that keeps the date is a program whose one segment holds it.
const (
	dayFile    = "$NDOS:0/DAY"
	dayAddress = 0x6000
)

var (
	weekdays = [...]string{"Sonntag", "Montag", "Dienstag", "Mittwoch", "Donnerstag", "Freitag", "Sonnabend"}
	months   = [...]string{1: "Januar", "Februar", "Maerz", "April", "Mai", "Juni", "Juli", "August", "September", "Oktober", "November", "Dezember"}
)

// dateIsSet reports whether the date came from anywhere but the clock.
func (s *System) dateIsSet() bool { return !bytes.Equal(s.date(), s.clockDate[:]) }

// spellDate checks no more than the original does, so February may have 31 days.
func spellDate(digits string, century int) (string, bool) {
	n, ok := syntax.Decimal(digits, 999999)
	year, month, day := century+n/10000, n/100%100, n%100
	if !ok || len(digits) != disk.DateDigits || month < 1 || month >= len(months) || day > 31 {
		return "", false
	}
	weekday := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Weekday()
	return fmt.Sprintf("%s, %s %2d, %d", weekdays[weekday], months[month], day, year), true
}

func (s *System) setDate(ctx context.Context, args string) error {
	word, _ := syntax.Word(args)
	if word == "" {
		return s.showDate(ctx)
	}
	word = word[:min(len(word), disk.DateDigits)]
	text, ok := spellDate(word, 1900)
	if !ok {
		return alreadyShown(syserr.Explainedf(ErrOperand, "%q is not a date of the form YYMMDD", word), "")
	}
	s.storeDate(word)
	s.say(ctx, "%s", text)
	return s.saveDate(ctx, word)
}

// saveDate leaves alone a file that only shares the name.
func (s *System) saveDate(ctx context.Context, digits string) error {
	var old Attributes
	if u, err := s.Open(ctx, systemUnit, dayFile, OpenInput, &old); err == nil {
		if err := u.closeQuietly(ctx); err != nil || old.Type != Procedure {
			return err
		}
	}
	attrs := Attributes{Type: Procedure, RecordLength: disk.SectorSize, Stack: imageStack}
	record := make([]byte, attrs.addSegment(Segment{dayAddress, disk.DateDigits}))
	copy(record, digits)
	path, _ := syntax.ParsePath(dayFile) // it is a constant
	err := s.writeProgram(ctx, s.installed["NDOS"], path, attrs, record)
	if errors.Is(err, ErrProtected) || errors.Is(err, ErrNotReady) {
		return nil
	}
	return err
}

func (s *System) storeDate(digits string) {
	s.clockDate = [disk.DateSize]byte{}
	copy(s.date(), digits)
}

func (s *System) showDate(ctx context.Context) error {
	if !s.dateIsSet() {
		if u, err := s.Open(ctx, systemUnit, dayFile, OpenInput, nil); err == nil {
			record, _ := u.ReadBinary(ctx, disk.DateDigits) // without a date in it, the clock's holds
			digits := string(record[:min(len(record), disk.DateDigits)])
			if _, ok := spellDate(digits, 1900); ok {
				s.storeDate(digits)
			}
			if err := u.closeQuietly(ctx); err != nil {
				return err
			}
		}
	}
	century := 1900
	if !s.dateIsSet() && s.config.Now != nil {
		century = s.config.Now().Year() / 100 * 100
	}
	text, ok := spellDate(string(s.date()[:disk.DateDigits]), century)
	if !ok {
		return alreadyShown(syserr.Explainedf(ErrOperand, "no date has been set"), "")
	}
	s.say(ctx, "%s", text)
	return nil
}
