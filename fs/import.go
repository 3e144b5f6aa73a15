package fs

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"maps"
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

	// Text converts host text to the system's form, and leaves other files as they
	// are. The text may be in UTF-8, UTF-16 or Windows-1252, and end in Ctrl-Z.
	Text    bool
	Charset encoding.Encoding // for Text, in place of the format's own

	// Replace allows files that are on the disk to be replaced.
	Replace bool
}

// Imported is the outcome for one file of an [Import].
type Imported struct {
	Path string // on the host

	// PassedOver is set for the copy of a structure file that an Export made. The
	// disk has its own, so the copy is not added.
	PassedOver bool

	// Unconverted says why Import.Text left the file as it is. It is nil otherwise.
	Unconverted error
}

// Run adds all the files and saves the drive, or adds none if one fails. It
// passes over the copies of a disk's own structure that an Export made, and
// returns those.
func (im Import) Run(drive *Drive, host afero.Fs, paths ...string) (passed []*SkipError, err error) {
	outcomes, err := im.RunWithAttrs(drive, nil, host, paths...)
	for _, outcome := range outcomes {
		if outcome.PassedOver {
			passed = append(passed, &SkipError{outcome.Path, ErrStructure})
		}
	}
	return passed, err
}

// RunWithAttrs is [Import.Run], but gives every file some attributes, which take
// precedence over those of a sidecar. It returns the outcome for each file.
func (im Import) RunWithAttrs(drive *Drive, attrs Attrs, host afero.Fs, paths ...string) ([]Imported, error) {
	if host == nil {
		return nil, errNoHost
	}
	if reason := drive.Info().ReadOnly; reason != nil {
		return nil, hostError(drive.Path(), reason)
	}
	job := importJob{
		Import: im, attrs: attrs, format: drive.Format(), host: host, several: len(paths) > 1,
		sidecars: map[string]sidecar{}, added: map[string]int{},
	}
	var outcomes []Imported
	err := drive.atomically(func(v Volume) (err error) {
		job.before, err = v.List()
		if err != nil {
			return hostError(drive.Path(), err)
		}
		for _, path := range paths {
			outcome := Imported{Path: path}
			if err := job.add(v, &outcome); err != nil {
				return hostError(path, err)
			}
			outcomes = append(outcomes, outcome)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return outcomes, drive.Save()
}

var errExactCopy = errors.New("its sidecar marks it as an exact copy from a disk")

// An importJob is one run of an Import.
type importJob struct {
	Import
	attrs    Attrs
	format   *Format
	host     afero.Fs
	several  bool               // there is more than one file
	before   []File             // what the volume held at the start
	sidecars map[string]sidecar // by folder
	added    map[string]int     // how many files of each name have been added
}

func (j importJob) add(v Volume, outcome *Imported) error {
	entry, err := j.entry(outcome.Path)
	if err != nil {
		return err
	}
	if entry.Structure && j.Name == "" {
		if !j.several {
			return ErrStructure
		}
		outcome.PassedOver = true
		return nil
	}
	key, err := j.key(entry)
	if err != nil {
		return err
	}
	data, _, err := readHost(j.host, outcome.Path, maxTextShrink*v.Info().Size, ErrNoSpace)
	if err != nil {
		return err
	}
	if j.Text {
		converted, err := j.convert(entry, data)
		switch {
		case err == nil:
			data = converted
		case errors.Is(err, ErrBinary), err == errExactCopy:
			outcome.Unconverted = err
		default:
			return err
		}
	}
	return v.Write(key, data, j.attrsFor(entry))
}

func (j importJob) convert(entry sidecarFile, data []byte) ([]byte, error) {
	if entry.isExact(data) {
		return nil, errExactCopy
	}
	return j.format.systemText(data, j.Charset)
}

func (j importJob) attrsFor(entry sidecarFile) Attrs {
	if len(j.attrs) == 0 {
		return entry.Attrs
	}
	merged := Attrs{}
	maps.Copy(merged, entry.Attrs)
	maps.Copy(merged, j.attrs)
	return merged
}

// entry returns what the sidecar in a file's folder says of it.
func (j importJob) entry(path string) (sidecarFile, error) {
	dir, name := filepath.Dir(path), filepath.Base(path)
	side, read := j.sidecars[dir]
	if !read {
		var err error
		side, _, err = readSidecar(j.host, dir)
		if err != nil {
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
	if err != nil {
		return "", err
	}
	// Only a sidecar can ask for the same name twice.
	if j.added[name] > 0 && entry.Name == nil {
		return "", ErrNameTaken
	}
	j.added[name]++
	key := Key(name, j.added[name])
	i := slices.IndexFunc(j.before, func(f File) bool { return f.Key == key })
	switch {
	case i >= 0 && j.before[i].Structure:
		return "", ErrStructure
	case i >= 0 && !j.Replace:
		return "", fmt.Errorf("%s: %w on the disk", Printable(name), iofs.ErrExist)
	}
	return key, nil
}
