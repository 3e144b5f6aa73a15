package newdos

import (
	"errors"
	"math"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
)

// This file has the commands that make, extend, delete and rename files.

var createCommand = command{
	name:    "CREATE",
	usage:   "CREATE FILESPEC [LRL=n] [REC=n] [ASE=Y|N] [ASC=Y|N]",
	summary: "Make a file of zeros.",
	details: "LRL is the record length and REC the number of records. With ASE=N the file\n" +
		"cannot grow, and with ASC=N it keeps space that it no longer needs.",
	run: (*job).create,
}

// create leaves the contents of an existing file alone unless REC is given.
func (j *job) create() error {
	name := j.args.FirstFilespec()
	o, err := j.takeCreateOptions()
	if err != nil {
		return err
	}
	f, _, err := j.OpenOrCreate(name, o.recordLength)
	if err != nil {
		return err
	}
	file, err := f.file(disk.LevelWrite)
	if err != nil {
		return err
	}
	// An old file's limits must not hold up its new size.
	file.NoGrow, file.NoShrink = false, false
	file.LRL = o.recordLength
	file.Updated = false
	if err := f.setEntry(file); err != nil {
		return err
	}
	// The Model I takes REC=0 for no REC at all.
	if o.records > 0 || o.hasRecords && j.isModelIII() {
		if err := f.fill(make([]byte, o.recordLength*o.records), 0); err != nil {
			return err
		}
	}
	// fill has closed the file.
	_, err = j.openListed(f.drive, f.disk, file).edit(func(file *disk.File) {
		file.NoGrow, file.NoShrink = !o.mayGrow, !o.mayShrink
	})
	return err
}

type createOptions struct {
	recordLength, records int
	hasRecords            bool // REC was given
	mayGrow, mayShrink    bool
}

func (j *job) takeCreateOptions() (createOptions, error) {
	o := createOptions{recordLength: SectorSize, mayGrow: true, mayShrink: true}
	p := j.args
	for p.More() {
		switch {
		case p.Take("LRL="):
			o.recordLength = p.Number(1, SectorSize)
		case p.Take("REC="):
			o.records = p.Number(0, math.MaxUint16)
			o.hasRecords = true
		case p.Take("ASE="):
			o.mayGrow = p.YesNo()
		case p.Take("ASC="):
			o.mayShrink = p.YesNo()
		default:
			p.Fail(ErrIllegalKeyword)
		}
	}
	return o, p.Err()
}

var appendCommand = command{
	name:    "APPEND",
	usage:   "APPEND FILESPEC [TO] FILESPEC",
	summary: "Add a file to the end of another.",
	run:     (*job).append,
}

func (j *job) append() error {
	j.args.More()
	from := syntax.Heeded(j.args.Argument())
	j.args.To()
	to := syntax.Heeded(j.args.Argument())
	if err := j.args.End(); err != nil {
		return err
	}
	destination, err := j.Open(to, SectorSize)
	if err != nil {
		return err
	}
	_, data, err := j.readFile(from)
	if err != nil {
		return err
	}
	if err := destination.PositionToEOF(); err != nil {
		return err
	}
	if _, err := destination.Write(data); err != nil {
		return err
	}
	return destination.Close()
}

var killCommand = command{
	name:    "KILL",
	usage:   "KILL FILESPEC",
	summary: "Delete a file.",
	run:     (*job).kill,
}

func (j *job) kill() error {
	name, err := j.onlyFilespec()
	if err != nil {
		return err
	}
	f, err := j.Open(name, SectorSize)
	if err != nil {
		return err
	}
	return f.Kill()
}

var purgeCommand = command{
	name:    "PURGE",
	usage:   "PURGE [PASSWORD:]DRIVE [/EXT] [USR]",
	summary: "Ask for each file whether to delete it.",
	details: "USR leaves out system and invisible files.",
	run:     (*job).purge,
}

func (j *job) purge() error {
	drive, d, err := j.unlockDisk()
	if err != nil {
		return err
	}
	var only selection
	for j.args.More() { // It fails at anything but an option or a further separator.
		if j.args.Take("USR") {
			only.user = true
		} else {
			only.takeExtension(j.args)
		}
	}
	if err := j.args.Err(); err != nil {
		return err
	}
	files, err := d.Files()
	if err != nil {
		return reading.translate(err)
	}
	for _, file := range files {
		if file.IsStructure() || !only.includes(file) {
			continue
		}
		answer, err := j.ask(j.ctx, visible(file.Name.String())+"        KILL IT? (Y/N/Q)  ", "YNQ")
		if answer == 'Y' {
			err = j.openListed(drive, d, file).Kill()
		}
		if err != nil || answer == 'Q' {
			return err
		}
	}
	return nil
}

var renameCommand = command{
	name:    "RENAME",
	usage:   "RENAME FILESPEC [TO] NAME[/EXT]",
	summary: "Give a file another name.",
	run:     (*job).rename,
}

func (j *job) rename() error {
	from := j.args.FirstFilespec()
	to := j.args.ToFilespec()
	if err := j.args.End(); err != nil {
		return err
	}
	f, err := j.Open(from, SectorSize)
	if err != nil {
		return err
	}
	if err := f.allow(disk.LevelRename); err != nil {
		return err
	}
	spec, err := parseFilespec(to)
	if err != nil {
		return err
	}
	if spec.drive != anyDrive {
		return ErrIllegalDrive
	}
	if other, err := f.disk.Find(spec.name); err == nil {
		if _, err := j.admit(other, spec.password); err != nil {
			return err // The original finds out by trying to open the other file.
		}
		return ErrFileExists
	}
	_, err = f.edit(func(file *disk.File) { file.Name = spec.name })
	if errors.Is(err, fs.ErrReadOnly) {
		// The original answers with this code, which gives no hint of the cause.
		return syserr.Explained(ErrBadFileData, f.disk.Guard().ReadOnly())
	}
	return err
}
