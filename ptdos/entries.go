package ptdos

import (
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

const (
	globalPointer = 0xBCA5 // SYSGLO, within the entry table
	jumpSize      = 3
	callSize      = 3
)

// A request is one call of an entry point by machine code.
type request struct {
	*System
	ctx  context.Context
	m    *z80.Machine
	call shell.Call
}

type entryPoint struct {
	symbol  string
	address uint16
	serve   func(*request) error
}

// entryPoints returns the entry table.
func entryPoints() []entryPoint {
	return []entryPoint{
		{"SYS", 0xBCBC, (*request).sys},
		{"RB", 0xBCB9, (*request).readByte},
		{"WB", 0xBCB6, (*request).writeByte},
		{"UTIL", 0xBCB3, (*request).util},
		{"SRESET", 0xBCB0, (*request).reset},
		{"ERRL0", 0xBCAD, func(r *request) error { return r.raise(0) }},
		{"ERRL1", 0xBCAA, func(r *request) error { return r.raise(1) }},
		{"ERRL2", 0xBCA7, func(r *request) error { return r.raise(2) }},
		{"CONIN", 0xBCA2, func(r *request) (err error) { r.m.A, err = r.ConsoleIn(r.ctx); return err }},
		{"CONOUT", 0xBC9F, func(r *request) error { return r.ConsoleOut(r.ctx, r.m.A) }},
		{"CONTST", 0xBC9C, func(r *request) error { return r.tested(r.ConsoleTest(r.ctx)) }},
		{"PSCAN", 0xBC99, (*request).pscan},
		// The disk is never busy, so it neither interrupts nor is waited for.
		{"INTDN", 0xBC96, func(*request) error { return nil }},
		{"INTDK", 0xBC93, func(r *request) error { r.m.SetFlag(z80.FlagC, false); return nil }},
	}
}

// consoleRoutines returns those to which the global area points at first.
func consoleRoutines() []entryPoint {
	write := func(routine int) func(*request) error {
		return func(r *request) error { r.m.A = r.m.B; return r.emit(routine, []byte{r.m.B}) }
	}
	return []entryPoint{
		{"GLRCH", global.Keyboard, func(r *request) (err error) { r.m.A, err = r.readKeyboard(r.ctx); return err }},
		{"GLTCH", global.KeyboardTest, func(r *request) error { return r.tested(r.testKeyboard(r.ctx)) }},
		{"GLWCH", global.Video, write(global.Video)},
		{"GLWCH", global.Port, write(global.Port)},
	}
}

func (s *System) buildMachine() {
	m := z80.NewMachine(z80.I8080, exitAddress)
	s.machine, s.globals, m.SP = m, (*global.Area)(m.Mem[globalArea:]), stackTop
	m.Absent(global.Resident, commandArea-1, "PTDOS's resident code")
	m.Absent(monitorStart, monitorEnd, "SOLOS")
	for _, e := range append(entryPoints(), consoleRoutines()...) {
		m.Provide(e.address, e.symbol, func(ctx context.Context) error { return s.serve(ctx, e) })
	}
	m.Provide(secondReturn, "", func(context.Context) error {
		m.PC, s.program.secondReturn = exitAddress, true
		return nil
	})
}

func (s *System) serve(ctx context.Context, e entryPoint) error {
	m := s.machine
	r := request{s, ctx, m, shell.Call{Name: e.symbol, Entry: e.address, Caller: m.Word(m.SP)}}
	before := m.Registers
	err := e.serve(&r)
	if s.config.Trace != nil {
		r.call.Args += before.String()
		if err != nil && r.call.Result == "" {
			r.call.Result = err.Error()
		} else if r.call.Result == "" {
			r.call.Result = m.Registers.String()
		}
		s.config.Trace(r.call)
	}
	return err
}

// inline returns a byte that follows the CALL.
func (r *request) inline(i uint16) byte { return r.m.Mem[r.call.Caller+i] }

// resume goes back to the program, so many bytes after its CALL.
func (r *request) resume(skip uint16) {
	r.m.Pop()
	r.m.PC = r.call.Caller + skip
	r.call.Caller = r.m.PC
}

// name returns the file name at an address, without its parity bits.
func (r *request) name(address uint16) string {
	const longest = 20
	name := []byte(r.stringAt(address, longest))
	for i := range name {
		name[i] &= 0x7F
	}
	for i, c := range name {
		if c == '/' { // one digit follows, and then there need be no NUL
			name = name[:min(i+2, len(name))]
			break
		}
	}
	r.call.Args += fmt.Sprintf("%q ", name)
	return string(name)
}

// conclude takes the normal return, or deals with an error as its level's trap
// says. Data is how many bytes lie between the CALL and the error return.
func (r *request) conclude(operation byte, data uint16, err error) error {
	r.terminal.wait.Reset()
	if err == nil {
		r.m.SetFlag(z80.FlagC, false)
		r.resume(data + jumpSize)
		return nil
	}
	code, level, ok := codeOf(err)
	if !ok {
		return err
	}
	r.call.Result = fmt.Sprintf("error %02X, %v", byte(code), code)
	r.showDiskFault(r.ctx, err)
	switch trap := r.globals.Get([...]global.Field{global.Level0Trap, global.Level1Trap, global.Level2Trap}[level]); trap {
	case 0:
		if err := r.abort(r.ctx, code, operation, r.call.Caller-callSize, operation); err != nil {
			return err
		}
		if code == ErrEndOfFile {
			err = code
		}
		return shown{err}
	case global.None:
		r.resume(data)
	default:
		r.resume(uint16(trap) - r.call.Caller)
	}
	r.m.A = byte(code)
	return nil
}

// raise is how a driver fails. It ends the driver, and the call that reached it.
func (r *request) raise(level int) error {
	err := graded{Error(r.inline(0)), level}
	if r.program.drivers > 0 {
		return err
	}
	if r.globals.Get([...]global.Field{global.Level0Trap, global.Level1Trap, global.Level2Trap}[level]) == global.None {
		return err // there is no call to return from, so the CI explains it
	}
	return r.conclude(noOperation, 0, err)
}

func (r *request) tested(waiting bool, err error) error {
	r.m.SetFlag(z80.FlagZ, !waiting)
	return err
}

func (r *request) reset() error {
	r.Reset()
	return errReturned
}

func (r *request) readByte() error {
	return r.conclude(opRead, 0, r.onFile(func(f *File) error {
		c, err := f.ReadByte()
		if err == nil {
			r.m.A = c
		}
		return err
	}))
}

func (r *request) writeByte() error {
	return r.conclude(opWrite, 0, r.onFile(func(f *File) error { return f.WriteByte(r.m.B) }))
}

// onFile acts on the file whose number is in A.
func (r *request) onFile(do func(*File) error) error {
	f, err := r.File(r.ctx, r.m.A)
	if err != nil {
		return err
	}
	return do(f)
}

// awaitDrive runs the program's trap for an empty drive for as long as that
// asks to be run. Nothing can fill the drive meanwhile.
func (r *request) awaitDrive(err error) error {
	trap := r.program.notReadyTrap
	if !errors.Is(err, ErrNotReady) || trap == 0 || trap == global.None {
		return err
	}
	saved := r.m.Registers
	defer func() { r.m.Registers = saved }()
	for again := true; again; again = !r.m.Flag(z80.FlagZ) {
		if err := r.m.Call(r.ctx, trap); err != nil {
			return err
		}
	}
	return err
}
