package fs

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
)

// A mount is one disk in memory together with its copy on the host. The Drives
// for the volumes of that disk share it.
type mount struct {
	path    string
	options options
	store   store
	turn    *turn // of the machine that the disk is in; nil if it is in none

	mu          sync.Mutex
	format      *Format
	disk        Disk
	savedWrites uint32 // the guard's count of writes at the last load or save
	swapped     bool   // disk is no longer the one whose writes were counted then
	replaced    bool   // a whole-disk command has run since then
	skipped     []*SkipError
	loan        loan
	views       map[int]*view // the afero view of each volume that has one
}

// A store is the host's side of a drive: an image file, a folder or nothing.
type store interface {
	// load reads the host's copy.
	load() (loaded, error)
	// stale cheaply tells whether the host's copy has changed since load or save.
	stale() (bool, error)
	// save writes the disk. The error is a *refusal if trying again is futile.
	save(disk Disk, replaced bool) error
}

type loaded struct {
	disk    Disk
	format  *Format
	skipped []*SkipError
}

// memory is the store of a disk that has no copy on the host.
type memory loaded

func (m memory) load() (loaded, error) { return loaded(m), nil }
func (memory) stale() (bool, error)    { return false, nil }
func (memory) save(Disk, bool) error   { return nil }

func (m *mount) load() error {
	l, err := m.store.load()
	if err != nil {
		return hostError(m.path, err)
	}
	guard := l.disk.Guard()
	if m.options.readOnly {
		guard.Protect(errors.New("it is mounted read-only"))
	} else if reason := guard.ReadOnly(); reason != nil {
		m.options.warn(hostError(m.path, reason))
	}
	m.warnOfNewSkips(l.skipped)
	m.disk = l.disk
	m.format = l.format
	m.skipped = l.skipped
	m.markSaved()
	return nil
}

func (m *mount) warnOfNewSkips(skipped []*SkipError) {
	for _, skip := range skipped {
		known := slices.ContainsFunc(m.skipped, func(old *SkipError) bool { return old.Path == skip.Path })
		// An export leaves copies of the structure files, so those are expected.
		if !known && skip.Err != ErrStructure {
			m.options.warn(skip)
		}
	}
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

func (m *mount) markSaved() {
	m.savedWrites = m.disk.Guard().count()
	m.swapped = false
	m.replaced = false
}

func (m *mount) changed() bool { return m.swapped || m.disk.Guard().count() != m.savedWrites }

func (m *mount) refresh() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.loan.forCommand {
		return nil
	}
	return m.reloadIfStale()
}

// reloadIfStale must be called with the lock held.
func (m *mount) reloadIfStale() error {
	if m.changed() {
		return nil
	}
	stale, err := m.store.stale()
	if err != nil {
		return hostError(m.path, err)
	}
	if !stale {
		return nil
	}
	defer m.updateCopy()
	return m.reload()
}

// save must be called in the caller's turn.
func (m *mount) save() error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.changed() {
		return nil
	}
	defer m.updateCopy()
	err := m.store.save(m.disk, m.replaced)
	if refused, ok := errors.AsType[*refusal](err); ok {
		reloadErr := m.reload()
		if refused.protects {
			m.disk.Guard().Protect(refused.reason)
		}
		return errors.Join(err, reloadErr)
	}
	if err != nil {
		return fmt.Errorf("saving %s: %w", m.path, err)
	}
	m.markSaved()
	return nil
}

// A settingsKeeper is a disk whose container has settings that formatting must
// not reset, such as those by which a floppy emulator plays an HFE image.
type settingsKeeper interface {
	KeepSettings(oldImage []byte)
}

// replace must be called with the lock held.
func (m *mount) replace(disk Disk) error {
	if err := m.disk.Guard().ReadOnly(); err != nil {
		return err
	}
	if reflect.TypeOf(disk) != reflect.TypeOf(m.disk) {
		if err := m.format.checkDisk(disk); err != nil {
			return err
		}
	}
	if im, isImage := m.store.(*image); isImage {
		if keeper, ok := disk.(settingsKeeper); ok {
			keeper.KeepSettings(im.content)
		}
	}
	m.disk = disk
	m.swapped = true
	m.replaced = true
	return nil
}
