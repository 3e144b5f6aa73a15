package udos

import (
	"errors"
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

var copyCommand = command{
	name:    "COPY",
	usage:   "COPY FILE FILE [RL=LENGTH] [T=TYPE] [A|O|U]",
	summary: "Copy a file, or to or from a device.",
	details: "RL is the copy's record length: 80, 100, 200, 400, 800 or 1000. If the copy\n" +
		"exists, O replaces it, A adds to its end, and U inserts before its start.\n" +
		"Example: COPY $CON 1/NOTES, which takes what you type up to Ctrl-D.",
	memory: memory.Span{First: 0x4000, Last: 0x47FF},
	run:    (*job).copy,
}

func (j *job) copy() error {
	source, err := j.sys.devices.resolve(j.word())
	j.linkFor(sourceUnit, source)
	if err != nil {
		return err
	}
	destination, err := j.sys.devices.resolve(j.word())
	j.linkFor(copyUnit, destination)
	if err != nil {
		return err
	}
	options, err := parseCopyOptions(j.words())
	if err != nil {
		return err
	}

	c := copier{job: j, from: j.unit(sourceUnit), to: j.unit(copyUnit), mode: options.mode}
	c.source = Attributes{Type: Binary, RecordLength: disk.SectorSize} // for a device that has none of its own
	if _, err := c.from.openTarget(j.ctx, source, OpenInput, &c.source); err != nil {
		return j.abortOpen(c.from, source, err)
	}
	defer c.from.closeQuietly(j.ctx) // it has only been read
	c.wanted = options.applyTo(c.source)
	if err := c.openForCopy(destination); err != nil {
		return j.abortOpen(c.to, destination, err)
	}
	if culprit, err := c.copyAndClose(); err != nil {
		return j.abort(culprit.ioError(err))
	}
	if c.to.onNDOS() && destination.name == "" {
		return explainedByHost("the copy had no name, so it was a scratch file and is gone")
	}
	return nil
}

// openForCopy opens COPY's destination. In place of a record length that NDOS lacks, it
// takes the default and warns. If the source has that length anyway, it refuses.
func (c *copier) openForCopy(file target) error {
	oddLength := file.device == c.sys.devices.ndos && !disk.ValidRecordLength(c.wanted.RecordLength)
	if oddLength && c.source.RecordLength == disk.SectorSize {
		return c.refuseOddLength(file)
	}
	if oddLength {
		c.wanted.RecordLength = disk.SectorSize
	}
	if err := c.openCopy(file); err != nil {
		return err
	}
	if oddLength && c.opened.Records == 0 {
		c.say("   *****   WARNING: RECORD LENGTH CHANGE   *****")
	}
	return nil
}

// refuseOddLength returns the error that opening the destination would give, without
// making or emptying the file. One that keeps its records also keeps their length, so
// it is opened after all.
func (c *copier) refuseOddLength(file target) error {
	old, err := c.to.openToRead(c.ctx, file)
	if errors.Is(err, ErrFileNotFound) {
		return ErrInvalidAttributes
	}
	if err = worse(err, c.to.closeQuietly(c.ctx)); err != nil {
		return err
	}
	if c.mode != OpenNew && c.mode != OpenOutput && old.Records == 0 {
		return ErrInvalidAttributes
	}
	return c.openCopy(file)
}

// copyOptions are COPY's. A type or a record length of 0 keeps the source's.
type copyOptions struct {
	mode         Mode
	fileType     Type
	recordLength int
}

func parseCopyOptions(words []string) (copyOptions, error) {
	options := copyOptions{mode: OpenNew}
	for _, word := range words {
		if !options.add(word) {
			return options, ErrOperand
		}
	}
	return options, nil
}

// add takes one option, and reports whether it is valid.
func (o *copyOptions) add(word string) bool {
	switch key, value := syntax.Option(word); key {
	case "":
		o.mode = modeNames[strings.ToUpper(value)]
		return o.mode == OpenAppend || o.mode == OpenOutput || o.mode == OpenUpdate
	case "T":
		fileType, ok := disk.ParseLetters(value, disk.TypeLetters)
		o.fileType = Type(fileType)
		return ok && len(value) == 1
	case "RL":
		length, ok := syntax.Expression(value)
		o.recordLength = int(length)
		return ok
	}
	return false
}

func (o copyOptions) applyTo(attrs Attributes) Attributes {
	if o.fileType != 0 {
		attrs.Type = o.fileType
	}
	if o.recordLength != 0 {
		attrs.RecordLength = o.recordLength
	}
	return attrs
}

// abortOpen ends COPY or COMPARE, with their words for a file that they cannot open.
func (j *job) abortOpen(u *Unit, file target, err error) error {
	drive := syntax.DriveName(file.drive)
	switch {
	case errors.Is(err, ErrFileNotFound):
		err = j.refuse(err, "%s \tDOES NOT EXIST ON DRIVE %s", file.name, drive)
	case errors.Is(err, ErrFileExists):
		err = j.refuse(err, "%s IS A DUPLICATE FILE ON DRIVE %s", file.name, drive)
	case errors.Is(err, ErrNotReady):
		err = j.refuseNotReady(file.drive)
	default:
		err = u.ioError(err)
	}
	return j.abort(err)
}

var copySingleDriveCommand = command{
	name:    "COPYSD",
	usage:   "COPYSD FILE",
	summary: "Copy a file to another disk in the same drive.",
	details: "When it asks for a disk, change that with !mount and then type any key.",
	run:     (*job).copySingleDrive,
}

// copySingleDrive needs just one change of disks, since any file fits in the host's memory.
func (j *job) copySingleDrive() error {
	file, err := j.file()
	if err != nil {
		return err
	}
	if inserted, err := j.askForDisk("SOURCE"); !inserted {
		return err
	}
	u := j.unit(sourceUnit)
	var attrs Attributes
	file.drive, err = u.openTarget(j.ctx, file, OpenInput, &attrs)
	if err != nil {
		return err
	}
	records, err := j.readRecordsAndClose(u)
	if err != nil {
		return err
	}

	if inserted, err := j.askForDisk("DESTINATION"); !inserted {
		return err
	}
	c := copier{job: j, to: u, mode: OpenNew, source: attrs, wanted: attrs}
	if err := c.openCopy(file); err != nil {
		return err
	}
	if _, err := u.WriteBinary(j.ctx, records); err != nil {
		return worse(err, u.closeQuietly(j.ctx))
	}
	if err := u.Close(j.ctx, &attrs); err != nil {
		return err
	}
	if j.verbose() {
		j.say("%s COPIED", file.name)
	}
	return nil
}

func (j *job) askForDisk(which string) (inserted bool, err error) {
	key, err := j.ask("INSERT " + which + " DISK. TYPE ANY KEY TO CONTINUE, ESCAPE TO ABORT:")
	return err == nil && key != keyEscape, err
}

func (j *job) readRecordsAndClose(u *Unit) (records []byte, err error) {
	err = u.eachRecord(j.ctx, disk.MaxRecordLength, func(data []byte) error {
		records = append(records, data...)
		return nil
	})
	return records, worse(err, u.closeQuietly(j.ctx))
}
