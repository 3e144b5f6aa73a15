// Package keyboard turns keys into characters as PCOS does: a key has a key
// code, a table gives that a character or a function, and a character can stand
// for a longer text.
package keyboard

import (
	"bytes"
	"strings"
)

// Codes in the table that are functions and not characters.
const (
	Reset       = 0xA0
	Break       = 0xA2
	cursorLock  = 0xA4
	shiftLock   = 0xA5
	doubleZero  = 0xA6
	Enter       = 0xA7 // then S1 and S2
	S2          = 0xA9
	noOperation = 0xAF
)

// The locks.
const (
	ShiftLock  = 1
	CursorLock = 2
)

// Each key of the main block has four key codes: alone, with SHIFT, with CONTROL and
// with COMMAND. They come in that order, in groups of shiftSize.
const (
	shiftSize    = 0x30
	controlShift = 2 * shiftSize
	commandShift = 3 * shiftSize
	keypad       = 4 * shiftSize
)

// A Layout is a national keyboard: the characters of the main block's keys in
// the order of their codes, alone and shifted. RESET, the first key, has none.
type Layout struct {
	Plain, Shifted string

	FixedControl bool   // CONTROL and COMMAND give the American letter of each key
	Extra        string // the last four key codes, on a keyboard that has them
}

// American is the layout on which the others vary.
var American = Layout{
	Plain:   `\abcdefghijklmnopqrstuvwxyz0123456789-^@[;:],./`,
	Shifted: "|ABCDEFGHIJKLMNOPQRSTUVWXYZ_!\"#$%&'()=~`{+*}<>?",
}

// What the American keys give with CONTROL and with COMMAND, and then the keys
// that all layouts share: alone, shifted and with CONTROL.
const (
	withControl = "\xA0\x7F\x01\xA1\xA2\x04\x05\x06\x07\x08\x09\x0A\x0B\x0C\x0D\x0E\x0F\x10\x11\x12\xA3\x14\x15\x16\x17\x18\x19\x1A" +
		"\xE0\xE1\xE2\xE3\xE4\xE5\xE6\xE7\xE8\xE9\xEA\xEB\x00\xFB\x1E\x1F\x1D\xFE\xFF\xA4"
	withCommand = "\xDF\xF8\x80\x81\x82\x83\x84\x85\x86\x87\x88\x89\x8A\x8B\x8C\x8D\x8E\x8F\x90\x91\x92\x93\x94\x95\x96\x97\x98\x99" +
		"\xEC\xED\xEE\xEF\xF0\xF1\xF2\xF3\xF4\xF5\xF6\xF7\x13\x1C\xFC\xFD\x9F\xF9\xFA\xA5"
	shared = " \xA7\xA8\xA9.0\xA6123456789+-*/" +
		" \xA7\xA8\xA9.0\xA6\x1C\x9A\x1D\x9B\x9C\x9D\x1E\x9E\x1F+-*/" +
		" \xA7\xA8\xA9\xB0\xB1\xB2\xB3\xB4\xB5\xB6\x1B\xB8\xB9\xBA\xBB\xBC\xBD\xBE\xBF\xAF\xAF\xAF\xAF"
)

// A Table has the character or function of each key code.
type Table [256]byte

// Table returns the layout's table. As a rule, CONTROL and COMMAND move with the letters.
func (l Layout) Table() Table {
	const plainReset, shiftedReset = "\xDD", "\xDE"
	t := Table([]byte(plainReset + l.Plain + shiftedReset + l.Shifted + withControl + withCommand + shared))
	copy(t[len(t)-len(l.Extra):], l.Extra)
	if l.FixedControl {
		return t
	}
	for key := range len(l.Shifted) {
		from := l.americanKey(key)
		// The one is for RESET, which comes before the keys of a Layout.
		t[controlShift+1+key] = withControl[1+from]
		t[commandShift+1+key] = withCommand[1+from]
	}
	return t
}

// americanKey returns the American key whose CONTROL and COMMAND codes a key has.
func (l Layout) americanKey(key int) int {
	own, american := l.Shifted[key], American.Shifted[key]
	switch {
	case isCapital(own):
		return strings.IndexByte(American.Shifted, own)
	case isCapital(american):
		return strings.IndexByte(l.Shifted, american) // it has changed places with that letter
	}
	return key
}

func isCapital(char byte) bool { return 'A' <= char && char <= 'Z' }

func isLetter(char byte) bool { return isCapital(char) || 'a' <= char && char <= 'z' }

// A Keyboard is a layout with the user's changes.
type Keyboard struct {
	Codes Table
	Texts map[byte][]byte // what a character stands for
	Locks int

	caps Table // what the keys are marked with
}

// New returns a keyboard without changes.
func New(l Layout) *Keyboard {
	return &Keyboard{Codes: l.Table(), caps: l.Table(), Texts: map[byte][]byte{}}
}

// SetLayout replaces the table of codes, and keeps the texts.
func (k *Keyboard) SetLayout(l Layout) {
	k.caps = l.Table()
	k.Codes = k.caps
}

// Changed reports whether any key gives something else than it is marked with.
func (k *Keyboard) Changed() bool { return k.Codes != k.caps || len(k.Texts) > 0 || k.Locks != 0 }

// Press returns what comes of the key that is marked with a character, with the
// COMMAND key held or not. Of the functions, it returns Reset, Break and those
// that end a line.
func (k *Keyboard) Press(char byte, command bool) []byte {
	key := bytes.IndexByte(k.caps[:], char)
	if 1 <= char && char <= 'Z'-'@' { // a letter with CONTROL, which may be a function
		key = bytes.IndexByte(k.caps[:controlShift], char+'@')%shiftSize + controlShift
	}
	if key < 0 { // no key of this layout has it
		return k.text(char)
	}
	if command && key < keypad {
		key = key%shiftSize + commandShift
	} else if k.Locks&ShiftLock != 0 && isLetter(char) && key < controlShift {
		key = (key + shiftSize) % controlShift
	}
	switch code := k.Codes[key]; {
	case code == Reset, code == Break, EndsLine(code):
		return []byte{code}
	case code == cursorLock:
		k.Locks ^= CursorLock
	case code == shiftLock:
		k.Locks ^= ShiftLock
	case code == doubleZero:
		return bytes.Repeat(k.text('0'), 2)
	case code < Reset || code > noOperation:
		return k.text(code)
	}
	return nil
}

func (k *Keyboard) text(code byte) []byte {
	if text, ok := k.Texts[code]; ok {
		return text
	}
	return []byte{code}
}

// EndsLine reports whether a code is that of ENTER, S1 or S2.
func EndsLine(code byte) bool { return Enter <= code && code <= S2 }
