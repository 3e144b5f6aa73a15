package z8000

// A block is a decoded instruction that steps through memory and counts a
// register down. Each comes in four kinds: upwards or downwards, and for one
// element or repeating.
type block struct {
	first   int // the register in the first word
	second  int // the register in the second word
	counter int // the register that counts
	code    int // the second word's last digit
	step    int // the bytes by which pointers move
	rounds  int // how many have been done
}

// Bits that tell the kinds apart.
const (
	downwards     = 8 // in the first word
	scanRepeats   = 4 // in the first word of comparisons and translations
	transfersOnce = 8 // in the second word of moves, input and output
)

func fetchBlock[T width](c *CPU, op instruction) block {
	word := instruction(c.fetch())
	b := block{first: op.third(), second: word.third(), counter: int(word >> 8 & 15), code: word.last(), step: sizeOf[T]()}
	if op&downwards != 0 {
		b.step = -b.step
	}
	return b
}

// again ends a round: it counts down, and sets V when the count reaches zero. It
// reports whether another round follows.
func (c *CPU) again(b *block, repeat bool) bool {
	const mostRounds, instructionSize = 1 << 16, 4
	b.rounds++
	c.R[b.counter]--
	finished := c.R[b.counter] == 0
	c.setFlags(flagV, flagIf(finished, flagV))
	if finished || !repeat || c.stop.Cause != Running {
		return false
	}
	if b.rounds == mostRounds {
		// The counter is also a pointer, and may never reach zero. Starting the
		// instruction anew lets Run return in between.
		c.pc -= instructionSize
		return false
	}
	c.Executed++
	return true
}

// againTransfer is again for moves, input and output.
func (c *CPU) againTransfer(b *block) bool { return c.again(b, b.code&transfersOnce == 0) }

func moveBlock[T width](c *CPU, op instruction) {
	b := fetchBlock[T](c, op)
	for more := true; more; more = c.againTransfer(&b) {
		write(c, c.pointer(b.second), read[T](c, c.pointer(b.first)))
		c.advance(b.first, b.step)
		c.advance(b.second, b.step)
	}
}

// compareBlock compares a register, or a second string, with a string. Z says
// that the condition in the second word held, which ends the repeating kinds.
func compareBlock[T width](c *CPU, op instruction) {
	const twoStrings = 2
	b := fetchBlock[T](c, op)
	for more := true; more; {
		value := register[T](c, b.second)
		if op&twoStrings != 0 {
			value = read[T](c, c.pointer(b.second))
			c.advance(b.second, b.step)
		}
		_, flags := difference(value, read[T](c, c.pointer(b.first)), 0)
		c.advance(b.first, b.step)
		found := holds(b.code, flags)
		c.setFlags(flagC|flagZ|flagS, flags&(flagC|flagS)|flagIf(found, flagZ))
		more = c.again(&b, op&scanRepeats != 0 && !found)
	}
}

// translationRegister is RH1, where the translations leave what they look up.
const translationRegister = 1

// lookUp returns the entry of the second register's table for the byte that the
// first register points to.
func (c *CPU) lookUp(b block) byte {
	index := read[uint8](c, c.pointer(b.first))
	return read[uint8](c, c.pointer(b.second).Add(int(index)))
}

// translate replaces each byte of a string by its entry in a table.
func translate(c *CPU, op instruction) {
	b := fetchBlock[uint8](c, op)
	for more := true; more; more = c.again(&b, op&scanRepeats != 0) {
		entry := c.lookUp(b)
		write(c, c.pointer(b.first), entry)
		c.advance(b.first, b.step)
		c.R.SetByte(translationRegister, entry)
	}
}

// translateAndTest looks for a byte whose entry in a table is not zero.
func translateAndTest(c *CPU, op instruction) {
	b := fetchBlock[uint8](c, op)
	for more := true; more; {
		entry := c.lookUp(b)
		c.advance(b.first, b.step)
		c.R.SetByte(translationRegister, entry)
		c.setFlags(flagZ, flagIf(entry == 0, flagZ))
		more = c.again(&b, op&scanRepeats != 0 && entry == 0)
	}
}
