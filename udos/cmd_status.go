package udos

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

var statusCommand = command{
	name:    "STATUS",
	usage:   "STATUS [DRIVE]",
	summary: "Show each disk's name and free space.",
	details: "It resets NDOS first, as INITIALIZE does.",
	run:     (*job).status,
}

func (j *job) status() error {
	floppy, drives := j.sys.floppy, allDrives()
	if word := j.word(); word != "" {
		drive, ok := syntax.Decimal(word, syntax.MaxDrive)
		missingSide := drive >= driveCount && !floppy.ready(drive)
		if !ok || missingSide {
			return ErrDriveName
		}
		drives = []int{drive}
	}
	if err := j.sys.devices.ndos.serve(j.ctx, &Request{Op: OpInitialize}); err != nil {
		return err
	}
	if !slices.ContainsFunc(drives, floppy.ready) {
		return j.refuse(ErrNotReady, "DRIVE NOT READY")
	}
	for _, drive := range drives {
		v, err := floppy.volume(drive)
		if err != nil {
			continue
		}
		if err := j.showStatus(drive, v); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) showStatus(drive int, v *disk.Volume) error {
	counts, err := v.Statistics()
	if err != nil {
		return j.sys.floppy.coded(err)
	}
	j.say("\nDRIVE %d   %s", drive, v.Label())
	j.say("%4d SECTORS USED", counts.Used)
	j.say("%4d SECTORS AVAILABLE", counts.Free)
	if counts.WrongTotal {
		j.say("WARNING: DISK STATISTICS ARE INCONSISTENT")
	}
	if counts.WrongFree {
		j.say("WARNING: ALLOCATION IS INCONSISTENT")
	}
	return nil
}

var setDrivesCommand = command{
	name:    "SETFD",
	usage:   "SETFD [DIGITS [Sn]]",
	summary: "Show or set the formats of the four drives.",
	details: "A digit is 5 for 80x32, 4 for 80x16, 2 or 3 for 40x16, and 0 for no drive.\n" +
		"Sn also stores them on the disk in drive n. Example: SETFD 5542 S0",
	run: (*job).setDrives,
}

func (j *job) setDrives() error {
	if text := strings.Join(j.words(), ""); text != "" {
		if err := j.changeDriveTypes(strings.ToUpper(text)); err != nil {
			return err
		}
	}
	for drive := range driveCount {
		j.say("Drive %d: %s", drive, describeDrive(j.sys.floppy.types().Of(drive)))
	}
	return nil
}

// changeDriveTypes takes four digits, which S and a drive may follow.
func (j *job) changeDriveTypes(text string) error {
	digits, driveText, stores := strings.Cut(text, "S")
	types, ok := disk.ParseDriveTypes(digits)
	if !ok {
		return ErrOperand
	}
	if stores {
		drive, ok := syntax.Decimal(driveText, driveCount-1)
		if !ok {
			return ErrOperand
		}
		if err := j.storeDriveTypes(drive, types); err != nil {
			return err
		}
	}
	j.sys.floppy.setTypes(types)
	return nil
}

// storeDriveTypes writes the settings to a disk. The disk in drive 0 keeps its own
// setting for that drive, since it boots with it.
func (j *job) storeDriveTypes(drive int, types disk.DriveTypes) error {
	v, err := j.sys.floppy.volume(drive)
	if err != nil {
		return j.refuse(err, "DISK READ ERROR")
	}
	if old, stored := v.DriveTypes(); stored && drive == 0 {
		types = types.With(0, old.Of(0))
	}
	err = j.sys.floppy.coded(v.SetDriveTypes(types))
	if errors.Is(err, ErrProtected) {
		return j.refuse(err, "DISK WRITE PROTECTED")
	}
	return j.refuse(err, "DISK WRITE ERROR")
}

func describeDrive(driveType disk.DriveType) string {
	geometry, known := driveType.Geometry()
	sides, remark := "SS", ""
	switch {
	case driveType == disk.NoDrive:
		return "no drive"
	case !known:
		return "unknown format"
	case driveType == disk.Drive40In80:
		remark = " 80 track drive"
	case driveType == disk.Drive80TwoSides:
		sides = "DS"
	}
	return fmt.Sprintf(`5 1/4"  DD, %s, %d tracks, %d sectors per 256 byte (%d)%s`, sides, geometry.Tracks, geometry.Sectors, driveType, remark)
}
