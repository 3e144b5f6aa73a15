package udos

import (
	"context"
	"maps"

	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/memory"
)

// In the original, all but a few commands are programs on a disk, which it calls
// external commands. Loading one claims memory, and the user can load one without
// starting it. The built-in commands go through the same steps, so that the map of
// memory and its conflicts are the original's.

// usualStackSize is the size of a built-in command's stack.
const usualStackSize = 0x80

// A program is an external command that has been loaded.
type program struct {
	inGo      *shell.Command // nil for machine code
	entry     uint16
	stackSize int
}

// A resident is a command in Go that was loaded and not started. XEQ finds it by its
// entry address, unless the user has since put code of their own there.
type resident struct {
	program
	beneath string // the first bytes of memory at the entry when it was loaded
}

// A frame holds the memory that loading has claimed since the last external command
// ended. The commands that a command runs get a frame of their own.
type frame struct {
	loan  memory.Map
	stack memory.Span
	forGo bool // the frame's commands are run by a command in Go
}

// loader is what the processor knows of the programs in memory.
type loader struct {
	frames    []*frame // the innermost is last
	last      program  // what XEQ * starts
	waiting   bool     // last was loaded with a comma, and has not been started
	residents map[uint16]resident
}

func newLoader() loader { return loader{frames: []*frame{{}}, residents: map[uint16]resident{}} }

func (l *loader) frame() *frame { return l.frames[len(l.frames)-1] }

// release frees the memory that loading has claimed in a frame.
func (p *processor) release(f *frame) {
	p.sys.allocated.Return(&f.loan)
	f.stack = memory.Span{}
}

// vacateForCaller frees the memory of an added command that runs a command line.
// Go code keeps nothing there, and the line's commands need the same addresses.
func (p *processor) vacateForCaller() {
	if p.frame().forGo {
		p.release(p.frames[len(p.frames)-2])
	}
}

// loadGo claims the memory that a command's original took. With force, that memory
// may be in use.
func (p *processor) loadGo(command shell.Command, footprint memory.Span, force bool) (program, error) {
	loaded := program{inGo: &command, entry: uint16(footprint.First), stackSize: usualStackSize}
	return loaded, p.claim(footprint, usualStackSize, force)
}

// loadFile loads the program that a unit has open.
func (p *processor) loadFile(ctx context.Context, u *Unit, attrs Attributes, force bool) (program, error) {
	if attrs.Type != Procedure {
		return program{}, ErrIllegalFileType
	}
	force = force || attrs.Properties&Force != 0
	if err := p.claim(attrs.extent(), int(attrs.Stack), force); err != nil {
		return program{}, err
	}
	return program{entry: attrs.Entry, stackSize: int(attrs.Stack)}, p.readSegments(ctx, u, attrs)
}

func (p *processor) readSegments(ctx context.Context, u *Unit, attrs Attributes) error {
	for _, segment := range attrs.Segments {
		data, err := u.ReadBinary(ctx, int(segment.Length))
		if err != nil {
			return u.ioError(err)
		}
		p.SetBytes(segment.Address, data[:min(len(data), int(segment.Length))])
		p.Present(segment.Address, segment.last())
	}
	return nil
}

// claim takes a program's memory. It also takes a stack, unless the frame has one.
func (p *processor) claim(span memory.Span, stackSize int, force bool) error {
	if !force && !p.sys.allocated.AllFree(span) {
		return ErrMemoryProtect
	}
	p.sys.allocated.Lend(span, &p.frame().loan)
	maps.DeleteFunc(p.residents, func(entry uint16, _ resident) bool { return span.Contains(int(entry)) })
	if p.frame().stack != (memory.Span{}) {
		return nil
	}
	return p.claimStack(span.Last+1, stackSize)
}

// claimStack takes the first free block above an address, or else the first of all.
func (p *processor) claimStack(above, size int) error {
	if size == 0 {
		return nil
	}
	allocated := &p.sys.allocated
	span, found := allocated.Find(memory.Span{First: above, Last: memory.All.Last}, size)
	if !found {
		span, found = allocated.Find(memory.All, size)
	}
	if !found {
		return ErrInsufficientMemory
	}
	allocated.Lend(span, &p.frame().loan)
	p.frame().stack = span
	return nil
}

// keep notes a program that has been loaded without being started.
func (p *processor) keep(loaded program) {
	p.last = loaded
	p.waiting = true
	if loaded.inGo != nil {
		p.residents[loaded.entry] = resident{loaded, p.signature(loaded.entry)}
	}
}

// signature returns enough memory to tell whether other code has been put there.
func (p *processor) signature(address uint16) string {
	const length = 8
	return string(p.Bytes(address, length))
}

// programAt returns what XEQ starts at an address.
func (p *processor) programAt(entry uint16) program {
	if r, found := p.residents[entry]; found && r.beneath == p.signature(entry) {
		return r.program
	}
	return program{entry: entry, stackSize: p.last.stackSize}
}

// start runs a program that has been loaded, and then frees what loading has claimed.
// It returns the rest of the command line.
func (p *processor) start(ctx context.Context, loaded program, in invocation) (rest string, err error) {
	outer := p.frame()
	defer p.release(outer)
	if loaded.inGo == nil && outer.stack.Size() < loaded.stackSize {
		if err := p.claimStack(int(loaded.entry), loaded.stackSize); err != nil {
			return in.rest, err
		}
	}
	inner := &frame{forGo: loaded.inGo != nil}
	p.frames = append(p.frames, inner)
	defer func() {
		p.release(inner)
		p.frames = p.frames[:len(p.frames)-1]
	}()
	switch {
	case loaded.inGo != nil:
		return in.rest, loaded.inGo.Run(ctx, in.args)
	case loaded.entry == 0: // such a file only holds data
		return in.rest, nil
	}
	return p.runProgram(ctx, loaded, outer.stack, in)
}
