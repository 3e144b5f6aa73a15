package udos

import (
	"strings"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

var renameCommand = command{
	name:    "RENAME",
	usage:   "RENAME FILE NAME [FILE NAME...]\nRENAME $FLOPPY:DRIVE ID='NAME'",
	summary: "Give a file or a disk another name.",
	run:     (*job).rename,
}

// rename takes pairs of names, and stops at the first pair that fails.
func (j *job) rename() error {
	word := j.word()
	if word == "" {
		return ErrOperand
	}
	for ; word != ""; word = j.word() {
		old, err := j.sys.devices.resolve(word)
		if err != nil {
			return err
		}
		if old.name == "" {
			return j.renameDisk(old)
		}
		if err := j.renameFile(old, j.word()); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) renameFile(old target, name string) error {
	if !disk.ValidName(name) {
		return ErrIllegalFileName
	}
	u := j.unit(workUnit)
	if err := u.assign(j.ctx, old); err != nil {
		return u.ioError(err)
	}
	if err := u.Rename(j.ctx, name); err != nil {
		return u.ioError(err)
	}
	if j.verbose() {
		j.say("%s ---> %s", old.name, name)
	}
	return nil
}

func (j *job) renameDisk(place target) error {
	key, value := syntax.Option(syntax.NextCommand(j.args))
	if place.device != j.sys.devices.floppy || place.drive == AnyDrive || key != "ID" {
		return ErrOperand
	}
	label, _, ok := syntax.CutLabel(value)
	if !ok || !strings.HasPrefix(value, "'") {
		return ErrOperand
	}
	v, err := j.sys.floppy.volume(place.drive)
	if err != nil {
		return err
	}
	return j.sys.floppy.coded(v.SetLabel(label))
}
