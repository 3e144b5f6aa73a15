package newdos

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

var formatCommand = command{
	name:    "FORMAT",
	usage:   "FORMAT DRIVE[=TRACKS],[NAME],[MM/DD/YY],[PASSWORD],OPTION...",
	summary: "Erase a disk, and give it an empty directory.",
	details: "Y does not ask about a disk with data, and NDMW does not wait for the disk.\n" +
		"ODN=name and DDND check the old label; KDN and KDD keep its name and date.\n" +
		"DPDN=n takes that PDRIVE entry, and DDSL=n and DDGA=n place the directory.\n" +
		"PFST=n and PFTC=n format only those tracks; RWF writes no directory.\n" +
		"Example: FORMAT 1,WORK,,,Y,NDMW",
	run: (*job).format,
}

func (j *job) format() error {
	p := j.args
	p.More()
	work := diskJob{job: j, target: j.takeDiskArgument(), label: disk.DefaultLabel()}
	if p.More() && !p.Omitted() {
		work.label.Name = []byte(p.DiskName())
	}
	work.label.Date = j.takeDate()
	if p.More() && !p.Omitted() {
		work.label.Password = p.Password()
	}
	work.diskOptions = parseDiskOptions(p, formatOptions)
	if err := p.Err(); err != nil {
		return err
	}
	j.show("STARTING DISKETTE FORMAT\n")
	work.swaps.drive[roleDestination] = work.target.drive
	if err := j.planSwaps(&work.swaps, work.diskOptions, roleDestination); err != nil {
		return err
	}
	return j.remountSystem(&work.swaps, work.formatTarget())
}

// A diskJob is a FORMAT, or a COPY of a whole disk. It builds a new disk in
// memory, and replaces the old one only when that has succeeded.
type diskJob struct {
	*job
	*diskOptions
	swaps  swapper
	target diskArgument
	label  disk.Label // as the new disk is to have it
	old    *disk.Disk // what was in the target's drive
}

var (
	errFolderHasNoTracks = errors.New("a folder has no tracks to format by themselves")
	errTRSDOSLayout      = errors.New("TI=M is the layout of the Model III's TRSDOS, which cannot be formatted")
)

func (j *diskJob) formatTarget() error {
	mustBeBlank := !j.has("Y ODN DDND KDN KDD PFST")
	if err := j.mountDestination(mustBeBlank); err != nil {
		return err
	}
	if j.has("PFST RWF") {
		return j.finish(j.formatTracks())
	}
	d, err := j.newDisk(j.geometry(j.old), j.currentSettings())
	if err == nil {
		j.announceSystemData()
	}
	return j.finish(d, err)
}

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

func (j *diskJob) drive() *fs.Drive { return j.drives.Drive(j.target.drive) }

// mountDestination asks for the disk, and makes sure that it is the right one.
func (j *diskJob) mountDestination(mustBeBlank bool) (err error) {
	var complaint string
	if mustBeBlank {
		complaint = "DISKETTE HAS DATA\n" // any disk that can be mounted is formatted
	}
	if j.old, err = j.identify(roleDestination, "ODN", complaint, mustBeBlank || j.has("DDND")); err != nil {
		return err
	}
	if !j.has("KDN KDD ODPW") {
		return nil
	}
	if _, err := j.diskIn(j.target.drive); err != nil {
		return err
	}
	if j.has("KDN") {
		j.label.Name = j.old.Label().Name
	}
	if j.has("KDD") {
		j.label.Date = j.old.Label().Date
	}
	if j.has("ODPW") && !j.unlocks(j.old, "ODPW") {
		j.show("DESTINATION \n")
		return ErrDiskAccessDenied
	}
	return nil
}

// unlocks reports whether the password in an option opens a disk, or none is needed.
func (j *diskJob) unlocks(d *disk.Disk, option string) bool {
	return !j.enabled(optionPasswords) || j.enabled(optionFreeCopy) || j.password(option) == d.Label().Password
}

// identify has the user put a disk in its drive, and returns it. If confirm is
// set, or if the disk's name is not the one in nameOption, it shows the label
// and lets the user decide.
func (j *diskJob) identify(r role, nameOption, complaint string, confirm bool) (*disk.Disk, error) {
	if err := j.mount(&j.swaps, r); err != nil {
		return nil, err
	}
	for {
		d, err := j.rawDisk(j.swaps.drive[r])
		if err != nil {
			return nil, err
		}
		name, date := "????????", "????????"
		if d.CheckMarks() == nil {
			name, date = fs.NameString(d.Label().Name), fs.NameString(d.Label().Date)
		}
		if j.has(nameOption) && j.texts[nameOption] != name {
			j.showf("%v DISKETTE NAME MISMATCH\n\n", r)
		} else if !confirm {
			return d, nil
		}
		j.showf("%s%v DISKETTE OLD NAME/DATE = %-12s%s\n", complaint, r, visible(name), visible(date))
		unconfirmed := refusal(fmt.Sprintf("THE %v DISKETTE WAS NOT CONFIRMED", r))
		if retry, err := j.consult(j.diskOptions, unconfirmed); !retry {
			return d, err
		}
	}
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

// geometry returns what the target is to be formatted as. That is in the table of
// the command PDRIVE. If nobody has chosen such a table, it is like another disk.
func (j *diskJob) geometry(like *disk.Disk) disk.Geometry {
	var g disk.Geometry
	switch settings := j.currentSettings(); {
	case j.has("DPDN"):
		g = settings.Drive(j.numbers["DPDN"])
	case j.settingsChosen:
		g = j.settings.Drive(j.target.drive)
	default:
		g = like.Geometry()
		g.DDGA = max(g.DDGA, disk.MinDDGA) // that disk may have no directory
		g.TC = cmp.Or(j.target.tracks, g.TC)
		if g.Validate() != nil {
			g.DDSL = g.Lumps() / 2 // the disk has become too small for the directory's old place
		}
	}
	g.TC = cmp.Or(j.target.tracks, g.TC)
	g.DDSL = cmp.Or(j.numbers["DDSL"], g.DDSL)
	g.DDGA = cmp.Or(j.numbers["DDGA"], g.DDGA)
	return g
}

// startFormatting checks that the target can take a geometry.
func (j *diskJob) startFormatting(g disk.Geometry) error {
	j.show("FORMATTING\n")
	if err := j.old.Guard().ReadOnly(); err != nil {
		return err
	}
	switch err := g.Validate(); {
	case g.TI&disk.FlagM != 0:
		return syserr.Explained(ErrIllegalFunction, errTRSDOSLayout)
	case errors.Is(err, disk.ErrDirectoryPlace):
		j.announceSystemData()
		return j.refuse("DISKETTE/GAT OVERFLOW")
	case err != nil:
		return syserr.Explained(ErrBadParameter, err)
	}
	return nil
}

func (j *diskJob) newDisk(g disk.Geometry, settings disk.Settings) (*disk.Disk, error) {
	if err := j.startFormatting(g); err != nil {
		return nil, err
	}
	settings.SetDrive(0, g)
	d, err := disk.New(j.old.Medium(), g, j.label, settings)
	if err != nil {
		return nil, unfitting(err)
	}
	return d, d.MarkDirectory(j.marksForModelIII())
}

// unfitting gives a code to an image file's lack of room for a geometry.
func unfitting(err error) error {
	if errors.Is(err, floppy.ErrCannotHold) {
		return syserr.Explained(ErrIncompatibleDisks, err)
	}
	return err
}

// formatTracks erases some tracks or all, and writes no directory.
func (j *diskJob) formatTracks() (*disk.Disk, error) {
	if j.drive().IsFolder() {
		return nil, syserr.Explained(ErrIllegalFunction, errFolderHasNoTracks)
	}
	if j.has("RWF") {
		g := j.geometry(j.old)
		if err := j.startFormatting(g); err != nil {
			return nil, err
		}
		d, err := disk.NewRaw(j.old.Medium(), g)
		return d, unfitting(err)
	}
	j.show("FORMATTING\n")
	first := j.numbers["PFST"]
	count := cmp.Or(j.numbers["PFTC"], 1)
	if first+count > j.old.Geometry().TC {
		return nil, ErrBadParameter
	}
	err := j.old.FormatTracks(first, count)
	if err == nil {
		j.announceVerifying()
	}
	return j.old, unfitting(err)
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
