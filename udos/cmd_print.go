package udos

import (
	"bytes"
	"errors"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/udos/internal/disk"
)

var printCommand = command{
	name:    "PRINT",
	usage:   "PRINT FILE...",
	summary: "Show text files.",
	run:     (*job).print,
}

// errTextEnded stops the reading of a file at its end mark.
var errTextEnded = errors.New("the text has ended")

func (j *job) print() error {
	for _, name := range j.words() {
		if err := j.printFile(name); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) printFile(name string) error {
	var attrs Attributes
	u, err := j.sys.Open(j.ctx, workUnit, name, OpenInput, &attrs)
	if err != nil {
		return err
	}
	defer u.closeQuietly(j.ctx) // it has only been read
	if attrs.Type != ASCII {
		return ErrIllegalFileType
	}
	err = u.eachPiece(j.ctx, attrs, atEndMark, func(piece []byte) error {
		text, _, ended := bytes.Cut(piece, []byte{disk.EndMark})
		j.sys.tell(j.ctx, fs.NameString(text))
		if ended {
			return errTextEnded
		}
		return j.checkEscape()
	})
	if err == errTextEnded {
		return nil
	}
	return err
}

var extractCommand = command{
	name:    "EXTRACT",
	usage:   "EXTRACT FILE",
	summary: "Show a file's size, and a program's addresses.",
	run:     (*job).extract,
}

func (j *job) extract() error {
	file, err := j.file()
	if err != nil {
		return err
	}
	u := j.unit(systemUnit)
	a, err := u.openToRead(j.ctx, file)
	if err != nil {
		return u.ioError(err)
	}
	j.say("RECORD COUNT = %04X  RECORD LENGTH = %04X   NO. OF BYTES IN LAST RECORD = %04X", a.Records, a.RecordLength, a.ByteCount)
	if a.Type != Procedure {
		j.say("")
		return u.closeQuietly(j.ctx)
	}
	j.say("ENTRY POINT = %04X  LOW ADDRESS = %04X  HIGH ADDRESS = %04X  STACK SIZE = %04X", a.Entry, a.Low, a.High, a.Stack)
	j.say("SEGMENTS:")
	for _, segment := range a.Segments {
		j.say("%04X %04X   ", segment.Address, segment.last())
	}
	return u.closeQuietly(j.ctx)
}
