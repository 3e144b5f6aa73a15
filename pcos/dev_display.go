package pcos

import (
	"image"

	"example.com/dosfamily/pcos/internal/national"
	"example.com/dosfamily/pcos/internal/screen"
)

// displayModes are the ways to divide the screen into characters, by SSYS's numbers.
var displayModes = [...]*screen.Mode{&screen.Narrow, &screen.Wide}

// A CursorKind is one of the screen's two cursors, or none.
type CursorKind int

// The cursors.
const (
	NoCursor CursorKind = iota
	GraphicCursor
	TextCursor
)

const (
	cursorHeight = 12
	maxBlinkRate = 20
)

// A Cursor is a mark on the screen.
type Cursor struct {
	// For the text cursor, X and Y are the column and row, from 1 at the top left.
	// For the graphic one they count dots, from 0 at the bottom left.
	X, Y int

	// BlinkRate is in changes a second, from 0 to 20. It is for whoever animates
	// the screen; Screen always draws the cursor.
	BlinkRate int

	// Shape has the rows of dots that it inverts, from the top, with the leftmost
	// dot in the highest bit.
	Shape [cursorHeight]byte
}

// A display is the M20's own screen. All text for the console is drawn on it too.
type display struct {
	screen   *screen.Screen
	alphabet *national.Alphabet

	loadedFont  *screen.Font // from WFONT, or nil
	fontAtReset *screen.Font // what loadedFont was after the last reset
	builtInFont *screen.Font // the alphabet's font, once it has been needed

	text, graphic Cursor // the text cursor's place is kept by the screen
	shown         CursorKind
}

func newDisplay(mode screen.Mode) display {
	return display{
		screen:  &screen.Screen{Mode: mode},
		text:    Cursor{Shape: [cursorHeight]byte{9: 0xFF}},
		graphic: Cursor{Shape: [cursorHeight]byte{0xC0, 0xC0}},
		shown:   TextCursor,
	}
}

// font returns the font in which text is drawn now.
func (d *display) font() *screen.Font {
	if d.loadedFont != nil {
		return d.loadedFont
	}
	if d.builtInFont == nil {
		d.builtInFont = screen.NewFont(&d.alphabet.Chars)
	}
	return d.builtInFont
}

// setAlphabet goes back to the built-in font, with another country's letters.
func (d *display) setAlphabet(alphabet *national.Alphabet) {
	d.alphabet = alphabet
	d.loadedFont = nil
	d.builtInFont = nil
}

// image returns the screen's dots with the cursor drawn on them.
func (d *display) image() *image.Paletted {
	img := d.screen.Image(d.font())
	switch d.shown {
	case TextCursor:
		invert(img, d.screen.CursorDot(), d.text.Shape)
	case GraphicCursor:
		invert(img, image.Pt(d.graphic.X, screen.Height-1-d.graphic.Y), d.graphic.Shape)
	}
	return img
}

func invert(img *image.Paletted, at image.Point, shape [cursorHeight]byte) {
	for y, row := range shape {
		for x := range screen.GlyphWidth {
			if row&(0x80>>x) != 0 {
				img.SetColorIndex(at.X+x, at.Y+y, 1-img.ColorIndexAt(at.X+x, at.Y+y))
			}
		}
	}
}
