package egos

import (
	"image"
	"strings"

	"example.com/dosfamily/egos/internal/screen"
	"example.com/dosfamily/internal/video"
	"example.com/dosfamily/shell"
)

// The control characters that the display obeys.
const (
	bell        = 0x07
	tab         = 0x09
	clearScreen = 0x0C
	lineEnd     = 0x0D
	eraseRest   = 0x19
)

// The rows in which the original shows OK and its prompt.
const (
	replyRow  = screen.Rows - 2
	promptRow = screen.Rows - 1
)

// display is the screen, and its likeness on the console.
//
// Text that just flows goes to the console as it comes. When a program moves the
// cursor, a stream gets a new line and blanks. A terminal gets a picture of the
// whole screen instead, until the command ends.
type display struct {
	console *shell.Console
	memory  *memory
	screen  screen.Screen
	mirror  video.Mirror[screen.Screen] // for Snapshot

	painter *video.Painter // not nil while a terminal shows the picture
	shown   image.Point    // where the console's cursor is, as a place on the screen
	moved   bool           // the running command has moved the cursor
}

// change runs an operation on the screen. The cursor's cell is read first, since a
// program may have changed it.
func (d *display) change(operation func()) {
	if cell := d.memory.word(shared(cellCursor)); cell != d.screen.Pixels() {
		d.moveTo(d.screen.PlaceOf(cell))
	}
	operation()
	d.publish()
}

// publish brings the cells, the mirror and a terminal's picture up to date.
func (d *display) publish() {
	d.memory.setWord(shared(cellCursor), d.screen.Pixels())
	d.memory.set(shared(cellColumn), byte(d.screen.Cursor.X))
	d.memory.set(shared(cellRow), byte(d.screen.Cursor.Y))
	d.memory.set(shared(cellRoll), d.screen.Roll)
	d.mirror.Store(d.screen)
	if d.painter != nil {
		d.painter.Paint(d.screen.Frame())
	}
}

// startPicture notes that text no longer just flows. A terminal now gets the picture.
func (d *display) startPicture() {
	d.moved = true
	terminal := d.console.Terminal()
	if d.painter != nil || terminal == nil {
		return
	}
	d.console.Clear()
	_, rows := terminal.Size()
	d.screen.SetHeight(rows)
	d.painter = video.NewPainter(terminal)
}

// endPicture leaves a terminal's picture standing, with the terminal's cursor below it.
func (d *display) endPicture() {
	if d.painter == nil {
		return
	}
	d.painter.Finish()
	d.painter = nil
	d.screen.SetHeight(screen.Rows)
	d.shown = image.Pt(0, d.screen.Cursor.Y)
}

func (d *display) moveTo(place image.Point) {
	d.startPicture()
	d.screen.MoveTo(place)
}

func (d *display) rollDown() {
	d.startPicture()
	d.screen.RollDown()
}

func (d *display) clear() {
	d.console.EndLine()
	d.screen.Clear()
	d.shown = d.screen.Cursor
	d.startPicture()
}

// followCursor takes the console's cursor to the screen's, as well as flowing text can.
func (d *display) followCursor() {
	cursor := d.screen.Cursor
	if cursor.Y != d.shown.Y || cursor.X < d.shown.X {
		d.console.EndLine()
		d.shown.X = 0
	}
	d.console.Print(strings.Repeat(" ", cursor.X-d.shown.X))
	d.shown = cursor
}

// print shows text without control characters. Flowing text on the console has no
// right edge, so nothing of it is lost.
func (d *display) print(text []byte, wrap bool) {
	if len(text) == 0 {
		return
	}
	if d.painter == nil {
		d.followCursor()
		d.console.Print(string(text))
	}
	d.screen.Put(text, wrap)
	d.shown = d.screen.Cursor
}

func (d *display) newLine() {
	if d.painter == nil {
		d.console.Print("\n")
	}
	d.screen.NewLine()
	d.shown = d.screen.Cursor
}

// write shows a text up to an FF, and returns how many bytes it has taken, the last
// one included. Unless the text may have several lines, a CR ends it too.
func (d *display) write(text []byte, severalLines bool) int {
	const charMask = 0x7F
	var plain []byte
	for i, b := range text {
		char := b & charMask
		if ' ' <= char && char <= '~' {
			plain = append(plain, char)
			continue
		}
		d.print(plain, severalLines)
		plain = plain[:0]
		if b == empty || char == lineEnd && !severalLines {
			return i + 1
		}
		d.obey(char)
	}
	d.print(plain, severalLines)
	return len(text)
}

// obey carries out a control character. It ignores one that means nothing.
func (d *display) obey(char byte) {
	switch char {
	case bell:
		d.console.Print("\a")
	case tab:
		d.print([]byte(strings.Repeat(" ", d.nextTabStop()-d.screen.Cursor.X)), false)
	case clearScreen:
		d.clear()
	case lineEnd:
		d.newLine()
	case eraseRest:
		d.screen.EraseRest()
	}
}

// nextTabStop returns the column to which a tab leads. The cells have each stop as
// half its distance in pixels, and a tab goes one pixel past it.
func (d *display) nextTabStop() int {
	for _, stop := range d.memory.bytes(shared(cellTabStops), tabStopCount) {
		if column := (2*int(stop) + 1) / screen.CharWidth; column > d.screen.Cursor.X {
			return column
		}
	}
	return screen.Columns
}

// beforeInput makes the console ready to read a line at the cursor.
func (d *display) beforeInput() {
	d.change(func() {})
	if d.painter == nil {
		d.followCursor()
		return
	}
	// The terminal's line editor must know what stands to the left of the cursor, so
	// that part of the row goes through the console once more.
	frame := d.screen.Frame()
	frame.Cursor.X = 0
	d.painter.Paint(frame)
	row := frame.Text()[frame.Cursor.Y] + strings.Repeat(" ", screen.Columns)
	d.console.Print(row[:d.screen.Cursor.X])
}

// afterInput puts on the screen a line that the console has read, echoed and ended.
// It notes in the cells where the line stands.
func (d *display) afterInput(text []byte) {
	d.memory.setWord(shared(cellFieldStart), d.screen.Pixels())
	d.screen.Put(printable(text), true)
	d.memory.setWord(shared(cellFieldCursor), d.screen.Pixels())
	d.memory.setWord(shared(cellFieldEnd), d.screen.Pixels())
	if d.painter != nil {
		d.painter.Forget() // the line's end may have scrolled the terminal
	} else {
		d.console.EndLine()
		d.screen.NewLine()
		d.shown = d.screen.Cursor
	}
	d.publish()
}

// printable returns a text without the bytes that the display has no shape for.
func printable(text []byte) (kept []byte) {
	for _, b := range text {
		if ' ' <= b && b <= '~' {
			kept = append(kept, b)
		}
	}
	return kept
}

// settle returns to flowing text. The cursor goes to the start of the bottom row,
// and the screen scrolls if that row is in use.
func (d *display) settle() {
	d.endPicture()
	d.console.EndLine()
	if !d.screen.IsBlank(promptRow) {
		d.screen.RollUp()
	}
	d.screen.MoveTo(image.Pt(0, promptRow))
	d.shown = d.screen.Cursor
	d.moved = false
	d.publish()
}

// reply shows the line that says how a command has ended. Below a screen that the
// command has laid out, it goes in the original's row if that is free, so that the
// screen does not scroll.
func (d *display) reply(text string) {
	laidOut := d.moved
	d.settle()
	if laidOut && d.screen.IsBlank(replyRow) {
		d.screen.MoveTo(image.Pt(0, replyRow))
		d.shown = d.screen.Cursor
	}
	d.write([]byte(text+"\r"), true)
	d.publish()
}

// prompt shows the prompt for a command in the bottom row. After a host command, it
// takes the place of the last prompt there.
func (d *display) prompt() {
	d.screen.MoveTo(image.Pt(0, promptRow))
	d.shown = d.screen.Cursor
	d.console.EndLine()
	d.print([]byte(">"), false)
	d.publish()
}
