package fs

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"slices"
)

var _ Volume = (*Drive)(nil)

// volume must be called with the lock held. A reload can bring a disk with
// fewer volumes; the missing one then has no files and takes none.
func (d *Drive) volume() (Volume, error) {
	if all := d.disk.Volumes(); d.index < len(all) {
		return all[d.index], nil
	}
	return nil, fmt.Errorf("%s: volume %d: %w", d.path, d.index, ErrConflict)
}

func (d *Drive) use(do func(Volume) error) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	v, err := d.volume()
	if err != nil {
		return err
	}
	return do(v)
}

// useFile is use for one file, whose name it adds to any error.
func (d *Drive) useFile(key string, do func(Volume) error) error {
	err := d.use(do)
	if errors.Is(err, iofs.ErrNotExist) {
		err = d.Explain(key, err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", Printable(key), err)
	}
	return nil
}

// Info implements [Volume].
func (d *Drive) Info() (info Info) {
	if err := d.use(func(v Volume) error { info = v.Info(); return nil }); err != nil {
		info.ReadOnly = err
	}
	return info
}

// List implements [Volume].
func (d *Drive) List() (files []File, err error) {
	err = d.use(func(v Volume) error { files, err = v.List(); return err })
	return files, err
}

// Read implements [Volume].
func (d *Drive) Read(key string) (data []byte, err error) {
	err = d.useFile(key, func(v Volume) error { data, err = v.Read(key); return err })
	return data, err
}

// Write implements [Volume]. A new file must have a name that the system's
// commands accept.
func (d *Drive) Write(key string, data []byte, attrs Attrs) error {
	return d.useFile(key, func(v Volume) error {
		if err := d.format.Names.check(key); err != nil && !holds(v, key) {
			return err
		}
		return v.Write(key, data, attrs)
	})
}

func holds(v Volume, key string) bool {
	files, _ := v.List() // a file in an unreadable part of the directory cannot be reached
	return slices.ContainsFunc(files, func(f File) bool { return f.Key == key })
}

// Remove implements [Volume].
func (d *Drive) Remove(key string) error {
	return d.useFile(key, func(v Volume) error { return v.Remove(key) })
}

// Rename implements [Volume].
func (d *Drive) Rename(key, name string) error {
	return d.useFile(key, func(v Volume) error {
		if err := d.format.Names.check(name); err != nil {
			return err
		}
		return v.Rename(key, name)
	})
}

// SetAttrs implements [Volume].
func (d *Drive) SetAttrs(key string, attrs Attrs) error {
	return d.useFile(key, func(v Volume) error { return v.SetAttrs(key, attrs) })
}

// Check implements [Volume].
func (d *Drive) Check() (report Report) {
	if err := d.use(func(v Volume) error { report = v.Check(); return nil }); err != nil {
		report.Problems = []Problem{{Kind: BadDirectory, Detail: err.Error()}}
	}
	return report
}
