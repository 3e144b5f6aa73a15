package newdos

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
)

// This file has the two commands that edit a disk's settings sector, which the
// DOS loads from drive 0 when it starts.

var errNoSettings = errors.New("the disk was made by another DOS, and has no place for these settings")

// unlockSettings takes the first argument of PDRIVE and SYSTEM.
func (j *job) unlockSettings() (drive int, d *disk.Disk, settings disk.Settings, err error) {
	if drive, d, err = j.unlockDisk(); err != nil {
		return 0, nil, settings, err
	}
	settings, ok := d.Settings()
	if !ok {
		return 0, nil, settings, syserr.Explained(ErrIllegalInitData, errNoSettings)
	}
	return drive, d, settings, nil
}

var pdriveCommand = command{
	name:    "PDRIVE",
	usage:   "PDRIVE [PASSWORD:]DRIVE [ENTRY[=OTHER] FIELD=VALUE...] [A]",
	summary: "Show or set the geometries that FORMAT uses.",
	details: "The fields are TI (controller and flags), TD (drive type), TC (tracks), SPT\n" +
		"(sectors on a track), TSR (step rate), GPL (granules in a lump), DDSL and DDGA\n" +
		"(the directory's lump and granules). A applies the table at once.\n" +
		"Example: PDRIVE 0 1 TI=C,TD=E,TC=40,SPT=18,A",
	run: (*job).pdrive,
}

func (j *job) pdrive() error {
	p := j.args
	drive, d, settings, err := j.unlockSettings()
	if err != nil {
		return err
	}
	var edited, activate bool
	if p.More() {
		edited = !p.Take("A")
		activate = !edited || editDrive(p, &settings)
	}
	if activate && drive != 0 {
		p.Fail(ErrBadParameter)
	}
	if err := p.End(); err != nil {
		return err
	}
	if edited {
		if err := d.SetSettings(settings); err != nil {
			return writing.translate(err)
		}
	}
	j.listDrives(settings, activate)
	return nil
}

// listDrives shows the table of geometries. If activate is set, it also puts
// those that are free of errors in force.
func (j *job) listDrives(settings disk.Settings, activate bool) {
	driveCount, _ := disk.OptionNamed(optionDrives)
	for n := range disk.DriveEntries {
		mark := ' '
		if n < settings.Get(driveCount) {
			mark = '*'
		}
		g := settings.Drive(n)
		var complaint string
		if !g.Accepted(j.isModelIII()) {
			complaint = "   *** ERROR ***"
		} else if activate {
			j.settings.SetDrive(n, g)
			j.settingsChosen = true
		}
		j.showf("%d%c  %v%s\n", n, mark, g, complaint)
	}
}

// editDrive takes "ENTRY[=OTHER] [FIELD=VALUE...] [A]", and reports whether A was given.
func editDrive(p *syntax.Parser, settings *disk.Settings) (activate bool) {
	entry := func() int {
		n := p.Number(0, math.MaxUint16)
		if n >= disk.DriveEntries {
			p.Fail(ErrIllegalDrive)
			return 0
		}
		return n
	}
	n := entry()
	g := settings.Drive(n)
	if p.Take("=") {
		g = settings.Drive(entry())
	}
	for p.More() {
		switch field := p.Span(syntax.Letters, syntax.Unlimited); {
		case field == "A":
			activate = true
		case !p.Take("="):
			p.Fail(ErrIllegalKeyword)
		case field == "TI":
			g.TI, _ = disk.ParseFlags(p.Span(disk.Letters, syntax.Unlimited)) // the listing flags letters without a meaning
		case field == "TD" && p.At(disk.Letters):
			g.TD = disk.DriveType(p.Text(1)[0] - 'A')
		case g.Number(field) != nil:
			*g.Number(field) = p.Number(0, math.MaxUint8)
		default:
			p.Fail(ErrIllegalKeyword)
		}
	}
	settings.SetDrive(n, g)
	return activate
}

// systemOptions returns the options that this model has.
func (j *job) systemOptions() []disk.Option {
	lacking := []string{"BB"}
	if j.isModelIII() {
		lacking = []string{"AC", "AI", "AS", "BF", "BM", "BN"}
	}
	return slices.DeleteFunc(slices.Clone(disk.Options), func(o disk.Option) bool { return slices.Contains(lacking, o.Name) })
}

var systemCommand = command{
	name:    "SYSTEM",
	usage:   "SYSTEM [PASSWORD:]DRIVE [OPTION=VALUE...]",
	summary: "Show or set the options that BOOT loads from a disk.",
	details: "AA=Y makes passwords count. AN is DIR's usual drive, AO the first for a new\n" +
		"file, and AP is HIMEM.\n" +
		"Example: SYSTEM 0 AA=Y,AN=1",
	run: (*job).system,
}

func (j *job) system() error {
	p := j.args
	_, d, settings, err := j.unlockSettings()
	if err != nil {
		return err
	}
	options := j.systemOptions()
	edited := false
	for p.More() {
		edited = true
		i := slices.IndexFunc(options, func(o disk.Option) bool { return p.Take(o.Name) })
		switch {
		case i < 0:
			p.Fail(ErrIllegalKeyword)
		case !p.Take("="):
			p.Fail(ErrBadParameter)
		default:
			settings.Set(options[i], j.optionValue(p, options[i]))
		}
	}
	if p.Err() != nil {
		return p.Err()
	}
	if edited {
		if err := d.SetSettings(settings); err != nil {
			return writing.translate(err)
		}
	}

	var list []string
	for _, o := range options {
		if value := settings.Get(o); o.IsSwitch() {
			list = append(list, fmt.Sprintf("%s=%c", o.Name, "NY"[value]))
		} else {
			list = append(list, fmt.Sprintf("%s=%d/%sH", o.Name, value, hexNumber(value)))
		}
	}
	j.showf("\n%s\n", strings.Join(list, ","))
	return nil
}

func (j *job) optionValue(p *syntax.Parser, o disk.Option) int {
	if o.IsSwitch() {
		if p.YesNo() {
			return 1
		}
		return 0
	}
	value := p.Number(0, o.Max())
	if o.Name == optionDrives && (value == 0 || value > len(j.drives.Numbers())) {
		return 1
	}
	return value
}

// hexNumber has a leading zero only before four syntax.Digits that start with a letter.
func hexNumber(n int) string {
	if n >= 0xA000 {
		return fmt.Sprintf("0%X", n)
	}
	return fmt.Sprintf("%X", n)
}
