package pcos

import (
	"cmp"
	"context"
	"slices"

	"example.com/dosfamily/pcos/internal/screen"
)

// settings are what the commands that start with S change. PSAVE writes them as
// JSON, so the fields' names are part of its format.
type settings struct {
	Verify     int
	ExtentSize int
	Display    int
	DiskTime   int
	Country    int
	MonthFirst bool
	Basic      basicSettings
	Form       form
	Lines      [3]LineSettings
	Devices    [deviceCount]string
	Resident   []string // the names of the commands that have been loaded
}

type basicSettings struct{ Files, Memory, Windows, RecordSize int }

// Limits of the settings.
const (
	maxDiskTime   = 30
	maxBasicFiles = 15
	maxWindows    = 16
)

var displayModes = [...]*screen.Mode{&screen.Narrow, &screen.Wide}

func (s *System) standardSettings() settings {
	return settings{
		ExtentSize: 8, DiskTime: 2, Country: unitedStates,
		MonthFirst: s.release.startsMonthFirst, Basic: s.release.basic,
		Form: standardForm, Lines: [3]LineSettings{standardLine, standardLine, standardLine}, Devices: standardDeviceNames,
	}
}

func (t settings) valid() bool {
	b := t.Basic
	return within(t.Verify, 0, 1) && within(t.ExtentSize, 1, maxExtentSize) && within(t.Display, 0, len(displayModes)-1) &&
		within(t.DiskTime, 1, maxDiskTime) && isCountry(t.Country) && t.Form.valid() &&
		within(b.Files, 0, maxBasicFiles) && within(b.Memory, 0, maxNumber) &&
		within(b.Windows, 1, maxWindows) && within(b.RecordSize, 0, maxNumber) &&
		!slices.ContainsFunc(t.Lines[:], func(l LineSettings) bool { return !l.valid() }) &&
		!slices.ContainsFunc(t.Devices[:], func(name string) bool { return !validDeviceName(name) })
}

func within(n, low, high int) bool { return low <= n && n <= high }

func choose[T any](condition bool, ifTrue, ifFalse T) T {
	if condition {
		return ifTrue
	}
	return ifFalse
}

func (s *System) ssys(_ context.Context, c *call) error {
	t := s.settings
	if !s.release.hasDiskTime && !c.arg(5).absent() {
		return ErrTooManyParameters
	}
	if !c.arg(2).setNumber(&t.Verify, 0, 1) || !c.arg(3).setNumber(&t.ExtentSize, s.release.leastBlocks, s.release.maxExtentSize) ||
		!c.arg(4).setNumber(&t.Display, 0, len(displayModes)-1) || !c.arg(5).setNumber(&t.DiskTime, 1, maxDiskTime) {
		return ErrParameter
	}
	before := s.clock
	var dateErr, timeErr error
	if date := c.arg(0); !date.absent() {
		dateErr = s.SetDate(date.text)
	}
	if time := c.arg(1); !time.absent() {
		timeErr = s.SetTime(time.text)
	}
	if err := cmp.Or(dateErr, timeErr); err != nil && !s.release.laxClock {
		s.clock = before
		return err
	}
	mode := *displayModes[t.Display]
	if s.settings = t; mode != s.display.screen.Mode {
		s.display.screen.Mode = mode
		s.display.screen.Clear()
	}
	c.sayf(" Date = %s  Time = %s  Disk Verify = %d (%s)\n", s.GetDate(), s.GetTime(), t.Verify, choose(t.Verify == 1, "On", "Off"))
	c.sayf(" Extent size = %d  Display = %d (%d x %d)", t.ExtentSize, t.Display, mode.Columns, mode.Rows)
	if s.release.hasDiskTime {
		c.sayf("  Disk time = %d", t.DiskTime)
	}
	c.sayf("\n")
	return nil
}

func (s *System) sbasic(_ context.Context, c *call) error {
	b, most := s.settings.Basic, s.release.basicLimits
	if !c.arg(0).setNumber(&b.Files, 0, most.Files) || !c.arg(1).setNumber(&b.Memory, 0, most.Memory) ||
		!c.arg(2).setNumber(&b.Windows, 1, most.Windows) || !c.arg(3).setNumber(&b.RecordSize, s.release.leastRecordSize, most.RecordSize) {
		return ErrParameter
	}
	s.settings.Basic = b
	c.sayf("  Files = %d  Memory = %d  Windows = %d  Record size = %d\n", b.Files, b.Memory, b.Windows, b.RecordSize)
	return nil
}
