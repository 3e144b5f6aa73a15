package pcos

import (
	"strings"

	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/national"
)

var ssysCommand = command{
	name:    "SSYS",
	usage:   "ss [DATE],[TIME],[VERIFY],[EXTENT],[DISPLAY]",
	summary: "Show or set the clock, extent size and display.",
	details: "EXTENT is the number of blocks by which files grow. DISPLAY is 0 for 64 columns\n" +
		"and 1 for 80. The American keyboard puts the month first.\n" +
		"Example: ss 12/24/83,08:02:00,,4",
	run: (*job).ssys,

	title:   "Set System ",
	options: "n", maxParams: 6, tooMany: ErrParameter,
	kinds: []paramKind{aText | leftOut, aText | leftOut, aNumber | leftOut}, wrongKind: ErrDataType,
}

func (j *job) ssys() error {
	s := j.sys
	diskTime := j.Param(5)
	if !s.release.HasDiskTime && !diskTime.Absent() {
		return ErrTooManyParameters
	}
	changed := s.settings
	acceptable := j.Param(2).SetNumber(&changed.Verify, 0, 1) &&
		j.Param(3).SetNumber(&changed.ExtentSize, s.release.LeastBlocks, s.release.MaxExtentSize) &&
		j.Param(4).SetNumber(&changed.Display, 0, len(displayModes)-1) &&
		diskTime.SetNumber(&changed.DiskTime, 1, maxDiskTime)
	if !acceptable {
		return ErrParameter
	}
	if err := j.setClock(j.Param(0), j.Param(1)); err != nil {
		return err
	}
	mode := displayModes[changed.Display]
	if changed.Display != s.settings.Display {
		s.display.screen.Reset(mode)
		s.display.changed()
	}
	s.settings = changed

	size := mode.ScreenSize()
	j.sayf(" Date = %s  Time = %s", s.GetDate(), s.GetTime())
	j.sayf("  Disk Verify = %d (%s)\n", changed.Verify, pick(changed.Verify == 1, "On", "Off"))
	j.sayf(" Extent size = %d  Display = %d (%d x %d)", changed.ExtentSize, changed.Display, size.X, size.Y)
	if s.release.HasDiskTime {
		j.sayf("  Disk time = %d", changed.DiskTime)
	}
	j.sayf("\n")
	return nil
}

// setClock sets the date and the time, where they are given. Release 2.0 ignores
// a bad one. Release 4.1a then changes neither.
func (j *job) setClock(date, time cmdline.Param) error {
	s := j.sys
	before := s.clock
	badDate := !date.Absent() && s.SetDate(date.Text) != nil
	badTime := !time.Absent() && s.SetTime(time.Text) != nil
	if (badDate || badTime) && !s.release.LaxClock {
		s.clock = before
		return ErrTimeOrDate
	}
	return nil
}

var sbasicCommand = command{
	name:    "SBASIC",
	usage:   "sb [FILES],[MEMORY],[WINDOWS],[RECORD]",
	summary: "Show or set the limits for BASIC.",
	run:     (*job).sbasic,

	title:   "Set Basic",
	options: "n", maxParams: 4,
	kinds: []paramKind{aNumber | leftOut}, wrongKind: ErrDataType,
}

func (j *job) sbasic() error {
	s := j.sys
	limits := s.settings.Basic
	most := s.release.MaxBasic
	acceptable := j.Param(0).SetNumber(&limits.Files, 0, most.Files) &&
		j.Param(1).SetNumber(&limits.Memory, 0, most.Memory) &&
		j.Param(2).SetNumber(&limits.Windows, 1, most.Windows) &&
		j.Param(3).SetNumber(&limits.RecordSize, s.release.LeastRecordSize, most.RecordSize)
	if !acceptable {
		return ErrParameter
	}
	s.settings.Basic = limits
	j.sayf("  Files = %d  Memory = %d  Windows = %d  Record size = %d\n", limits.Files, limits.Memory, limits.Windows, limits.RecordSize)
	return nil
}

var slangCommand = command{
	name:    "SLANG",
	usage:   "sl [COUNTRY]",
	summary: "Choose the national keyboard and characters.",
	details: "Without a number it shows a menu.\n" +
		"Example, for German: sl 1",
	run: (*job).slang,

	title: "Set Language ", showsTitle: true,
	options: "n", maxParams: 1,
	kinds: []paramKind{aNumber | leftOut}, wrongKind: ErrDataType,
}

func (j *job) slang() error {
	s := j.sys
	number, given := j.Param(0).Number()
	if !given {
		var err error
		if number, given, err = j.askForCountry(); !given {
			return err
		}
	}
	country, ok := national.Lookup(number)
	if !ok {
		return ErrParameter
	}
	s.settings.MonthFirst = number == national.UnitedStates
	s.setCountry(number)
	j.sayf("Language requested : %s    (%d)\n", country.Language, number)
	return nil
}

// askForCountry shows SLANG's menu, and asks until the user picks a country or quits.
func (j *job) askForCountry() (number int, picked bool, err error) {
	s := j.sys
	s.print(s.release.LanguageMenu)
	for {
		answer, err := s.readLine(j.ctx, s.release.LanguagePrompt, withoutHost)
		answer = strings.TrimSpace(answer)
		if err != nil || strings.EqualFold(answer, "q") {
			return 0, false, err
		}
		number, isNumber := cmdline.Param{Text: answer}.Number()
		if _, exists := national.Lookup(number); isNumber && exists {
			return number, true, nil
		}
	}
}
