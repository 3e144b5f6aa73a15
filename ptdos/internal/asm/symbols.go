package asm

import (
	"cmp"
	"slices"
	"strings"
)

type symbol struct {
	name       string
	value      uint16
	known      bool
	register   bool
	definition *statement // nil if it is only used
	uses       []string   // line numbers
}

func (a *assembler) define(st *statement, value uint16, known bool) {
	upper := strings.ToUpper(st.label)
	number, isRegister := register(upper)
	switch {
	case !isName(st.label):
		st.fail(BadLabel)
	case isRegister && st.is("EQU") && value == number: // older assemblers needed such lines
	case isRegister, a.symbols[st.label] != nil:
		st.fail(Duplicate)
	default:
		sym := &symbol{name: st.label, value: value, known: known, definition: st}
		a.symbols[st.label] = sym
		if a.folded[upper] == nil {
			a.folded[upper] = sym
		}
	}
}

func (a *assembler) equate(st *statement) {
	if st.label == "" {
		st.fail(MissingLabel)
		return
	}
	trial := *st
	value := a.evaluate(&trial, st.operand)
	a.define(st, value, trial.fault != Undefined)
}

// resolveEquates gives a value to each EQU that uses a later symbol. It goes
// both ways, so that a chain of them may run in either direction.
func (a *assembler) resolveEquates() {
	for _, st := range slices.Backward(a.statements) {
		a.resolveEquate(st)
	}
	for _, st := range a.statements {
		a.resolveEquate(st)
	}
}

func (a *assembler) resolveEquate(st *statement) {
	if sym := a.symbols[st.label]; sym != nil && sym.definition == st && !sym.known {
		trial := statement{address: st.address}
		sym.value = a.evaluate(&trial, st.operand)
		sym.known = trial.fault != Undefined
	}
}

// lookup prefers a symbol in the same case, but takes one in any.
func (a *assembler) lookup(st *statement, name string) uint16 {
	upper := strings.ToUpper(name)
	sym := cmp.Or(a.symbols[name], a.folded[upper])
	if sym == nil {
		sym = &symbol{name: upper}
		sym.value, sym.register = register(upper)
		sym.known = sym.register
		if a.final {
			a.symbols[upper], a.folded[upper] = sym, sym
		}
	}
	if n := len(sym.uses); a.final && (n == 0 || sym.uses[n-1] != st.number) {
		sym.uses = append(sym.uses, st.number)
	}
	if !sym.known {
		st.fail(Undefined)
		return 0
	}
	return sym.value
}
