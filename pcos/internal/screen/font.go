package screen

import (
	_ "embed"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The size of a glyph in dots.
const (
	GlyphWidth  = 8
	GlyphHeight = 10
)

// A Glyph is a character's rows of dots from the top, with the leftmost dot in
// the highest bit. Letters use the five columns on the right.
type Glyph [GlyphHeight]byte

// A Font has a glyph for each code.
type Font [256]Glyph

// glyphs has bands of a line of characters and then their dots, from the second
// row of a glyph down.
//
//go:embed glyphs.txt
var glyphs string

// drawn holds the glyphs of that file.
type drawn map[rune]Glyph

func readGlyphs() drawn {
	all := drawn{}
	for band := range slices.Chunk(strings.Split(strings.TrimSpace(glyphs), "\n"), GlyphHeight) {
		chars := strings.Fields(strings.ReplaceAll(band[0], "◌", ""))
		for i, char := range chars {
			var g Glyph
			for row := 1; row < GlyphHeight; row++ {
				g[row] = parseDots(band[row][i*6:][:5], '#')
			}
			all[[]rune(char)[0]] = g
		}
	}
	return all
}

func parseDots(dots string, lit byte) (row byte) {
	for _, dot := range []byte(dots) {
		if row <<= 1; dot == lit {
			row |= 1
		}
	}
	return row
}

// NewFont returns the built-in font for a character set.
func NewFont(chars *[256]rune) *Font {
	all, font := readGlyphs(), new(Font)
	for code, char := range chars {
		font[code] = all.glyph(char)
	}
	return font
}

// glyph makes the letters that are not drawn out of those that are.
func (all drawn) glyph(char rune) Glyph {
	const greek, latin, cedilla = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEZHIKMNOPTYX", '\u0327'
	if i := slices.Index([]rune(greek), char); i >= 0 {
		char = rune(latin[i])
	}
	parts := []rune(norm.NFD.String(string(char)))
	g := all[parts[0]]
	switch {
	case len(parts) == 1:
	case parts[1] == cedilla:
		g[8], g[9] = 0b00100, 0b01100
	default:
		if unicode.IsUpper(char) { // it loses a row, to make room for the accent
			g[2], g[3] = g[1], g[2]
		}
		g[0], g[1] = all[parts[1]][1], all[parts[1]][2]
	}
	return g
}
