package egos

import (
	"context"
	"fmt"

	"example.com/dosfamily/internal/z80"
)

// The ports that have a device here.
const (
	segmentPort = 0x85
	printerPort = 0xD9
)

// The Z80's restart instructions are calls of one byte, to every eighth address from 0 on.
const (
	restartCount    = 8
	restartDistance = 8
	emptyRestart    = 0x38 // where the byte FF leads, if it is run as an instruction
)

func (p *processor) readPort(port uint16) byte {
	if byte(port) == segmentPort {
		return byte(p.memory.selected)
	}
	return empty
}

func (p *processor) writePort(port uint16, value byte) {
	var err error
	switch byte(port) {
	case segmentPort:
		err = p.switchTo(Segment(value))
	case printerPort:
		p.sys.keyboard.wait.Reset()
		err = p.sys.printer.put(value)
	}
	if err != nil {
		p.Stop(err)
	}
}

// switchTo is the segment port. It refuses several segments at once, which could
// ruin the real machine's memory boards.
func (p *processor) switchTo(segment Segment) error {
	if segment != noSegment && !segment.valid() {
		return fmt.Errorf("the program stopped near %04XH, where it switches on several segments at once (%02XH)", p.PC, byte(segment))
	}
	p.memory.switchTo(segment)
	return nil
}

// tick gives the keyboard its chance to interrupt a program.
func (p *processor) tick(ctx context.Context) error { return p.sys.interrupt(ctx) }

// provideRestarts makes RST 0 a reset, and leads the other restarts to their exits in RAM.
func (p *processor) provideRestarts() {
	p.provide(0, "RESET", p.sys.reset)
	for n := uint16(1); n < restartCount; n++ {
		p.provide(n*restartDistance, "", func(context.Context) error { return p.restart(restartExits + n*jumpSize) })
	}
}

// restart goes on at an exit, if a program has put something there.
func (p *processor) restart(exit uint16) error {
	if p.memory.byte(shared(exit)) != empty {
		p.PC = exit
		return nil
	}
	reason := fmt.Sprintf("a restart that has no jump at %04XH", exit)
	if p.PC == emptyRestart {
		reason += " (empty memory reads as this RST)"
	}
	back := p.Word(p.SP)
	return &z80.Fault{Address: p.PC, From: back - 1, Return: back, Reason: reason}
}
