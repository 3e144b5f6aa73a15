package egos

import (
	"context"
	"strings"
	"time"
	"unicode"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// The codes of the two keys that end a line.
const (
	KeyEnter = 0x11
	KeyOff   = 0x13 // Escape on the host's keyboard
)

// offKeys are the host's characters for OFF: Escape, and the key's own code.
const offKeys = "\x1b\x13"

// specialKeyCount is the number of special keys, whose codes start at 0. A program
// can give each of them a routine of its own.
const specialKeyCount = 8

// idlePause is about what the original takes for the checks that a KeyWait counts.
const idlePause = 10 * time.Millisecond

// keyCodes has the MC 80's code for those keys of the host that are not plain ASCII.
var keyCodes = map[shell.Key]byte{
	shell.KeyEnter:  KeyEnter,
	shell.KeyEscape: KeyOff,
	shell.KeyLeft:   0x08,
	shell.KeyRight:  0x0C,
	shell.KeyHome:   0x0D,
	shell.KeyInsert: 0x0B,
	shell.KeyDelete: 0x7F,

	// These two special keys would be Ctrl-C and Ctrl-D, which the host keeps for itself.
	shell.KeyPageUp:   3,
	shell.KeyPageDown: 4,
}

// keyCode returns the MC 80's code for a key of the host, if it has such a key.
func keyCode(key shell.Key) (byte, bool) {
	if code, found := keyCodes[key]; found {
		return code, true
	}
	return byte(key), 0 <= key && key <= unicode.MaxASCII
}

func endsWithOff(line string) bool { return strings.TrimRight(line, offKeys) != line }

// keyboard takes keys from the console, and puts them in the system's cells.
//
// On the original each key overwrites the one before. Here keys wait in a queue
// until the program looks for one, so that typing ahead loses nothing.
type keyboard struct {
	console *shell.Console
	memory  *memory
	cpu     *z80.CPU

	typed   []byte // keys that have not reached the cells yet
	wait    z80.KeyWait
	looked  bool // the program has looked for a key since the last scan
	waiting bool // and it has plainly been doing nothing else
}

// noteLook notes that a program has checked whether there is a key.
func (k *keyboard) noteLook() {
	k.looked = true
	if k.wait.Check(k.cpu) {
		k.waiting = true
	}
}

// noteActivity notes that a program has done something other than wait for a key.
func (k *keyboard) noteActivity() {
	k.wait.Reset()
	k.waiting = false
}

// scan returns a key from the console, if there is one. Piped input gives a key only
// to a program that is waiting, so that a mere check does not eat the next command.
func (k *keyboard) scan(ctx context.Context) (key shell.Key, found bool, err error) {
	k.looked = false
	if key, found := k.console.PollKey(); found {
		return key, true, nil
	}
	if !k.waiting {
		return 0, false, ctx.Err()
	}
	k.noteActivity()
	if k.console.Terminal() != nil {
		// Blocking here would stop a program that gives up after a while.
		time.Sleep(idlePause)
		return 0, false, ctx.Err()
	}
	key, err = k.console.ReadChar(ctx)
	return key, err == nil, err
}

// deliver moves the next key of the queue into the cells.
func (k *keyboard) deliver() {
	if len(k.typed) == 0 {
		return
	}
	k.record(k.typed[0])
	k.memory.set(shared(cellWaitingKey), k.typed[0])
	k.typed = k.typed[1:]
}

// record notes a key in the cells that hold the last one.
func (k *keyboard) record(code byte) {
	const ordinaryKeys = 0x1C
	k.memory.set(shared(cellKeyPrefix), ordinaryKeys)
	k.memory.set(shared(cellRawKey), code)
	k.memory.set(shared(cellLastKey), code)
}

func (k *keyboard) hasWaitingKey() bool { return k.memory.byte(shared(cellWaitingKey)) != empty }

// take returns the key that waits in the cells, and clears them.
func (k *keyboard) take() byte {
	code := k.memory.byte(shared(cellWaitingKey))
	k.memory.set(shared(cellWaitingKey), empty)
	k.memory.set(shared(cellLastKey), 0)
	return code
}

// noteLineEnd leaves the cells as they are after a key has ended a line of input.
func (k *keyboard) noteLineEnd(code byte) {
	k.noteActivity()
	k.record(code)
	k.memory.set(shared(cellWaitingKey), empty)
	k.memory.noteLineRead()
}

// forget drops the keys that a program has left unread.
func (k *keyboard) forget() {
	k.typed = nil
	k.looked = false
	k.memory.set(shared(cellWaitingKey), empty)
}
