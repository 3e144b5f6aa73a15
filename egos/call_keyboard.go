package egos

import (
	"context"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// specialKeyEntries is where the Go functions of the special keys are entered, one
// address each. The original's ROM has nothing there.
const specialKeyEntries = 0x0B43

// TST returns a key if one has been pressed (0BCDH). Piped input yields one only
// when the caller has asked so often that it is plainly waiting.
func (s *System) TST(ctx context.Context) (key byte, pressed bool, err error) {
	k := &s.keyboard
	if !k.hasWaitingKey() {
		k.noteLook()
		err = s.fetchKey(ctx)
	}
	if !k.hasWaitingKey() {
		return 0, false, err
	}
	return k.take(), true, nil
}

// fetchKey puts the next key in the keyboard's cells, if there is one.
func (s *System) fetchKey(ctx context.Context) error {
	if len(s.keyboard.typed) == 0 {
		if err := s.scanKeyboard(ctx); err != nil {
			return err
		}
	}
	s.keyboard.looked = false
	s.keyboard.deliver()
	return nil
}

func (s *System) scanKeyboard(ctx context.Context) error {
	key, found, err := s.keyboard.scan(ctx)
	if !found {
		return err
	}
	return s.press(ctx, key)
}

// press runs the routine of a special key, and queues any other key.
func (s *System) press(ctx context.Context, key shell.Key) error {
	s.keyboard.noteActivity()
	code, known := keyCode(key)
	switch {
	case !known:
	case code < specialKeyCount:
		return s.SpecialKey(ctx, int(code))
	default:
		s.keyboard.typed = append(s.keyboard.typed, code)
	}
	return nil
}

// keyboardInterrupt lets the keyboard interrupt a running program. It leaves typed
// keys to the next command, unless the program can have a use for them.
func (s *System) keyboardInterrupt(ctx context.Context, halted bool) error {
	switch {
	case halted && len(s.keyboard.typed) == 0:
		key, err := s.console.ReadChar(ctx)
		if err != nil {
			return err
		}
		err = s.press(ctx, key)
		s.keyboard.deliver()
		return err
	case halted, s.keyboard.looked:
		return s.fetchKey(ctx)
	case s.assignedSpecialKeys() != "":
		s.keyboard.noteLook() // a program that does nothing else is waiting for one of them
		return s.scanKeyboard(ctx)
	}
	return nil
}

// specialKeyExit returns where a program puts the jump to a special key's routine.
func specialKeyExit(key int) Address { return shared(specialKeys).plus(key * jumpSize) }

// assignedSpecialKeys returns the codes of the special keys that have a routine.
func (s *System) assignedSpecialKeys() string {
	var codes []byte
	for key := range specialKeyCount {
		if s.memory.byte(specialKeyExit(key)) == opcodeJP {
			codes = append(codes, byte(key))
		}
	}
	return string(codes)
}

// lineKeys returns the keys that end a line at a terminal: OFF, and the special
// keys that have a routine. Ctrl-D is left to the host.
func (s *System) lineKeys() shell.LineKeys {
	return shell.LineKeys{End: offKeys + strings.ReplaceAll(s.assignedSpecialKeys(), "\x04", "")}
}

// cutSpecialKey takes apart a line that a special key has ended at a terminal.
func (s *System) cutSpecialKey(line string) (text string, key int, found bool) {
	if s.console.Terminal() == nil || line == "" || line[len(line)-1] >= specialKeyCount {
		return line, 0, false
	}
	return line[:len(line)-1], int(line[len(line)-1]), true
}

func checkSpecialKey(key int) error {
	if key < 0 || key >= specialKeyCount {
		return syserr.Explainedf(ErrOperand, "the special keys are 0 to 7")
	}
	return nil
}

// SpecialKey presses one of the eight special keys, 0 to 7. Each key has three bytes
// in a table at FED0H. If those are a jump, the routine there runs. Otherwise
// nothing happens.
func (s *System) SpecialKey(ctx context.Context, key int) error {
	if err := checkSpecialKey(key); err != nil {
		return err
	}
	exit := specialKeyExit(key)
	if s.memory.byte(exit) != opcodeJP {
		return nil
	}
	return s.code.runInterrupt(ctx, s.memory.here(exit.Offset))
}

// SetSpecialKey makes a special key run a Go function, or with nil frees the key.
// INIT frees all the keys, so set them in a reset routine to keep them.
func (s *System) SetSpecialKey(key int, routine func(ctx context.Context) error) error {
	if err := checkSpecialKey(key); err != nil {
		return err
	}
	if routine == nil {
		s.memory.clear(specialKeyExit(key), jumpSize)
		return nil
	}
	entry := uint16(specialKeyEntries + key)
	s.code.provideRoutine(entry, routine)
	s.memory.set(specialKeyExit(key), jumpInstruction(entry)...)
	return nil
}
