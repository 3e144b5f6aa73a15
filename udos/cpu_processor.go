package udos

import (
	"context"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

const (
	// exitAddress is the return address that a program is given.
	exitAddress = 0x18CC

	// systemStack is the top of the stack for a program that asks for none of its own.
	systemStack = 0x0D00

	// The P8000 has its table of interrupt vectors in this page, for the Z80's mode 2.
	interruptPage = 0x0F
	interruptMode = 2
)

// processor runs machine code. None of the original's own code is in memory. In its
// place, each entry point leads to a Go routine, which takes its arguments from the
// registers and makes the same calls that a Go program would.
type processor struct {
	*z80.Machine
	sys *System
	loader
	mirror  cellMirror
	entered entryKind        // of the routine that was called last
	monitor *monitor.Monitor // nil until the user first enters it
}

// A routine stands for the original's code at an address.
type routine struct {
	address uint16
	name    string // for the trace; empty if the routine traces itself
	run     z80.Routine
}

// simple adapts a routine that can neither wait nor fail.
func simple(run func()) z80.Routine {
	return func(context.Context) error {
		run()
		return nil
	}
}

func newProcessor(sys *System, machine *z80.Machine) *processor {
	p := &processor{Machine: machine, sys: sys, mirror: newCellMirror(&machine.Mem)}
	p.provide(p.publicEntries())
	p.provide(p.privateRoutines())
	p.provide(p.monitorEntries())
	p.provide(p.driverEntries())
	p.In, p.Out = sys.ports.read, sys.ports.write
	p.Warn = sys.config.Console.Warn
	if sys.config.Trace != nil {
		p.Trace = p.traceRoutine
	}
	return p
}

func (p *processor) traceRoutine(e z80.Event) {
	if e.Name != "" {
		p.sys.config.Trace(shell.Call{Name: e.Name, Entry: e.Entry, Caller: e.Caller, Args: e.Before.String(), Result: e.After.String()})
	}
}

// reset clears memory, and forgets what was loaded.
func (p *processor) reset() {
	clear(p.Mem[:])
	clear(p.mirror.agreed)
	p.Mem[rioConsoleInput] = '\r'
	p.Registers = z80.Registers{SP: systemStack, I: interruptPage, IM: interruptMode, IFF1: true, IFF2: true}
	p.markSystemCode()
	p.sys.allocated.Take(memory.All)
	p.sys.allocated.Free(userMemory)
	p.loader = newLoader()
	p.monitor = nil
}

// markSystemCode makes a jump into the original's own code a fault that names the part.
func (p *processor) markSystemCode() {
	p.Absent(0x0000, 0x0BFF, "the monitor")
	p.Absent(0x1000, 0x20FF, "OS")
	p.Absent(0x2100, 0x257F, "CON")
	p.Absent(0x2580, 0x3FFF, "NDOS")
	p.writeJumpTable()
}

// answer puts a completion code in A, and sets the Z flag for success.
func (p *processor) answer(err error) {
	p.A = byte(complete)
	if hasCode(err) {
		p.A = byte(codeOf(err))
	}
	p.SetFlag(z80.FlagZ, !hasCode(err))
}

// textAt returns the text in memory from an address up to the first of the characters in ends.
func (p *processor) textAt(address uint16, ends string) string {
	var text []byte
	for len(text) < len(p.Mem) && !isOneOf(p.Mem[address], ends) {
		text = append(text, p.Mem[address])
		address++
	}
	return fs.NameString(text)
}

// countedAt returns the text in memory whose length is the byte at an address.
func (p *processor) countedAt(address uint16) []byte { return p.Bytes(address+1, int(p.Mem[address])) }

// skipSeparators returns the address of the next word.
func (p *processor) skipSeparators(address uint16) uint16 {
	for n := 0; n < len(p.Mem) && isOneOf(p.Mem[address], syntax.Separators); n++ {
		address++
	}
	return address
}

func isOneOf(char byte, set string) bool { return strings.IndexByte(set, char) >= 0 }
