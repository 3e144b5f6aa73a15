package editor

import (
	"context"
	"fmt"
	"slices"
	"unicode"
)

const (
	tabWidth   = 4
	halfScreen = 10
	fullScreen = 20
)

// Messages.
const (
	readOnly = "File is read-only"
	lineFull = "Line is full"
	noMark   = "No mark is set"
)

// perform carries out the function of a key. For typeChar, char is the character.
func (s *session) perform(ctx context.Context, f function, char rune) error {
	t := s.text()
	switch {
	case f == typeChar && !s.accepts(char):
		return fmt.Errorf("the system has no character %q (%U)", char, char)
	case f == enter && s.commandMode:
		return s.enterCommand(ctx)
	case f == save:
		return s.save()
	case f == saveAndLeave:
		if t.file.Save != nil {
			if err := s.save(); err != nil {
				return err
			}
		}
		s.leave()
	case f == abort && t.changed && s.previous != abort:
		s.message = "Confirm Abort"
	case f == abort:
		s.leave()
	case f == toggleInsert:
		s.inserting = !s.inserting
	case f == toggleCommand:
		s.commandMode = !s.commandMode
	case f == redraw:
		s.display.redraw()
	case f == searchUp:
		s.search(-1)
	case f == searchDown:
		s.search(1)
	case s.commandMode:
		s.command, s.commandAt, _ = s.editLine(f, char, s.command, s.commandAt)
	default:
		return s.performOnText(f, char)
	}
	return nil
}

func (s *session) accepts(char rune) bool {
	if s.Accepts == nil {
		return char <= unicode.MaxASCII
	}
	return s.Accepts(char)
}

// editLine carries out a function that works alike on the text and on the command
// line. It returns the new line and column, and false if the line had no room for
// the character.
func (s *session) editLine(f function, char rune, l line, column int) (line, int, bool) {
	lastColumn := max(s.Width, len(l))
	switch f {
	case typeChar:
		if column >= lastColumn || s.inserting && len(l.trimmed()) >= s.Width {
			s.message = lineFull
			return l, column, false
		}
		if s.inserting {
			l = l.splice(column, 0, char)
			return l[:min(len(l), lastColumn)], column + 1, true // only blanks fall off
		}
		return l.splice(column, 1, char), column + 1, true
	case backspace:
		if column > 0 && (s.inserting || column >= len(l)) {
			l = l.splice(column-1, 1)
		} else if column > 0 {
			l = l.splice(column-1, 1, ' ')
		}
		column--
	case deleteChar:
		l = l.splice(column, 1)
	case eraseRest:
		l = l.splice(column, len(l))
	case left:
		column--
	case right:
		column++
	case lineStart:
		column = 0
	case lineEnd:
		column = len(l.trimmed())
	case tab:
		column = column/tabWidth*tabWidth + tabWidth
		if column >= lastColumn {
			column = 0
		}
	case backTab:
		if column == 0 {
			column = s.Width
		}
		column = (column - 1) / tabWidth * tabWidth
	}
	return l, min(max(column, 0), lastColumn), true
}

// alters reports whether a function changes the text. Those come first in their list.
func (f function) alters() bool { return typeChar <= f && f <= joinLines }

func (s *session) performOnText(f function, char rune) error {
	t := s.text()
	if f.alters() && t.file.Save == nil {
		s.message = readOnly
		return nil
	}
	switch f {
	case enter:
		t.moveTo(t.insertBelow(nil))
		t.column = 0
	case restoreLine:
		t.setLine(t.onArrival)
	case deleteLine:
		if s.previous != deleteLine && t.onLine() {
			s.buffer = nil
		}
		s.buffer = append(s.buffer, t.remove(t.row, t.row)...)
	case insertBuffer:
		t.insertBelow(s.buffer...)
	case splitLine:
		if t.onLine() {
			l := t.line()
			at := min(t.column, len(l))
			t.setLine(l[:at])
			t.insertBelow(l[at:])
			t.onArrival = t.line()
		}
	case joinLines:
		s.join()
	case setMark:
		t.setMark()
	case goToMark:
		if t.mark() < 0 {
			s.message = noMark
		} else {
			t.moveTo(t.mark())
		}
	default:
		if !s.move(f) {
			return s.editText(f, char)
		}
	}
	return nil
}

func (s *session) editText(f function, char rune) error {
	t := s.text()
	if f == typeChar && !t.onLine() {
		t.moveTo(t.insertBelow(nil))
	}
	l, column, fits := s.editLine(f, char, t.line(), t.column)
	t.column = column
	if t.onLine() {
		t.setLine(l)
	}
	if !fits && !s.display.interactive() {
		// No one is watching, and the rest of the line would be lost.
		return fmt.Errorf("a line has room for %d characters", s.Width)
	}
	return nil
}

// move carries out a function that goes to another row. It reports false for any
// other function.
func (s *session) move(f function) bool {
	t := s.text()
	switch f {
	case up:
		t.moveTo(t.row - 1)
	case down:
		t.moveTo(t.row + 1)
	case nextLine:
		t.moveTo(t.row + 1)
		t.column = 0
	case top:
		t.moveTo(0)
	case bottom:
		t.moveTo(t.last())
	case textUpLine:
		t.scroll(1)
	case textUpHalf:
		t.scroll(halfScreen)
	case textUpScreen:
		t.scroll(fullScreen)
	case textDownLine:
		t.scroll(-1)
	case textDownHalf:
		t.scroll(-halfScreen)
	case textDownScreen:
		t.scroll(-fullScreen)
	default:
		return false
	}
	return true
}

// join pulls up as much of the next line as there is room for.
func (s *session) join() {
	t := s.text()
	if !t.onLine() || t.rows[t.row+1].banner != "" {
		return
	}
	row := t.row
	l := t.line().trimmed()
	next := t.rows[row+1].line
	taken := min(max(s.Width-len(l), 0), len(next))
	t.setLine(slices.Concat(l, next[:taken]))
	t.rows[row+1].line = next[taken:]
	if len(next[taken:].trimmed()) == 0 {
		t.remove(row+1, row+1)
	}
	t.moveTo(row)
}

func (s *session) deleteToMark() {
	switch t := s.text(); {
	case t.file.Save == nil:
		s.message = readOnly
	case t.mark() < 0:
		s.message = noMark
	default:
		s.buffer = t.remove(min(t.row, t.mark()), max(t.row, t.mark()))
	}
}

// search looks for the next place with the sought text, and leaves command mode. A
// text that stands in the command line counts, even without ENTER.
func (s *session) search(step int) {
	if s.commandMode && len(s.command) > 0 {
		s.sought = s.command
		s.command, s.commandAt = nil, 0
	}
	s.commandMode = false
	if len(s.sought) == 0 {
		s.message = "Nothing to search for"
	} else if !s.text().search(s.sought, step) {
		s.message = "String not found"
	}
}
