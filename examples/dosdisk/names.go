package main

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"path"
	"strings"

	"example.com/dosfamily/fs"
)

// A selection is the NAME arguments of a command.
type selection struct {
	patterns []*pattern
	foldCase bool
}

// A pattern is one NAME. It is read in the strictest sense in which it fits any
// file, so that naming one of two similar files never selects both.
type pattern struct {
	text    string
	sense   sense
	matched bool
}

// A sense is a way of reading a NAME. The strictest comes first.
type sense int

const (
	exactName sense = iota
	nameInOtherCase
	glob
)

func newSelection(volumes []volume, names []string) *selection {
	naming := volumes[0].drive.Format().Names
	s := &selection{foldCase: naming.FoldCase}
	for _, name := range names {
		s.patterns = append(s.patterns, &pattern{text: name, sense: glob})
	}
	if len(names) == 0 {
		return s
	}
	for _, v := range volumes {
		files, _ := v.List() // the command lists them again, and reports it
		for i, host := range naming.HostNames(files) {
			for _, p := range s.patterns {
				for sense := range p.sense {
					if s.fits(p.text, sense, files[i], host) {
						p.sense = min(p.sense, sense)
					}
				}
			}
		}
	}
	return s
}

// fits compares with the system's spelling and with the host's.
func (s *selection) fits(text string, sense sense, file fs.File, host string) bool {
	switch sense {
	case exactName:
		return text == file.Key || text == host
	case nameInOtherCase:
		return s.foldCase && (strings.EqualFold(text, file.Key) || strings.EqualFold(text, host))
	}
	return s.globs(text, file.Name) || s.globs(text, host)
}

func (s *selection) globs(pattern, name string) bool {
	if s.foldCase {
		pattern, name = strings.ToUpper(pattern), strings.ToUpper(name)
	}
	const plainSlash = "\u2215" // a slash is an ordinary character in these names
	ok, _ := path.Match(strings.ReplaceAll(pattern, "/", plainSlash), strings.ReplaceAll(name, "/", plainSlash))
	return ok // a malformed pattern matches nothing
}

// match reports whether a file is selected, and whether by name and not by a glob.
// No names at all select every file.
func (s *selection) match(file fs.File, host string) (selected, outright bool) {
	for _, p := range s.patterns {
		if s.fits(p.text, p.sense, file, host) {
			p.matched = true
			selected = true
			outright = outright || p.sense != glob
		}
	}
	return selected || len(s.patterns) == 0, outright
}

func (s *selection) has(file fs.File, host string) bool {
	selected, _ := s.match(file, host)
	return selected
}

// missing names each pattern that selected nothing.
func (s *selection) missing(image string) error {
	var errs []error
	for _, p := range s.patterns {
		if !p.matched {
			errs = append(errs, fmt.Errorf("%s: %s: %w", image, p.text, iofs.ErrNotExist))
		}
	}
	return errors.Join(errs...)
}

// A pick is a file that was selected.
type pick struct {
	fs.File
	volume        volume
	namedOutright bool
}

// choose opens an image and returns the files that names select, or fails if
// one of the names selects none.
func (t *tool) choose(image string, names []string) (picks []pick, err error) {
	volumes, err := t.open(image, false)
	if err != nil {
		return nil, err
	}
	chosen := newSelection(volumes, names)
	var listErr error
	for _, v := range volumes {
		files, err := v.List()
		listErr = errors.Join(listErr, err)
		for i, host := range v.drive.Format().Names.HostNames(files) {
			if selected, outright := chosen.match(files[i], host); selected {
				picks = append(picks, pick{files[i], v, outright})
			}
		}
	}
	if err := chosen.missing(image); err != nil {
		return nil, errors.Join(err, listErr)
	}
	return picks, nil
}
