package ptdos

import (
	"context"
	"errors"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/image"
)

// A processor is the 8080 that runs programs. It loads them, and turns what they
// leave in the registers into the system's Go calls.
type processor struct {
	*z80.Machine
	sys *System

	start uint16 // of the last program that was loaded and has a starting address

	driverDepth      int  // how many calls of 8080 drivers are under way
	tookSecondReturn bool // the driver that has just ended reported success
}

// errReturned unwinds a program that has ended by a system call.
var errReturned = errors.New("the program has returned to the system")

// newProcessor puts the system's entry points into the machine.
func newProcessor(sys *System) *processor {
	p := &processor{Machine: sys.machine, sys: sys}
	p.SP = stackTop
	p.Absent(residentStart, commandArea-1, "PTDOS's resident code")
	p.Absent(monitorStart, monitorEnd, "SOLOS")
	p.provide(entryPoints)
	p.provide(consoleRoutines)
	p.Provide(secondReturn, "", p.noteSecondReturn)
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

// beginProgram sets the processor to call an address, on the system's stack.
func (p *processor) beginProgram(address uint16) {
	p.SP = stackTop
	p.PC = address
	p.Halted = false
	p.Push(exitAddress)
	p.sys.console.programRuns = true
	p.sys.console.wait.Reset()
}

func (p *processor) endProgram() {
	p.SP = stackTop
	p.sys.console.programRuns = false
}

// runProgram runs the code at an address until it returns to the system.
func (p *processor) runProgram(ctx context.Context, address uint16) error {
	p.beginProgram(address)
	defer p.endProgram()
	if err := p.Run(ctx); !errors.Is(err, errReturned) {
		return err
	}
	return nil
}
