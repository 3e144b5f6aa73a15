package udos

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

const (
	entryBreak   = 0x0038
	entryDebug   = 0x0BFA
	entryFloppy  = 0x0BFD
	entryReentry = 0x1000
	entrySystem  = 0x1003
	entryEscape  = 0x1006
	entryMemory  = 0x1009

	// Buffers of the routines inside OS.
	nameCopy      = 0x1223
	consoleVector = 0x129E

	opcodeJump = 0xC3
)

// A routine stands for the original's code at an address.
type routine struct {
	address uint16
	name    string // empty for one that traces itself
	run     z80.Routine
}

// plain adapts a routine that can neither wait nor fail.
func plain(run func()) z80.Routine {
	return func(context.Context) error { run(); return nil }
}

func (s *System) provideRoutines() {
	m := s.cpu
	for _, list := range [][]routine{s.systemRoutines(), s.commandRoutines(), s.monitorRoutines()} {
		for _, r := range list {
			m.Provide(r.address, r.name, r.run)
		}
	}
	for _, d := range s.installed {
		if !d.ownsMemory() {
			m.Provide(d.entry, "", func(ctx context.Context) error { return s.callDevice(ctx, d) })
		}
	}
	m.In, m.Out = s.readPort, s.writePort
	if s.config.Trace != nil {
		m.Trace = func(e z80.Event) {
			if e.Name != "" {
				s.config.Trace(shell.Call{Name: e.Name, Entry: e.Entry, Caller: e.Caller, Args: e.Before.String(), Result: e.After.String()})
			}
		}
	}
}

// markSystemCode makes a jump into the original's own code a fault.
func (s *System) markSystemCode() {
	m := s.cpu
	m.Absent(0x0000, 0x0BFF, "the monitor")
	m.Absent(0x1000, 0x20FF, "OS")
	m.Absent(0x2100, 0x257F, "CON")
	m.Absent(0x2580, 0x3FFF, "NDOS")
	for entry := uint16(entryReentry); entry <= entryMemory; entry += 3 { // for a program that looks at the table
		m.Mem[entry] = opcodeJump
		m.SetWord(entry+1, entry)
	}
}

// systemRoutines are the entries that the manual has.
func (s *System) systemRoutines() []routine {
	m := s.cpu
	return []routine{
		{entryReentry, "REENTRY", plain(func() { m.PC = exitAddress })},
		{entrySystem, "", s.callSystem},
		{entryEscape, "ESCAPE", func(ctx context.Context) error {
			escaped, err := s.con.escaped(ctx)
			m.SetFlag(z80.FlagZ, escaped)
			return err
		}},
		{entryMemory, "MEMMGR", plain(func() { s.manageMemory(m.A) })},
		{entryDebug, "DEBUG", s.breakAtCaller},
		{entryBreak, "BREAK", s.breakAtCaller},
	}
}

func (s *System) breakAtCaller(ctx context.Context) error {
	s.cpu.PC = s.cpu.Pop()
	return s.breakIn(ctx)
}

// MEMMGR's functions.
const (
	memoryAllocate = iota
	memoryDeallocate
)

func (s *System) manageMemory(function byte) {
	m := s.cpu
	var err error = ErrOperand
	switch function {
	case memoryAllocate:
		var start uint16
		var length int
		if start, length, err = s.Allocate(m.HL(), m.DE(), int(m.BC())); err != ErrOperand {
			m.SetHL(start)
			m.SetDE(start + uint16(length) - 1)
			m.SetBC(uint16(length))
		}
	case memoryDeallocate:
		err = s.Deallocate(m.HL(), int(m.BC()))
	}
	s.answer(err)
}

// answer puts a completion code in A, and sets Z for success.
func (s *System) answer(err error) {
	code, failed := codeOf(err)
	if !failed {
		code = complete
	}
	s.cpu.A = byte(code)
	s.cpu.SetFlag(z80.FlagZ, !failed)
}

// commandRoutines are those inside OS that the system's own commands call.
func (s *System) commandRoutines() []routine {
	m := s.cpu
	isOneOf := func(set string) z80.Routine {
		return plain(func() { m.SetFlag(z80.FlagZ, strings.IndexByte(set, m.A) >= 0) })
	}
	skip := func(first uint16) { s.pointAt(s.skipSeparators(m.HL() + first)) }
	message := func(end string) z80.Routine {
		return func(ctx context.Context) error {
			s.tell(ctx, fs.NameString(m.Bytes(m.HL(), int(m.BC())))+end)
			s.answer(nil)
			return s.outputErr
		}
	}
	return []routine{
		{0x15A5, "REPORT I/O ERROR", func(ctx context.Context) error {
			s.show(ctx, s.errorAt(m.IY))
			return s.outputErr
		}},
		{0x1608, "", s.callSystem},
		{0x1713, "CONSOLE IN", func(ctx context.Context) error { return s.callConsole(ctx, ConsoleIn) }},
		{0x1717, "CONSOLE OUT", func(ctx context.Context) error { return s.callConsole(ctx, ConsoleOut) }},
		{0x1933, "IS DELIMITER", isOneOf(syntax.Delimiters)},
		{0x1937, "IS TERMINATOR", isOneOf(syntax.Terminators)},
		{0x199C, "PARSE NAME", plain(s.parseName)},
		{0x1AAC, "CHECK NAME", plain(func() {
			if valid := disk.ValidName(string(m.Bytes(m.HL(), int(m.A)))); valid {
				m.SetFlag(z80.FlagZ, true)
			} else {
				s.answer(ErrIllegalFileName)
			}
		})},
		{0x1B04, "SEARCH", plain(s.search)},
		{0x1B3A, "", s.callUnit},
		{0x1BFD, "HEX WORD", plain(func() { s.putHex("%04X", m.DE()) })},
		{0x1C07, "HEX BYTE", plain(func() { s.putHex("%02X", uint16(m.A)) })},
		{0x1C21, "NEXT AND SKIP", plain(func() { skip(1) })},
		{0x1C22, "SKIP", plain(func() { skip(0) })},
		{0x1C29, "MESSAGE", message("\n")},
		{0x1C30, "TEXT", message("")},
		{0x1D75, "EXPRESSION", plain(s.parseExpression)},
		{0x1E53, "MULTIPLY", plain(func() { m.SetHL(m.HL() * m.DE()) })},
		{0x1E6E, "DIVIDE", plain(func() { m.SetHL(syntax.Divide(m.HL(), m.DE())) })},
		{0x1F2E, "DEALLOCATE", plain(func() { s.manageMemory(memoryDeallocate) })},
		{0x1F31, "DEALLOCATE", plain(func() { s.manageMemory(memoryDeallocate) })},
		{0x1F6F, "ALLOCATE", plain(func() { s.manageMemory(memoryAllocate) })},
	}
}

// callConsole makes the request in A, for the BC bytes at HL. It leaves the length
// that was transferred in the system's own vector, at IY.
func (s *System) callConsole(ctx context.Context, unit byte) error {
	m := s.cpu
	m.IY = consoleVector
	m.SetBytes(m.IY, append([]byte{unit, m.A, m.L, m.H, m.C, m.B}, make([]byte, vectorSize-vectorOnDone)...))
	return s.callUnit(ctx)
}

// pointAt puts an address in HL and its character in A, with Z if that ends a command.
func (s *System) pointAt(address uint16) {
	m := s.cpu
	m.SetHL(address)
	m.A = m.Mem[address]
	m.SetFlag(z80.FlagZ, strings.IndexByte(syntax.Terminators, m.A) >= 0)
}

func (s *System) skipSeparators(address uint16) uint16 {
	for n := 0; n < len(s.cpu.Mem) && strings.IndexByte(syntax.Separators, s.cpu.Mem[address]) >= 0; n++ {
		address++
	}
	return address
}

func (s *System) parseName() {
	m, to := s.cpu, s.cpu.DE()
	end, err := s.formatName(s.Unit(int(m.Mem[m.IY+vectorUnit])), m.HL(), to, true)
	m.SetHL(end)
	if s.answer(err); err == nil {
		m.A = m.Mem[to+1]
		m.SetBytes(nameCopy, append(m.Bytes(to+2, int(m.A)), '\r'))
		m.SetDE(nameCopy)
	}
}

func (s *System) search() {
	m := s.cpu
	i := bytes.Index(m.Bytes(m.HL(), int(m.BC())), m.Bytes(m.DE(), int(m.A)))
	if m.SetFlag(z80.FlagZ, i >= 0); i >= 0 {
		m.IY = m.HL() + uint16(i)
		m.SetHL(m.IY + uint16(m.A))
	}
}

// putHex leaves HL on the last digit.
func (s *System) putHex(format string, value uint16) {
	digits := fmt.Appendf(nil, format, value)
	s.cpu.SetBytes(s.cpu.HL(), digits)
	s.cpu.SetHL(s.cpu.HL() + uint16(len(digits)) - 1)
}

func (s *System) parseExpression() {
	m := s.cpu
	start := s.skipSeparators(m.HL())
	word := s.textAt(start, syntax.Delimiters)
	value, ok := syntax.Expression(word)
	s.pointAt(start + uint16(len(word)))
	m.SetBC(value)
	m.SetFlag(z80.FlagC, !ok)
}

// monitorRoutines are the monitor's jump table, apart from its drivers.
func (s *System) monitorRoutines() []routine {
	m, c := s.cpu, s.con
	return []routine{
		{0x0BDF, "BTOHE", plain(func() { s.putHex("%02X", uint16(m.A)) })},
		{0x0BE2, "READY", plain(func() {
			_, err := s.volume(int(m.A % driveCount))
			m.SetFlag(z80.FlagZ, err != nil)
		})},
		{0x0BE5, "PRESS", func(ctx context.Context) error {
			err := c.poll(ctx, &c.monitorWait)
			m.SetFlag(z80.FlagZ, len(c.typed) == 0)
			return err
		}},
		{0x0BE8, "GETA", func(ctx context.Context) error {
			err := c.poll(ctx, &c.monitorWait)
			if m.SetFlag(z80.FlagZ, len(c.typed) == 0); len(c.typed) > 0 {
				m.A = c.take(true)
			}
			return err
		}},
		{0x0BEB, "PUTA", plain(func() { c.writeRaw(m.A) })},
		{0x0BF1, "OUTAS", plain(func() {
			r := Request{Op: OpWriteLine, Data: m.Bytes(m.HL()+1, int(m.Mem[m.HL()]))}
			c.write(r.text())
		})},
		{0x0BF4, "SSIGN", plain(s.nextParameter)},
	}
}

// nextParameter moves INPTR past a word and the blanks after it.
func (s *System) nextParameter() {
	m := s.cpu
	at := m.Word(cellParameters)
	at += uint16(len(s.textAt(at, " \r")))
	for at < 0xFFFF && m.Mem[at] == ' ' {
		at++
	}
	m.SetWord(cellParameters, at)
	m.SetHL(at)
	m.A, m.F = m.Mem[at], 0
	m.SetFlag(z80.FlagZ, m.A == '\r')
}
