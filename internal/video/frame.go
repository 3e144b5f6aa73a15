// Package video is what the systems' screens have in common.
//
// A [Frame] is a screen's contents at one moment, as a grid of characters. A
// [Painter] shows frames on an ANSI terminal, and [Frame.Image] draws one as a
// picture. A [Mirror] hands a screen to another goroutine. A [Teletype] is the
// screen of a plain serial terminal.
package video

import (
	"image"
	"strings"
)

// A Cell is one character's place on a screen. The zero Cell is blank.
type Cell struct {
	Char    rune
	Inverse bool // dark on light
}

// shown returns the cell's character, with a space for the zero Cell.
func (c Cell) shown() rune {
	if c.Char == 0 {
		return ' '
	}
	return c.Char
}

func (c Cell) isBlank() bool { return c.shown() == ' ' && !c.Inverse }

// A Frame is what a screen shows. Block graphics and dots are the Unicode
// characters for them: see [Sextant] and [Braille].
type Frame struct {
	Rows       [][]Cell    // all of the same length
	Cursor     image.Point // the column and the row, counted from 0
	ShowCursor bool
}

// NewFrame returns a blank frame.
func NewFrame(columns, rows int) Frame {
	cells := make([]Cell, columns*rows)
	f := Frame{Rows: make([][]Cell, rows)}
	for row := range f.Rows {
		f.Rows[row] = cells[row*columns:][:columns]
	}
	return f
}

// Size returns the number of columns and of rows.
func (f Frame) Size() (columns, rows int) {
	if len(f.Rows) == 0 {
		return 0, 0
	}
	return len(f.Rows[0]), len(f.Rows)
}

// Print puts a text into a row from a column on, as much of it as fits.
func (f Frame) Print(column, row int, text string) {
	for _, char := range text {
		if column >= len(f.Rows[row]) {
			return
		}
		f.Rows[row][column] = Cell{Char: char}
		column++
	}
}

// Text returns the characters of each row, without trailing spaces.
func (f Frame) Text() []string {
	lines := make([]string, len(f.Rows))
	for i, row := range f.Rows {
		var line strings.Builder
		for _, cell := range row {
			line.WriteRune(cell.shown())
		}
		lines[i] = strings.TrimRight(line.String(), " ")
	}
	return lines
}
