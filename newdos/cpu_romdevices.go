package newdos

import (
	"context"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
)

// This file stands in for the routines of the ROM that programs use for input and output.

// jumpTo makes an entry that leads on to a jump in the DOS's memory, which a program may have changed.
func jumpTo(vector uint16) entryFunc {
	return func(p *processor, _ context.Context) error {
		p.PC = vector
		return nil
	}
}

// withBlock leaves a device's control block in DE, as the ROM does.
func withBlock(block uint16, run entryFunc) entryFunc {
	return func(p *processor, ctx context.Context) error {
		p.SetDE(block)
		return run(p, ctx)
	}
}

// character makes an entry that sends the character in A to a device.
func character(to device) entryFunc {
	return func(p *processor, ctx context.Context) error {
		p.F = z80.FlagZ // which programs take for success, as with a file
		p.sys.devices.send(ctx, to, p.A)
		if to == deviceDisplay {
			p.sys.devices.keyboard.noteOutput(p.sys.devices.display.Cursor())
		} else {
			p.sys.devices.keyboard.wait.Reset()
		}
		return nil
	}
}

// outputDriver makes the entry of a built-in driver, which takes the character in
// C. Routes do not apply to it.
func outputDriver(put func(*devices, byte)) entryFunc {
	return func(p *processor, _ context.Context) error {
		p.A = p.C
		put(p.sys.devices, p.C)
		return nil
	}
}

// enterShowAsItIs is the part of the display's driver that follows its turning of
// lower case into capitals. Drivers for lower case enter there, with the character in A.
func (p *processor) enterShowAsItIs(context.Context) error {
	display := p.sys.devices.display
	upperOnly := display.UpperOnly
	display.UpperOnly = false
	p.sys.devices.putOnScreen(p.A)
	display.UpperOnly = upperOnly
	p.A = p.C
	return nil
}

// enterPrintAsItIs is the part of the printer's driver that sends the character in A.
func (p *processor) enterPrintAsItIs(context.Context) error {
	p.sys.devices.putOnPaper(p.A)
	return nil
}

func (p *processor) enterKeyboardDriver(ctx context.Context) error {
	key, err := p.sys.driverKey(ctx, false)
	p.setA(key)
	return err
}

// sending makes an entry that shows a fixed text.
func sending(text string) entryFunc {
	return func(p *processor, ctx context.Context) error { return p.sys.Display(ctx, text) }
}

// stringUpTo makes an entry that shows the text at HL, up to one of some end marks.
func stringUpTo(ends ...byte) entryFunc {
	return func(p *processor, ctx context.Context) error {
		text := p.textAt(p.HL(), longestMessage, ends...)
		p.sys.devices.keyboard.wait.Reset()
		return p.sys.Display(ctx, fs.NameString(text[:len(text)-1]))
	}
}

func (p *processor) enterDisplayLine(ctx context.Context) error {
	length := len(p.textAt(p.HL(), longestMessage, endOfLine, endOfText))
	err := message((*System).Display)(p, ctx)
	p.SetHL(p.HL() + uint16(length))
	return err
}

func (p *processor) enterNumber(ctx context.Context) error {
	return p.sys.Display(ctx, strconv.Itoa(int(p.HL())))
}

func (p *processor) enterPrintScreen(ctx context.Context) error {
	p.sys.printScreen(ctx)
	return nil
}

func (p *processor) enterPrinterStatus(context.Context) error {
	p.A = printerReady
	p.F = z80.FlagZ
	return nil
}

// enterReadByte takes a device's control block in DE as well as an FCB.
func (p *processor) enterReadByte(ctx context.Context) error {
	if p.DE() == keyboardBlock {
		return p.enterKeyCheck(ctx)
	}
	if p.isProgramsBlock(p.DE()) {
		return p.enterProgramsDriver(ctx)
	}
	c, readErr := p.transferByte((*FCB).read)
	err := p.answer(readErr)
	if readErr == nil {
		p.A = c
	}
	return err
}

func (p *processor) enterWriteByte(ctx context.Context) error {
	switch block := p.DE(); {
	case block == displayBlock:
		return character(deviceDisplay)(p, ctx)
	case block == printerBlock:
		return character(devicePrinter)(p, ctx)
	case p.isProgramsBlock(block):
		return p.enterProgramsDriver(ctx)
	}
	_, err := p.transferByte((*FCB).Write)
	return p.answer(err)
}

// isProgramsBlock reports whether a program has built a device's control block at
// an address. An FCB starts with bit 7 set if it is open, and else with a filespec.
func (p *processor) isProgramsBlock(address uint16) bool {
	kind := p.Mem[address]
	return kind != 0 && kind <= canRead|canWrite|canControl && p.Word(address+blockDriver) != 0
}

func (p *processor) enterProgramsDriver(ctx context.Context) error {
	result, err := p.callDriver(ctx, p.DE(), p.A)
	p.setA(result)
	return err
}

func (p *processor) enterKeyCheck(ctx context.Context) error {
	key, err := p.checkForKey(ctx)
	p.setA(key)
	return err
}

func (p *processor) enterKeyWait(ctx context.Context) error {
	p.noteWaitForKey()
	key, err := p.sys.waitKey(ctx)
	p.setA(key)
	return err
}

func (p *processor) enterSerialIn(ctx context.Context) error {
	const cellReceived = 0x41E8
	c, err := p.sys.devices.receive(ctx, deviceSerialIn)
	p.Mem[cellReceived] = c
	p.setA(c)
	return err
}

// enterReadLine reads at most B characters to HL. The carry stands for BREAK.
func (p *processor) enterReadLine(ctx context.Context) error {
	line, broken, err := p.sys.editLine(ctx, int(p.B))
	if err != nil {
		return err
	}
	p.store(p.HL(), append(line, endOfLine))
	p.C = p.B
	p.B = byte(len(line))
	p.SetDE(displayBlock)
	p.setA(endOfLine)
	if broken {
		p.A = trs80.KeyBreak
		p.F = z80.FlagC
	}
	return nil
}

// enterInput reads a line to BASIC's buffer, ends it with a zero, and leaves HL
// just before it.
func (p *processor) enterInput(ctx context.Context) error {
	line, broken, err := p.sys.editLine(ctx, longestInput)
	if err == nil {
		p.store(p.Word(cellLineAddress), append(line, 0))
		p.SetHL(p.Word(cellLineAddress) - 1)
		p.setA(0)
		p.SetFlag(z80.FlagC, broken)
	}
	return err
}

func (p *processor) enterPrompt(ctx context.Context) error {
	p.sys.devices.show(ctx, "? ")
	return p.enterInput(ctx)
}

// enterDelay lets the time of BC rounds of the ROM's delay loop pass.
func (p *processor) enterDelay(context.Context) error {
	const roundTime = 26
	p.T += roundTime * (uint64(p.BC()-1) + 1)
	p.SetBC(0)
	p.setA(0)
	return nil
}
