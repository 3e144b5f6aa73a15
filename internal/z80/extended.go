package z80

// executeExtended runs the opcode after ED. Those without a meaning do nothing.
func (c *CPU) executeExtended() {
	op := c.fetchOpcode()
	c.T += 4
	if op&0xE4 == 0xA0 {
		c.executeBlock(op)
		return
	}
	if op>>6 != 1 {
		return
	}
	switch second := op&8 != 0; op & 7 {
	case 0: // IN r,(C); in the place of (HL) it only sets the flags
		c.wz, c.T = c.BC()+1, c.T+4
		v := c.in(c.BC())
		if c.setResultFlags(v); c.target(op) != nil {
			*c.target(op) = v
		}
	case 1: // OUT (C),r; in the place of (HL) it sends 0
		var v byte
		if r := c.target(op); r != nil {
			v = *r
		}
		c.out(c.BC(), v)
		c.wz, c.T = c.BC()+1, c.T+4
	case 2: // SBC HL,rr and ADC HL,rr
		if c.T += 7; second {
			c.carryIntoHL(sum, c.pair(op))
		} else {
			c.carryIntoHL(difference, c.pair(op))
		}
	case 3: // LD (nn),rr and LD rr,(nn)
		if c.T += 12; second {
			c.setPair(op, c.Word(c.wordAddress()))
		} else {
			c.SetWord(c.wordAddress(), c.pair(op))
		}
	case 4: // NEG
		v := c.A
		c.A = 0
		c.A = c.subtract(v, 0)
	case 5: // RETN and RETI
		c.IFF1, c.T = c.IFF2, c.T+6
		c.jump(c.Pop())
	case 6: // IM
		c.IM = [4]byte{0, 0, 1, 2}[op>>3&3]
	case 7:
		c.executeSpecial(op)
	}
}

func (c *CPU) setResultFlags(v byte) { c.setFlags(c.F&FlagC | resultFlags[v]) }

func (c *CPU) executeSpecial(op byte) {
	c.settleR()
	switch op {
	case 0x47: // LD I,A
		c.I, c.T = c.A, c.T+1
	case 0x4F: // LD R,A
		c.R, c.T = c.A, c.T+1
	case 0x57, 0x5F: // LD A,I and LD A,R
		if c.A = c.I; op == 0x5F {
			c.A = c.R
		}
		c.setFlags(c.F&FlagC | signZero(c.A) | flagIf(c.IFF2, FlagPV))
		c.now, c.T = c.now|afterLoadIR, c.T+1
	case 0x67, 0x6F: // RRD and RLD
		v := c.Read(c.HL())
		if op == 0x67 {
			v, c.A = c.A<<4|v>>4, c.A&0xF0|v&15
		} else {
			v, c.A = v<<4|c.A&15, c.A&0xF0|v>>4
		}
		c.Write(c.HL(), v)
		c.setResultFlags(c.A)
		c.wz, c.T = c.HL()+1, c.T+10
	}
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
	step, hl := uint16(1), c.HL()
	if op&blockDown != 0 {
		step = 0xFFFF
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
		v, c.wz = c.in(c.BC()), c.BC()+step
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

// setPortFlags reports whether B is still above 0.
func (c *CPU) setPortFlags(v, addend byte) bool {
	total := v + addend
	c.setFlags(signZero(c.B) | v>>7*FlagN | flagIf(total < v, FlagH|FlagC) | parity(total&7^c.B))
	return c.B != 0
}

// repeat steps back to the instruction. The extra cycles leave their own marks
// in the flags, which only an interrupt routine can see.
func (c *CPU) repeat(op byte) {
	c.PC -= 2
	c.wz, c.T = c.PC+1, c.T+5
	flags := c.F&^flags53 | byte(c.PC>>8)&flags53
	if op&3 >= blockIn {
		b := c.B
		if c.Flag(FlagC) {
			if b++; c.Flag(FlagN) {
				b -= 2
			}
			flags = flags&^FlagH | (b^c.B)&FlagH
		}
		flags ^= parity(b&7) ^ FlagPV
	}
	c.setFlags(flags)
}
