package newdos

import (
	"bytes"
	"context"
	"errors"

	"example.com/dosfamily/internal/syserr"
)

// This file has what the BASIC in a user's ROM needs of the native DOS.

// Addresses in the ROM, which are the same in both models.
const (
	romStartBASIC = 0x0075 // asks MEMORY SIZE?, and starts BASIC without a DOS
	romStartCells = 0x06D2 // the first bytes of dosMemory, as that BASIC wants them
	romError      = 0x19A2 // reports the error in E

	// BASIC checks for a key through one routine. These are the addresses to which
	// that routine returns: after its own call, and then in each of its callers.
	romAfterKeyCheck  = 0x035F
	romAfterStatement = 0x1D21
	romAfterListLine  = 0x1D9E
	romAfterINKEY     = 0x01A8
)

// Cells of BASIC.
const (
	basicCells     = 0x4080
	cellLineNumber = 0x40A2 // of the line that is running
	cellVariables  = 0x40F9 // where the simple variables start
	cellArrays     = 0x40FB // where they end
	basicCellsEnd  = 0x4152

	noLineNumber = 0xFFFF
)

var errBASIC2NeedsROM = errors.New("BASIC2 starts the BASIC in the ROM; " + howToSupplyROM)

// runROMBASIC leaves the DOS for the ROM's own BASIC, which takes over the DOS's
// memory. The way back is a reset.
func (p *processor) runROMBASIC(ctx context.Context) error {
	const startCellsSize, clearedSize = 0x36, 0x27
	if !p.hasROM {
		return syserr.Explained(ErrSystemProgramNotFound, errBASIC2NeedsROM)
	}
	defer func() { p.dosGone = false }()
	return p.runCode(ctx, func() error {
		p.dosGone = true
		p.sys.devices.routes = nil
		p.sys.timers = nil
		p.SetBytes(dosMemory, p.Bytes(romStartCells, startCellsSize))
		p.SetBytes(dosMemory+startCellsSize, make([]byte, clearedSize))
		p.IFF1, p.IFF2 = false, false
		p.B = 0 // which that code stores as the end of a program
		p.PC = romStartBASIC
		return nil
	})
}

// enterReset is a jump to the start of the ROM.
func (p *processor) enterReset(context.Context) error { return programEnd{toReboot} }

// basicCaller returns the address in the ROM from which BASIC is checking for a
// key, or 0 if the check is not BASIC's.
func (p *processor) basicCaller() uint16 {
	const skipped = 4 // that routine's return address, and DE, which it has saved
	if !p.hasROM || p.Word(p.SP) != romAfterKeyCheck {
		return 0
	}
	return p.Word(p.SP + skipped)
}

// checkForKey is a program's check for a key. BASIC makes one before each
// statement, which must not swallow the input that is meant for later.
func (p *processor) checkForKey(ctx context.Context) (byte, error) {
	switch p.basicCaller() {
	case romAfterStatement, romAfterListLine:
		return p.sys.checkForBreak(ctx)
	case romAfterINKEY:
		if p.inkey.isIdle(p.machine, p.sys.devices.display.Cursor()) {
			p.sys.devices.keyboard.waiting = true
		}
	}
	key, err := p.sys.nextKey(ctx, false)
	if key != 0 {
		p.inkey.repeats = 0
	}
	return key, err
}

// An inkeyWatch tells a BASIC program that waits in a loop around INKEY$ from one
// that calls INKEY$ in passing while it works.
type inkeyWatch struct {
	variables []byte // at the last call
	cursor    int
	repeats   int // calls since either of those changed
}

// isIdle notes a call of INKEY$, and reports whether nothing has changed for many of them.
func (w *inkeyWatch) isIdle(m *machine, cursor int) bool {
	const enough = 100
	start := m.Word(cellVariables)
	variables := m.Mem[start:max(start, m.Word(cellArrays))]
	w.repeats++
	if cursor != w.cursor || !bytes.Equal(variables, w.variables) {
		*w = inkeyWatch{variables: append(w.variables[:0], variables...), cursor: cursor}
	}
	return w.repeats >= enough
}

// noteWaitForKey lifts the pace when BASIC is back at its prompt, where the
// program that drew has ended. The keys that were meant for that are dropped.
func (p *processor) noteWaitForKey() {
	devices := p.sys.devices
	if p.hasROM && devices.display.drawing && p.Word(cellLineNumber) == noLineNumber {
		devices.display.drawing = false
		devices.keyboard.typeahead = nil
	}
}
