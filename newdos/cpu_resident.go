package newdos

import (
	"context"
	"slices"
	"strings"
)

// This file has the entry points through which a program leaves code in memory:
// timer routines, and routines that run when *NAME is typed.

// Offsets in the block of a timer routine.
const (
	timerPeriod = 2
	timerCount  = 3
	timerCode   = 4
)

// enterAddTimer registers the routine whose block is at DE.
func (p *processor) enterAddTimer(context.Context) error {
	block := p.DE()
	p.removeTimerAt(block)
	run := func(ctx context.Context) error {
		// The count is in the program's memory, where the program may change it.
		p.Mem[block+timerCount]--
		if p.Mem[block+timerCount] != 0 {
			return nil
		}
		p.Mem[block+timerCount] = p.Mem[block+timerPeriod]
		_, err := p.callSubroutine(ctx, block+timerCode, 0)
		return err
	}
	p.sys.timers = append(p.sys.timers, &Timer{run: run, address: block})
	return nil
}

func (p *processor) enterRemoveTimer(context.Context) error {
	p.removeTimerAt(p.DE())
	return nil
}

func (p *processor) removeTimerAt(block uint16) {
	if i := slices.IndexFunc(p.sys.timers, func(t *Timer) bool { return t.address == block }); i >= 0 {
		p.sys.RemoveTimer(p.sys.timers[i])
	}
}

// Offsets in the block of a *name routine.
const (
	routineName = 4
	routineCode = routineName + routineNameLength
)

func (p *processor) routineNameAtHL() string {
	return strings.TrimRight(string(p.Bytes(p.HL()+routineName, routineNameLength)), " ")
}

func (p *processor) enterAddRoutine(context.Context) error {
	block := p.HL()
	return p.answer(p.sys.AddRoutine(p.routineNameAtHL(), func(ctx context.Context, _ string) error {
		return p.runCode(ctx, func() error {
			p.PC = block + routineCode
			p.SetHL(p.sys.arguments)
			return nil
		})
	}))
}

func (p *processor) enterRemoveRoutine(context.Context) error {
	return p.answer(p.sys.RemoveRoutine(p.routineNameAtHL()))
}
