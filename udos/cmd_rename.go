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

// rename takes pairs of an old and a new name, and stops at the first pair that fails.
func (j *job) rename() error {
	for {
		if err := j.renameOne(); err != nil || !j.hasMore() {
			return err
		}
	}
}

// renameOne does not check the old name, so it can mend one that other commands refuse.
func (j *job) renameOne() error {
	word := j.word()
	old, err := j.sys.devices.resolveLeniently(word)
	j.linkFor(workUnit, old)
	switch {
	case err != nil:
		return err
	case old.name != "":
		return j.renameFile(old, j.word())
	case old.drive == AnyDrive:
		return ErrOperand
	case !strings.HasPrefix(word, "$"):
		return j.refuse(ErrOperand, "DEVICE NAME NOT A DEVICE CONTROLLER\n USE $DISK OR $FLOPPY")
	case old.device != j.sys.devices.floppy:
		return ErrOperand
	}
	return j.renameDisk(old.drive)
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

// renameDisk takes ID='NAME'.
func (j *job) renameDisk(drive int) error {
	v, err := j.sys.floppy.volume(drive)
	if err != nil {
		return err
	}
	key, value := syntax.Option(syntax.NextCommand(j.args))
	label, rest, ok := syntax.CutLabel(value)
	if key != "ID" || !strings.HasPrefix(value, "'") || !ok {
		return ErrOperand
	}
	j.args = rest
	return j.sys.floppy.coded(v.SetLabel(label))
}
