package udos

import (
	"context"

	"example.com/dosfamily/internal/z80"
)

// The entry points that the manual documents. The first four are a table of jumps.
const (
	entryReentry = 0x1000 // ends the program
	entrySystem  = 0x1003 // SYSTEM: a request, or a command line
	entryEscape  = 0x1006 // has ESC been typed?
	entryMemory  = 0x1009 // MEMMGR, the memory manager

	entryDebug = 0x0BFA
	entryBreak = 0x0038 // RST 38H
)

// MEMMGR's functions, in register A.
const (
	memoryAllocate = iota
	memoryDeallocate
)

func (p *processor) publicEntries() []routine {
	return []routine{
		{entryReentry, "REENTRY", simple(func() { p.PC = exitAddress })},
		{entrySystem, "", p.callSystem},
		{entryEscape, "ESCAPE", p.testEscape},
		{entryMemory, "MEMMGR", simple(p.manageMemory)},
		{entryDebug, "DEBUG", p.breakAtCaller},
		{entryBreak, "BREAK", p.breakAtCaller},
	}
}

// writeJumpTable is for a program that looks at the table. The jumps are never run.
func (p *processor) writeJumpTable() {
	const opcodeJump, jumpSize = 0xC3, 3
	for entry := uint16(entryReentry); entry <= entryMemory; entry += jumpSize {
		for _, address := range []uint16{entry, entry + rioOffset} {
			p.Mem[address] = opcodeJump
			p.SetWord(address+1, address)
		}
	}
}

// driverEntries let a program call a standard driver directly, without a unit.
func (p *processor) driverEntries() (entries []routine) {
	for _, d := range p.sys.devices.installed {
		if d.ownsMemory() { // a program may be loaded there while the driver is not active
			continue
		}
		entries = append(entries, routine{d.entry, "", func(ctx context.Context) error { return p.callDevice(ctx, d) }})
	}
	return entries
}

// testEscape sets the Z flag if ESC has been typed.
func (p *processor) testEscape(ctx context.Context) error {
	escaped, err := p.sys.console.escaped(ctx)
	p.SetFlag(z80.FlagZ, escaped)
	return err
}

func (p *processor) manageMemory() {
	switch p.A {
	case memoryAllocate:
		p.allocate()
	case memoryDeallocate:
		p.deallocate()
	default:
		p.answer(ErrOperand)
	}
}

// allocate claims BC bytes between HL and DE. It answers with the block's first
// address in HL, its last in DE and its length in BC.
func (p *processor) allocate() {
	start, length, err := p.sys.Allocate(p.HL(), p.DE(), int(p.BC()))
	if err != ErrOperand {
		p.SetHL(start)
		p.SetDE(start + uint16(length) - 1)
		p.SetBC(uint16(length))
	}
	p.answer(err)
}

// deallocate frees BC bytes from HL on.
func (p *processor) deallocate() { p.answer(p.sys.Deallocate(p.HL(), int(p.BC()))) }
