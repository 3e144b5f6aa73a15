package pcos

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/keyboard"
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

	looks    bool   // the program has checked for a key
	breaking bool   // a Ctrl-C is waiting to be taken
	leaving  bool   // a program that never checks has been given Ctrl-C, and is expected to end
	breakAt  uint64 // the count of instructions when it came
	breaks   int    // how many have come since any other key
	readAt   uint64 // the count of instructions when piped input was last read
	offered  bool   // the next piped key is shown to a program that checks for one
	wait     keyWait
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
	if k.looks && p.Executed-k.readAt > pipeLookEvery {
		k.readAt = p.Executed
		return p.lookForPipedBreak()
	}
	return nil
}

// pressBreak offers the program a Ctrl-C, or returns the error that stops it.
func (p *processor) pressBreak() error {
	if !p.keys.looks {
		return shell.ErrInterrupted
	}
	if !p.keys.breaking {
		p.keys.breaking = true
		p.keys.breakAt = p.Executed
	}
	p.sys.input.typeahead = nil
	return p.countBreak()
}

func (p *processor) countBreak() error {
	if p.sys.console.Terminal() == nil {
		return nil // Piped input stops the program by ending.
	}
	p.keys.breaks++
	if p.keys.breaks >= breaksToStop {
		return shell.ErrInterrupted
	}
	if p.keys.breaks == breaksToStop-1 {
		p.sys.console.Warn(errBreakAgain)
	}
	return nil
}

// lookForPipedBreak reads ahead in piped input, which is how a script stops a
// loop in BASIC. Any other key is kept until the program asks for one.
func (p *processor) lookForPipedBreak() error {
	if p.sys.console.Terminal() != nil || len(p.sys.input.typeahead) > 0 || p.isRedirected() {
		return nil
	}
	ctx, cancel := context.WithTimeout(p.ctx, 10*time.Millisecond)
	defer cancel()
	if p.typePipedKey(ctx) == shell.ErrInterrupted {
		return p.pressBreak()
	}
	return nil
}

// typePipedKey types one character of piped input, whose line ends are ENTER.
func (p *processor) typePipedKey(ctx context.Context) error {
	key, err := p.sys.console.ReadChar(ctx)
	if err != nil {
		return err
	}
	if key == shell.KeyEnter {
		p.sys.input.typeahead = append(p.sys.input.typeahead, '\r')
		return nil
	}
	codes, err := encodeTyped(p.sys.alphabet, string(rune(key)))
	if err != nil {
		p.warn(err)
		return nil
	}
	p.sys.input.press(codes[0], false)
	return nil
}

// isRedirected reports whether input comes from a procedure or a port.
func (p *processor) isRedirected() bool {
	route := p.sys.route()
	return route.procedure.hasLines() || route.sources != onlyConsole
}

// checkForKey returns the next key if it has been typed, and leaves it to be read.
// Piped and redirected input counts as typed only once the program is plainly
// waiting, since BASIC would otherwise swallow the lines that follow a RUN.
func (p *processor) checkForKey() (code byte, typed bool, err error) {
	k := &p.keys
	input := &p.sys.input
	if err := k.pendingStop(); err != nil {
		return 0, false, err
	}
	k.looks = true
	if p.sys.console.Terminal() != nil && !p.isRedirected() && !k.breaking {
		code, typed = input.peek()
		if !typed && k.wait.check(p) == goingRound {
			p.sys.display.refresh()
			time.Sleep(time.Millisecond) // There is no need to keep the host's processor busy.
		}
		if !typed || code != keyboard.Break {
			return code, typed, nil
		}
		err = p.pressBreak() // CKEY can make any key act as Ctrl-C.
	} else if !k.offered && !k.breaking && k.wait.check(p) != working {
		code, err = p.awaitKey()
		if code == breakCode {
			k.breaking = true
			k.breakAt = p.Executed
		} else if err == nil {
			input.typeahead = append([]byte{code}, input.typeahead...)
			k.offered = true
		}
	}
	switch {
	case k.breaking:
		return breakCode, true, err
	case k.offered && len(input.typeahead) > 0:
		return input.typeahead[0], true, err
	}
	return 0, false, err
}

// awaitKey waits for a key, and does not echo it.
func (p *processor) awaitKey() (byte, error) {
	if err := p.keys.pendingStop(); err != nil {
		return 0, err
	}
	code, err := p.nextKey(withoutEcho)
	if err != shell.ErrInterrupted {
		return code, err
	}
	switch {
	case !p.keys.looks:
		// C programs show ^C and end by themselves. Any other is stopped at its next wait.
		p.keys.leaving = true
		p.keys.breakAt = p.Executed
	case !p.keys.breaking:
		if err := p.pressBreak(); err != nil {
			return 0, err
		}
	}
	p.keys.breaking = false
	return breakCode, nil
}

// nextKey waits for a key. For Ctrl-C it returns shell.ErrInterrupted. A piped line
// that is to be echoed is typed as a whole, as it is at the prompt.
func (p *processor) nextKey(echo echoMode) (code byte, err error) {
	s := p.sys
	if p.keys.breaking {
		return 0, shell.ErrInterrupted
	}
	p.keys.offered = false
	p.keys.readAt = p.Executed
	p.keys.wait.reset()
	if len(s.input.typeahead) == 0 {
		if code, found, err := p.redirectedKey(); found || err != nil {
			return code, err
		}
	}
	for len(s.input.typeahead) == 0 && s.console.Terminal() == nil && echo == withoutEcho {
		s.display.flush()
		if err := p.typePipedKey(p.ctx); err != nil {
			return 0, err
		}
	}
	for {
		code, err = s.nextCode(p.ctx, keyRequest{})
		if _, refused := errors.AsType[*fs.CharError](err); !refused && err != shell.ErrLineTooLong {
			break
		}
		s.console.Warn(err) // A line that the M20 cannot take is no reason to lose the user's work.
	}
	switch {
	case err != nil:
		return 0, err
	case code == keyboard.Reset:
		s.endLine()
		return 0, p.bootSystem()
	}
	p.keys.breaks = 0
	p.memory.SetByte(graphicsBlock+terminatorCell, byte(s.LineTerminator()))
	return code, nil
}

// redirectedKey returns the next character from the procedure, or from a port that
// is a source.
func (p *processor) redirectedKey() (code byte, found bool, err error) {
	route := p.sys.route()
	if route.procedure.hasLines() {
		line := codesOf(route.procedure.nextLine())
		if len(line) == 0 {
			return '\r', true, nil
		}
		route.procedure.putBack(fs.NameString(line[1:]))
		return line[0], true, nil
	}
	for id := serial; id < deviceCount; id++ {
		if !route.sources.has(id) {
			continue
		}
		err := p.interruptibly(func(ctx context.Context) (err error) {
			code, err = p.sys.ports[id].receiveKey(ctx)
			return err
		})
		if err == nil || stops(err) {
			return code, err == nil, err
		}
		route.sources.remove(id) // It has ended or failed.
	}
	if !route.sources.has(console) {
		return 0, false, shell.ErrInputEnded
	}
	return 0, false, nil
}

// interruptibly runs a wait that does not read the keyboard, and lets Ctrl-C end it.
func (p *processor) interruptibly(wait func(context.Context) error) error {
	p.sys.display.flush()
	return p.sys.console.Interruptible(p.ctx, wait)
}

// dropKeys discards the keys that have been typed ahead at a terminal. Piped input
// stays, since all of it would count as typed ahead.
func (p *processor) dropKeys() {
	if p.sys.console.Terminal() == nil {
		return
	}
	for _, typed := p.sys.input.peek(); typed; _, typed = p.sys.input.peek() {
		p.sys.input.typeahead = nil
	}
}
