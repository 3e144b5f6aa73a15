package udos

import (
	"bytes"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/udos/internal/disk"
)

// A Type is a file's type.
type Type byte

// The types.
const (
	Procedure Type = disk.Procedure
	Directory Type = disk.Directory
	ASCII     Type = disk.ASCII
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

// A Segment is a part of a program. Each starts on a new record.
type Segment struct{ Address, Length uint16 }

// Attributes describe a file.
type Attributes struct {
	Type       Type
	Subtype    byte // 0 to 15; a driver is a procedure of subtype 1
	Properties Properties

	Records      int // never taken from the caller
	RecordLength int // 128, 256, 512, 1024, 2048 or 4096; 0 asks for 256
	ByteCount    int // of the last record; writing records does not change it

	// The dates are YYMMDD, or empty. NDOS sets them itself.
	Created, Modified string

	// Of a procedure: where it starts, the memory that it claims, the size of its
	// stack, and at most 20 segments.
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

func (a *Attributes) bytes() []byte {
	if a == nil {
		return nil
	}
	block := a.encode()
	return block[:]
}

func (a *Attributes) encode() disk.Attributes {
	b := a.block
	b[disk.AtType], b[disk.AtProperties] = byte(a.Type)|a.Subtype&disk.SubtypeMask, byte(a.Properties)
	for field, value := range map[disk.Field]int{
		disk.Records: a.Records, disk.RecordLength: a.RecordLength, disk.ByteCount: a.ByteCount,
		disk.Entry: int(a.Entry), disk.Low: int(a.Low), disk.High: int(a.High), disk.Stack: int(a.Stack),
	} {
		b.Set(field, value)
	}
	for at, text := range map[int]string{disk.AtCreated: a.Created, disk.AtModified: a.Modified} {
		date, _ := fs.NameBytes(text) // what is no date is left out
		copy(b.Date(at)[:disk.DateDigits], append(date, make([]byte, disk.DateDigits)...))
	}
	if a.Type == Procedure {
		segments := make([]disk.Segment, len(a.Segments))
		for i, s := range a.Segments {
			segments[i] = disk.Segment(s)
		}
		b.SetSegments(segments)
	}
	return b
}

func decodeAttributes(data []byte) Attributes {
	var b disk.Attributes
	copy(b[:], data)
	date := func(at int) string { return fs.NameString(bytes.TrimRight(b.Date(at)[:disk.DateDigits], "\x00")) }
	word := func(f disk.Field) uint16 { return uint16(b.Get(f)) }
	a := Attributes{
		Type: Type(b.Type()), Subtype: b[disk.AtType] & disk.SubtypeMask, Properties: Properties(b[disk.AtProperties] & disk.PropertyMask),
		Records: b.Get(disk.Records), RecordLength: b.Get(disk.RecordLength), ByteCount: b.Get(disk.ByteCount),
		Created: date(disk.AtCreated), Modified: date(disk.AtModified),
		Entry: word(disk.Entry), Low: word(disk.Low), High: word(disk.High), Stack: word(disk.Stack),
		block: b,
	}
	if a.Type == Procedure {
		for _, s := range b.Segments() {
			a.Segments = append(a.Segments, Segment(s))
		}
	}
	return a
}
