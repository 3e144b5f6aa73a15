package udos

import (
	"context"
	"errors"
	"math"
	"strings"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/z80"
)

// The monitor is the P8000's ROM. It has a table of routines for the console, and
// a debugger. This file stands in for both.

// errRestart ends whatever is running, so that the system can start again.
var errRestart = errors.New("the system restarts")

// monitorEntries are the monitor's table, apart from its drivers PCON and FLOPPY.
func (p *processor) monitorEntries() []routine {
	return []routine{
		{0x0BDF, "BTOHE", simple(p.putHexByte)},
		{0x0BE2, "READY", simple(p.testDrive)},
		{0x0BE5, "PRESS", p.testKey},
		{0x0BE8, "GETA", p.getKey},
		{0x0BEB, "PUTA", simple(func() { p.sys.console.writeRaw(p.A) })},
		{0x0BF1, "OUTAS", simple(p.putCountedText)},
		{0x0BF4, "SSIGN", simple(p.nextParameter)},
	}
}

// testDrive sets the Z flag if the drive in A has no disk.
func (p *processor) testDrive() { p.SetFlag(z80.FlagZ, !p.sys.floppy.ready(int(p.A%driveCount))) }

// testKey sets the Z flag if no key has been typed.
func (p *processor) testKey(ctx context.Context) error {
	keys := p.sys.console.keyboard
	err := p.sys.console.poll(ctx, &keys.monitorWait)
	p.SetFlag(z80.FlagZ, !keys.hasKey())
	return err
}

// getKey is testKey, and also takes the key into A.
func (p *processor) getKey(ctx context.Context) error {
	err := p.testKey(ctx)
	if keys := p.sys.console.keyboard; keys.hasKey() {
		p.A = keys.takeSingle()
	}
	return err
}

// putCountedText shows one line of the text at HL, whose first byte is its length.
func (p *processor) putCountedText() {
	r := Request{Op: OpWriteLine, Data: p.countedAt(p.HL())}
	p.sys.console.write(r.text())
}

// nextParameter moves INPTR and HL past a word and the blanks after it. It puts the
// character there in A, and sets the Z flag at the end of the line.
func (p *processor) nextParameter() {
	at := p.sys.cells.word(cellParameters)
	at += uint16(len(p.textAt(at, " \r")))
	for at < math.MaxUint16 && p.Mem[at] == ' ' {
		at++
	}
	p.sys.cells.setWord(cellParameters, at)
	p.SetHL(at)
	p.A = p.Mem[at]
	p.F = 0
	p.SetFlag(z80.FlagZ, p.A == '\r')
}

// debug enters the debugger from the command line.
func (p *processor) debug(ctx context.Context) error {
	running := &p.sys.running
	calledByProgram := running.programRuns()
	nothingToResume := p.PC == 0 || p.PC == exitAddress
	if !calledByProgram && (p.waiting || nothingToResume) {
		p.prepareLastProgram()
	}
	registers := p.Registers
	running.programs++
	defer func() {
		running.programs--
		if calledByProgram {
			p.Registers = registers
		}
	}()
	return p.runDebugger(ctx)
}

// prepareLastProgram sets the registers so that the debugger's G starts the program
// that was loaded last.
func (p *processor) prepareLastProgram() {
	last, stack := p.last, p.frame().stack
	if last.entry == 0 {
		last.entry = uint16(userMemory.First)
	}
	if stack.Size() < last.stackSize {
		last.stackSize = 0 // it runs on the system's stack
	}
	p.enter(last, stack, invocation{name: "D"})
}

// breakAtCaller hands a program that has called the monitor to the debugger.
func (p *processor) breakAtCaller(ctx context.Context) error {
	p.PC = p.Pop()
	return p.breakIn(ctx)
}

// breakIn hands a running program to the debugger, and ends it when the user leaves.
func (p *processor) breakIn(ctx context.Context) error {
	host := p.sys.console.host
	instruction, _ := monitor.Line(p.CPU, p.PC)
	host.EndLine()
	host.Printf("BREAK AT %04X\n%s\n%s\n", p.PC, monitor.Registers(p.CPU), instruction)
	err := p.runDebugger(ctx)
	p.PC = exitAddress
	return err
}

func (p *processor) runDebugger(ctx context.Context) error {
	if p.monitor == nil {
		p.monitor = &monitor.Monitor{Machine: p.Machine, Print: p.sys.console.host.Print, ReadLine: p.readDebuggerLine}
	}
	p.mirror.reconcile()
	defer p.mirror.reconcile()
	return p.monitor.Run(ctx)
}

// readDebuggerLine reads a command for the debugger. O alone restarts the system.
func (p *processor) readDebuggerLine(ctx context.Context) (string, error) {
	console := p.sys.console
	console.host.EndLine()
	console.writeRaw(p.sys.cells.get(cellPrompt))
	line, err := console.host.ReadLine(ctx)
	if err == nil && strings.EqualFold(strings.TrimSpace(line), "O") {
		return "", errRestart
	}
	return line, err
}
