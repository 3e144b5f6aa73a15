package screen

import (
	"fmt"
	"strconv"
	"strings"
)

// A font file has four lines of heading, and then for each code from the blank
// on a line with its number and the rows of its glyph.
const (
	headingLines = 4
	firstCode    = ' '

	// MinGlyphs and MaxGlyphs bound the number of glyphs in a file.
	MinGlyphs = 95
	MaxGlyphs = 190
)

// Lines returns the font as a file that can be edited, with every glyph up to
// the last that has any dots.
func (f *Font) Lines(title string, country int) []string {
	count := MaxGlyphs
	for count > MinGlyphs && f[firstCode+count-1] == (Glyph{}) {
		count--
	}
	lines := []string{
		title, fmt.Sprint("Country ", country), fmt.Sprint("matrix height = ", GlyphHeight), fmt.Sprint(count, " characters"),
	}
	dots := strings.NewReplacer("0", "-", "1", "X")
	for i, g := range f[firstCode:][:count] {
		lines = append(lines, strconv.Itoa(firstCode+i))
		for _, row := range g {
			lines = append(lines, dots.Replace(fmt.Sprintf("%08b", row)))
		}
	}
	return lines
}

// ParseFont is the inverse of Font.Lines. The numbers before the glyphs, and
// whatever follows the last one, are only for the reader.
func ParseFont(lines []string) (*Font, error) {
	count := 0
	if len(lines) >= headingLines {
		_, _ = fmt.Sscanf(lines[headingLines-1], "%d", &count) // without a number it stays out of range
	}
	if count < MinGlyphs || count > MaxGlyphs {
		return nil, fmt.Errorf("line %d must start with the number of characters, from %d to %d", headingLines, MinGlyphs, MaxGlyphs)
	}
	if want := headingLines + count*(1+GlyphHeight); len(lines) < want {
		return nil, fmt.Errorf("%d characters take %d lines, and there are %d", count, want, len(lines))
	}
	font := new(Font)
	for i := range count {
		for row := range GlyphHeight {
			at := headingLines + i*(1+GlyphHeight) + 1 + row
			dots := strings.TrimRight(lines[at], " ")
			if len(dots) != GlyphWidth || strings.Trim(dots, "-X") != "" {
				return nil, fmt.Errorf("line %d must be %d dots, each - or X", at+1, GlyphWidth)
			}
			font[firstCode+i][row] = parseDots(dots)
		}
	}
	return font, nil
}

// parseDots returns a row of a glyph from its picture in a font file.
func parseDots(dots string) byte {
	var row byte
	for _, dot := range dots {
		row <<= 1
		if dot == 'X' {
			row |= 1
		}
	}
	return row
}
