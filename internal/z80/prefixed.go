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
	mask := byte(1) << (op >> 3 & 7)
	switch op >> 6 {
	case groupReset:
		return v &^ mask
	case groupSet:
		return v | mask
	}
	result, carry := shift(op, v, c.F&FlagC)
	c.setFlags(resultFlags[result] | carry)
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

// bitsInMemory runs an opcode after CB on a byte of memory. An indexed opcode can
// also name a register, which then gets a copy of the result.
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
// stands for HL. Beside (IX+d) or (IY+d), H and L are the real ones.
func (c *CPU) executeIndexed(index *uint16) {
	op := c.Mem[c.PC]
	if op == 0xDD || op == 0xED || op == 0xFD {
		c.now = afterEI // this prefix is void, and no interrupt comes between two
		return
	}
	c.refresh()
	c.PC++
	c.T += uint64(timesZ80[op])
	switch op {
	case 0x46, 0x4E, 0x56, 0x5E, 0x66, 0x6E, 0x7E: // LD r,(IX+d)
		*c.target(op) = c.Read(c.displace(*index))
	case 0x70, 0x71, 0x72, 0x73, 0x74, 0x75, 0x77: // LD (IX+d),r
		c.Write(c.displace(*index), *c.source(op))
	case 0x36: // LD (IX+d),n
		c.Write(c.displace(*index), c.fetch())
		c.T -= 3 // the address is worked out while the value is fetched
	case 0x86, 0x8E, 0x96, 0x9E, 0xA6, 0xAE, 0xB6, 0xBE: // arithmetic and logic
		c.operate(op, c.Read(c.displace(*index)))
	case 0x34: // INC (IX+d)
		address := c.displace(*index)
		c.Write(address, c.increment(c.Read(address)))
	case 0x35: // DEC (IX+d)
		address := c.displace(*index)
		c.Write(address, c.decrement(c.Read(address)))
	case 0xCB:
		address := c.displace(*index)
		c.bitsInMemory(c.fetch(), address)
	case 0x23: // INC IX
		*index++
	case 0x2B: // DEC IX
		*index--
	case 0xEB, 0xD9: // the exchanges mean HL itself
		c.execute(op)
	default:
		exchange(&c.H, &c.L, index)
		c.execute(op)
		exchange(&c.H, &c.L, index)
	}
}

// displace fetches the d of (IX+d), and returns that address.
func (c *CPU) displace(index uint16) uint16 {
	c.wz = index + uint16(int8(c.fetch()))
	c.T += 8
	return c.wz
}
