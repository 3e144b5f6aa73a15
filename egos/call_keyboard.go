package egos

import (
	"context"
	"strings"
	"time"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// The codes of the two keys that end a line.
const (
	KeyEnter = 0x11
	KeyOff   = 0x13 // Escape on the host's keyboard
)

const (
	offKeys         = "\x1b\x13"
	specialKeyCount = 8
	specialKeyTraps = 0x0B43 // unused in the ROM: an address for each key's Go function

	// idlePause is about what the original takes for the checks that a KeyWait counts.
	idlePause = 10 * time.Millisecond
)

type keyboard struct {
	typed []byte // keys that TST has yet to return
	wait  z80.KeyWait
}

func endsWithOff(line string) bool { return strings.TrimRight(line, offKeys) != line }

// keyCode returns the MC 80's code for a key of the host.
func keyCode(key shell.Key) (code byte, ok bool) {
	switch key {
	case shell.KeyEnter:
		return KeyEnter, true
	case shell.KeyEscape:
		return KeyOff, true
	case shell.KeyLeft:
		return 0x08, true
	case shell.KeyRight:
		return 0x0C, true
	case shell.KeyHome:
		return 0x0D, true
	case shell.KeyInsert:
		return 0x0B, true
	case shell.KeyDelete:
		return 0x7F, true
	case shell.KeyPageUp: // the special keys whose Ctrl-C and Ctrl-D the host keeps
		return 3, true
	case shell.KeyPageDown:
		return 4, true
	}
	return byte(key), 0 <= key && key <= 0x7F
}

// TST returns a key if one has been pressed (0BCDH). Piped input yields one only
// when the caller has asked so often that it is plainly waiting.
func (s *System) TST(ctx context.Context) (key byte, pressed bool, err error) {
	k := &s.keyboard
	if len(k.typed) == 0 {
		err = s.scanKeyboard(ctx)
	}
	if len(k.typed) == 0 {
		return 0, false, err
	}
	key, k.typed = k.typed[0], k.typed[1:]
	s.memory.set(shared(cellLastKey), 0)
	return key, true, nil
}

func (s *System) scanKeyboard(ctx context.Context) error {
	if key, ok := s.console.PollKey(); ok {
		return s.press(ctx, key)
	}
	switch {
	case !s.keyboard.wait.Check(s.cpu.CPU):
		return ctx.Err()
	case s.console.Terminal() == nil:
		return s.awaitKey(ctx)
	}
	// To wait for the key would stop a program that gives up after a while.
	s.keyboard.wait.Reset()
	time.Sleep(idlePause)
	return ctx.Err()
}

func (s *System) awaitKey(ctx context.Context) error {
	key, err := s.console.ReadChar(ctx)
	if err != nil {
		return err
	}
	return s.press(ctx, key)
}

// press is the keyboard's interrupt routine.
func (s *System) press(ctx context.Context, key shell.Key) error {
	s.keyboard.wait.Reset()
	switch code, ok := keyCode(key); {
	case ok && code < specialKeyCount:
		return s.SpecialKey(ctx, int(code))
	case ok:
		s.keyboard.typed = append(s.keyboard.typed, code)
		s.memory.set(shared(cellLastKey), code)
	}
	return nil
}

// interrupt lets the keyboard interrupt a program. It leaves typed keys to the
// next command unless the program can have some use for them.
func (s *System) interrupt(ctx context.Context) error {
	switch {
	case !s.cpu.IFF1:
		return nil
	case s.cpu.Halted:
		return s.awaitKey(ctx)
	}
	for key := range specialKeyCount {
		if s.memory.byte(specialKeyExit(key)) == opcodeJP {
			return s.scanKeyboard(ctx)
		}
	}
	return nil
}

func specialKeyExit(key int) Address { return shared(specialKeys).plus(key * jumpSize) }

func checkSpecialKey(key int) error {
	if key < 0 || key >= specialKeyCount {
		return syserr.Explainedf(ErrOperand, "the special keys are 0 to 7")
	}
	return nil
}

// SpecialKey presses one of the special keys, 0 to 7. If the key's three bytes
// from FED0H on are a jump, that routine runs. Otherwise nothing happens.
func (s *System) SpecialKey(ctx context.Context, key int) error {
	if err := checkSpecialKey(key); err != nil || s.memory.byte(specialKeyExit(key)) != opcodeJP {
		return err
	}
	return s.code.runInterrupt(ctx, s.memory.here(specialKeyExit(key).Offset))
}

// SetSpecialKey makes a special key jump to a Go function, or with nil frees the
// key. INIT frees them all, so set them in a reset routine to keep them.
func (s *System) SetSpecialKey(key int, routine func(ctx context.Context) error) error {
	if err := checkSpecialKey(key); err != nil {
		return err
	}
	s.memory.clear(specialKeyExit(key), jumpSize)
	if trap := uint16(specialKeyTraps + key); routine != nil {
		s.code.provideRoutine(trap, routine)
		s.memory.set(specialKeyExit(key), append([]byte{opcodeJP}, littleEndian(trap)...)...)
	}
	return nil
}
