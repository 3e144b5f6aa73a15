package egos

import (
	"context"
	"fmt"
	"slices"

	"example.com/dosfamily/internal/z80"
)

// Code in a segment cannot switch to another, since it would vanish in doing so.
// The ROM therefore has routines that jump, call, load and store across segments.

// Addresses in the ROM to which code returns, so that its caller gets its segment back.
const (
	callReturn = 0x20D4
	sysReturn  = 0x21B6
)

// maxSYSLength is the room for the instructions that SYS runs.
const maxSYSLength = 30

// provideSegmentCalls fills the jump table from 2004H on. The entries are a few
// operations, which differ in where they find their segment and their address.
func (p *processor) provideSegmentCalls() {
	inCell := func(cell uint16) func() Segment {
		return func() Segment { return p.memory.segmentIn(cell) }
	}
	inA := func() Segment { return Segment(p.A) }
	inSEGD, inSEGE := inCell(cellSEGD), inCell(cellSEGE)
	atIX := func() uint16 { return p.IX }
	atIY := func() uint16 { return p.IY }
	threeBytes := func() byte { return 3 }
	lengthInA := func() byte { return p.A }
	lengthInC := func() byte { return p.C }

	p.provide(0x2004, "JHL", p.goToHL(inA, p.jumpInto))
	p.provide(0x2007, "JHD", p.goToHL(inSEGD, p.jumpInto))
	p.provide(0x200A, "JPD", p.enterJPD)
	p.provide(0x200D, "CHL", p.goToHL(inA, p.callInto))
	p.provide(0x2010, "CHD", p.goToHL(inSEGD, p.callInto))
	p.provide(0x2013, "CAD", p.enterCAD)
	p.provide(callReturn, "", p.returnFromCall)

	p.provide(0x201C, "SYS", p.runInSegment(inSEGD, threeBytes))
	p.provide(0x201F, "S1C", p.runInSegment(inSEGD, lengthInC))
	p.provide(0x2022, "S1A", p.runInSegment(inSEGD, lengthInA))
	p.provide(0x2025, "S2C", p.runInSegment(inSEGE, lengthInC))
	p.provide(0x2028, "S2A", p.runInSegment(inSEGE, lengthInA))
	p.provide(0x202B, "S3C", p.runInSegment(inCell(cellSEG3), lengthInC))
	p.provide(0x202E, "S3A", p.runInSegment(inCell(cellSEG3), lengthInA))
	p.provide(0x2031, "S4C", p.runInSegment(inCell(cellSEG4), lengthInC))
	p.provide(0x2034, "S4A", p.runInSegment(inCell(cellSEG4), lengthInA))
	p.provide(0x2073, "S0C", p.runInSegment(inA, lengthInC))
	p.provide(sysReturn, "", p.returnFromSYS)

	p.provide(0x2037, "LDIR", p.moveBlock(p.sys.LDIR, upwards))
	p.provide(0x203A, "LDDR", p.moveBlock(p.sys.LDDR, downwards))

	// The twelve loads have names from L0L to L2Y. The digit says where the segment
	// is, and the last letter which register has the address.
	entry := uint16(0x203D)
	for digit, segment := range []func() Segment{inA, inSEGD, inSEGE} {
		for letter, offset := range []func() uint16{p.HL, p.DE, atIX, atIY} {
			p.provide(entry, fmt.Sprintf("L%d%c", digit, "LEXY"[letter]), p.loadA(segment, offset))
			entry += jumpSize
		}
	}
	p.provide(0x2061, "S1L", p.storeA(inSEGD, p.HL))
	p.provide(0x2064, "S1X", p.storeA(inSEGD, atIX))
	p.provide(0x206A, "S2L", p.storeA(inSEGE, p.HL))
	p.provide(0x206D, "S2X", p.storeA(inSEGE, atIX))
}

// enterSegment makes a segment that of the running program.
func (p *processor) enterSegment(segment Segment) error {
	if err := p.switchTo(segment); err != nil {
		return err
	}
	p.memory.setSegment(cellSEGC, segment)
	return nil
}

// backToOwnSegment ends each routine that reaches into other segments.
func (p *processor) backToOwnSegment() error { return p.switchTo(p.memory.segmentIn(cellSEGC)) }

// goToHL makes the routine that jumps to or calls the address in HL. It leaves the
// segment's number in A.
func (p *processor) goToHL(segment func() Segment, transfer func(Address) error) z80.Routine {
	return func(context.Context) error {
		target := segment().At(p.HL())
		p.A = byte(target.Segment)
		return transfer(target)
	}
}

// enterJPD goes to the address on top of the stack, in the segment SEGD.
func (p *processor) enterJPD(context.Context) error {
	return p.enterSegment(p.memory.segmentIn(cellSEGD))
}

// enterCAD calls an address in the segment SEGD. The caller has pushed that address.
func (p *processor) enterCAD(context.Context) error {
	back := p.Pop()
	target := p.Pop()
	p.Push(back)
	return p.callInto(p.memory.segmentIn(cellSEGD).At(target))
}

func (p *processor) jumpInto(target Address) error {
	if err := p.enterSegment(target.Segment); err != nil {
		return err
	}
	p.PC = target.Offset
	return nil
}

// callInto leaves the caller's segment on the stack, in the high byte of a word.
func (p *processor) callInto(target Address) error {
	p.Push(uint16(p.memory.segmentIn(cellSEGC)) << 8)
	p.Push(callReturn)
	return p.jumpInto(target)
}

func (p *processor) returnFromCall(context.Context) error {
	return p.enterSegment(Segment(p.Pop() >> 8))
}

// runInSegment makes the routine that runs the instructions after its call with
// another segment switched on. It first copies them to the shared RAM, since they
// would vanish with their own segment.
func (p *processor) runInSegment(segment func() Segment, length func() byte) z80.Routine {
	return func(context.Context) error {
		start := p.Pop()
		count := length()
		if count > maxSYSLength {
			reason := fmt.Sprintf("which is asked to run %d bytes and has room for %d", count, maxSYSLength)
			return &z80.Fault{Address: p.PC, From: start - jumpSize, Return: start, Reason: reason}
		}
		p.SetBytes(sysBuffer, slices.Concat(p.Bytes(start, int(count)), jumpInstruction(sysReturn)))
		p.memory.setSegment(cellSYSSegment, segment())
		p.SetWord(cellResume, start+uint16(count))
		if err := p.switchTo(segment()); err != nil {
			return err
		}
		p.PC = sysBuffer
		return nil
	}
}

func (p *processor) returnFromSYS(context.Context) error {
	p.PC = p.Word(cellResume)
	return p.backToOwnSegment()
}

// moveBlock makes the routine that copies BC bytes from HL in SEGD to DE in SEGE.
func (p *processor) moveBlock(move func(to, from Address, count int), step int) z80.Routine {
	return func(context.Context) error {
		to := p.memory.segmentIn(cellSEGE).At(p.DE())
		from := p.memory.segmentIn(cellSEGD).At(p.HL())
		count := int(p.BC())
		if count == 0 { // the original counts down before it tests
			count = memorySize
		}
		move(to, from, count)
		p.SetDE(to.plus(count * step).Offset)
		p.SetHL(from.plus(count * step).Offset)
		p.SetBC(0)
		return p.backToOwnSegment()
	}
}

func (p *processor) loadA(segment func() Segment, offset func() uint16) z80.Routine {
	return func(context.Context) error {
		p.A = p.sys.ReadMemory(segment().At(offset()), 1)[0]
		return p.backToOwnSegment()
	}
}

func (p *processor) storeA(segment func() Segment, offset func() uint16) z80.Routine {
	return func(context.Context) error {
		p.sys.WriteMemory(segment().At(offset()), []byte{p.A})
		return p.backToOwnSegment()
	}
}
