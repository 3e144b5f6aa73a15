package pcos

import (
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
)

// A volumeSpec is a drive's number or a volume's name, and a password. Each may
// be empty.
type volumeSpec struct{ id, password string }

// A fileSpec is [VOLUME[/PASSWORD]:]NAME[/PASSWORD].
type fileSpec struct {
	volume         volumeSpec
	name, password string
}

// parseSelection accepts a name that has wildcards, or is missing.
func (s *System) parseSelection(text string) (spec fileSpec, err error) {
	ok := true
	if volume, file, found := strings.Cut(text, ":"); found {
		spec.volume.id, spec.volume.password, ok = s.cutPassword(volume)
		ok, text = ok && s.validName(spec.volume.id), file
	}
	var passwordOK bool
	spec.name, spec.password, passwordOK = s.cutPassword(text)
	plain := strings.NewReplacer("*", "x", "?", "x").Replace(spec.name)
	if !ok || !passwordOK || spec.name != "" && !s.validName(plain) {
		return spec, ErrFileName
	}
	return spec, nil
}

func (s *System) validName(name string) bool {
	return disk.ValidName(name) && !strings.ContainsAny(name, s.release.alsoForbidden)
}

func (s *System) cutPassword(text string) (name, password string, ok bool) {
	name, password, _ = strings.Cut(text, "/")
	return name, password, password == "" || s.validName(password)
}

// parseFileSpec wants the name of one file.
func (s *System) parseFileSpec(text string) (fileSpec, error) {
	spec, err := s.parseSelection(text)
	if spec.name == "" || spec.hasWildcards() {
		return spec, ErrFileName
	}
	return spec, err
}

// parseVolumeSpec wants a volume with its colon, and nothing more.
func (s *System) parseVolumeSpec(text string) (volumeSpec, error) {
	if !strings.HasSuffix(text, ":") {
		return volumeSpec{}, ErrParameter
	}
	spec, err := s.parseSelection(text)
	return spec.volume, err
}

func (spec fileSpec) hasWildcards() bool { return strings.ContainsAny(spec.name, "*?") }

// selects reports whether a file is meant. A hidden one answers only to its name.
func (spec fileSpec) selects(f *disk.File) bool {
	if spec.name != "" && !spec.hasWildcards() {
		return f.Name == spec.name
	}
	return !f.Hidden && (spec.name == "" || matches([]rune(spec.name), []rune(f.Name)))
}

// matches takes * for any text and ? for any one character.
func matches(pattern, name []rune) bool {
	p, n := 0, 0
	star, resume := -1, 0 // the last *, and where the text that it stands for ends
	for n < len(name) {
		switch {
		case p < len(pattern) && pattern[p] == '*':
			star, resume, p = p, n, p+1
		case p < len(pattern) && (pattern[p] == '?' || pattern[p] == name[n]):
			p, n = p+1, n+1
		case star >= 0:
			resume++
			p, n = star+1, resume
		default:
			return false
		}
	}
	return strings.Trim(string(pattern[p:]), "*") == ""
}

// withoutVolume returns what follows the colon, if there is one.
func withoutVolume(name string) string { return name[strings.Index(name, ":")+1:] }
