package egos

import (
	"bytes"
	"fmt"
	"strings"

	"example.com/dosfamily/shell"
)

// The display has 512 by 256 pixels.
const (
	rows        = 25
	columns     = 73
	charWidth   = 7
	lineHeight  = 10
	topLine     = 0xF8 // heights count upwards
	rightEdge   = 511
	tabDistance = 9
)

// Control characters.
const (
	bell        = 0x07
	clearScreen = 0x0C
	lineEnd     = 0x0D
	eraseRest   = 0x19
)

type position struct{ row, column int }

// display is the screen. Text that just flows goes to the console as it comes.
// On a stream, a move of the cursor becomes a new line and blanks. At a terminal
// it starts a picture of the whole screen, which lasts until the command ends.
type display struct {
	console *shell.Console
	memory  *memory
	cursor  position // where the next character goes
	shown   position // where the console's cursor is
	roll    byte     // how far the screen has been rolled, in pixels
	picture [][]byte // the rows that the terminal has room for, or nil
}

// pixels returns the cursor as its cell holds it, with the ninth bit of the
// width in the height's lowest.
func (d *display) pixels() uint16 {
	x, y := min(d.cursor.column*charWidth, rightEdge), byte(topLine-d.cursor.row*lineHeight)+d.roll
	return uint16(y&^1)<<8 | uint16(x)
}

// change runs an operation between reading and writing the cursor's cell, which
// a program may have changed.
func (d *display) change(operation func()) {
	if cell := d.memory.word(shared(cellCursor)); cell != d.pixels() {
		d.moveTo(int(topLine+d.roll-byte(cell>>8)&^1)/lineHeight, int(cell&rightEdge)/charWidth)
	}
	operation()
	d.publish()
}

func (d *display) publish() {
	d.memory.setWord(shared(cellCursor), d.pixels())
	d.memory.set(shared(cellRoll), d.roll)
}

func (d *display) bottom() int {
	if d.picture != nil {
		return len(d.picture) - 1
	}
	return rows - 1
}

func blankRow() []byte { return bytes.Repeat([]byte{' '}, columns) }

func (d *display) startPicture() {
	if d.picture != nil || d.console.Terminal() == nil {
		return
	}
	d.console.Clear()
	_, height := d.console.Terminal().Size()
	for range max(min(height, rows), 1) {
		d.picture = append(d.picture, blankRow())
	}
	d.shown, d.cursor.row = position{}, min(d.cursor.row, d.bottom())
}

// control sends an escape sequence to the terminal. A failure shows at the
// console's next output.
func (d *display) control(format string, args ...any) {
	_, _ = fmt.Fprintf(d.console.Terminal(), format, args...)
}

func (d *display) repaint() {
	var all strings.Builder
	for i, row := range d.picture {
		fmt.Fprintf(&all, "\x1b[%dH%s\x1b[K", i+1, bytes.TrimRight(row, " "))
	}
	d.control("%s", &all)
	d.shown.row = -1
}

func (d *display) moveTo(row, column int) {
	d.startPicture()
	d.cursor = position{min(max(row, 0), d.bottom()), min(max(column, 0), columns)}
}

// showCursor takes the console's cursor to the display's.
func (d *display) showCursor() {
	switch {
	case d.cursor == d.shown:
	case d.picture != nil:
		// Writing the row's start again lets the console know what is left of the cursor.
		d.control("\x1b[%dH", d.cursor.row+1)
		d.console.Print("\r" + string(d.picture[d.cursor.row][:min(d.cursor.column, columns)]))
	case d.cursor.row != d.shown.row || d.cursor.column < d.shown.column:
		d.console.EndLine()
		d.console.Print(strings.Repeat(" ", d.cursor.column))
	default:
		d.console.Print(strings.Repeat(" ", d.cursor.column-d.shown.column))
	}
	d.shown = d.cursor
}

// print shows text without control characters. Only a picture has a right edge.
func (d *display) print(text []byte, wrap bool) {
	for len(text) > 0 {
		part := text
		if d.picture != nil {
			if d.cursor.column >= columns && !wrap {
				return
			} else if d.cursor.column >= columns {
				d.newLine()
			}
			part = text[:copy(d.picture[d.cursor.row][d.cursor.column:], text)]
		}
		d.showCursor()
		d.console.Print(string(part))
		d.cursor.column += len(part)
		d.shown, text = d.cursor, text[len(part):]
	}
}

func (d *display) newLine() {
	if d.cursor.row == d.bottom() {
		d.rollUp()
	}
	if d.cursor = (position{min(d.cursor.row+1, d.bottom()), 0}); d.picture == nil {
		d.console.Print("\n")
		d.shown = d.cursor
	}
}

// rollUp moves the cursor with the text, since it keeps its pixels.
func (d *display) rollUp() {
	d.roll -= lineHeight
	d.cursor.row = max(d.cursor.row-1, 0)
	if d.picture != nil {
		d.picture = append(d.picture[1:], blankRow())
		d.repaint()
	}
}

func (d *display) rollDown() {
	d.startPicture()
	d.roll += lineHeight
	d.cursor.row = min(d.cursor.row+1, d.bottom())
	if d.picture != nil {
		d.picture = append([][]byte{blankRow()}, d.picture[:d.bottom()]...)
		d.repaint()
	}
}

func (d *display) clear() {
	d.cursor, d.roll = position{}, 0
	if d.picture == nil {
		d.console.EndLine()
		d.shown = d.cursor
		d.startPicture()
		return
	}
	for i := range d.picture {
		d.picture[i] = blankRow()
	}
	d.repaint()
}

func (d *display) eraseRest() {
	if d.picture != nil && d.cursor.column < columns {
		d.showCursor()
		copy(d.picture[d.cursor.row][d.cursor.column:], blankRow())
		d.control("\x1b[K")
	}
}

// write shows a text up to an FF, or unless it may take several lines up to a CR.
// It returns how many bytes it has taken, with the one that ended it.
func (d *display) write(text []byte, lines bool) int {
	var plain []byte
	defer func() { d.print(plain, lines) }()
	for i, b := range text {
		c := b & 0x7F
		switch {
		case b == empty, c == lineEnd && !lines:
			return i + 1
		case ' ' <= c && c <= '~':
			plain = append(plain, c)
			continue
		}
		d.print(plain, lines)
		plain = plain[:0]
		switch c {
		case bell:
			d.console.Print("\a")
		case '\t':
			d.print(blankRow()[:tabDistance-d.cursor.column%tabDistance], lines)
		case clearScreen:
			d.clear()
		case lineEnd:
			d.newLine()
		case eraseRest:
			d.eraseRest()
		}
	}
	return len(text)
}

// echoed notes a line that the console has read, shown and ended.
func (d *display) echoed(text []byte) {
	d.change(func() {
		if d.picture == nil {
			d.console.EndLine()
			d.cursor.column, d.shown.column = 0, 0
			return
		}
		d.repaint()
		d.write(text, false)
	})
}

// settle returns to flowing text, on a new line below all that has been shown.
func (d *display) settle() {
	if d.picture != nil {
		d.cursor = position{}
		for i, row := range d.picture {
			if length := len(bytes.TrimRight(row, " ")); length > 0 {
				d.cursor = position{i, length}
			}
		}
		d.showCursor()
		d.picture = nil
	}
	d.console.EndLine()
	d.cursor = position{rows - 1, 0}
	d.shown = d.cursor
	d.publish()
}
