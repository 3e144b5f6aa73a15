package z80

import (
	"context"
	"errors"
	"fmt"
)

// Errors of a run.
var (
	ErrBreakpoint = errors.New("breakpoint")
	ErrTooDeep    = fmt.Errorf("programs and system calls are nested more than %d deep", maxDepth)
)

const (
	maxDepth = 64

	// slice is how many T-states pass between looks at the context.
	slice = 1 << 16

	// emptyRun is how many NOPs in a row count as memory that holds nothing.
	emptyRun = 128

	// routineTime is what a routine costs, so that time passes in any loop.
	routineTime = 20
)

// A Routine is Go code that stands for machine code at some address. It finds
// its arguments in the registers, and leaves its results there. If it leaves PC
// as it was, it returns to its caller as RET does. Its error ends the run.
type Routine func(ctx context.Context) error

// A Machine runs programs whose ROM and operating system are Go routines.
type Machine struct {
	*CPU

	// Tick, if not nil, is called every Period T-states, between instructions.
	// It may raise an interrupt, Call a subroutine, or draw the screen.
	Tick   func(ctx context.Context) error
	Period uint64

	// Trace, if not nil, is called after each routine.
	Trace func(Event)

	// Warn, if not nil, is told once in a run that the program seems to wait for a
	// device or an interrupt that is not here. See [Machine.AbsentPort].
	Warn func(error)

	exit     uint16
	routines map[uint16]namedRoutine
	absent   []absence
	nextTick uint64
	ticking  bool  // Tick is running
	depth    int   // how many runs are within one another
	stopped  error // what Stop was given

	requester byte // the byte of the device whose interrupt is waiting

	routineCalls uint64 // not counting those during a Tick
	poll         pollWatch
	loop         loopWatch
	warned       bool
}

// An Event is one call of a routine.
type Event struct {
	Name          string
	Entry, Caller uint16 // Caller is the return address
	Before, After Registers
	Err           error
}

type namedRoutine struct {
	name string
	run  Routine
}

type absence struct {
	first, last uint16
	what        string
}

// Bits of CPU.stops.
const (
	stopRoutine = 1 << iota
	stopAbsent
	stopExit
	stopBreakpoint
)

// NewMachine returns a machine with empty memory. A program or subroutine that
// reaches the address exit has ended, so that should lie in the system's own area.
func NewMachine(model Model, exit uint16) *Machine {
	m := &Machine{CPU: NewCPU(model), exit: exit, routines: map[uint16]namedRoutine{}}
	m.stops[exit] = stopExit
	m.In = m.AbsentPort
	return m
}

// Exit returns the address at which a run ends.
func (m *Machine) Exit() uint16 { return m.exit }

// Provide puts a routine at an address, whatever memory holds there. A nil
// routine takes it away again.
func (m *Machine) Provide(address uint16, name string, routine Routine) {
	m.routines[address] = namedRoutine{name, routine}
	m.stops[address] = m.stops[address]&^stopRoutine | flagIf(routine != nil, stopRoutine)
}

// Withdraw takes away the routine at an address, if there is one. It is quick
// enough for a write hook, through which a program may put its own code there.
func (m *Machine) Withdraw(address uint16) { m.stops[address] &^= stopRoutine }

// Absent marks addresses at which the original had code that is not here, apart
// from the routines provided. A jump there is a Fault, which names what it was,
// such as "the ROM".
func (m *Machine) Absent(first, last uint16, what string) {
	m.absent = append(m.absent, absence{first, last, what})
	for address := int(first); address <= int(last); address++ {
		m.stops[address] |= stopAbsent
	}
}

// Present undoes Absent, for addresses at which a program has put code of its own.
func (m *Machine) Present(first, last uint16) {
	for address := int(first); address <= int(last); address++ {
		m.stops[address] &^= stopAbsent
	}
}

// Attend tells the machine that the system stands in for an interrupt that the
// program may be waiting for, such as by putting keys into its memory. A Tick
// that does so calls Attend, and there is then no warning of an endless loop.
func (m *Machine) Attend() { m.contacts++ }

// Stop ends the run with an error after the present instruction. It is for the
// functions of ports and memory hooks, which cannot return one.
func (m *Machine) Stop(err error) {
	m.stopped = err
	m.until = 0
}

// Call runs the subroutine at an address until it returns. A routine may use it,
// to reach a program's own driver. PC is the same afterwards, unless it fails.
func (m *Machine) Call(ctx context.Context, address uint16) error {
	resume, halted := m.PC, m.Halted
	m.Push(m.exit)
	m.PC = address
	m.Halted = false
	if err := m.Run(ctx); err != nil {
		return err
	}
	m.PC, m.Halted = resume, halted
	return nil
}

// Run runs from PC until the program reaches the exit, when it returns nil. It
// returns ErrBreakpoint on coming to one of the breakpoints, which do not hold
// within a nested Call. Any other error is a *Fault, the context's or a
// routine's. The Fault of runs that are nested too deeply also matches ErrTooDeep.
func (m *Machine) Run(ctx context.Context, breakpoints ...uint16) error {
	if m.depth >= maxDepth {
		return m.depthFault()
	}
	if m.depth == 0 {
		m.resetWatches()
		m.requested = false
	}
	m.contacts++ // a Tick that calls the program's code is an interrupt that has come
	m.depth++
	m.markBreakpoints(breakpoints, stopBreakpoint)
	defer func() {
		m.depth--
		m.markBreakpoints(breakpoints, 0)
	}()
	for m.PC != m.exit || m.Halted {
		if err := m.advance(ctx, slice); err != nil {
			return err
		}
		for _, address := range breakpoints {
			if m.PC == address && !m.Halted {
				return ErrBreakpoint
			}
		}
	}
	return nil
}

func (m *Machine) markBreakpoints(addresses []uint16, mark byte) {
	for _, address := range addresses {
		m.stops[address] = m.stops[address]&^stopBreakpoint | mark
	}
}

// Step runs one instruction or one routine, unless PC is at the exit.
func (m *Machine) Step(ctx context.Context) error {
	if m.PC == m.exit {
		return nil
	}
	return m.advance(ctx, 0)
}

// advance runs a routine, or instructions for at most so many T-states.
func (m *Machine) advance(ctx context.Context, budget uint64) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	m.watchForEndlessLoop()
	timed := m.Tick != nil && m.Period > 0 && !m.ticking
	if timed && m.T >= m.nextTick {
		pc := m.PC
		err = m.tick(ctx)
		if m.Halted && m.IFF1 {
			m.Halted = false // the tick stands for the interrupt that it waited for
		}
		if err != nil || m.PC != pc {
			return err
		}
	}

	if m.deliverRequest() {
		return nil
	}
	if m.requested && m.IFF1 {
		budget = 0 // the interrupt comes after the one instruction that follows EI
	}

	switch stop := m.stops[m.PC]; {
	case m.Halted && m.IFF1 && timed:
		m.T = max(m.T, m.nextTick)
	case m.Halted:
		return m.haltFault()
	case stop&stopRoutine != 0:
		err = m.runRoutine(ctx)
	case stop&stopAbsent != 0:
		return m.absenceFault()
	default:
		until := m.T + budget
		if timed {
			until = min(until, m.nextTick)
		}
		err = m.runInstructions(until)
	}
	if m.stopped != nil {
		err, m.stopped = m.stopped, nil
	}
	return err
}

func (m *Machine) tick(ctx context.Context) error {
	m.nextTick = m.T + m.Period
	m.ticking = true
	defer func() { m.ticking = false }()
	return m.Tick(ctx)
}

// runInstructions runs until T reaches a value. A long row of NOPs, whose opcode is
// zero, is a Fault: the program has jumped into memory that holds nothing.
func (m *Machine) runInstructions(until uint64) error {
	m.run(until)
	if m.Mem[m.previous] != 0 || m.PC != m.previous+1 {
		return nil
	}
	for i := range uint16(emptyRun) {
		if m.Mem[m.previous+i] != 0 {
			return nil
		}
	}
	return &Fault{Address: m.previous, From: m.earlier, Return: m.Word(m.SP), Reason: "where memory is empty"}
}

func (m *Machine) runRoutine(ctx context.Context) error {
	routine := m.routines[m.PC]
	event := Event{Name: routine.name, Entry: m.PC, Caller: m.Word(m.SP), Before: m.Registers}
	m.T += routineTime
	m.contacts++
	if !m.ticking {
		m.routineCalls++
	}
	event.Err = routine.run(ctx)
	if event.Err == nil && m.PC == event.Entry {
		m.PC = m.Pop()
	}
	m.previous = event.Entry
	if m.Trace != nil {
		event.After = m.Registers
		m.Trace(event)
	}
	return event.Err
}
