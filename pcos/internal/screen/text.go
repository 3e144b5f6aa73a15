package screen

import (
	"bytes"
	"image"
)

// NewLine is the control code that the M20's text files have at the end of a line.
const NewLine = 0x1E

const tabWidth = 8

// Obeys reports whether a code is one of the control codes that Print acts on.
func Obeys(code byte) bool { return bytes.IndexByte([]byte("\a\b\t\n\f\r\x1E"), code) >= 0 }

// Cells returns the window as columns and rows of text, counted from 0.
func (w *Window) Cells() image.Rectangle {
	return image.Rect(0, 0, w.bounds.Dx()/w.spacing.CharWidth, w.bounds.Dy()/w.spacing.LineHeight)
}

// dotsOf returns the part of the screen that some cells take.
func (w *Window) dotsOf(cells image.Rectangle) image.Rectangle {
	corner := func(cell image.Point) image.Point {
		return w.bounds.Min.Add(image.Pt(cell.X*w.spacing.CharWidth, cell.Y*w.spacing.LineHeight))
	}
	return image.Rectangle{corner(cells.Min), corner(cells.Max)}
}

// dotsOfCell returns the part of the screen that one cell takes.
func (w *Window) dotsOfCell(cell image.Point) image.Rectangle {
	return w.dotsOf(image.Rectangle{cell, cell.Add(image.Pt(1, 1))})
}

// Cursor returns the text cursor's column and row, counted from 0.
func (w *Window) Cursor() image.Point { return w.cursor }

// MoveCursor puts the text cursor in one of the window's Cells.
func (w *Window) MoveCursor(cell image.Point) {
	w.cursor = cell
	w.lineIsFull = false
}

// Print draws text at the cursor, and wraps and scrolls as needed. CR goes to the
// first column, LF down a row, and NewLine does both. Backspace and tab move the
// cursor, and a form feed clears the window. Other control codes do nothing,
// unless the screen ShowsControls.
func (w *Window) Print(text []byte) {
	for _, code := range text {
		switch {
		case w.Cells().Empty() && code != '\f':
			// The window is too low for a line of text.
		case !w.screen.Face.has(code):
			// As on the original, the cursor stays where it is.
		case code >= ' ':
			w.put(code, w.Foreground, w.Background)
		case Obeys(code):
			w.obey(code)
		case w.screen.ShowsControls:
			// A control code appears as its letter, in reverse.
			w.put(code+'@', w.Background, w.Foreground)
		}
	}
}

func (w *Window) obey(code byte) {
	switch code {
	case '\b':
		w.back()
	case '\t':
		w.put(' ', w.Foreground, w.Background)
		for w.Cursor().X%tabWidth != 0 {
			w.put(' ', w.Foreground, w.Background)
		}
	case '\n':
		w.down()
	case '\f':
		w.Clear()
	case '\r':
		w.MoveCursor(image.Pt(0, w.cursor.Y))
	case NewLine:
		w.MoveCursor(image.Pt(0, w.cursor.Y))
		w.down()
	}
}

// back moves the cursor left, to the place of the character that was printed last.
func (w *Window) back() {
	switch {
	case w.cursor.X == 0:
	case w.lineIsFull:
		w.lineIsFull = false
	default:
		w.cursor.X--
	}
}

// down moves the cursor down a row. In the last row it scrolls the window instead.
func (w *Window) down() {
	rows := w.Cells().Dy()
	if w.cursor.Y < rows-1 {
		w.cursor.Y++
		return
	}
	lineHeight := w.spacing.LineHeight
	moved := w.bounds
	moved.Min.Y += lineHeight
	moved.Max.Y = w.bounds.Min.Y + rows*lineHeight
	w.screen.copyArea(moved, w.bounds.Min, Set)

	lastRow := w.bounds
	lastRow.Min.Y = moved.Max.Y - lineHeight
	w.screen.erase(lastRow, w.Background)
}

func (w *Window) put(code byte, foreground, background Color) {
	if w.lineIsFull {
		w.obey(NewLine)
	}
	l := newLetter(w.dotsOfCell(w.cursor), w.screen.Face, code, foreground, background)
	l.draw(w.screen.dots())
	w.screen.letters.add(l)
	if w.cursor.X < w.Cells().Dx()-1 {
		w.cursor.X++
	} else {
		w.lineIsFull = true
	}
}

// ClearCells fills some of the window's Cells with its background.
func (w *Window) ClearCells(cells image.Rectangle) { w.screen.erase(w.dotsOf(cells), w.Background) }

// CopyCells combines the dots of some cells with those at another column and row.
func (w *Window) CopyCells(from image.Rectangle, to image.Point, a Action) {
	w.screen.copyArea(w.dotsOf(from), w.dotsOfCell(to).Min, a)
}

func (s *Screen) copyArea(from image.Rectangle, to image.Point, a Action) {
	s.dots().copyArea(from, to, a)
	s.letters.copyArea(from, to)
}

// Text returns the codes in each row of the window, without blanks at the end.
// Like the original's LSCREEN, it leaves out a character that graphics have touched.
func (w *Window) Text() [][]byte {
	cells := w.Cells()
	rows := make([][]byte, cells.Dy())
	for y := range rows {
		row := bytes.Repeat([]byte{' '}, cells.Dx())
		for x := range row {
			cell := w.dotsOfCell(image.Pt(x, y))
			if l := w.screen.letters.slot(cell.Min); l.cell() == cell && l.isIntact(w.screen.dots()) {
				row[x] = l.code
			}
		}
		rows[y] = bytes.TrimRight(row, " ")
	}
	return rows
}
