package z80

import "math/bits"

func flagIf(condition bool, flag byte) byte {
	if condition {
		return flag
	}
	return 0
}

// resultFlags has for each result the flags that depend on it alone.
var resultFlags = func() (table [256]byte) {
	for v := range table {
		table[v] = byte(v)&(FlagS|flags53) | flagIf(v == 0, FlagZ) | flagIf(bits.OnesCount(uint(v))%2 == 0, FlagPV)
	}
	return table
}()

// signZero returns the flags that nearly every result sets alike.
func signZero(v byte) byte { return resultFlags[v] &^ FlagPV }

func parity(v byte) byte { return resultFlags[v] & FlagPV }

func (c *CPU) setFlags(f byte) { c.F, c.now = f, traces(f) }

// sum returns a + b + carry and its flags.
func sum(a, b, carry byte) (result, flags byte) {
	wide := uint(a) + uint(b) + uint(carry)
	result = byte(wide)
	return result, signZero(result) | (a^b^result)&FlagH | (a^result)&(b^result)>>7*FlagPV | byte(wide>>8)
}

// difference returns a - b - carry and its flags.
func difference(a, b, carry byte) (result, flags byte) {
	wide := uint(a) - uint(b) - uint(carry)
	result = byte(wide)
	return result, signZero(result) | (a^b^result)&FlagH | (a^b)&(a^result)>>7*FlagPV | FlagN | byte(wide>>8)&FlagC
}

func (c *CPU) add(v, carry byte) byte {
	result, flags := sum(c.A, v, carry)
	c.setFlags(flags)
	return result
}

func (c *CPU) subtract(v, carry byte) byte {
	result, flags := difference(c.A, v, carry)
	c.setFlags(flags)
	return result
}

func (c *CPU) compare(v byte) {
	_, flags := difference(c.A, v, 0)
	c.setFlags(flags&^flags53 | v&flags53)
}

func (c *CPU) logic(result, halfCarry byte) {
	c.A = result
	c.setFlags(resultFlags[result] | halfCarry)
}

// The operations on A, by bits 3 to 5 of an opcode.
const (
	opAdd = iota
	opAddCarry
	opSubtract
	opSubtractCarry
	opAnd
	opXor
	opOr
	opCompare
)

func (c *CPU) operate(op, v byte) {
	switch op >> 3 & 7 {
	case opAdd:
		c.A = c.add(v, 0)
	case opAddCarry:
		c.A = c.add(v, c.F&FlagC)
	case opSubtract:
		c.A = c.subtract(v, 0)
	case opSubtractCarry:
		c.A = c.subtract(v, c.F&FlagC)
	case opAnd:
		c.logic(c.A&v, FlagH)
	case opXor:
		c.logic(c.A^v, 0)
	case opOr:
		c.logic(c.A|v, 0)
	case opCompare:
		c.compare(v)
	}
}

func (c *CPU) increment(v byte) byte {
	result := v + 1
	c.setFlags(c.F&FlagC | signZero(result) | (v^result)&FlagH | result&^v>>7*FlagPV)
	return result
}

func (c *CPU) decrement(v byte) byte {
	result := v - 1
	c.setFlags(c.F&FlagC | signZero(result) | (v^result)&FlagH | v&^result>>7*FlagPV | FlagN)
	return result
}

func (c *CPU) addToHL(v uint16) {
	hl := c.HL()
	wide := uint(hl) + uint(v)
	c.wz = hl + 1
	c.SetHL(uint16(wide))
	c.setFlags(c.F&(FlagS|FlagZ|FlagPV) | c.H&flags53 | (byte((hl^v)>>8)^c.H)&FlagH | byte(wide>>16))
}

// carryIntoHL is ADC HL or SBC HL: the 8-bit operation twice.
func (c *CPU) carryIntoHL(operation func(a, b, carry byte) (byte, byte), v uint16) {
	c.wz = c.HL() + 1
	var flags byte
	c.L, flags = operation(c.L, byte(v), c.F&FlagC)
	c.H, flags = operation(c.H, byte(v>>8), flags&FlagC)
	c.setFlags(flags &^ flagIf(c.L != 0, FlagZ))
}

// shift does RLC, RRC, RL, RR, SLA, SRA, SLL or SRL, by bits 3 to 5 of an opcode.
func shift(op, v, carry byte) (result, carryOut byte) {
	switch op >> 3 & 7 {
	case 0:
		return bits.RotateLeft8(v, 1), v >> 7
	case 1:
		return bits.RotateLeft8(v, -1), v & 1
	case 2:
		return v<<1 | carry, v >> 7
	case 3:
		return v>>1 | carry<<7, v & 1
	case 4:
		return v << 1, v >> 7
	case 5:
		return byte(int8(v) >> 1), v & 1
	case 6:
		return v<<1 | 1, v >> 7
	}
	return v >> 1, v & 1
}

// decimalCorrection returns what DAA adds or subtracts, and the new carry.
func (c *CPU) decimalCorrection() (correction, carry byte) {
	carry = c.F&FlagC | flagIf(c.A > 0x99, FlagC)
	return flagIf(c.Flag(FlagH) || c.A&15 > 9, 0x06) | carry*0x60, carry
}

func (c *CPU) adjustDecimal() {
	correction, carry := c.decimalCorrection()
	if c.Flag(FlagN) {
		correction = -correction
	}
	result := c.A + correction
	c.setFlags(c.F&FlagN | resultFlags[result] | (c.A^result)&FlagH | carry)
	c.A = result
}

// setCarry is SCF and CCF. Bits 3 and 5 come from A, and also stay set unless
// the instruction before computed the flags.
func (c *CPU) setCarry(flags byte) {
	c.setFlags(c.F&(FlagS|FlagZ|FlagPV) | (byte(c.before)^c.F|c.A)&flags53 | flags)
}
