package fs

import (
	"errors"
	iofs "io/fs"
	"os"
	"sync"
	"time"

	"github.com/spf13/afero"
)

// Afero returns a volume as a file system of one folder, under the host names
// that [Naming.HostNames] gives. It is safe for concurrent use.
//
// Open files behave as an operating system's do: all handles of one file share
// its contents, and follow it through a rename. Those contents are exact bytes.
// They reach the volume on Close and Sync, and the host too if the volume is a
// [Drive]. If something else has changed the file since it was opened, Close and
// Sync fail with ErrConflict.
//
// Subfolders, modes, owners and times cannot be set. The Sys method of a
// FileInfo returns the [File].
func Afero(v Volume) afero.Fs {
	if v == nil {
		v = absentVolume{errNoVolume}
	}
	drive, ok := v.(*Drive)
	if !ok {
		return &view{volume: v, open: map[string]*openFile{}}
	}
	// All views of a drive's volume are one, so that they share their open files.
	m := drive.mount()
	m.mu.Lock()
	defer m.mu.Unlock()
	index := drive.volumeIndex()
	if m.views == nil {
		m.views = map[int]*view{}
	}
	if m.views[index] == nil {
		m.views[index] = &view{volume: drive, drive: drive, open: map[string]*openFile{}}
	}
	return m.views[index]
}

var (
	errIsFolder  = errors.New("it is the volume's folder")
	errNotFolder = errors.New("it is not a folder")
)

// A view is the afero.Fs of a volume.
type view struct {
	volume Volume

	// drive is the volume if that is a Drive. Otherwise it is nil, and a nil Drive
	// has nothing to refresh, save or wait for.
	drive *Drive

	mu   sync.Mutex           // guards the view, its open files and their handles
	open map[string]*openFile // by key
}

// reading runs an operation that leaves the volume as it is.
func (v *view) reading(run func() error) error {
	v.mu.Lock()
	defer v.mu.Unlock()
	return run()
}

// changing runs an operation that may change the volume. It waits for a running
// command before it locks the view, since that command may use the view too.
func (v *view) changing(run func() error) error {
	return v.drive.mount().turn.during(func() error { return v.reading(run) })
}

func pathError(op, name string, err error) error {
	if err == nil {
		return nil
	}
	return &iofs.PathError{Op: op, Path: name, Err: err}
}

func (v *view) Name() string { return "dosfamily" }

func (v *view) Stat(name string) (iofs.FileInfo, error) {
	var info fileInfo
	err := v.reading(func() (err error) {
		info, err = v.find(name)
		return err
	})
	if errors.Is(err, iofs.ErrNotExist) {
		err = iofs.ErrNotExist // afero.Exists uses os.IsNotExist, which does not unwrap a reason
	}
	if err != nil {
		return nil, pathError("stat", name, err)
	}
	return info, nil
}

func (v *view) Open(name string) (afero.File, error) { return v.OpenFile(name, os.O_RDONLY, 0) }

func (v *view) Create(name string) (afero.File, error) {
	return v.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_TRUNC, 0)
}

func (v *view) OpenFile(name string, flag int, _ iofs.FileMode) (afero.File, error) {
	h := &handle{view: v, path: name, flag: flag}
	lock := v.reading
	if h.exclusive() {
		lock = v.changing
	}
	if err := lock(h.open); err != nil {
		return nil, pathError("open", name, err)
	}
	return h, nil
}

func (v *view) Remove(name string) error {
	return pathError("remove", name, v.changing(func() error {
		info, err := v.find(name)
		if err != nil {
			return err
		}
		if info.IsDir() {
			return errIsFolder
		}
		if err := v.remove(info.file().Key); err != nil {
			return err
		}
		return v.drive.Save()
	}))
}

// remove deletes a file. Its handles go on working, on contents that have no name.
func (v *view) remove(key string) error {
	file := v.open[key]
	if file == nil || file.onVolume {
		if err := v.volume.Remove(key); err != nil {
			return err
		}
	}
	if file != nil {
		file.removed = true
		delete(v.open, key)
	}
	return nil
}

// RemoveAll refuses the root: emptying a disk should not be that easy.
func (v *view) RemoveAll(name string) error {
	if err := v.Remove(name); !errors.Is(err, iofs.ErrNotExist) {
		return err
	}
	return nil
}

// Rename replaces a file of the new name, as os.Rename does.
func (v *view) Rename(oldName, newName string) error {
	if err := v.changing(func() error { return v.rename(oldName, newName) }); err != nil {
		return &os.LinkError{Op: "rename", Old: oldName, New: newName, Err: err}
	}
	return nil
}

func (v *view) rename(oldName, newName string) error {
	source, err := v.find(oldName)
	if err != nil {
		return err
	}
	key := source.file().Key
	name, err := v.newName(newName)
	switch {
	case err != nil || key == name:
		return err
	case source.IsDir():
		return errIsFolder
	}
	if err := v.checkWritable(source.file(), true); err != nil {
		return err
	}
	// A file that is about to replace another must be safely on the volume first.
	file := v.open[key]
	if file != nil {
		if err := v.store(file); err != nil {
			return err
		}
	}
	// The second file of one name cannot replace the first: that would change its key.
	if source.file().Name != name {
		if err := v.remove(name); err != nil && !errors.Is(err, iofs.ErrNotExist) {
			return err
		}
	}
	if err := v.volume.Rename(key, name); err != nil {
		return err
	}
	if file != nil {
		delete(v.open, key)
		file.entry.Name = name
		file.entry.Key = name
		v.open[name] = file
	}
	return v.drive.Save()
}

// checkWritable says why a file cannot be changed, or made if it does not exist.
func (v *view) checkWritable(file File, exists bool) error {
	info := v.volume.Info()
	switch {
	case info.ReadOnly != nil:
		return info.ReadOnly
	case file.Structure:
		return ErrStructure
	case info.AppendOnly && exists:
		return ErrAppendOnly
	}
	return nil
}

func (v *view) Mkdir(name string, _ iofs.FileMode) error {
	return pathError("mkdir", name, errors.ErrUnsupported)
}

func (v *view) MkdirAll(name string, perm iofs.FileMode) error {
	if base, err := baseName(name); err == nil && base == "" {
		return nil
	}
	return v.Mkdir(name, perm)
}

func (v *view) Chmod(name string, _ iofs.FileMode) error {
	return pathError("chmod", name, errors.ErrUnsupported)
}

func (v *view) Chown(name string, _, _ int) error {
	return pathError("chown", name, errors.ErrUnsupported)
}

func (v *view) Chtimes(name string, _, _ time.Time) error {
	return pathError("chtimes", name, errors.ErrUnsupported)
}
