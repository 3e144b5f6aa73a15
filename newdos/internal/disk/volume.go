package disk

import (
	"cmp"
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
		Label: fs.NameString(v.Label().Name), Geometry: v.geometry.String(), Attrs: v.volumeAttrs(), Names: naming,
		Size: int64(v.geometry.Sectors() * SectorSize), Free: int64(v.FreeGranules() * GranuleSize),
		ReadOnly: v.guard.ReadOnly(),
	}
}

func (v volume) Check() fs.Report { return v.census(true) }

func (v volume) List() ([]fs.File, error) {
	files, err := v.Files()
	listed := make([]fs.File, len(files))
	for i, f := range files {
		space, _ := v.Space(f.DEC) // readFile reports a broken chain if it matters
		listed[i] = fs.File{
			Name: f.Name.String(), Size: int64(f.Size), Attrs: f.attrs(space.Granules()),
			Hidden: f.System || f.Invisible, Structure: f.IsStructure(), Damage: v.readFile(f, func([]byte) {}),
		}
	}
	fs.SetKeys(listed)
	return listed, err
}

// lookup goes by the entries and not the HIT, to reach files with a wrong hash.
func (v volume) lookup(key string) (File, error) {
	text, nth := fs.SplitKey(key)
	name, plain := ParseName(text)
	var found File
	err := v.scan(func(dec DEC, e *entry) bool {
		own := e.name()
		// With a slash among its bytes, a name can read the same as another.
		byText := !plain || slices.Contains(own[:], '/')
		if byText && own.String() == text || !byText && own == name {
			found, nth = e.file(dec), nth-1
		}
		return nth > 0
	})
	if nth > 0 {
		return File{}, cmp.Or(err, iofs.ErrNotExist)
	}
	return found, nil
}

// change runs an edit of one file, all or nothing.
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

// readFile hands over each sector of a file, as far as the file has space.
func (v volume) readFile(f File, take func(sector []byte)) error {
	var damage *fs.DamageError
	space, chainErr := v.Space(f.DEC)
	for start := 0; start < f.Size; start += SectorSize {
		n, ok := space.Locate(start / SectorSize)
		if !ok {
			return damage.Add(int64(start), int64(f.Size), cmp.Or(chainErr, ErrPastSpace))
		}
		data, err := v.ReadSector(n)
		end := min(start+SectorSize, f.Size)
		if err != nil {
			damage, data = damage.Add(int64(start), int64(end), err), make([]byte, SectorSize)
		}
		take(data[:end-start])
	}
	return damage.Err()
}

func (v volume) Read(key string) ([]byte, error) {
	f, err := v.lookup(key)
	if err != nil {
		return nil, err
	}
	data := make([]byte, 0, min(f.Size, v.geometry.Sectors()*SectorSize))
	err = v.readFile(f, func(sector []byte) { data = append(data, sector...) })
	return data, err
}

func (v volume) Write(key string, data []byte, attrs fs.Attrs) error {
	return v.atomically(func() error {
		f, err := v.lookup(key)
		switch {
		case errors.Is(err, iofs.ErrNotExist):
			text, _ := fs.SplitKey(key)
			name, ok := ParseName(text)
			if !ok {
				return fs.ErrBadName
			}
			f, err = v.Create(NewFile(name))
		case err == nil && f.IsStructure():
			return fs.ErrStructure
		}
		if err != nil {
			return err
		}
		f.Size, f.Updated = len(data), f.Updated || len(data) > 0
		if err := v.store(f, attrs, f.NoShrink); err != nil {
			return err
		}
		return v.writeData(f.DEC, data)
	})
}

// store writes a file's entry, and gives it the space that it needs.
func (v volume) store(f File, attrs fs.Attrs, keepSpace bool) error {
	space, err := v.Space(f.DEC)
	if err != nil {
		return err
	}
	granules, err := f.setAttrs(attrs, bit(keepSpace)*space.Granules())
	if err != nil {
		return err
	}
	granules = max(granules, GranulesFor(f.Size))
	return cmp.Or(v.Grow(f.DEC, granules, 0), v.Trim(f.DEC, granules), v.Update(f))
}

func (v volume) writeData(dec DEC, data []byte) error {
	space, err := v.Space(dec)
	for i, piece := range slices.Collect(slices.Chunk(data, SectorSize)) {
		n, _ := space.Locate(i) // store has made sure of the space
		sector := make([]byte, SectorSize)
		copy(sector, piece)
		err = cmp.Or(err, v.WriteSector(n, sector, false))
	}
	return err
}

func (v volume) Remove(key string) error {
	return v.change(key, func(f File) error { return v.Kill(f.DEC) })
}

func (v volume) Rename(key, text string) error {
	return v.change(key, func(f File) error {
		var ok bool
		if f.Name, ok = ParseName(text); !ok {
			return fs.ErrBadName
		}
		if _, err := v.lookup(text); err == nil {
			return iofs.ErrExist
		}
		return v.Update(f)
	})
}

func (v volume) SetAttrs(key string, attrs fs.Attrs) error {
	return v.change(key, func(f File) error {
		if _, resize := attrs["granules"]; resize {
			return v.store(f, attrs, true)
		}
		_, err := f.setAttrs(attrs, 0)
		return cmp.Or(err, v.Update(f))
	})
}
