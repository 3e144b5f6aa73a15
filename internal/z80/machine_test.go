package z80

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"strings"
	"testing"

	"example.com/dosfamily/shell"
)

const origin, exit = 0x8000, 0x0100

func loaded(code ...byte) *Machine {
	m := NewMachine(Z80, exit)
	m.Absent(0, 0x0FFF, "the ROM")
	m.SetBytes(origin, code)
	m.SP = 0xF000
	return m
}

func TestRoutinesAndNestedCalls(t *testing.T) {
	m := loaded(0x3E, 5, 0xCD, 0x33, 0x00, 0x3C, 0xC9, 0x87, 0xC9) // LD A,5; CALL 33H; INC A; RET; ADD A,A; RET
	m.Provide(0x33, "TWICE", func(ctx context.Context) error { return m.Call(ctx, origin+7) })
	var events []Event
	m.Trace = func(e Event) { events = append(events, e) }
	if err := m.Call(t.Context(), origin); err != nil || m.A != 11 || m.SP != 0xF000 {
		t.Errorf("A is %d and SP %04X (error: %v)", m.A, m.SP, err)
	}
	if len(events) != 1 || events[0].Caller != origin+5 || events[0].Before.A != 5 || events[0].After.A != 10 {
		t.Errorf("the trace is %+v", events)
	}

	m.Provide(0x33, "AGAIN", func(ctx context.Context) error { return m.Call(ctx, origin) })
	if err := m.Call(t.Context(), origin); !errors.Is(err, ErrTooDeep) || !errors.As(err, new(*shell.Fault)) {
		t.Errorf("endless recursion gives %v", err)
	}
}

func TestFaults(t *testing.T) {
	for want, code := range map[string][]byte{
		"at 0ABCH, which is a part of the ROM that is not provided; it came from 8001H, with 8004H": {0x3C, 0xCD, 0xBC, 0x0A},
		"at 9000H, where memory is empty; it came from 8000H":                                       {0xC3, 0x00, 0x90},
		"at 8001H, at a HALT with interrupts off; it came from 8000H":                               {0xF3, 0x76},
		"no interrupt will end": {0xFB, 0x76},
	} {
		err := loaded(code...).Call(t.Context(), origin)
		if fault, ok := errors.AsType[*shell.Fault](err); !ok || !strings.HasPrefix(err.Error(), fault.Error()) || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q in it", err, want)
		}
	}
}

func TestContextStopsEndlessLoop(t *testing.T) {
	m := loaded(0xD3, 0x01, 0x18, 0xFE) // OUT (1),A; JR $
	ctx, cancel := context.WithCancel(t.Context())
	m.Out = func(uint16, byte) { cancel() }
	if err := m.Call(ctx, origin); err != context.Canceled || m.T > 2*slice {
		t.Errorf("after %d T-states the error is %v", m.T, err)
	}
	stop := errors.New("stop")
	m.Out = func(uint16, byte) { m.Stop(stop) }
	if err := m.Call(t.Context(), origin); err != stop || m.PC != origin+2 {
		t.Errorf("at %04X the error is %v", m.PC, err)
	}
}

func TestRunningAllocatesNothing(t *testing.T) {
	m := loaded(0x06, 0x00, 0xCD, 0x33, 0x00, 0xDD, 0x34, 0x00, 0x10, 0xF8, 0xC9) // 256 times CALL 33H; INC (IX+0)
	m.Provide(0x33, "NOTHING", func(context.Context) error { return nil })
	if allocations := testing.AllocsPerRun(5, func() { _ = m.Call(t.Context(), origin) }); allocations != 0 || m.T == 0 {
		t.Errorf("%v allocations in %d T-states", allocations, m.T)
	}
}

func TestInterrupts(t *testing.T) {
	for mode, want := range []uint16{0x10, 0x38, 0x1234} {
		c := NewCPU(Z80)
		c.IM, c.I = byte(mode), 0x20
		c.SetWord(0x20D7, 0x1234)
		c.SetBytes(0, []byte{0xFB, 0x76}) // EI; HALT
		early := c.Interrupt(0xD7)
		c.Step()
		early = early || c.Interrupt(0xD7)
		c.Step()
		c.Step()
		if taken := c.Interrupt(0xD7); early || !taken || c.PC != want || c.Pop() != 2 || c.IFF1 || c.Halted {
			t.Errorf("mode %d: taken %v, early %v, PC %04X", mode, taken, early, c.PC)
		}
		c.IFF2 = true
		c.NMI()
		if c.PC != 0x66 || c.Pop() != want || !c.IFF2 {
			t.Errorf("after NMI, PC is %04X", c.PC)
		}
	}
}

func TestTickEndsHalt(t *testing.T) {
	m, ticks := loaded(0xFB, 0x76, 0x76, 0xC9), 0
	m.Period, m.Tick = 1000, func(context.Context) error { ticks++; return nil }
	if err := m.Call(t.Context(), origin); err != nil || ticks != 3 || m.T/1000 != 2 {
		t.Errorf("%d ticks in %d T-states (error: %v)", ticks, m.T, err)
	}
}

func TestHooks(t *testing.T) {
	m := loaded(0x2A, 0xFF, 0x37, 0x22, 0xFF, 0x0F, 0xC9) // LD HL,(37FFH); LD (0FFFH),HL
	m.OnRead(0x3800, 0x3BFF, func(uint16) byte { return 0x55 })
	m.OnWrite(0, 0x0FFF, func(uint16, byte) {})
	m.Mem[0x37FF] = 0x44
	if err := m.Call(t.Context(), origin); err != nil || m.HL() != 0x5544 || string(m.Bytes(0x0FFF, 2)) != "\x00\x55" {
		t.Errorf("HL is %04X and memory % X (error: %v)", m.HL(), m.Bytes(0x0FFF, 2), err)
	}
}

func TestKeyWait(t *testing.T) {
	for gap, want := range map[uint64]int{50: 1000, 4_000_000: 101} {
		var w KeyWait
		c, checks := NewCPU(Z80), 1
		for ; !w.Check(c); checks++ {
			c.T += gap
		}
		w.Reset()
		if checks != want || w.Check(c) {
			t.Errorf("checks %d T-states apart count as waiting after %d, want %d", gap, checks, want)
		}
	}
}

// TestEveryOpcodeIsAsItWas guards the core where the vectors are not at hand.
// Its digests are those of the core that passes them.
func TestEveryOpcodeIsAsItWas(t *testing.T) {
	for model, want := range map[Model]uint64{Z80: 0x8F64B9BA2D872112, I8080: 0x3C9028682EBBB331} {
		c, random, digest := NewCPU(model), rand.New(rand.NewPCG(1, 2)), fnv.New64a()
		for i := range c.Mem {
			c.Mem[i] = byte(random.Uint32())
		}
		for _, prefix := range []string{"", "\xCB", "\xED", "\xDD", "\xFD\xCB\x85"} {
			for op := range 256 * 8 {
				for _, r := range []*byte{&c.A, &c.F, &c.B, &c.C, &c.D, &c.E, &c.H, &c.L} {
					*r = byte(random.Uint32())
				}
				c.PC, c.Halted = uint16(random.Uint32()), false
				c.SetBytes(c.PC, append([]byte(prefix), byte(op)))
				c.Step()
				fmt.Fprint(digest, c.Registers, c.IX, c.IY, c.SP, c.PC, c.T, c.wz)
			}
		}
		digest.Write(c.Mem[:])
		if digest.Sum64() != want {
			t.Errorf("model %d: the digest is %#X, want %#X", model, digest.Sum64(), want)
		}
	}
}
