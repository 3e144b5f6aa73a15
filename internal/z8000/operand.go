package z8000

// An instruction is the first word of one. In most, the top two bits choose how
// the main operand is addressed, the third digit is that operand's register,
// and the last digit is a second register or a small number.
type instruction uint16

func (op instruction) third() int { return int(op >> 4 & 15) }
func (op instruction) last() int  { return int(op & 15) }

// The two bits that choose the addressing mode. With neither, the operand is
// where the register points, or follows the instruction if the register is 0.
const (
	registerMode instruction = 0x8000 // the operand is the register
	directMode   instruction = 0x4000 // an address follows; a register other than 0 is added to it
)

func register[T width](c *CPU, n int) T {
	switch {
	case isByte[T]():
		return T(c.R.Byte(n))
	case isLong[T]():
		return T(c.R.Long(n))
	}
	return T(c.R[n&15])
}

func setRegister[T width](c *CPU, n int, value T) {
	switch {
	case isByte[T]():
		c.R.SetByte(n, byte(value))
	case isLong[T]():
		c.R.SetLong(n, uint32(value))
	default:
		c.R[n&15] = uint16(value)
	}
}

// immediate fetches a value that follows the instruction. A byte fills both
// halves of a word.
func immediate[T width](c *CPU) T {
	value := uint32(c.fetch())
	if isLong[T]() {
		value = value<<16 | uint32(c.fetch())
	}
	return T(value)
}

// pointer returns the address that a register holds, or its pair in segmented mode.
func (c *CPU) pointer(n int) Address {
	if c.segmented() {
		return c.R.Address(n)
	}
	return c.segment | Address(c.R[n&15])
}

// advance moves the pointer in a register. Only its offset changes.
func (c *CPU) advance(n, bytes int) {
	if c.segmented() {
		n |= 1
	}
	c.R[n&15] += uint16(bytes)
}

// fetchAddress fetches an address that follows the instruction. In segmented
// mode it has two words, or one if the offset fits in a byte.
func (c *CPU) fetchAddress() Address {
	const longOffset = 0x8000
	first := c.fetch()
	switch {
	case !c.segmented():
		return c.segment | Address(first)
	case first&longOffset != 0:
		return At(int(first>>8), c.fetch())
	}
	return At(int(first>>8), first&0xFF)
}

// address returns where an operand in memory lies. Its register is n.
func (c *CPU) address(op instruction, n int) Address {
	if op&directMode == 0 {
		return c.pointer(n)
	}
	at := c.fetchAddress()
	if n != 0 {
		at = at.Add(int(c.R[n&15]))
	}
	return at
}

// source returns the value of the main operand.
func source[T width](c *CPU, op instruction) T {
	switch {
	case op&registerMode != 0:
		return register[T](c, op.third())
	case op&directMode == 0 && op.third() == 0:
		return immediate[T](c)
	}
	return read[T](c, c.address(op, op.third()))
}

// A place is an operand that can be written: an Address, or a register's number
// with the bit inRegister.
type place uint32

const inRegister place = 1 << 31

// locate returns the place of an operand whose register is n.
func (c *CPU) locate(op instruction, n int) place {
	if op&registerMode != 0 {
		return inRegister | place(n)
	}
	return place(c.address(op, n))
}

func get[T width](c *CPU, p place) T {
	if p&inRegister != 0 {
		return register[T](c, int(p&15))
	}
	return read[T](c, Address(p))
}

func put[T width](c *CPU, p place, value T) {
	if p&inRegister != 0 {
		setRegister(c, int(p&15), value)
		return
	}
	write(c, Address(p), value)
}

// push pushes a value on the stack that register n points to. Any register will do.
func push[T width](c *CPU, n int, value T) {
	c.advance(n, -sizeOf[T]())
	write(c, c.pointer(n), value)
}

func pop[T width](c *CPU, n int) T {
	value := read[T](c, c.pointer(n))
	c.advance(n, sizeOf[T]())
	return value
}
