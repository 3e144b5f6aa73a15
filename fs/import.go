package fs

import (
	"fmt"
	iofs "io/fs"
	"path/filepath"
	"slices"

	"github.com/spf13/afero"
	"golang.org/x/text/encoding"
)

// An Import puts host files on a disk. A file that the sidecar beside it knows
// gets its name and attributes from there, so an Import undoes an [Export]. The
// zero Import takes exact bytes, and replaces nothing.
type Import struct {
	// Name, if not empty, is the name for a single file, in the system's
	// spelling or the host's.
	Name string

	// Text converts host text to the system's form, and leaves binary files alone.
	Text    bool
	Charset encoding.Encoding // for Text, in place of the format's own

	// Replace allows files that are on the disk to be replaced.
	Replace bool
}

// Run adds all the files and saves the drive, or adds none if one fails. It
// passes over the copies of a disk's own structure that an Export made, and
// returns those.
func (im Import) Run(drive *Drive, host afero.Fs, paths ...string) (passed []*SkipError, err error) {
	if reason := drive.Info().ReadOnly; reason != nil {
		return nil, hostError(drive.Path(), reason)
	}
	job := importJob{Import: im, format: drive.Format(), host: host, sidecars: map[string]sidecar{}, added: map[string]int{}}
	err = drive.atomically(func(v Volume) (err error) {
		if job.before, err = v.List(); err != nil {
			return hostError(drive.Path(), err)
		}
		for _, path := range paths {
			switch err := job.add(v, path); {
			case err == errExportedStructure && len(paths) > 1:
				passed = append(passed, &SkipError{path, ErrStructure})
			case err != nil:
				return hostError(path, err)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return passed, drive.Save()
}

var errExportedStructure = kind(ErrStructure.Error(), ErrStructure)

type importJob struct {
	Import
	format   *Format
	host     afero.Fs
	before   []File
	sidecars map[string]sidecar // by folder
	added    map[string]int     // by name
}

func (j importJob) add(v Volume, path string) error {
	entry, err := j.entry(path)
	if err != nil {
		return err
	}
	key, err := j.key(entry)
	if err != nil {
		return err
	}
	data, _, err := readHost(j.host, path, maxTextShrink*v.Info().Size, ErrNoSpace)
	if err == nil && j.Text && !entry.isExact(data) {
		data, err = options{charset: j.Charset}.text(j.format).systemText(data)
	}
	if err != nil {
		return err
	}
	return v.Write(key, data, entry.Attrs)
}

// entry returns what the sidecar in a file's folder says of it.
func (j importJob) entry(path string) (sidecarFile, error) {
	dir, name := filepath.Dir(path), filepath.Base(path)
	side, read := j.sidecars[dir]
	if !read {
		var err error
		if side, _, err = readSidecar(j.host, dir); err != nil {
			return sidecarFile{}, err
		}
		j.sidecars[dir] = side
	}
	i := slices.IndexFunc(side.Files, func(f sidecarFile) bool { return f.Host == name })
	if i < 0 || side.System != j.format.Name {
		return sidecarFile{Host: name}, nil
	}
	return side.Files[i], nil
}

// key returns the key under which a file may be written.
func (j importJob) key(entry sidecarFile) (string, error) {
	if j.Name != "" {
		entry = sidecarFile{Host: j.Name}
	}
	name, err := entry.diskName(j.format.Names)
	switch {
	case entry.Structure:
		return "", errExportedStructure
	case err != nil:
		return "", err
	case j.added[name] > 0 && entry.Name == nil:
		return "", ErrNameTaken
	}
	j.added[name]++
	key := Key(name, j.added[name])
	switch i := slices.IndexFunc(j.before, func(f File) bool { return f.Key == key }); {
	case i >= 0 && j.before[i].Structure:
		return "", ErrStructure
	case i >= 0 && !j.Replace:
		return "", fmt.Errorf("%s: %w on the disk", Printable(name), iofs.ErrExist)
	}
	return key, nil
}
