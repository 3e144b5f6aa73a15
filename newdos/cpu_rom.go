package newdos

import (
	"context"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
)

// This file stands in for the routines of the ROM that programs use for input and output.

const (
	romKeyboardDriver = 0x03E3
	romDisplayDriver  = 0x0458
	romPrinterDriver  = 0x058D

	nameKeyCheck = "CHECK FOR KEY"

	longestInput = 240
)

// romEntries returns the routines of a model's ROM. Small helpers have no name,
// since they are not worth tracing.
func romEntries(modelIII bool) []entry {
	entries := []entry{
		{0x0010, "", (*processor).enterNextCharacter},
		{0x0013, "READ BYTE", (*processor).enterReadByte},
		{0x0018, "", (*processor).enterCompare},
		{0x001B, "WRITE BYTE", (*processor).enterWriteByte},
		{0x0028, "", (*processor).enterOverlay},
		{0x002B, nameKeyCheck, withBlock(keyboardBlock, (*processor).enterKeyCheck)},
		{0x0030, "DEBUG", (*processor).enterDebug},
		{0x0033, "DISPLAY CHARACTER", withBlock(displayBlock, character(deviceDisplay))},
		{0x003B, "PRINT CHARACTER", withBlock(printerBlock, character(devicePrinter))},
		{0x0040, "READ LINE", (*processor).enterReadLine},
		{0x0049, "WAIT FOR KEY", withBlock(keyboardBlock, (*processor).enterKeyWait)},
		{0x0060, "", (*processor).enterDelay},
		{0x01C9, "CLEAR SCREEN", sending(clearScreen)},
		{0x01D3, "", (*processor).enterRandomize},
		{0x01F8, "", (*processor).enterNothing}, // the cassette's motor off
		{0x032A, "DISPLAY CHARACTER", character(deviceDisplay)},
		{0x0335, "DISPLAY CHARACTER", character(deviceDisplay)}, // compiled BASIC enters 032AH here
		{0x033A, "DISPLAY CHARACTER", character(deviceDisplay)},
		{0x0358, nameKeyCheck, (*processor).enterKeyCheck},
		{0x035B, nameKeyCheck, (*processor).enterKeyCheck},
		{0x0361, "INPUT", (*processor).enterInput},
		{0x0384, "WAIT FOR KEY", (*processor).enterKeyWait},
		{0x039C, "PRINT CHARACTER", character(devicePrinter)},
		{romKeyboardDriver, nameKeyCheck, (*processor).enterKeyCheck},
		{romDisplayDriver, "DISPLAY DRIVER", driver(deviceDisplay)},
		{romPrinterDriver, "PRINTER DRIVER", driver(devicePrinter)},
		{0x05D1, "", (*processor).enterPrinterStatus},
		{0x05D9, "READ LINE", (*processor).enterReadLine},
		{0x0A7F, "", (*processor).enterGetInteger},
		{0x0A9A, "", (*processor).enterSetInteger},
		{0x0FAF, "DISPLAY NUMBER", (*processor).enterNumber},
		{0x0FBD, "", (*processor).enterIntegerText},
		{0x14C9, "", (*processor).enterRandomInteger},
		{0x1BB3, "PROMPT AND INPUT", (*processor).enterPrompt},
		{0x1C90, "", (*processor).enterCompare},
		{0x1D78, "", (*processor).enterNextCharacter},
		{0x1E5A, "", (*processor).enterDecimal},
		{0x20FE, "NEW LINE", sending("\n")},
		{0x28A7, "DISPLAY STRING", stringUpTo(0, '"')},
		{0x2B75, "DISPLAY STRING", stringUpTo(0)},
	}
	if modelIII {
		entries = append(entries,
			entry{0x0050, "SERIAL INPUT", (*processor).enterSerialIn},
			entry{0x0055, "SERIAL OUTPUT", character(deviceSerialOut)},
			entry{0x005A, "", (*processor).enterNothing}, // setting up the serial port
			entry{0x01D9, "PRINT SCREEN", (*processor).enterPrintScreen},
			entry{0x021B, "DISPLAY LINE", (*processor).enterDisplayLine},
			entry{0x3033, "DATE", clockText((*System).Date)},
			entry{0x3036, "TIME", clockText((*System).Time)},
		)
	}
	return entries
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

// driver makes the entry of a device's own driver, which takes the character in
// C. Routes do not apply to it.
func driver(d device) entryFunc {
	return func(p *processor, ctx context.Context) error {
		p.A = p.C
		p.sys.devices.deliver(ctx, route{from: d, to: d}, p.C)
		return nil
	}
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
	c, readErr := p.transferByte((*FCB).read)
	err := p.answer(readErr)
	if readErr == nil {
		p.A = c
	}
	return err
}

func (p *processor) enterWriteByte(ctx context.Context) error {
	to, isDevice := map[uint16]device{displayBlock: deviceDisplay, printerBlock: devicePrinter}[p.DE()]
	if isDevice {
		return character(to)(p, ctx)
	}
	_, err := p.transferByte((*FCB).Write)
	return p.answer(err)
}

func (p *processor) enterKeyCheck(ctx context.Context) error {
	key, err := p.sys.nextKey(ctx, false)
	p.setA(key)
	return err
}

func (p *processor) enterKeyWait(ctx context.Context) error {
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

// enterOverlay is how the original fetched its parts from the disk.
func (p *processor) enterOverlay(context.Context) error {
	reason := "at a call to the original's SYS files (Disk BASIC, which needs them and the ROM, cannot run here)"
	return &z80.Fault{Address: p.PC, From: p.Word(p.SP) - 1, Return: p.Word(p.SP), Reason: reason}
}
