package udos

import (
	"context"
	"errors"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
)

// Keys with a meaning to CON.
const (
	keyEndOfText = 0x04 // Ctrl-D
	keyHold      = 0x13 // Ctrl-S
	keySetTab    = 0x14 // Ctrl-T
	keyCancel    = 0x18 // Ctrl-X
	keyEscape    = 0x1B
	keyRubout    = 0x7F
	keyLiteral   = '\\'
)

// A keyWait tells a program that waits for a key from one that checks in passing.
type keyWait = z80.KeyWait

// keyboard fetches keys from the host: one at a time from a terminal, and a line
// at a time from a stream such as a pipe.
type keyboard struct {
	host    *shell.Console
	cpu     *z80.CPU
	running *activity
	nesting *shell.Nesting // of command files, which is told when the user has had a turn

	typed     []byte // fetched from the host, and not yet read
	wholeLine bool   // typed is a stream's line of which nothing has been read
	announced bool   // CON's status has shown the first key of typed

	// A program asks for a key in one of two ways, and each needs its own count.
	// Programs read CON's status between lines of output, so any output resets
	// statusWait. Those that ask the monitor blink a cursor while they wait, so
	// output does not reset monitorWait.
	statusWait, monitorWait keyWait
}

func (k *keyboard) hasKey() bool { return len(k.typed) > 0 }

// peek returns the next key without taking it. There has to be one.
func (k *keyboard) peek() byte { return k.typed[0] }

// discard drops the keys that have not been read.
func (k *keyboard) discard() {
	k.typed = nil
	k.announced = false
}

// resetWaits notes that a program has done something other than wait.
func (k *keyboard) resetWaits() {
	k.statusWait.Reset()
	k.monitorWait.Reset()
}

// await waits until there is a key to take.
func (k *keyboard) await(ctx context.Context) error {
	fetch := k.fetchLine
	if k.host.Terminal() != nil {
		fetch = k.fetchKey
	}
	for !k.hasKey() {
		if err := fetch(ctx); err != nil {
			return err
		}
	}
	k.nesting.Typed()
	return nil
}

func (k *keyboard) fetchKey(ctx context.Context) error {
	key, err := k.host.ReadKey(ctx)
	if err != nil {
		return err
	}
	k.accept(key)
	return nil
}

func (k *keyboard) fetchLine(ctx context.Context) error {
	line, err := k.withoutEcho(func() (string, error) { return k.host.ReadLine(ctx) })
	if errors.Is(err, shell.ErrEndKey) {
		line = string(rune(keyEndOfText))
	} else if err != nil {
		return err
	}
	// A stray umlaut must not end an editor, and with it the user's text.
	if err := k.offer(line); err != nil {
		k.host.Printf("this line is left out (%v)\n", err)
	}
	return nil
}

// offer makes a line the keys that come next, unless it has a character that UDOS lacks.
func (k *keyboard) offer(line string) error {
	keys, err := disk.Format.Text.Encode(line + "\r")
	if err != nil {
		return err
	}
	k.typed = keys
	k.wholeLine = true
	return nil
}

// withoutEcho reads from the host, and leaves the echo to CON.
func (k *keyboard) withoutEcho(read func() (string, error)) (string, error) {
	before := k.host.NoEcho
	k.host.NoEcho = true
	defer func() { k.host.NoEcho = before }()
	return read()
}

// accept takes a terminal's key, if the original's terminal had it.
func (k *keyboard) accept(key shell.Key) {
	if key == shell.KeyDelete {
		key = keyRubout
	}
	if 0 < key && key <= keyRubout {
		k.typed = append(k.typed, byte(key))
	}
}

// next waits for a key and takes it. single says that the caller wants just one.
func (k *keyboard) next(ctx context.Context, single bool) (byte, error) {
	if err := k.await(ctx); err != nil {
		return 0, err
	}
	if single {
		return k.takeSingle(), nil
	}
	return k.take(), nil
}

// take removes the next key. A stream needs a line end after Ctrl-D, where a
// terminal does not, so that line end goes too.
func (k *keyboard) take() byte {
	key := k.peek()
	k.typed = k.typed[1:]
	if key == keyEndOfText {
		k.dropLoneLineEnd()
	}
	k.wholeLine = false
	k.announced = false
	k.resetWaits()
	return key
}

// takeSingle is take for a caller who wants just one key. On a stream, a line of
// one character stands for that key alone.
func (k *keyboard) takeSingle() byte {
	startsLine := k.wholeLine
	key := k.take()
	if startsLine {
		k.dropLoneLineEnd()
	}
	return key
}

func (k *keyboard) dropLoneLineEnd() {
	if string(k.typed) == "\r" {
		k.typed = nil
	}
}

// poll fetches a key if one has been typed. It waits for one only if the program
// plainly does nothing else, so that a mere check does not eat the next command.
func (k *keyboard) poll(ctx context.Context, wait *keyWait) error {
	if key, typed := k.host.PollKey(); typed {
		k.accept(key)
	}
	if !k.hasKey() && k.running.programRuns() && wait.Check(k.cpu) {
		return k.await(ctx)
	}
	return nil
}

// pollEscape reports whether ESC has just been typed. Ctrl-S holds the caller until
// the next key, and any other key is kept for later.
func (k *keyboard) pollEscape(ctx context.Context) (bool, error) {
	key, typed := k.host.PollKey()
	switch {
	case !typed:
		return false, nil
	case key == keyEscape:
		return true, nil
	case key == keyHold:
		next, err := k.host.ReadKey(ctx)
		return next == keyEscape, err
	}
	k.accept(key)
	return false, nil
}
