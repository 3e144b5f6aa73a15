package editor

import (
	"context"
	"errors"
	"image"
	"strings"

	"example.com/dosfamily/internal/video"
	"example.com/dosfamily/shell"
)

// Rows of the screen, counted from 0. The text follows, and then a line of help.
const (
	statusRow = iota
	commandRow
	rulerRow
	firstTextRow

	leastRows = firstTextRow + 2
)

const (
	commandPrompt = "> "
	keyHints      = "^X save and leave  ^Q leave  ^Y delete line  ^U put back  Esc command mode"
)

// screen is the display for a terminal.
type screen struct {
	*session
	terminal shell.Terminal
	painter  *video.Painter
}

func openScreen(s *session, t shell.Terminal) *screen {
	s.Console.EndLine()
	return &screen{session: s, terminal: t, painter: video.NewTemporaryPainter(t)}
}

func (d *screen) interactive() bool { return true }
func (d *screen) close()            { d.painter.Finish() }
func (d *screen) redraw()           { d.painter.Forget() }

func (d *screen) readKey(ctx context.Context) (shell.Key, error) {
	d.painter.Paint(d.frame())
	key, err := d.Console.ReadChar(ctx)
	if errors.Is(err, shell.ErrInterrupted) {
		return 'C' - ctrl, nil
	}
	return key, err
}

// frame returns what the terminal is to show.
func (d *screen) frame() video.Frame {
	columns, rows := d.terminal.Size()
	f := video.NewFrame(max(columns, 1), max(rows, leastRows))
	if len(d.files) == 0 { // the editor is asking whether to create its first file
		drawLine(f.Rows[statusRow], line(d.message))
		f.Cursor = image.Pt(len(line(d.message))+1, statusRow)
	} else {
		d.drawStatus(f.Rows[statusRow])
		f.Cursor = d.drawText(f)
		drawLine(f.Rows[len(f.Rows)-1], line(keyHints))
		if d.commandMode {
			drawLine(f.Rows[commandRow], line(commandPrompt+string(d.command)))
			f.Cursor = image.Pt(len(commandPrompt)+d.commandAt, commandRow)
		} else {
			drawLine(f.Rows[commandRow], d.sought)
		}
	}
	f.Cursor.X = min(f.Cursor.X, columns-1)
	f.ShowCursor = true
	return f
}

func (d *screen) drawStatus(cells []video.Cell) {
	status := d.text().file.Name
	if d.inserting {
		status += "  [insert]"
	}
	text := line(status + "   " + d.message).padded(d.Width)
	for i := range min(len(text), len(cells)) {
		cells[i] = video.Cell{Char: text[i], Inverse: true}
	}
}

// drawText draws the ruler and the lines around the cursor, and returns the cursor's place.
func (d *screen) drawText(f video.Frame) image.Point {
	t := d.text()
	columns, rows := f.Size()
	// A line that is wider than the terminal moves sideways under the cursor.
	shift := 0
	if t.column > columns {
		shift = (t.column - columns/2) / tabWidth * tabWidth
	}
	shifted := func(l line) line { return l[min(shift, len(l)):] }

	drawLine(f.Rows[rulerRow], shifted(line(strings.Repeat("+...", d.Width/tabWidth))))
	for i, r := range t.window(rows - firstTextRow - 1) {
		if r.banner != "" {
			drawLine(f.Rows[firstTextRow+i], line(r.bannerLine(d.Width)))
		} else {
			drawLine(f.Rows[firstTextRow+i], shifted(r.line))
		}
	}
	return image.Pt(t.column-shift, firstTextRow+t.row-t.first)
}

// drawLine draws as much of a line as fits. A control character appears as its
// letter in inverse video.
func drawLine(cells []video.Cell, l line) {
	for i, char := range l[:min(len(l), len(cells))] {
		if char < ' ' || char == rubout {
			cells[i] = video.Cell{Char: char ^ ctrl, Inverse: true}
		} else {
			cells[i] = video.Cell{Char: char}
		}
	}
}
