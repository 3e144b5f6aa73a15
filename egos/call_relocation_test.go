package egos

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"
)

func TestTwoBindingsGiveAThird(t *testing.T) {
	b := newBench(t, "")
	rapid.Check(t, func(t *rapid.T) {
		// A program is bytes and addresses in any order.
		parts := rapid.SliceOf(rapid.IntRange(-0x100, 0xFFFF)).Draw(t, "parts")
		bind := func(origin uint16) (code []byte) {
			for _, part := range parts {
				if part < 0 {
					code = append(code, byte(part))
				} else {
					code = append(code, littleEndian(origin+uint16(part))...)
				}
			}
			return code
		}
		second := rapid.OneOf(rapid.Uint16Min(1), rapid.SampledFrom([]uint16{0x0100, 0x4000, 0xFF00})).Draw(t, "origin")
		table, err := VERA(bind(0), bind(second), second)
		if err != nil {
			t.Fatal(err)
		}

		b.run("INIT 02")
		b.install(KindBinary, "GAP", string(make([]byte, rapid.IntRange(0, 0x7AE0).Draw(t, "gap"))))
		program := b.install(KindCommand, "P", string(bind(0)))
		b.install(KindRelocation, "P", string(table))
		b.run("RELAD P")
		if got, want := b.ReadMemory(program.Body, program.Size()), bind(program.Body.Offset); !bytes.Equal(got, want) {
			t.Fatalf("at %v it is % X, want % X", program.Body, got, want)
		}
	})
}

func TestVERARefusesOtherDifferences(t *testing.T) {
	b := newBench(t, "")
	for _, test := range []struct {
		zero, other string
		origin      uint16
	}{
		{"\x00", "\x00\x00", 0x4000},
		{"\x00\x00", "\x40\x00", 0x4000},
		{"\x00\x00", "\x00\x41", 0x4000},
		{"\x00\x00", "\x00\x01", 0x4001},
		{"\x00\x00\x00", "\x00\x40\x40", 0x4000},
	} {
		_, err := VERA([]byte(test.zero), []byte(test.other), test.origin)
		b.wantError(err, ErrOperand)
	}
}

func TestVERAFromMachineCode(t *testing.T) {
	b := newBench(t, "")
	b.WriteMemory(ram(0x5000), dumpProgram(0))
	b.WriteMemory(ram(0x6000), dumpProgram(0x6000))
	b.cpu.IX, b.cpu.IY = 0x5000, 0x6000
	b.cpu.Push(0x7000)
	in := regs{BC: uint16(len(dumpProgram(0))), DE: 0x5000, HL: 0x5000}
	b.enter(0x22A8, in, in)
	b.wantMemory(ram(0x7000), "\x0F\x00\x1B\x00\x38\x00\xFF\xFF")
}

func TestRELADOperands(t *testing.T) {
	b := newBench(t, "")
	first, second := b.install(KindCommand, "A", word(1)), b.install(KindCommand, "B", word(2))
	for _, name := range []string{"A", "B", "C"} {
		b.install(KindRelocation, name, word(0), word(endOfTable))
	}
	b.run("RELAD A,B")
	b.wantMemory(first.Body, word(first.Body.Offset+1))
	b.wantMemory(second.Body, word(second.Body.Offset+2))
	b.fails("RELAD C", ErrNotFound)
	b.fails("RELAD A,", ErrNotFound)
	b.fails("RELAD A B", ErrOperand)
}
