package newdos

import (
	"context"
	"fmt"
	"io"
	"unicode/utf8"

	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

const clearScreen = string(rune(trs80.Home)) + string(rune(trs80.ClearScreen))

// A display is the 64 by 16 screen, and its likeness on the console. That is
// ordinarily a stream of lines. Once a program at a terminal draws at will, the
// terminal shows the screen itself.
type display struct {
	trs80.Screen
	console *shell.Console

	line    []byte         // not yet sent, so that a backspace can still take it back
	cursor  int            // where the driver left it
	last    byte           // the last code
	painter *trs80.Painter // nil unless the terminal shows the screen itself
}

// put is the display driver.
func (d *display) put(c byte) {
	moves := c == trs80.WideText || c >= trs80.CursorLeft && c <= trs80.CursorUp || c == trs80.LineStart
	if moves || d.Cursor() != d.cursor || d.last == trs80.Home && c != trs80.ClearScreen {
		d.drawWhole()
	}
	d.Put(c)
	if d.cursor, d.last = d.Cursor(), c; d.painter != nil {
		return
	}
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
	case c == trs80.Backspace && d.console.Terminal() != nil:
		d.console.Print("\b \b")
	case c == trs80.Home:
		d.flush()
		d.console.Clear()
	}
	if len(d.line) >= shell.MaxLine {
		d.flush()
	}
}

// record puts on the screen what the console has shown by itself.
func (d *display) record(text string) {
	for _, c := range text {
		d.Put(code(c))
	}
	d.cursor = d.Cursor()
}

// flush brings the console up to date.
func (d *display) flush() {
	if d.painter != nil {
		d.paint(d.painter.Update(&d.Screen))
	} else if len(d.line) > 0 {
		d.console.Print(string(d.line))
		d.line = d.line[:0]
	}
}

func (d *display) paint(sequence string) {
	if sequence != "" {
		_, _ = io.WriteString(d.console.Terminal(), sequence) // a terminal that is gone ends the input too
	}
}

// drawWhole has a terminal show the screen itself from now on.
func (d *display) drawWhole() {
	if d.painter == nil && d.console.Terminal() != nil {
		d.flush()
		d.console.Clear()
		d.painter = &trs80.Painter{}
	}
}

// resumeLines undoes drawWhole, and leaves the picture standing.
func (d *display) resumeLines() {
	if d.flush(); d.painter != nil {
		d.paint(d.painter.Finish())
	}
	d.painter, d.cursor = nil, d.Cursor()
}

// showPage fills the screen with rows that may be as wide as it is, and leaves
// the cursor in the last line.
func (d *display) showPage(rows []string) {
	d.drawWhole()
	d.record(clearScreen)
	for i, row := range rows {
		if copy(d.Text()[i*trs80.Columns:], row); d.painter == nil {
			d.console.Print(row + "\n")
		}
	}
	d.SetCursor((trs80.Rows - 1) * trs80.Columns)
	d.cursor = d.Cursor()
}

// code returns the machine's byte for a character of a Go string.
func code(c rune) byte {
	switch {
	case c == '\n':
		return endOfLine
	case c > 0xFF:
		return '?'
	}
	return byte(c)
}

// Display sends a text to the screen, or wherever ROUTE has put that (4467H).
// Each rune stands for one byte, and "\n" for the end of a line.
func (s *System) Display(ctx context.Context, text string) error {
	s.show(ctx, text)
	return s.withDeviceErr(nil)
}

// Print is Display for the printer (446AH).
func (s *System) Print(ctx context.Context, text string) error {
	s.write(ctx, devicePrinter, text)
	return s.withDeviceErr(nil)
}

func (s *System) write(ctx context.Context, to device, text string) {
	for _, c := range text {
		s.send(ctx, to, code(c))
	}
	// A program may yet take back the end of its line.
	if s.level.programs == 0 || s.console.Terminal() != nil {
		s.flushDevices()
	}
}

func (s *System) show(ctx context.Context, text string) { s.write(ctx, deviceDisplay, text) }

func (s *System) showf(ctx context.Context, format string, args ...any) {
	s.show(ctx, fmt.Sprintf(format, args...))
}

// endLine ends the line, unless it is empty.
func (s *System) endLine(ctx context.Context) {
	if s.display.Cursor()%trs80.Columns != 0 {
		s.show(ctx, "\n")
	}
	s.display.flush()
	s.console.EndLine()
}

func (s *System) cls(ctx context.Context, args string) error {
	if err := newParser(args).end(); err != nil {
		return err
	}
	s.show(ctx, clearScreen)
	return nil
}

func (s *System) jkl(ctx context.Context, args string) error {
	if err := newParser(args).end(); err != nil {
		return err
	}
	s.printScreen(ctx)
	return nil
}

func (s *System) printScreen(ctx context.Context) {
	s.drawClock()
	highest, text := s.option(optionHighestChar), []rune{'\n'}
	for i, c := range s.display.Text() {
		switch {
		case c < ' ':
			c += '@'
		case int(c) > highest:
			c = '.'
		}
		if text = append(text, rune(c)); (i+1)%trs80.Columns == 0 {
			text = append(text, '\n')
		}
	}
	s.write(ctx, devicePrinter, string(text))
}
