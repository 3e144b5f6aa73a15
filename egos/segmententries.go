package egos

import (
	"cmp"
	"context"
	"fmt"

	"example.com/dosfamily/internal/z80"
)

// Addresses in the ROM to which code returns, so that its caller gets its segment back.
const (
	callReturn = 0x20D4
	sysReturn  = 0x21B6
)

// maxSYSLength is the room for the instructions that SYS runs.
const maxSYSLength = 30

// provideSegmentCalls provides the entry points from 2004H on. Each is one of a
// few operations, with the place where it finds its segment and its address.
func (s *System) provideSegmentCalls() {
	cpu := s.cpu
	inA := func() Segment { return Segment(cpu.A) }
	inD := func() Segment { return s.segmentIn(cellSEGD) }
	inE := func() Segment { return s.segmentIn(cellSEGE) }
	ix := func() uint16 { return cpu.IX }
	iy := func() uint16 { return cpu.IY }
	three := func() byte { return 3 }
	byA := func() byte { return cpu.A }
	byC := func() byte { return cpu.C }

	s.provide(0x2004, "JHL", func(context.Context) error { return s.jumpHL(inA()) })
	s.provide(0x2007, "JHD", func(context.Context) error { cpu.A = byte(inD()); return s.jumpHL(inD()) })
	s.provide(0x200D, "CHL", func(context.Context) error { return s.callHL(inA()) })
	s.provide(0x2010, "CHD", func(context.Context) error { cpu.A = byte(inD()); return s.callHL(inD()) })
	s.provide(callReturn, "", func(context.Context) error { return s.enter(Segment(cpu.Pop() >> 8)) })

	s.provide(0x201C, "SYS", s.runInSegment(inD, three))
	s.provide(0x201F, "S1C", s.runInSegment(inD, byC))
	s.provide(0x2022, "S1A", s.runInSegment(inD, byA))
	s.provide(0x2025, "S2C", s.runInSegment(inE, byC))
	s.provide(0x2028, "S2A", s.runInSegment(inE, byA))
	s.provide(sysReturn, "", func(context.Context) error { cpu.PC = cpu.Word(cellResume); return s.backToOwnSegment() })

	s.provide(0x2037, "LDIR", s.moveBlock(s.LDIR, +1))
	s.provide(0x203A, "LDDR", s.moveBlock(s.LDDR, -1))

	entry := uint16(0x203D)
	for n, segment := range []func() Segment{inA, inD, inE} {
		for i, offset := range []func() uint16{cpu.HL, cpu.DE, ix, iy} {
			s.provide(entry, fmt.Sprintf("L%d%c", n, "LEXY"[i]), s.loadA(segment, offset))
			entry += jumpSize
		}
	}
	s.provide(0x2061, "S1L", s.storeA(inD, cpu.HL))
	s.provide(0x2064, "S1X", s.storeA(inD, ix))
	s.provide(0x206A, "S2L", s.storeA(inE, cpu.HL))
	s.provide(0x206D, "S2X", s.storeA(inE, ix))
}

// backToOwnSegment ends each call that reaches into other segments.
func (s *System) backToOwnSegment() error { return s.switchTo(s.segmentIn(cellSEGC)) }

func (s *System) jumpHL(segment Segment) error {
	err := s.enter(segment)
	s.cpu.PC = s.cpu.HL()
	return err
}

func (s *System) callHL(segment Segment) error {
	s.cpu.Push(uint16(s.segmentIn(cellSEGC)) << 8)
	s.cpu.Push(callReturn)
	return s.jumpHL(segment)
}

// runInSegment runs the instructions that follow the call with another segment
// switched on. They are copied to the shared RAM, or they would vanish with theirs.
func (s *System) runInSegment(segment func() Segment, length func() byte) z80.Routine {
	return func(context.Context) error {
		cpu := s.cpu
		start, count := cpu.Pop(), length()
		if count > maxSYSLength {
			reason := fmt.Sprintf("which is asked to run %d bytes and has room for %d", count, maxSYSLength)
			return &z80.Fault{Address: cpu.PC, From: start - jumpSize, Return: start, Reason: reason}
		}
		cpu.SetBytes(sysBuffer, append(append(cpu.Bytes(start, int(count)), opcodeJP), littleEndian(sysReturn)...))
		cpu.SetWord(cellResume, start+uint16(count))
		err := s.switchTo(segment())
		cpu.PC = sysBuffer
		return err
	}
}

func (s *System) moveBlock(move func(to, from Address, count int), step int) z80.Routine {
	return func(context.Context) error {
		cpu := s.cpu
		to, from, count := s.segmentIn(cellSEGE).At(cpu.DE()), s.segmentIn(cellSEGD).At(cpu.HL()), cmp.Or(int(cpu.BC()), memorySize)
		move(to, from, count)
		cpu.SetDE(to.plus(count * step).Offset)
		cpu.SetHL(from.plus(count * step).Offset)
		cpu.SetBC(0)
		return s.backToOwnSegment()
	}
}

func (s *System) loadA(segment func() Segment, offset func() uint16) z80.Routine {
	return func(context.Context) error {
		s.cpu.A = s.ReadMemory(segment().At(offset()), 1)[0]
		return s.backToOwnSegment()
	}
}

func (s *System) storeA(segment func() Segment, offset func() uint16) z80.Routine {
	return func(context.Context) error {
		s.WriteMemory(segment().At(offset()), []byte{s.cpu.A})
		return s.backToOwnSegment()
	}
}
