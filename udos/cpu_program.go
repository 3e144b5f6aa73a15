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

// runProgram runs machine code. It returns the rest of the command line as the
// program has left it, since a program may take more of the line, or change it.
func (p *processor) runProgram(ctx context.Context, loaded program, stack memory.Span, in invocation) (rest string, err error) {
	if p.sys.running.programRuns() {
		defer p.resume(p.suspend())
	}
	before := p.takeStock()
	line := in.name + in.args + in.rest
	restFits := len(line) <= maxCommandLength
	if !restFits {
		line = in.name + in.args
	}
	p.enter(loaded, stack, line, len(in.name))

	p.sys.running.programs++
	defer func() { p.sys.running.programs-- }()
	if err := p.runToExit(ctx); err != nil {
		return "", worse(err, p.tidyUp(ctx, before))
	}
	rest = in.rest
	if restFits && rest != "" {
		_, rest = syntax.Before(p.textAt(p.sys.cells.word(cellParameters), "\r"), ";")
	}
	return rest, p.takeErrorCode()
}

// A suspended is the state of a program that has started another.
type suspended struct {
	registers  z80.Registers
	line       []byte
	parameters uint16
}

func (p *processor) commandBuffer() []byte {
	return p.sys.cells.bytes(cellCommandLine, maxCommandLength+len("\r"))
}

func (p *processor) suspend() suspended {
	return suspended{p.Registers, slices.Clone(p.commandBuffer()), p.sys.cells.word(cellParameters)}
}

func (p *processor) resume(caller suspended) {
	p.Registers = caller.registers
	copy(p.commandBuffer(), caller.line)
	p.sys.cells.setWord(cellParameters, caller.parameters)
}

// enter sets the registers and cells as a program expects them at its start.
func (p *processor) enter(loaded program, stack memory.Span, line string, nameLength int) {
	cells := p.sys.cells
	text, _ := fs.NameBytes(line + "\r") // the line came from bytes
	copy(p.commandBuffer(), text)
	parameters := cells.address(cellCommandLine) + uint16(nameLength)
	cells.setWord(cellParameters, parameters)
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
