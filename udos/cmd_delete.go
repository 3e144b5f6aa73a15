package udos

import (
	"errors"
	"fmt"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
)

var deleteCommand = command{
	name:    "DELETE",
	usage:   "DELETE [NAME...] [D=DRIVE] [T=TYPE] [P=PROPS] [Q=N] [DATE>YYMMDD]",
	summary: "Delete files.",
	details: selectionHelp + "  Q=N          does not ask\n" + questionHelp + "Example: DELETE D=1 *.OLD",
	memory:  memory.Span{First: 0x4000, Last: 0x4BFF},
	run:     (*job).delete,
}

// A deletion is one run of DELETE.
type deletion struct {
	*selection
	offered, agreed int
	failed          error // of the files that could not be deleted
}

func (j *job) delete() error {
	d := deletion{selection: j.newSelection()}
	d.query = true
	d.filter.Refused = disk.WriteProtected | disk.EraseProtected // such files cannot be deleted
	if err := d.parseOptions(); err != nil {
		return err
	}
	err := d.each(d.drive, d.offer)
	switch {
	case isFatal(err):
		return err
	case d.foundNoDisk(err):
		return j.refuseNotReady(d.drive.drive)
	case d.offered == 0 && err == nil:
		return j.refuse(d.notFound(), "NO FILES DELETED")
	case d.agreed == 0:
		j.say("NO FILES DELETED")
	}
	return worse(err, d.failed)
}

// offer deletes a file if the user agrees. It returns only an error that ends the command.
func (d *deletion) offer(file chosenFile) error {
	if file.name == disk.DirectoryName {
		return nil
	}
	d.offered++
	fullName := fmt.Sprintf("%d/%s", file.drive, file.name)
	asks := d.query
	if agreed, err := d.confirm("DELETE " + fullName); !agreed {
		return err
	}
	d.agreed++
	if !asks { // the original says so before it tries
		d.say("%s DELETED", fullName)
	}
	err := d.erase(file)
	if errors.Is(err, ErrProtected) {
		err = d.refuse(err, "%s\t *****  ERASE PROTECTED  *****", fullName)
	} else {
		err = d.refuse(err, "%s\t  *****   DELETE ERROR %02X *****", fullName, codeOf(err).Code())
	}
	d.failed = worse(d.failed, err)
	return onlyFatal(err)
}

// erase leaves alone a file whose attributes could not be tested against the options.
func (d *deletion) erase(file chosenFile) error {
	if file.openErr != nil {
		return file.openErr
	}
	if err := d.fileUnit.assign(d.ctx, file.target); err != nil {
		return err
	}
	_, err := d.fileUnit.Erase(d.ctx)
	return err
}
