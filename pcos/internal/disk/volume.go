package disk

import (
	"errors"
	iofs "io/fs"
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

func (v volume) List() ([]fs.File, error) {
	files := v.Files()
	listed := make([]fs.File, len(files))
	for i, f := range files {
		listed[i] = fs.File{Name: f.Name, Size: f.Size, Attrs: f.attrs(), Hidden: f.Hidden, Damage: f.Damage()}
	}
	fs.SetKeys(listed)
	return listed, v.directory.err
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
		a, blocks, err := parseAttrs(attrs, f.Attributes, -1)
		if err == nil && blocks >= 0 {
			err = f.Reserve(max(blocks, BlocksFor(f.Size)))
		}
		if err != nil {
			return err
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

// parseAttrs applies attributes to a, and to a number of data blocks.
func parseAttrs(attrs fs.Attrs, a Attributes, blocks int) (Attributes, int, error) {
	p := attrs.Parser()
	a.Password = parsePassword(p, a.Password)
	a.Hidden, a.Protected = p.Bool("hidden", a.Hidden), p.Bool("protected", a.Protected)
	a.CopyGuard = byte(p.Int("copyguard", int(a.CopyGuard), 0, NoCopies))
	return a, p.Int("blocks", blocks, 0, Hard.blocks), p.Err()
}

func parsePassword(p *fs.AttrParser, fallback string) string {
	return fs.ParseAttr(p, "password", fallback, "at most 14 characters", func(s string) (string, bool) { return s, fits(s) })
}
