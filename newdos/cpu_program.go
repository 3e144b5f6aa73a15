package newdos

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/trs80"
)

// This file starts programs, and cleans up after them.

// A programEnd stops the processor when a program leaves through the DOS.
type programEnd struct{ outcome error }

func (programEnd) Error() string { return "the program has ended" }

// A nextCommand is the outcome of a program that names a command to run in its place.
type nextCommand string

func (c nextCommand) Error() string { return "the program goes on with " + string(c) }

// runProgram loads a program, and runs it with the arguments of the last command.
func (p *processor) runProgram(ctx context.Context, filespec string) error {
	return p.runCode(ctx, func() error { return p.startProgram(filespec, p.sys.arguments) })
}

// runDebugger enters the debugger with no program loaded.
func (p *processor) runDebugger(ctx context.Context) error {
	return p.runCode(ctx, func() error {
		p.PC = entryExit
		p.debugDue = true
		return nil
	})
}

// startProgram loads a program and sets the registers for it. The FCB that
// loaded it stays open, and some programs read more of their file through it.
func (p *processor) startProgram(filespec string, arguments uint16) error {
	before := p.Bytes(loaderFCB, fcbSize)
	f, entry, err := p.sys.load(filespec)
	if err != nil {
		return err
	}
	loadedOverFCB := !slices.Equal(before, p.Bytes(loaderFCB, fcbSize))
	if !loadedOverFCB {
		p.placeFCB(loaderFCB, p.cells.buffer, f)
	}
	p.programDrive = f.drive
	p.PC = entry
	p.IX = keyboardBlock
	p.SetHL(arguments)
	p.SetDE(loaderFCB)
	p.debugDue = p.sys.debugArmed() && f.level < disk.LevelExec
	return nil
}

// runCode calls start, which sets PC, and runs from there until the program
// ends. If it does not end in good order, the DOS goes back to what it was.
func (p *processor) runCode(ctx context.Context, start func() error) error {
	p.wire()
	p.describeDrives()
	restoreDOS := p.saveDOS()
	defer p.leaveProgram(p.Registers)
	p.enterProgram()

	err := start()
	if err == nil {
		err = p.runWithDebugger(ctx)
	}
	if end, orderly := errors.AsType[programEnd](err); orderly {
		return end.outcome
	}
	if err != nil {
		restoreDOS()
	}
	return p.withROMAdvice(err)
}

// withROMAdvice tells the user what to do about a program that has jumped into a ROM that is not there.
func (p *processor) withROMAdvice(err error) error {
	fault, crashed := err.(*z80.Fault)
	if crashed && !p.hasROM && fault.Address < trs80.Keyboard && fault.Address != romOverlay && p.sys.level.programs == 1 {
		return fmt.Errorf("%w; %s", err, howToSupplyROM)
	}
	return err
}

func (p *processor) enterProgram() {
	if p.sys.level.programs == 0 {
		p.SP = dosStack
	}
	p.sys.level.programs++
	p.sys.devices.holdsLines = true
	p.sys.devices.keyboard.wait.Reset()
	p.forgetOverlay()
	p.noteChaining()
	p.tapeFailures = 0
	p.IY = p.cells.base
	p.enableInterrupts()
	p.Push(programExit)
}

// leaveProgram undoes enterProgram. The registers are those of the program's caller.
func (p *processor) leaveProgram(caller z80.Registers) {
	devices := p.sys.devices
	p.sys.level.programs--
	if p.sys.level.programs == 0 {
		clear(p.fcbs)
		clear(p.openFiles)
		devices.holdsLines = false
		devices.keyboard.release()
		devices.display.resumeLines()
	}
	p.Registers = caller
	p.Halted = false
	devices.flush()
}

// runWithDebugger runs from PC to the program's end, with the debugger in
// between whenever that is called for.
func (p *processor) runWithDebugger(ctx context.Context) (err error) {
	for {
		var breakpoints []uint16
		if p.debugDue {
			p.debugDue = false
			if breakpoints, err = p.sys.up.debugger(ctx); err != nil {
				return err
			}
		}
		err = p.Run(ctx, breakpoints...)
		if err != z80.ErrBreakpoint && err != errEnterDebug {
			return err
		}
		p.debugDue = true
	}
}

// saveDOS returns a function that undoes what a program has done to the DOS.
func (p *processor) saveDOS() (restore func()) {
	s := p.sys
	memory := slices.Clone(p.Mem[dosMemory:userMemory])
	clock := s.clock
	routes := slices.Clone(s.devices.routes)
	timers := slices.Clone(s.timers)
	routines := maps.Clone(s.routines)
	return func() {
		cursor := s.devices.display.Cursor()
		if p.hasROM {
			// BASIC * needs BASIC's cells to recover the program that was being written.
			copy(memory[basicCells-dosMemory:], p.Mem[basicCells:basicCellsEnd])
		}
		copy(p.Mem[dosMemory:], memory)
		s.devices.display.SetCursor(cursor)
		s.clock = clock
		s.devices.routes = routes
		s.timers = timers
		s.routines = routines
		if s.level.programs == 1 {
			p.forgetCodeInDOS()
		}
	}
}

// callSubroutine calls machine code with a byte in C, and returns A. All
// registers are afterwards as they were.
func (p *processor) callSubroutine(ctx context.Context, address uint16, c byte) (byte, error) {
	p.wire()
	registers := p.Registers
	defer func() { p.Registers = registers }()
	p.C = c
	p.IFF1 = false
	err := p.Call(ctx, address)
	return p.A, err
}

// callDriver calls the driver in a control block as the ROM does, and returns A.
// The carry flag asks the driver to read a byte, and Z to write the one in C.
func (p *processor) callDriver(ctx context.Context, block uint16, c byte) (byte, error) {
	p.wire()
	registers := p.Registers
	defer func() { p.Registers = registers }()
	driver := p.Word(block + blockDriver)
	p.IX = block
	p.SetDE(block)
	p.SetHL(driver)
	p.C = c
	p.B, p.F = canWrite, z80.FlagZ
	if p.Mem[block]&canWrite == 0 {
		p.B, p.F = canRead, z80.FlagC
	}
	p.A = p.B
	err := p.Call(ctx, driver)
	return p.A, err
}
