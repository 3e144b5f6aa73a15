package z80

// The addresses at which the processor goes on after an interrupt.
const (
	mode1Address = 0x38
	nmiAddress   = 0x66

	// restartBits are the bits of an RST instruction that hold the address which it calls.
	restartBits = 0x38
)

// Interrupt raises the maskable interrupt, and reports whether it was taken.
// The device's byte is an RST instruction in mode 0 and on the 8080, and the low
// half of the vector's address in mode 2.
func (c *CPU) Interrupt(device byte) bool {
	if !c.IFF1 || c.now&afterEI != 0 {
		return false
	}
	if c.now&afterLoadIR != 0 {
		c.F &^= FlagPV
	}
	c.IFF1, c.IFF2 = false, false
	c.acknowledge()
	switch {
	case c.Model == I8080:
		c.jump(uint16(device & restartBits))
		c.T += 11
	case c.IM == 0:
		c.jump(uint16(device & restartBits))
		c.T += 13
	case c.IM == 1:
		c.jump(mode1Address)
		c.T += 13
	default:
		c.jump(c.Word(word(c.I, device)))
		c.T += 19
	}
	return true
}

// NMI raises the non-maskable interrupt.
func (c *CPU) NMI() {
	c.acknowledge()
	c.IFF1 = false
	c.jump(nmiAddress)
	c.T += 11
}

// acknowledge does what every kind of interrupt starts with.
func (c *CPU) acknowledge() {
	c.contacts++
	c.refresh()
	c.settleR()
	c.Halted = false
	c.now = 0
	c.Push(c.PC)
}

// enableInterrupts is EI.
func (c *CPU) enableInterrupts() {
	c.IFF1, c.IFF2 = true, true
	c.now = afterEI
	if c.requested {
		c.until = 0 // so that the Machine can deliver it
	}
}

// Request raises the maskable interrupt, and holds it until the program allows
// interrupts, as a real device does. Some programs allow them only for a moment
// at a time. The device's byte is as for [CPU.Interrupt].
func (m *Machine) Request(device byte) {
	m.requester = device
	m.requested = !m.Interrupt(device)
}

// deliverRequest takes a waiting interrupt if it can, and reports whether it has.
func (m *Machine) deliverRequest() bool {
	if !m.requested || m.ticking || !m.Interrupt(m.requester) {
		return false
	}
	m.requested = false
	return true
}
