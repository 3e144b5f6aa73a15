package monitor

import (
	"fmt"
	"strings"

	"example.com/dosfamily/internal/z80"
)

// Disassemble returns the instruction at an address, in the mnemonics of the
// processor's maker, and its length.
func Disassemble(c *z80.CPU, address uint16) (text string, length int) {
	d := decoder{memory: &c.Mem, next: address}
	if c.Model == z80.I8080 {
		text = d.expand(pattern(&intel, d.byte()))
	} else {
		text = d.zilog()
	}
	return text, int(d.next - address)
}

// The bytes that change the meaning of the next opcode on the Z80.
const (
	prefixCB = 0xCB // shifts and operations on bits
	prefixED = 0xED // further instructions
	prefixIX = 0xDD // IX in place of HL
	prefixIY = 0xFD // IY in place of HL
)

// An opcode has a group in its top two bits, and then two fields of three bits each.
const (
	fieldMask     = 0b111
	memoryOperand = 6 // the value of a field that names (HL)
	bitTestGroup  = 1 // after prefixCB
)

func group(op byte) byte       { return op >> 6 }
func middleField(op byte) byte { return op >> 3 & fieldMask }
func lowField(op byte) byte    { return op & fieldMask }

// A decoder reads one instruction.
type decoder struct {
	memory    *[memorySize]byte
	next      uint16 // the address of the first byte that has not been read
	index     string // IX or IY after a prefix
	displaced string // (IX+d), if the instruction has it
}

func (d *decoder) byte() byte {
	d.next++
	return d.memory[d.next-1]
}

// A match is an opcode with the text of its form.
type match struct {
	*syntax
	op   byte
	text string
}

// pattern finds an opcode's form. An opcode without one does nothing, like NOP.
func pattern(s *syntax, op byte) match {
	for _, f := range s.forms {
		if op&f.mask == f.bits {
			return match{s, op, f.text}
		}
	}
	return match{s, op, "NOP"}
}

// zilog decodes an instruction of the Z80.
func (d *decoder) zilog() string {
	op := d.byte()
	d.index = map[byte]string{prefixIX: "IX", prefixIY: "IY"}[op]
	if d.index != "" {
		if next := d.memory[d.next]; next == prefixIX || next == prefixIY || next == prefixED {
			return "NOP" // the later prefix cancels this one
		}
		op = d.byte()
	}
	switch {
	case op == prefixED:
		return d.expand(pattern(&afterED, d.byte()))
	case op == prefixCB && d.index == "":
		return d.expand(pattern(&afterCB, d.byte()))
	case op == prefixCB:
		return d.indexedBitOperation()
	}
	m := pattern(&zilog, op)
	usesMemory := strings.Contains(m.text, "r") && middleField(op) == memoryOperand ||
		strings.Contains(m.text, "s") && lowField(op) == memoryOperand
	if d.index != "" && usesMemory {
		d.displace()
	}
	return d.expand(m)
}

// indexedBitOperation decodes what follows an index prefix and CB. Such an
// instruction always works on memory. If its opcode names a register, that register
// gets a copy of the result.
func (d *decoder) indexedBitOperation() string {
	d.displace()
	op := d.byte()
	m := pattern(&afterCB, op&^fieldMask|memoryOperand)
	if lowField(op) == memoryOperand || group(op) == bitTestGroup {
		return d.expand(m)
	}
	return d.expand(m) + "," + m.word('r', lowField(op))
}

// displace reads the d of (IX+d).
func (d *decoder) displace() {
	offset := int(int8(d.byte()))
	if offset < 0 {
		d.displaced = "(" + d.index + "-" + number(-offset, 2) + ")"
	} else {
		d.displaced = "(" + d.index + "+" + number(offset, 2) + ")"
	}
}

// word returns the nth of the words that a letter of a form can stand for.
func (m match) word(letter rune, n byte) string {
	return strings.ReplaceAll(strings.Fields(m.words[letter])[n], "_", " ")
}

// expand replaces each lower-case letter of a form by its operand.
func (d *decoder) expand(m match) string {
	var text strings.Builder
	for _, letter := range m.text {
		text.WriteString(d.operand(m, letter))
	}
	return text.String()
}

func (d *decoder) operand(m match, letter rune) string {
	middle := middleField(m.op)
	switch letter {
	case 'r':
		return d.indexed(m.word('r', middle))
	case 's':
		return d.indexed(m.word('r', lowField(m.op)))
	case 'p', 'q':
		return d.indexed(m.word(letter, middle>>1))
	case 'h':
		return d.indexed("HL")
	case 'c', 'a', 'i':
		return m.word(letter, middle)
	case 'j':
		return m.word('c', middle&3)
	case 'b':
		return fmt.Sprint(middle)
	case 't':
		return number(int(middle)*8, 2)
	case 'n':
		return number(int(d.byte()), 2)
	case 'w':
		low := d.byte()
		high := d.byte()
		return number(int(high)<<8|int(low), 4)
	case 'e':
		offset := int8(d.byte())
		return number(int(d.next+uint16(offset)), 4)
	}
	return string(letter)
}

// indexed puts the index register in the place of HL or its halves.
func (d *decoder) indexed(name string) string {
	switch {
	case d.index == "":
	case name == "(HL)":
		return d.displaced
	case name == "HL":
		return d.index
	case (name == "H" || name == "L") && d.displaced == "":
		return d.index + name
	}
	return name
}

// number writes a value in hexadecimal for an assembler: with H after it, and
// starting with a digit.
func number(value, digits int) string {
	text := fmt.Sprintf("%0*XH", digits, value)
	if text[0] > '9' {
		return "0" + text
	}
	return text
}
