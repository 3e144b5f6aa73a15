package disk

import (
	"encoding/hex"
	"fmt"
	iofs "io/fs"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/ptdos/internal/global"
)

// bytesPerSector is what a sector holds in a block of the default size.
const bytesPerSector = DefaultBlock / 4

// volume is the fs.Volume of a disk.
type volume struct{ *Disk }

func (v volume) Info() fs.Info {
	settings, _ := v.Settings() // a disk without any has the defaults
	info := fs.Info{
		Label: fs.NameString([]byte(settings.Text(global.Name))), Geometry: geometry, Names: naming,
		Size: Sectors * bytesPerSector, Free: int64(v.free.count() * bytesPerSector), ReadOnly: v.guard.ReadOnly(),
	}
	settings.SetText(global.Name, "") // the name is the label, and not part of the attribute
	if settings != global.Default() {
		info.Attrs = fs.Attrs{"settings": hex.EncodeToString(settings[:])}
	}
	return info
}

func (v volume) Check() fs.Report { return v.census(true) }

func (v volume) List() ([]fs.File, error) {
	var listed []fs.File
	for _, f := range v.Files() {
		listed = append(listed, fs.File{
			Name: f.name, Size: int64(f.size), Attrs: f.attrs(),
			Hidden: f.Spec().Protection&NoInfo != 0, Structure: f.IsStructure(), Damage: f.Damage(),
		})
	}
	fs.SetKeys(listed)
	if v.fault == ErrUnformatted && v.isConditioned() {
		return nil, nil // DISKCOPY leaves a drive so, and a folder must be able to follow
	}
	return listed, v.fault
}

// exact finds a file by its key, which is its name and, for the second and later
// files of one name, a count.
func (v volume) exact(key string) *File {
	name, wanted := fs.SplitKey(key)
	seen := 0
	for _, files := range v.directory {
		for _, f := range files {
			if f.name != name {
				continue
			}
			seen++
			if seen == wanted {
				return f
			}
		}
	}
	return nil
}

// lookup finds a file by its key, or else by its name in another case.
func (v volume) lookup(key string) (*File, error) {
	if f := v.exact(key); f != nil {
		return f, nil
	}
	if f := v.Find(key); f != nil {
		return f, nil
	}
	if v.fault != nil {
		return nil, v.fault // the file may be in the part that cannot be read
	}
	return nil, iofs.ErrNotExist
}

func (v volume) change(key string, edit func(*File) error) error {
	f, err := v.lookup(key)
	if err != nil {
		return err
	}
	return edit(f)
}

func (v volume) Read(key string) ([]byte, error) {
	f, err := v.lookup(key)
	if err != nil {
		return nil, err
	}
	return f.Contents()
}

func (v volume) Write(key string, data []byte, attrs fs.Attrs) error {
	if f := v.exact(key); f != nil {
		spec, indexed, err := parseAttrs(attrs, f.Spec(), f.Index() != 0)
		if err != nil {
			return err
		}
		return f.replace(data, spec, indexed)
	}
	name, _ := fs.SplitKey(key)
	if other := v.Find(name); other != nil && other.name != name {
		return fmt.Errorf("%w, since PTDOS ignores case: %s", fs.ErrNameTaken, other.name)
	}
	spec, indexed, err := parseAttrs(attrs, Spec{Type: TypeData, BlockSize: DefaultBlock}, false)
	if err == nil {
		_, err = v.create(name, spec, data, indexed)
	}
	return err
}

func (v volume) Remove(key string) error { return v.change(key, (*File).Kill) }

func (v volume) Rename(key, name string) error {
	return v.change(key, func(f *File) error { return f.Rename(name) })
}

func (v volume) SetAttrs(key string, attrs fs.Attrs) error {
	return v.change(key, func(f *File) error {
		spec, indexed, err := parseAttrs(attrs, f.Spec(), f.Index() != 0)
		if err != nil {
			return err
		}
		if spec.BlockSize == f.Spec().BlockSize && indexed == (f.Index() != 0) {
			return f.editEntry(func() { f.setSpec(spec) })
		}
		data, err := f.Contents()
		if err != nil {
			return err
		}
		return f.replace(data, spec, indexed)
	})
}

// attrs returns the file's attributes. Protection and an index are left out if it has none.
func (f *File) attrs() fs.Attrs {
	spec := f.Spec()
	a := fs.Attrs{"type": spec.Type.String(), "blocksize": fmt.Sprintf("%X", spec.BlockSize)}
	if spec.Protection != 0 {
		a["protect"] = spec.Protection.String()
	}
	if f.Index() != 0 {
		a["random"] = "true"
	}
	return a
}

func parseAttrs(a fs.Attrs, spec Spec, indexed bool) (Spec, bool, error) {
	p := a.Parser()
	spec.Type = fs.ParseAttr(p, "type", spec.Type, "a type such as ., IS or #05", ParseType)
	spec.Protection = fs.ParseAttr(p, "protect", spec.Protection, "letters from "+protectionLetters, ParseProtection)
	spec.BlockSize = fs.ParseAttr(p, "blocksize", spec.BlockSize, "a hexadecimal number from 1 to FFF", func(text string) (int, bool) {
		size, err := strconv.ParseUint(text, 16, 12)
		return int(size), err == nil && size > 0
	})
	return spec, p.Bool("random", indexed), p.Err()
}
