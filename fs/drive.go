package fs

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"
)

// A Drive holds a disk in memory and keeps it in step with an image file or a
// folder on the host. It is the [Volume] of that disk; [Drive.Volumes] reaches
// the others, if there are several. A nil or zero Drive is empty, and its
// methods fail with ErrNoDrive.
//
// Its methods are safe for concurrent use, also beside a running command: see
// [Drives]. The Disk that [Drive.Disk] hands out is not.
type Drive struct {
	shared *mount
	index  int // of the volume
}

// Open opens an image of any of the formats, which it tells apart by content.
// It opens a folder too, if there is one format or the sidecar names it.
func Open(host afero.Fs, path string, formats ...*Format) (*Drive, error) {
	return open(host, path, formats, newOptions(nil))
}

// Mount opens an image or a folder of one format, with options. Unlike Open, it
// also takes an image that is still to be formatted: see [Format.Unformatted].
func Mount(host afero.Fs, path string, format *Format, options ...Option) (*Drive, error) {
	o := newOptions(options)
	o.unformatted = true
	return open(host, path, []*Format{format}, o)
}

func open(host afero.Fs, path string, formats []*Format, o options) (*Drive, error) {
	if host == nil {
		return nil, errNoHost
	}
	if err := checkFormats(formats); err != nil {
		return nil, err
	}
	if strings.HasSuffix(path, "/") {
		path = filepath.Clean(path)
	}
	info, err := host.Stat(path)
	if errors.Is(err, iofs.ErrNotExist) {
		return nil, mentionBackup(host, path, hostError(path, err))
	}
	if err != nil {
		return nil, hostError(path, err)
	}
	if info.IsDir() {
		return newDrive(path, &folder{host: host, dir: path, formats: formats, options: o}, o)
	}
	return newDrive(path, &image{host: host, path: path, formats: formats, unformatted: o.unformatted}, o)
}

func newDrive(path string, s store, o options) (*Drive, error) {
	m := &mount{path: path, options: o, store: s}
	if err := m.load(); err != nil {
		return nil, err
	}
	return &Drive{shared: m}, nil
}

// mount returns the drive's state. For a nil or zero Drive, that is the state
// of a drive with nothing in it.
func (d *Drive) mount() *mount {
	if d != nil && d.shared != nil {
		return d.shared
	}
	nothing := &absentDisk{reason: errEmptyDrive}
	nothing.guard.readOnly = errEmptyDrive
	return &mount{store: memory{}, format: &Format{}, disk: nothing}
}

// Refresh loads the disk again if the host's copy has changed and the disk in
// memory has not. It goes by size and time, so that it costs little. While a
// command is running it does nothing, since a disk must not change under one.
func (d *Drive) Refresh() error { return d.mount().refresh() }

// Save writes any changes to the host.
//
// If the host's copy has changed too, Save fails with ErrConflict. If the host
// cannot be written, it fails with ErrReadOnly and write-protects the disk.
// After these and any other lasting refusal, the drive goes back to the host's
// copy. After a passing failure, such as a full disk, the changes stay in memory
// and the next Save tries again.
func (d *Drive) Save() error {
	m := d.mount()
	return m.turn.during(m.save)
}

// Replace is how a whole-disk command, such as a format, puts its result in the
// drive. That may be a new disk, or the present one written over. When a folder
// is next saved, the files that were displaced go to its trash.
func (d *Drive) Replace(disk Disk) error {
	m := d.mount()
	return m.change(func() error { return m.replace(disk) })
}

// Disk returns the disk in the drive. It is another one after a reload.
func (d *Drive) Disk() Disk {
	m := d.mount()
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.disk
}

// Format returns the format of the disk.
func (d *Drive) Format() *Format {
	m := d.mount()
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.format
}

// Path returns the image's or folder's path on the host.
func (d *Drive) Path() string { return d.mount().path }

// IsFolder reports whether the drive is a folder rather than an image.
func (d *Drive) IsFolder() bool {
	_, ok := d.mount().store.(*folder)
	return ok
}

// Volumes returns a Drive for each volume of the disk. They are saved together.
func (d *Drive) Volumes() []*Drive {
	m := d.mount()
	m.mu.Lock()
	defer m.mu.Unlock()
	all := make([]*Drive, len(m.readableDisk().Volumes()))
	for i := range all {
		all[i] = &Drive{m, i}
	}
	return all
}

// Skipped lists the entries of a folder that are not on the disk. For an image,
// it lists the backup that a save has left beside it, if that save was cut off.
func (d *Drive) Skipped() []*SkipError {
	m := d.mount()
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Clone(m.skipped)
}

// Explain takes the error for a file that was not found. If the folder holds
// that file but could not load it, the result wraps the reason too.
func (d *Drive) Explain(name string, notFound error) error {
	if notFound == nil {
		return nil
	}
	names := d.Format().Names
	for _, skip := range d.Skipped() {
		if diskName, _ := names.DiskName(filepath.Base(skip.Path)); diskName == name {
			return fmt.Errorf("%w: %w", notFound, skip)
		}
	}
	return notFound
}
