package screen

import (
	"image"
	"math/bits"
)

// A Pen is the place at which a window draws next. It is the number of a dot in
// the video memory, and so knows nothing of edges: right of the last dot of a row
// is the first dot of the next. Dots beyond the screen read as black.
type Pen int

const (
	dotsPerWord = 16
	penPlaces   = dotsPerByte << 16 // the dots in a whole segment of memory
)

// PenAt returns the pen that programs describe by the offset of a word in the video
// memory, and a mask with one bit of that word.
func PenAt(offset, mask uint16) Pen {
	return Pen(int(offset&^1)*dotsPerByte + bits.LeadingZeros16(mask)%dotsPerWord)
}

// Address is the inverse of PenAt.
func (p Pen) Address() (offset, mask uint16) {
	return uint16(p / dotsPerWord * 2), 0x8000 >> (p % dotsPerWord)
}

// Moved returns the pen some dots further right and further down.
func (p Pen) Moved(right, down int) Pen { return (p + Pen(down*Width+right)) & (penPlaces - 1) }

func (p Pen) dot() image.Point { return image.Pt(int(p%Width), int(p/Width)) }

// MovePen puts the pen at a point that counts from the window's bottom left corner.
func (w *Window) MovePen(to image.Point) {
	dot := w.onScreen(to)
	w.Pen = Pen(0).Moved(dot.X, dot.Y)
}

// PenPoint returns the pen's place, counted from the window's bottom left corner.
func (w *Window) PenPoint() image.Point {
	dot := w.Pen.dot()
	return image.Pt(dot.X-w.bounds.Min.X, w.bounds.Max.Y-1-dot.Y)
}

// Step moves the pen one row down (1) or up (-1), unless that would take it over
// the window's edge. It reports whether the pen moved.
func (w *Window) Step(down int) bool {
	y := w.Pen.dot().Y + down
	if down > 0 && y >= w.bounds.Max.Y || down < 0 && y < w.bounds.Min.Y {
		return false
	}
	w.Pen = w.Pen.Moved(0, down)
	return true
}

// Dot returns the colour of the dot under the pen.
func (w *Window) Dot() Color { return w.screen.dots().at(w.Pen.dot()) }

// Plot applies an action to the dot under the pen, with the window's Ink.
func (w *Window) Plot(a Action) {
	result := w.Background
	if a != Erase {
		result = a.combine(w.Dot(), w.Ink)
	}
	w.screen.dots().set(w.Pen.dot(), result)
}

// Stroke plots a number of dots, and after each moves the pen by a step.
func (w *Window) Stroke(count int, step image.Point, a Action) {
	for range count {
		w.Plot(a)
		w.Pen = w.Pen.Moved(step.X, step.Y)
	}
}

// ReadArea returns the dots of a rectangle whose top left dot is under the pen.
func (w *Window) ReadArea(size image.Point) *image.Paletted {
	corner := w.Pen.dot()
	return w.screen.Image(image.Rectangle{corner, corner.Add(size)})
}

// WriteArea combines a picture, whose colour indices are Colors, with the dots of
// a rectangle whose top left dot is under the pen.
func (w *Window) WriteArea(img *image.Paletted, a Action) {
	b := w.screen.dots()
	for y := range img.Rect.Dy() {
		for x := range img.Rect.Dx() {
			dot := w.Pen.dot().Add(image.Pt(x, y))
			b.set(dot, a.combine(b.at(dot), Color(img.ColorIndexAt(x, y))))
		}
	}
}

// A Scan is the result of filling a part of one row.
type Scan struct {
	Filled  int  // the number of dots
	AtEdge  bool // the window's edge ended it, and not a border
	Changed bool // some dot had another colour before
}

// paint fills the dot under the pen.
func (w *Window) paint(scan *Scan) {
	scan.Filled++
	if w.Dot() != w.screen.Fill {
		scan.Changed = true
		w.screen.dots().set(w.Pen.dot(), w.screen.Fill)
	}
}

// ScanLeft fills leftwards from the dot left of the pen, up to a border or the
// window's edge. The pen ends on the last dot that was filled.
func (w *Window) ScanLeft() Scan {
	var scan Scan
	for w.Pen.dot().X > w.bounds.Min.X {
		next := w.Pen.Moved(-1, 0)
		if w.screen.dots().at(next.dot()) == w.screen.Border {
			return scan
		}
		w.Pen = next
		w.paint(&scan)
	}
	scan.AtEdge = true
	return scan
}

// ScanRight passes over dots of the border's colour from the pen rightwards, and
// gives up at the dot that makes skip of them. Otherwise it fills up to the next
// border or the window's edge, and the pen ends on the dot after the last that was
// filled. It also returns the first dot that was filled, and what is left of skip.
func (w *Window) ScanRight(skip int) (scan Scan, first Pen, left int) {
	room := w.bounds.Max.X - w.Pen.dot().X
	advance := func() {
		w.Pen = w.Pen.Moved(1, 0)
		room--
	}
	for skip > 0 && room > 0 && w.Dot() == w.screen.Border {
		skip--
		if skip > 0 {
			advance()
		}
	}
	if skip <= 0 {
		return scan, 0, 0
	}
	first = w.Pen
	for room > 0 && w.Dot() != w.screen.Border {
		w.paint(&scan)
		advance()
	}
	scan.AtEdge = room <= 0
	return scan, first, skip
}
