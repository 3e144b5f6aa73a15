package udos

import (
	"context"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

// An invocation is a command as it was given. Its three parts, joined, are the line
// from the command's start on.
type invocation struct {
	name string
	args string // from the delimiter after the name to the end of the command
	rest string // the commands that follow, from the semicolon on
}

func (in invocation) line() string { return in.name + in.args + in.rest }

// runProgram runs machine code. It returns the rest of the command line as the
// program has left it, since a program may take more of the line, or change it.
func (p *processor) runProgram(ctx context.Context, loaded program, stack memory.Span, in invocation) (rest string, err error) {
	if p.sys.running.programRuns() {
		defer p.resume(p.suspend())
	}
	before := p.takeStock()
	inMemory := in
	if len(in.line()) > maxCommandLength {
		inMemory.rest = ""
	}
	p.enter(loaded, stack, inMemory)

	p.sys.running.programs++
	defer func() { p.sys.running.programs-- }()
	if err := p.runToExit(ctx); err != nil {
		return "", worse(err, p.tidyUp(ctx, before))
	}
	rest = in.rest
	if inMemory.rest != "" {
		_, rest = syntax.Before(p.textAt(p.sys.cells.word(cellParameters), "\r"), ";")
	}
	return rest, p.takeErrorCode()
}

// A suspended is the state of a program that has started another.
type suspended struct {
	registers  z80.Registers
	shortLine  []byte
	longLine   []byte
	parameters uint16
	commandEnd uint16
}

// commandBuffers returns the memory for a short command line, and that for a long one.
func (p *processor) commandBuffers() (short, long []byte) {
	return p.Mem[cellCommandLine:rioJumpTable], p.sys.cells.bytes(rioCommandLine, maxCommandLength+len("\r"))
}

func (p *processor) suspend() suspended {
	cells := p.sys.cells
	short, long := p.commandBuffers()
	return suspended{p.Registers, slices.Clone(short), slices.Clone(long), cells.word(cellParameters), cells.word(cellCommandEnd)}
}

func (p *processor) resume(caller suspended) {
	p.Registers = caller.registers
	short, long := p.commandBuffers()
	copy(short, caller.shortLine)
	copy(long, caller.longLine)
	p.sys.cells.setWord(cellParameters, caller.parameters)
	p.sys.cells.setWord(cellCommandEnd, caller.commandEnd)
}

// storeLine puts a command line into memory, and returns its address.
func (p *processor) storeLine(line string) uint16 {
	text, _ := fs.NameBytes(line + "\r") // the line came from bytes
	short, long := p.commandBuffers()
	if len(text) <= len(short) {
		copy(short, text)
		return uint16(cellCommandLine)
	}
	copy(long, text)
	return uint16(rioCommandLine)
}

// enter sets the registers and cells as a program expects them at its start.
func (p *processor) enter(loaded program, stack memory.Span, in invocation) {
	cells := p.sys.cells
	parameters := p.storeLine(in.line()) + uint16(len(in.name))
	cells.setWord(cellParameters, parameters)
	cells.setWord(cellCommandEnd, parameters+uint16(len(in.args)))
	cells.set(cellErrorCode, 0)
	p.sys.console.keyboard.resetWaits()

	switch {
	case loaded.stackSize > 0:
		p.SP = uint16(stack.Last + 1)
	case !p.sys.running.programRuns(): // otherwise it goes on with its caller's stack
		p.SP = systemStack
	}
	p.Push(parameters)
	p.Push(exitAddress)
	p.PC = loaded.entry
	p.Halted = false
	p.IX = 0
	p.SetHL(loaded.entry)
	p.SetDE(parameters)
}

// runToExit runs until the program ends. The debugger's breakpoints hold only in the
// outermost program.
func (p *processor) runToExit(ctx context.Context) error {
	p.mirror.reconcile()
	defer p.mirror.reconcile()
	if p.monitor == nil || p.sys.running.programs > 1 {
		return p.Run(ctx)
	}
	err := p.Run(ctx, p.monitor.Breakpoints()...)
	if err == z80.ErrBreakpoint {
		return p.breakIn(ctx)
	}
	return err
}

// A stock is what a program may change, and has no chance to put right if it is stopped.
type stock struct {
	files        openFiles
	allocated    memory.Map
	consoleFlags byte
}

func (p *processor) takeStock() stock {
	return stock{p.sys.ndos.files, p.sys.allocated, p.sys.console.status[statusFlags]}
}

// tidyUp frees the memory and closes the files of a program that was stopped.
func (p *processor) tidyUp(ctx context.Context, before stock) (err error) {
	p.sys.allocated = before.allocated
	p.sys.console.status[statusFlags] = before.consoleFlags
	for unit, f := range p.sys.ndos.files {
		if f != nil && f != before.files[unit] {
			closeErr := p.sys.ndos.Handle(ctx, &Request{Unit: unit, Op: OpClose})
			err = worse(err, onlyFatal(closeErr))
		}
	}
	return err
}

// takeErrorCode returns the error that a program has left in the cell ERCODE.
func (p *processor) takeErrorCode() error {
	code := Error(p.sys.cells.get(cellErrorCode))
	p.sys.cells.set(cellErrorCode, 0)
	switch {
	case !code.failed():
		return nil
	case code == ErrIO:
		return p.vectorAt(p.IY).ioError()
	}
	return code
}
