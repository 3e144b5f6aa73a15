package newdos

import (
	"slices"

	"example.com/dosfamily/newdos/internal/trs80"
)

// This file lists the routines of the ROM that Go routines stand in for.

const (
	romOverlay = 0x0028

	nameKeyCheck = "CHECK FOR KEY"
	longestInput = 240
)

// romEntries returns the routines that take the place of a model's ROM, or of
// parts of it if the user has supplied one. Small helpers have no name, since
// they are not worth tracing.
func romEntries(modelIII, hasROM bool) []entry {
	entries := slices.Concat(deviceEntries(modelIII), cassetteEntries(modelIII))
	if !hasROM {
		return slices.Concat(entries, substituteEntries(modelIII))
	}
	for _, address := range []uint16{0x0000, 0x000D, 0x0066} {
		entries = append(entries, entry{address, "RESET", (*processor).enterReset})
	}
	return entries
}

// deviceEntries returns the routines for the devices. They stay in Go also with
// a ROM, so that streams, chain files and routes work in the same way.
func deviceEntries(modelIII bool) []entry {
	entries := []entry{
		{0x0013, "READ BYTE", (*processor).enterReadByte},
		{0x001B, "WRITE BYTE", (*processor).enterWriteByte},
		{0x002B, nameKeyCheck, withBlock(keyboardBlock, (*processor).enterKeyCheck)},
		{0x0033, "DISPLAY CHARACTER", withBlock(displayBlock, character(deviceDisplay))},
		{0x003B, "PRINT CHARACTER", withBlock(printerBlock, character(devicePrinter))},
		{0x0040, "READ LINE", (*processor).enterReadLine},
		{0x0049, "WAIT FOR KEY", withBlock(keyboardBlock, (*processor).enterKeyWait)},
		{0x0060, "", (*processor).enterDelay},
		{0x05D9, "READ LINE", (*processor).enterReadLine},
	}
	if !modelIII {
		return slices.Concat(entries, driverEntries(modelICells))
	}
	return slices.Concat(entries, driverEntries(modelIIICells), []entry{
		{0x0050, "SERIAL INPUT", (*processor).enterSerialIn},
		{0x0055, "SERIAL OUTPUT", character(deviceSerialOut)},
		{0x005A, "", (*processor).enterNothing}, // setting up the serial port
		{0x01D9, "PRINT SCREEN", (*processor).enterPrintScreen},
		{0x3018, "", (*processor).enterInterrupt},
		{0x3033, "DATE", clockText((*System).Date)},
		{0x3036, "TIME", clockText((*System).Time)},
		{0x3042, "", (*processor).enterNothing}, // asks for the cassette's speed
	})
}

// driverEntries returns the built-in drivers, to which a program's own may pass things on.
func driverEntries(c cells) []entry {
	return []entry{
		{c.keyboardDriver, nameKeyCheck, (*processor).enterKeyboardDriver},
		{c.displayDriver, "DISPLAY DRIVER", outputDriver((*devices).putOnScreen)},
		{c.printerDriver, "PRINTER DRIVER", outputDriver((*devices).putOnPaper)},
	}
}

// substituteEntries returns the other routines that programs often use, for a
// machine without a ROM.
func substituteEntries(modelIII bool) []entry {
	entries := []entry{
		{0x0010, "", (*processor).enterNextCharacter},
		{0x0018, "", (*processor).enterCompare},
		{romOverlay, "", jumpTo(vectorOverlay)},
		{0x0030, "", jumpTo(vectorDebug)},
		{romInterrupt, "", jumpTo(vectorInterrupt)},
		{0x01C9, "CLEAR SCREEN", sending(clearScreen)},
		{0x01D3, "", (*processor).enterRandomize},
		{0x0284, "WRITE LEADER", (*processor).enterWriteLeader},
		{0x0293, "FIND LEADER", (*processor).enterFindLeader},
		{0x032A, "DISPLAY CHARACTER", character(deviceDisplay)},
		{0x0335, "DISPLAY CHARACTER", character(deviceDisplay)}, // compiled BASIC enters 032AH here
		{0x033A, "DISPLAY CHARACTER", character(deviceDisplay)},
		{0x0358, nameKeyCheck, (*processor).enterKeyCheck},
		{0x035B, nameKeyCheck, (*processor).enterKeyCheck},
		{0x0361, "INPUT", (*processor).enterInput},
		{0x0384, "WAIT FOR KEY", (*processor).enterKeyWait},
		{0x039C, "PRINT CHARACTER", character(devicePrinter)},
		{0x047D, "DISPLAY DRIVER", (*processor).enterShowAsItIs},
		{0x04F6, "", sending(string(rune(trs80.WideText)))},
		{0x05B4, "PRINTER DRIVER", (*processor).enterPrintAsItIs},
		{0x05D1, "", (*processor).enterPrinterStatus},
		{0x0A7F, "", (*processor).enterGetInteger},
		{0x0A9A, "", (*processor).enterSetInteger},
		{0x0BF2, "", (*processor).enterMultiply},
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
	if !modelIII {
		return entries
	}
	// Nothing is in the way of the Model I's drivers, so programs for that model may use them.
	return slices.Concat(entries, driverEntries(modelICells), []entry{
		{0x0212, "", (*processor).enterMotor},
		{0x021B, "DISPLAY LINE", (*processor).enterDisplayLine},
	})
}
