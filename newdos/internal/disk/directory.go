package disk

import (
	"cmp"
	"errors"
	"fmt"
	iofs "io/fs"
	"iter"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// Errors of the directory.
var (
	ErrDirectoryRead = errors.New("the directory is unreadable")
	ErrBrokenChain   = errors.New("the chain of directory entries is broken")
)

// Sectors of the directory, counted from its start.
const (
	gatSector        = 0
	hitSector        = 1
	firstEntrySector = 2
)

// A DEC is an entry's place: its position in a sector (bits 5-7) and that
// sector's number among the entry sectors. It is also its index in the HIT.
type DEC byte

const (
	bootDEC      DEC = 0
	directoryDEC DEC = 1

	// No entry has this place, so the HIT keeps there how many entry sectors
	// there are beyond the usual ones.
	hitExtraSectors = 0x1F

	usualEntrySectors = 8
	maxEntrySectors   = 30
	entriesPerSector  = SectorSize / entrySize
)

func (dec DEC) sector() int { return int(dec) % entrySize }
func (dec DEC) offset() int { return int(dec) - dec.sector() }

func (d *Disk) entrySectors() int {
	return min(max(d.geometry.DDGA*SectorsPerGranule-firstEntrySector, 0), maxEntrySectors)
}

// places yields every DEC in directory order, beginning with an entry sector.
func (d *Disk) places(start int) iter.Seq[DEC] {
	return func(yield func(DEC) bool) {
		count := d.entrySectors()
		for i := range count * entriesPerSector {
			if !yield(DEC(i%entriesPerSector*entrySize + (start+i/entriesPerSector)%count)) {
				return
			}
		}
	}
}

// directorySector returns what could be read even with an error, so that one
// bad sector hides as few files as it can.
func (d *Disk) directorySector(n int) ([]byte, error) {
	data, err := d.ReadSector(d.geometry.directoryStart() + n)
	if err != nil {
		err = fmt.Errorf("%w: %w", ErrDirectoryRead, err)
	}
	return data, err
}

// editDirectory changes one sector of the directory.
func (d *Disk) editDirectory(n int, edit func(sector []byte)) error {
	data, err := d.directorySector(n)
	if err != nil {
		return err
	}
	data = slices.Clone(data)
	edit(data)
	return d.WriteSector(d.geometry.directoryStart()+n, data, true)
}

func (d *Disk) hit() []byte {
	data, _ := d.directorySector(hitSector) // Files reports the error, and the disk is read-only
	return data
}

func (d *Disk) setHash(dec DEC, hash byte) error {
	return d.editDirectory(hitSector, func(hit []byte) { hit[dec] = hash })
}

func (d *Disk) entry(dec DEC) (entry, error) {
	if dec.sector() >= d.entrySectors() {
		return entry{}, ErrBrokenChain
	}
	data, err := d.directorySector(firstEntrySector + dec.sector())
	return entry(data[dec.offset():]), err
}

func (d *Disk) editEntry(dec DEC, edit func(*entry)) error {
	return d.editDirectory(firstEntrySector+dec.sector(), func(sector []byte) { edit((*entry)(sector[dec.offset():])) })
}

// CheckMarks fails if the directory lacks the address marks that the DOS demands.
func (d *Disk) CheckMarks() error {
	if !d.IsProtected(d.geometry.directoryStart() + hitSector) {
		return fmt.Errorf("%w: its sectors lack their address mark, which WRDIRP restores", ErrDirectoryRead)
	}
	return nil
}

// MarkDirectory rewrites the directory with its address mark. That is F8 in
// double density, and also in single density if the Model III is to read it.
func (d *Disk) MarkDirectory(forModelIII bool) error {
	mark := d.geometry.directoryMark()
	if forModelIII {
		mark = floppy.MarkDeleted
	}
	return d.atomically(func() error {
		for i := range d.geometry.DDGA * SectorsPerGranule {
			data, err := d.directorySector(i)
			if err != nil {
				return err
			}
			d.pending[d.geometry.directoryStart()+i] = floppy.Sector{Data: slices.Clone(data), Mark: mark}
		}
		return nil
	})
}

// Files returns the files in directory order. If a sector of the directory is
// bad, it returns those that it can make out, and ErrDirectoryRead.
func (d *Disk) Files() ([]File, error) {
	files := make([]File, 0, d.entrySectors()*entriesPerSector-d.FreeEntries())
	err := d.scan(func(dec DEC, e *entry) bool {
		files = append(files, e.file(dec))
		return true
	})
	return files, err
}

// scan visits the primary entries in directory order while visit returns true.
// It goes on past a bad sector, and returns the first error.
func (d *Disk) scan(visit func(DEC, *entry) bool) error {
	_, gatErr := d.directorySector(gatSector)
	hit, hitErr := d.directorySector(hitSector)
	firstErr := cmp.Or(gatErr, hitErr)
	for sector := range d.entrySectors() {
		data, err := d.directorySector(firstEntrySector + sector)
		firstErr = cmp.Or(firstErr, err)
		for offset := 0; offset < SectorSize; offset += entrySize {
			dec, e := DEC(offset+sector), (*entry)(data[offset:])
			if hit[dec] != 0 && e.isPrimary() && !visit(dec, e) {
				return firstErr
			}
		}
	}
	return firstErr
}

// File returns the file at a place in the directory.
func (d *Disk) File(dec DEC) (File, error) {
	e, err := d.entry(dec)
	if err == nil && !e.isPrimary() {
		err = iofs.ErrNotExist
	}
	return e.file(dec), err
}

// Find looks a name up as the DOS does, through the HIT. So it misses a file
// whose hash there is wrong.
func (d *Disk) Find(name Name) (File, error) {
	hit, hash := d.hit(), name.hash()
	for dec := range DEC(0xFF) {
		if hit[dec] != hash || dec.sector() >= d.entrySectors() {
			continue
		}
		e, err := d.entry(dec)
		if err != nil || e.isPrimary() && e.name() == name {
			return e.file(dec), err
		}
	}
	return File{}, iofs.ErrNotExist
}

// FreeEntries returns the number of unused directory entries.
func (d *Disk) FreeEntries() (free int) {
	hit := d.hit()
	for dec := range d.places(0) {
		free += bit(hit[dec] == 0)
	}
	return free
}

// claimEntry takes the first free place from an entry sector onwards.
func (d *Disk) claimEntry(start int, hash byte) (DEC, error) {
	hit := d.hit()
	for dec := range d.places(start) {
		if hit[dec] == 0 {
			return dec, d.setHash(dec, hash)
		}
	}
	return 0, fs.ErrDirectoryFull
}

// Create enters a file, which owns no space yet, and returns it with its DEC.
func (d *Disk) Create(f File) (File, error) { return d.createFrom(DEC(f.Name.hash()).sector(), f) }

// CreateNear is Create for a file of another disk. It gets the same place in
// the directory if that is free, and else the next.
func (d *Disk) CreateNear(f File) (File, error) {
	if !d.IsFree(f.DEC) {
		return d.createFrom(f.DEC.sector(), f)
	}
	return f, d.atomically(func() error { return cmp.Or(d.setHash(f.DEC, f.Name.hash()), d.enter(f)) })
}

// IsFree reports whether the directory has that place, and no entry in it.
func (d *Disk) IsFree(dec DEC) bool { return dec.sector() < d.entrySectors() && d.hit()[dec] == 0 }

func (d *Disk) createFrom(sector int, f File) (File, error) {
	err := d.atomically(func() (err error) {
		if f.DEC, err = d.claimEntry(sector, f.Name.hash()); err != nil {
			return err
		}
		return d.enter(f)
	})
	return f, err
}

func (d *Disk) enter(f File) error {
	return d.editEntry(f.DEC, func(e *entry) {
		*e = entry{}
		e.setFile(f)
		e.setExtents(nil, d.geometry.GPL)
	})
}

// Update writes a file's entry back. A new name also goes into the HIT.
func (d *Disk) Update(f File) error {
	return d.atomically(func() error {
		old, err := d.File(f.DEC)
		if err == nil && old.Name != f.Name {
			err = d.eachEntry(f.DEC, func(dec DEC) error { return d.setHash(dec, f.Name.hash()) })
		}
		if err != nil {
			return err
		}
		return d.editEntry(f.DEC, func(e *entry) { e.setFile(f) })
	})
}

// Kill frees a file's space and entries. As in the original, all else in the
// entries stays, so that the file can be brought back.
func (d *Disk) Kill(dec DEC) error {
	return d.atomically(func() error {
		space, err := d.Space(dec)
		if err == nil {
			err = d.mark(space.Extents, false)
		}
		if err != nil {
			return err
		}
		return d.eachEntry(dec, d.releaseEntry)
	})
}

func (d *Disk) releaseEntry(dec DEC) error {
	if err := d.editEntry(dec, func(e *entry) { e[entryKind] &^= kindInUse }); err != nil {
		return err
	}
	return d.setHash(dec, 0)
}

// eachEntry visits a file's primary entry and its extensions.
func (d *Disk) eachEntry(primary DEC, visit func(DEC) error) error {
	space, err := d.Space(primary)
	for _, dec := range space.chain {
		if err == nil {
			err = visit(dec)
		}
	}
	return err
}

// Summary returns what the DOS copies from a file's entry into an FCB.
func (d *Disk) Summary(dec DEC) (flags byte, extents []byte) {
	e, _ := d.entry(dec) // the file has been opened
	return e[entryFlags], e[entryExtents:entryLinkMark]
}
