package z80

import (
	"fmt"

	"example.com/dosfamily/shell"
)

// A Fault ends a program that has gone where it cannot go on. It wraps the
// [shell.Fault] that a system's users look for.
type Fault struct {
	Address uint16
	From    uint16 // the instruction that led there
	Return  uint16 // the top of the stack: after a CALL, its return address
	Reason  string // as shell.Fault's Cause
}

func (f *Fault) Error() string {
	return fmt.Sprintf("%v, with %04XH on top of the stack", f.Unwrap(), f.Return)
}

func (f *Fault) Unwrap() error {
	return &shell.Fault{Address: uint32(f.Address), From: uint32(f.From), Cause: f.Reason}
}

// tooDeep is ErrTooDeep together with the Fault that says where it happened.
type tooDeep struct{ fault *Fault }

func (e tooDeep) Error() string   { return e.fault.Error() }
func (e tooDeep) Unwrap() []error { return []error{ErrTooDeep, e.fault} }

func (m *Machine) depthFault() error {
	return tooDeep{&Fault{m.PC, m.previous, m.Word(m.SP), "where " + ErrTooDeep.Error()}}
}

func (m *Machine) haltFault() error {
	reason := "at a HALT with interrupts off"
	if m.IFF1 {
		reason = "at a HALT that no interrupt will end"
	}
	m.Halted = false
	return &Fault{m.PC - 1, m.earlier, m.Word(m.SP), reason}
}

func (m *Machine) absenceFault() error {
	what := "the system"
	for _, a := range m.absent {
		if a.first <= m.PC && m.PC <= a.last {
			what = a.what
		}
	}
	return &Fault{m.PC, m.previous, m.Word(m.SP), "which is a part of " + what + " that is not provided"}
}
