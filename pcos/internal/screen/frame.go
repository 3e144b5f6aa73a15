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
	p.writeText(&frame, func(cell image.Rectangle) image.Point {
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

	graphics := p.graphics()
	if p.shown == GraphicCursor {
		p.drawCursor(&graphics, p.graphicDot, GlyphWidth)
	}
	lit := func(x, y int) bool { return graphics.at(p.area.Min.Add(image.Pt(x, y))) == White }
	frame := video.Braille(p.area.Size(), lit, columns, rows)
	p.writeText(&frame, func(cell image.Rectangle) image.Point {
		middle := cell.Min.Y + cell.Dy()/2
		return image.Pt((cell.Min.X-p.area.Min.X)*columns/p.area.Dx(), middle*rows/Height)
	})
	return frame
}

// HasGraphics reports whether the picture shows anything but white text on black.
func (p *Picture) HasGraphics() bool { return p.graphics() != bitmap{} }

// graphics returns the picture's dots with its legible letters rubbed out.
func (p *Picture) graphics() bitmap {
	dots := p.dots
	for l := range p.letters.all() {
		if l.isLegible(&p.dots) {
			l.undraw(&dots)
		}
	}
	return dots
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

// writeText puts the legible letters and the text cursor into a frame. The function
// scale says where a cell of the screen falls in the frame.
//
// A letter that follows another on the screen follows it in the frame too, so that
// scaling tears no sentence apart. After several blanks, the text goes on at its
// scaled place, so that a caption stays by the graphics that it belongs to.
func (p *Picture) writeText(frame *video.Frame, scale func(cell image.Rectangle) image.Point) {
	columns, rows := frame.Size()
	placed := map[image.Point]image.Point{} // by the top left dot of a cell on the screen
	place := func(cell image.Rectangle) image.Point {
		at, ok := placed[cell.Min]
		if !ok {
			at = scale(cell)
		}
		return image.Pt(min(max(at.X, 0), columns-1), min(at.Y, rows-1))
	}
	var previous letter
	for l := range p.letters.all() {
		cell := l.cell()
		at := place(cell)
		if l.isLegible(&p.dots) {
			frame.Rows[at.Y][at.X] = video.Cell{Char: l.face.Chars[l.code], Inverse: l.background == White}
		}
		placed[cell.Min] = at
		if l.code != ' ' || previous.code != ' ' {
			placed[image.Pt(cell.Max.X, cell.Min.Y)] = at.Add(image.Pt(1, 0))
		}
		previous = l
	}
	frame.Cursor = place(p.textCell)
	frame.ShowCursor = p.shown == TextCursor
}
