package disk

import (
	"errors"
	"fmt"
	"slices"
)

// addressSize is the length of a stored Address.
const addressSize = 2

// Offsets in a descriptor.
const (
	descriptorDirectory  = 0x06 // the directory record with the file's entry
	descriptorFirst      = 0x08
	descriptorLast       = 0x0A
	descriptorAttributes = 0x0C
	descriptorPointers   = 0x80 // NDOS only
)

// A pointer sector starts with a list of addresses. A file's first pointer sector lists
// its descriptor before its records.
const (
	pointersPerSector = 125
	pointerLastEntry  = 0xFA // the offset of the last address in use
	pointerBack       = 0xFC
	pointerForward    = 0xFE
)

// The links after a ZDOS sector.
const (
	linkBack    = 0
	linkForward = 2
)

// ErrBrokenChain reports pointers or links that contradict each other.
var ErrBrokenChain = errors.New("the file's pointers disagree")

func broken(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrBrokenChain, fmt.Sprintf(format, args...))
}

// load reads a file's descriptor and finds its records. What goes wrong becomes
// the file's fault.
func (v *Volume) load(e *Listed) *File {
	f := &File{v: v, entry: e, revision: v.revision}
	descriptor, links, err := v.read(e.at)
	f.fault = err
	if f.fault == nil {
		f.fault = e.doubt
	}
	if descriptor == nil {
		return f
	}
	f.Attributes = Attributes(descriptor[descriptorAttributes:])
	f.home = addressAt(descriptor, descriptorDirectory)
	err = f.findRecords(descriptor, links)
	if f.fault == nil {
		f.fault = err
	}
	f.Attributes.Set(Records, len(f.records))
	return f
}

// findRecords fills f.records as far as it can.
func (f *File) findRecords(descriptor, links []byte) (err error) {
	count := f.Attributes.Get(Records)
	switch {
	case f.entry.alias:
		return broken("an earlier entry has the same descriptor")
	case !ValidRecordLength(f.RecordLength()):
		return broken("the descriptor has a record length of %d", f.RecordLength())
	case count*f.sectorsPerRecord() > f.v.geometry.total():
		return broken("the descriptor counts %d records, more than the disk holds", count)
	}
	f.records = slices.Repeat([]Address{None}, count)
	first, last := addressAt(descriptor, descriptorFirst), addressAt(descriptor, descriptorLast)
	if f.v.zdos {
		err = f.followLinks(addressAt(links, linkForward), last)
	} else {
		err = f.followPointers(addressAt(descriptor, descriptorPointers))
	}
	if err == nil && count > 0 && (f.records[0] != first || f.records[count-1] != last) {
		return broken("the descriptor names another first or last record")
	}
	return err
}

// followPointers finds an NDOS file's records. It keeps those that it found before any damage.
func (f *File) followPointers(first Address) error {
	listed, err := f.readPointers(first)
	if len(listed) > 0 {
		copy(f.records, listed[1:])
	}
	switch {
	case err != nil:
		return err
	case len(listed) == 0 || listed[0] != f.entry.at:
		return broken("the first pointer is not the descriptor")
	case len(listed)-1 != len(f.records):
		return broken("%d records are listed, and the descriptor counts %d", len(listed)-1, len(f.records))
	}
	return nil
}

// readPointers returns the addresses in a chain of pointer sectors. It cannot loop,
// since each sector must name the one before it.
func (f *File) readPointers(at Address) (listed []Address, err error) {
	previous := f.entry.at
	for at != None {
		sector, err := f.v.ReadSector(at)
		if err != nil {
			return listed, err
		}
		if at == f.entry.at || addressAt(sector, pointerBack) != previous {
			return listed, broken("the pointer sector at %v does not lead back to %v", at, previous)
		}
		lastEntry := word(sector, pointerLastEntry)
		if lastEntry > addressSize*(pointersPerSector-1) || len(listed) > len(f.records)+1 {
			return listed, broken("the pointer sector at %v lists too many records", at)
		}
		f.pointers = append(f.pointers, at)
		for offset := 0; offset <= lastEntry; offset += addressSize {
			listed = append(listed, addressAt(sector, offset))
		}
		previous = at
		at = addressAt(sector, pointerForward)
	}
	return listed, nil
}

// followLinks finds a ZDOS file's records. It goes forwards as far as the links agree.
// After a break it comes back from the last record, to save what lies beyond.
func (f *File) followLinks(first, last Address) error {
	found, next, err := f.walk(f.records, f.entry.at, first, linkBack, linkForward)
	if err == nil && next != None {
		return broken("the links go on past the last record")
	}
	rest := f.records[found:]
	_, _, _ = f.walk(rest, None, last, linkForward, linkBack) // the first break is the one to report
	slices.Reverse(rest)
	return err
}

// walk fills records with a chain's addresses, in either direction: behind and ahead
// are linkBack and linkForward, or the reverse. In each intact sector, the link behind
// must name the sector that led to it.
func (f *File) walk(records []Address, from, at Address, behind, ahead int) (found int, next Address, err error) {
	for found = range records {
		if at == None {
			return found, at, broken("the links end after %d of %d records", found, len(records))
		}
		_, links, err := f.v.read(at)
		switch {
		case links == nil:
			return found, at, err
		case err == nil && addressAt(links, behind) != from:
			return found, at, broken("%v does not lead back to %v", at, from)
		}
		records[found] = at
		from = at
		at = addressAt(links, ahead)
	}
	return len(records), at, nil
}

// storePointers gives the file as many pointer sectors as it needs, and writes them.
func (f *File) storePointers() error {
	listed := slices.Collect(slices.Chunk(append([]Address{f.entry.at}, f.records...), pointersPerSector))
	for len(f.pointers) > len(listed) {
		f.v.release(f.pointers[len(f.pointers)-1], 1)
		f.pointers = f.pointers[:len(f.pointers)-1]
	}
	for len(f.pointers) < len(listed) {
		at, err := f.v.allocate(f.entry.at, 1)
		if err != nil {
			return err
		}
		f.pointers = append(f.pointers, at)
	}
	// Pointer sector i is chain[i+1], between its two neighbours.
	chain := slices.Concat([]Address{f.entry.at}, f.pointers, []Address{None})
	for i, addresses := range listed {
		sector := make([]byte, SectorSize)
		for n, a := range addresses {
			a.put(sector, addressSize*n)
		}
		putWord(sector, pointerLastEntry, addressSize*(len(addresses)-1))
		chain[i].put(sector, pointerBack)
		chain[i+2].put(sector, pointerForward)
		if err := f.v.write(f.pointers[i], sector); err != nil {
			return err
		}
	}
	return f.storeDescriptor()
}

// storeDescriptor writes the descriptor. It keeps the bytes that the system does not define.
func (f *File) storeDescriptor() error {
	old, err := f.v.ReadSector(f.entry.at)
	if err != nil {
		return err
	}
	first, last := None, None
	if f.Len() > 0 {
		first, last = f.records[0], f.records[f.Len()-1]
	}
	f.Attributes.Set(Records, f.Len())
	descriptor := slices.Clone(old)
	f.home.put(descriptor, descriptorDirectory)
	first.put(descriptor, descriptorFirst)
	last.put(descriptor, descriptorLast)
	copy(descriptor[descriptorAttributes:], f.Attributes[:])
	f.pointers[0].put(descriptor, descriptorPointers)
	return f.v.write(f.entry.at, descriptor)
}
