package newdos

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// A diskJob is a FORMAT, or a COPY of a whole disk. It builds a new disk in
// memory, and replaces the old one only when that has succeeded.
type diskJob struct {
	*diskOptions
	sys    *System
	swaps  swapper
	target diskArgument
	label  disk.Label // as the new disk is to have it
	old    *disk.Disk // what was in the target's drive
}

var (
	errFolderHasNoTracks = errors.New("a folder has no tracks to format by themselves")
	errTRSDOSLayout      = errors.New("TI=M is the layout of the Model III's TRSDOS, which cannot be formatted")
)

func (s *System) format(ctx context.Context, args string) error {
	p := newParser(args)
	p.more()
	j := diskJob{sys: s, target: s.takeDiskArgument(p), label: disk.DefaultLabel()}
	if p.more() && !p.omitted() {
		j.label.Name = []byte(p.diskName())
	}
	j.label.Date = s.takeDate(p)
	if p.more() && !p.omitted() {
		j.label.Password = p.password()
	}
	if j.diskOptions = parseDiskOptions(p, formatOptions); p.err != nil {
		return p.err
	}
	s.show(ctx, "STARTING DISKETTE FORMAT\n")
	j.swaps.drive[roleDestination] = j.target.drive
	if err := s.planSwaps(ctx, &j.swaps, j.diskOptions, roleDestination); err != nil {
		return err
	}
	return s.remountSystem(ctx, &j.swaps, j.format(ctx))
}

func (j *diskJob) format(ctx context.Context) error {
	if err := j.mountDestination(ctx, !j.has("Y ODN DDND KDN KDD PFST")); err != nil {
		return err
	}
	var d *disk.Disk
	var err error
	if j.has("PFST RWF") {
		d, err = j.formatTracks(ctx)
	} else if d, err = j.newDisk(ctx, j.geometry(j.old), j.sys.currentSettings()); err == nil {
		j.announceSystemData(ctx)
	}
	return j.finish(ctx, d, err)
}

// finish puts a job's disk in the drive, unless the job has failed.
func (j *diskJob) finish(ctx context.Context, d *disk.Disk, err error) error {
	if err == nil {
		err = j.drive().Replace(d)
	}
	if err == nil {
		j.sys.show(ctx, "DONE\n")
	}
	return writing.translate(err)
}

func (j *diskJob) drive() *fs.Drive { return j.sys.drives.Drive(j.target.drive) }

// mountDestination asks for the disk, and makes sure that it is the right one.
func (j *diskJob) mountDestination(ctx context.Context, mustBeBlank bool) (err error) {
	var complaint string
	if mustBeBlank {
		complaint = "DISKETTE HAS DATA\n" // any disk that can be mounted is formatted
	}
	if j.old, err = j.identify(ctx, roleDestination, "ODN", complaint, mustBeBlank || j.has("DDND")); err != nil {
		return err
	}
	if !j.has("KDN KDD ODPW") {
		return nil
	}
	if _, err := j.sys.diskIn(j.target.drive); err != nil {
		return err
	}
	if j.has("KDN") {
		j.label.Name = j.old.Label().Name
	}
	if j.has("KDD") {
		j.label.Date = j.old.Label().Date
	}
	if j.has("ODPW") && !j.unlocks(j.old, "ODPW") {
		j.sys.show(ctx, "DESTINATION \n")
		return ErrDiskAccessDenied
	}
	return nil
}

func (j *diskJob) unlocks(d *disk.Disk, option string) bool {
	return !j.sys.enabled(optionPasswords) || j.sys.enabled(optionFreeCopy) || j.password(option) == d.Label().Password
}

// identify asks for a disk. If it is to confirm that, or if an option names
// another disk, it shows the label and lets the operator decide.
func (j *diskJob) identify(ctx context.Context, r role, nameOption, complaint string, confirm bool) (*disk.Disk, error) {
	if err := j.sys.mount(ctx, &j.swaps, r); err != nil {
		return nil, err
	}
	for {
		d, err := j.sys.rawDisk(j.swaps.drive[r])
		if err != nil {
			return nil, err
		}
		name, date := "????????", "????????"
		if d.CheckMarks() == nil {
			name, date = fs.NameString(d.Label().Name), fs.NameString(d.Label().Date)
		}
		if j.has(nameOption) && j.texts[nameOption] != name {
			j.sys.showf(ctx, "%v DISKETTE NAME MISMATCH\n\n", r)
		} else if !confirm {
			return d, nil
		}
		j.sys.showf(ctx, "%s%v DISKETTE OLD NAME/DATE = %-12s%s\n", complaint, r, visible(name), visible(date))
		if retry, err := j.sys.consult(ctx, j.diskOptions, refusal(fmt.Sprintf("THE %v DISKETTE WAS NOT CONFIRMED", r))); !retry {
			return d, err
		}
	}
}

// currentSettings returns the sector that a new disk inherits. It is drive 0's
// as it now stands, if the DOS has its settings from there.
func (s *System) currentSettings() disk.Settings {
	if d, err := s.rawDisk(0); err == nil {
		if settings, ok := d.ChosenSettings(); ok {
			return settings
		}
	}
	s.loadSettings()
	return *s.settings
}

// geometry returns what the target is to be formatted as. Without a PDRIVE table
// that anyone has chosen, it is to be like another disk.
func (j *diskJob) geometry(like *disk.Disk) disk.Geometry {
	g := like.Geometry()
	g.DDGA = max(g.DDGA, disk.MinDDGA) // it may have no directory
	if settings := j.sys.currentSettings(); j.has("DPDN") {
		g = settings.Drive(j.numbers["DPDN"])
	} else if j.sys.chosen {
		g = j.sys.settings.Drive(j.target.drive)
	} else if g.TC = cmp.Or(j.target.tracks, g.TC); g.Validate() != nil {
		g.DDSL = g.Lumps() / 2 // the disk has become too small for the old place
	}
	g.TC, g.DDSL, g.DDGA = cmp.Or(j.target.tracks, g.TC), cmp.Or(j.numbers["DDSL"], g.DDSL), cmp.Or(j.numbers["DDGA"], g.DDGA)
	return g
}

// startFormatting checks that the target can take a geometry.
func (j *diskJob) startFormatting(ctx context.Context, g disk.Geometry) error {
	j.sys.show(ctx, "FORMATTING\n")
	if err := j.old.Guard().ReadOnly(); err != nil {
		return err
	}
	switch err := g.Validate(); {
	case g.TI&disk.FlagM != 0:
		return syserr.Explained(ErrIllegalFunction, errTRSDOSLayout)
	case errors.Is(err, disk.ErrDirectoryPlace):
		const message = "DISKETTE/GAT OVERFLOW"
		j.announceSystemData(ctx)
		j.sys.show(ctx, "\n"+message+"\n")
		return refusal(message)
	case err != nil:
		return syserr.Explained(ErrBadParameter, err)
	}
	return nil
}

func (j *diskJob) newDisk(ctx context.Context, g disk.Geometry, settings disk.Settings) (*disk.Disk, error) {
	if err := j.startFormatting(ctx, g); err != nil {
		return nil, err
	}
	settings.SetDrive(0, g)
	d, err := disk.New(j.old.Medium(), g, j.label, settings)
	if err != nil {
		return nil, unfitting(err)
	}
	return d, d.MarkDirectory(j.sys.marksForModelIII())
}

// unfitting gives a code to an image file's lack of room for a geometry.
func unfitting(err error) error {
	if errors.Is(err, floppy.ErrCannotHold) {
		return syserr.Explained(ErrIncompatibleDisks, err)
	}
	return err
}

// formatTracks erases some tracks or all, and writes no directory.
func (j *diskJob) formatTracks(ctx context.Context) (*disk.Disk, error) {
	if j.drive().IsFolder() {
		return nil, syserr.Explained(ErrIllegalFunction, errFolderHasNoTracks)
	}
	if j.has("RWF") {
		g := j.geometry(j.old)
		if err := j.startFormatting(ctx, g); err != nil {
			return nil, err
		}
		d, err := disk.NewRaw(j.old.Medium(), g)
		return d, unfitting(err)
	}
	j.sys.show(ctx, "FORMATTING\n")
	first, count := j.numbers["PFST"], cmp.Or(j.numbers["PFTC"], 1)
	if first+count > j.old.Geometry().TC {
		return nil, ErrBadParameter
	}
	err := j.old.FormatTracks(first, count)
	if err == nil {
		j.announceVerifying(ctx)
	}
	return j.old, unfitting(err)
}

func (j *diskJob) announceVerifying(ctx context.Context) {
	if j.sys.isModelIII() || j.sys.enabled(optionVerifyFormat) {
		j.sys.show(ctx, "VERIFYING \n")
	}
}

func (j *diskJob) announceSystemData(ctx context.Context) {
	j.announceVerifying(ctx)
	j.sys.show(ctx, "INITIALIZING SYSTEM DATA\n")
}
