package tape

import (
	"cmp"
	"errors"
	iofs "io/fs"

	"example.com/dosfamily/fs"
)

// Info implements fs.Volume.
func (t *Tape) Info() fs.Info {
	return fs.Info{
		Geometry: geometry, Names: naming, Size: capacity, Free: int64(max(capacity-t.used, 0)),
		Padding: BlockSize, AppendOnly: true, ReadOnly: t.guard.ReadOnly(),
	}
}

// List implements fs.Volume.
func (t *Tape) List() ([]fs.File, error) {
	files := make([]fs.File, len(t.entries))
	for i, e := range t.entries {
		size, damage := t.scan(e, func([]byte) {})
		files[i] = fs.File{Name: e.Name, Size: int64(size), Structure: e.isDirectory(), Damage: damage}
		if h, err := t.Header(e); err == nil {
			files[i].Attrs = h.Attrs()
		}
	}
	fs.SetKeys(files)
	return files, t.entriesErr
}

// Lookup finds a file by its key.
func (t *Tape) Lookup(key string) (Entry, error) {
	name, nth := fs.SplitKey(key)
	for _, e := range t.entries {
		if e.Name == name {
			if nth--; nth == 0 {
				return e, nil
			}
		}
	}
	return Entry{}, cmp.Or(t.entriesErr, iofs.ErrNotExist)
}

// Read implements fs.Volume.
func (t *Tape) Read(key string) ([]byte, error) {
	e, err := t.Lookup(key)
	if err != nil {
		return nil, err
	}
	return t.Contents(e)
}

// Write implements fs.Volume. It can only add a file.
func (t *Tape) Write(key string, data []byte, attrs fs.Attrs) error {
	text, _ := fs.SplitKey(key)
	name, ok := fs.NameBytes(text)
	if !ok || len(name) == 0 || len(name) > MaxNameLength {
		return fs.ErrBadName
	}
	if err := t.refuseChange(key); !errors.Is(err, iofs.ErrNotExist) {
		return err
	}
	h, err := parseAttrs(attrs)
	if err != nil {
		return err
	}
	return t.add(name, h, data)
}

// refuseChange says why a file cannot be changed, which none can.
func (t *Tape) refuseChange(key string) error {
	e, err := t.Lookup(key)
	switch {
	case err != nil:
		return err
	case e.isDirectory():
		return fs.ErrStructure
	}
	return fs.ErrAppendOnly
}

// Remove implements fs.Volume.
func (t *Tape) Remove(key string) error { return t.refuseChange(key) }

// Rename implements fs.Volume.
func (t *Tape) Rename(key, _ string) error { return t.refuseChange(key) }

// SetAttrs implements fs.Volume.
func (t *Tape) SetAttrs(key string, _ fs.Attrs) error { return t.refuseChange(key) }
