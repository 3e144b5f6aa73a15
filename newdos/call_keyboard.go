package newdos

import (
	"context"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

// This file has the calls through which programs read the keyboard.

// typedKey returns the machine's code for a key from the console. It returns 0
// if there is no key and it is not to wait, or if the key was for the DOS itself.
func (s *System) typedKey(ctx context.Context, wait bool) (byte, error) {
	k := &s.devices.keyboard
	if len(k.typeahead) == 0 {
		return s.freshKey(ctx, wait)
	}
	key := k.typeahead[0]
	k.typeahead = k.typeahead[1:]
	return key, nil
}

// freshKey is typedKey without the keys that were kept for later.
func (s *System) freshKey(ctx context.Context, wait bool) (byte, error) {
	key, found := s.console.PollKey()
	if !found && !wait {
		return 0, nil
	}
	if !found {
		s.devices.flush()
		var err error
		if key, err = s.console.ReadChar(ctx); err != nil {
			return 0, err
		}
	}
	s.devices.keyboard.wait.Reset()
	s.nesting.Typed()
	switch {
	case isChord(key):
		return 0, s.obeyChord(ctx, key)
	case key == shell.KeyEscape && s.debugArmed():
		return 0, errEnterDebug
	case (key == keyClear || key == shell.KeyHome) && !s.enabled(optionClearKey):
		return 0, nil
	}
	return keyCode(key), nil
}

// obeyChord does what three keys together did, if the SYSTEM options allow it.
func (s *System) obeyChord(ctx context.Context, key shell.Key) error {
	switch {
	case key == keyPrintScreen && s.enabled(optionPrintKeys):
		s.printScreen(ctx)
	case s.runOnly, s.machine.dosGone:
	case key == keyMiniDOS && s.enabled(optionMiniDOSKeys) && !s.level.miniDOS:
		registers := s.machine.Registers
		defer func() { s.machine.Registers = registers }()
		return s.up.miniDOS(ctx)
	case key == keyDebug && s.enabled(optionDebugKeys):
		return errEnterDebug
	}
	return nil
}

// nextKey checks for a key (002BH). It returns one from a chain file, a route or
// the keyboard's driver, in that order, or 0 if there is none.
func (s *System) nextKey(ctx context.Context, wait bool) (byte, error) {
	k := &s.devices.keyboard
	if s.chain.IsActive() && s.enabled(optionChainKeys) {
		if err := s.queueChainLine(ctx); err != nil {
			return 0, err
		}
	}
	if len(k.queue) > 0 {
		key := k.queue[0]
		k.queue = k.queue[1:]
		return key, nil
	}
	if key, err := s.devices.routedKey(ctx); key != 0 || err != nil {
		return key, err
	}
	if s.machine.hasProgramDriver(keyboardBlock) {
		k.waiting = k.waiting || wait
		return s.devices.useProgramDriver(ctx, keyboardBlock, 0)
	}
	return s.driverKey(ctx, wait)
}

// checkForBreak is nextKey for a running BASIC program, which checks before each
// statement whether to stop or pause. Other keys are kept for its INKEY$ and
// INPUT, and piped input is left alone.
func (s *System) checkForBreak(ctx context.Context) (byte, error) {
	const pauseKey = '`' // SHIFT and @
	k := &s.devices.keyboard
	if !s.devices.display.atTerminal() {
		return 0, nil
	}
	if s.machine.hasProgramDriver(keyboardBlock) {
		return s.nextKey(ctx, false)
	}
	key, err := s.freshKey(ctx, false)
	if k.held == trs80.KeyBreak { // it went to the matrix first
		k.held = 0
		key = trs80.KeyBreak
	}
	switch {
	case key == trs80.KeyBreak && s.machine.breakEnabled():
		k.typeahead = nil
		return key, err
	case key == pauseKey:
		return key, err
	case key != 0 && key != trs80.KeyBreak:
		k.keepForLater(key, s.devices.display.drawing)
	}
	return 0, err
}

// driverKey is the keyboard's built-in driver.
func (s *System) driverKey(ctx context.Context, wait bool) (byte, error) {
	key, err := s.consoleKey(ctx, wait)
	if key == trs80.KeyBreak && s.devices.display.atTerminal() && !s.machine.breakEnabled() {
		return 0, err
	}
	return key, err
}

// consoleKey returns a key of the keyboard itself, or 0. Piped input goes only
// to a program that waits, or that does nothing but ask.
func (s *System) consoleKey(ctx context.Context, wait bool) (byte, error) {
	k := &s.devices.keyboard
	if key := k.held; key != 0 {
		k.held = 0
		return k.fold(key), nil
	}
	if !k.waiting && !wait {
		k.waiting = k.wait.Check(s.machine.CPU)
	}
	block := wait || k.waiting
	if s.devices.display.atTerminal() {
		block = wait && !s.up.needsTicks()
	}
	key, err := s.typedKey(ctx, block)
	if block {
		k.waiting = false
	}
	return k.fold(key), err
}

// waitKey waits for a key (0049H).
func (s *System) waitKey(ctx context.Context) (byte, error) {
	for {
		key, err := s.nextKey(ctx, true)
		if key != 0 || err != nil {
			return key, err
		}
		if s.devices.display.atTerminal() {
			s.devices.keyboard.waiting = true
			if err := s.up.idle(ctx); err != nil {
				return 0, err
			}
		}
	}
}

// editLine reads and echoes a line of limited length, as the ROM does (0040H).
// broken reports that the BREAK key ended it.
func (s *System) editLine(ctx context.Context, limit int) (line []byte, broken bool, err error) {
	if err := s.queueChainLine(ctx); err != nil {
		return nil, false, err
	}
	// A stream cannot take characters back, so it gets the line when that is whole.
	display := s.devices.display
	echo := func(c byte) {
		if display.atTerminal() {
			s.devices.send(ctx, deviceDisplay, c)
		}
	}
	display.ShowCursor = true
	defer func() { display.ShowCursor = false }()
	for {
		key, err := s.waitKey(ctx)
		switch {
		case err != nil:
			return nil, false, err
		case key == trs80.KeyEnter, key == trs80.KeyBreak:
			if !display.atTerminal() {
				s.devices.show(ctx, fs.NameString(line))
			}
			s.devices.show(ctx, "\n")
			return line, key == trs80.KeyBreak, nil
		case key == trs80.KeyLeft && len(line) > 0:
			line = line[:len(line)-1]
			echo(trs80.Backspace)
		case key == trs80.KeyShiftLeft:
			for range line {
				echo(trs80.Backspace)
			}
			line = nil
		case key == trs80.KeyClear:
			line = nil
			s.devices.show(ctx, clearScreen)
		case key >= ' ' && len(line) < limit:
			line = append(line, key)
			echo(key)
		}
	}
}
