package egos

import (
	"iter"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
)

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

// isObject reports whether a header of this kind has a distance.
func (k Kind) isObject() bool { return k <= KindBASIC }

const (
	headerSize = 3    // the kind, and the distance from the header's end to the next
	nameEnd    = 0x7F // this byte, or any above it
	maxName    = 0xFF // bounds the search for that end
)

// An Object is one link of the chain.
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

// leadsBack reports whether the distance passes the end of memory.
func (o Object) leadsBack() bool { return int(o.At.Offset)+headerSize+o.distance() >= memorySize }

// unnamedBody is where the system expects the contents of a kind that has no name.
func (o Object) unnamedBody() Address { return o.At.plus(headerSize + 1) }

// object reads a header.
func (m *memory) object(at Address) Object {
	o := Object{Kind: Kind(m.byte(at)), At: at, Body: at, Next: at}
	after, word := at.plus(headerSize), m.word(at.plus(1))
	switch {
	case o.Kind == kindLink:
		o.Next = Segment(m.byte(after)).At(word)
	case o.Kind == KindFree:
		o.Body, o.Next = after, after.plus(int(word))
	case o.Kind.isObject():
		name := m.text(after, maxName, func(b byte) bool { return b >= nameEnd })
		o.Name, o.Body, o.Next = fs.NameString(name), after.plus(len(name)+1), after.plus(int(word))
	}
	return o
}

// link makes the header at an address lead to another.
func (m *memory) link(at Address, next uint16) { m.setWord(at.plus(1), next-at.Offset-headerSize) }

// setFree writes the header of free space.
func (m *memory) setFree(at Address, next uint16) {
	m.set(at, byte(KindFree))
	m.link(at, next)
}

// walk yields each header from an address on, links between segments included.
// The last has KindEnd, or else comes with an error. The loop's body may change
// the distance of the header that it is given.
func (m *memory) walk(from Address) iter.Seq2[Object, error] {
	return func(yield func(Object, error) bool) {
		seen := map[Address]bool{}
		for at := from; ; at = m.object(at).Next {
			o, err := m.object(at), error(nil)
			switch {
			case seen[at]:
				err = syserr.Explainedf(ErrBrokenChain, "the chain comes back to %v", at)
			case at.inWindow() && at.Segment != 0 && !at.Segment.valid():
				err = syserr.Explainedf(ErrBrokenChain, "the chain leads to %v, which is in no one segment", at)
			case !o.Kind.isObject() && o.Kind < kindLink:
				err = syserr.Explainedf(ErrBrokenChain, "the header at %v has the kind %02X", at, byte(o.Kind))
			}
			if seen[at] = true; !yield(o, err) || err != nil || o.Kind == KindEnd {
				return
			}
		}
	}
}

// walk is memory's walk, once the chain has all commands of the table.
func (s *System) walk(from Address) iter.Seq2[Object, error] {
	s.addCommands()
	return s.memory.walk(from)
}

// Objects returns the whole chain as CATA lists it, from the ROM to its end. If
// it is broken, the objects up to there come with [ErrBrokenChain].
func (s *System) Objects() ([]Object, error) {
	var objects []Object
	for o, err := range s.walk(shared(chainStart)) {
		if err != nil {
			return objects, err
		}
		if o.Kind != kindLink {
			objects = append(objects, o)
		}
	}
	return objects, nil
}

func isNameCharacter(b byte) bool {
	return '0' <= b && b <= '9' || 'A' <= b && b <= 'Z' || '_' <= b && b <= 'z'
}

// namedBy reports whether a text starts with the object's whole name.
func (o Object) namedBy(text string) bool {
	rest, ok := strings.CutPrefix(text, o.Name)
	return ok && (rest == "" || !isNameCharacter(rest[0]))
}

// RSU finds the first object of a kind and name (0BC7H). The name may go on with
// a separator and further text; an empty one stands for any. With [ErrNotFound]
// or [ErrBrokenChain], the result's At is where the search ended.
func (s *System) RSU(kind Kind, name string) (Object, error) {
	return s.RSA(shared(chainStart), kind, name)
}

// RSA is RSU from a given header on, which is itself included (0BCAH).
func (s *System) RSA(from Address, kind Kind, name string) (o Object, err error) {
	for o, err = range s.walk(from) {
		if err != nil || o.Kind == kind && kind.isObject() && (name == "" || o.namedBy(name)) {
			return o, err
		}
	}
	return o, ErrNotFound
}

// RSF finds the first free space that has so many bytes after its header, and
// cuts it to that length (0BC4H). On its way it joins neighbouring free spaces.
// The space stays free until the caller gives it another kind. If there is
// none, the error is as for [System.RSU].
func (s *System) RSF(length uint16) (o Object, err error) {
	for o, err = range s.walk(shared(chainStart)) {
		if err != nil {
			return o, err
		}
		if o.Kind != KindFree {
			continue
		}
		if o, err = s.memory.joinFree(o); err != nil {
			return o, err
		}
		switch spare := o.distance() - int(length); {
		case spare == 0:
			return o, nil
		case spare >= headerSize: // less would leave no room for the rest's header
			rest := o.Body.plus(int(length))
			s.memory.setFree(rest, o.Next.Offset)
			s.memory.link(o.At, rest.Offset)
			return s.memory.object(o.At), nil
		}
	}
	return o, ErrNotFound
}

// joinFree extends free space over all that directly follows it.
func (m *memory) joinFree(o Object) (Object, error) {
	for next := o; next.Kind == KindFree; next = m.object(next.Next) {
		if next.leadsBack() {
			return next, ErrFreeSpace
		}
		m.link(o.At, next.Next.Offset)
	}
	return m.object(o.At), nil
}

// RLL turns the object at an address into free space, and fills it with FF
// (0BBBH). If there is no object of the RAM, the error is [ErrFreeSpace].
func (s *System) RLL(at Address) error {
	o := s.memory.object(at)
	if !o.Kind.isObject() || at.inROM() {
		return ErrFreeSpace
	}
	s.memory.set(at, byte(KindFree))
	if !o.leadsBack() { // or else the distance covers other objects
		s.memory.clear(at.plus(headerSize), o.distance())
	}
	return nil
}
