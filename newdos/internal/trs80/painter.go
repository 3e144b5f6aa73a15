package trs80

import (
	"fmt"
	"strings"
)

// A Painter keeps an ANSI terminal's picture equal to a Screen. The zero
// Painter takes the terminal to be blank.
type Painter struct {
	rows   [Rows]string
	cursor string
}

// Row returns a line of the screen as it looks, without trailing spaces.
func (s *Screen) Row(row int) string {
	var line strings.Builder
	for column, c := range s.Text()[row*Columns:][:Columns] {
		if s.Wide && column%2 != 0 {
			c = ' '
		}
		line.WriteRune(Rune(c))
	}
	return strings.TrimRight(line.String(), " ")
}

// Update returns what must be sent to the terminal, which is nothing if the
// screen has not changed.
func (p *Painter) Update(s *Screen) string {
	var out strings.Builder
	for row := range Rows {
		if line := s.Row(row); line != p.rows[row] {
			p.rows[row] = line
			fmt.Fprintf(&out, "\x1b[%dH%s\x1b[K", row+1, line)
		}
	}
	visibility := 'l'
	if s.ShowCursor {
		visibility = 'h'
	}
	cursor := fmt.Sprintf("\x1b[%d;%dH\x1b[?25%c", s.Cursor()/Columns+1, s.Cursor()%Columns+1, visibility)
	if out.Len() == 0 && cursor == p.cursor {
		return ""
	}
	p.cursor = cursor
	return out.String() + cursor
}

// Finish returns what puts the terminal's cursor back on, below the picture.
func (p *Painter) Finish() string {
	used := Rows
	for used > 0 && p.rows[used-1] == "" {
		used--
	}
	return fmt.Sprintf("\x1b[%dH\n\x1b[?25h", max(used, 1))
}

// Overlay returns what shows a text in the top line, and leaves the cursor be.
func Overlay(column int, text string) string {
	return fmt.Sprintf("\x1b7\x1b[1;%dH%s\x1b8", column+1, text)
}

// Blink returns what makes a terminal's cursor blink, or stop.
func Blink(on bool) string {
	if on {
		return "\x1b[?12h"
	}
	return "\x1b[?12l"
}
