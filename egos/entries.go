package egos

import (
	"cmp"
	"context"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
)

// The entry points that a trace treats apart.
const (
	entryTST  = 0x0BCD
	entryCON  = 0x0BEE
	entryNIXE = 0x0BF1
)

// simply makes a routine of a call that cannot fail.
func simply(call func()) z80.Routine {
	return func(context.Context) error { call(); return nil }
}

// provideKernel leads the kernel's entry points to the Go calls of the same names.
func (s *System) provideKernel() {
	cpu := s.cpu
	s.provide(0x0BB5, "PROMPT", simply(func() { s.restarts++ }))
	s.provide(0x0BBB, "RLL", s.enterRLL)
	s.provide(0x0BBE, "OUT", simply(func() { s.BFE(int(cpu.D), int(cpu.E)); s.enterText(s.WLN) }))
	s.provide(0x0BC1, "WBN", simply(func() { s.enterText(s.WBN) }))
	s.provide(0x0BC4, "RSF", s.enterRSF)
	s.provide(0x0BC7, "RSU", func(context.Context) error { return s.enterSearch(shared(chainStart)) })
	s.provide(0x0BCA, "RSA", func(context.Context) error { return s.enterSearch(s.segmentIn(cellSEGD).At(cpu.HL())) })
	s.provide(entryTST, "TST", s.enterTST)
	s.provide(0x0BD0, "ZLE", simply(s.enterZLE))
	s.provide(0x0BD3, "WLN", simply(func() { s.enterText(s.WLN) }))
	s.provide(0x0BD6, "BFE", simply(func() { s.BFE(int(cpu.D), int(cpu.E)) }))
	s.provide(0x0BD9, "CLB", simply(s.CLB))
	s.provide(0x0BDC, "ROL", simply(s.ROL))
	s.provide(0x0BDF, "ROU", simply(s.ROU))
	s.provide(0x0BE5, "ERROR", simply(func() { s.WBN([]byte("\r\a" + Error(cpu.A).shown() + "\r")) }))
	s.provide(0x0BE8, "LIY", simply(func() { s.memory.set(s.field(vectorOp), cpu.A, cpu.L, cpu.H, cpu.C, cpu.B) }))
	s.provide(0x0BEB, "HBS", simply(s.enterHBS))
	s.provide(entryCON, "CON", func(ctx context.Context) error { return s.serveVector(ctx, DriverFunc(s.CON)) })
	s.provide(entryNIXE, "NIXE", s.enterNIXE)
	s.provide(0x0BF4, "LOUT", s.enterLOUT)
	s.provide(0x0BF7, "LZOU", func(ctx context.Context) error { return fatal(s.LZOU(ctx)) })
	s.provide(0x22A8, "VERA", s.enterVERA)
}

// found reports where a search of the chain has ended.
func (s *System) found(o Object, err error) error {
	s.setSEGD(o.At.Segment)
	s.cpu.A = byte(o.At.Segment)
	s.cpu.SetHL(o.At.Offset)
	s.cpu.SetFlag(z80.FlagZ, err == ErrNotFound)
	return cmp.Or(s.setCarry(err), s.backToOwnSegment())
}

func (s *System) enterSearch(from Address) error {
	cpu, name := s.cpu, ""
	if cpu.DE() != 0 {
		name = fs.NameString(s.memory.bytes(s.segmentIn(cellSEGE).At(cpu.DE()), maxName+1))
	}
	o, searchErr := s.RSA(from, Kind(cpu.A), name)
	err := s.found(o, searchErr)
	if searchErr == nil {
		// Without a name to compare, the search does not pass over the object's own.
		length := uint16(len(o.Name) * min(len(name), 1))
		cpu.SetBC(o.At.Offset)
		cpu.SetHL(o.At.Offset + headerSize + length)
		cpu.SetDE(cpu.DE() + length)
	}
	return err
}

func (s *System) enterRSF(context.Context) error { return s.found(s.RSF(s.cpu.BC())) }

func (s *System) enterRLL(context.Context) error {
	return cmp.Or(s.setCarry(s.RLL(s.segmentIn(cellSEGD).At(s.cpu.HL()))), s.backToOwnSegment())
}

// enterText shows at most BC bytes from HL on.
func (s *System) enterText(show func([]byte) int) {
	cpu := s.cpu
	text := s.memory.text(s.memory.here(cpu.HL()), int(cpu.BC()), isEmpty)
	if len(text) < int(cpu.BC()) {
		text = append(text, empty)
	}
	taken := uint16(show(text))
	cpu.SetBC(taken)
	cpu.SetHL(cpu.HL() + taken)
	cpu.SetFlag(z80.FlagC, false)
}

func (s *System) enterTST(ctx context.Context) error {
	key, pressed, err := s.TST(ctx)
	s.cpu.A = key
	s.cpu.SetFlag(z80.FlagC, pressed)
	s.cpu.SetFlag(z80.FlagZ, !pressed)
	return err
}

func (s *System) enterZLE() {
	const hexadecimal = 0x80
	cpu, base := s.cpu, Decimal
	if cpu.A&hexadecimal != 0 {
		base = Hexadecimal
	}
	digits := int(cpu.A &^ hexadecimal)
	value, read := ZLE(string(s.memory.bytes(s.memory.here(cpu.DE()), digits)), digits, base)
	cpu.A = byte(read)
	cpu.SetHL(value)
	cpu.SetDE(cpu.DE() + uint16(read))
	cpu.SetFlag(z80.FlagC, read < digits)
	cpu.SetFlag(z80.FlagZ, read == digits && value == 0 || read == 0)
}

func (s *System) enterHBS() {
	s.memory.set(s.memory.here(s.cpu.HL()), []byte(HBS(s.cpu.A))...)
	s.cpu.SetHL(s.cpu.HL() + 2)
	s.cpu.SetFlag(z80.FlagC, false)
}

func (s *System) enterNIXE(ctx context.Context) error {
	o, err := s.driverFor(int(s.memory.byte(s.field(vectorUnit))))
	if err != nil {
		return s.complete(err)
	}
	if driver, ok := s.rom.drivers[o.At.Offset]; ok {
		return s.serveVector(ctx, driver)
	}
	s.cpu.SetHL(o.Body.Offset)
	return s.callHL(o.Body.Segment)
}

func (s *System) enterLOUT(ctx context.Context) error {
	s.cpu.SetFlag(z80.FlagC, false)
	return fatal(s.LOUT(ctx, s.memory.bytes(s.memory.here(s.cpu.HL()), maxLine)))
}

// enterVERA finds the table's address under the return address, and leaves that
// of the table's end mark in its place.
func (s *System) enterVERA(context.Context) error {
	cpu, m := s.cpu, &s.memory
	length := int(cpu.BC())
	table, err := VERA(m.bytes(m.here(cpu.IX), length), m.bytes(m.here(cpu.IY), length), cpu.IY)
	if err == nil {
		at := cpu.Word(cpu.SP + 2)
		m.set(m.here(at), table...)
		cpu.SetWord(cpu.SP+2, at+uint16(len(table)-2))
	}
	return s.setCarry(err)
}
