package ptdos

import (
	"example.com/dosfamily/ptdos/internal/args"
	"example.com/dosfamily/ptdos/internal/disk"
)

var dcheckCommand = command{
	name:    "DCHECK",
	usage:   "DCHECK [/U]",
	summary: "Read every file, and list those that fail.",
	run:     (*job).dcheck,
}

func (j *job) dcheck() error {
	a, err := j.parse(0, args.UnitKey)
	if err != nil {
		return err
	}
	unit, err := j.unitOf(a)
	if err != nil {
		return err
	}
	files, directoryErr := j.sys.directory(unit)
	for _, f := range files {
		if err := j.checkFile(f); err != nil {
			j.passOver(f.Name(), err)
		}
	}
	return directoryErr
}

// checkFile also fails for a file whose block would not fit in the buffer area,
// since the original opens each file to check it.
func (j *job) checkFile(f *disk.File) error {
	if err := f.Flaw(); err != nil {
		return fromDisk(err)
	}
	return j.sys.needBuffer(f.Spec().BlockSize)
}

var recoverCommand = command{
	name:    "RECOVER",
	usage:   "RECOVER [/U]",
	summary: "Free the sectors that belong to no file.",
	run:     (*job).recover,
}

func (j *job) recover() error {
	a, err := j.parse(0, args.UnitKey)
	if err != nil {
		return err
	}
	d, err := j.diskOf(a)
	if err != nil {
		return err
	}
	if err := j.sys.checkUnlocked(); err != nil {
		return err
	}
	count, err := d.Recover()
	if count > 0 {
		j.printf("%d SECTORS RECOVERED\n", count)
	}
	return fromDisk(err)
}
