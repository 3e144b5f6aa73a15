package screen

import (
	"unicode"

	"example.com/dosfamily/internal/video"
)

// The size of a glyph in dots.
const (
	GlyphWidth  = 8
	GlyphHeight = video.GlyphHeight
)

// A Glyph is a character's rows of dots from the top, with the leftmost dot in
// the highest bit. The built-in letters use only the five columns on the right.
type Glyph = video.Glyph

// A Font has a glyph for each code.
type Font [256]Glyph

// NewFont returns the built-in font for a character set.
func NewFont(chars *[256]rune) *Font {
	font := new(Font)
	for code, char := range chars {
		font[code], _ = video.GlyphFor(char) // a code without a character stays blank
	}
	return font
}

// A Typeface is a font, together with the character that each code stands for. The
// screen keeps a pointer to it, so it must not change once it is in use.
type Typeface struct {
	Font  *Font
	Chars *[256]rune
}

// has reports whether a code is ASCII, or else has a glyph with any dots.
func (t *Typeface) has(code byte) bool { return code <= unicode.MaxASCII || t.Font[code] != Glyph{} }
