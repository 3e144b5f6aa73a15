package video

import (
	_ "embed"
	"slices"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The size of a glyph in dots.
const (
	GlyphWidth  = 5
	GlyphHeight = 10
)

// A Glyph is a character's rows of dots from the top. The rightmost dot of a row
// is its lowest bit. The top row is for accents, and the two lowest for descenders.
type Glyph [GlyphHeight]byte

// glyphFile consists of bands. Each has a line of characters, and below it their
// dots from the second row of a glyph down.
//
//go:embed glyphs.txt
var glyphFile string

var drawnGlyphs = sync.OnceValue(func() map[rune]Glyph {
	const accentCarrier = "◌"
	glyphs := map[rune]Glyph{' ': {}}
	lines := strings.Split(strings.TrimSpace(glyphFile), "\n")
	for band := range slices.Chunk(lines, GlyphHeight) {
		for i, char := range strings.Fields(strings.ReplaceAll(band[0], accentCarrier, "")) {
			var glyph Glyph
			for row := 1; row < GlyphHeight; row++ {
				glyph[row] = parseDots(strings.Fields(band[row])[i])
			}
			glyphs[[]rune(char)[0]] = glyph
		}
	}
	return glyphs
})

func parseDots(dots string) (row byte) {
	for _, dot := range dots {
		row <<= 1
		if dot == '#' {
			row |= 1
		}
	}
	return row
}

// GlyphFor returns the dots of a character, if the font has it. The font has
// ASCII, the Western European letters and the Greek capitals.
func GlyphFor(char rune) (Glyph, bool) {
	const (
		greek   = "ΑΒΕΖΗΙΚΜΝΟΡΤΥΧ" // these look like the Latin letters below
		latin   = "ABEZHIKMNOPTYX"
		cedilla = '\u0327'
	)
	if i := slices.Index([]rune(greek), char); i >= 0 {
		char = rune(latin[i])
	}
	// A letter with an accent is put together from the two.
	parts := []rune(norm.NFD.String(string(char)))
	glyph, found := drawnGlyphs()[parts[0]]
	switch {
	case len(parts) == 1:
	case parts[1] == cedilla:
		glyph[GlyphHeight-2], glyph[GlyphHeight-1] = 0b00100, 0b01100
	default:
		if unicode.IsUpper(char) { // a capital loses a row, to make room for the accent
			glyph[2], glyph[3] = glyph[1], glyph[2]
		}
		accent := drawnGlyphs()[parts[1]]
		glyph[0], glyph[1] = accent[1], accent[2]
	}
	return glyph, found
}
