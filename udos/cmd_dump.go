package udos

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/udos/internal/syntax"
)

var dumpCommand = command{
	name:    "DUMP",
	usage:   "DUMP FILE [FIRST [LAST]]",
	summary: "Show a file's records in hexadecimal.",
	details: "The records' numbers are decimal, and count from 1. Another FILE may follow LAST.",
	run:     (*job).dump,
}

func (j *job) dump() error {
	for {
		if err := j.dumpFile(); err != nil || !j.hasMore() {
			return err
		}
	}
}

func (j *job) dumpFile() error {
	file, err := j.file()
	if err != nil {
		return err
	}
	u := j.unit(workUnit)
	attrs, err := u.openToRead(j.ctx, file)
	if err != nil {
		return j.abortDump(u, err)
	}
	defer u.closeQuietly(j.ctx) // it has only been read

	first, last := j.recordRange()
	if _, err := u.SkipForward(j.ctx, first-1); err != nil {
		return err
	}
	out := j.unit(Listing)
	for n := first; n <= min(last, attrs.Records); n++ {
		record, err := u.ReadBinary(j.ctx, attrs.RecordLength)
		if err != nil {
			return j.abort(u.ioError(err))
		}
		heading := fmt.Sprintf("%6d.Record der Datei %s vom %s\n", n, file.name, attrs.Modified)
		if err := out.print(j.ctx, heading+hexDump(dumpAddress(attrs, n-1), record)); err != nil {
			return out.ioError(err)
		}
		if err := j.checkEscape(); err != nil {
			return err
		}
	}
	return nil
}

// recordRange takes the numbers of the first and the last record, if they are given.
// A word that is no number counts as 0. The original counts in 16 bits, so that a first
// record of 0, and a last one before the first, both lie past the end of any file.
func (j *job) recordRange() (first, last int) {
	const pastTheEnd = math.MaxUint16 + 1
	first, last = 1, pastTheEnd
	if j.hasMore() {
		first = j.decimal()
	}
	if j.hasMore() {
		last = j.decimal()
	}
	if first == 0 {
		first = pastTheEnd
	}
	if last < first {
		last = pastTheEnd
	}
	return first, last
}

func (j *job) decimal() int {
	n, rest := syntax.CutDecimal(j.args)
	j.args = rest
	return int(n)
}

// abortDump ends DUMP, with its words for a file that it cannot open.
func (j *job) abortDump(u *Unit, err error) error {
	switch code := codeOf(err); {
	case code == ErrFileNotFound:
		return j.abort(j.refuse(err, "FILE NOT FOUND"))
	case code == ErrNotReady:
		return j.abort(j.refuse(err, "DRIVE NOT READY"))
	case code.fromDriver():
		return j.abort(u.ioError(err))
	}
	return err
}

// dumpAddress returns the address that DUMP shows for a record, counted from 0. In a
// program that is where the record is loaded, and in another file it is its offset.
func dumpAddress(a Attributes, record int) uint16 {
	offset := record * a.RecordLength
	for i, segment := range a.Segments {
		size := segment.storedSize(a.RecordLength)
		if offset < size || i == len(a.Segments)-1 {
			return segment.Address + uint16(offset)
		}
		offset -= size
	}
	return uint16(offset)
}

func hexDump(address uint16, record []byte) string {
	const bytesPerLine, bytesPerGroup = 16, 4
	var text strings.Builder
	text.WriteString("       0  1  2  3   4  5  6  7   8  9  A  B   C  D  E  F   \n")
	for line := range slices.Chunk(record, bytesPerLine) {
		fmt.Fprintf(&text, "%04X *", address)
		for group := range slices.Chunk(line, bytesPerGroup) {
			fmt.Fprintf(&text, " % X ", group)
		}
		fmt.Fprintf(&text, "   *%s*\n", monitor.Characters(line))
		address += bytesPerLine
	}
	text.WriteString("\n")
	return text.String()
}
