package fs

import (
	"errors"
	iofs "io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/spf13/afero"
)

// Afero returns a volume as a file system of one folder, under the host names
// that [Naming.HostNames] gives. It is safe for concurrent use.
//
// A file's contents are exact bytes. They reach the volume on Close and Sync,
// and the host too if the volume is a [Drive]. Subfolders, modes, owners and
// times cannot be set. The Sys method of a FileInfo returns the [File].
func Afero(v Volume) afero.Fs { return &view{volume: v} }

type view struct {
	mu     sync.Mutex
	volume Volume
}

// entries lists the volume by host name.
func (v *view) entries() ([]fileInfo, error) {
	if drive, ok := v.volume.(*Drive); ok {
		if err := drive.Refresh(); err != nil {
			return nil, err
		}
	}
	info := v.volume.Info()
	files, err := v.volume.List()
	entries := make([]fileInfo, len(files))
	for i, name := range info.Names.HostNames(files) {
		mode := iofs.FileMode(0o644)
		if files[i].Structure || info.ReadOnly != nil || info.AppendOnly {
			mode = 0o444
		}
		entries[i] = fileInfo{name, files[i].Size, mode, files[i].ModTime, files[i]}
	}
	return entries, err
}

var rootInfo = fileInfo{name: ".", mode: iofs.ModeDir | 0o755}

// baseName returns the one element of a path, or "" for the root.
func baseName(name string) (string, error) {
	name = strings.TrimPrefix(path.Clean(filepath.ToSlash(name)), "/")
	switch {
	case name == ".":
		return "", nil
	case name == ".." || strings.Contains(name, "/"):
		return "", iofs.ErrNotExist
	}
	return name, nil
}

func (v *view) find(name string) (fileInfo, error) {
	base, err := baseName(name)
	if err != nil || base == "" {
		return rootInfo, err
	}
	entries, listErr := v.entries()
	diskName, _ := v.volume.Info().Names.DiskName(base)
	i := slices.IndexFunc(entries, func(e fileInfo) bool { return e.name == base })
	if i < 0 {
		i = slices.IndexFunc(entries, func(e fileInfo) bool { return e.file().Key == diskName })
	}
	switch drive, isDrive := v.volume.(*Drive); {
	case i >= 0:
		return entries[i], nil
	case listErr != nil:
		return fileInfo{}, listErr
	case isDrive:
		return fileInfo{}, drive.Explain(diskName, iofs.ErrNotExist)
	}
	return fileInfo{}, iofs.ErrNotExist
}

// newName returns the system's name for a file that is to be made.
func (v *view) newName(name string) (string, error) {
	base, err := baseName(name)
	if err != nil {
		return "", err
	}
	return v.volume.Info().Names.DiskName(base)
}

func (v *view) save() error {
	if drive, ok := v.volume.(*Drive); ok {
		return drive.Save()
	}
	return nil
}

func pathError(op, name string, err error) error {
	if err == nil {
		return nil
	}
	return &iofs.PathError{Op: op, Path: name, Err: err}
}

func (v *view) Name() string { return "dosfamily" }

func (v *view) Stat(name string) (iofs.FileInfo, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	info, err := v.find(name)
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
	v.mu.Lock()
	defer v.mu.Unlock()
	f := &viewFile{view: v, path: name, flag: flag}
	if err := v.open(f); err != nil {
		return nil, pathError("open", name, err)
	}
	return f, nil
}

func (v *view) open(f *viewFile) (err error) {
	f.info, err = v.find(f.path)
	create := f.flag&os.O_CREATE != 0 && errors.Is(err, iofs.ErrNotExist)
	switch {
	case err != nil && !create:
		return err
	case err == nil && f.flag&(os.O_CREATE|os.O_EXCL) == os.O_CREATE|os.O_EXCL:
		return iofs.ErrExist
	case f.info.IsDir() && !create:
		if f.writable() {
			return errIsFolder
		}
		return nil
	}

	volume := v.volume.Info()
	if f.writable() || create {
		switch {
		case volume.ReadOnly != nil:
			return volume.ReadOnly
		case f.info.file().Structure:
			return ErrStructure
		case volume.AppendOnly && !create:
			return ErrAppendOnly
		}
	}
	f.limit = volume.Size
	if create {
		name, err := v.newName(f.path)
		f.info = fileInfo{name: volume.Names.HostName(name), mode: 0o644, sys: File{Name: name, Key: name}}
		f.dirty = true
		return err
	}
	if f.dirty = f.writable() && f.flag&os.O_TRUNC != 0; !f.dirty {
		f.data, err = v.volume.Read(f.info.file().Key)
	}
	return err
}

func (v *view) Remove(name string) error {
	v.mu.Lock()
	defer v.mu.Unlock()
	info, err := v.find(name)
	if err == nil && info.IsDir() {
		err = errIsFolder
	}
	if err == nil {
		err = v.volume.Remove(info.file().Key)
	}
	if err == nil {
		err = v.save()
	}
	return pathError("remove", name, err)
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
	v.mu.Lock()
	defer v.mu.Unlock()
	if err := v.rename(oldName, newName); err != nil {
		return &os.LinkError{Op: "rename", Old: oldName, New: newName, Err: err}
	}
	return nil
}

func (v *view) rename(oldName, newName string) error {
	source, err := v.find(oldName)
	if err != nil {
		return err
	}
	name, err := v.newName(newName)
	switch key := source.file().Key; {
	case err != nil || key == name:
		return err
	case source.IsDir():
		return errIsFolder
	case source.file().Structure:
		return ErrStructure
	default:
		err = v.volume.Rename(key, name)
		if errors.Is(err, iofs.ErrExist) && source.file().Name != name {
			if err = v.volume.Remove(name); err == nil {
				err = v.volume.Rename(key, name)
			}
		}
	}
	if err != nil {
		return err
	}
	return v.save()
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

type fileInfo struct {
	name    string
	size    int64
	mode    iofs.FileMode
	modTime time.Time
	sys     any
}

func (i fileInfo) Name() string        { return i.name }
func (i fileInfo) Size() int64         { return i.size }
func (i fileInfo) Mode() iofs.FileMode { return i.mode }
func (i fileInfo) ModTime() time.Time  { return i.modTime }
func (i fileInfo) IsDir() bool         { return i.mode.IsDir() }
func (i fileInfo) Sys() any            { return i.sys }

func (i fileInfo) file() File {
	file, _ := i.sys.(File)
	return file
}
