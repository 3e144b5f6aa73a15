package editor

import (
	"slices"
	"strings"
)

// A line is never changed in place, so copies of it can be shared.
type line []rune

func (l line) trimmed() line { return line(strings.TrimRight(string(l), " ")) }

// padded returns the line with blanks up to a column.
func (l line) padded(column int) line {
	return slices.Concat(l, slices.Repeat(line{' '}, max(column-len(l), 0)))
}

// splice replaces count characters from a column on.
func (l line) splice(column, count int, with ...rune) line {
	if column >= len(l) && len(with) == 0 {
		return l
	}
	l = l.padded(column)
	return slices.Replace(l, column, min(column+count, len(l)), with...)
}

// A row is a line of the file, or else a banner that only the screen has.
type row struct {
	line   line
	banner string
}

// The banners. They show the file's two ends, and a place that the user has marked.
const (
	topBanner    = "TOP"
	bottomBanner = "BOTTOM"
	markBanner   = "MARK"
)

// text is a file being edited.
type text struct {
	file        *File
	rows        []row // from TOP to BOTTOM
	row, column int   // the cursor
	first       int   // the row at the top of the window
	onArrival   line  // the cursor's line as it was when the cursor came to it
	changed     bool
}

func newText(file *File) *text {
	t := &text{file: file, rows: []row{{banner: topBanner}}}
	for _, l := range file.Lines {
		t.rows = append(t.rows, row{line: line(l)})
	}
	t.rows = append(t.rows, row{banner: bottomBanner})
	return t
}

func (t *text) strings() []string {
	var lines []string
	for _, r := range t.rows {
		if r.banner == "" {
			lines = append(lines, string(r.line))
		}
	}
	return lines
}

func (t *text) last() int    { return len(t.rows) - 1 }
func (t *text) line() line   { return t.rows[t.row].line }
func (t *text) onLine() bool { return t.rows[t.row].banner == "" }

func (t *text) moveTo(row int) {
	t.row = min(max(row, 0), t.last())
	t.onArrival = t.line()
}

func (t *text) setLine(l line) {
	if !slices.Equal(l, t.line()) {
		t.rows[t.row].line = l
		t.changed = true
	}
}

// insertBelow adds lines after the cursor's row, or before BOTTOM, and returns
// the row of the first.
func (t *text) insertBelow(lines ...line) int {
	at := min(t.row+1, t.last())
	rows := make([]row, len(lines))
	for i, l := range lines {
		rows[i].line = l
	}
	t.rows = slices.Insert(t.rows, at, rows...)
	t.changed = t.changed || len(lines) > 0
	if at == t.row {
		t.row += len(lines)
	}
	return at
}

// remove deletes the rows from first to last, except TOP and BOTTOM, and returns
// the lines among them.
func (t *text) remove(first, last int) (lines []line) {
	first, last = max(first, 1), min(last, t.last()-1)
	if first > last {
		return nil
	}
	for _, r := range t.rows[first : last+1] {
		if r.banner == "" {
			lines = append(lines, r.line)
		}
	}
	t.rows = slices.Delete(t.rows, first, last+1)
	t.changed = t.changed || len(lines) > 0
	t.moveTo(first)
	return lines
}

// mark returns the row of the mark, or -1.
func (t *text) mark() int {
	return slices.IndexFunc(t.rows, func(r row) bool { return r.banner == markBanner })
}

func (t *text) setMark() {
	if old := t.mark(); old >= 0 {
		t.rows = slices.Delete(t.rows, old, old+1)
		if old <= t.row {
			t.moveTo(t.row - 1)
		}
	}
	t.rows = slices.Insert(t.rows, min(t.row+1, t.last()), row{banner: markBanner})
}

// goToLine moves the cursor to a line, counted from 1. Line 0 is TOP, and a number
// past the end means the last line.
func (t *text) goToLine(number int) {
	found := 0
	for i, r := range t.rows {
		if r.banner == "" && number > 0 {
			found = i
			number--
		}
	}
	t.moveTo(found)
	t.column = 0
}

// search moves the cursor to the next place that has a text, and reports whether
// there is one. The step is 1 to search down, and -1 to search up.
func (t *text) search(sought line, step int) bool {
	for i := t.row; 0 <= i && i <= t.last(); i += step {
		l := t.rows[i].line
		column := 0
		switch {
		case i == t.row:
			column = min(t.column+step, len(l))
		case step < 0:
			column = len(l)
		}
		for ; 0 <= column && column <= len(l); column += step {
			if slices.Equal(l[column:min(column+len(sought), len(l))], sought) {
				t.moveTo(i)
				t.column = column
				return true
			}
		}
	}
	return false
}

// scroll moves the window over the text, and the cursor with it.
func (t *text) scroll(rows int) {
	t.first = min(max(t.first+rows, 0), t.last())
	t.moveTo(t.row + rows)
}

// window returns the rows to show, among which is the cursor's.
func (t *text) window(height int) []row {
	t.first = min(max(t.first, t.row-height+1), t.row)
	return t.rows[t.first:min(t.first+height, len(t.rows))]
}
