package fs

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/afero"
)

// A Drive holds a disk in memory and keeps it in step with an image file or a
// folder on the host. It is the [Volume] of that disk; [Drive.Volumes] reaches
// the others, if there are several.
//
// Its methods are safe for concurrent use, but the Disk that it hands out is not.
type Drive struct {
	*mount
	index int // of the volume
}

// mount is the part that the volumes of one disk share.
type mount struct {
	path    string
	options options
	store   store

	mu       sync.Mutex
	format   *Format
	disk     Disk
	saved    uint64 // the guard's count of writes at the last load or save
	unsaved  bool   // the disk is not the one whose writes were counted then
	replaced bool   // a whole-disk command has run since then
	skipped  []*SkipError
}

// A store is the host's side of a drive.
type store interface {
	// load reads the host's copy.
	load() (loaded, error)
	// stale cheaply tells whether the host's copy has changed since load or save.
	stale() (bool, error)
	// save writes the disk. An error matches errRefused if trying again is futile.
	save(disk Disk, replaced bool) error
}

type loaded struct {
	disk    Disk
	format  *Format
	skipped []*SkipError
}

var errRefused = errors.New("the change was not saved")

// Open opens an image of any of the formats, which it tells apart by content.
// It opens a folder too, if there is one format or the sidecar names it.
func Open(host afero.Fs, path string, formats ...*Format) (*Drive, error) {
	return open(host, path, formats, newOptions(nil))
}

// Mount opens an image or a folder of one format, with options.
func Mount(host afero.Fs, path string, format *Format, options ...Option) (*Drive, error) {
	return open(host, path, []*Format{format}, newOptions(options))
}

func newDrive(name string, format *Format, disk Disk, options ...Option) *Drive {
	m := &mount{path: name, options: newOptions(options), store: memory{disk: disk, format: format}}
	_ = m.load() // there is nothing that could fail
	return &Drive{mount: m}
}

// memory is the store of a disk that has no copy on the host.
type memory loaded

func (m memory) load() (loaded, error) { return loaded(m), nil }
func (memory) stale() (bool, error)    { return false, nil }
func (memory) save(Disk, bool) error   { return nil }

func open(host afero.Fs, path string, formats []*Format, o options) (*Drive, error) {
	if strings.HasSuffix(path, "/") {
		path = filepath.Clean(path)
	}
	info, err := host.Stat(path)
	if err != nil {
		return nil, hostError(path, err)
	}
	m := &mount{path: path, options: o}
	if info.IsDir() {
		m.store = &folder{host: host, dir: path, formats: formats, options: o}
	} else {
		m.store = &image{host: host, path: path, formats: formats}
	}
	if err := m.load(); err != nil {
		return nil, err
	}
	return &Drive{mount: m}, nil
}

func (m *mount) load() error {
	l, err := m.store.load()
	if err != nil {
		return hostError(m.path, err)
	}
	guard := l.disk.Guard()
	if reason := guard.ReadOnly(); reason != nil && !m.options.readOnly {
		m.options.warn(hostError(m.path, reason))
	}
	if m.options.readOnly {
		guard.Protect(errors.New("it is mounted read-only"))
	}
	for _, skip := range l.skipped {
		known := slices.ContainsFunc(m.skipped, func(old *SkipError) bool { return old.Path == skip.Path })
		if !known && skip.Err != ErrStructure { // an export leaves those, and the disk has its own
			m.options.warn(skip)
		}
	}
	m.disk, m.format, m.skipped = l.disk, l.format, l.skipped
	m.markSaved()
	return nil
}

// reload keeps the old disk, for reading only, if the host's copy is unusable.
func (m *mount) reload() error {
	err := m.load()
	if err != nil {
		m.disk.Guard().Protect(err)
		m.markSaved()
	}
	return err
}

func (m *mount) markSaved() { m.saved, m.unsaved, m.replaced = m.disk.Guard().writes, false, false }

func (m *mount) changed() bool { return m.unsaved || m.disk.Guard().writes != m.saved }

// Refresh loads the disk again if the host's copy has changed and the disk in
// memory has not. It goes by size and time, so that it costs little.
func (d *Drive) Refresh() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.changed() {
		return nil
	}
	switch stale, err := d.store.stale(); {
	case err != nil:
		return hostError(d.path, err)
	case stale:
		return d.reload()
	}
	return nil
}

// Save writes any changes to the host.
//
// If the host's copy has changed too, Save fails with ErrConflict, and the
// drive goes back to the host's copy. After a failure of the host, such as a
// full disk, the changes stay in memory and the next Save tries again.
func (d *Drive) Save() error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if !d.changed() {
		return nil
	}
	switch err := d.store.save(d.disk, d.replaced); {
	case errors.Is(err, errRefused):
		return errors.Join(err, d.reload())
	case err != nil:
		return fmt.Errorf("saving %s: %w", d.path, err)
	}
	d.markSaved()
	return nil
}

// Replace is how a whole-disk command, such as a format, puts its result in the
// drive. That may be a new disk, or the present one written over. When a folder
// is next saved, the files that were displaced go to its trash.
func (d *Drive) Replace(disk Disk) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := d.disk.Guard().ReadOnly(); err != nil {
		return err
	}
	d.disk, d.unsaved, d.replaced = disk, true, true
	return nil
}

// Disk returns the disk in the drive. It is another one after a reload.
func (d *Drive) Disk() Disk {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.disk
}

// Format returns the format of the disk.
func (d *Drive) Format() *Format {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.format
}

// Path returns the image's or folder's path on the host.
func (d *Drive) Path() string { return d.path }

// IsFolder reports whether the drive is a folder rather than an image.
func (d *Drive) IsFolder() bool {
	_, ok := d.store.(*folder)
	return ok
}

// Volumes returns a Drive for each volume of the disk. They are saved together.
func (d *Drive) Volumes() []*Drive {
	all := make([]*Drive, len(d.Disk().Volumes()))
	for i := range all {
		all[i] = &Drive{d.mount, i}
	}
	return all
}

// Skipped lists the entries of a folder that are not on the disk.
func (d *Drive) Skipped() []*SkipError {
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.Clone(d.skipped)
}

// Explain takes the error for a file that was not found. If the folder holds
// that file but could not load it, the result wraps the reason too.
func (d *Drive) Explain(name string, notFound error) error {
	names := d.Format().Names
	for _, skip := range d.Skipped() {
		if diskName, _ := names.DiskName(filepath.Base(skip.Path)); diskName == name {
			return fmt.Errorf("%w: %w", notFound, skip)
		}
	}
	return notFound
}

// hostError names the path once, and without the host's name for the operation.
func hostError(path string, err error) error {
	if pathErr, ok := err.(*iofs.PathError); ok && filepath.Base(pathErr.Path) == filepath.Base(path) {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}
