package pcos

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"example.com/dosfamily/shell"
)

// On the M20, Ctrl-C did not stop a program: it was a key, for which BASIC looks
// before each statement. Here it is a key too for a program that looks or waits for
// keys, so that BASIC answers "Break" and keeps the user's work. It stops any other
// program, and any program that does not heed it.
const (
	breakCode = 'C' - '@'

	// breakPatience is how many instructions a program may run before it takes Ctrl-C.
	breakPatience = 100_000_000

	// breaksToStop is how many times in a row Ctrl-C at a terminal stops any program.
	breaksToStop = 3

	// pipeLookEvery is how many instructions pass, about two minutes of an M20's
	// time, before piped input is looked at for a Ctrl-C.
	pipeLookEvery = 50_000_000
)

var errBreakAgain = errors.New("once more, and Ctrl-C ends the program without saving")

// keyState is what a processor knows of its program's use of the keyboard.
type keyState struct {
	pressed atomic.Bool // Ctrl-C has come from the terminal, on another goroutine

	heeds    bool   // the program has checked for a key or read a line, so it will notice Ctrl-C
	breaking bool   // a Ctrl-C is waiting to be taken
	leaving  bool   // a program that only waits for keys has been given Ctrl-C, and is expected to end
	breakAt  uint64 // the count of instructions when it came
	breaks   int    // how many have come since any other key
	readAt   uint64 // the count of instructions when piped input was last read
	offered  bool   // the next piped key is shown to a program that checks for one
	wait     keyWait

	// repeatsBreak says that the program's last call took Ctrl-C. When BASIC's INKEY$
	// finds that key, it reads another before it stops. It gets Ctrl-C a second time,
	// since the user would otherwise have to press a key that is then lost.
	repeatsBreak bool
}

// noteHeeding is called when the program checks for a key or reads a line.
func (k *keyState) noteHeeding() {
	k.heeds = true
	k.leaving = false
}

// pendingStop returns the error that ends a program which is leaving, or nil.
func (k *keyState) pendingStop() error {
	if k.leaving {
		return shell.ErrInterrupted
	}
	return nil
}

// watchForBreak deals with a Ctrl-C that comes while the program runs.
func (p *processor) watchForBreak() error {
	k := &p.keys
	if (k.breaking || k.leaving) && p.Executed-k.breakAt > breakPatience {
		return shell.ErrInterrupted
	}
	if k.pressed.Load() {
		k.pressed.Store(false)
		return p.pressBreak()
	}
	if k.heeds && p.Executed-k.readAt > pipeLookEvery {
		k.readAt = p.Executed
		return p.lookForPipedBreak()
	}
	return nil
}

// pressBreak offers the program a Ctrl-C, or returns the error that stops it.
func (p *processor) pressBreak() error {
	if !p.keys.heeds {
		return shell.ErrInterrupted
	}
	return p.offerBreak()
}

// offerBreak makes Ctrl-C the program's next key, unless it has come too often.
func (p *processor) offerBreak() error {
	if !p.keys.breaking {
		p.keys.breaking = true
		p.keys.breakAt = p.Executed
	}
	p.sys.input.typeahead = nil
	return p.countBreak()
}

// countBreak returns the error that stops a program once Ctrl-C has come often enough.
func (p *processor) countBreak() error {
	if p.sys.console.Terminal() == nil {
		return nil // Piped input stops the program by ending.
	}
	p.keys.breaks++
	if p.keys.breaks >= breaksToStop {
		return shell.ErrInterrupted
	}
	if p.keys.breaks == breaksToStop-1 {
		p.sys.display.warn(errBreakAgain)
	}
	return nil
}

// lookForPipedBreak reads ahead in piped input, which is how a script stops a
// loop in BASIC. Any other key is kept until the program asks for one.
func (p *processor) lookForPipedBreak() error {
	if p.sys.console.Terminal() != nil || len(p.sys.input.typeahead) > 0 || p.isRedirected() {
		return nil
	}
	const patience = 10 * time.Millisecond // for input that another process has yet to write
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if p.typePipedKey(ctx) == shell.ErrInterrupted {
		return p.pressBreak()
	}
	return nil
}
