package newdos

import (
	"context"
	"time"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

// The Z80's clock cycles, or T-states, in one tick at each model's speed.
const (
	modelITick   = 44352
	modelIIITick = 50688
)

// Ports.
const (
	portPrinter  = 0xF8 // of the Model III
	portCassette = 0xFF // of the Model I, where one bit also sets the width of the text
	portWideText = 0x08 // that bit
	noPort       = 0xFF // what is read where there is no hardware
)

// A processor runs machine code. Where a program calls the DOS or the ROM, it
// takes the arguments from the registers and makes the System's call.
type processor struct {
	*machine
	sys *System

	wired    bool            // the machine has its hardware and routines
	fcbs     map[uint16]*FCB // the open files of programs, by the addresses of their FCBs
	debugDue bool            // the debugger takes over before the program goes on
}

// An entry is an address of the DOS or the ROM at which a Go routine stands for
// the original's code.
type entry struct {
	address uint16
	name    string // for the trace, which leaves out an entry without one
	run     entryFunc
}

type entryFunc func(*processor, context.Context) error

func newProcessor(s *System) *processor { return &processor{machine: s.machine, sys: s} }

// wire gives the machine its hardware and routines. That is put off until there
// is code to run, since most uses of a System never need it.
func (p *processor) wire() {
	if p.wired {
		return
	}
	p.wired = true
	p.Tick = p.interrupt
	p.Period = modelITick
	if p.sys.isModelIII() {
		p.Period = modelIIITick
	}
	p.wireHardware()
	p.wireEntries()
}

func (p *processor) wireHardware() {
	devices := p.sys.devices
	p.OnWrite(0, trs80.Video-1, func(address uint16, c byte) {
		if address == printerPort && !p.sys.isModelIII() {
			devices.printer.put(c)
		}
	})
	p.OnRead(trs80.Keyboard, trs80.KeyboardEnd-1, func(address uint16) byte {
		return devices.keyboard.readMatrix(address, p.CPU, devices.display.atTerminal())
	})
	p.OnWrite(trs80.Video, trs80.VideoEnd-1, devices.display.poke)
	p.OnWrite(dosMemory, userMemory-1, func(address uint16, c byte) {
		p.Mem[address] = c
		p.Present(address, address) // it may be code of the program's own
	})
	p.In = p.readPort
	p.Out = p.writePort
}

func (p *processor) wireEntries() {
	documented := map[uint16]uint16{} // the address by which programs know each routine
	provide := func(address uint16, e entry) {
		documented[address] = e.address
		p.Provide(address, e.name, func(ctx context.Context) error {
			return p.sys.devices.withFailure(e.run(p, ctx))
		})
	}
	p.Absent(0, trs80.Video-1, "the ROM")
	for _, e := range romEntries(p.sys.isModelIII()) {
		provide(e.address, e)
	}
	p.forgetCodeInDOS()
	for i, e := range dosEntries(p.sys.isModelIII()) {
		provide(nativeRoutines+uint16(i), e)
	}
	if p.sys.config.Trace != nil {
		p.Trace = func(e z80.Event) { p.trace(documented[e.Entry], e) }
	}
}

// forgetCodeInDOS makes any jump into the DOS's memory a fault, except to its entry points.
func (p *processor) forgetCodeInDOS() {
	p.Absent(dosMemory, userMemory-1, "the DOS")
	for _, e := range dosEntries(p.sys.isModelIII()) {
		p.Present(e.address, e.address)
	}
}

func (p *processor) trace(address uint16, e z80.Event) {
	if e.Name == "" || e.Name == nameKeyCheck && e.After.A == 0 {
		return // these would drown the rest
	}
	result := e.After.String()
	if e.Err != nil {
		result = e.Err.Error()
	}
	p.sys.devices.flush()
	p.sys.config.Trace(shell.Call{Name: e.Name, Entry: address, Caller: e.Caller, Args: e.Before.String(), Result: result})
}

func (p *processor) readPort(port uint16) byte {
	if byte(port) == portPrinter && p.sys.isModelIII() {
		return printerReady
	}
	return noPort
}

func (p *processor) writePort(port uint16, value byte) {
	switch {
	case byte(port) == portPrinter && p.sys.isModelIII():
		p.sys.devices.printer.put(value)
	case byte(port) == portCassette && !p.sys.isModelIII():
		p.sys.devices.display.Wide = value&portWideText != 0
	}
}

// interrupt is called at each tick of a running program.
func (p *processor) interrupt(ctx context.Context) error {
	p.sys.devices.flushPrinter()
	if err := p.pace(ctx); err != nil {
		return err
	}
	if err := p.pressKeys(ctx); err != nil {
		return err
	}
	if !p.IFF1 {
		return nil // the program has turned interrupts off
	}
	return p.sys.Tick(ctx)
}

// pace holds a program at a terminal to the machine's own speed, if it draws or waits for a key.
func (p *processor) pace(ctx context.Context) error {
	display, keyboard := p.sys.devices.display, &p.sys.devices.keyboard
	if !display.atTerminal() {
		return nil
	}
	display.flush()
	if display.isPainting() || keyboard.waiting {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(tickLength):
		}
	}
	keyboard.waiting = false
	return nil
}

// pressKeys feeds the key matrix, for a program that reads it.
func (p *processor) pressKeys(ctx context.Context) error {
	keyboard := &p.sys.devices.keyboard
	atTerminal := p.sys.devices.display.atTerminal()
	if !keyboard.tickMatrix(atTerminal) {
		return nil
	}
	key, err := p.sys.typedKey(ctx, !atTerminal)
	if key != 0 {
		keyboard.press(key)
	}
	return err
}

// setA sets register A, and the flags as the instruction OR A does.
func (p *processor) setA(value byte) {
	p.A = value
	p.F = value & z80.FlagS
	p.SetFlag(z80.FlagZ, value == 0)
}
