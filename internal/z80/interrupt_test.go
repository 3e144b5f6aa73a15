package z80

import (
	"context"
	"testing"
)

// TestRequestWaitsForEI has a program that allows interrupts for one instruction in each long round.
func TestRequestWaitsForEI(t *testing.T) {
	const ticks = 5
	m := loaded(
		0x10, 0xFE, // DJNZ $
		0xFB, 0x0C, 0xF3, // EI; INC C; DI
		0x18, 0xF9, // JR to the start
	)
	m.IM = 1
	m.Period = 10_000
	m.Tick = func(context.Context) error {
		m.Request(0xFF)
		return nil
	}
	var interrupted []uint16
	m.Provide(mode1Address, "", func(context.Context) error {
		interrupted = append(interrupted, m.Word(m.SP))
		return nil
	})
	m.PC = origin
	for m.T < ticks*m.Period {
		if err := m.advance(t.Context(), ticks*m.Period-m.T); err != nil {
			t.Fatal(err)
		}
	}
	if len(interrupted) != ticks {
		t.Fatalf("%d of %d interrupts were taken", len(interrupted), ticks)
	}
	for _, address := range interrupted {
		if address != origin+4 {
			t.Errorf("an interrupt came at %04X, and not after the instruction that follows EI", address)
		}
	}
}
