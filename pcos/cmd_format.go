package pcos

import "example.com/dosfamily/pcos/internal/disk"

var vformatCommand = command{
	name:    "VFORMAT",
	usage:   "vf [%s] VOLUME:[,NAME]",
	summary: "Format a disk.",
	details: "%s makes it a single-sided disk of 160 KB.\n" +
		"Example: vf 1:,WORK",
	run: (*job).vformat,

	title: "Volume Format", showsTitle: true,
	options: "ns", maxParams: 2,
}

func (j *job) vformat() error {
	s := j.sys
	v, yes, err := j.volumeToWipe("Warning: VFormat deletes all files.  Format disk? (y/n) ", ErrParameter)
	if !yes {
		return err
	}
	if s.checkEnabled(v) != nil || s.release.StrictPasswords && v.Label().Password != "" {
		if yes, err := j.confirmWiping("Diskette appears password protected.  Format disk? (y/n) "); !yes {
			return err
		}
		// The user may have changed disks at that question.
		if v, err = s.volumeIn(v.number); err != nil {
			return err
		}
	}
	medium, err := j.mediumAfterWiping(v)
	if err != nil {
		return err
	}
	if err := j.format(v, medium); err != nil {
		return err
	}
	j.sayf("%s\n", pick(medium == disk.Hard, "Formatting of Hard Disk Complete.", "Formatting Complete "))
	return nil
}

var vnewCommand = command{
	name:    "VNEW",
	usage:   "vn [%s] VOLUME:[,NAME]",
	summary: "Empty a disk's directory.",
	details: "%s makes it a single-sided disk of 160 KB.",
	run:     (*job).vnew,

	title: "Volume New", showsTitle: true,
	options: "ns", maxParams: 2,
}

func (j *job) vnew() error {
	v, yes, err := j.volumeToWipe("Warning- vnew deletes all files. Initialize disk? (y/n) ", ErrVolumeNotFound)
	if !yes {
		return err
	}
	if err := j.sys.checkEnabled(v); err != nil {
		return err
	}
	medium, err := j.mediumAfterWiping(v)
	if err != nil {
		return err
	}
	if medium != v.Medium() {
		return j.format(v, medium)
	}
	if err := v.Initialize(j.newLabel()); err != nil {
		return translate(err)
	}
	return translate(v.drive.Replace(v.Disk))
}

// volumeToWipe checks the parameters of VFORMAT or VNEW, and asks a question. After
// a yes it returns the volume that is in the drive by then. In release 4.1a, each
// of the two has its own error for a drive that does not exist.
func (j *job) volumeToWipe(question string, noDrive Error) (v volume, yes bool, err error) {
	spec, err := j.parseVolume(j.Param(0))
	if err != nil {
		return volume{}, false, err
	}
	if _, err := j.newVolumeName(j.Param(1)); err != nil {
		return volume{}, false, err
	}
	yes, err = j.confirmWiping(question)
	if err != nil {
		return volume{}, false, err
	}
	if !yes {
		j.sys.print("\n")
		return volume{}, false, nil
	}
	v, err = j.sys.useToFormat(spec)
	if err == ErrVolumeNumber && j.sys.release.ErrorsByCommand {
		err = noDrive
	}
	return v, err == nil, err
}

func (j *job) newLabel() disk.Label { return disk.Label{Name: j.Param(1).Text} }

// mediumAfterWiping checks that a volume can be wiped, and returns the kind of disk
// that it becomes. With %s a diskette becomes single-sided.
func (j *job) mediumAfterWiping(v volume) (*disk.Medium, error) {
	medium := v.Medium()
	if j.Has('s') {
		if medium == disk.Hard {
			return nil, ErrVolumeSizes
		}
		medium = disk.Single
	}
	return medium, j.checkWipeable(v)
}

// checkWipeable refuses to write over a whole disk that is write-protected, or on
// which a file is being written. A file that is being read does not count, so a
// procedure, which is in memory, may wipe the disk that it came from.
func (j *job) checkWipeable(v volume) error {
	for _, f := range j.sys.openFiles {
		if f.entry.volume.Disk == v.Disk && f.mode.writes() {
			return ErrFileOpen
		}
	}
	return v.checkWritable()
}

// format replaces a volume with an empty one whose free blocks hold zeros.
func (j *job) format(v volume, medium *disk.Medium) error {
	formatted, err := v.Formatted(medium, j.newLabel())
	if err != nil {
		return translate(err)
	}
	return translate(v.drive.Replace(formatted))
}
