package video

import (
	"fmt"
	"image"
	"io"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
)

// ANSI escape sequences. Rows and columns count from 1 in them.
const (
	ansiPlaceCursor   = "\x1b[%d;%dH"
	ansiEraseRow      = "\x1b[K" // from the cursor on
	ansiEraseScreen   = "\x1b[H\x1b[J"
	ansiInverse       = "\x1b[7m"
	ansiNormal        = "\x1b[m"
	ansiShowCursor    = "\x1b[?25h"
	ansiHideCursor    = "\x1b[?25l"
	ansiBlinkOn       = "\x1b[?12h"
	ansiBlinkOff      = "\x1b[?12l"
	ansiSaveCursor    = "\x1b7"
	ansiRestoreCursor = "\x1b8"
	ansiEnterSpare    = "\x1b[?1049h" // a second screen, which leaves the first one intact
	ansiLeaveSpare    = "\x1b[?1049l"
)

// A Terminal takes UTF-8 with ANSI escape sequences. A shell.Terminal is one.
type Terminal interface {
	io.Writer
	Size() (columns, rows int)
}

// send ignores a failure: a terminal that is gone ends the input too, and that
// is where the systems notice it.
func send(t Terminal, text string) {
	if text != "" {
		_, _ = io.WriteString(t, text)
	}
}

// A Painter keeps a terminal's picture equal to a series of frames. It sends only
// the rows that have changed. A terminal that is too small for a frame shows the
// part around the cursor.
type Painter struct {
	terminal Terminal
	spare    bool        // the picture is on the terminal's second screen
	size     image.Point // of the terminal, at the last frame
	origin   image.Point // the cell of the frame that is at the terminal's top left
	rows     []string    // what was last sent for each row
	cursor   string      // and for the cursor
}

// NewPainter returns a painter for a terminal that has just been cleared. Its
// picture stays on the screen after Finish.
func NewPainter(t Terminal) *Painter {
	return &Painter{terminal: t, size: image.Pt(t.Size())}
}

// NewTemporaryPainter returns a painter whose Finish brings back what the
// terminal showed before, as editors do.
func NewTemporaryPainter(t Terminal) *Painter {
	send(t, ansiEnterSpare)
	return &Painter{terminal: t, spare: true}
}

// Forget makes the next Paint draw everything, for a terminal on which something
// else has written.
func (p *Painter) Forget() { p.size = image.Point{} }

// Paint shows a frame. It sends nothing if the frame is the same as the last.
// Control characters in the frame become visible signs.
func (p *Painter) Paint(f Frame) {
	var out strings.Builder
	if size := image.Pt(p.terminal.Size()); size != p.size {
		p.size = size
		p.rows = nil
		out.WriteString(ansiEraseScreen)
	}
	columns, rows := f.Size()
	p.origin.X = scrolled(p.origin.X, f.Cursor.X, p.size.X, columns)
	p.origin.Y = scrolled(p.origin.Y, f.Cursor.Y, p.size.Y, rows)

	visible := make([]string, max(min(rows, p.size.Y), len(p.rows)))
	for i := range visible {
		if row := p.origin.Y + i; row < rows {
			visible[i] = rowText(f.Rows[row][p.origin.X:min(p.origin.X+p.size.X, columns)])
		}
		if i < len(p.rows) && visible[i] == p.rows[i] || i >= len(p.rows) && visible[i] == "" {
			continue
		}
		// Erasing comes first, since after a full row it would take the last character.
		fmt.Fprintf(&out, ansiPlaceCursor+ansiEraseRow+"%s", i+1, 1, visible[i])
	}
	p.rows = visible

	cursor := cursorText(f.Cursor.Sub(p.origin), f.ShowCursor)
	if out.Len() > 0 || cursor != p.cursor {
		p.cursor = cursor
		send(p.terminal, out.String()+cursor)
	}
}

// scrolled moves the start of a window as little as brings the cursor into it.
func scrolled(start, cursor, window, length int) int {
	start = min(max(start, cursor-window+1), cursor)
	return max(min(start, length-window), 0)
}

func rowText(cells []Cell) string {
	for len(cells) > 0 && cells[len(cells)-1].isBlank() {
		cells = cells[:len(cells)-1]
	}
	var text strings.Builder
	for len(cells) > 0 {
		inverse := cells[0].Inverse
		length := slices.IndexFunc(cells, func(c Cell) bool { return c.Inverse != inverse })
		if length < 0 {
			length = len(cells)
		}
		chars := make([]rune, length)
		for i := range chars {
			chars[i] = cells[i].shown()
		}
		run := fs.Printable(string(chars))
		if inverse {
			run = ansiInverse + run + ansiNormal
		}
		text.WriteString(run)
		cells = cells[length:]
	}
	return text.String()
}

func cursorText(at image.Point, visible bool) string {
	place := fmt.Sprintf(ansiPlaceCursor, at.Y+1, at.X+1)
	if visible {
		return place + ansiShowCursor
	}
	return place + ansiHideCursor
}

// Finish gives the terminal back to ordinary text, with a visible cursor on the
// line below the picture.
func (p *Painter) Finish() {
	if p.spare {
		send(p.terminal, ansiLeaveSpare+ansiShowCursor)
		return
	}
	used := len(p.rows)
	for used > 0 && p.rows[used-1] == "" {
		used--
	}
	if used == 0 {
		send(p.terminal, cursorText(image.Point{}, true))
		return
	}
	// A line end, unlike a move, scrolls if the picture reaches the bottom.
	send(p.terminal, fmt.Sprintf(ansiPlaceCursor, used, 1)+"\n"+ansiShowCursor)
}

// Clear empties a terminal's screen. It scrolls the old text away first, which
// keeps that text in the terminal's history.
func Clear(t Terminal) {
	_, rows := t.Size()
	send(t, strings.Repeat("\n", max(rows-1, 0))+ansiEraseScreen)
}

// Overlay shows a text in a terminal's top row, and leaves the cursor where it is.
func Overlay(t Terminal, column int, text string) {
	send(t, ansiSaveCursor+fmt.Sprintf(ansiPlaceCursor, 1, column+1)+fs.Printable(text)+ansiRestoreCursor)
}

// Blink makes a terminal's cursor blink, or stop blinking.
func Blink(t Terminal, on bool) {
	if on {
		send(t, ansiBlinkOn)
	} else {
		send(t, ansiBlinkOff)
	}
}
