package ptdos

import (
	"context"
	"fmt"
	"io"
	"strings"
	"unicode"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// parityBit is bit 7 of a character, which text does not use.
const parityBit = 0x80

// A consoleDevice is the screen and the keyboard. It reaches them through three
// routines, whose addresses are in the global area: one reads a character, one
// writes a character, and one tests for a key. A user may put 8080 code in place
// of each. This file has the output, and dev_keyboard.go has the input.
type consoleDevice struct {
	host    *shell.Console
	screen  *display
	printer io.Writer
	machine *z80.Machine
	globals *global.Area

	prompt       *string // set by a program in place of the *
	printerLines lineEnds

	key     *byte       // seen by a test, and not yet read
	wait    z80.KeyWait // tells whether a program does nothing but test for a key
	lastKey byte        // stays in the keyboard's port after it has been read

	// ctx is that of the machine code that is running. A port cannot be handed
	// one, and yet may have to wait for piped input.
	ctx context.Context
}

// say formats text for the console. Its lines end in LF.
func (c *consoleDevice) say(ctx context.Context, format string, args ...any) error {
	text := fmt.Sprintf(format, args...)
	return c.display(ctx, []byte(strings.ReplaceAll(text, "\n", "\r\n")))
}

// display applies the console's switches to text, and hands it to the routine that writes.
func (c *consoleDevice) display(ctx context.Context, text []byte) error {
	c.wait.Reset()
	shifted := make([]byte, len(text))
	for i, char := range text {
		shifted[i] = c.shift(char)
	}
	routine := c.globals.Get(global.WriteRoutine)
	if !c.hasUsersWriteRoutine() {
		return c.emit(routine, shifted)
	}
	for _, char := range c.withNulls(shifted) {
		if _, err := c.callRoutine(ctx, routine, char); err != nil {
			return err
		}
	}
	return nil
}

func (c *consoleDevice) hasUsersWriteRoutine() bool {
	routine := c.globals.Get(global.WriteRoutine)
	return routine != global.Video && routine != global.Port
}

// shift applies the switches for binary data and upper case to a character that
// is read or written.
func (c *consoleDevice) shift(char byte) byte {
	if c.globals.On(global.Binary) {
		return char
	}
	char &^= parityBit
	if c.globals.On(global.Upshift) {
		return byte(unicode.ToUpper(rune(char)))
	}
	return char
}

// withNulls adds the NULs that give a slow printer time after each line feed.
func (c *consoleDevice) withNulls(text []byte) []byte {
	nulls := c.globals.Get(global.Nulls)
	if nulls == 0 || c.globals.On(global.Binary) {
		return text
	}
	return []byte(strings.ReplaceAll(string(text), "\n", "\n"+strings.Repeat("\x00", nulls)))
}

// emit is the system's own routine for the screen or for the printer's port.
func (c *consoleDevice) emit(routine int, text []byte) error {
	if routine == global.Video {
		return c.screen.write(text)
	}
	if c.globals.On(global.Binary) {
		_, err := c.printer.Write(text)
		return err
	}
	_, err := c.printer.Write(c.withNulls(c.printerLines.toHost(text)))
	return err
}

// call runs a subroutine in machine code, which may use the keyboard's ports.
func (c *consoleDevice) call(ctx context.Context, address uint16) error {
	outer := c.ctx
	c.ctx = ctx
	defer func() { c.ctx = outer }()
	return c.machine.Call(ctx, address)
}

// callRoutine runs a console routine of the user's own, with a character in
// register B, and returns the registers as it left them. A routine that fails is
// replaced by the system's, since there would be no other way to reach the prompt.
func (c *consoleDevice) callRoutine(ctx context.Context, routine int, char byte) (z80.Registers, error) {
	m := c.machine
	saved := m.Registers
	m.B = char
	err := c.call(ctx, uint16(routine))
	result := m.Registers
	m.Registers = saved
	if err != nil {
		c.restoreRoutines(func(address int) bool { return address == routine })
		return result, fmt.Errorf("the console routine at %04XH: %w", routine, err)
	}
	return result, nil
}

// restoreRoutines puts the system's own routine in place of each one whose
// address is unusable.
func (c *consoleDevice) restoreRoutines(unusable func(address int) bool) {
	for _, field := range []global.Field{global.ReadRoutine, global.WriteRoutine, global.TestRoutine} {
		if unusable(c.globals.Get(field)) {
			c.globals.Restore(field)
		}
	}
}
