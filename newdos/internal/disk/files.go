package disk

import (
	"slices"

	"example.com/dosfamily/fs"
)

// This file changes the directory: it enters, updates and kills files.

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

func (d *Disk) editEntry(dec DEC, edit func(entry)) error {
	return d.editDirectory(firstEntrySector+d.sectorOf(dec), func(sector []byte) { edit(d.entryIn(sector, dec)) })
}

func (d *Disk) setHash(dec DEC, hash byte) error {
	return d.editDirectory(hitSector, func(hit []byte) { hit[dec] = hash })
}

// freePlace returns the first free place from an entry sector onwards. After the
// last sector the search goes on with the first.
func (d *Disk) freePlace(start int) (DEC, error) {
	hit := d.hit()
	for i := range d.entrySectors() {
		for dec := range d.placesIn((start + i) % d.entrySectors()) {
			if hit[dec] == 0 {
				return dec, nil
			}
		}
	}
	return 0, fs.ErrDirectoryFull
}

// claimEntry puts a hash in the HIT, and has fill write the cleared entry.
func (d *Disk) claimEntry(dec DEC, hash byte, fill func(entry)) error {
	if err := d.setHash(dec, hash); err != nil {
		return err
	}
	return d.editEntry(dec, func(e entry) {
		clear(e)
		fill(e)
	})
}

// releaseEntry frees an entry. As in the original, the rest of its bytes stay,
// so that a killed file can be brought back.
func (d *Disk) releaseEntry(dec DEC) error {
	if err := d.editEntry(dec, func(e entry) { e[entryKind] &^= kindInUse }); err != nil {
		return err
	}
	return d.setHash(dec, 0)
}

// Create enters a file, which owns no space yet, and returns it with its DEC. As
// in the original, the hash of the name picks the sector in which to look first.
func (d *Disk) Create(f File) (File, error) { return d.createFrom(DEC(f.Name.hash()).sector(), f) }

// CreateNear is Create for a file of another disk. It looks first in the sector
// in which the file has its entry there.
func (d *Disk) CreateNear(f File) (File, error) { return d.createFrom(f.DEC.sector(), f) }

// CreateInPlace is CreateNear, but the file keeps its very place if that is free.
func (d *Disk) CreateInPlace(f File) (File, error) {
	if !d.IsFree(f.DEC) {
		return d.CreateNear(f)
	}
	return f, d.atomically(func() error { return d.enter(f) })
}

func (d *Disk) createFrom(sector int, f File) (File, error) {
	err := d.atomically(func() (err error) {
		if f.DEC, err = d.freePlace(sector); err != nil {
			return err
		}
		return d.enter(f)
	})
	return f, err
}

func (d *Disk) enter(f File) error {
	return d.claimEntry(f.DEC, f.Name.hash(), func(e entry) {
		e.setFile(f)
		e.setExtents(nil, d.geometry)
	})
}

// Update writes a file's entry back. A new name also goes into the HIT.
func (d *Disk) Update(f File) error {
	return d.atomically(func() error {
		old, err := d.File(f.DEC)
		if err != nil {
			return err
		}
		if old.Name != f.Name {
			if err := d.rehash(f); err != nil {
				return err
			}
		}
		return d.editEntry(f.DEC, func(e entry) { e.setFile(f) })
	})
}

// rehash puts the hash of a file's name in the HIT, for each of its entries.
func (d *Disk) rehash(f File) error {
	space, err := d.Space(f.DEC)
	if err != nil {
		return err
	}
	for _, dec := range space.chain {
		if err := d.setHash(dec, f.Name.hash()); err != nil {
			return err
		}
	}
	return nil
}

// Kill frees a file's space and its entries.
func (d *Disk) Kill(primary DEC) error {
	return d.atomically(func() error {
		space, err := d.Space(primary)
		if err != nil {
			return err
		}
		for _, dec := range space.chain {
			if err := d.releaseEntry(dec); err != nil {
				return err
			}
		}
		return d.markGranules(space.Extents, false)
	})
}
