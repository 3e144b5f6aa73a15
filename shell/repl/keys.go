package repl

import (
	"context"
	"math"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"example.com/dosfamily/shell"
)

const (
	ctrlC  = 0x03
	rubout = 0x7F // what most terminals send for Backspace

	// escapeWait tells the Esc key from the start of an escape sequence.
	escapeWait = 50 * time.Millisecond
)

// Keys that only the line editor knows.
const (
	keyWordLeft shell.Key = math.MinInt32 + iota
	keyWordRight
)

func isEditorKey(key shell.Key) bool { return key == keyWordLeft || key == keyWordRight }

// escapeKeys is keyed by what follows ESC [ or ESC O.
var escapeKeys = map[string]shell.Key{
	"A": shell.KeyUp, "B": shell.KeyDown, "C": shell.KeyRight, "D": shell.KeyLeft,
	"H": shell.KeyHome, "1~": shell.KeyHome, "7~": shell.KeyHome,
	"F": shell.KeyEnd, "4~": shell.KeyEnd, "8~": shell.KeyEnd,
	"2~": shell.KeyInsert, "3~": shell.KeyDelete, "5~": shell.KeyPageUp, "6~": shell.KeyPageDown,
	"1;3D": keyWordLeft, "1;5D": keyWordLeft, "1;3C": keyWordRight, "1;5C": keyWordRight, // with Alt or Ctrl
}

func (t *terminal) ReadKey(ctx context.Context) (shell.Key, error) {
	t.setReading(true)
	defer t.setReading(false)
	for {
		if key, err := t.nextKey(ctx); !isEditorKey(key) {
			return key, err
		}
	}
}

func (t *terminal) PollKey() (shell.Key, bool) {
	first, found := t.takeUnread()
	if !found {
		select {
		case first, found = <-t.typed:
		default:
		}
	}
	if !found || first == ctrlC && t.stopCommand() {
		return 0, false
	}
	key, known := t.decodeKey(first)
	if !known || isEditorKey(key) {
		return 0, false
	}
	return key, true
}

// nextKey waits for a key that it knows.
func (t *terminal) nextKey(ctx context.Context) (shell.Key, error) {
	for {
		first, err := t.firstByte(ctx)
		if err != nil {
			return 0, err
		}
		if first == ctrlC {
			return 0, shell.ErrInterrupted
		}
		if key, known := t.decodeKey(first); known {
			return key, nil
		}
	}
}

// firstByte waits for the start of a key.
func (t *terminal) firstByte(ctx context.Context) (byte, error) {
	if b, found := t.takeUnread(); found {
		return b, nil
	}
	select {
	case <-ctx.Done():
		return 0, ctx.Err()
	case b, open := <-t.typed:
		if !open {
			return 0, shell.ErrInputEnded
		}
		return b, nil
	}
}

// nextByte returns the next byte of a key that has several, if one comes at once.
func (t *terminal) nextByte() (byte, bool) {
	if b, found := t.takeUnread(); found {
		return b, true
	}
	select {
	case b, open := <-t.typed:
		return b, open
	case <-time.After(escapeWait):
		return 0, false
	}
}

// putBack returns bytes that turned out to belong to the next key.
func (t *terminal) putBack(bytes ...byte) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.unread = slices.Concat(bytes, t.unread)
}

func (t *terminal) takeUnread() (byte, bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.unread) == 0 {
		return 0, false
	}
	b := t.unread[0]
	t.unread = t.unread[1:]
	return b, true
}

// decodeKey reads the rest of a key. It reports false for one it does not know.
func (t *terminal) decodeKey(first byte) (shell.Key, bool) {
	switch first {
	case rubout:
		return shell.KeyBackspace, true
	case '\n':
		return shell.KeyEnter, true
	case byte(shell.KeyEscape):
		return t.decodeEscape()
	}
	char := []byte{first}
	for !utf8.FullRune(char) {
		b, ok := t.nextByte()
		if !ok {
			return 0, false
		}
		char = append(char, b)
	}
	r, _ := utf8.DecodeRune(char)
	return shell.Key(r), r != utf8.RuneError
}

// decodeEscape reads what follows an ESC. Unless that is an escape sequence, the
// key is Esc itself, and what follows is the next key.
func (t *terminal) decodeEscape() (shell.Key, bool) {
	kind, ok := t.nextByte()
	if !ok {
		return shell.KeyEscape, true
	}
	var sequence []byte
	var whole bool
	switch kind {
	case '[':
		sequence, whole = t.readLongSequence()
	case 'O':
		sequence, whole = t.readShortSequence()
	}
	if !whole {
		t.putBack(append([]byte{kind}, sequence...)...)
		return shell.KeyEscape, true
	}
	key, known := escapeKeys[string(sequence)]
	return key, known
}

// readLongSequence reads what follows ESC [, which is any parameters and then a
// letter or a tilde. It reports whether the sequence came to that end.
func (t *terminal) readLongSequence() (sequence []byte, whole bool) {
	const lowestFinalByte = '@'
	for {
		b, ok := t.nextByte()
		if !ok {
			return sequence, false
		}
		sequence = append(sequence, b)
		if b < ' ' || b >= lowestFinalByte {
			return sequence, b >= lowestFinalByte
		}
	}
}

// readShortSequence reads the letter that follows ESC O, and reports whether a key
// sends that letter. If none does, the user has pressed Esc and gone on with an O.
func (t *terminal) readShortSequence() (sequence []byte, whole bool) {
	const cursorKeys, functionKeys = "ABCDHF", "PQRS"
	b, ok := t.nextByte()
	if !ok {
		return nil, false
	}
	return []byte{b}, strings.ContainsRune(cursorKeys+functionKeys, rune(b))
}
