package udos

import (
	"bytes"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
)

// A Type is a file's type.
type Type byte

// The types.
const (
	Procedure Type = disk.Procedure // a program
	Directory Type = disk.Directory
	ASCII     Type = disk.ASCII // a text
	Binary    Type = disk.Binary
)

// String returns the type's letter.
func (t Type) String() string { return disk.Letters(byte(t), disk.TypeLetters) }

// Properties are a set of a file's properties.
type Properties byte

// The properties.
const (
	WriteProtected Properties = disk.WriteProtected
	EraseProtected Properties = disk.EraseProtected
	Locked         Properties = disk.Locked // the attributes cannot be changed
	Secret         Properties = disk.Secret // a plain listing leaves the file out
	Random         Properties = disk.Random
	Force          Properties = disk.Force // the program loads into memory that is in use
)

// String returns the properties' letters, in the order WELSRF.
func (p Properties) String() string { return disk.Letters(byte(p), disk.PropertyLetters) }

// A Segment is a part of a program that is loaded at one address. In the file, each
// segment starts on a new record.
type Segment struct{ Address, Length uint16 }

// Attributes describe a file.
type Attributes struct {
	Type       Type
	Subtype    byte // 0 to 15; a driver is a procedure of subtype 1
	Properties Properties

	Records      int // how many there are; NDOS never takes this from the caller
	RecordLength int // 128, 256, 512, 1024, 2048 or 4096; 0 asks for 256
	ByteCount    int // how much of the last record is in use; writing records does not change it

	// The dates are YYMMDD, or empty. NDOS sets them itself.
	Created, Modified string

	// A procedure starts at Entry, claims the memory from Low to High, gets a stack
	// of Stack bytes, and has at most 20 segments.
	Entry, Low, High, Stack uint16
	Segments                []Segment

	block disk.Attributes // keeps the bytes that have no field
}

// Size returns the file's length in bytes. For a procedure or a directory that
// is all of its records.
func (a Attributes) Size() int {
	block := a.encode()
	return block.Size()
}

// MarshalBinary returns the attribute block, as a [Request] carries it.
func (a Attributes) MarshalBinary() ([]byte, error) { return a.bytes(), nil }

// UnmarshalBinary reads an attribute block, which may be cut short.
func (a *Attributes) UnmarshalBinary(data []byte) error {
	*a = decodeAttributes(data)
	return nil
}

// bytes returns the attribute block, or none for nil.
func (a *Attributes) bytes() []byte {
	if a == nil {
		return nil
	}
	block := a.encode()
	return block[:]
}

func (a *Attributes) encode() disk.Attributes {
	block := a.block
	block[disk.AtType] = byte(a.Type) | a.Subtype&disk.SubtypeMask
	block[disk.AtProperties] = byte(a.Properties)
	block.Set(disk.Records, a.Records)
	block.Set(disk.RecordLength, a.RecordLength)
	block.Set(disk.ByteCount, a.ByteCount)
	block.Set(disk.Entry, int(a.Entry))
	block.Set(disk.Low, int(a.Low))
	block.Set(disk.High, int(a.High))
	block.Set(disk.Stack, int(a.Stack))
	encodeDate(block.Digits(disk.AtCreated), a.Created)
	encodeDate(block.Digits(disk.AtModified), a.Modified)
	if a.Type == Procedure {
		segments := make([]disk.Segment, len(a.Segments))
		for i, segment := range a.Segments {
			segments[i] = disk.Segment(segment)
		}
		block.SetSegments(segments)
	}
	return block
}

func encodeDate(digits []byte, date string) {
	encoded, _ := fs.NameBytes(date) // a text that has no bytes is no date, and is left out
	clear(digits)
	copy(digits, encoded)
}

func decodeAttributes(data []byte) Attributes {
	var block disk.Attributes
	copy(block[:], data)
	a := Attributes{
		Type:         Type(block.Type()),
		Subtype:      block.Subtype(),
		Properties:   Properties(block[disk.AtProperties] & disk.PropertyMask),
		Records:      block.Get(disk.Records),
		RecordLength: block.Get(disk.RecordLength),
		ByteCount:    block.Get(disk.ByteCount),
		Created:      decodeDate(block.Digits(disk.AtCreated)),
		Modified:     decodeDate(block.Digits(disk.AtModified)),
		Entry:        uint16(block.Get(disk.Entry)),
		Low:          uint16(block.Get(disk.Low)),
		High:         uint16(block.Get(disk.High)),
		Stack:        uint16(block.Get(disk.Stack)),
		block:        block,
	}
	if a.Type == Procedure {
		for _, segment := range block.Segments() {
			a.Segments = append(a.Segments, Segment(segment))
		}
	}
	return a
}

func decodeDate(digits []byte) string { return fs.NameString(bytes.TrimRight(digits, "\x00")) }

// extent returns the memory that a program claims.
func (a *Attributes) extent() memory.Span { return memory.Span{First: int(a.Low), Last: int(a.High)} }

// last returns the address of the segment's last byte.
func (s Segment) last() uint16 { return s.Address + s.Length - 1 }

// storedSize returns the length of the records that the segment takes up in its file.
func (s Segment) storedSize(recordLength int) int {
	return (int(s.Length) + recordLength - 1) / recordLength * recordLength
}
