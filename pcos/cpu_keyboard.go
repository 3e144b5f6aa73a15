package pcos

import (
	"context"
	"errors"
	"time"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/keyboard"
	"example.com/dosfamily/shell"
)

// This file gives keys to a program. cpu_break.go has the rules for Ctrl-C.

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
func (p *processor) checkForKey() (code byte, typed bool, err error) {
	p.keys.noteHeeding()
	switch {
	case p.keys.breaking:
		return breakCode, true, nil
	case p.sys.console.Terminal() != nil && !p.isRedirected():
		return p.checkTerminal()
	}
	return p.checkScript()
}

func (p *processor) checkTerminal() (code byte, typed bool, err error) {
	code, typed = p.sys.input.peek()
	if typed && code == keyboard.Break {
		return breakCode, true, p.pressBreak() // CKEY can make any key act as Ctrl-C.
	}
	if !typed && p.keys.wait.check(p) == goingRound {
		p.sys.display.refresh()
		time.Sleep(time.Millisecond) // There is no need to keep the host's processor busy.
	}
	return code, typed, nil
}

// checkScript is checkForKey for piped and redirected input. That counts as typed
// only once the program is plainly waiting, since BASIC would otherwise swallow the
// lines that follow a RUN.
func (p *processor) checkScript() (code byte, typed bool, err error) {
	input := &p.sys.input
	if p.keys.offered && len(input.typeahead) > 0 {
		return input.typeahead[0], true, nil
	}
	if p.keys.wait.check(p) == working {
		return 0, false, nil
	}
	code, err = p.awaitKey()
	if err != nil {
		return 0, false, err
	}
	// The key is put back, for the program to take.
	if code == breakCode {
		p.keys.breaking = true
		p.keys.breakAt = p.Executed
		p.keys.repeatsBreak = false
	} else {
		input.typeahead = append([]byte{code}, input.typeahead...)
		p.keys.offered = true
	}
	return code, true, nil
}

// awaitKey waits for a key, and does not echo it.
func (p *processor) awaitKey() (byte, error) {
	if err := p.keys.pendingStop(); err != nil {
		return 0, err
	}
	if p.keys.repeatsBreak {
		p.keys.repeatsBreak = false
		return breakCode, nil
	}
	code, err := p.nextKey(withoutEcho)
	if err != shell.ErrInterrupted {
		return code, err
	}
	switch {
	case !p.keys.heeds:
		// C programs show ^C and end by themselves. Any other is stopped at its next key.
		p.keys.leaving = true
		p.keys.breakAt = p.Executed
	case !p.keys.breaking:
		if err := p.pressBreak(); err != nil {
			return 0, err
		}
	}
	p.keys.breaking = false
	p.keys.repeatsBreak = true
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
	code, err = s.nextCode(p.ctx, keyRequest{})
	for isRefusedLine(err) {
		s.display.warn(err) // A line that the M20 cannot take is no reason to lose the user's work.
		code, err = s.nextCode(p.ctx, keyRequest{})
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

func isRefusedLine(err error) bool {
	_, lacksChar := errors.AsType[*fs.CharError](err)
	return lacksChar || err == shell.ErrLineTooLong
}

// redirectedKey returns the next character from the procedure, or from a port that
// is a source.
func (p *processor) redirectedKey() (code byte, found bool, err error) {
	route := p.sys.route()
	if route.procedure.hasLines() {
		code, found = takeKey(route.procedure), true
	}
	if !route.procedure.hasLines() {
		route.setProcedure(nil) // It is closed at its end, so that the program can start another.
	}
	if found {
		return code, true, nil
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
	// With no other source left, the keyboard comes back. The original would be deaf.
	route.sources.add(console)
	return 0, false, nil
}

// takeKey removes the next character from a procedure. Each line ends with ENTER.
func takeKey(from *procedure) byte {
	line := codesOf(from.nextLine())
	if len(line) == 0 {
		return '\r'
	}
	from.putBack(fs.NameString(line[1:]))
	return line[0]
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
