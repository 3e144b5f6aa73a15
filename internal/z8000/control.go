package z8000

// This file has the jumps, and the instructions for flags and control registers.

func jump(c *CPU, op instruction) {
	to := c.address(op, op.third())
	if holds(op.last(), c.fcw) {
		c.SetPC(to)
	}
}

// jumpRelative has its condition in the second digit, and a signed distance in
// words in the low byte.
func jumpRelative(c *CPU, op instruction) {
	if holds(int(op>>8), c.fcw) {
		c.pc += 2 * uint16(int8(op))
	}
}

// decrementAndJump counts the register in the second digit down, and jumps back
// by up to 127 words unless it has reached zero.
func decrementAndJump(c *CPU, op instruction) {
	const wordRegister = 0x80
	n := int(op >> 8 & 15)
	var left uint16
	if op&wordRegister != 0 {
		c.R[n]--
		left = c.R[n]
	} else {
		c.R.SetByte(n, c.R.Byte(n)-1)
		left = uint16(c.R.Byte(n))
	}
	if left != 0 {
		c.pc -= 2 * uint16(op&0x7F)
	}
}

func (c *CPU) pushPC() {
	if c.segmented() {
		push(c, stackPair, c.PC().Pointer())
		return
	}
	push(c, stackOffset, c.pc)
}

func (c *CPU) popAddress() Address {
	if c.segmented() {
		return FromPointer(pop[uint32](c, stackPair))
	}
	return c.segment | Address(pop[uint16](c, stackOffset))
}

func call(c *CPU, op instruction) {
	to := c.address(op, op.third())
	c.pushPC()
	c.SetPC(to)
}

// callRelative has a signed distance in its low 12 bits, in words backwards.
func callRelative(c *CPU, op instruction) {
	c.pushPC()
	c.pc -= 2 * uint16(int16(op<<4)>>4)
}

func returnIf(c *CPU, op instruction) {
	if holds(op.last(), c.fcw) {
		c.SetPC(c.popAddress())
	}
}

func noOperation(*CPU, instruction) {}

// These three name flags by the bits that they have in the FCW. The real chip
// also inverts H in every COMFLG.
func setNamedFlags(c *CPU, op instruction)    { c.fcw |= uint16(op) & flagsCZSV }
func resetNamedFlags(c *CPU, op instruction)  { c.fcw &^= uint16(op) & flagsCZSV }
func invertNamedFlags(c *CPU, op instruction) { c.fcw ^= uint16(op) & (flagsCZSV | flagH) }

func readFlags(c *CPU, op instruction) { c.R.SetByte(op.third(), byte(c.fcw)) }

func writeFlags(c *CPU, op instruction) { c.setFlags(allFlags, uint16(c.R.Byte(op.third()))&allFlags) }

// loadStatus loads the FCW and PC from memory. In segmented mode an unused word
// comes before them.
func loadStatus(c *CPU, op instruction) {
	at := c.address(op, op.third())
	if c.segmented() {
		c.SetPC(FromPointer(read[uint32](c, at.Add(4))))
		c.SetFCW(read[uint16](c, at.Add(2)))
		return
	}
	c.pc = read[uint16](c, at.Add(2))
	c.SetFCW(read[uint16](c, at))
}

func returnFromInterrupt(c *CPU, _ instruction) {
	c.Pop() // the word that names the cause
	fcw := c.Pop()
	c.SetPC(c.popAddress())
	c.SetFCW(fcw)
}

// switchInterrupts is DI and EI. A zero in each of the two lowest bits chooses
// a kind of interrupt.
func switchInterrupts(c *CPU, op instruction) {
	const enable = 4
	chosen := flagIf(op&2 == 0, vectoredInterrupts) | flagIf(op&1 == 0, nonVectoredInterrupts)
	c.setFlags(chosen, flagIf(op&enable != 0, chosen))
}

// The numbers by which LDCTL names the control registers.
const (
	controlFCW = iota + 2
	controlRefresh
	controlAreaSegment
	controlAreaOffset
	controlStackSegment
	controlStackOffset
)

func (c *CPU) controlRegister(op instruction) *uint16 {
	switch op & 7 {
	case controlRefresh:
		return &c.refresh
	case controlAreaSegment:
		return &c.statusArea[0]
	case controlAreaOffset:
		return &c.statusArea[1]
	case controlStackSegment:
		return &c.otherStack[0]
	case controlStackOffset:
		return &c.otherStack[1]
	}
	return &c.fcw
}

func readControl(c *CPU, op instruction) { c.R[op.third()] = *c.controlRegister(op) }

func writeControl(c *CPU, op instruction) {
	value := c.R[op.third()]
	switch op & 7 {
	case controlFCW:
		c.SetFCW(value)
	case controlAreaOffset:
		c.statusArea[1] = value & 0xFF00 // The area starts at a multiple of 256.
	default:
		*c.controlRegister(op) = value
	}
}
