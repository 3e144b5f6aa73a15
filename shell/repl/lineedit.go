package repl

import (
	"context"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/term"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// ReadLine uses a new editor each time: one that has seen Ctrl-D keeps
// reporting it.
func (t *terminal) ReadLine(ctx context.Context, request shell.LineRequest) (string, error) {
	t.setReading(true)
	defer t.setReading(false)
	keys := &lineKeys{ctx: ctx, terminal: t, queued: []byte(fs.Printable(request.Initial))}
	columns, rows := t.Size()
	prompt := ""
	if utf8.RuneCountInString(request.Prompt) < columns {
		// The editor can only redraw a prompt that it has written itself.
		prompt = request.Prompt
		if _, err := io.WriteString(t.raw, "\r"); err != nil {
			return "", shell.ErrInputEnded
		}
	}
	editor := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{keys, t.raw}, prompt)
	_ = editor.SetSize(columns, rows) // it has nothing to redraw yet
	if request.Command {
		editor.History = &t.history
		editor.AutoCompleteCallback = func(line string, cursor int, key rune) (string, int, bool) {
			if key != '\t' {
				return "", 0, false
			}
			head := t.completeWord(editor, line[:cursor])
			return head + line[cursor:], len(head), true
		}
	}

	line, err := editor.ReadLine()
	switch {
	case keys.err != nil:
		return line, keys.err
	case err != nil:
		_, _ = t.Write([]byte("\n"))
		return "", shell.ErrEndKey
	case request.Command:
		t.history.remember(line)
	}
	return line, nil
}

// completeWord extends the last word as far as is certain, or shows the choices.
func (t *terminal) completeWord(screen io.Writer, line string) string {
	start, candidates := t.complete(line)
	if len(candidates) == 0 {
		return line
	}
	prefix := commonPrefix(candidates)
	if len(candidates) == 1 || len(prefix) > len(line)-start {
		return line[:start] + prefix
	}
	_, _ = io.WriteString(screen, strings.Join(candidates, "  ")+"\n")
	return line
}

// lineKeys feeds the editor one byte at a time, so that it takes nothing from
// the next line. It ends the line for Ctrl-C, which the editor would take for
// the end of all input.
type lineKeys struct {
	ctx      context.Context
	terminal *terminal
	queued   []byte
	err      error
}

func (k *lineKeys) Read(p []byte) (int, error) {
	if len(k.queued) > 0 {
		p[0], k.queued = k.queued[0], k.queued[1:]
		return 1, nil
	}
	if k.err != nil {
		return 0, io.EOF
	}
	if p[0], k.err = k.terminal.readByte(k.ctx); k.err != nil {
		p[0] = '\r'
	}
	return 1, nil
}

// history holds the commands that were entered, the latest last.
type history struct{ lines []string }

// Add ignores the editor, which would also add lines that Ctrl-C ended.
func (h *history) Add(string)        {}
func (h *history) Len() int          { return len(h.lines) }
func (h *history) At(age int) string { return h.lines[len(h.lines)-1-age] }

func (h *history) remember(line string) {
	if strings.TrimSpace(line) != "" {
		h.lines = append(slices.DeleteFunc(h.lines, func(old string) bool { return old == line }), line)
	}
}
