package disk

import (
	"cmp"
	"errors"
	iofs "io/fs"
	"slices"
	"strconv"

	"example.com/dosfamily/fs"
)

// volume is the fs.Volume of a disk.
type volume struct{ *Disk }

func (v volume) Info() fs.Info {
	label := v.Label()
	info := fs.Info{
		Label: label.Name, Geometry: v.geometry(), Names: naming,
		Size: int64(v.inImage()) * BlockSize, Free: int64(v.Free()) * BlockSize, ReadOnly: v.guard.ReadOnly(),
	}
	if label.Password != "" {
		info.Attrs = fs.Attrs{"password": label.Password}
	}
	return info
}

func (v volume) Check() fs.Report { return v.census(true) }

func (v volume) List() ([]fs.File, error) { return describe(v.Files()), v.directory.err }

func describe(files []*File) []fs.File {
	listed := make([]fs.File, len(files))
	for i, f := range files {
		listed[i] = fs.File{Name: f.Name, Size: f.Size, Attrs: f.attrs(), Hidden: f.Hidden, Damage: f.Damage()}
	}
	fs.SetKeys(listed)
	return listed
}

// ListDeleted implements fs.Recoverer.
func (v volume) ListDeleted() ([]fs.File, error) {
	files, err := v.deletedFiles()
	return describe(files), err
}

// ReadDeleted implements fs.Recoverer.
func (v volume) ReadDeleted(key string) ([]byte, error) {
	name, nth := fs.SplitKey(key)
	files, err := v.deletedFiles()
	twins := slices.DeleteFunc(files, func(f *File) bool { return f.Name != name })
	if nth < 1 || nth > len(twins) {
		return nil, cmp.Or(err, iofs.ErrNotExist)
	}
	return twins[nth-1].ReadAll()
}

func (v volume) Read(key string) ([]byte, error) {
	f, err := v.find(fs.SplitKey(key))
	if err != nil {
		return nil, err
	}
	return f.ReadAll()
}

// change runs an edit of one file.
func (v volume) change(key string, edit func(*File) error) error {
	if err := v.guard.ReadOnly(); err != nil {
		return err
	}
	f, err := v.find(fs.SplitKey(key))
	if err != nil {
		return err
	}
	return edit(f)
}

func (v volume) Write(key string, data []byte, attrs fs.Attrs) error {
	err := v.change(key, func(f *File) error {
		a, blocks, err := parseAttrs(attrs, f.Attributes, 0)
		if err != nil {
			return err
		}
		if err := f.Replace(data, blocks); err != nil {
			return err
		}
		return f.SetAttributes(a)
	})
	if !errors.Is(err, iofs.ErrNotExist) {
		return err
	}
	a, blocks, err := parseAttrs(attrs, Attributes{}, 0)
	if err != nil {
		return err
	}
	name, _ := fs.SplitKey(key)
	f, err := v.Create(name, a, max(blocks, BlocksFor(int64(len(data)))))
	if err != nil {
		return err
	}
	return f.WriteAt(data, 0, 0)
}

func (v volume) Remove(key string) error { return v.change(key, (*File).Remove) }

func (v volume) Rename(key, name string) error {
	return v.change(key, func(f *File) error { return f.Rename(name) })
}

func (v volume) SetAttrs(key string, attrs fs.Attrs) error {
	return v.change(key, func(f *File) error {
		const notGiven = -1
		a, blocks, err := parseAttrs(attrs, f.Attributes, notGiven)
		if err != nil {
			return err
		}
		if blocks != notGiven {
			if err := f.Reserve(max(blocks, BlocksFor(f.Size))); err != nil {
				return err
			}
		}
		return f.SetAttributes(a)
	})
}

// attrs returns the attributes that differ from those of a new file.
func (f *File) attrs() fs.Attrs {
	a := fs.Attrs{}
	if f.Password != "" {
		a["password"] = f.Password
	}
	if f.Hidden {
		a["hidden"] = "true"
	}
	if f.Protected {
		a["protected"] = "true"
	}
	if f.CopyGuard != 0 {
		a["copyguard"] = strconv.Itoa(int(f.CopyGuard))
	}
	if blocks := f.DataBlocks(); blocks > max(BlocksFor(f.Size), 1) {
		a["blocks"] = strconv.Itoa(blocks)
	}
	return a
}

// parseAttrs returns a file's attributes and its number of data blocks. Those that
// attrs does not give keep the values that were passed in.
func parseAttrs(attrs fs.Attrs, a Attributes, blocks int) (Attributes, int, error) {
	p := attrs.Parser()
	a.Password = parsePassword(p, a.Password)
	a.Hidden = p.Bool("hidden", a.Hidden)
	a.Protected = p.Bool("protected", a.Protected)
	a.CopyGuard = byte(p.Int("copyguard", int(a.CopyGuard), 0, NoCopies))
	blocks = p.Int("blocks", blocks, 0, Hard.blocks)
	return a, blocks, p.Err()
}

func parsePassword(p *fs.AttrParser, fallback string) string {
	return fs.ParseAttr(p, "password", fallback, "at most 14 characters", func(s string) (string, bool) { return s, fits(s) })
}
