package ptdos

import (
	"context"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// An entryPoint is an address that programs call, and the Go code that serves it.
type entryPoint struct {
	symbol  string
	address uint16
	serve   func(*request) error
}

// entryPoints is the table at the top of the system's memory.
var entryPoints = []entryPoint{
	{"SYS", 0xBCBC, (*request).systemCall},
	{"RB", 0xBCB9, (*request).readByte},
	{"WB", 0xBCB6, (*request).writeByte},
	{"UTIL", 0xBCB3, (*request).utility},
	{"SRESET", 0xBCB0, (*request).reset},
	{"ERRL0", 0xBCAD, func(r *request) error { return r.raise(levelFault) }},
	{"ERRL1", 0xBCAA, func(r *request) error { return r.raise(levelRefusal) }},
	{"ERRL2", 0xBCA7, func(r *request) error { return r.raise(levelWarning) }},
	{"CONIN", 0xBCA2, (*request).consoleIn},
	{"CONOUT", 0xBC9F, (*request).consoleOut},
	{"CONTST", 0xBC9C, (*request).consoleTest},
	{"PSCAN", 0xBC99, (*request).scan},
	{"INTDN", 0xBC96, (*request).diskDone},
	{"INTDK", 0xBC93, (*request).diskInterrupt},
}

// consoleRoutines are the routines to which the global area points at first.
var consoleRoutines = []entryPoint{
	{"GLRCH", global.Keyboard, (*request).readKeyboard},
	{"GLTCH", global.KeyboardTest, (*request).testKeyboard},
	{"GLWCH", global.Video, func(r *request) error { return r.emit(global.Video) }},
	{"GLWCH", global.Port, func(r *request) error { return r.emit(global.Port) }},
}

// A request is one call of an entry point by machine code.
type request struct {
	*processor
	ctx  context.Context
	call shell.Call // for the trace
}

func (p *processor) provide(entries []entryPoint) {
	for _, e := range entries {
		p.Provide(e.address, e.symbol, func(ctx context.Context) error { return p.serve(ctx, e) })
	}
}

// serve runs an entry point, and reports it to the trace.
func (p *processor) serve(ctx context.Context, e entryPoint) error {
	r := request{p, ctx, shell.Call{Name: e.symbol, Entry: e.address, Caller: p.Word(p.SP)}}
	before := p.Registers
	err := e.serve(&r)
	trace := p.sys.config.Trace
	if trace == nil {
		return err
	}
	r.call.Args += before.String()
	switch {
	case r.call.Result != "":
	case err != nil:
		r.call.Result = err.Error()
	default:
		r.call.Result = p.Registers.String()
	}
	trace(r.call)
	return err
}

// readByte reads from the file whose number is in A, into A.
func (r *request) readByte() error {
	err := r.onFile(func(f *File) error {
		c, err := f.ReadByte()
		if err == nil {
			r.A = c
		}
		return err
	})
	return r.conclude(opRead, 0, err)
}

// writeByte writes B to the file whose number is in A.
func (r *request) writeByte() error {
	err := r.onFile(func(f *File) error { return f.WriteByte(r.B) })
	return r.conclude(opWrite, 0, err)
}

func (r *request) reset() error {
	r.sys.Reset()
	return errReturned
}

func (r *request) consoleIn() (err error) {
	r.A, err = r.sys.ConsoleIn(r.ctx)
	return err
}

func (r *request) consoleOut() error { return r.sys.ConsoleOut(r.ctx, r.A) }

// consoleTest sets the zero flag if no character is waiting.
func (r *request) consoleTest() error {
	waiting, err := r.sys.console.hasChar(r.ctx, machineCode)
	r.SetFlag(z80.FlagZ, !waiting)
	return err
}

// diskDone returns at once, since the disk here is never busy.
func (r *request) diskDone() error { return nil }

// diskInterrupt clears the carry flag, which says that the disk did not interrupt.
func (r *request) diskInterrupt() error {
	r.SetFlag(z80.FlagC, false)
	return nil
}

func (r *request) readKeyboard() (err error) {
	r.A, err = r.sys.console.readKeyboard(r.ctx)
	return err
}

func (r *request) testKeyboard() error {
	waiting, err := r.sys.console.testKeyboard(r.ctx, machineCode)
	r.SetFlag(z80.FlagZ, !waiting)
	return err
}

// emit writes the character in B, and leaves it in A too.
func (r *request) emit(routine int) error {
	r.A = r.B
	return r.sys.console.emit(routine, []byte{r.B})
}
