package editor

import (
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// A display shows the editor's state and takes its keys, at a terminal or on streams.
type display interface {
	// readKey shows the session's state, and waits for a key.
	readKey(ctx context.Context) (shell.Key, error)

	// redraw shows the text again.
	redraw()

	// interactive reports whether someone sees a message in time to act on it.
	interactive() bool

	close()
}

// bannerLine returns a banner between dashes, so many characters wide.
func (r row) bannerLine(width int) string {
	start := "---- " + r.banner + " "
	return start + strings.Repeat("-", max(width-len(start), 0))
}

// pipe is the display for piped input. It shows only messages, and takes its keys
// from whole lines.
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
		p.keys = p.keysOf(typed, asking)
	}
	key := p.keys[0]
	p.keys = p.keys[1:]
	return shell.Key(key), ctx.Err()
}

// keysOf returns the keys that a line stands for, with any ENTER that it implies.
func (p *pipe) keysOf(typed string, asking bool) []rune {
	keys := []rune(typed)
	isText := p.prefix == 0 && (typed == "" || typed[0] >= ' ' || typed[0] == '\t')
	followsText := p.afterText
	p.afterText = isText && !asking && !p.commandMode
	switch {
	case asking: // the answer is the first key
		return append(keys, '\r')[:1]
	case isText && p.commandMode:
		return append(keys, '\r')
	case isText && followsText:
		return append([]rune{'\r'}, keys...)
	case typed == "" && !p.text().onLine():
		return []rune{'\r'}
	}
	return keys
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
