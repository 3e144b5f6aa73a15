package disk

import (
	"errors"
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
)

// ErrPastSpace reports a file whose recorded end lies beyond its granules.
var ErrPastSpace = errors.New("its end lies past the space that it owns")

// volume is the fs.Volume of a disk.
type volume struct{ *Disk }

func (v volume) Info() fs.Info {
	return fs.Info{
		Label:    fs.NameString(v.Label().Name),
		DOS:      v.DOS(),
		Geometry: v.geometry.String(),
		Attrs:    v.volumeAttrs(),
		Names:    naming,
		Size:     int64(v.geometry.Sectors() * SectorSize),
		Free:     int64(v.FreeGranules() * v.Family().granuleSectors() * SectorSize),
		ReadOnly: v.guard.ReadOnly(),
	}
}

func (v volume) Check() fs.Report { return v.check() }

func (v volume) List() ([]fs.File, error) {
	files, err := v.Files()
	stored := make([]storedFile, len(files))
	for i, f := range files {
		stored[i] = v.withSpace(f)
	}
	return v.describe(stored), err
}

func (d *Disk) withSpace(f File) storedFile {
	space, err := d.Space(f.DEC)
	return storedFile{f, space, err}
}

// describe returns files as a Volume lists them.
func (v volume) describe(files []storedFile) []fs.File {
	listed := make([]fs.File, len(files))
	for i, f := range files {
		listed[i] = fs.File{
			Name:      f.Name.String(),
			Size:      int64(f.Size),
			ModTime:   f.Modified,
			Attrs:     f.attrs(),
			Hidden:    f.System || f.Invisible,
			Structure: f.IsStructure(),
			Damage:    v.readFile(f, func([]byte) {}),
		}
	}
	fs.SetKeys(listed)
	return listed
}

// lookup finds the file with a key. Unlike the DOS it compares the names in the
// entries, so it also reaches a file whose hash in the HIT is wrong.
func (v volume) lookup(key string) (File, error) {
	text, nth := fs.SplitKey(key)
	name, parsed := ParseName(text)
	for dec, e := range v.primaries() {
		own := e.name()
		matches := own == name
		// With a slash among its bytes, a name can read the same as another.
		if !parsed || slices.Contains(own[:], '/') {
			matches = own.String() == text
		}
		if !matches {
			continue
		}
		if nth == 1 {
			return v.fileIn(dec, e), nil
		}
		nth--
	}
	if err := v.directoryError(); err != nil {
		return File{}, err
	}
	return File{}, iofs.ErrNotExist
}

// readFile hands each sector of a file to take, as far as the file has space.
// It hands over zeros for a sector that is bad.
func (v volume) readFile(f storedFile, take func(sector []byte)) error {
	var damage *fs.DamageError
	for start := 0; start < f.Size; start += SectorSize {
		n, ok := f.space.Locate(start / SectorSize)
		if !ok {
			cause := f.err
			if cause == nil {
				cause = ErrPastSpace
			}
			return damage.Add(int64(start), int64(f.Size), cause)
		}
		end := min(start+SectorSize, f.Size)
		data, err := v.ReadSector(n)
		if err != nil {
			damage = damage.Add(int64(start), int64(end), err)
			data = make([]byte, SectorSize)
		}
		take(data[:end-start])
	}
	if doubt := v.doubt(f); damage == nil && doubt != nil {
		return &fs.DamageError{Cause: doubt}
	}
	return damage.Err()
}

// doubt returns why a file's size or extents cannot be believed, or nil.
func (v volume) doubt(f storedFile) error {
	switch {
	case errors.Is(f.err, ErrDirectoryRead):
		return f.err
	case v.sizeRule == countsUnknown && f.Size%SectorSize != 0:
		return errUnknownVersion
	}
	return nil
}

func (v volume) contents(f storedFile) ([]byte, error) {
	data := make([]byte, 0, min(f.Size, f.space.sectors()*SectorSize))
	err := v.readFile(f, func(sector []byte) { data = append(data, sector...) })
	return data, err
}

func (v volume) Read(key string) ([]byte, error) {
	f, err := v.lookup(key)
	if err != nil {
		return nil, err
	}
	return v.contents(v.withSpace(f))
}

func (v volume) Write(key string, data []byte, attrs fs.Attrs) error {
	return v.atomically(func() error {
		f, err := v.lookupOrCreate(key)
		switch {
		case err != nil:
			return err
		case f.IsStructure():
			return fs.ErrStructure
		}
		f.Size = len(data)
		f.Updated = f.Updated || len(data) > 0
		if err := v.store(f, attrs, f.NoShrink); err != nil {
			return err
		}
		return v.writeData(f.DEC, data)
	})
}

func (v volume) lookupOrCreate(key string) (File, error) {
	f, err := v.lookup(key)
	if !errors.Is(err, iofs.ErrNotExist) {
		return f, err
	}
	text, _ := fs.SplitKey(key)
	name, ok := ParseName(text)
	if !ok {
		return File{}, fs.ErrBadName
	}
	return v.Create(NewFile(name))
}

// store writes a file's entry, and gives the file the space that it needs. With
// keepSpace it frees none, unless the attributes say how much it is to own.
func (v volume) store(f File, attrs fs.Attrs, keepSpace bool) error {
	space, err := v.Space(f.DEC)
	if err != nil {
		return err
	}
	granules := 0
	if keepSpace {
		granules = space.Granules()
	}
	if granules, err = f.setAttrs(attrs, granules); err != nil {
		return err
	}
	granules = max(granules, GranulesFor(f.Size))
	if err := v.Grow(f.DEC, granules, 0); err != nil {
		return err
	}
	if err := v.Trim(f.DEC, granules); err != nil {
		return err
	}
	return v.Update(f)
}

func (v volume) writeData(dec DEC, data []byte) error {
	space, err := v.Space(dec)
	if err != nil {
		return err
	}
	for i := range SectorsFor(len(data)) {
		n, _ := space.Locate(i) // store has made sure of the space.
		sector := make([]byte, SectorSize)
		copy(sector, data[i*SectorSize:])
		if err := v.WriteSector(n, sector, false); err != nil {
			return err
		}
	}
	return nil
}

// change edits one existing file, and changes nothing if the edit fails.
func (v volume) change(key string, edit func(File) error) error {
	return v.atomically(func() error {
		f, err := v.lookup(key)
		switch {
		case err != nil:
			return err
		case f.IsStructure():
			return fs.ErrStructure
		}
		return edit(f)
	})
}

func (v volume) Remove(key string) error {
	return v.change(key, func(f File) error { return v.Kill(f.DEC) })
}

func (v volume) Rename(key, text string) error {
	return v.change(key, func(f File) error {
		name, ok := ParseName(text)
		if !ok {
			return fs.ErrBadName
		}
		if _, err := v.lookup(text); err == nil {
			return iofs.ErrExist
		}
		f.Name = name
		return v.Update(f)
	})
}

func (v volume) SetAttrs(key string, attrs fs.Attrs) error {
	return v.change(key, func(f File) error {
		if _, resize := attrs["granules"]; resize {
			return v.store(f, attrs, true)
		}
		if _, err := f.setAttrs(attrs, 0); err != nil {
			return err
		}
		return v.Update(f)
	})
}
