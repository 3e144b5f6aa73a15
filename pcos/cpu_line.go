package pcos

import "example.com/dosfamily/shell"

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
	if err := p.keys.pendingStop(); err != nil {
		return nil, false, err
	}
	text := typedText{sys: p.sys, size: size}
	for !text.isFull() {
		code, err := p.nextKey(withEcho)
		switch {
		case err == shell.ErrInterrupted:
			return nil, false, p.breakLine()
		case err != nil:
			return nil, false, err
		case code == '\r':
			return text.codes, true, nil
		case code == endKey && len(text.codes) == 0:
			return nil, false, shell.ErrEndKey
		}
		text.press(code)
	}
	return text.codes, true, nil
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
