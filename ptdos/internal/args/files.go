package args

import (
	"slices"
	"strings"

	"example.com/dosfamily/ptdos/internal/disk"
)

// ParseType parses a file's type.
func ParseType(text string) (disk.Type, error) {
	t, ok := disk.ParseType(text)
	if !ok {
		return 0, ErrIllegalType
	}
	return t, nil
}

// ParseProtection parses attribute letters. If the text has a sign they change
// the old attributes, and otherwise they replace them.
func ParseProtection(text string, old disk.Protection) (disk.Protection, error) {
	letters, err := ParseOptions(text, "KWRIANE")
	if err != nil {
		return 0, ErrIllegalAttributes
	}
	var protection disk.Protection
	if strings.ContainsAny(text, "+-") {
		protection = old
	}
	for letter, on := range letters {
		bit, _ := disk.ParseProtection(string(letter))
		if on {
			protection |= bit
		} else {
			protection &^= bit
		}
	}
	return protection, nil
}

// TypeKey is the keyword with which a Selection is limited to one type.
const TypeKey = "T"

// A Selection picks files by name and type, for FILES, SAVE and GET.
type Selection struct {
	fileType   *disk.Type // nil for any
	patterns   []string   // in upper case; none means any name
	withHidden bool       // files with the attribute I are picked too
}

// ParseSelection takes the positional arguments as patterns. A pattern is a
// whole name, START>, <END or <PART>.
func ParseSelection(l List, options Options) (Selection, error) {
	s := Selection{withHidden: options.Off('I')}
	if l.Has(TypeKey) {
		t, err := ParseType(l.Value(TypeKey))
		if err != nil {
			return s, err
		}
		s.fileType = &t
	}
	for _, pattern := range l.Positional {
		part := strings.TrimSuffix(strings.TrimPrefix(pattern, "<"), ">")
		switch {
		case len(part) > disk.NameLength && !strings.Contains(part, "/"):
			return s, ErrNameTooLong
		case part != "" && !disk.Format.Names.Valid(part):
			return s, ErrIllegalName
		case pattern != "":
			s.patterns = append(s.patterns, strings.ToUpper(pattern))
		}
	}
	return s, nil
}

// Picks reports whether a file is among the selected ones.
func (s Selection) Picks(name string, spec disk.Spec) bool {
	if s.fileType != nil && spec.Type != *s.fileType {
		return false
	}
	if spec.Protection&disk.NoInfo != 0 && !s.withHidden {
		return false
	}
	name = strings.ToUpper(name)
	return len(s.patterns) == 0 || slices.ContainsFunc(s.patterns, func(pattern string) bool { return matches(name, pattern) })
}

func matches(name, pattern string) bool {
	pattern, anyStart := strings.CutPrefix(pattern, "<")
	pattern, anyEnd := strings.CutSuffix(pattern, ">")
	switch {
	case anyStart && anyEnd:
		return strings.Contains(name, pattern)
	case anyStart:
		return strings.HasSuffix(name, pattern)
	case anyEnd:
		return strings.HasPrefix(name, pattern)
	}
	return name == pattern
}
