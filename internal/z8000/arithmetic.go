package z8000

func add[T width](c *CPU, op instruction)          { addTo(c, op.last(), source[T](c, op), 0) }
func addWithCarry[T width](c *CPU, op instruction) { addTo(c, op.last(), source[T](c, op), c.carry()) }

func addTo[T width](c *CPU, n int, b T, carry uint16) {
	a := register[T](c, n)
	result, flags := sum(a, b, carry)
	c.setFlags(flagsCZSV, flags)
	if isByte[T]() {
		c.setFlags(flagD|flagH, halfCarry(a, b, result))
	}
	setRegister(c, n, result)
}

func subtract[T width](c *CPU, op instruction) { subtractFrom(c, op.last(), source[T](c, op), 0) }

func subtractWithCarry[T width](c *CPU, op instruction) {
	subtractFrom(c, op.last(), source[T](c, op), c.carry())
}

func subtractFrom[T width](c *CPU, n int, b T, borrow uint16) {
	a := register[T](c, n)
	result, flags := difference(a, b, borrow)
	c.setFlags(flagsCZSV, flags)
	if isByte[T]() {
		c.setFlags(flagD|flagH, flagD|halfCarry(a, b, result))
	}
	setRegister(c, n, result)
}

// halfCarry returns flagH if a carry or borrow passed between the two lowest digits.
func halfCarry[T width](a, b, result T) uint16 { return flagIf((a^b^result)&0x10 != 0, flagH) }

func compare[T width](c *CPU, op instruction) {
	_, flags := difference(register[T](c, op.last()), source[T](c, op), 0)
	c.setFlags(flagsCZSV, flags)
}

func compareImmediate[T width](c *CPU, op instruction) {
	value := source[T](c, op)
	_, flags := difference(value, immediate[T](c), 0)
	c.setFlags(flagsCZSV, flags)
}

// increment adds 1 to 16, and leaves the carry alone.
func increment[T width](c *CPU, op instruction) {
	p := c.locate(op, op.third())
	result, flags := sum(get[T](c, p), T(op.last()+1), 0)
	c.setFlags(flagZ|flagS|flagV, flags&^flagC)
	put(c, p, result)
}

// decrement subtracts 1 to 16, and leaves the carry alone.
func decrement[T width](c *CPU, op instruction) {
	p := c.locate(op, op.third())
	result, flags := difference(get[T](c, p), T(op.last()+1), 0)
	c.setFlags(flagZ|flagS|flagV, flags&^flagC)
	put(c, p, result)
}

func negate[T width](c *CPU, op instruction) {
	p := c.locate(op, op.third())
	result, flags := difference(0, get[T](c, p), 0)
	c.setFlags(flagsCZSV, flags)
	put(c, p, result)
}

// halves returns the two registers of width T that make up an operand of twice
// that width: the words of a pair, or the pairs of a group of four.
func halves[T width](n int) (high, low int) {
	words := sizeOf[T]() / 2
	high = n &^ (2*words - 1)
	return high, high + words
}

// fits reports whether a number can be held in width T, with its sign.
func fits[T width](number int64) bool { return signed(T(number)) == number }

// multiply multiplies the destination's low half, and fills both halves. The
// carry says that the product needs both.
func multiply[T width](c *CPU, op instruction) {
	high, low := halves[T](op.last())
	product := signed(register[T](c, low)) * signed(source[T](c, op))
	setRegister(c, high, T(product>>(8*sizeOf[T]())))
	setRegister(c, low, T(product))
	c.setFlags(flagsCZSV, flagIf(!fits[T](product), flagC)|flagIf(product == 0, flagZ)|flagIf(product < 0, flagS))
}

// divide leaves the remainder in the destination's high half, and the quotient
// in its low half. A quotient that is too large sets V. If it is so by one bit
// only, C is set too, and the division is completed with that bit in S.
func divide[T width](c *CPU, op instruction) {
	high, low := halves[T](op.last())
	divisor := signed(source[T](c, op))
	if divisor == 0 {
		c.setFlags(flagsCZSV, flagZ|flagV)
		return
	}
	dividend := signed(register[T](c, high))<<(8*sizeOf[T]()) | int64(register[T](c, low))
	quotient := dividend / divisor
	if !fits[T](quotient >> 1) {
		c.setFlags(flagsCZSV, flagV)
		return
	}
	setRegister(c, high, T(dividend%divisor))
	setRegister(c, low, T(quotient))
	c.setFlags(flagsCZSV, flagIf(!fits[T](quotient), flagC|flagV)|flagIf(quotient == 0, flagZ)|flagIf(quotient < 0, flagS))
}

func extendByte(c *CPU, op instruction) { c.R[op.third()] = uint16(int8(c.R[op.third()])) }

// extendSign fills an operand's high half with the sign of its low half.
func extendSign[T width](c *CPU, op instruction) {
	high, low := halves[T](op.third())
	setRegister(c, high, T(signed(register[T](c, low))>>63))
}

// decimalAdjust corrects a byte after arithmetic on two decimal digits.
func decimalAdjust(c *CPU, op instruction) {
	value := c.R.Byte(op.third())
	correction := byte(6)
	if c.fcw&flagD != 0 {
		correction = -correction
	}
	if c.fcw&flagH != 0 || value&15 > 9 {
		value += correction
	}
	carry := c.fcw&flagC != 0 || value > 0x9F
	if carry {
		value += correction << 4
	}
	c.setFlags(flagC|flagZ|flagS, flagIf(carry, flagC)|zeroAndSign(value))
	c.R.SetByte(op.third(), value)
}
