package udos

import (
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// FORMAT and COPY.DISK work on whole disks, for which there is no call. They build a
// new disk, and put it in the place of the drive's own.

var formatCommand = command{
	name:    "FORMAT",
	usage:   "FORMAT [S] [D=DRIVE] [ID=NAME] [Q=N]",
	summary: "Make a disk empty, in the format that SETFD gives its drive.",
	details: "S copies the loaders from the system disk in drive 0, and Q=N does not ask\n" +
		"READY?. A NAME with blanks goes in apostrophes.",
	run: (*job).format,
}

func (j *job) format() error {
	options, err := j.parseFormatOptions()
	if err != nil {
		return err
	}
	drive, err := j.askDrive("DRIVE:", options.drive)
	if err != nil {
		return err
	}
	if !options.labelled {
		options.label, err = j.askLabel()
		if err != nil {
			return err
		}
	}
	var systemDisk *disk.Volume
	if options.system {
		systemDisk, err = j.systemDiskFor(drive)
		if err != nil {
			return err
		}
	}
	if !options.quiet {
		if ready, err := j.askYes("READY?"); !ready {
			return err
		}
	}
	return j.replaceDisk(drive, func(container string) (*disk.Disk, error) {
		d, err := disk.New(container, j.geometryOf(drive), options.label, j.sys.clock.date())
		if err != nil || systemDisk == nil {
			return d, err
		}
		return d, d.Volume(0).CopySystem(systemDisk)
	})
}

type formatOptions struct {
	system   bool   // S
	drive    string // D=
	labelled bool   // ID=
	label    string
	quiet    bool // Q=N
}

func (j *job) parseFormatOptions() (options formatOptions, err error) {
	for {
		start := syntax.NextCommand(j.args)
		if start == "" {
			return options, nil
		}
		j.args = start
		switch key, value := syntax.Option(j.word()); {
		case key == "" && strings.EqualFold(value, "S"):
			options.system = true
		case key == "D":
			options.drive = value
		case key == "Q":
			options.quiet = strings.EqualFold(value, "N")
		case key == "ID": // the name may be more than one word
			options.label, j.args, options.labelled = syntax.CutLabel(start[len("ID="):])
			if !options.labelled {
				return options, ErrOperand
			}
		default:
			return options, ErrOperand
		}
	}
}

// askDrive asks for a drive's number, unless the answer has been given.
func (j *job) askDrive(question, answer string) (drive int, err error) {
	if answer == "" {
		answer, err = j.askLine(question)
		if err != nil {
			return 0, err
		}
	}
	drive, ok := syntax.Decimal(strings.TrimSpace(answer), driveCount-1)
	if !ok {
		return 0, ErrDriveName
	}
	return drive, nil
}

func (j *job) askLabel() (string, error) {
	label, err := j.askLine("DISK ID:")
	if err == nil && (len(label) > disk.LabelLength || !syntax.IsASCII(label)) {
		return "", syserr.Explainedf(ErrOperand, "a disk's name has at most %d characters of ASCII", disk.LabelLength)
	}
	return label, err
}

// geometryOf returns the geometry that a drive is set to, or else that of its disk.
func (j *job) geometryOf(drive int) disk.Geometry {
	if geometry, isSet := j.sys.floppy.types().Of(drive).Geometry(); isSet {
		return geometry
	}
	if v, err := j.volumeToReplace(drive); err == nil {
		return v.Geometry()
	}
	return disk.Geometry{}
}

// systemDiskFor returns the disk from which a new system disk gets its loaders. That
// is the one in drive 0, unless drive 0 is to be formatted.
func (j *job) systemDiskFor(formatted int) (v *disk.Volume, err error) {
	source := 0
	if formatted == 0 {
		source, err = j.askDrive("SYSTEMDISK IN DRIVE:", "")
		if err != nil {
			return nil, err
		}
	}
	v, err = j.sys.floppy.volume(source)
	if err != nil {
		return nil, j.refuseNotReady(source)
	}
	if !v.IsSystem() {
		return nil, j.refuse(syserr.Explainedf(ErrNotReady, "drive %d: %w", source, disk.ErrNoSystem), "INSERT SYSTEMDISK")
	}
	if source == formatted {
		_, err = j.askLine("INSERT DISK TO BE FORMATTED:")
	}
	return v, err
}

// volumeToReplace returns the volume in a drive. If the drive has an unformatted
// image, it returns an empty volume in its place.
func (j *job) volumeToReplace(number int) (*disk.Volume, error) {
	v, err := j.sys.floppy.volume(number)
	drive := j.sys.drives.Drive(number)
	if err == nil || drive == nil || j.sys.floppy.switchedOff[number] {
		return v, err
	}
	if standIn, standInErr := disk.StandIn(drive.Disk()); standInErr == nil {
		return standIn, nil
	}
	return nil, err
}

// replaceDisk puts the disk that build makes in place of a drive's own. The new disk
// has the old one's container, such as raw or IMD.
func (j *job) replaceDisk(number int, build func(container string) (*disk.Disk, error)) error {
	floppy := j.sys.floppy
	old, err := j.volumeToReplace(number)
	if err != nil {
		return err
	}
	if err := old.ReadOnly(); err != nil {
		return floppy.coded(err)
	}
	drive := j.sys.drives.Drive(number)
	d, err := build(drive.Disk().Container())
	if err != nil {
		return floppy.coded(err)
	}
	return floppy.coded(drive.Replace(d))
}

var copyDiskCommand = command{
	name:    "COPY.DISK",
	usage:   "COPY.DISK",
	summary: "Copy a whole disk, sector by sector.",
	details: "It asks for the two drives. SETFD must give the destination the source's format.",
	run:     (*job).copyDisk,
}

func (j *job) copyDisk() error {
	source, err := j.askDrive("SOURCE:", "")
	if err != nil {
		return err
	}
	destination, err := j.askDrive("DESTINATION:", "")
	if err != nil {
		return err
	}
	if source == destination {
		return syserr.Explainedf(ErrOperand, "the source and the destination are one drive")
	}
	if ready, err := j.askYes("DRIVES READY??(Y/N):"); !ready {
		return err
	}
	from, err := j.sys.floppy.volume(source)
	if err != nil {
		return j.refuseNotReady(source)
	}
	to, err := j.volumeToReplace(destination)
	if err != nil {
		return j.refuseNotReady(destination)
	}
	// Two disks of one kind do not need their drives set right, as long as those are set alike.
	setForSource := j.geometryOf(destination) == from.Geometry()
	alike := j.geometryOf(destination) == j.geometryOf(source) && to.Geometry() == from.Geometry()
	if from.SectorSize() != disk.SectorSize || !setForSource && !alike {
		return j.refuse(ErrInvalidDrive, "NOT THE SAME FORMAT, USE SETFD")
	}
	return j.replaceDisk(destination, from.Duplicate)
}
