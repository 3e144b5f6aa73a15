package disk

import (
	"math/bits"
	"strings"
)

// AttributesSize is the length of an attribute block.
const AttributesSize = 116

// Attributes are a file's type, size, properties, dates and load addresses. They are
// bytes 0CH to 7FH of its descriptor, and the requests pass them in the same form.
type Attributes [AttributesSize]byte

// Offsets of the bytes and dates in Attributes.
const (
	AtType       = 0x00 // the type, and in the low bits the subtype
	AtProperties = 0x07
	AtCreated    = 0x0C
	AtModified   = 0x14
	atSegments   = 0x1C // in other files than programs, the user's own bytes

	DateSize   = 8 // YYMMDD and two more bytes
	DateDigits = 6
	DateLayout = "060102" // for package time

	MaxSegments = 20
	segmentSize = 4 // an address and a length
)

// A Field is the offset of a word in Attributes.
type Field int

// The 16-bit words. BlockLength is unused, and ByteCount is how much of the last
// record belongs to the file.
const (
	Records      Field = 0x01
	RecordLength Field = 0x03
	BlockLength  Field = 0x05
	Entry        Field = 0x08
	ByteCount    Field = 0x0A
	Low          Field = 0x6E
	High         Field = 0x70
	Stack        Field = 0x72
)

// The types, and the letters for them from the top bit down.
const (
	Procedure = 0x80 >> iota
	Directory
	ASCII
	Binary

	SubtypeMask = 0x0F
	TypeLetters = "PDAB"
)

// The properties, and the letters for them from the top bit down.
const (
	WriteProtected = 0x80 >> iota
	EraseProtected
	Locked
	Secret
	Random
	Force

	PropertyMask    = 0xFC
	PropertyLetters = "WELSRF"
)

// EndMark follows the last character of a text.
const EndMark = 0xFF

// Record lengths.
const (
	minRecordLength = 0x80
	MaxRecordLength = 0x1000
)

// DefaultAttributes returns the attributes of a file whose maker gives none.
func DefaultAttributes() (a Attributes) {
	a[AtType] = ASCII
	a.SetRecordLength(SectorSize)
	return a
}

// Get returns a word.
func (a *Attributes) Get(f Field) int { return word(a[:], int(f)) }

// Set changes a word.
func (a *Attributes) Set(f Field, value int) { putWord(a[:], int(f), value) }

// Type returns the type without the subtype.
func (a *Attributes) Type() byte { return a[AtType] &^ SubtypeMask }

// Subtype returns the subtype, which is 0 to 15.
func (a *Attributes) Subtype() byte { return a[AtType] & SubtypeMask }

// Has reports whether the file has any of those properties.
func (a *Attributes) Has(properties byte) bool { return a[AtProperties]&properties != 0 }

// Date returns the bytes of the date at AtCreated or AtModified.
func (a *Attributes) Date(at int) []byte { return a[at : at+DateSize] }

// Digits returns the YYMMDD of the date at AtCreated or AtModified.
func (a *Attributes) Digits(at int) []byte { return a[at : at+DateDigits] }

// ValidType reports whether a type byte names just one type.
func ValidType(t byte) bool { return bits.OnesCount8(t&^SubtypeMask) == 1 }

// ValidRecordLength reports whether n is a power of two from 128 to 4096.
func ValidRecordLength(n int) bool {
	return minRecordLength <= n && n <= MaxRecordLength && n&(n-1) == 0
}

// SetRecordLength sets the record length. It also sets the block length as real disks
// have it: 0 for records of one or two sectors, and otherwise the record length.
func (a *Attributes) SetRecordLength(n int) {
	a.Set(RecordLength, n)
	if n == SectorSize || n == 2*SectorSize {
		n = 0
	}
	a.Set(BlockLength, n)
}

// WholeRecords reports a program or a directory, whose byte count means nothing.
func (a *Attributes) WholeRecords() bool { return a[AtType]&(Procedure|Directory) != 0 }

// Size returns the file's length in bytes.
func (a *Attributes) Size() int {
	records, length := a.Get(Records), a.Get(RecordLength)
	if a.WholeRecords() || records == 0 {
		return records * length
	}
	return (records-1)*length + min(a.Get(ByteCount), length)
}

// A Segment is a part of a program that is loaded at one address. In the file, each
// segment starts on a new record.
type Segment struct{ Address, Length uint16 }

// Segments returns a program's segments.
func (a *Attributes) Segments() (segments []Segment) {
	for i := range MaxSegments {
		entry := a[atSegments+i*segmentSize:]
		s := Segment{Address: uint16(word(entry, 0)), Length: uint16(word(entry, 2))}
		if s.Length == 0 {
			break
		}
		segments = append(segments, s)
	}
	return segments
}

// SetSegments stores the first MaxSegments segments.
func (a *Attributes) SetSegments(segments []Segment) {
	clear(a[atSegments:Low])
	for i, s := range segments[:min(len(segments), MaxSegments)] {
		entry := a[atSegments+i*segmentSize:]
		putWord(entry, 0, int(s.Address))
		putWord(entry, 2, int(s.Length))
	}
}

// Letters spells a type or a set of properties. letters has one for each bit, from the
// top bit down.
func Letters(set byte, letters string) string {
	var text []byte
	for i := range len(letters) {
		if set&(0x80>>i) != 0 {
			text = append(text, letters[i])
		}
	}
	return string(text)
}

// ParseLetters is the inverse of Letters. It takes either case.
func ParseLetters(text, letters string) (set byte, ok bool) {
	for _, r := range strings.ToUpper(text) {
		i := strings.IndexRune(letters, r)
		if i < 0 {
			return 0, false
		}
		set |= 0x80 >> i
	}
	return set, true
}
