package z8000

import "math/bits"

// setFlags replaces the flags in mask.
func (c *CPU) setFlags(mask, flags uint16) { c.fcw = c.fcw&^mask | flags }

// carry returns the carry flag as 0 or 1.
func (c *CPU) carry() uint16 { return c.fcw / flagC & 1 }

func flagIf(condition bool, flag uint16) uint16 {
	if condition {
		return flag
	}
	return 0
}

func negative[T width](value T) bool { return value > ^T(0)>>1 }

func zeroAndSign[T width](value T) uint16 {
	return flagIf(value == 0, flagZ) | flagIf(negative(value), flagS)
}

// setLogicFlags sets the flags for the result of a logical operation, and
// returns that result.
func setLogicFlags[T width](c *CPU, result T) T {
	if isByte[T]() {
		c.setFlags(flagV, flagIf(bits.OnesCount8(byte(result))%2 == 0, flagV))
	}
	c.setFlags(flagZ|flagS, zeroAndSign(result))
	return result
}

// sum returns a + b + carry, and the flags C, Z, S and V for it.
func sum[T width](a, b T, carry uint16) (T, uint16) {
	whole := uint64(a) + uint64(b) + uint64(carry)
	result := T(whole)
	overflow := negative((a ^ result) & (b ^ result))
	return result, zeroAndSign(result) | flagIf(whole != uint64(result), flagC) | flagIf(overflow, flagV)
}

// difference returns a - b - borrow, and the flags C, Z, S and V for it.
func difference[T width](a, b T, borrow uint16) (T, uint16) {
	whole := uint64(a) - uint64(b) - uint64(borrow)
	result := T(whole)
	overflow := negative((a ^ b) & (a ^ result))
	return result, zeroAndSign(result) | flagIf(whole != uint64(result), flagC) | flagIf(overflow, flagV)
}

// conditions has a row for each condition code, and in it an entry for each
// state of the flags C, Z, S and V.
var conditions = func() (table [16][16]bool) {
	for state := range 16 {
		flags := state * flagV
		carry := flags&flagC != 0
		zero := flags&flagZ != 0
		minus := flags&flagS != 0
		overflow := flags&flagV != 0
		less := minus != overflow
		// Codes 8 to 15 are the opposites of these.
		for code, holds := range [8]bool{false, less, less || zero, carry || zero, overflow, minus, zero, carry} {
			table[code][state] = holds
			table[code+8][state] = !holds
		}
	}
	return table
}()

// holds reports whether a condition code is true of some flags.
func holds(code int, flags uint16) bool { return conditions[code&15][flags/flagV&15] }
