package udos

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

// exitAddress is the return address that a program is given.
const exitAddress = 0x18CC

// errRestart ends whatever is running, for the monitor's command O.
var errRestart = errors.New("the system restarts")

// runProgram runs machine code, and returns the rest of the command line as the
// program has left it.
func (s *System) runProgram(ctx context.Context, p program, stack memory.Span, in invocation) (rest string, err error) {
	m, openBefore, allocatedBefore, flagsBefore := s.cpu, s.ndos.files, s.allocated, s.con.status[statusFlags]
	if s.programs > 0 { // the program that called is to go on afterwards
		registers, line, parameters := m.Registers, m.Bytes(commandBuffer, maxCommandLength+1), m.Word(cellParameters)
		defer func() {
			m.Registers = registers
			m.SetBytes(commandBuffer, line)
			m.SetWord(cellParameters, parameters)
		}()
	}
	s.programs++
	defer func() { s.programs-- }()

	line := in.line
	if len(line) > maxCommandLength {
		line = in.name + in.args
	}
	s.enter(p, stack, line, len(in.name))
	if err = s.runMachine(ctx); err != nil { // it had no chance to tidy up
		s.allocated, s.con.status[statusFlags] = allocatedBefore, flagsBefore
		return "", worse(err, s.closeOpenedSince(ctx, openBefore))
	}
	if rest = in.rest(); line == in.line && rest != "" {
		_, rest = syntax.Before(s.textAt(m.Word(cellParameters), "\r"), ";")
	}
	return rest, s.programError()
}

// enter sets the registers and cells as a program expects them.
func (s *System) enter(p program, stack memory.Span, line string, nameLength int) {
	m, parameters := s.cpu, uint16(commandBuffer+nameLength)
	text, _ := fs.NameBytes(line + "\r") // it came from bytes
	m.SetBytes(commandBuffer, text)
	m.SetWord(cellParameters, parameters)
	m.Mem[cellErrorCode] = 0
	s.con.keyWait.Reset()
	s.con.monitorWait.Reset()
	if p.stack > 0 {
		m.SP = uint16(stack.Last + 1)
	} else if s.programs <= 1 {
		m.SP = systemStack
	}
	m.Push(parameters)
	m.Push(exitAddress)
	m.PC, m.IX, m.Halted = p.entry, 0, false
	m.SetHL(p.entry)
	m.SetDE(parameters)
}

// runMachine runs to the exit. A breakpoint hands the program to the monitor,
// and ends it when the user leaves that.
func (s *System) runMachine(ctx context.Context) error {
	if s.monitor == nil || s.programs > 1 {
		return s.cpu.Run(ctx)
	}
	err := s.cpu.Run(ctx, s.monitor.Breakpoints()...)
	if err == z80.ErrBreakpoint {
		return s.breakIn(ctx)
	}
	return err
}

// closeOpenedSince closes the files of a program that was stopped.
func (s *System) closeOpenedSince(ctx context.Context, before [MaxUnit + 1]*openFile) (err error) {
	for unit, f := range s.ndos.files {
		if f != nil && f != before[unit] {
			err = worse(err, withoutCode(s.ndos.Handle(ctx, &Request{Unit: unit, Op: OpClose})))
		}
	}
	return err
}

// programError returns the error that a program has left in ERCODE.
func (s *System) programError() error {
	m := s.cpu
	code := Error(m.Mem[cellErrorCode])
	m.Mem[cellErrorCode] = 0
	switch {
	case code&failedBit == 0:
		return nil
	case code == ErrIO:
		return s.errorAt(m.IY)
	}
	return code
}

// errorAt returns the I/O error that a vector holds.
func (s *System) errorAt(vector uint16) error {
	return errorOnUnit(Error(s.cpu.Mem[vector+vectorCode]), int(s.cpu.Mem[vector+vectorUnit]))
}

// textAt returns the text in memory up to the first of some characters.
func (s *System) textAt(address uint16, ends string) string {
	var text []byte
	for len(text) < len(s.cpu.Mem) && strings.IndexByte(ends, s.cpu.Mem[address]) < 0 {
		text, address = append(text, s.cpu.Mem[address]), address+1
	}
	return fs.NameString(text)
}

// debug enters the monitor, with the last program that was loaded ready to go.
func (s *System) debug(ctx context.Context, _ string) error {
	if p, pc := s.last, s.cpu.PC; s.programs == 0 && (s.waiting || pc == 0 || pc == exitAddress) {
		p.entry = cmp.Or(p.entry, uint16(userMemory.First))
		if s.frame().stack.Size() < p.stack {
			p.stack = 0
		}
		s.enter(p, s.frame().stack, "D", 1)
	}
	registers := s.cpu.Registers
	s.programs++
	err := s.runMonitor(ctx)
	if s.programs--; s.programs > 0 {
		s.cpu.Registers = registers
	}
	return err
}

func (s *System) breakIn(ctx context.Context) error {
	line, _ := monitor.Line(s.cpu.CPU, s.cpu.PC)
	s.con.host.EndLine()
	s.con.host.Printf("BREAK AT %04X\n%s\n%s\n", s.cpu.PC, monitor.Registers(s.cpu.CPU), line)
	err := s.runMonitor(ctx)
	s.cpu.PC = exitAddress
	return err
}

func (s *System) runMonitor(ctx context.Context) error {
	host := s.con.host
	if s.monitor == nil {
		s.monitor = &monitor.Monitor{Machine: s.cpu, Print: host.Print}
		s.monitor.ReadLine = func(ctx context.Context) (string, error) {
			host.EndLine()
			s.con.writeRaw(s.cpu.Mem[cellPrompt])
			line, err := host.ReadLine(ctx)
			if err == nil && strings.EqualFold(strings.TrimSpace(line), "O") {
				err = errRestart
			}
			return line, err
		}
	}
	return s.monitor.Run(ctx)
}
