package video

import "image"

// The size of a Teletype's screen.
const (
	TeletypeColumns = 80
	TeletypeRows    = 24

	tabDistance = 8
)

// A Teletype is the screen of a serial terminal that knows only flowing text: it
// wraps at the right edge and scrolls at the bottom. The zero Teletype is blank.
type Teletype struct {
	rows   [TeletypeRows][TeletypeColumns]rune
	top    int         // the index of the top row, so that scrolling moves no text
	cursor image.Point // its column is TeletypeColumns once a row is full
}

// Print shows a text. LF starts a new line, and CR, tab and backspace move the
// cursor. Other control characters do nothing.
func (t *Teletype) Print(text string) {
	for _, char := range text {
		switch {
		case char == '\n':
			t.newLine()
		case char == '\r':
			t.cursor.X = 0
		case char == '\b':
			t.cursor.X = max(t.cursor.X-1, 0)
		case char == '\t':
			t.cursor.X = min(t.cursor.X-t.cursor.X%tabDistance+tabDistance, TeletypeColumns)
		case char >= ' ':
			if t.cursor.X == TeletypeColumns {
				t.newLine()
			}
			t.row(t.cursor.Y)[t.cursor.X] = char
			t.cursor.X++
		}
	}
}

func (t *Teletype) row(n int) []rune { return t.rows[(t.top+n)%TeletypeRows][:] }

func (t *Teletype) newLine() {
	t.cursor.X = 0
	if t.cursor.Y < TeletypeRows-1 {
		t.cursor.Y++
		return
	}
	clear(t.row(0))
	t.top = (t.top + 1) % TeletypeRows
}

// Frame returns what the screen shows.
func (t *Teletype) Frame() Frame {
	f := NewFrame(TeletypeColumns, TeletypeRows)
	for n := range TeletypeRows {
		f.Print(0, n, string(t.row(n)))
	}
	f.Cursor = image.Pt(min(t.cursor.X, TeletypeColumns-1), t.cursor.Y)
	f.ShowCursor = true
	return f
}
