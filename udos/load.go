package udos

import (
	"context"
	"errors"
	"maps"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

// An invocation is a command as it was given.
type invocation struct {
	line string // from the command's start to the end of the line
	name string
	args string // from the delimiter after the name to the end of the command
}

func (in invocation) rest() string { return in.line[len(in.name)+len(in.args):] }

// A program is an external command that has been loaded.
type program struct {
	builtin *shell.Command // nil for machine code
	entry   uint16
	stack   int // its size
}

// A resident is a built-in command that was loaded and not started.
type resident struct {
	program
	beneath string // the memory at its entry, which a user's own code would change
}

// A frame is the memory that has been claimed by loading since the last external
// command ended. The commands that a command runs have a frame of their own.
type frame struct {
	loan  memory.Map
	stack memory.Span

	inGo bool // the command that runs in this frame is written in Go
}

type loader struct {
	frames   []*frame
	last     program // for XEQ *
	waiting  bool    // last was loaded with a comma, and has not been started
	resident map[uint16]resident
	programs int // of machine code, that are running
}

func (l *loader) frame() *frame { return l.frames[len(l.frames)-1] }

// footprints has the memory that the originals of the built-in commands took,
// where that was not the first KB of the user's.
var footprints = map[string]memory.Span{
	"CAT": {First: 0x4000, Last: 0x521D}, "COMPARE": {First: 0x4000, Last: 0x47FF}, "COPY": {First: 0x4000, Last: 0x47FF},
	"DELETE": {First: 0x4000, Last: 0x4BFF}, "DISPLAY": {First: 0x4000, Last: 0x41FF}, "MOVE": {First: 0x4000, Last: 0x58E3},
	"DO": {First: 0xE000, Last: 0xE400}, "ECHO": {First: 0x7400, Last: 0x747F}, "PAUSE": {First: 0x7400, Last: 0x74FF},
	"IMAGE": {First: 0x7800, Last: 0x7BFF},
}

const (
	usualFootprint = 0x400
	usualStack     = 0x80
)

func (s *System) release(context.Context, string) error {
	s.endFrame(s.frame())
	return nil
}

func (s *System) endFrame(f *frame) {
	s.allocated.Return(&f.loan)
	f.stack = memory.Span{}
}

// vacateForCaller frees the memory of an added command that runs a command line.
// Go code keeps nothing there, and the line's commands need the same addresses.
func (s *System) vacateForCaller() {
	if s.frame().inGo {
		s.endFrame(s.frames[len(s.frames)-2])
	}
}

// runExternal loads a command, and starts it unless a comma follows its name.
func (s *System) runExternal(ctx context.Context, in invocation, force bool) (rest string, err error) {
	p, err := s.load(ctx, in.name, force)
	loadOnly := strings.HasPrefix(in.args, ",")
	if err != nil {
		if !errors.Is(err, ErrMemoryProtect) {
			s.endFrame(s.frame())
		}
		return in.rest(), err
	}
	// ECHO and PAUSE are what a command file puts between loading and starting.
	if !s.waiting || loadOnly || in.name != "ECHO" && in.name != "PAUSE" {
		s.last, s.waiting = p, loadOnly
	}
	if !loadOnly {
		return s.start(ctx, p, in)
	}
	if p.builtin != nil {
		s.resident[p.entry] = resident{p, s.signature(p.entry)}
	}
	return in.line[len(in.name):], nil
}

func (s *System) signature(address uint16) string { return string(s.cpu.Bytes(address, 8)) }

func (s *System) load(ctx context.Context, name string, force bool) (program, error) {
	d, path, err := s.resolveFile(name)
	if err != nil {
		return program{}, err
	}
	command, known := s.commands.Lookup(path.Name)
	builtin := known && command.Name == path.Name && internalCommand(command.Name) != command.Name
	u := &s.units[systemUnit]
	if builtin && path.Drive == AnyDrive {
		u.device = d
		return s.loadBuiltin(command, force)
	}

	var attrs Attributes
	_, err = u.openPath(ctx, d, path, OpenInput, &attrs)
	switch {
	case builtin && errors.Is(err, ErrFileNotFound):
		return s.loadBuiltin(command, force)
	case err == ErrFileNotFound && known, err == ErrNotReady && path.Drive == AnyDrive && known:
		return program{}, syserr.Explainedf(ErrNonexistentCommand, "the command is spelt %s", command.Name)
	case err == ErrNotReady && path.Drive == AnyDrive, err == ErrFileNotFound:
		return program{}, ErrNonexistentCommand
	case errors.Is(err, ErrFileNotFound):
		return program{}, syserr.Explained(ErrNonexistentCommand, err)
	case err != nil:
		return program{}, u.ioError(err)
	case attrs.Type != Procedure:
		err = ErrIllegalFileType
	default:
		if err = s.claim(attrs.extent(), int(attrs.Stack), force || attrs.Properties&Force != 0); err == nil {
			err = s.readSegments(ctx, u, attrs)
		}
	}
	return program{entry: attrs.Entry, stack: int(attrs.Stack)}, worse(err, u.closeQuietly(ctx))
}

func (a *Attributes) extent() memory.Span { return memory.Span{First: int(a.Low), Last: int(a.High)} }

func (s *System) loadBuiltin(command shell.Command, force bool) (program, error) {
	span, ok := footprints[command.Name]
	if !ok {
		span = memory.Sized(userMemory.First, usualFootprint)
	}
	// DO is forced, so that a command file can call another.
	return program{&command, uint16(span.First), usualStack}, s.claim(span, usualStack, force || command.Name == "DO")
}

// claim takes a program's memory, and a stack unless the frame has one.
func (s *System) claim(span memory.Span, stack int, force bool) error {
	if !force && !s.allocated.All(span, false) {
		return ErrMemoryProtect
	}
	s.allocated.Claim(span, &s.frame().loan)
	maps.DeleteFunc(s.resident, func(entry uint16, _ resident) bool { return span.First <= int(entry) && int(entry) <= span.Last })
	if s.frame().stack != (memory.Span{}) {
		return nil
	}
	return s.claimStack(span.Last+1, stack)
}

// claimStack looks above an address first.
func (s *System) claimStack(above, size int) error {
	if size == 0 {
		return nil
	}
	span, ok := s.allocated.Find(memory.Span{First: above, Last: allMemory.Last}, size)
	if !ok {
		span, ok = s.allocated.Find(allMemory, size)
	}
	if !ok {
		return ErrInsufficientMemory
	}
	s.allocated.Claim(span, &s.frame().loan)
	s.frame().stack = span
	return nil
}

func (s *System) readSegments(ctx context.Context, u *Unit, attrs Attributes) error {
	for _, segment := range attrs.Segments {
		data, err := u.ReadBinary(ctx, int(segment.Length))
		if err != nil {
			return u.ioError(err)
		}
		s.cpu.SetBytes(segment.Address, data[:min(len(data), int(segment.Length))])
		s.cpu.Present(segment.Address, segment.Address+segment.Length-1)
	}
	return nil
}

// start runs what has been loaded, and then frees what loading has claimed.
func (s *System) start(ctx context.Context, p program, in invocation) (rest string, err error) {
	outer := s.frame()
	defer s.endFrame(outer)
	if p.builtin == nil && outer.stack.Size() < p.stack {
		if err := s.claimStack(int(p.entry), p.stack); err != nil {
			return in.rest(), err
		}
	}
	inner := &frame{inGo: p.builtin != nil}
	s.frames = append(s.frames, inner)
	defer func() {
		s.endFrame(inner)
		s.frames = s.frames[:len(s.frames)-1]
	}()
	switch {
	case p.builtin != nil:
		return in.rest(), p.builtin.Run(ctx, in.args)
	case p.entry == 0:
		return in.rest(), nil
	}
	return s.runProgram(ctx, p, outer.stack, in)
}

func (s *System) xeq(ctx context.Context, args string) error {
	word, parameters := syntax.Word(args)
	p := s.last
	if word != "" && word != "*" {
		entry, ok := syntax.Expression(word)
		if !ok {
			return ErrOperand
		}
		p = program{entry: entry, stack: p.stack}
		if r, ok := s.resident[entry]; ok && r.beneath == s.signature(entry) {
			p = r.program
		}
	}
	if err := s.nesting.Enter("XEQ"); err != nil {
		return err
	}
	defer s.nesting.Leave()
	s.waiting = false
	_, err := s.start(ctx, p, invocation{"X " + word + parameters, "X " + word, parameters})
	return err
}
