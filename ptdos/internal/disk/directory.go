package disk

import (
	iofs "io/fs"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
)

// The directory fills one track. Each of its sectors has these fields.
const (
	directoryTrack   = 25
	entriesPerSector = 12

	entryCountAt  = 0
	freePointerAt = 1 // the offset of the first byte after the entries
	entriesAt     = 2
)

// nextIDSize is the length of the file NEXTID, which holds the ID for the next new file.
const nextIDSize = 2

func directoryPlace(sector int) Place { return placeOf(directoryTrack*PerTrack + sector) }

// readDirectory goes by position, since the directory's own links are irregular
// on real diskettes. It returns how many sectors it could read.
func (d *Disk) readDirectory() (readable int) {
	for sector := range d.directory {
		data, err := d.appendData(nil, directoryPlace(sector), 1)
		_, headerErr := d.header(directoryPlace(sector))
		misplaced := headerErr == ErrWrongSector // a capture has put another sector here
		if err != nil || misplaced || len(data) != SectorSize || data[entryCountAt] > entriesPerSector {
			d.fault = ErrDirectory
			continue
		}
		readable++
		for raw := range slices.Chunk(data[entriesAt:][:int(data[entryCountAt])*entrySize], entrySize) {
			f := &File{entry: entry(raw), disk: d, sector: sector}
			f.name = f.storedName()
			d.directory[sector] = append(d.directory[sector], f)
		}
	}
	return readable
}

func (d *Disk) writeDirectory(sector int) {
	p := directoryPlace(sector)
	files := d.directory[sector]
	data, _ := d.appendData(nil, p, 1) // the disk would be protected if this could fail
	oldEnd := entriesAt + int(data[entryCountAt])*entrySize
	end := entriesAt + len(files)*entrySize
	// What the free pointer counts from is not known, so one that is there
	// moves by as much as the entries' end does.
	if data[entryCountAt] == 0 && data[freePointerAt] == 0 && !d.pointersFromEntries() {
		data[freePointerAt] = entriesAt
	}
	data[entryCountAt] = byte(len(files))
	data[freePointerAt] += byte(end - oldEnd)
	clear(data[entriesAt:oldEnd])
	for i, f := range files {
		copy(data[entriesAt+i*entrySize:], f.entry[:])
	}
	d.writeBlock(p, parseHeader(d.record(p.number())[recordHeaderAt:]), data)
}

// pointersFromEntries reports a disk whose free pointers leave out the first two bytes.
func (d *Disk) pointersFromEntries() bool {
	first := d.record(directoryPlace(0).number())[recordDataAt:]
	return first[entryCountAt] > 0 && int(first[freePointerAt]) == int(first[entryCountAt])*entrySize
}

// Files returns the files in directory order.
func (d *Disk) Files() []*File { return slices.Concat(d.directory[:]...) }

// Find returns the first file of that name in either case, or nil.
func (d *Disk) Find(name string) *File {
	for _, files := range d.directory {
		for _, f := range files {
			if len(f.name) == len(name) && strings.EqualFold(f.name, name) {
				return f
			}
		}
	}
	return nil
}

func isStructureName(name string) bool {
	return slices.ContainsFunc(structureNames, func(own string) bool { return strings.EqualFold(own, name) })
}

// enter adds an entry to the directory in memory.
func (d *Disk) enter(sector int, name string, id uint16, spec Spec) *File {
	f := &File{disk: d, sector: sector, name: name}
	f.setName(name)
	f.setSpec(spec)
	f.setWord(idAt, int(id))
	d.directory[sector] = append(d.directory[sector], f)
	return f
}

// Create makes an empty file, which takes one block.
func (d *Disk) Create(name string, spec Spec) (*File, error) {
	if d.Find(name) != nil {
		return nil, iofs.ErrExist
	}
	return d.create(name, spec, nil, false)
}

func (d *Disk) create(name string, spec Spec, data []byte, indexed bool) (*File, error) {
	switch {
	case !storable(name):
		return nil, fs.ErrBadName
	case isStructureName(name):
		return nil, fs.ErrStructure
	case d.writable() != nil:
		return nil, d.writable()
	}
	sector, err := d.freeEntry(name)
	if err != nil {
		return nil, err
	}
	id, err := d.nextID()
	if err != nil {
		return nil, err
	}
	if err := d.free.room(blocksFor(len(data), spec.BlockSize), spec.BlockSize, indexed); err != nil {
		return nil, err
	}
	if err := d.guard.Write(); err != nil {
		return nil, err
	}
	d.Find(nextIDName).overwrite(le.AppendUint16(nil, id+1), 0)
	f := d.enter(sector, name, id, spec)
	f.extend(data)
	f.setIndexed(indexed)
	f.settle()
	return f, nil
}

// freeEntry finds a directory sector with room for an entry. It comes after any
// file of the same name, because a Volume tells such files apart by their order.
func (d *Disk) freeEntry(name string) (sector int, err error) {
	sector = -1
	for i, files := range d.directory {
		if slices.ContainsFunc(files, func(f *File) bool { return f.name == name }) {
			sector = -1
		}
		if sector < 0 && len(files) < entriesPerSector {
			sector = i
		}
	}
	if sector < 0 {
		return 0, fs.ErrDirectoryFull
	}
	return sector, nil
}

// nextID passes over IDs that are in use, in case NEXTID has fallen behind.
func (d *Disk) nextID() (uint16, error) {
	const lastID = 0xFFFE // FFFF marks a conditioned sector
	data, err := d.Find(nextIDName).Contents()
	if err != nil {
		return 0, err
	}
	id := max(int(le.Uint16(data)), 1)
	var taken []int
	for _, files := range d.directory {
		for _, f := range files {
			if int(f.ID()) >= id {
				taken = append(taken, int(f.ID()))
			}
		}
	}
	for slices.Contains(taken, id) {
		id++
	}
	if id > lastID {
		return 0, ErrNoIDs
	}
	return uint16(id), nil
}

// Kill removes a file and frees its blocks.
func (f *File) Kill() error {
	if err := f.begin(); err != nil {
		return err
	}
	d := f.disk
	f.setIndexed(false)
	f.dropBlocks(0)
	f.killed = true
	d.directory[f.sector] = slices.DeleteFunc(d.directory[f.sector], func(other *File) bool { return other == f })
	d.writeDirectory(f.sector)
	d.writeFreeMap()
	return nil
}

// Rename gives the file a name that no other has.
func (f *File) Rename(name string) error {
	switch other := f.disk.Find(name); {
	case f.changeable() != nil:
		return f.changeable()
	case !storable(name):
		return fs.ErrBadName
	case other != nil && (other != f || name == f.name):
		return iofs.ErrExist
	case isStructureName(name):
		return fs.ErrStructure
	}
	return f.editEntry(func() {
		f.name = name
		f.setName(name)
	})
}

// SetType changes the type.
func (f *File) SetType(t Type) error { return f.editEntry(func() { f.entry[typeAt] = byte(t) }) }

// SetProtection changes the attributes.
func (f *File) SetProtection(p Protection) error {
	return f.editEntry(func() { f.entry[protectionAt] = byte(p) })
}

func (f *File) editEntry(edit func()) error {
	if err := f.begin(); err != nil {
		return err
	}
	edit()
	f.disk.writeDirectory(f.sector)
	return nil
}
