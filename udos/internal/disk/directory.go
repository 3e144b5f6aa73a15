package disk

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
)

// A directory entry is the name's length, the name, and the descriptor's address.
const (
	MaxName = 32

	entrySecret   = 0x80 // in the length byte
	entryOverhead = 3
	entriesEnd    = 0xFF

	// DirectoryName is the name under which the directory lists itself.
	DirectoryName = "DIRECTORY"
)

// directoryAddress is where the directory has its descriptor.
var directoryAddress = Address{22, 0}

// ErrBadEntry reports a directory record that cannot be read to its end.
var ErrBadEntry = errors.New("a directory entry is malformed")

// A Listed is a file as its directory entry has it.
type Listed struct {
	Name   string
	Secret bool
	at     Address // of the descriptor
	record int     // of the directory
	alias  bool    // an earlier entry has the same descriptor
	doubt  error   // its record was read with an error, so it may lead to the wrong file
}

// ParseRecord returns the entries of a directory record, up to a malformed one.
func ParseRecord(record []byte) (entries []Listed, err error) {
	for len(record) > 0 && record[0] != entriesEnd {
		n := int(record[0] &^ entrySecret)
		if n < 1 || n > MaxName || n+entryOverhead > len(record) {
			return entries, ErrBadEntry
		}
		entries = append(entries, Listed{
			Name:   fs.NameString(record[1 : 1+n]),
			Secret: record[0]&entrySecret != 0,
			at:     addressAt(record, 1+n),
		})
		record = record[n+entryOverhead:]
	}
	return entries, nil
}

func (e *Listed) bytes() []byte {
	name, _ := fs.NameBytes(e.Name) // it came from a disk, or passed Holds
	length := byte(len(name))
	if e.Secret {
		length |= entrySecret
	}
	return append(append([]byte{length}, name...), e.at.Sector, e.at.Track)
}

// Holds reports whether a directory can hold a name. That is more than the commands accept.
func Holds(name string) bool {
	b, ok := fs.NameBytes(name)
	return ok && 1 <= len(b) && len(b) <= MaxName
}

// ValidName reports whether the commands accept a name.
func ValidName(name string) bool {
	for i, r := range name {
		isLetter := 'A' <= r && r <= 'Z' || 'a' <= r && r <= 'z'
		mayFollow := '0' <= r && r <= '9' || r == '?' || r == '.' || r == '_'
		if !isLetter && (i == 0 || !mayFollow) {
			return false
		}
	}
	return Holds(name)
}

type directory struct {
	file    *File
	records [][]*Listed          // the entries in each record
	used    []int                // the bytes in use in each record
	byName  map[string][]*Listed // a real disk may have a name twice
	err     error                // why a part is unreadable
}

func (v *Volume) directory() *directory {
	if v.cachedDirectory == nil {
		v.cachedDirectory = v.readDirectory()
	}
	return v.cachedDirectory
}

// readDirectory reads every entry that it can, and notes the first damage.
func (v *Volume) readDirectory() *directory {
	f := v.load(&Listed{Name: DirectoryName, at: directoryAddress})
	if f.fault != nil {
		f.records = v.salvageRecords(f.records)
		f.Attributes.SetRecordLength(v.SectorSize())
	}
	d := &directory{
		file:    f,
		records: make([][]*Listed, f.Len()),
		used:    make([]int, f.Len()),
		byName:  map[string][]*Listed{},
		err:     f.fault,
	}
	descriptors := map[Address]bool{}
	count := 0
	for n := range f.Len() {
		record, readErr := f.ReadRecord(n)
		d.noteDamage(readErr)
		entries, err := ParseRecord(record)
		count += len(entries)
		if count > v.geometry.total() {
			d.noteDamage(fmt.Errorf("%w: there are more of them than sectors", ErrBadEntry))
			break
		}
		if err != nil {
			d.noteDamage(fmt.Errorf("%v: %w", f.records[n], err))
		}
		for _, e := range entries {
			e.record = n
			e.doubt = readErr
			e.alias = descriptors[e.at]
			if readErr == nil {
				descriptors[e.at] = true
			}
			d.enter(&e)
		}
	}
	return d
}

func (d *directory) noteDamage(err error) {
	if d.err == nil {
		d.err = err
	}
}

func (d *directory) enter(e *Listed) {
	d.records[e.record] = append(d.records[e.record], e)
	d.used[e.record] += len(e.bytes())
	d.byName[e.Name] = append(d.byName[e.Name], e)
}

func (d *directory) entries() []*Listed { return slices.Concat(d.records...) }

// DirectoryFault says why a part of the directory is unreadable, if it is.
func (v *Volume) DirectoryFault() error { return v.directory().err }

// Find returns the file with a key: its name, or for a later file of the same name
// the key that package fs gives it. The error is io/fs.ErrNotExist, or else the damage
// that may hide the file.
func (v *Volume) Find(key string) (*File, error) {
	name, nth := fs.SplitKey(key)
	d := v.directory()
	if namesakes := d.byName[name]; nth <= len(namesakes) {
		return v.load(namesakes[nth-1]), nil
	}
	if d.err != nil {
		return nil, d.err
	}
	return nil, iofs.ErrNotExist
}

// store writes a record, and leaves the bytes after its end as they were.
func (d *directory) store(n int) error {
	record, _ := d.file.ReadRecord(n) // an unreadable directory is never written
	var content []byte
	for _, e := range d.records[n] {
		content = append(content, e.bytes()...)
	}
	d.used[n] = len(content)
	copy(record, append(content, entriesEnd))
	return d.file.WriteRecord(n, record)
}

// roomFor returns the first record from the given one on that can take an entry.
func (d *directory) roomFor(e *Listed, from int) (n int, ok bool) {
	size, length := len(e.bytes()), d.file.RecordLength()
	n = slices.IndexFunc(d.used[from:], func(used int) bool { return used+size < length })
	return from + n, n >= 0
}

// lastInUse returns the last record that holds an entry.
func (d *directory) lastInUse() int {
	n := len(d.records) - 1
	for n > 0 && len(d.records[n]) == 0 {
		n--
	}
	return n
}

// add enters a file in the first record with room, looking first from the given
// record on. The entry goes after any others of its name, so that their keys stay the same.
func (d *directory) add(e *Listed, from int) error {
	if d.err != nil {
		return d.err
	}
	earliest := 0
	if namesakes := d.byName[e.Name]; len(namesakes) > 0 {
		earliest = namesakes[len(namesakes)-1].record
	}
	n, ok := d.roomFor(e, max(from, earliest))
	if !ok {
		n, ok = d.roomFor(e, earliest)
	}
	if !ok {
		n = len(d.records)
		if err := d.file.Insert(n, make([]byte, d.file.RecordLength())); err != nil {
			return err
		}
		d.records = append(d.records, nil)
		d.used = append(d.used, 0)
	}
	e.record = n
	d.enter(e)
	return d.store(n)
}

// remove closes the gap in the entry's record, and touches no other.
func (d *directory) remove(e *Listed) error {
	if d.err != nil {
		return d.err
	}
	isIt := func(other *Listed) bool { return other == e }
	d.records[e.record] = slices.DeleteFunc(d.records[e.record], isIt)
	d.byName[e.Name] = slices.DeleteFunc(d.byName[e.Name], isIt)
	return d.store(e.record)
}
