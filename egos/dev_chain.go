package egos

import (
	"iter"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
)

// The chain is how EGOS divides its memory. Each object in it starts with a header:
// a byte for its kind, and a word with the distance to the next header. A name and
// the contents follow.

// A Kind is the first byte of an object's header, and says what the object holds.
type Kind byte

// The kinds that the manual names. Those from 1DH to FDH break the chain.
const (
	KindFree             Kind = 0x00
	KindCommand          Kind = 0x01 // machine code that the command line starts
	KindDriver           Kind = 0x02
	KindReset            Kind = 0x03 // has no name, and runs at each RESET
	KindDirectory        Kind = 0x04 // the copy of the tape's directory
	KindBinary           Kind = 0x06
	KindText             Kind = 0x07
	KindProcedure        Kind = 0x08 // BASIC, or machine code with parameters
	KindIntegerProcedure Kind = 0x09
	KindRelocation       Kind = 0x10 // the table that RELAD applies
	KindLocalStack       Kind = 0x11
	KindLabels           Kind = 0x12
	KindWorkArea         Kind = 0x13 // E and F of this kind enclose what WRITE saves
	KindNumericArray     Kind = 0x14
	KindBooleanArray     Kind = 0x15
	KindReserved         Kind = 0x1B // holds programs at fixed addresses
	KindBASIC            Kind = 0x1C // as KindWorkArea, for WRITE with B
	KindEnd              Kind = 0xFF

	kindLink Kind = 0xFE // has an address and a segment in place of a distance
)

// isObject reports whether a header of this kind has a distance, unlike a link,
// the end and the illegal kinds.
func (k Kind) isObject() bool { return k <= KindBASIC }

const (
	distanceField = 1 // the offset of the distance, which counts from the header's end
	headerSize    = 3

	nameEnd     = 0x7F // this byte, or any above it, ends a name
	maxName     = 0xFF // the search for that end gives up after so many bytes
	nameColumns = 29   // is how much of a name CAT and LADT show
)

// An Object is one member of the chain: a program, a driver, some data or free space.
type Object struct {
	Kind Kind
	Name string  // with one rune for each byte; free space has none
	At   Address // of the header
	Body Address // of the contents, after the byte that ends the name
	Next Address // of the next header
}

// Size returns the length of the contents. It is 0 if the chain leads backwards.
func (o Object) Size() int { return max(int(o.Next.Offset)-int(o.Body.Offset), 0) }

func (o Object) distance() int { return int(o.Next.Offset - o.At.Offset - headerSize) }

// leadsBack reports whether the distance passes the end of memory, and so wraps
// round to a lower address.
func (o Object) leadsBack() bool { return int(o.At.Offset)+headerSize+o.distance() >= memorySize }

// unnamedBody is where the system expects the contents of a kind that has no name.
func (o Object) unnamedBody() Address { return o.At.plus(headerSize + 1) }

// object reads a header.
func (m *memory) object(at Address) Object {
	o := Object{Kind: Kind(m.byte(at)), At: at, Body: at, Next: at}
	after := at.plus(headerSize)
	distance := m.word(at.plus(distanceField))
	switch {
	case o.Kind == kindLink:
		o.Next = Segment(m.byte(after)).At(distance) // for a link, it is an address
	case o.Kind == KindFree:
		o.Body = after
		o.Next = after.plus(int(distance))
	case o.Kind.isObject():
		name := m.text(after, maxName, func(b byte) bool { return b >= nameEnd })
		o.Name = fs.NameString(name)
		o.Body = after.plus(len(name) + 1)
		o.Next = after.plus(int(distance))
	}
	return o
}

// link makes the header at an address lead to the header at next.
func (m *memory) link(at Address, next uint16) {
	m.setWord(at.plus(distanceField), next-at.Offset-headerSize)
}

// setFree writes the header of free space.
func (m *memory) setFree(at Address, next uint16) {
	m.set(at, byte(KindFree))
	m.link(at, next)
}

// walk yields each header from an address on, links between segments included.
// The last one has KindEnd, or else comes with an error. The loop's body may change
// the distance of the header that it is given.
func (m *memory) walk(from Address) iter.Seq2[Object, error] {
	return func(yield func(Object, error) bool) {
		seen := map[Address]bool{}
		for at := from; ; at = m.object(at).Next {
			o := m.object(at)
			var err error
			switch {
			case seen[at]:
				err = syserr.Explainedf(ErrBrokenChain, "the chain comes back to %v", at)
			case at.inWindow() && at.Segment != noSegment && !at.Segment.valid():
				err = syserr.Explainedf(ErrBrokenChain, "the chain leads to %v, which is in no one segment", at)
			case !o.Kind.isObject() && o.Kind < kindLink:
				err = syserr.Explainedf(ErrBrokenChain, "the header at %v has the kind %02X", at, byte(o.Kind))
			}
			seen[at] = true
			if !yield(o, err) || err != nil || o.Kind == KindEnd {
				return
			}
		}
	}
}
