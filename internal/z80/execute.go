package z80

// An opcode names a register by three bits: B, C, D, E, H, L, the byte at HL, A.
// For the byte at HL, source and target return nil.
func (c *CPU) source(op byte) *byte { return c.operands[op&7] }
func (c *CPU) target(op byte) *byte { return c.operands[op>>3&7] }

// pair returns BC, DE, HL or SP, by bits 4 and 5 of an opcode.
func (c *CPU) pair(op byte) uint16 {
	switch op >> 4 & 3 {
	case 0:
		return c.BC()
	case 1:
		return c.DE()
	case 2:
		return c.HL()
	}
	return c.SP
}

func (c *CPU) setPair(op byte, v uint16) {
	switch op >> 4 & 3 {
	case 0:
		c.SetBC(v)
	case 1:
		c.SetDE(v)
	case 2:
		c.SetHL(v)
	default:
		c.SP = v
	}
}

// conditionFlags gives the flag for NZ and Z, NC and C, PO and PE, P and M.
var conditionFlags = [4]byte{FlagZ, FlagC, FlagPV, FlagS}

// holds tests the condition in bits 3 to 5 of an opcode.
func (c *CPU) holds(op byte) bool { return (c.F&conditionFlags[op>>4&3] != 0) == (op&8 != 0) }

func (c *CPU) jump(address uint16) { c.PC, c.wz = address, address }

func (c *CPU) jumpRelative(taken bool) {
	offset := int8(c.fetch())
	if taken {
		c.jump(c.PC + uint16(offset))
		c.T += 5
	}
}

// begin fetches the opcode at pc, and counts its time.
func (c *CPU) begin(pc uint16) byte {
	op := c.Mem[pc]
	c.PC = pc + 1
	c.earlier, c.previous = c.previous, pc
	c.before, c.now = c.now, 0
	c.refresh()
	c.T += uint64(timesZ80[op])
	return op
}

// execute runs an opcode without a prefix, or the prefix itself.
func (c *CPU) execute(op byte) { c.executeFrom(op, false) }

// executeFrom runs an opcode. With goOn it also runs the instructions that follow,
// until run must return. It is one flat switch so that it compiles to one jump
// table, and it loops by itself to save a call for each instruction.
func (c *CPU) executeFrom(op byte, goOn bool) {
	pc := uint(c.PC)
next:
	switch op {
	case 0x00: // NOP
		if c.Mem[c.PC] == 0 {
			c.until = 0 // so that a Machine can see whether this is empty memory
		}
	case 0x76: // HALT
		c.Halted = true
		c.until = 0
	case 0xF3: // DI
		c.IFF1, c.IFF2 = false, false
	case 0xFB: // EI
		c.enableInterrupts()

	// Loads of 8 bits.
	case 0x40, 0x41, 0x42, 0x43, 0x44, 0x45, 0x47, 0x48, 0x49, 0x4A, 0x4B, 0x4C, 0x4D, 0x4F,
		0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x57, 0x58, 0x59, 0x5A, 0x5B, 0x5C, 0x5D, 0x5F,
		0x60, 0x61, 0x62, 0x63, 0x64, 0x65, 0x67, 0x68, 0x69, 0x6A, 0x6B, 0x6C, 0x6D, 0x6F,
		0x78, 0x79, 0x7A, 0x7B, 0x7C, 0x7D, 0x7F: // LD r,r
		*c.target(op) = *c.source(op)
	case 0x46, 0x4E, 0x56, 0x5E, 0x66, 0x6E, 0x7E: // LD r,(HL)
		*c.target(op) = c.Read(c.HL())
	case 0x70, 0x71, 0x72, 0x73, 0x74, 0x75, 0x77: // LD (HL),r
		c.Write(c.HL(), *c.source(op))
	case 0x06, 0x0E, 0x16, 0x1E, 0x26, 0x2E, 0x3E: // LD r,n
		*c.target(op) = c.fetch()
	case 0x36: // LD (HL),n
		c.Write(c.HL(), c.fetch())
	case 0x0A: // LD A,(BC)
		c.loadA(c.BC())
	case 0x1A: // LD A,(DE)
		c.loadA(c.DE())
	case 0x3A: // LD A,(nn)
		c.loadA(c.fetchWord())
	case 0x02: // LD (BC),A
		c.storeA(c.BC())
	case 0x12: // LD (DE),A
		c.storeA(c.DE())
	case 0x32: // LD (nn),A
		c.storeA(c.fetchWord())

	// Loads of 16 bits, and exchanges.
	case 0x01, 0x11, 0x21, 0x31: // LD rr,nn
		c.setPair(op, c.fetchWord())
	case 0x2A: // LD HL,(nn)
		c.SetHL(c.Word(c.wordAddress()))
	case 0x22: // LD (nn),HL
		c.SetWord(c.wordAddress(), c.HL())
	case 0xF9: // LD SP,HL
		c.SP = c.HL()
	case 0xC5, 0xD5, 0xE5: // PUSH rr
		c.Push(c.pair(op))
	case 0xF5: // PUSH AF
		c.Push(c.AF())
	case 0xC1, 0xD1, 0xE1: // POP rr
		c.setPair(op, c.Pop())
	case 0xF1: // POP AF
		c.SetAF(c.Pop())
	case 0xEB: // EX DE,HL
		c.D, c.E, c.H, c.L = c.H, c.L, c.D, c.E
	case 0xE3: // EX (SP),HL
		c.wz = c.Word(c.SP)
		c.SetWord(c.SP, c.HL())
		c.SetHL(c.wz)
	case 0x08: // EX AF,AF'
		exchange(&c.A, &c.F, &c.AF2)
	case 0xD9: // EXX
		exchange(&c.B, &c.C, &c.BC2)
		exchange(&c.D, &c.E, &c.DE2)
		exchange(&c.H, &c.L, &c.HL2)

	// Arithmetic and logic.
	case 0x80, 0x81, 0x82, 0x83, 0x84, 0x85, 0x87: // ADD r
		c.A = c.add(*c.source(op), 0)
	case 0x88, 0x89, 0x8A, 0x8B, 0x8C, 0x8D, 0x8F: // ADC r
		c.A = c.add(*c.source(op), c.F&FlagC)
	case 0x90, 0x91, 0x92, 0x93, 0x94, 0x95, 0x97: // SUB r
		c.A = c.subtract(*c.source(op), 0)
	case 0x98, 0x99, 0x9A, 0x9B, 0x9C, 0x9D, 0x9F: // SBC r
		c.A = c.subtract(*c.source(op), c.F&FlagC)
	case 0xA0, 0xA1, 0xA2, 0xA3, 0xA4, 0xA5, 0xA7: // AND r
		c.logic(c.A&(*c.source(op)), FlagH)
	case 0xA8, 0xA9, 0xAA, 0xAB, 0xAC, 0xAD, 0xAF: // XOR r
		c.logic(c.A^(*c.source(op)), 0)
	case 0xB0, 0xB1, 0xB2, 0xB3, 0xB4, 0xB5, 0xB7: // OR r
		c.logic(c.A|(*c.source(op)), 0)
	case 0xB8, 0xB9, 0xBA, 0xBB, 0xBC, 0xBD, 0xBF: // CP r
		c.compare(*c.source(op))
	case 0x86, 0x8E, 0x96, 0x9E, 0xA6, 0xAE, 0xB6, 0xBE: // the same with (HL)
		c.operate(op, c.Read(c.HL()))
	case 0xC6, 0xCE, 0xD6, 0xDE, 0xE6, 0xEE, 0xF6: // and with n
		c.operate(op, c.fetch())
	case 0xFE: // CP n, which is so common that it has a case of its own
		c.compare(c.fetch())
	case 0x04, 0x0C, 0x14, 0x1C, 0x24, 0x2C, 0x3C: // INC r
		*c.target(op) = c.increment(*c.target(op))
	case 0x05, 0x0D, 0x15, 0x1D, 0x25, 0x2D, 0x3D: // DEC r
		*c.target(op) = c.decrement(*c.target(op))
	case 0x34: // INC (HL)
		c.Write(c.HL(), c.increment(c.Read(c.HL())))
	case 0x35: // DEC (HL)
		c.Write(c.HL(), c.decrement(c.Read(c.HL())))
	case 0x03, 0x13, 0x23, 0x33: // INC rr
		c.setPair(op, c.pair(op)+1)
	case 0x0B, 0x1B, 0x2B, 0x3B: // DEC rr
		c.setPair(op, c.pair(op)-1)
	case 0x09, 0x19, 0x29, 0x39: // ADD HL,rr
		c.addToHL(c.pair(op))
	case 0x07, 0x0F, 0x17, 0x1F: // RLCA, RRCA, RLA, RRA
		var carry byte
		c.A, carry = shift(op, c.A, c.F&FlagC)
		c.setFlags(c.F&(FlagS|FlagZ|FlagPV) | c.A&flags53 | carry)
	case 0x27: // DAA
		c.adjustDecimal()
	case 0x2F: // CPL
		c.A = ^c.A
		c.setFlags(c.F&^flags53 | c.A&flags53 | FlagH | FlagN)
	case 0x37: // SCF
		c.setCarry(FlagC)
	case 0x3F: // CCF
		c.setCarry(^c.F&FlagC | c.F&FlagC<<4)

	// Jumps.
	case 0xC3: // JP nn
		c.jump(c.fetchWord())
	case 0xC2, 0xCA, 0xD2, 0xDA, 0xE2, 0xEA, 0xF2, 0xFA: // JP cc,nn
		c.wz = c.fetchWord()
		if c.holds(op) {
			c.PC = c.wz
		}
	case 0xE9: // JP (HL)
		c.PC = c.HL()
	case 0x18: // JR e
		offset := int8(c.fetch())
		c.jump(c.PC + uint16(offset))
	case 0x20, 0x28, 0x30, 0x38: // JR cc,e
		c.jumpRelative(c.holds(op - 0x20))
	case 0x10: // DJNZ e
		c.B--
		c.jumpRelative(c.B != 0)
	case 0xCD: // CALL nn
		c.call(c.fetchWord())
	case 0xC4, 0xCC, 0xD4, 0xDC, 0xE4, 0xEC, 0xF4, 0xFC: // CALL cc,nn
		c.wz = c.fetchWord()
		if c.holds(op) {
			c.call(c.wz)
			c.T += 7
		}
	case 0xC7, 0xCF, 0xD7, 0xDF, 0xE7, 0xEF, 0xF7, 0xFF: // RST
		c.call(uint16(op & restartBits))
	case 0xC9: // RET
		c.jump(c.Pop())
	case 0xC0, 0xC8, 0xD0, 0xD8, 0xE0, 0xE8, 0xF0, 0xF8: // RET cc
		if c.holds(op) {
			c.jump(c.Pop())
			c.T += 6
		}

	// Ports.
	case 0xDB: // IN A,(n)
		port := word(c.A, c.fetch())
		c.A = c.in(port)
		c.wz = port + 1
	case 0xD3: // OUT (n),A
		port := c.fetch()
		c.out(word(c.A, port), c.A)
		c.wz = word(c.A, port+1)

	// Prefixes.
	case 0xCB:
		c.executeBits()
	case 0xED:
		c.executeExtended()
	case 0xDD:
		c.executeIndexed(&c.IX)
	case 0xFD:
		c.executeIndexed(&c.IY)
	}
	// After most instructions pc is still right. The test lets the host's processor
	// predict that, and go on without waiting for c.PC. It makes this loop a quarter faster.
	if pc != uint(c.PC) {
		pc = uint(c.PC)
	}
	if goOn && c.T < c.until && c.stops[uint16(pc)] == 0 {
		op = c.begin(uint16(pc))
		pc++
		goto next
	}
}

func (c *CPU) call(address uint16) {
	c.Push(c.PC)
	c.jump(address)
}

func (c *CPU) loadA(address uint16) {
	c.A = c.Read(address)
	c.wz = address + 1
}

func (c *CPU) storeA(address uint16) {
	c.Write(address, c.A)
	c.wz = word(c.A, byte(address+1))
}

// wordAddress fetches the address of a 16-bit load or store.
func (c *CPU) wordAddress() uint16 {
	c.wz = c.fetchWord() + 1
	return c.wz - 1
}

// exchange swaps a pair of registers with one of 16 bits.
func exchange(high, low *byte, other *uint16) {
	*high, *low, *other = byte(*other>>8), byte(*other), word(*high, *low)
}
