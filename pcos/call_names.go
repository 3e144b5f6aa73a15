package pcos

import (
	"errors"

	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/filespec"
)

// Each call that takes a file's name has two halves. The first, in this file, turns
// the name into a location or an entry. The second works on that. Commands that
// take patterns use the second half directly, since real disks hold names that
// cannot be typed, and even the same name twice.

// A location is a name on a volume, whether or not a file of that name exists.
type location struct {
	volume   volume
	name     string
	password string // as it was given
}

// An entry is a file on a volume.
type entry struct {
	*disk.File
	volume        volume
	givenPassword string
}

// fullName returns the file's name with the drive in front.
func (e entry) fullName() string { return e.volume.qualify(e.Name) }

func (at location) fullName() string { return at.volume.qualify(at.name) }

// at returns the location of a name on this volume.
func (v volume) at(spec filespec.File) location { return location{v, spec.Name, spec.Password} }

// find returns the file at a location.
func (at location) find() (entry, error) {
	f, err := at.volume.Find(at.name)
	if err == nil {
		return entry{f, at.volume, at.password}, nil
	}
	err = translate(err)
	if errors.Is(err, ErrFileNotFound) {
		// A folder may have a file of this name that could not be loaded.
		err = at.volume.drive.Explain(at.name, ErrFileNotFound)
	}
	return entry{}, err
}

// parseSelection parses a name that may have wildcards, or be only a volume.
func (s *System) parseSelection(text string) (filespec.File, error) {
	spec, ok := s.release.Names.Parse(text)
	if !ok {
		return spec, ErrFileName
	}
	return spec, nil
}

// parseFileName parses the name of one file.
func (s *System) parseFileName(text string) (filespec.File, error) {
	spec, err := s.parseSelection(text)
	if !spec.NamesOneFile() {
		return spec, ErrFileName
	}
	return spec, err
}

// locate starts a call that takes a file's name.
func (s *System) locate(name string) (location, error) {
	spec, err := s.parseFileName(name)
	if err != nil {
		return location{}, err
	}
	if err := s.drives.Refresh(); err != nil {
		return location{}, err
	}
	v, err := s.useEnabled(spec.Volume)
	return v.at(spec), err
}

// findFile starts a call that takes the name of a file that must exist.
func (s *System) findFile(name string) (entry, error) {
	at, err := s.locate(name)
	if err != nil {
		return entry{}, err
	}
	return at.find()
}

// selectFiles returns the files that a name or pattern selects, of which there is
// at least one, and whether it was a pattern.
func (s *System) selectFiles(text string) (entries []entry, isPattern bool, err error) {
	spec, err := s.parseSelection(text)
	if err != nil || spec.Name == "" {
		return nil, false, ErrFileName
	}
	v, err := s.use(spec.Volume)
	if err != nil {
		return nil, false, err
	}
	if !spec.HasWildcards() {
		e, err := v.at(spec).find()
		if err != nil {
			return nil, false, err
		}
		return []entry{e}, false, nil
	}
	for _, f := range v.search(spec) {
		entries = append(entries, entry{f, v, spec.Password})
	}
	if len(entries) > 0 {
		return entries, true, nil
	}
	if err := v.DirectoryErr(); err != nil {
		return nil, true, translate(err)
	}
	return nil, true, ErrFileNotFound
}
