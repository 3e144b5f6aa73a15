package disk

import (
	"errors"
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
)

// ErrMisfiled reports a descriptor that names another directory record than the
// one with its entry.
var ErrMisfiled = errors.New("the descriptor does not point at its directory record")

// A File is a sequence of records, which count from 0. Each change leaves the
// disk consistent, and one that fails changes nothing.
type File struct {
	// Attributes are the descriptor's. SetAttributes changes them.
	Attributes Attributes

	v        *Volume
	entry    *Listed   // without a name for a scratch file
	home     Address   // the directory record that, by the descriptor, holds the entry
	records  []Address // the first sector of each record; None if it cannot be found
	pointers []Address // the pointer sectors
	fault    error     // why records has gaps, or cannot be trusted
	revision int
}

// Name returns the file's name, which is empty for a scratch file.
func (f *File) Name() string { return f.entry.Name }

// Len returns the number of records.
func (f *File) Len() int { return len(f.records) }

// RecordLength returns the length of each record.
func (f *File) RecordLength() int { return f.Attributes.Get(RecordLength) }

func (f *File) sectorsPerRecord() int { return max(f.RecordLength()/f.v.SectorSize(), 1) }

// Fault says what is wrong with the file's descriptor or pointers, if anything.
func (f *File) Fault() error { return f.fault }

// Misfiled reports whether the file has ErrMisfiled.
func (f *File) Misfiled() bool {
	return f.Name() != "" && f.home != f.v.directory().file.records[f.entry.record]
}

// IsDirectory reports whether the file is the volume's directory.
func (f *File) IsDirectory() bool { return f.entry.at == directoryAddress }

// Same reports whether two Files stand for one file.
func (f *File) Same(other *File) bool { return f.v == other.v && f.entry.at == other.entry.at }

// Address returns where a record lies, or None.
func (f *File) Address(n int) Address {
	if n < 0 || n >= f.Len() {
		return None
	}
	return f.records[n]
}

// Index is the inverse of Address. It returns -1 for another file's sector.
func (f *File) Index(a Address) int { return slices.Index(f.records, a) }

// Refresh reads the file again if the volume has been changed by other means.
// It fails if the file is gone.
func (f *File) Refresh() error {
	if f.revision == f.v.revision && !f.IsDirectory() {
		return nil
	}
	entry := f.entry
	if f.Name() != "" {
		namesakes := f.v.directory().byName[f.Name()]
		i := slices.IndexFunc(namesakes, func(e *Listed) bool { return e.at == f.entry.at })
		if i < 0 {
			return iofs.ErrNotExist
		}
		entry = namesakes[i]
	}
	*f = *f.v.load(entry)
	return nil
}

// ReadRecord returns a copy of a record. If a sector has a wrong checksum, it returns
// the record as it was read, with the error. A record that cannot be found is nil.
func (f *File) ReadRecord(n int) ([]byte, error) {
	if f.records[n] == None {
		if f.fault != nil {
			return nil, f.fault
		}
		return nil, ErrBrokenChain
	}
	record := make([]byte, f.RecordLength())
	var fault error
	for i := range f.sectorsPerRecord() {
		data, err := f.v.ReadSector(f.records[n].plus(i))
		if data == nil {
			return nil, err
		}
		copy(record[i*len(data):], data)
		if fault == nil {
			fault = err
		}
	}
	return record, fault
}

// change runs an edit atomically. If the edit fails, the file is read again. A damaged
// file cannot be changed.
func (f *File) change(edit func() error) error {
	if err := f.v.ReadOnly(); err != nil {
		return err
	}
	if f.fault != nil {
		return f.fault
	}
	before := *f.entry
	err := f.v.atomically(edit)
	if err != nil {
		*f.entry = before
		_ = f.Refresh() // a new file is not there to be read
	}
	return err
}

// WriteRecord replaces a record.
func (f *File) WriteRecord(n int, record []byte) error {
	return f.change(func() error { return f.writeAt(f.records[n], record) })
}

func (f *File) writeAt(at Address, record []byte) error {
	for i := range f.sectorsPerRecord() {
		if err := f.v.write(at.plus(i), record[i*SectorSize:]); err != nil {
			return err
		}
	}
	return nil
}

// Insert puts whole records before the nth.
func (f *File) Insert(n int, data []byte) error {
	return f.change(func() (err error) {
		var added []Address
		at := f.entry.at // each record goes near the one before it
		if n > 0 {
			at = f.records[n-1]
		}
		for record := range slices.Chunk(data, f.RecordLength()) {
			at, err = f.v.allocate(at, f.sectorsPerRecord())
			if err != nil {
				return err
			}
			if err := f.writeAt(at, record); err != nil {
				return err
			}
			added = append(added, at)
		}
		f.records = slices.Insert(f.records, n, added...)
		return f.storePointers()
	})
}

// Delete removes count records, from the nth on.
func (f *File) Delete(n, count int) error {
	return f.change(func() error {
		for _, at := range f.records[n : n+count] {
			f.v.release(at, f.sectorsPerRecord())
		}
		f.records = slices.Delete(f.records, n, n+count)
		return f.storePointers()
	})
}

// SetAttributes stores attributes. The record length must be the file's own,
// unless the file is empty.
func (f *File) SetAttributes(a Attributes) error {
	return f.change(func() error {
		f.Attributes = a
		if f.Name() != "" && f.entry.Secret != a.Has(Secret) {
			f.entry.Secret = a.Has(Secret)
			if err := f.v.directory().store(f.entry.record); err != nil {
				return err
			}
		}
		return f.storeDescriptor()
	})
}

// Create makes an empty file, whether or not the name is in use. One without a
// name is a scratch file, which the directory does not list.
func (v *Volume) Create(name string, a Attributes) (*File, error) { return v.create(name, a, 0) }

func (v *Volume) create(name string, a Attributes, fromRecord int) (*File, error) {
	f := &File{Attributes: a, v: v, entry: &Listed{}, revision: v.revision}
	return f, v.atomically(func() (err error) {
		f.entry.at, err = v.allocate(directoryAddress, 1)
		if err != nil {
			return err
		}
		if err := v.write(f.entry.at, nil); err != nil { // a blank descriptor
			return err
		}
		if err := f.storePointers(); err != nil {
			return err
		}
		if name == "" {
			return nil
		}
		return f.enter(name, fromRecord)
	})
}

// enter gives the file a directory entry. It looks for room from a given record on.
func (f *File) enter(name string, fromRecord int) error {
	if !Holds(name) {
		return fs.ErrBadName
	}
	d := f.v.directory()
	f.entry.Name = name
	f.entry.Secret = f.Attributes.Has(Secret)
	if err := d.add(f.entry, fromRecord); err != nil {
		return err
	}
	f.home = d.file.records[f.entry.record]
	return f.storeDescriptor()
}

// leave removes the file's directory entry.
func (f *File) leave() error {
	if f.Name() == "" {
		return nil
	}
	return f.v.directory().remove(f.entry)
}

// Rename enters the file under a name that is not in use, at the end of its
// directory record if there is room.
func (f *File) Rename(name string) error {
	if _, err := f.v.Find(name); err == nil {
		return iofs.ErrExist
	}
	return f.change(func() error {
		if err := f.leave(); err != nil {
			return err
		}
		return f.enter(name, f.entry.record)
	})
}

// Erase removes the file and frees its sectors.
func (f *File) Erase() error {
	return f.change(func() error {
		for at, count := range f.runs {
			f.v.release(at, count)
		}
		return f.leave()
	})
}

// runs yields every run of sectors that the file is known to own.
func (f *File) runs(yield func(first Address, count int) bool) {
	for _, at := range append([]Address{f.entry.at}, f.pointers...) {
		if !yield(at, 1) {
			return
		}
	}
	for _, at := range f.records {
		if at != None && !yield(at, f.sectorsPerRecord()) {
			return
		}
	}
}
