package repl

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/video"
)

// A lineView shows a line that is being edited, after its prompt. It moves the
// cursor only by steps, since it does not know in which row the line stands.
//
// A place is a number of cells from the start of the prompt, counted on through
// the rows into which a long line wraps.
type lineView struct {
	terminal *terminal
	prompt   string
	columns  int
	start    int    // the place after the prompt
	shown    []rune // what stands there
	cursor   int    // a place
}

// newLineView writes the prompt again over itself, or after a list of choices anew.
func newLineView(t *terminal, prompt string) *lineView {
	v := &lineView{terminal: t, prompt: prompt}
	v.columns, _ = t.Size()
	v.start = v.placeAfter(0, []rune(prompt))
	v.cursor = v.start
	switch {
	case v.start < v.columns:
		v.send("\r" + prompt)
	case v.start%v.columns == 0:
		v.send("\n") // the cursor is still in the last column
	}
	return v
}

// send ignores a failure, since the next read from a broken terminal fails too.
func (v *lineView) send(text string) {
	if text != "" {
		_, _ = io.WriteString(v.terminal, text)
	}
}

// placeAfter returns where the cursor is after some text has been written from a place.
func (v *lineView) placeAfter(place int, text []rune) int {
	const tabDistance = 8
	for _, char := range text {
		switch kind := width.LookupRune(char).Kind(); {
		case char == '\t':
			place += tabDistance - place%v.columns%tabDistance
		case unicode.Is(unicode.Mn, char): // an accent sits on the letter before it
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			if place%v.columns == v.columns-1 {
				place++ // it does not fit in this row
			}
			place += 2
		default:
			place++
		}
	}
	return place
}

// appearance returns what is shown of a line. A control character looks like ^A.
func appearance(line []rune, hidden []bool) (shown []rune) {
	for i, char := range line {
		switch {
		case hidden[i]:
		case char < ' ':
			shown = append(shown, '^', char+ctrl)
		default:
			shown = append(shown, char)
		}
	}
	return []rune(fs.Printable(string(shown)))
}

// show brings the terminal up to date, by writing the line from its first change on.
func (v *lineView) show(line []rune, hidden []bool, cursor int) {
	wanted := appearance(line, hidden)
	same := 0
	for same < min(len(wanted), len(v.shown)) && wanted[same] == v.shown[same] {
		same++
	}
	if same < max(len(wanted), len(v.shown)) {
		oldEnd := v.placeAfter(v.start, v.shown)
		newEnd := v.placeAfter(v.start, wanted)
		v.moveTo(v.placeAfter(v.start, wanted[:same]))
		v.write(string(wanted[same:]) + strings.Repeat(" ", max(oldEnd-newEnd, 0)))
		v.shown = wanted
	}
	v.moveTo(v.placeAfter(v.start, appearance(line[:cursor], hidden)))
}

func (v *lineView) write(text string) {
	v.cursor = v.placeAfter(v.cursor, []rune(text))
	if v.cursor%v.columns == 0 {
		text += "\n" // a terminal wraps only when the next character comes
	}
	v.send(text)
}

func (v *lineView) moveTo(place int) {
	down := place/v.columns - v.cursor/v.columns
	right := place%v.columns - v.cursor%v.columns
	v.send(steps(down, 'B', 'A') + steps(right, 'C', 'D'))
	v.cursor = place
}

// steps returns the escape sequence that moves the cursor. Its last letter gives
// the direction.
func steps(count int, forward, backward rune) string {
	switch {
	case count > 0:
		return fmt.Sprintf("\x1b[%d%c", count, forward)
	case count < 0:
		return fmt.Sprintf("\x1b[%d%c", -count, backward)
	}
	return ""
}

// clearScreen leaves only the prompt, at the top.
func (v *lineView) clearScreen() {
	video.Clear(v.terminal)
	v.shown = nil
	v.cursor = 0
	if v.prompt != "" {
		v.write(v.prompt)
	}
}

// finish writes a text after the line, and goes to the start of the next row.
func (v *lineView) finish(text string) {
	v.moveTo(v.placeAfter(v.start, v.shown))
	if hasWrapped := len(v.shown) > 0 && v.cursor%v.columns == 0; text != "" || !hasWrapped {
		v.send(text + "\n")
	}
}
