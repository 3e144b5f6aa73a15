package z8000

// This file has the instructions that copy data. None of them changes a flag.

func load[T width](c *CPU, op instruction) {
	setRegister(c, op.last(), source[T](c, op))
}

func store[T width](c *CPU, op instruction) {
	write(c, c.address(op, op.third()), register[T](c, op.last()))
}

func storeImmediate[T width](c *CPU, op instruction) {
	at := c.address(op, op.third())
	write(c, at, immediate[T](c))
}

// basedAddress returns a pointer in a register plus a displacement. The second
// word is the displacement, or names the register that holds it.
func (c *CPU) basedAddress(op instruction) Address {
	displacement := c.fetch()
	if op&directMode != 0 {
		displacement = c.R[displacement>>8&15]
	}
	return c.pointer(op.third()).Add(int(displacement))
}

func loadBased[T width](c *CPU, op instruction) {
	setRegister(c, op.last(), read[T](c, c.basedAddress(op)))
}

func storeBased[T width](c *CPU, op instruction) {
	write(c, c.basedAddress(op), register[T](c, op.last()))
}

// relativeAddress returns the address of the next instruction plus the second word.
func (c *CPU) relativeAddress() Address {
	displacement := c.fetch()
	return c.PC().Add(int(displacement))
}

func loadRelative[T width](c *CPU, op instruction) {
	setRegister(c, op.last(), readProgram[T](c, c.relativeAddress()))
}

func storeRelative[T width](c *CPU, op instruction) {
	writeTo(c, c.code, c.relativeAddress(), register[T](c, op.last()))
}

// loadShortByte has the register in its second digit, and the value in its low byte.
func loadShortByte(c *CPU, op instruction) { c.R.SetByte(int(op>>8&15), byte(op)) }

func loadConstant(c *CPU, op instruction) { c.R[op.third()] = uint16(op.last()) }

// setPointer puts an address in a register, or in its pair in segmented mode.
func (c *CPU) setPointer(n int, to Address) {
	if c.segmented() {
		c.R.SetLong(n, to.Pointer())
		return
	}
	c.R[n] = to.Offset()
}

func loadAddress(c *CPU, op instruction) { c.setPointer(op.last(), c.address(op, op.third())) }

func loadRelativeAddress(c *CPU, op instruction) { c.setPointer(op.last(), c.relativeAddress()) }

// loadBasedAddress copies the base's segment word whole, spare bits included.
func loadBasedAddress(c *CPU, op instruction) {
	offset := c.basedAddress(op).Offset()
	if !c.segmented() {
		c.R[op.last()] = offset
		return
	}
	c.R[op.last()&^1] = c.R[op.third()&^1]
	c.R[op.last()|1] = offset
}

// fetchRange fetches the second word of LDM, which names a run of registers.
func (c *CPU) fetchRange() (first, count int) {
	word := int(c.fetch())
	return word >> 8 & 15, word&15 + 1
}

func loadMultiple(c *CPU, op instruction) {
	first, count := c.fetchRange()
	at := c.address(op, op.third())
	for i := range count {
		c.R[(first+i)&15] = read[uint16](c, at.Add(2*i))
	}
}

func storeMultiple(c *CPU, op instruction) {
	first, count := c.fetchRange()
	at := c.address(op, op.third())
	for i := range count {
		write(c, at.Add(2*i), c.R[(first+i)&15])
	}
}

func clearOperand[T width](c *CPU, op instruction) { put(c, c.locate(op, op.third()), T(0)) }

func exchange[T width](c *CPU, op instruction) {
	p := c.locate(op, op.third())
	value := get[T](c, p)
	put(c, p, register[T](c, op.last()))
	setRegister(c, op.last(), value)
}

// In PUSH and POP the third digit is the stack's register, and the last is the operand's.

func pushOperand[T width](c *CPU, op instruction) {
	push(c, op.third(), get[T](c, c.locate(op, op.last())))
}

func pushImmediate(c *CPU, op instruction) { push(c, op.third(), c.fetch()) }

func popOperand[T width](c *CPU, op instruction) {
	p := c.locate(op, op.last())
	put(c, p, pop[T](c, op.third()))
}
