package ptdos

import (
	"context"
	"errors"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/image"
	"example.com/dosfamily/ptdos/internal/sol"
)

// A processor is the 8080 that runs programs. It loads them, and turns what they
// leave in the registers into the system's Go calls.
type processor struct {
	*z80.Machine
	sys *System

	start uint16 // of the last program that was loaded and has a starting address

	driverDepth      int  // how many calls of 8080 drivers are under way
	tookSecondReturn bool // the driver that has just ended reported success
	seekKind         byte // what a program that seeks has in B, for the driver to see
}

// errReturned unwinds a program that has ended by a system call.
var errReturned = errors.New("the program has returned to the system")

// newProcessor puts the system's entry points into the machine.
func newProcessor(sys *System) *processor {
	p := &processor{Machine: sys.machine, sys: sys}
	p.SP = stackTop
	p.Absent(residentStart, commandArea-1, "PTDOS's resident code")
	p.provide(entryPoints)
	p.provide(consoleRoutines)
	p.Provide(secondReturn, "", p.noteSecondReturn)
	p.installSOLOS()
	return p
}

// load loads an image file, which is PTDOS's term for a program. It reports
// whether the program has a starting address.
func (p *processor) load(ctx context.Context, name string) (startable bool, err error) {
	e, err := p.sys.find(name)
	if err != nil {
		return false, err
	}
	if !e.spec().Type.IsImage() {
		return false, ErrNotImage
	}
	f, err := p.sys.openEntry(ctx, e, ownBuffer)
	if err != nil {
		return false, err
	}
	program, err := f.readImage()
	if err == nil {
		err = p.sys.loadImage(program)
	}
	if err == nil && program.Form == image.StartSegment {
		f.cursor -= len(program.Rest) // the file stays open, for the program to read on
	} else {
		err = syserr.Join(err, f.release())
	}
	if program.Form == image.NoStart {
		return false, err
	}
	p.start = program.Start
	return true, err
}

// beginProgram sets the processor to call an address, on the system's stack. It
// returns the function to call when the program has ended.
func (p *processor) beginProgram(ctx context.Context, address uint16) (end func()) {
	p.SP = stackTop
	p.PC = address
	p.Halted = false
	p.SetHL(sol.MonitorStart) // a program that was written for SOLOS finds it through HL
	p.Push(exitAddress)

	console := p.sys.console
	outer := console.ctx
	console.ctx = ctx
	console.wait.Reset()
	return func() {
		p.SP = stackTop
		console.ctx = outer
		console.screen.stopPainting()
		p.sys.repairSettings()
	}
}

// runProgram runs the code at an address until it returns to the system.
func (p *processor) runProgram(ctx context.Context, address uint16) error {
	end := p.beginProgram(ctx, address)
	defer end()
	if err := p.Run(ctx); !errors.Is(err, errReturned) {
		return err
	}
	return nil
}
