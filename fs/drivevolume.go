package fs

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"slices"
)

var _ Volume = (*Drive)(nil)

func (d *Drive) volumeIndex() int {
	if d == nil {
		return 0
	}
	return d.index
}

// volumeOf returns the drive's volume of a disk. A reload can bring a disk with
// fewer volumes; the missing one then has no files and takes none.
func (d *Drive) volumeOf(disk Disk) Volume {
	index := d.volumeIndex()
	if all := disk.Volumes(); index < len(all) {
		return all[index]
	}
	return absentVolume{fmt.Errorf("%s: volume %d: %w", d.Path(), index, ErrConflict)}
}

// inspect calls look with a volume that it may read, but not change.
func (d *Drive) inspect(look func(Volume)) {
	m := d.mount()
	m.mu.Lock()
	defer m.mu.Unlock()
	look(d.volumeOf(m.readableDisk()))
}

// change calls do with a volume that nothing else uses until do returns.
func (d *Drive) change(do func(Volume) error) error {
	m := d.mount()
	return m.change(func() error { return do(d.volumeOf(m.disk)) })
}

// fileError adds a file's name to an error, and the reason if the file is
// missing because the folder could not load it.
func (d *Drive) fileError(key string, err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, iofs.ErrNotExist) {
		err = d.Explain(key, err)
	}
	return fmt.Errorf("%s: %w", Printable(key), err)
}

// Info implements [Volume].
func (d *Drive) Info() (info Info) {
	d.inspect(func(v Volume) { info = v.Info() })
	return info
}

// List implements [Volume].
func (d *Drive) List() (files []File, err error) {
	d.inspect(func(v Volume) { files, err = v.List() })
	return files, err
}

// Read implements [Volume].
func (d *Drive) Read(key string) (data []byte, err error) {
	d.inspect(func(v Volume) { data, err = v.Read(key) })
	return data, d.fileError(key, err)
}

// Check implements [Volume].
func (d *Drive) Check() (report Report) {
	d.inspect(func(v Volume) { report = v.Check() })
	return report
}

// Write implements [Volume]. A new file must have a name that the system's
// commands accept.
func (d *Drive) Write(key string, data []byte, attrs Attrs) error {
	nameErr := d.Format().Names.check(key)
	return d.fileError(key, d.change(func(v Volume) error {
		if nameErr != nil && !holds(v, key) {
			return nameErr
		}
		return v.Write(key, data, attrs)
	}))
}

func holds(v Volume, key string) bool {
	files, _ := v.List() // a file in an unreadable part of the directory cannot be reached
	return slices.ContainsFunc(files, func(f File) bool { return f.Key == key })
}

// Remove implements [Volume].
func (d *Drive) Remove(key string) error {
	return d.fileError(key, d.change(func(v Volume) error { return v.Remove(key) }))
}

// Rename implements [Volume].
func (d *Drive) Rename(key, name string) error {
	if err := d.Format().Names.check(name); err != nil {
		return d.fileError(key, err)
	}
	return d.fileError(key, d.change(func(v Volume) error { return v.Rename(key, name) }))
}

// SetAttrs implements [Volume].
func (d *Drive) SetAttrs(key string, attrs Attrs) error {
	return d.fileError(key, d.change(func(v Volume) error { return v.SetAttrs(key, attrs) }))
}

// atomically makes a change to a copy of the disk. The copy takes the disk's
// place only if the whole change succeeds.
func (d *Drive) atomically(change func(Volume) error) error {
	m := d.mount()
	return m.change(func() error {
		image, err := m.disk.Bytes()
		if err != nil {
			return err
		}
		trial, err := m.format.Decode(image)
		if err != nil {
			return err
		}
		if err := change(d.volumeOf(trial)); err != nil {
			return err
		}
		m.disk = trial
		m.swapped = true
		return nil
	})
}
