package pcos

import (
	"fmt"
	"time"

	"example.com/dosfamily/internal/z8000"
)

// A program that waits for an interrupt would hang in silence, since none ever comes
// here. Such a program gets one warning, and runs on until the user stops it.
const (
	// loopPatience is how many instructions pass between looks at a program that
	// makes no calls. That is about half a minute of an M20's time.
	loopPatience = 10_000_000

	// clockPatience is how long a loop must last while the clock runs, since the
	// program may be reading the clock in memory to make a pause.
	clockPatience = 5 * time.Second
)

// A loopWatch recognises a program that makes no calls, and comes back to the same
// registers and memory. The zero loopWatch is ready.
type loopWatch struct {
	lookedAt uint64 // the count of instructions at the last call or look
	warned   bool

	// The state that the program is expected to come back to, if sampled is set.
	sampled   bool
	sampledAt time.Time
	pc        z8000.Address
	registers z8000.Registers
	digest    uint64
}

// reset notes that the program has made a call.
func (w *loopWatch) reset(p *processor) {
	w.lookedAt = p.Executed
	w.sampled = false
}

// check is called between runs of instructions.
func (w *loopWatch) check(p *processor) {
	ran := p.Executed - w.lookedAt
	if w.warned || ran < loopPatience {
		return
	}
	sameRegisters := w.sampled && p.PC() == w.pc && p.R == w.registers
	if w.sampled && !sameRegisters && ran < 2*loopPatience {
		return // The program may be in another part of its loop.
	}
	w.lookedAt = p.Executed
	now := p.sys.clock.read()
	digest := p.programs.digest()
	if !sameRegisters || digest != w.digest {
		*w = loopWatch{lookedAt: p.Executed, sampled: true, sampledAt: now, pc: p.PC(), registers: p.R, digest: digest}
		return
	}
	if waited := now.Sub(w.sampledAt); waited == 0 || waited >= clockPatience {
		w.warned = true
		p.warn(fmt.Errorf("the program at %v is in a loop that only an interrupt or the clock can end, "+
			"and no device here raises an interrupt", p.last.At))
	}
}
