package z80

// This file has the opcodes after CB, DD and FD.

// The groups of the opcodes after CB, by their top two bits.
const (
	groupShift = iota
	groupTest
	groupReset
	groupSet
)

// changeBits is a shift, RES or SET.
func (c *CPU) changeBits(op, v byte) byte {
	switch mask := byte(1) << (op >> 3 & 7); op >> 6 {
	case groupReset:
		return v &^ mask
	case groupSet:
		return v | mask
	}
	result, carry := shift(op, v, c.F&FlagC)
	c.setFlags(signZero(result) | parity(result) | carry)
	return result
}

// testBit is BIT, which takes flags 3 and 5 from another byte.
func (c *CPU) testBit(op, v, leak byte) {
	v &= 1 << (op >> 3 & 7)
	c.setFlags(c.F&FlagC | FlagH | v&FlagS | flagIf(v == 0, FlagZ|FlagPV) | leak&flags53)
}

func (c *CPU) executeBits() {
	op := c.fetchOpcode()
	c.T += 4
	switch r := c.source(op); {
	case r == nil:
		c.bitsInMemory(op, c.HL())
	case op>>6 == groupTest:
		c.testBit(op, *r, *r)
	default:
		*r = c.changeBits(op, *r)
	}
}

// bitsInMemory also copies the result to a register if the opcode names one,
// which only an indexed one can.
func (c *CPU) bitsInMemory(op byte, address uint16) {
	v := c.Read(address)
	if op>>6 == groupTest {
		c.testBit(op, v, byte(c.wz>>8))
		c.T += 4
		return
	}
	v = c.changeBits(op, v)
	c.Write(address, v)
	if r := c.source(op); r != nil {
		*r = v
	}
	c.T += 7
}

// executeIndexed runs the opcode after DD or FD, in which an index register
// stands for HL.
func (c *CPU) executeIndexed(index *uint16) {
	if next := c.Mem[c.PC]; next == 0xDD || next == 0xED || next == 0xFD {
		c.now = afterEI // this prefix is void, and no interrupt comes between two
		return
	}
	op := c.fetchOpcode()
	c.T += uint64(timesZ80[op])
	switch {
	case op == 0xCB:
		address := c.displace(*index)
		c.bitsInMemory(c.fetch(), address)
	case op == 0xEB || op == 0xD9: // the exchanges mean HL itself
		c.execute(op)
	case usesMemoryOperand(op):
		c.executeDisplaced(op, c.displace(*index))
	default:
		exchange(&c.H, &c.L, index)
		c.execute(op)
		exchange(&c.H, &c.L, index)
	}
}

func usesMemoryOperand(op byte) bool {
	switch op >> 6 {
	case 0:
		return 0x34 <= op && op <= 0x36
	case 1:
		return (op&7 == memoryOperand) != (op>>3&7 == memoryOperand) // both would be HALT
	}
	return op < 0xC0 && op&7 == memoryOperand
}

func (c *CPU) displace(index uint16) uint16 {
	c.wz = index + uint16(int8(c.fetch()))
	c.T += 8
	return c.wz
}

// executeDisplaced runs an opcode on (IX+d) or (IY+d). Its H and L are the real ones.
func (c *CPU) executeDisplaced(op byte, address uint16) {
	switch {
	case op == 0x34:
		c.Write(address, c.increment(c.Read(address)))
	case op == 0x35:
		c.Write(address, c.decrement(c.Read(address)))
	case op == 0x36:
		c.Write(address, c.fetch())
		c.T -= 3 // the address is worked out while the value is fetched
	case op >= 0x80:
		c.operate(op, c.Read(address))
	case op&7 == memoryOperand:
		*c.target(op) = c.Read(address)
	default:
		c.Write(address, *c.source(op))
	}
}
