// Package monitor is the core of the systems' debuggers: it shows and changes
// memory and registers, steps, and disassembles. Where a manual describes a system's
// debugger, that system builds it from these functions. The others use [Monitor].
package monitor

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"math"
	"strings"

	"example.com/dosfamily/internal/z80"
)

// Flags shows the register F, with a dash for each bit that is clear or unused.
func Flags(f byte) string {
	const highestBit = 0x80
	text := []byte("SZ-H-PNC")
	for i := range text {
		if f&(highestBit>>i) == 0 {
			text[i] = '-'
		}
	}
	return string(text)
}

// Registers shows all the registers of the processor's model.
func Registers(c *z80.CPU) string {
	text := fmt.Sprintf("%v SP=%04X PC=%04X ", c.Registers, c.SP, c.PC)
	if c.Model == z80.I8080 {
		return text + Flags(c.F&^z80.FlagN)
	}
	return text + Flags(c.F) + fmt.Sprintf("\nAF'=%04X BC'=%04X DE'=%04X HL'=%04X IX=%04X IY=%04X", c.AF2, c.BC2, c.DE2, c.HL2, c.IX, c.IY)
}

// SetRegister sets a register or pair, such as A, HL or DE'. It reports whether
// the processor has such a register, and the value fits it.
func SetRegister(c *z80.CPU, name string, value uint16) bool {
	singles := map[string]*byte{"A": &c.A, "F": &c.F, "B": &c.B, "C": &c.C, "D": &c.D, "E": &c.E, "H": &c.H, "L": &c.L}
	pairs := map[string]func(uint16){"AF": c.SetAF, "BC": c.SetBC, "DE": c.SetDE, "HL": c.SetHL}
	words := map[string]*uint16{"SP": &c.SP, "PC": &c.PC}
	if c.Model == z80.Z80 {
		singles["I"] = &c.I
		maps.Copy(words, map[string]*uint16{"IX": &c.IX, "IY": &c.IY, "AF'": &c.AF2, "BC'": &c.BC2, "DE'": &c.DE2, "HL'": &c.HL2})
	}
	name = strings.ToUpper(name)
	switch {
	case singles[name] != nil && value <= math.MaxUint8:
		*singles[name] = byte(value)
	case pairs[name] != nil:
		pairs[name](value)
	case words[name] != nil:
		*words[name] = value
	default:
		return false
	}
	return true
}

// Characters shows bytes as ASCII, with a dot for each that is not printable.
func Characters(data []byte) string {
	text := bytes.Clone(data)
	for i, c := range text {
		if c < ' ' || c > '~' {
			text[i] = '.'
		}
	}
	return string(text)
}

// Peek returns memory without the side effects of a program's read.
func Peek(c *z80.CPU, address uint16, count int) []byte {
	data := make([]byte, count)
	for i := range data {
		data[i] = c.Mem[address+uint16(i)]
	}
	return data
}

// Find returns the first address, from start to the end of memory, that holds the
// wanted bytes.
func Find(c *z80.CPU, start uint16, wanted []byte) (address uint16, found bool) {
	i := bytes.Index(c.Mem[start:], wanted)
	return start + uint16(i), i >= 0
}

// Line shows an instruction with its address and bytes, and returns the next address.
func Line(c *z80.CPU, address uint16) (text string, next uint16) {
	text, length := Disassemble(c, address)
	code := fmt.Sprintf("% X", Peek(c, address, length))
	return fmt.Sprintf("%04X  %-12s %s", address, code, text), address + uint16(length)
}

// StepOver runs one instruction. If that calls a subroutine, or repeats itself as
// LDIR does, it runs on to the next instruction. It stops early at the program's exit.
func StepOver(ctx context.Context, m *z80.Machine) error {
	_, length := Disassemble(m.CPU, m.PC)
	start := m.PC
	next := start + uint16(length)
	stack := m.SP
	if err := m.Step(ctx); err != nil {
		return err
	}
	called := m.SP == stack-2 && m.Word(m.SP) == next && m.PC != next
	repeats := m.PC == start && m.Model == z80.Z80 && m.Mem[start] == prefixED
	for called || repeats {
		if err := m.Run(ctx, next); err != z80.ErrBreakpoint {
			return err
		}
		if int16(m.SP-stack) >= 0 { // otherwise it is a deeper call of the same subroutine
			break
		}
	}
	return nil
}
