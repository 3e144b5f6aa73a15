package udos

import (
	"context"

	"example.com/dosfamily/internal/z80"
)

// UDOS is a close copy of Zilog's system RIO, which lies 400H higher in memory. A
// file does not say for which of the two it was made. Since no address has a use in
// both, a program finds every routine and every cell at both systems' addresses.

// rioOffset is how much higher RIO has the routines of OS and of the drivers.
const rioOffset = 0x400

// rioRecordLength is what a new file gets from RIO's file system if the program asks
// for no length. RIO's linker takes only such object files, and its assembler does not ask.
const rioRecordLength = 0x80

// The addresses that do not follow from rioOffset.
const (
	// rioConsoleInput is RIO's cellConsoleInput.
	rioConsoleInput = 0x1189

	// rioJumpTable is the start of RIO's entries and flags. UDOS keeps the command
	// line across them, so a line that is that long goes where RIO keeps it.
	rioJumpTable   = entryReentry + rioOffset
	rioCommandLine = cellCommandLine + rioOffset
)

// rioCells are the runs of cells that RIO has at another address.
var rioCells = []struct {
	first, last cell
	inRIO       uint16 // where first is
}{
	{cellDate, cellCharDelete, 0x13AB},
	{cellCommandEnd, cellFlags, 0x140C},
}

// provide puts routines at their addresses in both systems. The monitor's routines,
// which lie below the system's, have just one address.
func (p *processor) provide(routines []routine) {
	for _, r := range routines {
		p.Provide(r.address, r.name, p.enteredAs(entryOfUDOS, r.run))
		if r.address >= entryReentry {
			p.Provide(r.address+rioOffset, r.name, p.enteredAs(entryOfRIO, r.run))
		}
	}
}

// An entryKind says at which system's address a program has called a routine.
type entryKind int

const (
	entryOfUDOS entryKind = iota
	entryOfRIO
)

func (p *processor) enteredAs(kind entryKind, run z80.Routine) z80.Routine {
	return func(ctx context.Context) error {
		p.entered = kind
		p.mirror.reconcile()
		defer p.mirror.reconcile()
		return run(ctx)
	}
}

// A cellMirror keeps RIO's cells equal to those of UDOS.
type cellMirror struct {
	memory *[1 << 16]byte
	agreed []byte // what both held when they were last made equal
}

func newCellMirror(memory *[1 << 16]byte) cellMirror {
	size := 0
	for _, run := range rioCells {
		size += int(run.last-run.first) + 1
	}
	return cellMirror{memory, make([]byte, size)}
}

// reconcile is called whenever machine code and Go take turns. A byte that a program
// has changed at RIO's address holds for both, and otherwise UDOS's byte does.
func (m cellMirror) reconcile() {
	agreed := m.agreed
	for _, run := range rioCells {
		udos := m.memory[run.first : run.last+1]
		rio := m.memory[run.inRIO:][:len(udos)]
		for i := range udos {
			if rio[i] != agreed[i] {
				udos[i] = rio[i]
			}
		}
		copy(rio, udos)
		agreed = agreed[copy(agreed, udos):]
	}
}
