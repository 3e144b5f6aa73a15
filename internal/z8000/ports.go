package z8000

// A Port is one access to a device.
type Port struct {
	Number  uint16
	Word    bool // 16 bits pass, and not 8
	Special bool // in the second set of ports, which Zilog meant for memory management
}

// Ports are the devices of a machine.
type Ports interface {
	In(port Port) uint16
	Out(port Port, value uint16)
}

func input[T width](c *CPU, number uint16, special bool) T {
	if c.Ports == nil {
		c.halt(NoPort, Address(number))
		return ^T(0)
	}
	return T(c.Ports.In(Port{Number: number, Word: !isByte[T](), Special: special}))
}

func output[T width](c *CPU, number uint16, special bool, value T) {
	if c.Ports == nil {
		c.halt(NoPort, Address(number))
		return
	}
	c.Ports.Out(Port{Number: number, Word: !isByte[T](), Special: special}, uint16(value))
}

// special reports whether a direct or block instruction uses the special ports.
func (op instruction) special() bool { return op&1 != 0 }

func inputIndirect[T width](c *CPU, op instruction) {
	setRegister(c, op.last(), input[T](c, c.R[op.third()], false))
}

func outputIndirect[T width](c *CPU, op instruction) {
	output(c, c.R[op.third()], false, register[T](c, op.last()))
}

func inputDirect[T width](c *CPU, op instruction) {
	setRegister(c, op.third(), input[T](c, c.fetch(), op.special()))
}

func outputDirect[T width](c *CPU, op instruction) {
	output(c, c.fetch(), op.special(), register[T](c, op.third()))
}

func inputBlock[T width](c *CPU, op instruction) {
	b := fetchBlock[T](c, op)
	for more := true; more; more = c.againTransfer(&b) {
		write(c, c.pointer(b.second), input[T](c, c.R[b.first], op.special()))
		c.advance(b.second, b.step)
	}
}

func outputBlock[T width](c *CPU, op instruction) {
	b := fetchBlock[T](c, op)
	for more := true; more; more = c.againTransfer(&b) {
		output(c, c.R[b.second], op.special(), read[T](c, c.pointer(b.first)))
		c.advance(b.first, b.step)
	}
}
