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
	if err != nil {
		return j.abortOpen(second.unit, secondName, asMissingFile(err))
	}
	defer second.unit.closeQuietly(j.ctx) // it has only been read

	if first.attrs.Records == 0 || second.attrs.Records == 0 {
		return j.abort(j.refuse(ErrEndOfFile, "COMPARE FILE IS EMPTY.  COMPARE NOT DONE"))
	}
	return j.compareContents(first, second)
}

// asMissingFile turns any failure to open the second file into ErrFileNotFound, as the
// original does. The true cause is left for the host to tell.
func asMissingFile(err error) error {
	if isFatal(err) || errors.Is(err, ErrFileNotFound) {
		return err
	}
	return syserr.Explained(ErrFileNotFound, err)
}

// compareBufferSize is how much of each file the original reads at a time, when no
// other memory is in use. If the two files give different amounts, it compares none of that.
const compareBufferSize = 0x5000

// compareContents ends with the first file. It passes over what follows the end of
// both files, which a folder does not keep.
func (j *job) compareContents(first, second comparedFile) error {
	end := max(first.length(), second.length())
	for start := 0; ; start += compareBufferSize {
		a, b, err := j.readBoth(first.unit, second.unit)
		if err != nil || len(a) == 0 {
			return j.abort(err)
		}
		for i := range min(len(a), end-start) {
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

// readBoth reads the same number of bytes from two units. At the end of the first
// file it returns none.
func (j *job) readBoth(first, second *Unit) (a, b []byte, err error) {
	a, err = first.ReadBinary(j.ctx, compareBufferSize)
	if err != nil && !errors.Is(err, ErrEndOfFile) {
		return nil, nil, first.ioError(err)
	}
	if len(a) == 0 {
		return nil, nil, nil
	}
	b, err = second.ReadBinary(j.ctx, len(a))
	switch {
	case err != nil:
		return nil, nil, second.ioError(err)
	case len(b) < len(a):
		return nil, nil, second.ioError(ErrEndOfFile)
	case len(b) > len(a): // its records are longer than what is left of the first file
		return nil, nil, first.ioError(ErrEndOfFile)
	}
	return a, b, nil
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
