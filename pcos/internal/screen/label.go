package screen

import "image"

// A Direction is the way that a label runs.
type Direction int

// The directions.
const (
	Rightward Direction = iota
	Upward
	Downward
)

// A Label says how enlarged text is to be drawn.
type Label struct {
	At        image.Point // its start, from the window's bottom left corner
	Scale     int
	Direction Direction
	Ink       Color
}

// DrawLabel draws a text as far as it is in the window, and returns where it ends.
func (w *Window) DrawLabel(l Label, text []byte) image.Point {
	along := [...]image.Point{Rightward: {1, 0}, Upward: {0, 1}, Downward: {0, -1}}[l.Direction]
	up := image.Pt(-along.Y, along.X)
	at := l.At
	for _, code := range text {
		glyph := w.screen.Face.Font[code]
		for y := range GlyphHeight * l.Scale {
			row := glyph[GlyphHeight-1-y/l.Scale]
			for x := range GlyphWidth * l.Scale {
				dot := at.Add(along.Mul(x)).Add(up.Mul(y))
				if row&(0x80>>(x/l.Scale)) != 0 && w.Contains(dot) {
					w.screen.dots().set(w.onScreen(dot), l.Ink)
				}
			}
		}
		at = at.Add(along.Mul(GlyphWidth * l.Scale))
	}
	return at
}
