package z80

import (
	"fmt"
	"hash/maphash"
)

// A program that waits for hardware that is not here would hang in silence. The
// Machine watches for two kinds of such a wait, and warns once. It lets the program
// run on, since the user may know better and can always stop it.
const (
	// patience is how many T-states a wait must last. That is about five seconds on
	// the machines, and longer than the time-outs of their programs.
	patience = 10_000_000

	// pollGap is the most T-states that lie between two reads in a polling loop.
	pollGap = 2000

	// floatingBus is what a read gives when no device answers.
	floatingBus = 0xFF
)

// A pollWatch follows a loop that reads a device that is not here.
type pollWatch struct {
	since, last uint64    // T at the loop's first and latest read
	registers   Registers // at the latest read
	routines    uint64    // Machine.routineCalls at the latest read
}

// A loopWatch follows a program that has stopped using the world outside its memory.
type loopWatch struct {
	contacts   uint64 // CPU.contacts when last looked at
	quietSince uint64 // T when that last changed

	// The state that the program is expected to come back to, if it is in a loop.
	sampledAt uint64
	registers Registers
	memory    uint64 // a hash
}

var memorySeed = maphash.MakeSeed()

// AbsentPort is what a system's In function returns for a port that it does not
// have. If a program keeps waiting on the port, the Machine warns of it.
func (m *Machine) AbsentPort(port uint16) byte {
	if m.pollsInVain() {
		m.warn("reads port %02XH again and again, and no device is there", byte(port))
	}
	return floatingBus
}

// AbsentDevice is AbsentPort for a read hook. It names a device that lies in memory
// and is not here, such as "the disk controller at 37ECH".
func (m *Machine) AbsentDevice(name string) byte {
	if m.pollsInVain() {
		m.warn("waits for %s, which is not provided", name)
	}
	return floatingBus
}

// pollsInVain notes a read of an absent device, and reports whether such reads
// have followed each other closely for a long time.
func (m *Machine) pollsInVain() bool {
	w := &m.poll
	// A loop that also calls the system, each time with other values, is at work. It
	// may be printing a text, and checking a status that always says "ready".
	atWork := m.routineCalls != w.routines && m.steadyRegisters() != w.registers
	if atWork || m.T-w.last > pollGap {
		w.since = m.T
	}
	w.last = m.T
	w.registers = m.steadyRegisters()
	w.routines = m.routineCalls
	return !m.warned && m.T-w.since >= patience
}

// steadyRegisters leaves out R, which counts on in any loop.
func (m *Machine) steadyRegisters() Registers {
	registers := m.Registers
	registers.R = 0
	return registers
}

// watchForEndlessLoop is called between runs of instructions. It warns of a program
// that has come back to the same registers and memory without touching a port, a
// hook or a routine. Only an interrupt can take it out of that loop, and none has come.
func (m *Machine) watchForEndlessLoop() {
	w := &m.loop
	switch {
	case w.contacts != m.contacts:
		w.contacts = m.contacts
		w.quietSince = m.T
	case m.warned || m.T-w.quietSince < patience:
	case m.T-w.sampledAt >= patience:
		w.sampledAt = m.T
		w.registers = m.steadyRegisters()
		w.memory = maphash.Bytes(memorySeed, m.Mem[:])
	case m.T != w.sampledAt && m.steadyRegisters() == w.registers && maphash.Bytes(memorySeed, m.Mem[:]) == w.memory:
		m.warn("%s", m.describeEndlessLoop())
	}
}

func (m *Machine) describeEndlessLoop() string {
	const waits = "is in a loop that only an interrupt can end, and "
	switch {
	case !m.IFF1:
		return waits + "has turned interrupts off"
	case m.Model == I8080 || m.IM == 0:
		return waits + "no device here sends an RST"
	case m.IM == 1:
		return waits + "no device here raises the one of mode 1, at 0038H"
	}
	return waits + fmt.Sprintf("no device here raises one of mode 2, through the table at %02X00H", m.I)
}

func (m *Machine) warn(format string, args ...any) {
	m.warned = true
	if m.Warn != nil {
		m.Warn(fmt.Errorf("the program at %04XH %s", m.previous, fmt.Sprintf(format, args...)))
	}
}

// resetWatches starts afresh for a new program.
func (m *Machine) resetWatches() {
	m.warned = false
	m.poll = pollWatch{since: m.T, last: m.T}
	m.loop = loopWatch{contacts: m.contacts, quietSince: m.T}
}
