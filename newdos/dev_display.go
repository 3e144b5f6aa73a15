package newdos

import (
	"fmt"
	"math"
	"unicode/utf8"

	"example.com/dosfamily/internal/video"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

const clearScreen = string(rune(trs80.Home)) + string(rune(trs80.ClearScreen))

// A display is the screen of 64 by 16 characters, and its likeness on the console.
//
// The console ordinarily gets a stream of lines. Once a program at a terminal
// moves the cursor or writes to the screen's memory, lines no longer do, and the
// terminal is painted with the whole screen until the program ends.
type display struct {
	trs80.Screen
	console *shell.Console

	line    []byte         // not yet sent, so that a backspace can still take it back
	cursor  int            // where the last character left the cursor
	last    byte           // that character
	painter *video.Painter // nil while the console gets lines
	drawing bool           // the program has drawn, and is held to the machine's pace
	skipped int            // calls of flushSometimes since the last flush
	passing *passage       // nil unless a character is in a program's own driver

	mirror video.Mirror[trs80.Picture] // for other goroutines
}

func newDisplay(m *machine, console *shell.Console) *display {
	d := &display{Screen: trs80.Screen{Memory: &m.Mem}, console: console}
	d.record(clearScreen)
	return d
}

func (d *display) atTerminal() bool { return d.console.Terminal() != nil }
func (d *display) isPainting() bool { return d.painter != nil }

func (d *display) atLineStart() bool { return d.Cursor()%trs80.Columns == 0 }

// put is the display's driver: it shows a character, or obeys a control code.
func (d *display) put(c byte) {
	if d.breaksLines(c) {
		d.startPainting()
	}
	if d.passing != nil {
		d.passing.handedOn = true
	}
	d.Put(c)
	d.shown(c)
}

// shown takes note of a character that is now on the screen.
func (d *display) shown(c byte) {
	d.cursor = d.Cursor()
	d.last = c
	if !d.isPainting() {
		d.addToLine(c)
	}
}

// A passage is what has happened while a program's own driver had a character.
type passage struct {
	handedOn bool // it called the built-in driver
	wrote    bool // it wrote to the screen's memory
}

// putThrough shows a character by calling a program's own driver. If that puts the
// character on the screen by itself, the console still gets it as part of a line.
func (d *display) putThrough(c byte, driver func()) {
	if d.breaksLines(c) {
		d.startPainting()
	}
	outer := d.passing
	defer func() { d.passing = outer }()
	d.passing = &passage{}
	cursor := d.Cursor()
	driver()
	if !d.passing.handedOn && (d.passing.wrote || d.Cursor() != cursor) {
		d.shown(c)
	}
}

// breaksLines reports whether a stream of lines cannot show what a character does.
func (d *display) breaksLines(c byte) bool {
	movesCursor := c >= trs80.CursorLeft && c <= trs80.CursorUp || c == trs80.LineStart
	movedByProgram := d.Cursor() != d.cursor
	overwritesTop := d.last == trs80.Home && c != trs80.ClearScreen
	return movesCursor || movedByProgram || overwritesTop || c == trs80.WideText
}

func (d *display) addToLine(c byte) {
	switch {
	case c >= trs80.Spaces:
		d.line = fmt.Appendf(d.line, "%*s", int(c-trs80.Spaces), "")
	case c >= ' ':
		d.line = utf8.AppendRune(d.line, trs80.Rune(c))
	case c >= trs80.LineFeed && c <= trs80.Return:
		d.line = append(d.line, '\n')
		d.flush()
	case c == trs80.Backspace && len(d.line) > 0:
		_, size := utf8.DecodeLastRune(d.line)
		d.line = d.line[:len(d.line)-size]
	case c == trs80.Backspace && d.atTerminal():
		d.console.Print("\b \b")
	case c == trs80.Home:
		d.flush()
		d.console.Clear()
	}
	if len(d.line) >= shell.MaxLine {
		d.flush()
	}
}

// record puts a text on the screen that the console has already shown, such as its echo.
func (d *display) record(text string) {
	for _, c := range text {
		d.Put(machineCode(c))
	}
	d.cursor = d.Cursor()
	d.publish()
}

// flush brings the console up to date.
func (d *display) flush() {
	d.skipped = 0
	d.publish()
	if d.isPainting() {
		d.painter.Paint(d.Picture().Frame())
	} else if len(d.line) > 0 {
		d.console.Print(string(d.line))
		d.line = d.line[:0]
	}
}

// flushSometimes is flush for each tick of a program that runs flat out. Those
// ticks come faster than a terminal can be painted.
func (d *display) flushSometimes() {
	const ticksPerPicture = 500
	d.skipped++
	if !d.isPainting() || d.skipped >= ticksPerPicture {
		d.flush()
	}
}

// publish lets snapshot see the screen as it is now.
func (d *display) publish() { d.mirror.Store(d.Picture()) }

func (d *display) snapshot() shell.Snapshot {
	frame := d.mirror.Load().Frame()
	return shell.Snapshot{Rows: frame.Text(), Cursor: frame.Cursor, Image: frame.Image()}
}

// startPainting has a terminal show the whole screen from now on.
func (d *display) startPainting() {
	d.drawing = d.atTerminal()
	if !d.isPainting() && d.atTerminal() {
		d.flush()
		d.console.Clear()
		d.painter = video.NewPainter(d.console.Terminal())
	}
}

// resumeLines undoes startPainting, and leaves the picture standing.
func (d *display) resumeLines() {
	d.flush()
	if d.isPainting() {
		d.painter.Finish()
	}
	d.painter = nil
	d.drawing = false
	d.cursor = d.Cursor()
}

// poke is a program's own write to the screen's memory.
func (d *display) poke(address uint16, c byte) {
	// Programs blink the top right corner while they work, which is not worth a picture.
	const activitySign = trs80.Video + trs80.Columns - 1
	switch {
	case d.passing != nil:
		d.passing.wrote = true
	case d.Memory[address] != c && address != activitySign:
		d.startPainting()
	}
	d.Memory[address] = c
}

// showPage fills the screen with rows, and leaves the cursor in the last line.
func (d *display) showPage(rows []string) {
	d.startPainting()
	d.record(clearScreen)
	for i, row := range rows {
		copy(d.Text()[i*trs80.Columns:], row)
		if !d.isPainting() {
			d.console.Print(row + "\n")
		}
	}
	d.SetCursor((trs80.Rows - 1) * trs80.Columns)
	d.cursor = d.Cursor()
}

func (d *display) setBlink(on bool) {
	if d.atTerminal() {
		video.Blink(d.console.Terminal(), on)
	}
}

// overlay shows a text in the top row of a terminal that is showing lines.
func (d *display) overlay(column int, text string) {
	if d.atTerminal() {
		video.Overlay(d.console.Terminal(), column, text)
	}
}

// machineCode returns the machine's byte for a character of a Go string.
func machineCode(c rune) byte {
	switch {
	case c == '\n':
		return endOfLine
	case c > math.MaxUint8:
		return '?'
	}
	return byte(c)
}
