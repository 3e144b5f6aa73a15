package egos

import (
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// Ports.
const (
	segmentPort = 0x85
	printerPort = 0xD9
)

const (
	vectorPage = 0xFF // of the interrupt vectors

	// keyboardPeriod is 20 ms, in T-states at 2.5 MHz.
	keyboardPeriod = 50_000
)

// errLeft ends a program that has left for the prompt without a RET.
var errLeft = errors.New("the program has left")

// wireProcessor gives the Z80 its ROM, ports and entry points.
func (s *System) wireProcessor() {
	cpu := s.cpu
	cpu.Registers = baseRegisters()
	cpu.Absent(0, windowStart-1, "the ROM")
	cpu.OnWrite(0, windowStart-1, func(uint16, byte) {})
	cpu.In, cpu.Out = s.portIn, s.portOut
	cpu.Tick, cpu.Period = s.interrupt, keyboardPeriod
	if s.config.Trace != nil {
		cpu.Trace = s.trace
	}
	s.provideRestarts()
	s.provideKernel()
	s.provideSegmentCalls()
}

// baseRegisters are those of the command loop.
func baseRegisters() z80.Registers {
	return z80.Registers{SP: stackTop, IY: localStack, I: vectorPage, IM: 2, IFF1: true, IFF2: true}
}

func (s *System) portIn(port uint16) byte {
	if byte(port) == segmentPort {
		return byte(s.memory.selected)
	}
	return empty
}

func (s *System) portOut(port uint16, value byte) {
	var err error
	switch byte(port) {
	case segmentPort:
		err = s.switchTo(Segment(value))
	case printerPort:
		err = s.print(value)
	}
	if err != nil {
		s.cpu.Stop(err)
	}
}

// print sends a byte to the printer, with one LF for CR or CR LF.
func (s *System) print(b byte) (err error) {
	s.keyboard.wait.Reset()
	afterCR := s.printedCR
	if s.printedCR = b == lineEnd; s.printedCR {
		b = '\n'
	} else if afterCR && b == '\n' {
		return nil
	}
	_, err = s.config.Printer.Write([]byte{b})
	return err
}

// switchTo is the segment port. Several bits at once could ruin the memory boards.
func (s *System) switchTo(segment Segment) error {
	if segment != 0 && !segment.valid() {
		return fmt.Errorf("the program stopped near %04XH, where it switches on several segments at once (%02XH)", s.cpu.PC, byte(segment))
	}
	s.memory.switchTo(segment)
	return nil
}

// enter makes a segment that of the running program.
func (s *System) enter(segment Segment) error {
	err := s.switchTo(segment)
	if err == nil {
		s.memory.set(shared(cellSEGC), byte(segment))
	}
	return err
}

func (s *System) segmentIn(cell uint16) Segment { return Segment(s.memory.byte(shared(cell))) }

func (s *System) setSEGD(segment Segment) { s.memory.set(shared(cellSEGD), byte(segment)) }

// call runs a subroutine with the given registers, and returns those that it
// leaves. Whatever was running before finds its own registers and segment again.
func (s *System) call(ctx context.Context, entry Address, registers z80.Registers) (z80.Registers, error) {
	saved, halted, selected, own := s.cpu.Registers, s.cpu.Halted, s.memory.selected, s.segmentIn(cellSEGC)
	if s.running == 0 {
		s.keyboard.wait.Reset()
	}
	s.running++
	defer func() {
		s.running--
		s.cpu.Registers, s.cpu.Halted = saved, halted
		s.memory.switchTo(selected)
		s.memory.set(shared(cellSEGC), byte(own))
	}()
	s.cpu.Registers = registers
	s.cpu.SetHL(entry.Offset) // the system starts code with JP (HL), and code may rely on that
	err := s.enter(entry.Segment)
	if err == nil {
		err = s.cpu.Call(ctx, entry.Offset)
	}
	if err == errLeft {
		return z80.Registers{}, nil
	}
	return s.cpu.Registers, err
}

// runProgram runs code that reports a failure as a command does.
func (s *System) runProgram(ctx context.Context, entry Address, registers z80.Registers) error {
	registers.SetFlag(z80.FlagC, false)
	after, err := s.call(ctx, entry, registers)
	if s.running == 0 {
		s.keyboard.typed = nil
	}
	if err == nil && after.Flag(z80.FlagC) {
		return Error(after.A)
	}
	return err
}

// CHL calls machine code in any segment (200DH). If that returns with the carry
// set, the error is the [Error] in its register A.
func (s *System) CHL(ctx context.Context, entry Address) error {
	return s.runProgram(ctx, entry, s.cpu.Registers)
}

// provide puts a routine at an address. One without a name is not traced.
func (s *System) provide(address uint16, name string, routine z80.Routine) {
	s.cpu.Provide(address, name, func(ctx context.Context) error {
		restarts := s.restarts
		err := routine(ctx)
		if err == nil && s.restarts != restarts {
			return errLeft
		}
		return err
	})
}

// setCarry reports the outcome of a call as the ROM does: the carry is set for a
// failure, with the code in A.
func (s *System) setCarry(err error) error {
	code, failed := errors.AsType[Error](err)
	if s.cpu.SetFlag(z80.FlagC, failed); failed {
		s.cpu.A = byte(code)
	}
	return fatal(err)
}

func (s *System) trace(e z80.Event) {
	if e.Name == "" || e.Entry == entryTST && !e.After.Flag(z80.FlagC) { // a wait for a key is a thousand of those
		return
	}
	call := shell.Call{Name: e.Name, Entry: e.Entry, Caller: e.Caller, Args: e.Before.String(), Result: e.After.String()}
	switch {
	case e.Err != nil:
		call.Result = e.Err.Error()
	case e.Entry == entryCON || e.Entry == entryNIXE:
		vector := s.memory.here(e.Before.IY)
		call.Args = fmt.Sprintf("IY=%04X", vector.Offset)
		call.Result = fmt.Sprintf("% X", s.memory.bytes(vector, vectorSize))
	}
	s.config.Trace(call)
}

// provideRestarts makes RST 0 a RESET, and leads the others to their exits in RAM.
func (s *System) provideRestarts() {
	s.provide(0, "RESET", s.reset)
	for n := uint16(1); n < 8; n++ {
		exit := restartExits + n*jumpSize
		s.provide(n*8, "", func(context.Context) error {
			if back := s.cpu.Word(s.cpu.SP); s.memory.byte(shared(exit)) == empty {
				reason := fmt.Sprintf("a restart that has no jump at %04XH", exit)
				if n == 7 {
					reason += " (empty memory reads as this RST)"
				}
				return &z80.Fault{Address: n * 8, From: back - 1, Return: back, Reason: reason}
			}
			s.cpu.PC = exit
			return nil
		})
	}
}
