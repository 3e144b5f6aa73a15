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
	drive, d, settings, err := j.unlockSettings()
	if err != nil {
		return err
	}
	e := pdriveEdit{p: j.args, settings: &settings, mayApply: drive == 0}
	e.take()
	if err := j.args.Err(); err != nil {
		return err
	}
	if e.changed {
		settings.DeriveDrives(j.isModelIII())
		if err := d.SetSettings(settings); err != nil {
			return writing.translate(err)
		}
	}
	j.listDrives(settings)
	if e.apply {
		j.applyDrives(settings)
	}
	return nil
}

// listDrives shows the table of geometries. An asterisk marks the drives that the
// machine has.
func (j *job) listDrives(settings disk.Settings) {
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
		}
		j.showf("%d%c  %v%s\n", n, mark, g, complaint)
	}
	if settings.InterfacesClash() {
		j.show("**** TI= SPEC BETWEEN DRIVES INCOMPATIBLE\n")
	}
}

// applyDrives puts the geometries that are free of errors in force.
func (j *job) applyDrives(settings disk.Settings) {
	for n := range disk.DriveEntries {
		if g := settings.Drive(n); g.Accepted(j.isModelIII()) {
			j.settings.SetDrive(n, g)
			j.settingsChosen = true
		}
	}
}

// A pdriveEdit takes PDRIVE's arguments after the drive, and changes the settings.
type pdriveEdit struct {
	p        *syntax.Parser
	settings *disk.Settings
	mayApply bool // only the table of drive 0 can be put in force

	changed, apply bool
}

// more takes a separator and reports whether an argument follows. The option A
// can stand before any argument, and after the last.
func (e *pdriveEdit) more() bool {
	if !e.p.More() {
		return false
	}
	ahead := *e.p
	if e.mayApply && !e.apply && ahead.Text(syntax.Unlimited) == "A" {
		e.apply = true
		*e.p = ahead
		return e.p.More()
	}
	return true
}

func (e *pdriveEdit) take() {
	if !e.more() {
		return
	}
	n := e.takeEntry()
	if e.p.Take("=") {
		e.settings.CopyDrive(n, e.takeEntry())
		e.changed = true
	}
	for e.more() {
		g := e.settings.Drive(n)
		e.takeField(&g)
		e.settings.SetDrive(n, g)
		e.changed = true
	}
}

func (e *pdriveEdit) takeEntry() int {
	n := e.p.Number(0, math.MaxUint8)
	if n >= disk.DriveEntries {
		e.p.Fail(ErrIllegalDrive)
		return 0
	}
	return n
}

func (e *pdriveEdit) takeField(g *disk.Geometry) {
	p := e.p
	field := p.Span(syntax.Letters, syntax.Unlimited)
	switch {
	case !p.Take("="):
		p.Fail(ErrIllegalKeyword)
	case field == "TI":
		g.TI, _ = disk.ParseFlags(p.Span(disk.Letters, syntax.Unlimited)) // The listing flags letters without a meaning.
	case field == "TD" && p.At(syntax.Letters):
		g.TD = disk.DriveType(p.Text(1)[0] - 'A')
	case field == "TD":
		p.Fail(ErrBadParameter)
	case g.Number(field) != nil:
		*g.Number(field) = p.Number(0, math.MaxUint8)
	default:
		p.Fail(ErrIllegalKeyword)
	}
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
		value := settings.Get(o)
		if o.IsSwitch() {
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
	// The original takes an impossible number of drives for one drive.
	if o.Name == optionDrives && (value == 0 || value > len(j.drives.Numbers())) {
		return 1
	}
	return value
}

// hexNumber has a leading zero only before four digits that start with a letter.
func hexNumber(n int) string {
	const lowestWithLetter = 0xA000
	if n >= lowestWithLetter {
		return fmt.Sprintf("0%X", n)
	}
	return fmt.Sprintf("%X", n)
}
