package screen

import (
	"image"

	"example.com/dosfamily/internal/video"
)

// The M20's dots were about a quarter higher than wide, and a terminal's cells are
// twice as high as wide. So a picture of the right shape has 16 columns to 5 rows.
const (
	shapeColumns = 16
	shapeRows    = 5
)

// Text returns the picture's text alone. That is 64 by 16 characters, or more if
// a window has smaller ones.
func (p *Picture) Text() video.Frame {
	unit := p.finest
	frame := video.NewFrame(p.area.Dx()/unit.CharWidth, Height/unit.LineHeight)
	p.writeText(&frame, p.legibleLetters(), func(cell image.Rectangle) image.Point {
		return image.Pt((cell.Min.X-p.area.Min.X)/unit.CharWidth, cell.Min.Y/unit.LineHeight)
	})
	return frame
}

// Frame returns the picture for a terminal of a size: the graphics as Braille
// characters, and the text as text. The frame is as large as fits and keeps the
// screen's shape, but never too small for the text.
func (p *Picture) Frame(columns, rows int) video.Frame {
	columns = min(columns, rows*shapeColumns/shapeRows)
	rows = min(rows, ceilDiv(columns*shapeRows, shapeColumns))
	columns = max(columns, ceilDiv(p.area.Dx(), p.finest.CharWidth))
	rows = max(rows, ceilDiv(Height, p.finest.LineHeight))

	letters := p.legibleLetters()
	graphics := p.dotsWithout(letters)
	if p.shown == GraphicCursor {
		p.drawCursor(&graphics, p.graphicDot, GlyphWidth)
	}
	lit := func(x, y int) bool { return graphics.at(p.area.Min.Add(image.Pt(x, y))) == White }
	frame := video.Braille(p.area.Size(), lit, columns, rows)
	p.writeText(&frame, letters, func(cell image.Rectangle) image.Point {
		middle := cell.Min.Y + cell.Dy()/2
		return image.Pt((cell.Min.X-p.area.Min.X)*columns/p.area.Dx(), middle*rows/Height)
	})
	return frame
}

// HasGraphics reports whether the picture shows anything but white text on black.
func (p *Picture) HasGraphics() bool { return p.dotsWithout(p.legibleLetters()) != bitmap{} }

// dotsWithout returns the picture's dots with some letters rubbed out.
func (p *Picture) dotsWithout(letters []letter) bitmap {
	dots := p.dots
	for _, l := range letters {
		l.undraw(&dots)
	}
	return dots
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// legibleLetters returns the letters that can be read, from left to right in each row.
func (p *Picture) legibleLetters() []letter {
	var letters []letter
	for y := range p.letters {
		for _, l := range p.letters[y] {
			if l.isLegible(&p.dots) {
				letters = append(letters, l)
			}
		}
	}
	return letters
}

// writeText puts letters and the text cursor into a frame. The function scale says
// where a cell of the screen falls in the frame. A letter that follows another on
// the screen follows it in the frame too, so that scaling tears no word apart.
func (p *Picture) writeText(frame *video.Frame, letters []letter, scale func(cell image.Rectangle) image.Point) {
	columns, rows := frame.Size()
	placed := map[image.Point]image.Point{} // by the top left dot of a cell on the screen
	place := func(cell image.Rectangle) image.Point {
		at, ok := placed[cell.Min]
		if !ok {
			at = scale(cell)
		}
		return image.Pt(min(max(at.X, 0), columns-1), min(at.Y, rows-1))
	}
	for _, l := range letters {
		cell := l.cell()
		at := place(cell)
		frame.Rows[at.Y][at.X] = video.Cell{Char: l.face.Chars[l.code], Inverse: l.background == White}
		placed[cell.Min] = at
		placed[image.Pt(cell.Max.X, cell.Min.Y)] = at.Add(image.Pt(1, 0))
	}
	frame.Cursor = place(p.textCell)
	frame.ShowCursor = p.shown == TextCursor
}
