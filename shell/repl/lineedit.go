package repl

import (
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/shell"
)

// ctrl is what the Ctrl key takes from a letter's code.
const ctrl = '@'

// usualKeys are the control keys that do what another key does, as in most shells.
var usualKeys = map[shell.Key]shell.Key{
	'A' - ctrl: shell.KeyHome, 'E' - ctrl: shell.KeyEnd,
	'B' - ctrl: shell.KeyLeft, 'F' - ctrl: shell.KeyRight,
	'P' - ctrl: shell.KeyUp, 'N' - ctrl: shell.KeyDown,
	'D' - ctrl: shell.KeyDelete,
}

// The other control keys of the editor.
const (
	keyEndOfInput  = 'D' - ctrl // on an empty line
	keyDeleteRest  = 'K' - ctrl
	keyRedraw      = 'L' - ctrl
	keyDeleteStart = 'U' - ctrl
	keyLiteral     = 'V' - ctrl
	keyDeleteWord  = 'W' - ctrl
	keyCancel      = 'X' - ctrl
)

// A lineEditor is the state of one ReadLine.
//
// The editor of package x/term would not do: it drops control characters, and its
// keys are fixed, whereas each system has editing keys of its own.
type lineEditor struct {
	terminal *terminal
	request  shell.LineRequest
	view     *lineView

	line   []rune
	hidden []bool // for each character of line, whether it was typed without echo
	cursor int    // an index into line

	literal bool // the next key is an ordinary character
	hiding  bool // what is typed now is not shown

	recalled int    // how many steps back in the history the line is from
	draft    []rune // what was typed before the first of those steps
}

func (t *terminal) ReadLine(ctx context.Context, request shell.LineRequest) (string, error) {
	t.setReading(true)
	defer t.setReading(false)
	e := &lineEditor{terminal: t, request: request, view: newLineView(t, request.Prompt)}
	e.insert([]rune(request.Initial)...)
	endKey, err := e.edit(ctx)
	e.view.finish("")
	if err == nil && endKey == "" && request.Command && !slices.Contains(e.hidden, true) {
		t.history.remember(string(e.line))
	}
	return e.text() + endKey, err
}

// text returns the line, with the system's Hide key around each hidden part.
func (e *lineEditor) text() string {
	hideKey, _ := utf8.DecodeRuneInString(e.request.Keys.Hide)
	var text strings.Builder
	hiding := false
	for i, char := range e.line {
		if e.hidden[i] != hiding {
			hiding = !hiding
			text.WriteRune(hideKey)
		}
		text.WriteRune(char)
	}
	if hiding {
		text.WriteRune(hideKey)
	}
	return text.String()
}

// edit takes keys until one ends the line. It returns that key if it is one of the
// system's own.
func (e *lineEditor) edit(ctx context.Context) (endKey string, err error) {
	for {
		e.view.show(e.line, e.hidden, e.cursor)
		key, err := e.terminal.nextKey(ctx)
		literal := e.literal && key >= 0
		e.literal = false
		switch {
		case err != nil:
			return "", err
		case key == shell.KeyEnter:
			return "", nil
		case literal:
			e.insert(rune(key))
		case isAmong(key, e.request.Keys.End):
			return string(rune(key)), nil
		case key == keyEndOfInput && len(e.line) == 0:
			return "", shell.ErrEndKey
		default:
			e.press(key)
		}
	}
}

func isAmong(key shell.Key, set string) bool { return key >= 0 && strings.ContainsRune(set, rune(key)) }

// press handles a key that does not end the line. The system's own keys come first.
func (e *lineEditor) press(key shell.Key) {
	keys := e.request.Keys
	switch {
	case isAmong(key, keys.Quote):
		e.insert(rune(key))
		e.literal = true
	case isAmong(key, keys.Hide):
		e.hiding = !e.hiding
	case isAmong(key, keys.Cancel):
		e.cancel()
	case isAmong(key, keys.Erase), key == shell.KeyBackspace:
		e.delete(e.cursor-1, e.cursor)
	case key == keyCancel:
		e.cancel()
	case key == shell.KeyTab && e.request.Command:
		e.complete()
	case key >= 0 && (keys.KeepControls || !unicode.IsControl(rune(key))):
		e.insert(rune(key))
	default:
		e.pressUsual(key)
	}
}

// pressUsual handles the editing keys that are the same in every system.
func (e *lineEditor) pressUsual(key shell.Key) {
	if same, found := usualKeys[key]; found {
		key = same
	}
	switch key {
	case shell.KeyLeft:
		e.cursor = max(e.cursor-1, 0)
	case shell.KeyRight:
		e.cursor = min(e.cursor+1, len(e.line))
	case keyWordLeft:
		e.cursor = e.wordStart()
	case keyWordRight:
		e.cursor = e.nextWord()
	case shell.KeyHome:
		e.cursor = 0
	case shell.KeyEnd:
		e.cursor = len(e.line)
	case shell.KeyUp:
		e.recall(e.recalled + 1)
	case shell.KeyDown:
		e.recall(e.recalled - 1)
	case shell.KeyDelete:
		e.delete(e.cursor, e.cursor+1)
	case keyDeleteRest:
		e.delete(e.cursor, len(e.line))
	case keyDeleteStart:
		e.delete(0, e.cursor)
	case keyDeleteWord:
		e.delete(e.wordStart(), e.cursor)
	case keyLiteral:
		e.literal = true
	case keyRedraw:
		e.view.clearScreen()
	}
}

// insert puts characters in at the cursor, unless the line would be too long.
func (e *lineEditor) insert(chars ...rune) {
	if len(string(e.line))+len(string(chars)) > shell.MaxLine {
		return
	}
	e.line = slices.Insert(e.line, e.cursor, chars...)
	e.hidden = slices.Insert(e.hidden, e.cursor, slices.Repeat([]bool{e.hiding}, len(chars))...)
	e.cursor += len(chars)
}

// delete removes the characters between two indexes, as far as there are any.
func (e *lineEditor) delete(start, end int) {
	start, end = max(start, 0), min(end, len(e.line))
	e.line = slices.Delete(e.line, start, end)
	e.hidden = slices.Delete(e.hidden, start, end)
	e.cursor = start
}

func (e *lineEditor) replace(line []rune) {
	e.delete(0, len(e.line))
	e.insert(line...)
}

func (e *lineEditor) cancel() {
	if echo := e.request.Keys.CancelEcho; echo != "" {
		e.view.finish(fs.Printable(echo))
		e.view = newLineView(e.terminal, "")
	}
	e.replace(nil)
}

func (e *lineEditor) wordStart() int {
	i := e.cursor
	for i > 0 && e.line[i-1] == ' ' {
		i--
	}
	for i > 0 && e.line[i-1] != ' ' {
		i--
	}
	return i
}

func (e *lineEditor) nextWord() int {
	i := e.cursor
	for i < len(e.line) && e.line[i] != ' ' {
		i++
	}
	for i < len(e.line) && e.line[i] == ' ' {
		i++
	}
	return i
}

// recall replaces the line by the command from some steps back. Step 0 is the draft.
func (e *lineEditor) recall(steps int) {
	history := e.terminal.history
	if !e.request.Command || steps < 0 || steps > len(history) || slices.Contains(e.hidden, true) {
		return
	}
	if e.recalled == 0 {
		e.draft = slices.Clone(e.line)
	}
	e.recalled = steps
	if steps == 0 {
		e.replace(e.draft)
	} else {
		e.replace([]rune(history[len(history)-steps]))
	}
}

// complete extends the word before the cursor as far as is certain, or shows the choices.
func (e *lineEditor) complete() {
	head := string(e.line[:e.cursor])
	start, candidates := e.terminal.complete(head)
	if len(candidates) == 0 {
		return
	}
	if prefix := commonPrefix(candidates); len(candidates) == 1 || len(prefix) > len(head)-start {
		e.delete(len([]rune(head[:start])), e.cursor)
		e.insert([]rune(prefix)...)
		return
	}
	e.view.finish("")
	e.view.send(strings.Join(candidates, "  ") + "\n")
	e.view = newLineView(e.terminal, e.request.Prompt)
}

// history holds the commands that were entered, the latest last.
type history []string

func (h *history) remember(line string) {
	if strings.TrimSpace(line) != "" {
		others := slices.DeleteFunc(*h, func(old string) bool { return old == line })
		*h = append(others, line)
	}
}
