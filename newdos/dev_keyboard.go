package newdos

import (
	"unicode"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

// The DOS acts on chords of three keys that are pressed together. A terminal
// cannot report those, so control keys stand for them.
const (
	keyMiniDOS     = 'F' - '@' // for D, F and G
	keyDebug       = 'G' - '@' // for 1, 2 and 3
	keyPrintScreen = 'P' - '@' // for J, K and L
)

// keyClear stands for the machine's CLEAR key.
const keyClear = 'L' - '@'

func isChord(key shell.Key) bool {
	return key == keyMiniDOS || key == keyDebug || key == keyPrintScreen
}

const (
	// keyTicks is how many ticks a key stays down in the matrix. It then stays up for as many.
	keyTicks = 4

	// A terminal does not say when a key comes up, and repeats one that is held. The
	// same key in quick succession is first taken for a doubled letter, and comes up
	// for gapTicks in between. From heldRepeats on it stays down, as games expect.
	gapTicks    = 2
	heldRepeats = 3
)

// A keyboard is the state of the keys. Programs get them from the ROM's driver,
// or look for themselves at the matrix of switches, which appears in memory.
type keyboard struct {
	upperOnly bool   // set by LC N
	queue     []byte // the rest of a chain file's line, which comes before any key
	typeahead []byte // keys that were typed while BASIC only looked for BREAK

	wait    z80.KeyWait
	anchor  int  // where the cursor was when the program last did something
	waiting bool // the program has plainly been waiting since the last tick

	matrix  trs80.Matrix // the key that was pressed last
	repeats int          // how often that key has come again in quick succession
	scanned bool         // the program has read the matrix since the last tick
	held    byte         // the key in the matrix, until the driver has reported it
	ticks   int          // until the next key can go down
}

// keyCode returns the machine's code for a key of the console, or 0 if it has no such key.
func keyCode(key shell.Key) byte {
	switch key {
	case shell.KeyEscape:
		return trs80.KeyBreak
	case keyClear, shell.KeyHome:
		return trs80.KeyClear
	case shell.KeyUp:
		return trs80.KeyUp
	case shell.KeyDown:
		return trs80.KeyDown
	case shell.KeyLeft:
		return trs80.KeyLeft
	case shell.KeyRight:
		return trs80.KeyRight
	}
	if key < 0 || key > unicode.MaxASCII {
		return 0
	}
	return byte(key)
}

// fold gives a key the case in which the keyboard's driver reports it.
func (k *keyboard) fold(key byte) byte {
	if k.upperOnly {
		return toUpper(key)
	}
	return key
}

func toUpper(c byte) byte {
	if c >= 'a' && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

// release forgets the keys of a program that has ended.
func (k *keyboard) release() {
	k.queue = nil
	k.typeahead = nil
	k.waiting = false
	k.matrix = trs80.Matrix{}
	k.held = 0
	k.ticks = 0
}

// keepForLater adds a key to the typeahead. For a game only the latest key counts,
// as on the machine, or else a key that was held down would go on acting.
func (k *keyboard) keepForLater(key byte, onlyLatest bool) {
	if onlyLatest {
		k.typeahead = k.typeahead[:0]
	}
	k.typeahead = append(k.typeahead, key)
}

// noteOutput tells a program that is writing from one that only blinks a cursor
// of its own while it waits.
func (k *keyboard) noteOutput(cursor int) {
	if cursor > k.anchor+1 || cursor < k.anchor-1 {
		k.wait.Reset()
		k.anchor = cursor
	}
}

// readMatrix is a program's own look at the keys.
func (k *keyboard) readMatrix(address uint16, cpu *z80.CPU, atTerminal bool) byte {
	k.scanned = true
	if k.ticks == 0 && k.wait.Check(cpu) {
		k.waiting = true
	}
	if !k.isDown() {
		return 0
	}
	keys := k.matrix.Read(address)
	if keys != 0 && !atTerminal {
		k.held = 0 // piped input must not arrive a second time through the driver
	}
	return keys
}

// isDown reports whether programs see the key. Its ticks count down through any gap,
// then through keyTicks for which it is down, and as many for which it is up.
func (k *keyboard) isDown() bool { return k.ticks > keyTicks && k.ticks <= 2*keyTicks }

// tickMatrix lets time pass for the key in the matrix. It reports whether it is
// time to press the next one.
func (k *keyboard) tickMatrix(atTerminal bool) (wantsKey bool) {
	scanned := k.scanned
	k.scanned = false
	k.ticks = max(k.ticks-1, 0)
	if !atTerminal {
		return scanned && k.ticks == 0 && k.waiting
	}
	if k.ticks == 0 {
		k.held = 0
	}
	// The repeats of a held key are taken as fast as they come, or they would pile up.
	return scanned && (k.ticks <= keyTicks+1 || k.repeats >= heldRepeats)
}

// press puts a key down in the matrix. The machine gave capitals without SHIFT,
// so piped input gets them that way. A user at a terminal has really held SHIFT,
// which word processors need to see.
func (k *keyboard) press(key byte, atTerminal bool) {
	matrix := trs80.Press(key)
	if atTerminal && unicode.IsUpper(rune(key)) {
		matrix.Shift()
	}
	if matrix == k.matrix && k.ticks > 0 {
		k.repeats++
	} else {
		k.repeats = 0
	}
	k.ticks = 2 * keyTicks
	if k.repeats > 0 && k.repeats < heldRepeats {
		k.ticks += gapTicks
	}
	k.matrix = matrix
	k.held = key
	k.waiting = false
}
