package newdos

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

// T-states in a tick, at each model's speed.
const (
	modelITick   = 44352
	modelIIITick = 50688
)

// Ports.
const (
	portPrinter  = 0xF8 // of the Model III
	portCassette = 0xFF // of the Model I, which also sets the width of the text
	portWideText = 0x08
)

// A programEnd stops the processor when a program leaves through the DOS.
type programEnd struct{ outcome error }

func (programEnd) Error() string { return "the program has ended" }

// A nextCommand is the outcome of a program that has another run in its place.
type nextCommand string

func (c nextCommand) Error() string { return "the program goes on with " + string(c) }

// An entry is a routine of the DOS or the ROM.
type entry struct {
	address uint16
	name    string
	run     func(*System, context.Context) error
}

// provide gives the machine its devices and routines.
func (s *System) provide() {
	if s.provided {
		return
	}
	m := s.machine
	s.provided, m.Tick, m.Period = true, s.interrupt, modelITick
	if s.isModelIII() {
		m.Period = modelIIITick
	}
	m.Absent(0, trs80.Video-1, "the ROM")
	m.Absent(dosMemory, userMemory-1, "the DOS")
	m.OnWrite(0, trs80.Video-1, func(address uint16, c byte) {
		if address == printerPort && !s.isModelIII() {
			s.printer.put(c)
		}
	})
	m.OnRead(trs80.Keyboard, trs80.KeyboardEnd-1, s.readMatrix)
	m.OnWrite(trs80.Video, trs80.VideoEnd-1, s.writeVideo)
	m.OnWrite(dosMemory, userMemory-1, func(address uint16, c byte) {
		m.Mem[address] = c
		m.Present(address, address) // it may be code of the program's own
	})
	m.In, m.Out = s.readPort, s.writePort

	public := map[uint16]uint16{}
	add := func(at uint16, e entry) {
		public[at] = e.address
		m.Provide(at, e.name, func(ctx context.Context) error { return s.withDeviceErr(e.run(s, ctx)) })
	}
	for i, e := range dosEntries(s.isModelIII()) {
		add(nativeRoutines+uint16(i), e)
	}
	for _, e := range romEntries(s.isModelIII()) {
		add(e.address, e)
	}
	s.presentVectors()
	if s.config.Trace != nil {
		m.Trace = func(e z80.Event) { s.trace(public[e.Entry], e) }
	}
}

func (s *System) presentVectors() {
	for _, e := range dosEntries(s.isModelIII()) {
		s.machine.Present(e.address, e.address)
	}
}

func (s *System) trace(address uint16, e z80.Event) {
	if e.Name == "" || e.Name == nameKeyCheck && e.After.A == 0 {
		return // it would drown the rest
	}
	result := e.After.String()
	if e.Err != nil {
		result = e.Err.Error()
	}
	s.flushDevices()
	s.config.Trace(shell.Call{Name: e.Name, Entry: address, Caller: e.Caller, Args: e.Before.String(), Result: result})
}

func (s *System) writeVideo(address uint16, c byte) {
	const activitySign = trs80.Video + trs80.Columns - 1
	if s.machine.Mem[address] != c && address != activitySign {
		s.display.drawWhole()
	}
	s.machine.Mem[address] = c
}

func (s *System) readPort(port uint16) byte {
	if byte(port) == portPrinter && s.isModelIII() {
		return printerReady
	}
	return 0xFF
}

func (s *System) writePort(port uint16, value byte) {
	switch {
	case byte(port) == portPrinter && s.isModelIII():
		s.printer.put(value)
	case byte(port) == portCassette && !s.isModelIII():
		s.display.Wide = value&portWideText != 0
	}
}

// interrupt comes at each tick of a running program. At a terminal it holds one
// that draws, or waits for a key, to the machine's own speed.
func (s *System) interrupt(ctx context.Context) error {
	if s.flushPrinter(); s.console.Terminal() != nil {
		if s.display.flush(); s.display.painter != nil || s.keyboard.waiting {
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-time.After(tickLength):
			}
		}
		s.keyboard.waiting = false
	}
	if err := s.tickMatrix(ctx); err != nil || !s.machine.IFF1 {
		return err
	}
	return s.Tick(ctx)
}

// Execute loads a program and runs it until it ends (4433H). It shows no error.
func (s *System) Execute(ctx context.Context, filespec string) error {
	return s.asCaller(ctx, func() error {
		s.storeCommand(filespec[:min(len(filespec), maxCommandLength)], "")
		return s.runProgram(ctx, filespec)
	})
}

func (s *System) runProgram(ctx context.Context, filespec string) error {
	return s.runCode(ctx, func() error { return s.startProgram(filespec, s.arguments) })
}

// startProgram loads a program and sets the registers for it. The FCB that
// loaded it stays open, and some programs read more of their file through it.
func (s *System) startProgram(filespec string, arguments uint16) error {
	m := s.machine
	before := m.Bytes(loaderFCB, fcbSize)
	f, entry, err := s.load(filespec)
	if err != nil {
		return err
	}
	if slices.Equal(before, m.Bytes(loaderFCB, fcbSize)) { // or else the program is there
		s.placeFCB(loaderFCB, s.cells.buffer, f)
	}
	m.PC, m.IX = entry, keyboardBlock
	m.SetHL(arguments)
	m.SetDE(loaderFCB)
	s.debugger.due = s.debugArmed() && f.level < disk.LevelExec
	return nil
}

// runCode calls start, which sets PC, and runs from there to the end. If that is
// not an orderly one, the DOS's part of memory goes back to what it was.
func (s *System) runCode(ctx context.Context, start func() error) error {
	s.provide()
	s.installDrives()
	m := s.machine
	registers, undo := m.Registers, s.snapshot()
	if s.level.programs == 0 {
		m.SP = dosStack
	}
	m.IY, m.IFF1, m.IFF2 = s.cells.base, true, true
	m.Push(programExit)

	s.level.programs++
	s.keyboard.wait.Reset()
	err := start()
	if err == nil {
		err = s.runDebuggable(ctx)
	}
	if end, orderly := errors.AsType[programEnd](err); orderly {
		err = end.outcome
	} else if err != nil {
		undo()
	}
	if s.level.programs--; s.level.programs == 0 {
		clear(s.fcbs)
		s.keyboard.release()
		s.display.resumeLines()
	}
	m.Registers, m.Halted = registers, false
	s.flushDevices()
	return err
}

// snapshot returns a function that undoes what a program has done to the DOS.
func (s *System) snapshot() (undo func()) {
	m := s.machine
	memory, clock := slices.Clone(m.Mem[dosMemory:userMemory]), s.clock
	routes, timers, routines := slices.Clone(s.routes), slices.Clone(s.timers), maps.Clone(s.routines)
	return func() {
		cursor := s.display.Cursor()
		copy(m.Mem[dosMemory:], memory)
		s.display.SetCursor(cursor)
		s.clock, s.routes, s.timers, s.routines = clock, routes, timers, routines
		if s.level.programs == 1 {
			m.Absent(dosMemory, userMemory-1, "the DOS")
			s.presentVectors()
		}
	}
}

// callSubroutine calls machine code with a byte in C, and returns A. All
// registers are afterwards as they were.
func (s *System) callSubroutine(ctx context.Context, address uint16, c byte) (byte, error) {
	s.provide()
	m := s.machine
	registers := m.Registers
	defer func() { m.Registers = registers }()
	m.C, m.IFF1 = c, false
	err := m.Call(ctx, address)
	return m.A, err
}
