package tape

import (
	"errors"
	iofs "io/fs"
	"slices"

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
	entries := slices.Concat(t.entries, t.unnamed)
	files := make([]fs.File, len(entries))
	for i, e := range entries {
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
	for _, entries := range [][]Entry{t.entries, t.unnamed} {
		for _, e := range entries {
			if e.Name != name {
				continue
			}
			nth--
			if nth == 0 {
				return e, nil
			}
		}
	}
	if t.entriesErr != nil { // the name may have been in a block that is lost
		return Entry{}, t.entriesErr
	}
	return Entry{}, iofs.ErrNotExist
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

// refuseChange returns the error for an attempt to change a file. No file on a tape
// can be changed.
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
