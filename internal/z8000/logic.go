package z8000

func and[T width](c *CPU, op instruction) {
	result := register[T](c, op.last()) & source[T](c, op)
	setRegister(c, op.last(), setLogicFlags(c, result))
}

func or[T width](c *CPU, op instruction) {
	result := register[T](c, op.last()) | source[T](c, op)
	setRegister(c, op.last(), setLogicFlags(c, result))
}

func xor[T width](c *CPU, op instruction) {
	result := register[T](c, op.last()) ^ source[T](c, op)
	setRegister(c, op.last(), setLogicFlags(c, result))
}

func complement[T width](c *CPU, op instruction) {
	p := c.locate(op, op.third())
	put(c, p, setLogicFlags(c, ^get[T](c, p)))
}

func test[T width](c *CPU, op instruction) { setLogicFlags(c, source[T](c, op)) }

// testAndSet copies the operand's top bit to S, and then sets all its bits.
func testAndSet[T width](c *CPU, op instruction) {
	p := c.locate(op, op.third())
	c.setFlags(flagS, flagIf(negative(get[T](c, p)), flagS))
	put(c, p, ^T(0))
}

// testCondition sets a register's lowest bit if a condition holds.
func testCondition[T width](c *CPU, op instruction) {
	if holds(op.last(), c.fcw) {
		setRegister(c, op.third(), register[T](c, op.third())|1)
	}
}

// bitOperand returns the operand of BIT, SET or RES, and a mask for the bit. The
// last digit is the bit's number. But in the form that would otherwise have an
// immediate operand, it is a register with that number, and a second word names
// the operand's register.
func bitOperand[T width](c *CPU, op instruction) (place, T) {
	highest := 8*sizeOf[T]() - 1
	if op&(registerMode|directMode) == 0 && op.third() == 0 {
		return inRegister | place(c.fetch()>>8&15), 1 << (int(c.R[op.last()]) & highest)
	}
	return c.locate(op, op.third()), 1 << (op.last() & highest)
}

func testBit[T width](c *CPU, op instruction) {
	p, mask := bitOperand[T](c, op)
	c.setFlags(flagZ, flagIf(get[T](c, p)&mask == 0, flagZ))
}

func setBit[T width](c *CPU, op instruction) {
	p, mask := bitOperand[T](c, op)
	put(c, p, get[T](c, p)|mask)
}

func resetBit[T width](c *CPU, op instruction) {
	p, mask := bitOperand[T](c, op)
	put(c, p, get[T](c, p)&^mask)
}

// rotate rotates a register by one or two bits. V says that the sign changed in
// either step.
func rotate[T width](c *CPU, op instruction) {
	const twice, rightwards, throughCarry = 2, 4, 8
	steps := 1
	if op&twice != 0 {
		steps = 2
	}
	value := register[T](c, op.third())
	carry := T(c.carry())
	var changed T
	for range steps {
		leaving := T(flagIf(negative(value), 1))
		if op&rightwards != 0 {
			leaving = value & 1
		}
		entering := leaving
		if op&throughCarry != 0 {
			entering = carry
		}
		rotated := value<<1 | entering
		if op&rightwards != 0 {
			rotated = value>>1 | entering*signBit[T]()
		}
		changed |= value ^ rotated
		value = rotated
		carry = leaving
	}
	c.setFlags(flagsCZSV, zeroAndSign(value)|flagIf(carry != 0, flagC)|flagIf(negative(changed), flagV))
	setRegister(c, op.third(), value)
}

// shift shifts a register leftwards, or rightwards for a negative count. The
// second word is the count, or names the register that holds it.
func shift[T width](c *CPU, op instruction) {
	const countInRegister, arithmetic = 2, 8
	word := c.fetch()
	if op&countInRegister != 0 {
		word = c.R[word>>8&15]
	}
	count := int(int8(word))

	value := register[T](c, op.third())
	wide := int64(value)
	if op&arithmetic != 0 {
		wide = signed(value)
	}
	var carry bool
	if count < 0 {
		carry = wide>>(-count-1)&1 != 0
		wide >>= -count
	} else {
		wide <<= count
		carry = count > 0 && wide>>(8*sizeOf[T]())&1 != 0
	}
	result := T(wide)
	c.setFlags(flagC|flagZ|flagS, zeroAndSign(result)|flagIf(carry, flagC))
	if op&arithmetic != 0 {
		c.setFlags(flagV, flagIf(!fits[T](wide), flagV))
	}
	setRegister(c, op.third(), result)
}

// The digit rotations move three digits round: both of a byte register, and the
// low one of another, which Zilog calls the link.

func rotateDigitLeft(c *CPU, op instruction) {
	value := c.R.Byte(op.third())
	link := c.R.Byte(op.last())
	c.R.SetByte(op.third(), value<<4|link&15)
	c.setLink(op.last(), link&0xF0|value>>4)
}

func rotateDigitRight(c *CPU, op instruction) {
	value := c.R.Byte(op.third())
	link := c.R.Byte(op.last())
	c.R.SetByte(op.third(), link<<4|value>>4)
	c.setLink(op.last(), link&0xF0|value&15)
}

func (c *CPU) setLink(n int, link byte) {
	c.R.SetByte(n, link)
	c.setFlags(flagZ|flagS, zeroAndSign(link))
}
