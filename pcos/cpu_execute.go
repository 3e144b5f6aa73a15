package pcos

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/loadfile"
	"example.com/dosfamily/pcos/internal/memory"
	"example.com/dosfamily/shell"
)

// This file does what the kernel does before and after a program's code runs.

const (
	// maxProgramDepth is how many programs can run within one another.
	maxProgramDepth = 16

	// Where the stacks start in a program's stack segment. A program in normal mode
	// uses the second one when it has replaced the handler of a call.
	stackTop     = 0xFE00
	trapStackTop = 0xFFF0

	// stackPointer is the pair of registers that points to the top of the stack.
	stackPointer = 14
)

// runStartup runs the code that a program has for the time when it is loaded. Its
// result in r5 does not count: BASIC, for one, keeps it for the main code to show.
func (ps *programs) runStartup(ctx context.Context, loaded *loadedProgram) error {
	p, err := ps.newProcessor(ctx, loaded, loaded.owner)
	if err != nil {
		return err
	}
	p.SetPC(loaded.Startup)
	return ps.execute(p, loaded)
}

// runMain runs a program's main code with parameters.
func (ps *programs) runMain(ctx context.Context, loaded *loadedProgram, values []value) error {
	owner := ps.newOwner()
	defer ps.release(owner)
	entries, err := ps.placeValues(values, owner)
	if err != nil {
		return err
	}
	p, err := ps.newProcessor(ctx, loaded, owner)
	if err != nil {
		return err
	}
	for _, entry := range slices.Backward(entries) {
		p.PushLong(entry)
	}
	p.Push(uint16(len(entries)))
	p.SetPC(loaded.Main)
	if err := ps.execute(p, loaded); err != nil {
		return err
	}
	ps.returnValues(values, entries)
	ps.noteResult(p)
	return nil
}

// noteResult keeps the error with which a program has ended, for Run to return. The
// program has shown it already.
func (ps *programs) noteResult(p *processor) {
	code := errorNumbered(int(p.R.Byte(rl5)))
	// A C program returns whatever its main function did, often 1 or 2 by accident.
	// So a number that is no error of the system counts only for a calling program.
	if code != 0 && (ps.areRunning() || code.known()) {
		ps.sys.note(parameterError{code, int(p.R.Byte(rh5))})
	}
}

// newProcessor returns a processor in the mode that a program asks for. Its stack is
// its own, and holds the address to which the program returns.
func (ps *programs) newProcessor(ctx context.Context, loaded *loadedProgram, owner memory.Owner) (*processor, error) {
	if ps.depth >= maxProgramDepth {
		return nil, syserr.Explainedf(ErrOutOfMemory, "programs call one another more than %d deep", maxProgramDepth)
	}
	stack := ps.memory.StackSegment(ps.depth)
	p := &processor{ctx: ctx, sys: ps.sys, programs: ps, memory: ps.memory, owner: owner, segment: memory.SystemSegment}
	p.Memory = ps.memory.Segments
	p.SetFCW(systemFCW)
	if loaded.Flags&loadfile.SystemMode == 0 {
		// Each mode has a stack pointer of its own.
		p.R.SetLong(stackPointer, z8000.At(stack, trapStackTop).Pointer())
		p.SetFCW(normalFCW)
	}
	p.R.SetLong(stackPointer, z8000.At(stack, stackTop).Pointer())
	p.PushLong(programExit.Pointer())
	return p, nil
}

// execute runs a processor to its end. The error for a crash names the program.
func (ps *programs) execute(p *processor, loaded *loadedProgram) error {
	loaded.running++
	defer func() { loaded.running-- }()
	err := ps.supervise(p)
	if isCrash(err) {
		return fmt.Errorf("%s: %w", ps.sys.unicode(loaded.fullName), err)
	}
	return err
}

func isCrash(err error) bool {
	_, crashed := errors.AsType[*shell.Fault](err)
	return crashed
}

// supervise lends a processor the screen, Ctrl-C and the settings, runs it, and takes
// them back.
func (ps *programs) supervise(p *processor) error {
	s := ps.sys
	s.display.beginProgram()
	defer s.display.endProgram()
	restore := s.console.DivertInterrupt(func() { p.keys.pressed.Store(true) })
	defer restore()
	isOutermost := !ps.areRunning()
	if isOutermost {
		defer s.popRoutesAbove(len(s.routes))
	}
	ps.depth++
	defer func() { ps.depth-- }()
	ps.publishSettings()
	ps.memory.TakeStray() // An earlier program's stray access is not this one's fault.
	table := ps.memory.Read(kernelTable, kernelTableSize)

	err := p.run()
	if err == errRestarted || s.programs != ps {
		return errRestarted
	}

	ps.adoptSettings()
	if isOutermost {
		if err != nil {
			ps.warnOfUnfinishedFiles()
		}
		s.note(ps.closeStreams())
	}
	if !bytes.Equal(table, ps.memory.Read(kernelTable, kernelTableSize)) {
		ps.publishTable()
		if err == nil {
			err = p.faultf("having put itself in the table of a kernel that is not here")
		}
	}
	return err
}

// warnOfUnfinishedFiles names the files that a stopped program was writing. What the
// program still had in its own buffers, as BASIC does, cannot be saved for it.
func (ps *programs) warnOfUnfinishedFiles() {
	for _, st := range ps.streams {
		if st.file != nil && st.file.mode.writes() {
			name := ps.sys.unicode(st.file.entry.fullName())
			ps.sys.display.warn(fmt.Errorf("the program was stopped before it had closed %s, which may be incomplete", name))
		}
	}
}
