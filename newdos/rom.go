package newdos

import (
	"context"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
)

// This file has the routines of the ROM that programs use for input and output.

const (
	romKeyboardDriver = 0x03E3
	romDisplayDriver  = 0x0458
	romPrinterDriver  = 0x058D

	nameKeyCheck = "CHECK FOR KEY"

	longestInput = 240
)

// romEntries leaves unnamed the small helpers that are not worth tracing.
func romEntries(modelIII bool) []entry {
	entries := []entry{
		{0x0010, "", (*System).enterNextCharacter},
		{0x0013, "READ BYTE", (*System).enterReadByte},
		{0x0018, "", (*System).enterCompare},
		{0x001B, "WRITE BYTE", (*System).enterWriteByte},
		{0x0028, "", (*System).enterOverlay},
		{0x002B, nameKeyCheck, withBlock(keyboardBlock, (*System).enterKeyCheck)},
		{0x0030, "DEBUG", (*System).enterDebug},
		{0x0033, "DISPLAY CHARACTER", withBlock(displayBlock, character(deviceDisplay))},
		{0x003B, "PRINT CHARACTER", withBlock(printerBlock, character(devicePrinter))},
		{0x0040, "READ LINE", (*System).enterReadLine},
		{0x0049, "WAIT FOR KEY", withBlock(keyboardBlock, (*System).enterKeyWait)},
		{0x0060, "", (*System).enterDelay},
		{0x01C9, "CLEAR SCREEN", sending(clearScreen)},
		{0x01D3, "", (*System).enterRandomize},
		{0x01F8, "", (*System).enterNothing}, // the cassette's motor off
		{0x032A, "DISPLAY CHARACTER", character(deviceDisplay)},
		{0x0335, "DISPLAY CHARACTER", character(deviceDisplay)}, // compiled BASIC enters 032AH here
		{0x033A, "DISPLAY CHARACTER", character(deviceDisplay)},
		{0x0358, nameKeyCheck, (*System).enterKeyCheck},
		{0x035B, nameKeyCheck, (*System).enterKeyCheck},
		{0x0361, "INPUT", (*System).enterInput},
		{0x0384, "WAIT FOR KEY", (*System).enterKeyWait},
		{0x039C, "PRINT CHARACTER", character(devicePrinter)},
		{romKeyboardDriver, nameKeyCheck, (*System).enterKeyCheck},
		{romDisplayDriver, "DISPLAY DRIVER", driver(deviceDisplay)},
		{romPrinterDriver, "PRINTER DRIVER", driver(devicePrinter)},
		{0x05D1, "", (*System).enterPrinterStatus},
		{0x05D9, "READ LINE", (*System).enterReadLine},
		{0x0A7F, "", (*System).enterGetInteger},
		{0x0A9A, "", (*System).enterSetInteger},
		{0x0FAF, "DISPLAY NUMBER", (*System).enterNumber},
		{0x0FBD, "", (*System).enterIntegerText},
		{0x14C9, "", (*System).enterRandomInteger},
		{0x1BB3, "PROMPT AND INPUT", (*System).enterPrompt},
		{0x1C90, "", (*System).enterCompare},
		{0x1D78, "", (*System).enterNextCharacter},
		{0x1E5A, "", (*System).enterDecimal},
		{0x20FE, "NEW LINE", sending("\n")},
		{0x28A7, "DISPLAY STRING", stringUpTo(0, '"')},
		{0x2B75, "DISPLAY STRING", stringUpTo(0)},
	}
	if modelIII {
		entries = append(entries,
			entry{0x0050, "SERIAL INPUT", (*System).enterSerialIn},
			entry{0x0055, "SERIAL OUTPUT", character(deviceSerialOut)},
			entry{0x005A, "", (*System).enterNothing}, // setting up the serial port
			entry{0x01D9, "PRINT SCREEN", (*System).enterPrintScreen},
			entry{0x021B, "DISPLAY LINE", (*System).enterDisplayLine},
			entry{0x3033, "DATE", clockText((*System).Date)},
			entry{0x3036, "TIME", clockText((*System).Time)},
		)
	}
	return entries
}

// withBlock leaves a device's control block in DE, as the ROM does.
func withBlock(block uint16, run func(*System, context.Context) error) func(*System, context.Context) error {
	return func(s *System, ctx context.Context) error {
		s.machine.SetDE(block)
		return run(s, ctx)
	}
}

func character(to device) func(*System, context.Context) error {
	return func(s *System, ctx context.Context) error {
		s.machine.F = z80.FlagZ // which programs take for success, as with a file
		if s.send(ctx, to, s.machine.A); to == deviceDisplay {
			s.keyboard.noteOutput(s.display.Cursor())
		} else {
			s.keyboard.wait.Reset()
		}
		return nil
	}
}

// driver is a device's own routine, which takes C and heeds no ROUTE.
func driver(d device) func(*System, context.Context) error {
	return func(s *System, ctx context.Context) error {
		s.machine.A = s.machine.C
		s.drive(ctx, route{from: d, to: d}, s.machine.C)
		return nil
	}
}

func sending(text string) func(*System, context.Context) error {
	return func(s *System, ctx context.Context) error { return s.Display(ctx, text) }
}

func stringUpTo(ends ...byte) func(*System, context.Context) error {
	return func(s *System, ctx context.Context) error {
		text := s.textAt(s.machine.HL(), longestMessage, ends...)
		s.keyboard.wait.Reset()
		return s.Display(ctx, fs.NameString(text[:len(text)-1]))
	}
}

func (s *System) enterDisplayLine(ctx context.Context) error {
	m := s.machine
	length := len(s.textAt(m.HL(), longestMessage, endOfLine, endOfText))
	err := message((*System).Display)(s, ctx)
	m.SetHL(m.HL() + uint16(length))
	return err
}

func (s *System) enterNumber(ctx context.Context) error {
	return s.Display(ctx, strconv.Itoa(int(s.machine.HL())))
}

func (s *System) enterPrintScreen(ctx context.Context) error {
	s.printScreen(ctx)
	return nil
}

func (s *System) enterPrinterStatus(context.Context) error {
	s.machine.A, s.machine.F = printerReady, z80.FlagZ
	return nil
}

// enterReadByte takes a device's control block in DE as well as an FCB.
func (s *System) enterReadByte(ctx context.Context) error {
	if s.machine.DE() == keyboardBlock {
		return s.enterKeyCheck(ctx)
	}
	c, readErr := s.transferByte((*FCB).read)
	err := s.answer(readErr)
	if readErr == nil {
		s.machine.A = c
	}
	return err
}

func (s *System) enterWriteByte(ctx context.Context) error {
	to, isDevice := map[uint16]device{displayBlock: deviceDisplay, printerBlock: devicePrinter}[s.machine.DE()]
	if isDevice {
		return character(to)(s, ctx)
	}
	_, err := s.transferByte((*FCB).Write)
	return s.answer(err)
}

func (s *System) enterKeyCheck(ctx context.Context) error {
	key, err := s.nextKey(ctx, false)
	s.setA(key)
	return err
}

func (s *System) enterKeyWait(ctx context.Context) error {
	key, err := s.waitKey(ctx)
	s.setA(key)
	return err
}

func (s *System) enterSerialIn(ctx context.Context) error {
	const cellReceived = 0x41E8
	c, err := s.receive(ctx, deviceSerialIn)
	s.machine.Mem[cellReceived] = c
	s.setA(c)
	return err
}

// enterReadLine reads at most B characters to HL. The carry stands for BREAK.
func (s *System) enterReadLine(ctx context.Context) error {
	m := s.machine
	line, broken, err := s.editLine(ctx, int(m.B))
	if err != nil {
		return err
	}
	s.store(m.HL(), append(line, endOfLine))
	m.A, m.F, m.C, m.B = endOfLine, 0, m.B, byte(len(line))
	m.SetDE(displayBlock)
	if broken {
		m.A, m.F = trs80.KeyBreak, z80.FlagC
	}
	return nil
}

// enterInput reads a line to BASIC's buffer, ends it with a zero, and leaves HL
// just before it.
func (s *System) enterInput(ctx context.Context) error {
	m := s.machine
	line, broken, err := s.editLine(ctx, longestInput)
	if err == nil {
		s.store(m.Word(cellLineAddress), append(line, 0))
		m.SetHL(m.Word(cellLineAddress) - 1)
		s.setA(0)
		m.SetFlag(z80.FlagC, broken)
	}
	return err
}

func (s *System) enterPrompt(ctx context.Context) error {
	s.show(ctx, "? ")
	return s.enterInput(ctx)
}

func (s *System) enterDelay(context.Context) error {
	const roundTime = 26
	m := s.machine
	m.T += roundTime * (uint64(m.BC()-1) + 1)
	m.SetBC(0)
	s.setA(0)
	return nil
}

// enterOverlay is how the original fetched its parts from the disk.
func (s *System) enterOverlay(context.Context) error {
	m := s.machine
	reason := "at a call to the original's SYS files (Disk BASIC, which needs them and the ROM, cannot run here)"
	return &z80.Fault{Address: m.PC, From: m.Word(m.SP) - 1, Return: m.Word(m.SP), Reason: reason}
}
