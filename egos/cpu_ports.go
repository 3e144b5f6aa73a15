package egos

import (
	"context"
	"fmt"
	"slices"

	"example.com/dosfamily/internal/z80"
)

// The ports that have a device here.
const (
	segmentPort = 0x85
	printerPort = 0xD9
)

// The display takes dots and commands at these ports.
const firstDisplayPort, lastDisplayPort = 0xC0, 0xCF

// The Z80's restart instructions are calls of one byte, to every eighth address from 0 on.
const (
	restartCount    = 8
	restartDistance = 8
)

func (p *processor) readPort(port uint16) byte {
	if byte(port) == segmentPort {
		return byte(p.memory.selected)
	}
	return p.AbsentPort(port)
}

// readCell is a program's read from the page that has the keyboard's cells. A
// program may wait for a key by watching those.
func (p *processor) readCell(address uint16) byte {
	if address == cellLastKey || address == cellRawKey || address == cellWaitingKey {
		p.sys.keyboard.noteLook()
	}
	return p.Mem[address]
}

func (p *processor) writePort(port uint16, value byte) {
	var err error
	switch number := byte(port); {
	case number == segmentPort:
		err = p.switchTo(Segment(value))
	case number == printerPort:
		p.sys.keyboard.noteActivity()
		err = p.sys.printer.put(value)
	case firstDisplayPort <= number && number <= lastDisplayPort:
		p.warnOnce("the program draws through port %02XH, and only text is shown here", number)
	}
	if err != nil {
		p.Stop(err)
	}
}

// switchTo is the segment port. It refuses several segments at once, which could
// ruin the real machine's memory boards.
func (p *processor) switchTo(segment Segment) error {
	if segment != noSegment && !segment.valid() {
		return p.segmentFault(segment)
	}
	p.memory.switchTo(segment)
	return nil
}

func (p *processor) segmentFault(segments Segment) error {
	const outSize = 2
	back := p.Word(p.SP)
	from := p.PC - outSize
	if p.PC < windowStart { // it is one of the ROM's routines that switches
		from = back - jumpSize
	}
	reason := fmt.Sprintf("where it switches on several segments at once (%02XH)", byte(segments))
	return &z80.Fault{Address: p.PC, From: from, Return: back, Reason: reason}
}

// tick gives the keyboard its chance to interrupt a program. No other device here
// raises an interrupt.
func (p *processor) tick(ctx context.Context) error {
	if !p.IFF1 {
		if p.sys.keyboard.waiting {
			p.warnOnce("the program at %04XH waits for a key, and has turned off the interrupt that would bring it", p.PC)
		}
		return nil
	}
	if p.sys.assignedSpecialKeys() != "" {
		p.Attend() // the program may well be waiting for one of them
	}
	if p.Halted {
		p.warnOfOwnInterrupt()
	}
	return p.sys.keyboardInterrupt(ctx, p.Halted)
}

// warnOfOwnInterrupt warns of a halted program that has set up an interrupt
// routine. Only a key will wake it, and that is hardly what it waits for.
func (p *processor) warnOfOwnInterrupt() {
	const warning = "the program at %04XH waits for the interrupt whose vector is at %04XH, and no device here raises it"
	for at := vectorTable; at < memorySize; at += wordSize {
		if routine := shared(p.Word(uint16(at))); routine.Offset != emptyWord && !routine.inROM() {
			p.warnOnce(warning, p.PC-1, at)
		}
	}
}

// warnOnce gives a warning, unless the running program has had one of that format.
func (p *processor) warnOnce(format string, args ...any) {
	if !slices.Contains(p.warned, format) {
		p.warned = append(p.warned, format)
		p.Warn(fmt.Errorf(format, args...))
	}
}

// provideRestarts makes RST 0 a reset, and leads the other restarts to their exits in RAM.
func (p *processor) provideRestarts() {
	p.provide(0, "RESET", p.sys.reset)
	for n := uint16(1); n < restartCount; n++ {
		p.provide(n*restartDistance, "", func(context.Context) error { return p.restart(restartExits + n*jumpSize) })
	}
}

// restart goes on at an exit, if a program has put something there.
func (p *processor) restart(exit uint16) error {
	code := p.memory.bytes(shared(exit), len(stayHere))
	if code[0] != empty && string(code) != stayHere {
		p.PC = exit
		return nil
	}
	reason := fmt.Sprintf("a restart that has no jump at %04XH", exit)
	if exit == emptyRestartExit {
		reason += " (empty memory reads as this RST)"
	}
	back := p.Word(p.SP)
	return &z80.Fault{Address: p.PC, From: back - 1, Return: back, Reason: reason}
}
