package screen

import "image"

// A Picture is what the screen shows at one moment. Nothing in it changes with the
// screen, so another goroutine may look at it. Pictures can be compared.
type Picture struct {
	dots    bitmap
	letters letterGrid
	area    image.Rectangle // that the windows take
	finest  Spacing         // the smallest cell width and height of any window

	// The cursors of the current window.
	shown      CursorKind
	textCell   image.Rectangle
	graphicDot image.Point
	shape      [ShapeHeight]byte // of the one that is shown
}

// CopyTo makes a picture show the screen as it is now.
func (s *Screen) CopyTo(p *Picture) {
	p.dots = *s.dots()
	p.letters = s.letters
	p.area = s.area
	p.finest = Spacing{WideChar, MaxLineHeight}
	for _, w := range s.windows {
		if w != nil {
			p.finest.CharWidth = min(p.finest.CharWidth, w.spacing.CharWidth)
			p.finest.LineHeight = min(p.finest.LineHeight, w.spacing.LineHeight)
		}
	}
	w := s.current
	p.shown = w.Shown
	p.textCell = w.dotsOfCell(w.Cursor())
	p.graphicDot = w.onScreen(w.GraphicCursor)
	p.shape = w.TextMark.Shape
	if w.Shown == GraphicCursor {
		p.shape = w.GraphicMark.Shape
	}
}

// HasDotsOf reports whether a picture has the same dots as the screen has now.
func (p *Picture) HasDotsOf(s *Screen) bool { return p.dots == *s.dots() }

// Image returns the dots, with the cursor drawn on them.
func (p *Picture) Image() *image.Paletted {
	dots := p.dots
	switch p.shown {
	case TextCursor:
		p.drawCursor(&dots, p.textCell.Min, p.textCell.Dx())
	case GraphicCursor:
		p.drawCursor(&dots, p.graphicDot, GlyphWidth)
	}
	return dots.image(Bounds)
}

func (p *Picture) drawCursor(dots *bitmap, corner image.Point, width int) {
	for y, row := range p.shape {
		for x := range width {
			if row&(0x80>>x) != 0 {
				dot := corner.Add(image.Pt(x, y))
				dots.set(dot, dots.at(dot)^White)
			}
		}
	}
}
