package pcos

import (
	"math/bits"

	"example.com/dosfamily/internal/z8000"
)

// A keyWait tells a program that is waiting for a key from one that checks for a
// key in passing. Only the first kind may be given piped input. Counting checks is
// not enough, since BASIC makes one before every statement of a long calculation.
// The zero keyWait is ready.
type keyWait struct {
	checks int    // that have found no key since the program did anything else
	since  uint64 // the count of instructions at the first of them

	firstCaller uint32 // the top of the stack at the first of them
	otherChecks int    // how many came from elsewhere in the program

	// The state of the machine at some earlier check.
	registers z8000.Registers
	digest    uint64
	repeats   bool // it has come again
}

// A keyVerdict is what a program that checks for a key seems to be doing.
type keyVerdict int

const (
	working    keyVerdict = iota
	goingRound            // its registers and memory repeat, so only a key can change anything
	counting              // it does nothing but count or compute until a key comes
)

const (
	// firstComparison is the check at which the machine's state is first noted. That
	// is done again whenever the number of checks has doubled.
	firstComparison = 1024

	// longestRound is the most checks in one round of a loop that is recognised.
	longestRound = 64

	// patientChecks is how many checks count as waiting if they follow each other
	// closely, or come from a second place, as those of BASIC's INKEY$ do.
	patientChecks = 50_000

	// closely is the most instructions between such checks. No BASIC statement is as short.
	closely = 20

	// longSilence is the number of instructions, over an hour of an M20's time, after
	// which any program that only checks for a key counts as waiting.
	longSilence = 2_000_000_000
)

// reset notes that the program has done something, such as printing.
func (w *keyWait) reset() { w.checks = 0 }

// check notes a check that found no key.
func (w *keyWait) check(p *processor) keyVerdict {
	caller := p.caller()
	if w.checks == 0 {
		*w = keyWait{since: p.Executed, firstCaller: caller}
	}
	w.checks++
	if caller != w.firstCaller {
		w.otherChecks++
	}
	w.compareState(p)

	silence := p.Executed - w.since
	inTightLoop := w.checks >= patientChecks && silence <= closely*uint64(w.checks)
	fromTwoPlaces := min(w.otherChecks, w.checks-w.otherChecks) >= patientChecks
	switch {
	case w.repeats:
		return goingRound
	case inTightLoop, fromTwoPlaces, silence >= longSilence:
		return counting
	}
	return working
}

// compareState notes the machine's state at a check whose number is a power of two,
// and compares it with the state at the next few checks.
func (w *keyWait) compareState(p *processor) {
	if w.checks < firstComparison || w.repeats {
		return
	}
	switch after := w.checks - 1<<(bits.Len(uint(w.checks))-1); {
	case after == 0:
		w.registers = p.R
		w.digest = p.programs.digest()
	case after <= longestRound && p.R == w.registers:
		w.repeats = p.programs.digest() == w.digest
	}
}

// caller returns a number for the place from which the program makes a call: the
// call's own offset, and the return address of the routine that it is in.
func (p *processor) caller() uint32 {
	top := p.Stack()
	if p.FCW()&z8000.Segmented != 0 {
		top = top.Add(2) // past the segment, to the offset
	}
	if !p.memory.Holds(top) {
		return uint32(p.PC().Offset())
	}
	return uint32(p.memory.Word(top))<<16 | uint32(p.PC().Offset())
}
