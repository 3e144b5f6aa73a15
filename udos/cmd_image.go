package udos

import (
	"slices"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

var imageCommand = command{
	name:    "IMAGE",
	usage:   "IMAGE FILE FIRST LAST [FIRST LAST...] [E=ENTRY] [RL=LENGTH] [ST=STACK]",
	summary: "Save up to 16 parts of memory as a program.",
	details: "Example: IMAGE 1/GAME 4000 47FF E=4000",
	memory:  memory.Span{First: 0x7800, Last: 0x7BFF},
	run:     (*job).image,
}

const (
	maxImageSegments = 16
	imageStackSize   = 0x100
)

// newImageAttributes returns the attributes of a program that has no segments yet.
func newImageAttributes() Attributes {
	return Attributes{Type: Procedure, RecordLength: disk.SectorSize, Stack: imageStackSize}
}

func (j *job) image() error {
	file, err := j.file()
	if err != nil {
		return err
	}
	attrs := newImageAttributes()
	addresses, err := parseImageOptions(j.words(), &attrs)
	if err != nil {
		return err
	}
	segments, err := pairUp(addresses)
	if err != nil {
		return err
	}
	if attrs.RecordLength == 0 {
		attrs.RecordLength = disk.SectorSize
	}
	if !disk.ValidRecordLength(attrs.RecordLength) {
		return ErrInvalidAttributes
	}
	var records []byte
	for _, segment := range segments {
		attrs.addSegment(segment)
		records = append(records, j.sys.cpu.Bytes(segment.Address, segment.storedSize(attrs.RecordLength))...)
	}
	if file.drive == AnyDrive && j.sys.floppy.ready(0) {
		file.drive = 0
	}
	return j.writeProgram(file, attrs, records)
}

// parseImageOptions stores IMAGE's options in attrs, and returns its addresses.
func parseImageOptions(words []string, attrs *Attributes) (addresses []uint16, err error) {
	for _, word := range words {
		key, text := syntax.Option(word)
		value, ok := syntax.Expression(text)
		if !ok {
			return nil, ErrOperand
		}
		switch key {
		case "":
			addresses = append(addresses, value)
		case "E":
			attrs.Entry = value
		case "RL":
			attrs.RecordLength = int(value)
		case "ST":
			attrs.Stack = value
		default:
			return nil, ErrOperand
		}
	}
	return addresses, nil
}

// pairUp makes a segment of each first and last address.
func pairUp(addresses []uint16) (segments []Segment, err error) {
	if len(addresses) == 0 || len(addresses)%2 != 0 || len(addresses) > 2*maxImageSegments {
		return nil, ErrOperand
	}
	for pair := range slices.Chunk(addresses, 2) {
		first, last := pair[0], pair[1]
		segment := Segment{Address: first, Length: last - first + 1}
		if last < first || segment.Length == 0 { // all of memory has a length that does not fit
			return nil, ErrOperand
		}
		segments = append(segments, segment)
	}
	return segments, nil
}

// addSegment adds a segment, and widens the program's memory to take its whole records.
func (a *Attributes) addSegment(segment Segment) {
	if len(a.Segments) == 0 {
		a.Low = segment.Address
	}
	last := min(int(segment.Address)+segment.storedSize(a.RecordLength)-1, memory.All.Last)
	a.Low = min(a.Low, segment.Address)
	a.High = max(a.High, uint16(last))
	a.Segments = append(a.Segments, segment)
}

func (j *job) writeProgram(file target, attrs Attributes, records []byte) error {
	u := j.unit(systemUnit)
	if _, err := u.openTarget(j.ctx, file, OpenOutput, &attrs); err != nil {
		return err
	}
	_, err := u.WriteBinary(j.ctx, records)
	return worse(err, u.Close(j.ctx, nil))
}
