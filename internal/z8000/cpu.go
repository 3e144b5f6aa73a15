// Package z8000 is the Zilog Z8001, the processor of the Olivetti M20.
//
// The Z8001 has sixteen registers of 16 bits, R0 to R15. The first eight can be
// used as bytes, and any even one with its successor as a pair of 32 bits. An
// address is one of 128 segments and an offset in it. Data is big-endian.
//
// Two bits of the flag and control word (FCW) choose the mode. In segmented
// mode a pointer takes a pair of registers; otherwise it is only an offset, in
// the segment where the program runs. In system mode every instruction is
// allowed; in normal mode those for ports and control registers cause a trap.
//
// [CPU.Run] returns at each trap, so that Go code can stand in for an operating
// system. [CPU.Trap] then does what the chip would have done. There is no timing,
// no interrupt, and none of the four instructions for sharing a bus between processors.
package z8000

// Bits of the flag and control word.
const (
	Segmented  = 1 << 15
	SystemMode = 1 << 14

	vectoredInterrupts    = 1 << 12
	nonVectoredInterrupts = 1 << 11

	flagC = 1 << 7 // carry
	flagZ = 1 << 6 // zero
	flagS = 1 << 5 // sign
	flagV = 1 << 4 // overflow, or even parity after logic on a byte
	flagD = 1 << 3 // the last arithmetic on a byte was a subtraction
	flagH = 1 << 2 // carry out of a byte's low digit

	flagsCZSV = flagC | flagZ | flagS | flagV
	allFlags  = flagsCZSV | flagD | flagH
)

// The stack pointer is the pair R14 and R15 in segmented mode, and else R15.
const (
	stackPair   = 14
	stackOffset = 15
)

// Registers are R0 to R15, as the present mode sees them.
type Registers [16]uint16

// Byte returns a byte register. Numbers 0 to 7 are the high halves of R0 to R7,
// and 8 to 15 their low halves.
func (r *Registers) Byte(n int) byte { return byte(r[n&7] >> (^n & 8)) }

// SetByte sets a byte register.
func (r *Registers) SetByte(n int, value byte) {
	shift := ^n & 8
	r[n&7] = r[n&7]&^(0xFF<<shift) | uint16(value)<<shift
}

// Long returns the pair that starts with register n.
func (r *Registers) Long(n int) uint32 { return uint32(r[n&14])<<16 | uint32(r[n&14|1]) }

// SetLong sets the pair that starts with register n.
func (r *Registers) SetLong(n int, value uint32) {
	r[n&14] = uint16(value >> 16)
	r[n&14|1] = uint16(value)
}

// Address returns what the pair that starts with register n points to.
func (r *Registers) Address(n int) Address { return FromPointer(r.Long(n)) }

// A Cause is a reason for Run to return.
type Cause byte

// The causes. The three from Extended to SystemCall are the chip's traps, in
// the order of their entries in the program status area.
const (
	Running    Cause = iota // as many instructions have run as were asked for
	Extended                // an instruction for a coprocessor
	Privileged              // an instruction of system mode, in normal mode
	SystemCall              // SC, whose number is the instruction's low byte
	Halted                  // HALT
	Undefined               // a word that is no instruction
	NoCode                  // a jump to a segment that has no instructions
	NoData                  // an access to a segment that has no data
	NoPort                  // input or output, and the CPU has no Ports
)

// A Stop tells why Run returned, and where.
type Stop struct {
	Cause       Cause
	At          Address // the last instruction that ran
	Instruction uint16  // its first word
	Before      Address // the instruction before that one
	Target      Address // for NoCode and NoData the address; for NoPort, the port as an offset
}

// A CPU is a processor with its memory. The zero CPU has no memory, and is in
// non-segmented normal mode.
type CPU struct {
	R Registers
	Memory

	// Ports, if not nil, carries out input and output.
	Ports Ports

	// Executed counts instructions. Each round of a repeating one counts.
	Executed uint64

	fcw        uint16
	pc         uint16   // the offset of the next word to fetch
	segment    Address  // the start of the segment in which the program runs
	code       *Segment // Code's entry for that segment
	otherStack [2]uint16
	statusArea [2]uint16 // the segment word and offset of the table of trap handlers
	refresh    uint16

	until uint64 // the value of Executed at which Run returns
	stop  Stop
}

// PC returns the address of the next instruction.
func (c *CPU) PC() Address { return c.segment | Address(c.pc) }

// SetPC sets the address of the next instruction.
func (c *CPU) SetPC(to Address) {
	c.segment = to.WithOffset(0)
	c.pc = to.Offset()
	c.code = c.Code[to.Segment()]
	if c.code == nil {
		c.halt(NoCode, to)
	}
}

// FCW returns the flag and control word.
func (c *CPU) FCW() uint16 { return c.fcw }

// SetFCW sets the flag and control word. System mode has an R15 of its own, and
// segmented system mode an R14 too, so a change of mode may exchange them.
func (c *CPU) SetFCW(fcw uint16) {
	const both = Segmented | SystemMode
	if (c.fcw^fcw)&SystemMode != 0 {
		c.R[stackOffset], c.otherStack[1] = c.otherStack[1], c.R[stackOffset]
	}
	if (c.fcw&both == both) != (fcw&both == both) {
		c.R[stackPair], c.otherStack[0] = c.otherStack[0], c.R[stackPair]
	}
	c.fcw = fcw
}

func (c *CPU) segmented() bool { return c.fcw&Segmented != 0 }

// Run executes instructions until one of them stops it, or count have run. A
// repeating instruction is always finished. After a trap or HALT, PC is at the
// following word.
func (c *CPU) Run(count int) Stop {
	table := decodingTable()
	at, before := c.stop.At, c.stop.Before
	c.stop = Stop{}
	c.until = c.Executed + uint64(count)
	c.SetPC(c.PC()) // Code may have changed since the last run.

	var op instruction
	for c.Executed < c.until {
		before = at
		at = c.PC()
		op = instruction(c.fetch())
		c.Executed++
		table[op](c, op)
	}
	c.stop.At = at
	c.stop.Before = before
	c.stop.Instruction = uint16(op)
	return c.stop
}

// halt makes Run return after the present instruction.
func (c *CPU) halt(cause Cause, target Address) {
	if c.stop.Cause == Running { // An instruction's first fault is the one that explains the rest.
		c.stop.Cause = cause
		c.stop.Target = target
	}
	c.until = 0
}

// Trap enters the program's own handler for a stop, as the chip does. The cause
// must be Extended, Privileged or SystemCall.
func (c *CPU) Trap(stop Stop) {
	const entrySize = 8
	c.SaveStatus(stop.Instruction)
	area := FromPointer(uint32(c.statusArea[0])<<16 | uint32(c.statusArea[1]))
	entry := area.Add(int(stop.Cause) * entrySize)
	c.SetFCW(readProgram[uint16](c, entry.Add(2)))
	c.SetPC(FromPointer(readProgram[uint32](c, entry.Add(4))))
}

// SaveStatus is the first half of a trap. It enters segmented system mode, and
// pushes what IRET pops: PC, the former FCW, and a word that names the cause.
func (c *CPU) SaveStatus(identifier uint16) {
	former := c.fcw
	c.SetFCW(former | Segmented | SystemMode)
	c.PushLong(c.PC().Pointer())
	c.Push(former)
	c.Push(identifier)
}

// Stack returns the address of the top of the stack.
func (c *CPU) Stack() Address { return c.pointer(c.stackRegister()) }

// Push pushes a word on the stack.
func (c *CPU) Push(value uint16) { push(c, c.stackRegister(), value) }

// PushLong pushes two words on the stack.
func (c *CPU) PushLong(value uint32) { push(c, c.stackRegister(), value) }

// Pop pops a word from the stack.
func (c *CPU) Pop() uint16 { return pop[uint16](c, c.stackRegister()) }

// PopLong pops two words from the stack.
func (c *CPU) PopLong() uint32 { return pop[uint32](c, c.stackRegister()) }

func (c *CPU) stackRegister() int {
	if c.segmented() {
		return stackPair
	}
	return stackOffset
}
