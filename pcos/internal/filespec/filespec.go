// Package filespec parses the names by which PCOS finds a file:
//
//	[VOLUME[/PASSWORD]:]NAME[/PASSWORD]
//
// A volume is the disk in a drive. It is named by the drive's number or by the
// disk's own name.
package filespec

import (
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
)

// A Volume is the part of a name before the colon. Either field may be empty.
type Volume struct {
	ID       string // a drive's number or a disk's name
	Password string
}

// A File is a whole name. Its Name may be a pattern, or empty.
type File struct {
	Volume         Volume
	Name, Password string
}

// Rules says which names a release of PCOS accepts.
type Rules struct {
	// Forbidden has the characters that this release refuses, besides those that
	// all releases do.
	Forbidden string
}

// ValidName reports whether text can be a name or a password.
func (r Rules) ValidName(text string) bool {
	return disk.ValidName(text) && !strings.ContainsAny(text, r.Forbidden)
}

// Parse splits text into its parts, and reports whether they are all valid.
func (r Rules) Parse(text string) (spec File, ok bool) {
	volume, file, hasVolume := strings.Cut(text, ":")
	if hasVolume {
		spec.Volume.ID, spec.Volume.Password, _ = strings.Cut(volume, "/")
	} else {
		file = text
	}
	spec.Name, spec.Password, _ = strings.Cut(file, "/")

	if hasVolume && !r.ValidName(spec.Volume.ID) {
		return spec, false
	}
	withoutWildcards := strings.NewReplacer("*", "x", "?", "x").Replace(spec.Name)
	for _, part := range []string{spec.Volume.Password, withoutWildcards, spec.Password} {
		if part != "" && !r.ValidName(part) {
			return spec, false
		}
	}
	return spec, true
}

// HasWildcards reports whether the name is a pattern with * or ?.
func (f File) HasWildcards() bool { return strings.ContainsAny(f.Name, "*?") }

// NamesOneFile reports whether the name is neither empty nor a pattern.
func (f File) NamesOneFile() bool { return f.Name != "" && !f.HasWildcards() }

// Selects reports whether a file on a disk is meant. An empty name selects all
// files. A hidden file is selected only by its exact name.
func (f File) Selects(file *disk.File) bool {
	switch {
	case f.NamesOneFile():
		return file.Name == f.Name
	case file.Hidden:
		return false
	}
	return f.Name == "" || matches([]rune(f.Name), []rune(file.Name))
}

// matches reports whether a name fits a pattern in which * stands for any text
// and ? for any one character.
func matches(pattern, name []rune) bool {
	var p, n int     // the next character of the pattern, and of the name
	lastStar := -1   // the place in the pattern of the last * so far
	starMatched := 0 // the place in the name where the text for that * ends
	for n < len(name) {
		switch {
		case p < len(pattern) && pattern[p] == '*':
			lastStar = p
			starMatched = n
			p++
		case p < len(pattern) && (pattern[p] == '?' || pattern[p] == name[n]):
			p++
			n++
		case lastStar >= 0:
			// Let the last * take one more character, and try again after it.
			starMatched++
			p = lastStar + 1
			n = starMatched
		default:
			return false
		}
	}
	return strings.Trim(string(pattern[p:]), "*") == ""
}

// WithoutVolume returns the part of a name after the colon, or all of a name
// that has none.
func WithoutVolume(text string) string { return text[strings.Index(text, ":")+1:] }

// OrAll turns a volume without a file's name, such as "1:", into the pattern for
// all its files. An empty text stays empty, so that it never selects anything.
func OrAll(text string) string {
	file := WithoutVolume(text)
	hasVolume := file != text
	if !hasVolume || file != "" && file[0] != '/' {
		return text
	}
	return strings.TrimSuffix(text, file) + "*" + file
}
