package z80

// The 8080 shares the Z80's loads and jumps. Its arithmetic sets other flags,
// and what the Z80 uses for prefixes and relative jumps repeats other opcodes.

func (c *CPU) run8080() {
	for {
		c.earlier, c.previous = c.previous, c.PC
		c.now = 0
		op := c.fetch()
		done := c.T + uint64(times8080[op])
		if conditional := op&0xC3 == 0xC0; conditional && c.holds(op) { // CALL cc and RET cc
			done += 6
		}
		c.execute8080(op)
		c.T = done // in place of the Z80's times, which the shared instructions have added
		if c.T >= c.until || c.stops[c.PC] != 0 {
			return
		}
	}
}

func (c *CPU) execute8080(op byte) {
	switch {
	case op&0xC0 == 0x80:
		c.operate8080(op, c.operand(op))
	case op&0xC7 == 0xC6:
		c.operate8080(op, c.fetch())
	case op&0xC6 == 0x04: // INR and DCR
		c.count8080(op)
	case op&0xCF == 0x09: // DAD
		flags := c.F
		c.addToHL(c.pair(op))
		c.F = flags&^FlagC | c.F&FlagC
	case op&0xE7 == 0x07: // the rotations
		var carry byte
		c.A, carry = shift(op, c.A, c.F&FlagC)
		c.F = c.F&^FlagC | carry
	case op&0xC7 == 0x00:
		c.execute(0x00) // NOP
	default:
		c.executeOdd8080(op)
	}
}

// executeOdd8080 runs the single opcodes in which the 8080 differs, and hands the rest to the Z80.
func (c *CPU) executeOdd8080(op byte) {
	switch op {
	case 0x27: // DAA
		correction, carry := c.decimalCorrection()
		result, flags := sum(c.A, correction, 0)
		c.A = result
		c.F = flags8080(result, flags&FlagH|carry)
	case 0x2F: // CMA
		c.A = ^c.A
	case 0x37: // STC
		c.F |= FlagC
	case 0x3F: // CMC
		c.F ^= FlagC
	case 0xF1: // POP PSW
		c.SetAF(c.Pop()&^flags53 | FlagN)
	case 0xF5: // PUSH PSW
		c.Push(c.AF()&^flags53 | FlagN)
	case 0xDB: // IN
		c.A = c.in(uint16(c.fetch()))
	case 0xD3: // OUT
		c.out(uint16(c.fetch()), c.A)
	case 0xCB:
		c.execute(0xC3) // JMP
	case 0xD9:
		c.execute(0xC9) // RET
	case 0xDD, 0xED, 0xFD:
		c.execute(0xCD) // CALL
	default:
		c.execute(op)
	}
}

func (c *CPU) operand(register byte) byte {
	if r := c.source(register); r != nil {
		return *r
	}
	return c.Read(c.HL())
}

func flags8080(result, carries byte) byte {
	return signZero(result)&^flags53 | parity(result) | carries | FlagN
}

func (c *CPU) operate8080(op, v byte) {
	var result, carries byte
	operation := op >> 3 & 7
	switch operation {
	case opAdd, opAddCarry:
		result, carries = sum(c.A, v, flagIf(operation == opAddCarry, c.F&FlagC))
	case opSubtract, opSubtractCarry, opCompare:
		result, carries = difference(c.A, v, flagIf(operation == opSubtractCarry, c.F&FlagC))
		carries ^= FlagH // it adds the complement, and does not invert this carry
	case opAnd:
		result = c.A & v
		carries = (c.A | v) << 1 & FlagH
	case opXor:
		result = c.A ^ v
	case opOr:
		result = c.A | v
	}
	c.F = flags8080(result, carries&(FlagH|FlagC))
	if operation != opCompare {
		c.A = result
	}
}

// count8080 is INR and DCR.
func (c *CPU) count8080(op byte) {
	step := byte(1)
	if op&1 != 0 {
		step = -step
	}
	result, flags := sum(c.operand(op>>3), step, 0)
	c.F = flags8080(result, flags&FlagH|c.F&FlagC)
	if r := c.target(op); r != nil {
		*r = result
	} else {
		c.Write(c.HL(), result)
	}
}
