package newdos

import (
	"context"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

// A processor runs machine code. Where a program calls the DOS or the ROM, it
// takes the arguments from the registers and makes the System's call.
type processor struct {
	*machine
	sys *System

	wired    bool            // the machine has its hardware and routines
	fcbs     map[uint16]*FCB // the open files of programs, by the addresses of their FCBs
	debugDue bool            // the debugger takes over before the program goes on

	// openFiles has the files that programs have opened and not closed, each with whether
	// it was written to. That cannot go by the FCB's address: BASIC moves its FCBs about.
	openFiles map[filePlace]bool

	programDrive int    // where the program came from, and most likely its overlays
	overlayEntry uint16 // where the overlay in memory starts
	clockPending bool   // the clock has interrupted, and nobody has acknowledged it
	tapeFailures int    // since the cassette's motor was last switched
	inkey        inkeyWatch
}

// An entry is an address of the DOS or the ROM at which a Go routine stands for
// the original's code.
type entry struct {
	address uint16
	name    string // for the trace, which leaves out an entry without one
	run     entryFunc
}

type entryFunc func(*processor, context.Context) error

func newProcessor(s *System) *processor { return &processor{machine: s.machine, sys: s} }

// wire gives the machine its hardware and routines. That is put off until there
// is code to run, since most uses of a System never need it.
func (p *processor) wire() {
	if p.wired {
		return
	}
	p.wired = true
	p.Tick = p.tick
	p.Period = modelITick
	if p.modelIII {
		p.Period = modelIIITick
	}
	p.wireHardware()
	p.wireEntries()
}

func (p *processor) wireEntries() {
	p.Absent(uint16(len(p.sys.config.ROM)), trs80.Video-1, "the ROM")
	for _, e := range romEntries(p.modelIII, p.hasROM) {
		p.provide(e.address, e)
	}
	for i, e := range dosEntries(p.modelIII) {
		p.provide(nativeRoutines+uint16(i), e)
	}
	p.provide(overlayReturn, entry{run: (*processor).enterNothing})
	p.provide(ignoreBreak, entry{run: (*processor).enterIgnoreBreak})
	p.forgetCodeInDOS()
	if p.sys.config.Trace != nil {
		p.Trace = p.trace
	}
}

// provide puts an entry's routine at an address.
func (p *processor) provide(address uint16, e entry) {
	p.Provide(address, e.name, func(ctx context.Context) error {
		err := e.run(p, ctx)
		p.noteChaining()
		return p.sys.devices.withFailure(err)
	})
}

// forgetCodeInDOS makes any jump into the DOS's memory a fault, except to its
// entry points and to the routines from its inside that are provided.
func (p *processor) forgetCodeInDOS() {
	p.Absent(p.watchedFrom(), userMemory-1, "the DOS")
	for _, e := range dosEntries(p.modelIII) {
		p.Present(e.address, e.address)
	}
	p.Present(p.cells.breakKey, p.cells.breakKey)
	for _, e := range internalEntries(p.modelIII) {
		p.provide(e.address, e)
	}
}

// isOwnJump reports whether an entry point of the DOS still leads to a Go routine.
func (p *processor) isOwnJump(address uint16) bool {
	target := p.Word(address + 1)
	return p.Mem[address] == opcodeJump && target >= nativeRoutines && target < trs80.Video
}

func (p *processor) trace(e z80.Event) {
	if e.Name == "" || e.Name == nameKeyCheck && e.After.A == 0 {
		return // these would drown the rest
	}
	address := e.Entry
	if address >= nativeRoutines && address < trs80.Video {
		address = dosEntries(p.modelIII)[address-nativeRoutines].address // as programs know it
	}
	result := e.After.String()
	if e.Err != nil {
		result = e.Err.Error()
	}
	p.sys.devices.flush()
	p.sys.config.Trace(shell.Call{Name: e.Name, Entry: address, Caller: e.Caller, Args: e.Before.String(), Result: result})
}

// setA sets register A, and the flags as the instruction OR A does.
func (p *processor) setA(value byte) {
	p.A = value
	p.F = value & z80.FlagS
	p.SetFlag(z80.FlagZ, value == 0)
}
