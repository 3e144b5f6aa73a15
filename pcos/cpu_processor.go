package pcos

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/memory"
	"example.com/dosfamily/shell"
)

// The numbers of the byte registers that calls use, for Byte and SetByte.
const (
	rh5 = 5
	rh7 = 7
	rl5 = 13
	rl7 = 15
)

// The modes in which programs start, as values of the flag and control word (FCW).
const (
	interruptsAllowed = 0x1800

	normalFCW = z8000.Segmented | interruptsAllowed
	systemFCW = z8000.SystemMode | normalFCW
)

const (
	// slice is how many instructions run between looks at the context. It is small
	// enough to catch a program in empty memory before it has gone round its segment.
	slice = 4096

	// refreshEvery is how many slices or calls pass between updates of the picture
	// and of the clock in memory.
	refreshEvery = 64

	// emptyRun is how many zero bytes in a row count as memory that holds nothing.
	emptyRun = 256
)

// errRestarted ends the programs that were running when the system was reset.
var errRestarted = errors.New("the system has restarted")

// A processor runs one program. A program that calls a command gets a further
// processor for it, on the same memory.
type processor struct {
	z8000.CPU
	ctx      context.Context
	sys      *System
	programs *programs
	memory   *memory.Memory

	owner   memory.Owner // of the memory that the program asks for
	segment int          // in which call 33 takes memory
	last    z8000.Stop   // why the CPU last returned
	keys    keyState
	loop    loopWatch
	notes   traceNotes

	idleChecks int // of a serial port to which nothing more can come
}

// run executes the program until it returns to the system.
func (p *processor) run() error {
	for round := 0; ; round++ {
		if round%refreshEvery == 0 {
			p.programs.publishClock()
			p.sys.display.refresh()
		}
		if err := p.attend(); err != nil {
			return err
		}
		p.last = p.Run(slice)
		if p.last.Cause == z8000.NoCode && p.last.Target == programExit {
			return p.keys.pendingStop()
		}
		if err := p.handleStop(); err != nil {
			return err
		}
	}
}

// attend returns the reason, if there is one, why the program must not go on.
func (p *processor) attend() error {
	if err := p.ctx.Err(); err != nil {
		return err
	}
	if p.sys.programs != p.programs {
		return errRestarted
	}
	return p.watchForBreak()
}

func (p *processor) handleStop() error {
	switch stop := p.last; stop.Cause {
	case z8000.Running:
		if p.inEmptyMemory() {
			return p.faultf("where memory is empty")
		}
		p.loop.check(p)
		return nil
	case z8000.SystemCall:
		p.loop.reset(p)
		return p.enterCall(int(byte(stop.Instruction)))
	case z8000.NoCode:
		return p.enterKernel(stop.Target)
	case z8000.NoData:
		return p.strayFault(stop.Target)
	case z8000.NoPort:
		return p.faultf("where it uses port %02XH, of hardware that is not here", stop.Target.Offset())
	case z8000.Privileged:
		return p.faultf("at the instruction %04XH, which only system mode allows (a PI trap)", stop.Instruction)
	case z8000.Extended:
		return p.faultf("at the instruction %04XH, for a coprocessor that is not here", stop.Instruction)
	case z8000.Halted:
		return p.faultf("at a HALT that no interrupt will end")
	}
	return p.faultf("at the word %04XH, which is no instruction", p.last.Instruction)
}

func (p *processor) inEmptyMemory() bool {
	if p.last.Instruction != 0 {
		return false
	}
	ahead := p.Code[p.last.At.Segment()][p.last.At.Offset():]
	return slices.Max(ahead[:min(len(ahead), emptyRun)]) == 0
}

// enterCall carries out an SC instruction. A program may have put a handler of its
// own in the table of calls. That is entered as the kernel would enter it.
func (p *processor) enterCall(number int) error {
	handler, replaced := p.programs.replacedHandler(number)
	if !replaced {
		return p.call(number)
	}
	p.SaveStatus(p.last.Instruction)
	p.SetFCW(systemFCW)
	p.PushLong(handlerExit.Pointer())
	p.SetPC(handler)
	return nil
}

// enterKernel follows a jump to an address that has no code. A few such addresses
// stand for parts of the kernel.
func (p *processor) enterKernel(target z8000.Address) error {
	if target == handlerExit {
		p.Pop() // the SC instruction
		fcw := p.Pop()
		p.SetPC(z8000.FromPointer(p.PopLong()))
		p.SetFCW(fcw)
		return nil
	}
	if number, ok := callWithHandler(target); ok {
		// A program's handler is passing a call on to the one that it replaced.
		p.SetPC(z8000.FromPointer(p.PopLong()))
		return p.call(number)
	}
	return &shell.Fault{
		Address: uint32(target), From: uint32(p.last.At), Segmented: true,
		Cause: "which is " + absentPart(target),
	}
}

// faultf returns the error for a program that cannot go on from its last instruction.
func (p *processor) faultf(format string, args ...any) error {
	return &shell.Fault{
		Address: uint32(p.last.At), From: uint32(p.last.Before), Segmented: true,
		Cause: fmt.Sprintf(format, args...),
	}
}

func (p *processor) strayFault(at z8000.Address) error {
	return p.faultf("where it uses %v, which is %s", at, absentPart(at))
}

// absentPart says what a real M20 has at an address that has no memory here.
func absentPart(at z8000.Address) string {
	switch at.Segment() {
	case memory.KernelSegment:
		return "a part of the kernel that is not provided"
	case memory.ROMSegment:
		return "a part of the ROM that is not provided"
	}
	return "in a segment that has no memory"
}
