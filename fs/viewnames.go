package fs

import (
	iofs "io/fs"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// The modes that the afero view shows.
const (
	writableMode iofs.FileMode = 0o644
	readOnlyMode iofs.FileMode = 0o444
	folderMode                 = iofs.ModeDir | 0o755
)

var rootInfo = fileInfo{name: ".", mode: folderMode}

// file returns the directory entry behind a FileInfo of the view.
func (i fileInfo) file() File {
	file, _ := i.sys.(File)
	return file
}

// entries lists the view's folder: the volume's files, and those that are open
// but not yet on the volume.
func (v *view) entries() ([]fileInfo, error) {
	if err := v.drive.Refresh(); err != nil {
		return nil, err
	}
	files, err := v.volume.List()
	for _, key := range slices.Sorted(maps.Keys(v.open)) {
		open := v.open[key]
		if !open.dirty {
			continue
		}
		i := slices.IndexFunc(files, func(f File) bool { return f.Key == key })
		if i < 0 {
			i = len(files)
			files = append(files, open.entry)
		}
		files[i].Size = int64(len(open.data))
	}
	info := v.volume.Info()
	entries := make([]fileInfo, len(files))
	for i, name := range info.Names.HostNames(files) {
		mode := writableMode
		if files[i].Structure || info.ReadOnly != nil || info.AppendOnly {
			mode = readOnlyMode
		}
		entries[i] = fileInfo{name, files[i].Size, mode, files[i].ModTime, files[i]}
	}
	return entries, err
}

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

// find looks a path up by host name, and failing that by the name on the disk
// that it stands for, which may be in another case.
func (v *view) find(name string) (fileInfo, error) {
	base, err := baseName(name)
	if err != nil || base == "" {
		return rootInfo, err
	}
	entries, listErr := v.entries()
	diskName, _ := v.volume.Info().Names.DiskName(base) // a real disk can hold an invalid name
	i := slices.IndexFunc(entries, func(e fileInfo) bool { return e.name == base })
	if i < 0 {
		i = slices.IndexFunc(entries, func(e fileInfo) bool { return e.file().Key == diskName })
	}
	switch {
	case i >= 0:
		return entries[i], nil
	case listErr != nil:
		return fileInfo{}, listErr
	}
	return fileInfo{}, v.drive.Explain(diskName, iofs.ErrNotExist)
}

// newName returns the system's name for a file that is to be made.
func (v *view) newName(name string) (string, error) {
	base, err := baseName(name)
	if err != nil {
		return "", err
	}
	return v.volume.Info().Names.DiskName(base)
}
