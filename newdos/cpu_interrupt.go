package newdos

import (
	"context"
	"time"
)

// This file has what happens at each tick of the clock while a program runs.

// The Z80's clock cycles, or T-states, in one tick at each model's speed.
const (
	modelITick   = 44352
	modelIIITick = 50688
)

const (
	// An interrupt calls romInterrupt, which leads to the jump at vectorInterrupt.
	romInterrupt    = 0x0038
	vectorInterrupt = 0x4012

	// On the Model III the clock's interrupt then passes through a second jump.
	vectorClock = 0x4046

	// idleBus is the byte that the processor gets when it asks who has interrupted.
	idleBus = 0xFF
)

// tick is called between two instructions of a running program.
func (p *processor) tick(ctx context.Context) error {
	if err := p.tendDevices(ctx); err != nil {
		return err
	}
	if p.IFF1 && !p.programTakesInterrupts() {
		return p.serveInterrupt(ctx)
	}
	p.Request(idleBus)
	return nil
}

// idle is tick for a program that is waiting for a key within a call.
func (p *processor) idle(ctx context.Context) error {
	if err := p.tendDevices(ctx); err != nil || !p.IFF1 {
		return err
	}
	if !p.programTakesInterrupts() || p.IM != 1 {
		return p.serveInterrupt(ctx)
	}
	_, err := p.callSubroutine(ctx, romInterrupt, p.C)
	return err
}

// programTakesInterrupts reports whether a program has put its own routine in the DOS's place.
func (p *processor) programTakesInterrupts() bool {
	return p.IM != 1 || !p.isOwnJump(vectorInterrupt)
}

// needsTicks reports whether anything must go on while a program waits for a key.
func (p *processor) needsTicks() bool {
	redirected := p.programTakesInterrupts() || p.modelIII && !p.isOwnJump(vectorClock)
	return p.IFF1 && redirected || len(p.sys.timers) > 0 || p.sys.clock.shown
}

// serveInterrupt is the DOS's own routine for an interrupt.
func (p *processor) serveInterrupt(ctx context.Context) error {
	p.takeClockInterrupt()
	if p.modelIII && !p.isOwnJump(vectorClock) {
		_, err := p.callSubroutine(ctx, vectorClock, p.C)
		return err
	}
	return p.sys.Tick(ctx)
}

// enterInterrupt is where a program's routine passes an interrupt on to the DOS.
func (p *processor) enterInterrupt(ctx context.Context) error {
	defer p.enableInterrupts()
	return p.serveInterrupt(ctx)
}

func (p *processor) enterClockTick(ctx context.Context) error { return p.sys.Tick(ctx) }

// tendDevices does what goes on whether or not the program allows interrupts.
func (p *processor) tendDevices(ctx context.Context) error {
	p.clockPending = true
	p.sys.devices.flushPrinter()
	p.sys.devices.display.publish()
	if err := p.pace(ctx); err != nil {
		return err
	}
	return p.pressKeys(ctx)
}

// pace holds a program at a terminal to the machine's own speed if it draws, so
// that games can be played, or if it waits for a key, so that the host can rest.
func (p *processor) pace(ctx context.Context) error {
	display, keyboard := p.sys.devices.display, &p.sys.devices.keyboard
	if !display.atTerminal() {
		return nil
	}
	waiting := keyboard.waiting
	keyboard.waiting = false
	if !waiting && (!display.drawing || p.sys.config.Turbo) {
		display.flushSometimes()
		return nil
	}
	display.flush()
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(tickLength):
		return nil
	}
}

// pressKeys feeds the key matrix, for a program that reads it.
func (p *processor) pressKeys(ctx context.Context) error {
	keyboard := &p.sys.devices.keyboard
	atTerminal := p.sys.devices.display.atTerminal()
	if !keyboard.tickMatrix(atTerminal) {
		return nil
	}
	key, err := p.sys.typedKey(ctx, !atTerminal)
	if key != 0 {
		keyboard.press(key, atTerminal)
	}
	return err
}
