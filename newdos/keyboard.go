package newdos

import (
	"context"
	"errors"
	"strings"
	"unicode"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

// A terminal cannot report three keys at once, so control keys stand for those.
const (
	keyMiniDOS     = 'F' - '@'
	keyDebug       = 'G' - '@'
	keyPrintScreen = 'P' - '@'

	keyClear = 'L' - '@'
)

// A key is down for so many ticks, and then up for as many.
const keyTicks = 4

type keyboard struct {
	upperOnly bool   // LC N
	prompted  bool   // a chain file has ended where its next line would have stood
	queue     []byte // the rest of a chain file's line

	wait    z80.KeyWait
	anchor  int  // the cursor's place when the program last did something
	waiting bool // a program has plainly been waiting since the last tick

	// For programs that read the matrix.
	scanned bool // since the last tick
	matrix  trs80.Matrix
	held    byte // the key in the matrix, until the driver has reported it
	ticks   int  // until the next key can go down
}

// release forgets the keys of a program that has ended.
func (k *keyboard) release() {
	k.queue, k.waiting, k.matrix, k.held, k.ticks = nil, false, trs80.Matrix{}, 0, 0
}

// noteOutput tells a program that is writing from one that only blinks a cursor
// of its own while it waits.
func (k *keyboard) noteOutput(cursor int) {
	if cursor > k.anchor+1 || cursor < k.anchor-1 {
		k.wait.Reset()
		k.anchor = cursor
	}
}

// readCommandLine prompts for a line, during which host commands work.
func (s *System) readCommandLine(ctx context.Context, prompt string) (string, error) {
	showPrompt := func() {
		if !s.keyboard.prompted {
			s.show(ctx, prompt)
		}
		s.keyboard.prompted = false
		s.display.resumeLines()
		s.overlayClock()
	}
	if key, err := s.routedKey(ctx); err != nil || key != 0 {
		showPrompt()
		s.keyboard.queue = []byte{key}
		line, _, lineErr := s.editLine(ctx, maxCommandLength)
		return string(line), errors.Join(err, lineErr)
	}
	defer func(was bool) { s.console.NoEcho = was }(s.console.NoEcho)
	s.console.NoEcho = s.console.NoEcho || !s.reaches(deviceDisplay, deviceDisplay)
	line, err := s.console.ReadCommand(ctx, showPrompt)
	if err == nil {
		s.nesting.Typed()
		s.echo(ctx, line+"\n")
	}
	return line, err
}

// echo passes on what the console has echoed to wherever else the display goes.
func (s *System) echo(ctx context.Context, text string) {
	for r := range s.routesOf(deviceDisplay) {
		if r.to == deviceDisplay {
			s.display.record(text)
			continue
		}
		for _, c := range text {
			s.drive(ctx, r, code(c))
		}
	}
	s.flushDevices()
}

// awaitEnter shows a message and waits, so that disks can be changed. It never
// takes its ENTER from a chain file.
func (s *System) awaitEnter(ctx context.Context, message string) error {
	s.show(ctx, message)
	s.display.resumeLines()
	if s.console.Terminal() == nil {
		s.show(ctx, "\n")
	} else {
		s.console.Print(" ")
		s.display.record("\n")
	}
	err := s.console.AwaitDisk(ctx)
	s.nesting.Typed()
	return err
}

// ask shows a question, and waits for one of some letters from the keyboard.
func (s *System) ask(ctx context.Context, question, answers string) (byte, error) {
	s.show(ctx, question)
	s.flushDevices()
	for {
		key, err := s.console.ReadKey(ctx)
		if err != nil {
			return 0, err
		}
		s.nesting.Typed()
		if answer := unicode.ToUpper(rune(key)); strings.ContainsRune(answers, answer) {
			s.showf(ctx, "%c\n", answer)
			return byte(answer), nil
		}
	}
}

// translate returns the machine's code for a key, or 0 if it has done all that
// there is to do.
func (s *System) translate(ctx context.Context, key shell.Key) (byte, error) {
	s.keyboard.wait.Reset()
	s.nesting.Typed()
	if isChord(key) {
		return 0, s.chord(ctx, byte(key))
	}
	switch key {
	case shell.KeyEscape:
		if s.debugArmed() {
			return 0, errEnterDebug
		}
		return trs80.KeyBreak, nil
	case keyClear, shell.KeyHome:
		if s.enabled(optionClearKey) {
			return trs80.KeyClear, nil
		}
		return 0, nil
	case shell.KeyUp:
		return trs80.KeyUp, nil
	case shell.KeyDown:
		return trs80.KeyDown, nil
	case shell.KeyLeft:
		return trs80.KeyLeft, nil
	case shell.KeyRight:
		return trs80.KeyRight, nil
	}
	switch {
	case key < 0 || key > unicode.MaxASCII:
		return 0, nil
	case s.keyboard.upperOnly:
		return toUpper(byte(key)), nil
	}
	return byte(key), nil
}

func isChord(key shell.Key) bool {
	return key == keyMiniDOS || key == keyDebug || key == keyPrintScreen
}

// chord does what three keys together did, if the SYSTEM options allow it.
func (s *System) chord(ctx context.Context, key byte) error {
	switch {
	case key == keyPrintScreen && s.enabled(optionPrintKeys):
		s.printScreen(ctx)
	case s.runOnly:
	case key == keyMiniDOS && s.enabled(optionMiniDOSKeys) && !s.level.miniDOS:
		registers := s.machine.Registers
		defer func() { s.machine.Registers = registers }()
		return s.MiniDOS(ctx)
	case key == keyDebug && s.enabled(optionDebugKeys):
		return errEnterDebug
	}
	return nil
}

func (s *System) chordAtPrompt(ctx context.Context, key byte) error {
	if err := s.chord(ctx, key); err != errEnterDebug {
		return err
	}
	return s.Debug(ctx)
}

// typedKey returns a key from the console, or 0 if there is none and it is not to wait.
func (s *System) typedKey(ctx context.Context, wait bool) (byte, error) {
	key, found := s.console.PollKey()
	if !found && !wait {
		return 0, nil
	}
	if !found {
		s.flushDevices()
		var err error
		if key, err = s.console.ReadChar(ctx); err != nil {
			return 0, err
		}
	}
	return s.translate(ctx, key)
}

// nextKey is the keyboard driver. Unless it is to wait, it takes piped input
// only from a program that does nothing but ask.
func (s *System) nextKey(ctx context.Context, wait bool) (key byte, err error) {
	k := &s.keyboard
	if s.chain.isActive() && s.enabled(optionChainKeys) {
		if err := s.queueChainLine(ctx); err != nil {
			return 0, err
		}
	}
	if len(k.queue) > 0 {
		key, k.queue = k.queue[0], k.queue[1:]
		return key, nil
	}
	if key, err = s.routedKey(ctx); key != 0 || err != nil {
		return key, err
	}
	if key, k.held = k.held, 0; key == 0 {
		atTerminal := s.console.Terminal() != nil
		k.waiting = k.waiting || !wait && k.wait.Check(s.machine.CPU)
		// At a terminal, timer routines and the clock go on during the wait.
		block := !atTerminal && (wait || k.waiting) || wait && len(s.timers) == 0 && !s.clock.shown
		if key, err = s.typedKey(ctx, block); block {
			k.waiting = false
		}
	}
	if key == trs80.KeyBreak && s.console.Terminal() != nil && !s.breakEnabled() {
		return 0, err
	}
	return key, err
}

// waitKey waits for a key (0049H).
func (s *System) waitKey(ctx context.Context) (byte, error) {
	for {
		key, err := s.nextKey(ctx, true)
		if key != 0 || err != nil {
			return key, err
		}
		if s.console.Terminal() != nil {
			s.keyboard.waiting = true
			if err := s.interrupt(ctx); err != nil {
				return 0, err
			}
		}
	}
}

// editLine reads and echoes a line of limited length, as the ROM does (0040H).
func (s *System) editLine(ctx context.Context, limit int) (line []byte, broken bool, err error) {
	if err := s.queueChainLine(ctx); err != nil {
		return nil, false, err
	}
	// A stream cannot take characters back, so it gets the line when that is whole.
	live := s.console.Terminal() != nil
	echo := func(c byte) {
		if live {
			s.send(ctx, deviceDisplay, c)
		}
	}
	s.display.ShowCursor = true
	defer func() { s.display.ShowCursor = false }()
	for {
		key, err := s.waitKey(ctx)
		switch {
		case err != nil:
			return nil, false, err
		case key == trs80.KeyEnter, key == trs80.KeyBreak:
			if !live {
				s.show(ctx, fs.NameString(line))
			}
			s.show(ctx, "\n")
			return line, key == trs80.KeyBreak, nil
		case key == trs80.KeyLeft && len(line) > 0:
			line = line[:len(line)-1]
			echo(trs80.Backspace)
		case key == trs80.KeyShiftLeft:
			for ; len(line) > 0; line = line[1:] {
				echo(trs80.Backspace)
			}
		case key == trs80.KeyClear:
			line = nil
			s.show(ctx, clearScreen)
		case key >= ' ' && len(line) < limit:
			line = append(line, key)
			echo(key)
		}
	}
}

// readMatrix is a program's own look at the keys.
func (s *System) readMatrix(address uint16) byte {
	k := &s.keyboard
	k.scanned = true
	if k.ticks == 0 && k.wait.Check(s.machine.CPU) {
		k.waiting = true
	}
	keys := k.matrix.Read(address)
	if keys != 0 && s.console.Terminal() == nil {
		k.held = 0 // piped input must not arrive twice
	}
	return keys
}

// tickMatrix presses and releases keys for a program that reads the matrix.
func (s *System) tickMatrix(ctx context.Context) error {
	k := &s.keyboard
	scanned, atTerminal := k.scanned, s.console.Terminal() != nil
	if k.scanned, k.ticks = false, max(k.ticks-1, 0); k.ticks <= keyTicks {
		k.matrix = trs80.Matrix{}
	}
	if k.ticks == 0 && atTerminal {
		k.held = 0
	}
	// At a terminal a key that repeats stays down, as games expect.
	if !scanned || !atTerminal && (k.ticks > 0 || !k.waiting) || k.ticks > keyTicks+1 {
		return nil
	}
	key, err := s.typedKey(ctx, !atTerminal)
	if key != 0 {
		k.matrix, k.held, k.ticks, k.waiting = trs80.Press(key), key, 2*keyTicks, false
	}
	return err
}
