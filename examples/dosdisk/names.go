package main

import (
	"fmt"
	iofs "io/fs"
	"path"
	"strings"

	"example.com/dosfamily/fs"
)

// A selection is the NAME arguments of a command.
type selection struct {
	format   *fs.Format
	patterns []string
	literal  map[string]bool // a file has this very name, so it is no glob
	matched  map[string]bool
}

func newSelection(drive *fs.Drive, patterns []string) *selection {
	s := &selection{drive.Format(), patterns, map[string]bool{}, map[string]bool{}}
	if len(patterns) == 0 {
		return s
	}
	for _, volume := range drive.Volumes() {
		files, _ := volume.List() // the command lists them again, and reports it
		for i, host := range s.format.Names.HostNames(files) {
			s.literal[s.fold(files[i].Name)], s.literal[s.fold(host)] = true, true
		}
	}
	return s
}

func (s *selection) fold(name string) string {
	if s.format.Names.FoldCase {
		return strings.ToUpper(name)
	}
	return name
}

// has reports whether a file is named, in the system's spelling or the host's.
// No names at all select every file.
func (s *selection) has(file fs.File, host string) bool {
	found := len(s.patterns) == 0
	for _, pattern := range s.patterns {
		if s.matches(s.fold(pattern), s.fold(file.Name)) || s.matches(s.fold(pattern), s.fold(host)) {
			found, s.matched[pattern] = true, true
		}
	}
	return found
}

func (s *selection) matches(pattern, name string) bool {
	if s.literal[pattern] {
		return pattern == name
	}
	// A slash is an ordinary character in these names.
	plain := strings.NewReplacer("/", "\u2215")
	ok, _ := path.Match(plain.Replace(pattern), plain.Replace(name)) // a bad pattern matches nothing
	return ok
}

// missing returns an error for each name that selected nothing.
func (s *selection) missing(image string) (errs []error) {
	for _, pattern := range s.patterns {
		if !s.matched[pattern] {
			errs = append(errs, fmt.Errorf("%s: %s: %w", image, pattern, iofs.ErrNotExist))
		}
	}
	return errs
}
