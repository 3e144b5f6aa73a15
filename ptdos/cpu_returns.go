package ptdos

import (
	"errors"
	"fmt"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/global"
)

// A program lays out a system call like this, and the system returns to one of
// two places:
//
//	CALL SYS
//	DB   operation
//	JMP  failed     ; the error return, with the error's code in A
//	...             ; the normal return
const (
	callSize      = 3
	operationSize = 1
	jumpSize      = 3
)

// errorTraps has the field of the global area that says what an error of each level does.
var errorTraps = [...]global.Field{
	levelFault:   global.Level0Trap,
	levelRefusal: global.Level1Trap,
	levelWarning: global.Level2Trap,
}

// What an error trap can hold in place of an address to jump to.
const (
	trapAborts  = 0
	trapReturns = global.None
)

// inline returns a byte that follows the CALL.
func (r *request) inline(offset uint16) byte { return r.Mem[r.call.Caller+offset] }

// resume goes back to the program, so many bytes after its CALL.
func (r *request) resume(skip uint16) { r.resumeAt(r.call.Caller + skip) }

func (r *request) resumeAt(address uint16) {
	r.Pop()
	r.PC = address
	r.call.Caller = address
}

// conclude takes the normal return, or deals with an error as its level's trap
// says. The error return lies inlineBytes after the CALL.
func (r *request) conclude(op operation, inlineBytes uint16, err error) error {
	r.sys.console.wait.Reset()
	if err == nil {
		r.SetFlag(z80.FlagC, false)
		r.resume(inlineBytes + jumpSize)
		return nil
	}
	code, level, ok := codeOf(err)
	if !ok {
		return err
	}
	r.call.Result = fmt.Sprintf("error %02X, %v", byte(code), code)
	r.sys.showDiskFault(r.ctx, err)
	switch trap := r.sys.globals.Get(errorTraps[level]); trap {
	case trapAborts:
		return r.abortFor(op, code, err)
	case trapReturns:
		r.resume(inlineBytes)
	default:
		r.resumeAt(uint16(trap))
	}
	r.A = byte(code)
	return nil
}

// abortFor shows an error that the program does not handle, and ends the program.
func (r *request) abortFor(op operation, code Error, cause error) error {
	if err := r.sys.abort(r.ctx, code, byte(op), r.call.Caller-callSize, op); err != nil {
		return err
	}
	if code == ErrEndOfFile {
		return shown{code} // the cause is io.EOF, which has no code
	}
	return shown{cause}
}

// raise is how a driver fails, with the code in the byte after its CALL. It ends
// the driver, and the error goes to the system call that reached the driver.
func (r *request) raise(level int) error {
	err := graded{Error(r.inline(0)), level}
	if r.driverDepth > 0 {
		return err
	}
	if r.sys.globals.Get(errorTraps[level]) == trapReturns {
		return err // there is no call to return from, so the command interpreter shows it
	}
	return r.conclude(noOperation, 0, err)
}

// endedBy ends a program that has shown an error code of its own choice.
func endedBy(code Error) error {
	if code == 0 || code == noError {
		return errReturned
	}
	return shown{code}
}

// runNotReadyTrap runs the program's routine for an empty drive if err calls for
// it, and again until the routine sets the zero flag. The error stands, because
// nothing can fill the drive meanwhile.
func (r *request) runNotReadyTrap(err error) error {
	trap := r.sys.traps.notReady
	if !errors.Is(err, ErrNotReady) || trap == 0 || trap == global.None {
		return err
	}
	saved := r.Registers
	defer func() { r.Registers = saved }()
	for {
		if trapErr := r.Call(r.ctx, trap); trapErr != nil {
			return trapErr
		}
		if r.Flag(z80.FlagZ) {
			return err
		}
	}
}
