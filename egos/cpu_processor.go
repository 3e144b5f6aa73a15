package egos

import (
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

const (
	// The Z80 runs in interrupt mode 2, with its table of vectors in the last page.
	interruptMode = 2
	vectorPage    = vectorTable >> 8

	// keyboardPeriod is how often the keyboard can interrupt: 20 ms, in T-states
	// (clock cycles) at 2.5 MHz.
	keyboardPeriod = 50_000
)

// errLeft ends a program that has left for the prompt without a RET.
var errLeft = errors.New("the program has left")

// A processor is the Z80 together with the Go routines that stand for the ROM's
// code. Each of those takes its arguments from the registers, and makes a call.
type processor struct {
	*z80.Machine
	sys    *System
	memory *memory

	warned []string // the format of each warning that the running program has had
}

// newProcessor gives the system's Z80 its ROM, ports and entry points.
func newProcessor(s *System) *processor {
	p := &processor{Machine: s.cpu, sys: s, memory: &s.memory}
	p.Registers = baseRegisters()
	p.Absent(0, windowStart-1, "the ROM")
	p.OnWrite(0, windowStart-1, func(uint16, byte) {})
	p.OnRead(cellLastKey, cellLastKey, p.readCell)
	p.Warn = s.console.Warn
	p.In, p.Out = p.readPort, p.writePort
	p.Tick, p.Period = p.tick, keyboardPeriod
	if s.config.Trace != nil {
		p.Trace = p.trace
	}
	p.provideRestarts()
	p.provideKernel()
	p.provideSegmentCalls()
	return p
}

// machineCode returns the functions through which the calls use the processor.
func (p *processor) machineCode() machineCode {
	return machineCode{
		runSubroutine:  p.runSubroutine,
		runInterrupt:   p.runInterrupt,
		runReset:       p.runReset,
		runDriver:      p.runDriver,
		provideCommand: p.provideCommand,
		provideDriver:  p.provideDriver,
		provideRoutine: func(entry uint16, routine func(context.Context) error) { p.provide(entry, "", routine) },
	}
}

// baseRegisters returns the registers as the original's command loop has them.
func baseRegisters() z80.Registers {
	return z80.Registers{SP: stackTop, IY: localStack, I: vectorPage, IM: interruptMode, IFF1: true, IFF2: true}
}

// call runs a subroutine with the given registers, and returns the registers that
// it leaves. A program that was running before finds its own registers and its own
// segment again afterwards.
func (p *processor) call(ctx context.Context, entry Address, registers z80.Registers) (z80.Registers, error) {
	defer p.suspend()()
	p.Registers = registers
	p.SetHL(entry.Offset) // the original starts code with JP (HL), and code may rely on that
	if err := p.enterSegment(entry.Segment); err != nil {
		return p.Registers, err
	}
	err := p.Call(ctx, entry.Offset)
	if err == errLeft {
		return z80.Registers{}, nil
	}
	return p.Registers, err
}

// suspend saves the state of what is running, and returns the function that restores it.
func (p *processor) suspend() (resume func()) {
	registers := p.Registers
	halted := p.Halted
	selected := p.memory.selected
	own := p.memory.segmentIn(cellSEGC)
	if p.sys.running == 0 {
		p.sys.keyboard.noteActivity()
		p.warned = nil
	}
	p.sys.running++
	return func() {
		p.sys.running--
		p.Registers = registers
		p.Halted = halted
		p.memory.switchTo(selected)
		p.memory.setSegment(cellSEGC, own)
	}
}

// runProgram runs code that reports a failure as a command does: with the carry
// flag set, and the error's code in A.
func (p *processor) runProgram(ctx context.Context, entry Address, registers z80.Registers) error {
	registers.SetFlag(z80.FlagC, false)
	after, err := p.call(ctx, entry, registers)
	if p.sys.running == 0 {
		p.sys.keyboard.forget()
	}
	if err == nil && after.Flag(z80.FlagC) {
		return Error(after.A)
	}
	return err
}

// runCommand starts a command in RAM, or BASIC's interpreter, with DE at its operands.
func (p *processor) runCommand(ctx context.Context, command Object, operands uint16) error {
	p.memory.setSegment(cellSEGD, command.At.Segment)
	registers := p.Registers
	registers.SetBC(command.At.Offset)
	registers.SetDE(operands)
	return p.runProgram(ctx, command.Body, registers)
}

// translate lets BASIC's translator turn the line in the input buffer into code.
// The translator writes that code from IX on, and leaves IX at its end. The result
// is false if the translator has left for the prompt instead.
func (p *processor) translate(ctx context.Context, translator Object) (translated bool, err error) {
	p.memory.setSegment(cellSEGD, translator.At.Segment)
	registers := p.Registers
	registers.SetDE(inputBuffer)
	registers.IX = codeBuffer
	registers.SetFlag(z80.FlagC, false)
	restarts := p.sys.restarts
	after, err := p.call(ctx, translator.Body, registers)
	if err != nil || p.sys.restarts != restarts {
		return false, err
	}
	p.memory.set(translator.At.Segment.At(after.IX), empty)
	if after.Flag(z80.FlagC) {
		return false, Error(after.A)
	}
	return true, nil
}

func (p *processor) runSubroutine(ctx context.Context, entry Address) error {
	return p.runProgram(ctx, entry, p.Registers)
}

// runInterrupt runs a routine with further interrupts turned off.
func (p *processor) runInterrupt(ctx context.Context, entry Address) error {
	registers := p.Registers
	registers.IFF1, registers.IFF2 = false, false
	_, err := p.call(ctx, entry, registers)
	return err
}

func (p *processor) runReset(ctx context.Context, entry Address) error {
	_, err := p.call(ctx, entry, baseRegisters())
	return err
}

// provide puts a routine at an address. A routine without a name is not traced.
// If the system restarts during the routine, the program that called it ends.
func (p *processor) provide(address uint16, name string, routine z80.Routine) {
	p.Provide(address, name, func(ctx context.Context) error {
		restarts := p.sys.restarts
		err := routine(ctx)
		if err == nil && p.sys.restarts != restarts {
			return errLeft
		}
		return err
	})
}

// provideCommand lets programs run a command that is written in Go.
func (p *processor) provideCommand(entry uint16, name string) {
	p.provide(entry, name, func(ctx context.Context) error {
		args := p.memory.text(p.memory.here(p.DE()), maxCommandLength, isEmpty)
		return p.setOutcome(p.sys.runTableCommand(ctx, name, fs.NameString(args)))
	})
}

// provideDriver lets programs call a driver that is written in Go.
func (p *processor) provideDriver(entry uint16, name string, driver Driver) {
	p.provide(entry, name, func(ctx context.Context) error { return p.serveVector(ctx, driver) })
}

// setOutcome reports the outcome of a call as the ROM does: the carry flag is set
// for a failure, and its code is in A. An error without a code is returned, and so
// ends the program.
func (p *processor) setOutcome(err error) error {
	code, failed := errors.AsType[Error](err)
	p.SetFlag(z80.FlagC, failed)
	if failed {
		p.A = byte(code)
	}
	return fatal(err)
}

func (p *processor) trace(e z80.Event) {
	foundNoKey := e.Name == "TST" && !e.After.Flag(z80.FlagC) // a wait for a key makes thousands of these
	if e.Name == "" || foundNoKey {
		return
	}
	call := shell.Call{Name: e.Name, Entry: e.Entry, Caller: e.Caller, Args: e.Before.String(), Result: e.After.String()}
	switch {
	case e.Err != nil:
		call.Result = e.Err.Error()
	case e.Entry == entryCON || e.Entry == entryNIXE:
		vector := p.memory.here(e.Before.IY)
		call.Args = fmt.Sprintf("IY=%04X", vector.Offset)
		call.Result = fmt.Sprintf("% X", p.memory.bytes(vector, vectorSize))
	}
	p.sys.config.Trace(call)
}
