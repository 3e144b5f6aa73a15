// Package z80 is the Zilog Z80, undocumented opcodes and flags included, and the
// Intel 8080.
//
// A [CPU] executes instructions and counts T-states, the cycles of its clock. A
// [Machine] runs programs on a CPU, with Go functions in place of the ROM and the
// operating system.
package z80

import (
	"encoding/binary"
	"fmt"
)

// Bits of the register F.
const (
	FlagC  = 1 << iota // carry
	FlagN              // the last operation subtracted; always set on the 8080
	FlagPV             // parity or overflow
	flag3              // a copy of some result's bit 3
	FlagH              // half carry
	flag5              // a copy of some result's bit 5
	FlagZ
	FlagS

	flags53 = flag5 | flag3
)

// Registers is what a program can see of the processor.
type Registers struct {
	A, F, B, C, D, E, H, L byte
	IX, IY, SP, PC         uint16
	AF2, BC2, DE2, HL2     uint16 // the second set
	I                      byte   // the page of the table of interrupt routines
	R                      byte   // counts the fetches of opcodes, to refresh the memory
	IFF1, IFF2             bool   // interrupts are allowed; and a copy that survives an NMI
	IM                     byte   // the interrupt mode, 0 to 2
}

func word(high, low byte) uint16 { return uint16(high)<<8 | uint16(low) }

// AF, BC, DE and HL return a register pair, and the Set methods set one.
func (r *Registers) AF() uint16     { return word(r.A, r.F) }
func (r *Registers) BC() uint16     { return word(r.B, r.C) }
func (r *Registers) DE() uint16     { return word(r.D, r.E) }
func (r *Registers) HL() uint16     { return word(r.H, r.L) }
func (r *Registers) SetAF(v uint16) { r.A, r.F = byte(v>>8), byte(v) }
func (r *Registers) SetBC(v uint16) { r.B, r.C = byte(v>>8), byte(v) }
func (r *Registers) SetDE(v uint16) { r.D, r.E = byte(v>>8), byte(v) }
func (r *Registers) SetHL(v uint16) { r.H, r.L = byte(v>>8), byte(v) }

// Flag reports whether a bit of F is set.
func (r *Registers) Flag(flag byte) bool { return r.F&flag != 0 }

// SetFlag sets or clears a bit of F.
func (r *Registers) SetFlag(flag byte, on bool) { r.F = r.F&^flag | flagIf(on, flag) }

// String shows the registers in which calls usually pass their values.
func (r Registers) String() string {
	return fmt.Sprintf("AF=%04X BC=%04X DE=%04X HL=%04X", r.AF(), r.BC(), r.DE(), r.HL())
}

// A Model is a kind of processor.
type Model byte

// The models.
const (
	Z80 Model = iota
	I8080
)

// A CPU is a processor with its memory. It must be made by [NewCPU], and not copied.
type CPU struct {
	Registers
	Model Model

	// T counts T-states.
	T uint64

	// Halted is set from a HALT until the next interrupt.
	Halted bool

	// In and Out are the ports, and may be nil. An absent port reads as FF.
	In  func(port uint16) byte
	Out func(port uint16, value byte)

	wz       uint16   // the internal address register, which leaks into flags
	previous uint16   // the address of the last instruction
	earlier  uint16   // and of the one before that
	now      traces   // what this instruction leaves behind
	before   traces   // what the one before it left
	until    uint64   // the value of T at which run returns
	operands [8]*byte // the registers, by the three bits that name them in an opcode

	requested bool   // a device has asked for an interrupt, which has not been taken yet
	refreshes uint   // the fetches that R has yet to count
	contacts  uint64 // counts the uses of ports, read hooks and routines, and the interrupts

	readHooks  [256]func(address uint16) byte // for each page
	writeHooks [256]func(address uint16, value byte)
	stops      [1 << 16]byte // run returns before an instruction at these addresses

	// Mem is the memory. Going through it bypasses the hooks.
	Mem [1 << 16]byte
}

// traces is what one instruction leaves behind for the next to notice.
// Its low byte is F if the instruction computed that, which SCF and CCF depend on.
type traces uint32

const (
	afterEI     traces = 0x100 // no interrupt is taken straight after EI
	afterLoadIR traces = 0x200 // one straight after LD A,I or LD A,R clears the parity flag
)

// NewCPU returns a processor with all registers and memory zero.
func NewCPU(model Model) *CPU {
	c := &CPU{Model: model}
	c.operands = [8]*byte{&c.B, &c.C, &c.D, &c.E, &c.H, &c.L, nil, &c.A}
	if model == I8080 {
		c.F = FlagN
	}
	return c
}

// OnRead has read called for each datum that a program reads from the whole
// pages of 256 bytes between two addresses. Instructions come from Mem.
func (c *CPU) OnRead(first, last uint16, read func(address uint16) byte) {
	for page := first >> 8; page <= last>>8; page++ {
		c.readHooks[page] = read
	}
}

// OnWrite has write called instead of each store into those pages. A function
// that does nothing makes them ROM.
func (c *CPU) OnWrite(first, last uint16, write func(address uint16, value byte)) {
	for page := first >> 8; page <= last>>8; page++ {
		c.writeHooks[page] = write
	}
}

// Read reads a byte as a program does.
func (c *CPU) Read(address uint16) byte {
	if hook := c.readHooks[address>>8]; hook != nil {
		c.contacts++
		return hook(address)
	}
	return c.Mem[address]
}

// Write writes a byte as a program does.
func (c *CPU) Write(address uint16, value byte) {
	if hook := c.writeHooks[address>>8]; hook != nil {
		hook(address, value)
	} else {
		c.Mem[address] = value
	}
}

// Word reads two bytes, the low one first.
func (c *CPU) Word(address uint16) uint16 {
	if c.readHooks[address>>8] == nil && byte(address) != 0xFF {
		return binary.LittleEndian.Uint16(c.Mem[address:])
	}
	low := c.Read(address)
	return word(c.Read(address+1), low)
}

// SetWord writes two bytes, the low one first.
func (c *CPU) SetWord(address, value uint16) {
	if c.writeHooks[address>>8] == nil && byte(address) != 0xFF {
		binary.LittleEndian.PutUint16(c.Mem[address:], value)
		return
	}
	c.Write(address, byte(value))
	c.Write(address+1, byte(value>>8))
}

// Bytes returns a copy of some memory, which wraps round at its end.
func (c *CPU) Bytes(address uint16, count int) []byte {
	data := make([]byte, count)
	for i := range data {
		data[i] = c.Read(address + uint16(i))
	}
	return data
}

// SetBytes writes to memory, which wraps round at its end.
func (c *CPU) SetBytes(address uint16, data []byte) {
	for i, b := range data {
		c.Write(address+uint16(i), b)
	}
}

// Push pushes a word on the stack.
func (c *CPU) Push(value uint16) {
	sp := c.SP - 2
	c.SP = sp
	c.SetWord(sp, value)
}

// Pop takes a word off the stack.
func (c *CPU) Pop() uint16 {
	sp := c.SP
	c.SP = sp + 2
	return c.Word(sp)
}

func (c *CPU) fetch() byte {
	pc := c.PC
	c.PC = pc + 1
	return c.Mem[pc]
}

func (c *CPU) fetchWord() uint16 {
	pc := c.PC
	c.PC = pc + 2
	return word(c.Mem[pc+1], c.Mem[pc])
}

// refresh counts the register R. To do that in R itself is slow enough to set the
// pace of all instructions, so it waits for settleR.
func (c *CPU) refresh() { c.refreshes++ }

// settleR adds the counted fetches to R. It leaves the top bit alone, as the chip does.
func (c *CPU) settleR() {
	const topBit = 0x80
	c.R = c.R&topBit | (c.R+byte(c.refreshes))&^topBit
	c.refreshes = 0
}

func (c *CPU) fetchOpcode() byte {
	c.refresh()
	return c.fetch()
}

func (c *CPU) in(port uint16) byte {
	c.contacts++
	if c.In == nil {
		return floatingBus
	}
	return c.In(port)
}

func (c *CPU) out(port uint16, value byte) {
	c.contacts++
	if c.Out != nil {
		c.Out(port, value)
	}
}

// Step executes one instruction, or one round of a repeating one. A halted
// processor only lets time pass.
func (c *CPU) Step() { c.run(0) }

// run executes at least one instruction, and goes on until T reaches a value,
// the processor halts, or the next instruction is at a stop.
func (c *CPU) run(until uint64) {
	c.until = until
	switch {
	case c.Halted:
		c.T += 4
	case c.Model == I8080:
		c.run8080()
	default:
		c.executeFrom(c.begin(c.PC), true)
		c.settleR()
	}
}
