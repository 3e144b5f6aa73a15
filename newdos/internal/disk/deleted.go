package disk

import (
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
)

var _ fs.Recoverer = volume{}

// A storedFile is a file together with its space.
type storedFile struct {
	File
	space Space
	err   error // from following its chain of entries
}

// killedFiles returns the killed files whose entries still lead to all of their
// data, and whose granules no other file has taken since.
func (d *Disk) killedFiles() (files []storedFile) {
	used := d.allocation()
	owned := d.ownedGranules()
	isTaken := func(granule int) bool { return granule >= len(used) || used[granule] || owned[granule] }

	for dec, e := range d.entries() {
		if e.state() != killedPrimary || !e.name().isPrintable() {
			continue
		}
		f := storedFile{File: d.fileIn(dec, e)}
		f.structure = false
		// An extension that was killed again as a part of another file points
		// back to that file.
		f.space, f.err = d.follow(dec, func(e entry, previous DEC) bool {
			return e.state() == killedExtension && DEC(e[entryPrevious]) == previous
		})
		if f.survives(isTaken) {
			files = append(files, f)
		}
	}
	return files
}

// survives reports whether each sector of the file lies in a granule that is not taken.
func (f storedFile) survives(isTaken func(granule int) bool) bool {
	for n := range SectorsFor(f.Size) {
		sector, ok := f.space.Locate(n)
		if !ok || isTaken(sector/f.space.family.granuleSectors()) {
			return false
		}
	}
	return true
}

// ListDeleted implements fs.Recoverer.
func (v volume) ListDeleted() ([]fs.File, error) {
	return v.describe(v.killedFiles()), v.directoryError()
}

// ReadDeleted implements fs.Recoverer.
func (v volume) ReadDeleted(key string) ([]byte, error) {
	name, nth := fs.SplitKey(key)
	namesakes := slices.DeleteFunc(v.killedFiles(), func(f storedFile) bool { return f.Name.String() != name })
	if nth > len(namesakes) {
		return nil, iofs.ErrNotExist
	}
	return v.contents(namesakes[nth-1])
}
