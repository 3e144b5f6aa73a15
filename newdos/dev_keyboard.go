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

// keyTicks is how many ticks a key stays down in the matrix. It then stays up for as many.
const keyTicks = 4

// A keyboard is the state of the keys. Programs get them from the ROM's driver,
// or look for themselves at the matrix of switches, which appears in memory.
type keyboard struct {
	upperOnly bool   // set by LC N
	queue     []byte // the rest of a chain file's line, which comes before any key
	typeahead []byte // keys that were typed while BASIC only looked for BREAK

	wait    z80.KeyWait
	anchor  int  // where the cursor was when the program last did something
	waiting bool // the program has plainly been waiting since the last tick

	matrix  trs80.Matrix
	scanned bool // the program has read the matrix since the last tick
	held    byte // the key in the matrix, until the driver has reported it
	ticks   int  // until the next key can go down
}

// code returns the machine's code for a key of the console, or 0 if it has no such key.
func (k *keyboard) code(key shell.Key) byte {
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
	switch {
	case key < 0 || key > unicode.MaxASCII:
		return 0
	case k.upperOnly:
		return toUpper(byte(key))
	}
	return byte(key)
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
	keys := k.matrix.Read(address)
	if keys != 0 && !atTerminal {
		k.held = 0 // piped input must not arrive a second time through the driver
	}
	return keys
}

// tickMatrix lets go of a key that has been down for long enough. It reports
// whether it is time to press the next one.
func (k *keyboard) tickMatrix(atTerminal bool) (wantsKey bool) {
	scanned := k.scanned
	k.scanned = false
	k.ticks = max(k.ticks-1, 0)
	if k.ticks <= keyTicks {
		k.matrix = trs80.Matrix{}
	}
	if !atTerminal {
		return scanned && k.ticks == 0 && k.waiting
	}
	if k.ticks == 0 {
		k.held = 0
	}
	// The next key may go down just before this one comes up. So a key that
	// repeats stays down, as games expect.
	return scanned && k.ticks <= keyTicks+1
}

// press puts a key down in the matrix.
func (k *keyboard) press(key byte) {
	k.matrix = trs80.Press(key)
	k.held = key
	k.ticks = 2 * keyTicks
	k.waiting = false
}
