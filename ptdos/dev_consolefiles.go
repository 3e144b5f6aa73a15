package ptdos

import (
	"bytes"
	"context"
	"errors"
	"io"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// What the console's status says that it can do.
const (
	echoesInput = 0x80
	interactive = 0x40
	setsPrompt  = 0x01
)

// stringAt returns the text in memory from an address up to a NUL.
func stringAt(m *z80.Machine, address uint16, limit int) string {
	text, _, _ := bytes.Cut(m.Bytes(address, limit), []byte{0})
	return string(text)
}

// A keyboardDriver is the console as file 0. Each typed line is a block.
type keyboardDriver struct {
	BaseDriver
	console *consoleDevice
}

func (keyboardDriver) BlockSize() int { return shell.MaxLine + 1 }

func (k keyboardDriver) ReadNextBlock(ctx context.Context, block []byte) (int, error) {
	if prompt := k.console.prompt; prompt != nil {
		if err := k.console.display(ctx, []byte(*prompt)); err != nil {
			return 0, err
		}
	}
	line, err := k.console.readLine(ctx)
	endsInput := errors.Is(err, shell.ErrInterrupted) && line == "" && ctx.Err() == nil // Ctrl-C on an empty line
	if endsInput || errors.Is(err, shell.ErrEndKey) {
		k.console.screen.endLine()
		return 0, io.EOF
	}
	if err != nil {
		return 0, err
	}
	return copy(block, line+"\r"), nil
}

func (k keyboardDriver) Control(_ context.Context, c Control) (Control, error) {
	switch c.Operation {
	case controlStatus:
		return c.withStatus(byte(disk.NoWrite), echoesInput|interactive|setsPrompt), nil
	case controlPrompt:
		k.console.prompt = new(stringAt(k.console.machine, c.HL, maxLine))
		return c, nil
	}
	return c, ErrNonRespondingDriver
}

// A screenDriver is the console as file 1.
type screenDriver struct {
	BaseDriver
	console *consoleDevice
	addedLF bool // the last character was a CR, and has been given an LF
}

func (*screenDriver) Immediate() bool               { return true }
func (*screenDriver) EndFile(context.Context) error { return nil }

// WriteBlock shows data. A file ends its lines with a CR alone, so a console
// routine of the user's own is given an LF after each.
func (d *screenDriver) WriteBlock(ctx context.Context, data []byte) error {
	if !d.console.hasUsersWriteRoutine() || d.console.globals.On(global.Binary) {
		return d.console.display(ctx, data)
	}
	var text []byte
	for _, char := range data {
		if char == '\r' {
			text = append(text, "\r\n"...)
		} else if char != '\n' || !d.addedLF {
			text = append(text, char)
		}
		d.addedLF = char == '\r'
	}
	return d.console.display(ctx, text)
}

func (*screenDriver) Control(_ context.Context, c Control) (Control, error) {
	if c.Operation != controlStatus {
		return c, ErrNonRespondingDriver
	}
	return c.withStatus(byte(disk.NoRead), interactive), nil
}
