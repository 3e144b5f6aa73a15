package udos

import (
	"errors"
	"fmt"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/memory"
)

var compareCommand = command{
	name:    "COMPARE",
	usage:   "COMPARE FILE FILE",
	summary: "Show each byte in which two files differ.",
	memory:  memory.Span{First: 0x4000, Last: 0x47FF},
	run:     (*job).compare,
}

// A comparedFile is one of COMPARE's two open files.
type comparedFile struct {
	unit  *Unit
	attrs Attributes
}

func (j *job) compare() error {
	firstName, err := j.file()
	if err != nil {
		return err
	}
	secondName, err := j.file()
	if err != nil {
		return err
	}
	first, second := comparedFile{unit: j.unit(sourceUnit)}, comparedFile{unit: j.unit(copyUnit)}

	first.attrs, err = first.unit.openToRead(j.ctx, firstName)
	if err != nil {
		return j.abortOpen(first.unit, firstName, err)
	}
	defer first.unit.closeQuietly(j.ctx) // it has only been read

	second.attrs, err = second.unit.openToRead(j.ctx, secondName)
	if errors.Is(err, ErrOpenElsewhere) { // the original takes the same file twice for a missing one
		err = syserr.Explained(ErrFileNotFound, err)
	}
	if err != nil {
		return j.abortOpen(second.unit, secondName, err)
	}
	defer second.unit.closeQuietly(j.ctx) // it has only been read

	if first.attrs.Records == 0 || second.attrs.Records == 0 {
		return j.abort(j.refuse(ErrEndOfFile, "COMPARE FILE IS EMPTY.  COMPARE NOT DONE"))
	}
	return j.compareContents(first, second)
}

// compareContents reads both files in steps of the longer record, and ends with the
// first file. It passes over what follows the end of both, which a folder does not keep.
func (j *job) compareContents(first, second comparedFile) error {
	step := max(first.recordLength(), second.recordLength())
	end := max(first.length(), second.length())
	for start := 0; ; start += step {
		a, err := first.unit.ReadBinary(j.ctx, step)
		if len(a) == 0 && reachedEnd(a, err) {
			return nil
		}
		if err != nil {
			return j.abort(first.unit.ioError(err))
		}
		b, err := second.unit.ReadBinary(j.ctx, step)
		if err != nil {
			return j.abort(second.unit.ioError(err))
		}
		for i := range min(len(a), len(b), end-start) {
			if a[i] == b[i] {
				continue
			}
			j.say("FILE 1:  %s     FILE 2: %s", first.describe(start+i, a[i]), second.describe(start+i, b[i]))
			if err := j.checkEscape(); err != nil {
				return err
			}
		}
	}
}

func (f comparedFile) recordLength() int { return max(f.attrs.RecordLength, 1) }

// length counts all of the last record if the byte count is 0, since a program may
// never have set it.
func (f comparedFile) length() int {
	if f.attrs.ByteCount == 0 {
		return f.attrs.Records * f.recordLength()
	}
	return f.attrs.Size()
}

// describe shows the byte at an offset in the file, and where it lies.
func (f comparedFile) describe(offset int, value byte) string {
	return fmt.Sprintf("BYTE %04X RECORD %04X = %02X", offset%f.recordLength(), offset/f.recordLength()+1, value)
}
