package newdos

import (
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
	"example.com/dosfamily/newdos/internal/trs80"
)

// A selection narrows down the files for DIR, PURGE and COPY. The zero selection includes all.
type selection struct {
	user      bool    // only files that are neither system files nor invisible
	updated   bool    // only files that were written since their flag was reset
	extension *string // only files with this extension, which may be empty
}

// takeExtension takes the argument /EXT, if that comes next.
func (s *selection) takeExtension(p *syntax.Parser) bool {
	found := p.Take("/")
	if found {
		s.extension = new(p.Extension())
	}
	return found
}

func (s selection) includes(f disk.File) bool {
	switch {
	case s.user && (f.System || f.Invisible):
		return false
	case s.updated && !f.Updated:
		return false
	}
	return s.extension == nil || f.Name.Extension() == *s.extension
}

// visible replaces the characters of a name that the display would obey as codes.
func visible(name string) string {
	return strings.Map(func(c rune) rune {
		if c < ' ' || c >= trs80.Spaces {
			return '?'
		}
		return c
	}, name)
}
