package z80

// executeExtended runs the opcode after ED. Those without a meaning do nothing.
func (c *CPU) executeExtended() {
	op := c.fetchOpcode()
	c.T += 4
	isBlock := op&0xE4 == 0xA0 // A0H to BBH, with 0 to 3 in the low three bits
	if isBlock {
		c.executeBlock(op)
		return
	}
	if op < 0x40 || op > 0x7F {
		return
	}
	second := op&8 != 0 // of the two instructions that a case below names
	switch op & 7 {
	case 0: // IN r,(C); in the place of (HL) it only sets the flags
		c.wz = c.BC() + 1
		c.T += 4
		v := c.in(c.BC())
		c.setResultFlags(v)
		if r := c.target(op); r != nil {
			*r = v
		}
	case 1: // OUT (C),r; in the place of (HL) it sends 0
		var v byte
		if r := c.target(op); r != nil {
			v = *r
		}
		c.out(c.BC(), v)
		c.wz = c.BC() + 1
		c.T += 4
	case 2: // SBC HL,rr and ADC HL,rr
		c.T += 7
		if second {
			c.carryIntoHL(sum, c.pair(op))
		} else {
			c.carryIntoHL(difference, c.pair(op))
		}
	case 3: // LD (nn),rr and LD rr,(nn)
		c.T += 12
		if second {
			c.setPair(op, c.Word(c.wordAddress()))
		} else {
			c.SetWord(c.wordAddress(), c.pair(op))
		}
	case 4: // NEG
		v := c.A
		c.A = 0
		c.A = c.subtract(v, 0)
	case 5: // RETN and RETI
		c.IFF1 = c.IFF2
		c.T += 6
		c.jump(c.Pop())
	case 6: // IM
		c.IM = [4]byte{0, 0, 1, 2}[op>>3&3]
	case 7:
		c.executeSpecial(op)
	}
}

func (c *CPU) setResultFlags(v byte) { c.setFlags(c.F&FlagC | resultFlags[v]) }

// executeSpecial runs the instructions for the registers I and R, and those that rotate digits.
func (c *CPU) executeSpecial(op byte) {
	c.settleR()
	switch op {
	case 0x47: // LD I,A
		c.I = c.A
		c.T++
	case 0x4F: // LD R,A
		c.R = c.A
		c.T++
	case 0x57: // LD A,I
		c.loadSpecial(c.I)
	case 0x5F: // LD A,R
		c.loadSpecial(c.R)
	case 0x67, 0x6F: // RRD and RLD
		v := c.Read(c.HL())
		if op == 0x67 {
			v, c.A = c.A<<4|v>>4, c.A&0xF0|v&15
		} else {
			v, c.A = v<<4|c.A&15, c.A&0xF0|v>>4
		}
		c.Write(c.HL(), v)
		c.setResultFlags(c.A)
		c.wz = c.HL() + 1
		c.T += 10
	}
}

// loadSpecial loads A from I or R. The parity flag then tells whether interrupts are allowed.
func (c *CPU) loadSpecial(v byte) {
	c.A = v
	c.setFlags(c.F&FlagC | signZero(v) | flagIf(c.IFF2, FlagPV))
	c.now |= afterLoadIR
	c.T++
}

// The block instructions, by the low bits of the opcode.
const (
	blockLoad = iota
	blockCompare
	blockIn
	blockOut

	blockDown    = 0x08
	blockRepeats = 0x10
)

// executeBlock runs one round of LDI, CPI, INI, OUTI or their kin.
func (c *CPU) executeBlock(op byte) {
	hl := c.HL()
	step := uint16(1)
	if op&blockDown != 0 {
		step = -step
	}
	c.SetHL(hl + step)
	c.T += 8

	var v byte
	more := false
	switch op & 3 {
	case blockLoad:
		v = c.Read(hl)
		c.Write(c.DE(), v)
		c.SetDE(c.DE() + step)
		more = c.countDown(c.F&(FlagS|FlagZ|FlagC), v+c.A)
	case blockCompare:
		result, flags := difference(c.A, c.Read(hl), 0)
		c.wz += step
		more = c.countDown(flags&(FlagS|FlagZ|FlagH|FlagN)|c.F&FlagC, result-flags&FlagH>>4) && result != 0
	case blockIn:
		v = c.in(c.BC())
		c.wz = c.BC() + step
		c.Write(hl, v)
		c.B--
		more = c.setPortFlags(v, c.C+byte(step))
	case blockOut:
		v = c.Read(hl)
		c.B--
		c.out(c.BC(), v)
		c.wz = c.BC() + step
		more = c.setPortFlags(v, c.L)
	}
	if more && op&blockRepeats != 0 {
		c.repeat(op)
	}
}

// countDown counts BC, and reports whether it is still above 0. Flags 3 and 5
// come from bits 3 and 1 of leak.
func (c *CPU) countDown(flags, leak byte) bool {
	c.SetBC(c.BC() - 1)
	c.setFlags(flags | leak&flag3 | leak<<4&flag5 | flagIf(c.BC() != 0, FlagPV))
	return c.BC() != 0
}

// setPortFlags sets the flags after a block instruction has moved v through a port.
// It reports whether B is still above 0.
func (c *CPU) setPortFlags(v, addend byte) bool {
	total := v + addend
	c.setFlags(signZero(c.B) | v>>7*FlagN | flagIf(total < v, FlagH|FlagC) | parity(total&7^c.B))
	return c.B != 0
}

// repeat steps back to the instruction. The extra cycles leave their own marks
// in the flags, which only an interrupt routine can see.
func (c *CPU) repeat(op byte) {
	c.PC -= 2
	c.wz = c.PC + 1
	c.T += 5
	flags := c.F&^flags53 | byte(c.PC>>8)&flags53
	if op&3 >= blockIn {
		b := c.B
		if c.Flag(FlagC) {
			if c.Flag(FlagN) {
				b--
			} else {
				b++
			}
			flags = flags&^FlagH | (b^c.B)&FlagH
		}
		flags ^= parity(b&7) ^ FlagPV
	}
	c.setFlags(flags)
}
