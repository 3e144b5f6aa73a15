package ptdos

import (
	"context"

	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// A trap is the address of machine code that the system runs on some event.
// Most are in the global area, and these are the others.
type traps struct {
	nextReturn *uint16 // the return trap that the program asked for as it ended
	notReady   uint16  // run when a unit is empty; 0 for none
}

// takeNextReturn returns the return trap that the last program asked for, once.
func (t *traps) takeNextReturn() uint16 {
	if t.nextReturn == nil {
		return global.None
	}
	trap := *t.nextReturn
	t.nextReturn = nil
	return trap
}

// Return is how a command ends (RETOP). It puts the error traps back, and runs
// the routine in GLTRP if there is one. Run calls it after each command.
func (s *System) Return(ctx context.Context) error { return s.ReturnAndSetTrap(ctx, global.None) }

// ReturnAndSetTrap is Return, but leaves an address in GLTRP, so that the next
// command returns to the machine code there (RTROP). FFFF means none.
func (s *System) ReturnAndSetTrap(ctx context.Context, trap uint16) error {
	s.start()
	for {
		s.restoreErrorTraps()
		routine := s.globals.Get(global.ReturnTrap)
		s.globals.Set(global.ReturnTrap, int(trap))
		if routine == global.None {
			return nil
		}
		// The routine is a program too, and so ends with a return of its own.
		if err := s.runProgram(ctx, uint16(routine)); err != nil {
			return err
		}
		trap = s.traps.takeNextReturn()
	}
}

func (s *System) restoreErrorTraps() {
	s.globals.Restore(global.Level0Trap, global.Level1Trap, global.Level2Trap, global.Scheduler, global.Reserved)
	s.traps.notReady = 0
}

// Reset drops the rest of the command line and any command file, and gives the
// command interpreter its standard files, prompt and traps. It closes nothing
// (RESOP and SREOP).
func (s *System) Reset() {
	s.start()
	s.restoreErrorTraps()
	s.globals.Restore(global.ReturnTrap, global.Input, global.Output, global.Utility)
	s.files[consoleInput].device.discard()
	s.console.prompt = nil
	s.traps.nextReturn = nil
}

// Abort shows a code and two numbers, and waits for a key. Unless that is
// RETURN it explains the code. Then it resets (ABTOP).
func (s *System) Abort(ctx context.Context, code Error, b byte, hl uint16) error {
	return s.abort(ctx, code, b, hl, noOperation)
}

// abort is Abort with the operation that failed, for the explanation.
func (s *System) abort(ctx context.Context, code Error, b byte, hl uint16, failed operation) error {
	s.Reset()
	s.console.screen.endLine()
	if err := s.console.say(ctx, "ERR: %02X %02X %04X\n", byte(code), b, hl); err != nil {
		return err
	}
	key, err := s.console.readKey(ctx)
	switch {
	case err == shell.ErrInputEnded: // nobody is there to ask for the explanation, so give it
	case err != nil:
		return err
	case key == shell.KeyEnter:
		return nil
	}
	if code == 0 {
		return nil
	}
	return s.Explain(ctx, byte(failed), code)
}
