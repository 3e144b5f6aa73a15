package pcos

import (
	"slices"
	"strings"

	"example.com/dosfamily/shell"
)

// tabWidth is the distance between the columns that Tab leads to.
const tabWidth = 8

// A typedText is the line that a user is typing for a program (call 14).
type typedText struct {
	sys    *System
	codes  []byte
	size   int  // at which it ends by itself
	hidden bool // blanks are shown in place of the keys, as for a password
}

// awaitLine reads and echoes a line, but not the ENTER that ends it. A line also ends
// when it has reached a size. It is not complete if Ctrl-C has broken it off.
func (p *processor) awaitLine(size int) (line []byte, complete bool, err error) {
	p.keys.noteHeeding()
	text := typedText{sys: p.sys, size: size}
	wasTyped := !p.isRedirected() // A host command never comes from a file on a disk.
	for !text.isFull() {
		code, err := p.nextKey(withEcho)
		switch {
		case err == shell.ErrInterrupted:
			return nil, false, p.breakLine()
		case err != nil:
			return nil, false, err
		case code == '\r' && wasTyped && p.isHostCommand(text.codes):
			if err := p.runHostCommand(text.codes); err != nil {
				return nil, false, err
			}
			text.codes = nil
		case code == '\r':
			return text.codes, true, nil
		case code == endKey && len(text.codes) == 0:
			return nil, false, shell.ErrEndKey
		default:
			text.press(code)
		}
	}
	return text.codes, true, nil
}

// hostCommandsInPrograms are the host commands that work where a program reads a line,
// so that the user can change disks without leaving BASIC. Any other line that starts
// with ! belongs to the program.
var hostCommandsInPrograms = []string{"!mount", "!eject", "!drives", "!screenshot"}

func (p *processor) isHostCommand(line []byte) bool {
	name, _, _ := strings.Cut(string(line), " ")
	return p.sys.console.HostCommand != nil && slices.Contains(hostCommandsInPrograms, name)
}

func (p *processor) runHostCommand(line []byte) error {
	s := p.sys
	s.echo([]byte("\n"))
	s.display.flush()
	s.display.endLive() // Host commands write straight to the terminal.
	return s.console.HostCommand(p.ctx, s.alphabet.Decode(line))
}

func (p *processor) breakLine() error {
	p.sys.print("^C\n")
	if p.keys.breaking {
		p.keys.breaking = false // It has been counted already.
		return nil
	}
	return p.countBreak()
}

func (t *typedText) isFull() bool { return len(t.codes) >= t.size }

// press edits the line with a key. Control keys without a meaning are dropped.
func (t *typedText) press(code byte) {
	switch {
	case code == hideKey:
		t.hidden = !t.hidden
	case code == '\b' && len(t.codes) > 0:
		t.codes = t.codes[:len(t.codes)-1]
		t.sys.echo([]byte("\b \b"))
	case code == '\t':
		column := t.sys.ReadCursor(TextCursor).X
		blanks := min(tabWidth-(column-1)%tabWidth, t.size-len(t.codes))
		for range blanks {
			t.add(' ')
		}
	case !isControl(rune(code)) && t.sys.alphabet.HasChar(code):
		t.add(code)
	}
}

func (t *typedText) add(code byte) {
	t.codes = append(t.codes, code)
	if t.hidden {
		code = ' '
	}
	t.sys.echo([]byte{code})
}
