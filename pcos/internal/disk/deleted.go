package disk

import (
	"bytes"
	"errors"
	iofs "io/fs"

	"example.com/dosfamily/fs"
)

// PCOS deletes a file by freeing its blocks in the bitmap, and putting freeMark
// at the start of its entry. The name's first character moves to the name's last
// place, so a name of full length loses its last character. The descriptor and the
// data stay until their blocks are used again.

// ErrOverwritten reports a deleted file whose blocks have been used again.
var ErrOverwritten = errors.New("its blocks have been used again")

const lastOfName = NameLength - 1

func isDeleted(entry []byte) bool { return entry[0] == freeMark && entry[1] != freeMark }

// undeleted returns a deleted entry as it was before, given the name's last byte.
func undeleted(entry []byte, last byte) []byte {
	before := bytes.Clone(entry)
	before[0] = entry[lastOfName]
	before[lastOfName] = last
	return before
}

// Remove deletes the file.
func (f *File) Remove() error {
	d := f.disk
	if err := f.alterable(); err != nil {
		return err
	}
	err := d.allocate(func() error {
		for _, x := range f.space() {
			d.mark(x, false)
		}
		return nil
	})
	if err != nil {
		return err
	}
	d.directory.drop(f)
	f.gone = true
	err = d.editEntry(f.slot, func(entry []byte) {
		entry[lastOfName] = entry[0]
		entry[0] = freeMark
	})
	if err != nil {
		return err
	}
	return d.editHeader(func(header []byte) {
		if pointer(header[headerBootFile:]) == f.descriptor {
			putPointer(header[headerBootFile:], noBlock)
		}
	})
}

// Restore brings back a deleted file. The last character of a name of full
// length is taken from the name that is given.
func (d *Disk) Restore(name string) error {
	if _, err := d.Find(name); err == nil {
		return iofs.ErrExist
	}
	if !storable(name) {
		return fs.ErrBadName
	}
	var want [NameLength]byte
	putText(want[:], name)
	failure := iofs.ErrNotExist
	for slot := range d.directory.slots {
		entry := d.entry(slot)
		if !isDeleted(entry) || !bytes.Equal(entry[1:lastOfName], want[1:lastOfName]) {
			continue
		}
		f := d.loadFile(undeleted(entry, want[lastOfName]))
		if f.Name != name {
			continue
		}
		// If this file is lost, a later entry of the same name may do better.
		failure = d.revive(f, slot)
		if failure != ErrOverwritten {
			break
		}
	}
	return failure
}

// revive takes a deleted file's blocks again, and enters it in its old slot.
func (d *Disk) revive(f *File, slot int) error {
	if f.Damage() != nil {
		return ErrOverwritten
	}
	err := d.allocate(func() error {
		for _, x := range f.space() {
			for n := range x.blocks() {
				if d.bitmap.taken.has(n) {
					return ErrOverwritten
				}
				d.mark(Extent{n, 1}, true)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	d.directory.enter(f, slot)
	return f.storeAttributes()
}

// deletedFiles returns, in directory order, the deleted files whose blocks are
// all still free. The error says why there may be more.
func (d *Disk) deletedFiles() ([]*File, error) {
	// Deleted files may well overlap, but on no real disk as often as this.
	const mostOverlap = 64
	budget := mostOverlap * d.blocks
	owned := d.ownedBlocks() // the bitmap alone may be wrong
	var files []*File
	for slot := range d.directory.slots {
		entry := d.entry(slot)
		if !isDeleted(entry) {
			continue
		}
		f := d.loadFile(undeleted(entry, 0))
		budget -= len(f.Extents) + f.Allocated()
		if budget < 0 {
			return files, errTooManyFiles
		}
		if f.Name != "" && f.wellFormed() && !f.touches(owned) && !f.touches(d.bitmap.taken) {
			files = append(files, f)
		}
	}
	return files, errors.Join(d.directory.err, d.bitmap.err)
}

// touches reports whether any block of a well-formed file is in a set.
func (f *File) touches(set bitSet) bool {
	for _, x := range f.space() {
		for n := range x.blocks() {
			if set.has(n) {
				return true
			}
		}
	}
	return false
}
