package newdos

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/diskopt"
	"example.com/dosfamily/newdos/internal/syntax"
)

// This file has what FORMAT shares with a COPY of a whole disk.

// A diskJob is a FORMAT, or a COPY of a whole disk. It builds a new disk in
// memory, and replaces the old one only when that has succeeded.
type diskJob struct {
	*job
	options *diskopt.Options
	swaps   swapper
	target  diskArgument
	label   disk.Label // as the new disk is to have it
	old     *disk.Disk // what was in the target's drive
}

// A diskArgument is "[:]DRIVE[=TRACKS]".
type diskArgument struct {
	drive  int
	tracks int // 0 if not given
}

// atDrive reports whether a diskArgument comes next.
func atDrive(ahead syntax.Parser) bool {
	ahead.Take(":")
	return ahead.At(syntax.Digits)
}

func (j *job) takeDiskArgument() (a diskArgument) {
	p := j.args
	p.Take(":")
	a.drive = p.Decimal(0, math.MaxUint8)
	p.Fail(j.SelectDrive(a.drive))
	if p.Take("=") {
		a.tracks = p.Decimal(1, math.MaxUint8)
	}
	return a
}

// takeDate takes an argument that is a date, or empty for today's. Like the
// original, it checks only the first digits of the month and of the day.
func (j *job) takeDate() []byte {
	const highestMonth, highestDay = 19, 39
	p := j.args
	if !p.Given() {
		return []byte(j.Date())
	}
	date := p.Triple(dateFormat.separator)
	if month, day := date[0], date[1]; month > highestMonth || day > highestDay {
		p.Fail(ErrBadParameter)
	}
	return []byte(dateFormat.text(date))
}

// has reports whether any of some options was given.
func (j *diskJob) has(options diskopt.Set) bool { return j.options.Has(options) }

func (j *diskJob) drive() *fs.Drive { return j.drives.Drive(j.target.drive) }

// finish puts a job's disk in the drive, unless the job has failed.
func (j *diskJob) finish(d *disk.Disk, err error) error {
	if err == nil {
		err = j.drive().Replace(d)
	}
	if err == nil {
		j.show("DONE\n")
	}
	return writing.translate(err)
}

// mountDestination asks for the disk that is to be written. If an option says
// so, it makes sure that this is the right disk.
func (j *diskJob) mountDestination() (err error) {
	if err := j.mount(&j.swaps, roleDestination); err != nil {
		return err
	}
	for retry := true; retry && err == nil; {
		j.old, err = j.rawDisk(j.target.drive)
		if err != nil || !j.has(diskopt.Inspecting) {
			return err
		}
		retry, err = j.inspectDestination()
	}
	return err
}

// inspectDestination looks at the disk that is to be overwritten, and reports
// whether the user wants to try another.
func (j *diskJob) inspectDestination() (retry bool, err error) {
	switch {
	case !j.old.IsFormatted() && j.has(diskopt.N):
		return false, nil
	case !j.old.IsFormatted():
		j.show("UNREADABLE DISKETTE\n")
		return j.consult(unconfirmed(roleDestination))
	case j.has(diskopt.N):
		j.show("DISKETTE HAS DATA\n")
		return j.confirmLabel(roleDestination, j.old)
	}

	if _, err := j.diskIn(j.target.drive); err != nil && j.has(diskopt.ODN|diskopt.KDN|diskopt.KDD) {
		return false, err
	}
	old := j.old.Label()
	if j.has(diskopt.CBF) && !j.unlocks(old, diskopt.ODPW, j.options.OldPassword) {
		j.show("DESTINATION \n")
		return false, ErrDiskAccessDenied
	}
	if j.has(diskopt.KDN) {
		j.label.Name = old.Name
	}
	if j.has(diskopt.KDD) {
		j.label.Date = old.Date
	}
	switch {
	case j.has(diskopt.ODN) && j.options.OldName != string(old.Name):
		return j.confirmOtherName(roleDestination, j.old)
	case j.has(diskopt.DDND):
		return j.confirmLabel(roleDestination, j.old)
	}
	return false, nil
}

// needsPasswords reports whether a COPY of a whole disk demands the disks' passwords.
func (j *diskJob) needsPasswords() bool {
	return j.enabled(optionPasswords) && !j.enabled(optionFreeCopy)
}

// unlocks reports whether an option has given a disk's password, or none is needed.
func (j *diskJob) unlocks(label disk.Label, option diskopt.Set, password disk.Password) bool {
	return !j.needsPasswords() || j.has(option) && password == label.Password
}

func (j *diskJob) confirmOtherName(r role, d *disk.Disk) (retry bool, err error) {
	j.showf("%v DISKETTE NAME MISMATCH\n\n", r)
	return j.confirmLabel(r, d)
}

// confirmLabel shows a disk's name and date, and lets the user decide.
func (j *diskJob) confirmLabel(r role, d *disk.Disk) (retry bool, err error) {
	name, date := "????????", "????????"
	if d.CheckMarks() == nil {
		name, date = fs.NameString(d.Label().Name), fs.NameString(d.Label().Date)
	}
	j.showf("%v DISKETTE OLD NAME/DATE = %-12s%s\n", r, visible(name), visible(date))
	return j.consult(unconfirmed(r))
}

func unconfirmed(r role) error { return refusal(fmt.Sprintf("THE %v DISKETTE WAS NOT CONFIRMED", r)) }

// consult asks what to do about a problem that has been shown. With NDMW nobody
// is there to answer, and the command fails with the error unattended.
func (j *diskJob) consult(unattended error) (retry bool, err error) {
	if j.has(diskopt.NDMW) {
		return false, unattended
	}
	answer, err := j.ask(j.ctx, "REPLY C (CANCEL), R (RETRY) OR P (PROCEED)\n", "CRP")
	if answer == 'C' {
		return false, ErrTerminated
	}
	return answer == 'R', err
}

// currentSettings returns the settings that a new disk inherits. They are those
// of drive 0 as they now stand, or else the ones in force.
func (j *job) currentSettings() disk.Settings {
	if settings, ok := j.settingsOfDriveZero(); ok {
		return settings
	}
	j.loadSettings()
	return *j.settings
}

// hasTabledGeometry reports whether the target's geometry is to come from the
// table of the command PDRIVE. It is not, if nobody has chosen such a table.
func (j *diskJob) hasTabledGeometry() bool { return j.settingsChosen || j.has(diskopt.DPDN) }

// geometry returns what the target is to be formatted as. Unless the PDRIVE table
// says that, the target is to be like another disk.
func (j *diskJob) geometry(like *disk.Disk) disk.Geometry {
	var g disk.Geometry
	switch settings := j.currentSettings(); {
	case j.has(diskopt.DPDN):
		g = settings.Drive(j.options.DestinationEntry)
	case j.settingsChosen:
		g = j.settings.Drive(j.target.drive)
	default:
		g = like.Geometry()
		g.DDGA = max(g.DDGA, disk.MinDDGA) // That disk may have no directory.
		g.TC = cmp.Or(j.target.tracks, g.TC)
		if g.Validate() != nil {
			g.DDSL = g.Lumps() / 2 // The disk is too small for the directory's old place.
		}
	}
	g.TC = cmp.Or(j.target.tracks, g.TC)
	g.DDSL = cmp.Or(j.options.DirectoryLump, g.DDSL)
	g.DDGA = cmp.Or(j.options.DirectoryGranules, g.DDGA)
	return g
}

const conflictWithPDrive = "EITHER BAD PARAMETER OR CONFLICT WITH PDRIVE DATA"

// startFormatting checks that the target can take a geometry.
func (j *diskJob) startFormatting(g disk.Geometry) error {
	invalid := g.Validate()
	if errors.Is(invalid, disk.ErrTooManyLumps) || g.TI&disk.FlagM != 0 && j.hasTabledGeometry() {
		return j.refuse(conflictWithPDrive)
	}
	j.show("FORMATTING\n")
	if err := j.old.Guard().ReadOnly(); err != nil {
		return err
	}
	switch {
	case errors.Is(invalid, disk.ErrDirectoryPlace):
		j.announceSystemData()
		return j.refuse("DISKETTE/GAT OVERFLOW")
	case invalid != nil:
		return syserr.Explained(ErrBadParameter, invalid)
	}
	return nil
}

// newDisk formats a disk in memory, with an empty directory.
func (j *diskJob) newDisk(settings disk.Settings) (*disk.Disk, error) {
	g := j.geometry(j.old)
	if err := j.startFormatting(g); err != nil {
		return nil, err
	}
	machine := j.currentSettings()
	settings.SetOwnDrive(g, &machine)
	d, err := disk.New(j.old.Medium(), g, j.label, settings)
	if err != nil {
		return nil, unfitting(err)
	}
	j.announceSystemData()
	return d, d.MarkDirectory(j.marksForModelIII())
}

// unfitting gives a code to the error of an image file that cannot hold a geometry.
func unfitting(err error) error {
	if errors.Is(err, floppy.ErrCannotHold) {
		return syserr.Explained(ErrIncompatibleDisks, err)
	}
	return err
}

func (j *diskJob) announceVerifying() {
	if j.isModelIII() || j.enabled(optionVerifyFormat) {
		j.show("VERIFYING \n")
	}
}

func (j *diskJob) announceSystemData() {
	j.announceVerifying()
	j.show("INITIALIZING SYSTEM DATA\n")
}
