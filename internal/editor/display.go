package editor

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// A display is the editor's side of a terminal or of a pair of streams.
type display interface {
	// readKey shows the session's state, and waits for a key.
	readKey(ctx context.Context) (shell.Key, error)
	redraw()
	interactive() bool
	close()
}

func (r row) bannerLine(width int) string {
	return fmt.Sprintf("---- %s %s", r.banner, strings.Repeat("-", max(width-len(r.banner)-6, 0)))
}

// pipe is the display for piped input.
type pipe struct {
	*session
	keys      []rune // the rest of a line
	afterText bool   // the last line was text, so more text starts a new line
}

func (p *pipe) interactive() bool { return false }
func (p *pipe) close()            { p.showMessage() }

func (p *pipe) showMessage() {
	if p.message != "" {
		p.Console.EndLine()
		p.Console.Print(fs.Printable(p.message) + "\n")
		p.message = ""
	}
}

func (p *pipe) redraw() {
	p.Console.EndLine()
	for _, r := range p.text().window(fullScreen + 1) {
		if r.banner != "" {
			p.Console.Print(r.bannerLine(p.Width) + "\n")
		} else {
			p.Console.Print(fs.Printable(string(r.line)) + "\n")
		}
	}
}

func (p *pipe) readKey(ctx context.Context) (shell.Key, error) {
	asking := strings.HasSuffix(p.message, "?")
	p.showMessage()
	for len(p.keys) == 0 {
		typed, err := p.readLine(ctx)
		if err != nil {
			return 0, err
		}
		p.keys = []rune(typed)
		isText := p.prefix == 0 && (typed == "" || typed[0] >= ' ' || typed[0] == '\t')
		switch {
		case asking:
			p.keys, isText = append(p.keys, '\r')[:1], false
		case isText && p.commandMode:
			p.keys, isText = append(p.keys, '\r'), false
		case isText && p.afterText:
			p.keys = append([]rune{'\r'}, p.keys...)
		case typed == "" && !p.text().onLine():
			p.keys = []rune{'\r'}
		}
		p.afterText = isText
	}
	key := p.keys[0]
	p.keys = p.keys[1:]
	return shell.Key(key), ctx.Err()
}

func (p *pipe) readLine(ctx context.Context) (string, error) {
	read := p.ReadLine
	if read == nil {
		read = p.Console.ReadLine
	}
	typed, err := read(ctx)
	if errors.Is(err, shell.ErrEndKey) {
		return string(rune('D' - ctrl)), nil
	}
	return typed, err
}

// ANSI escape sequences.
const (
	enterScreen = "\x1b[?1049h\x1b[2J"
	leaveScreen = "\x1b[?1049l"
	clearScreen = "\x1b[2J"
	eraseToEnd  = "\x1b[K"
	reverse     = "\x1b[7m"
	normal      = "\x1b[m"
	placeCursor = "\x1b[%d;%dH"
)

// Rows of the screen, counted from 0. The text follows, and then a line of help.
const (
	statusRow = iota
	commandRow
	rulerRow
	firstTextRow
)

const keyHints = "^X save and leave  ^Q leave  ^Y delete line  ^U put back  Esc command mode"

// screen is the display for a terminal.
type screen struct {
	*session
	terminal shell.Terminal
	shown    []string // each row as it was last drawn
	columns  int
}

func openScreen(s *session, t shell.Terminal) *screen {
	s.Console.EndLine()
	d := &screen{session: s, terminal: t}
	d.send(enterScreen)
	return d
}

// send ignores a failure, since the next read from a broken terminal fails too.
func (d *screen) send(text string) { _, _ = d.terminal.Write([]byte(text)) }

func (d *screen) interactive() bool { return true }
func (d *screen) close()            { d.send(leaveScreen) }
func (d *screen) redraw()           { d.shown = nil }

func (d *screen) readKey(ctx context.Context) (shell.Key, error) {
	d.draw()
	key, err := d.terminal.ReadKey(ctx)
	if errors.Is(err, shell.ErrInterrupted) {
		return 'C' - ctrl, nil
	}
	return key, err
}

func (d *screen) draw() {
	columns, height := d.terminal.Size()
	rows := make([]string, max(height, firstTextRow+2))
	var out strings.Builder
	if len(d.shown) != len(rows) || d.columns != columns {
		d.shown, d.columns = make([]string, len(rows)), columns
		out.WriteString(clearScreen)
	}
	cursorRow, cursorColumn := d.compose(rows)
	for i, text := range rows {
		if text != d.shown[i] {
			fmt.Fprintf(&out, placeCursor+eraseToEnd+"%s", i+1, 1, text)
		}
	}
	d.shown = rows
	fmt.Fprintf(&out, placeCursor, cursorRow+1, min(cursorColumn+1, columns))
	d.send(out.String())
}

// compose fills in the rows of the screen, and returns the cursor's place.
func (d *screen) compose(rows []string) (cursorRow, cursorColumn int) {
	if len(d.files) == 0 {
		rows[statusRow] = d.visible(line(d.message), 0)
		return statusRow, len(line(d.message)) + 1
	}
	t := d.text()
	status := t.file.Name
	if d.inserting {
		status += "  [insert]"
	}
	rows[statusRow] = reverse + d.visible(line(fs.Printable(status+"   "+d.message)).padded(d.Width), 0) + normal
	if rows[commandRow] = d.visible(d.sought, 0); d.commandMode {
		rows[commandRow] = d.visible(line("> "+string(d.command)), 0)
	}
	// A line that is wider than the terminal moves sideways under the cursor.
	shift := 0
	if t.column > d.columns {
		shift = (t.column - d.columns/2) / tabWidth * tabWidth
	}
	rows[rulerRow] = d.visible(line(strings.Repeat("+...", d.Width/tabWidth)), shift)
	for i, r := range t.window(len(rows) - firstTextRow - 1) {
		if rows[firstTextRow+i] = d.visible(r.line, shift); r.banner != "" {
			rows[firstTextRow+i] = d.visible(line(r.bannerLine(d.Width)), 0)
		}
	}
	rows[len(rows)-1] = d.visible(line(keyHints), 0)
	if d.commandMode {
		return commandRow, len("> ") + d.commandAt
	}
	return firstTextRow + t.row - t.first, t.column - shift
}

// visible returns the part of a line that fits the terminal. A control character
// appears as its letter in reverse.
func (d *screen) visible(l line, shift int) string {
	var out strings.Builder
	for _, char := range l[min(shift, len(l)):min(shift+d.columns, len(l))] {
		if char < ' ' || char == rubout {
			out.WriteString(reverse + string(char^ctrl) + normal)
		} else {
			out.WriteString(fs.Printable(string(char)))
		}
	}
	return out.String()
}
