package egos

import (
	"iter"
	"strings"
)

// walk walks the chain, after putting into it any commands that were added lately.
func (s *System) walk(from Address) iter.Seq2[Object, error] {
	s.placeAddedCommands()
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

// RSU finds the first object of a kind and name in the chain (0BC7H). A separator
// and further text may follow the name, as in a command line. An empty name stands
// for any name. With [ErrNotFound] or [ErrBrokenChain], the result's At is where
// the search ended.
func (s *System) RSU(kind Kind, name string) (Object, error) {
	return s.RSA(shared(chainStart), kind, name)
}

// RSA is RSU with a search that starts at a given header (0BCAH).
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
		o, err = s.memory.joinFree(o)
		if err != nil {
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

// joinFree extends a free space over all the free spaces that directly follow it.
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
// (0BBBH). If no object in RAM starts there, the error is [ErrFreeSpace].
func (s *System) RLL(at Address) error {
	o := s.memory.object(at)
	if !o.Kind.isObject() || at.inROM() {
		return ErrFreeSpace
	}
	s.memory.set(at, byte(KindFree))
	if !o.leadsBack() { // such a distance would cover other objects
		s.memory.clear(at.plus(headerSize), o.distance())
	}
	return nil
}
