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

type decoder struct {
	memory    *[1 << 16]byte
	next      uint16
	index     string // IX or IY after a prefix
	displaced string // (IX+d), if the instruction has it
}

func (d *decoder) byte() byte {
	d.next++
	return d.memory[d.next-1]
}

type match struct {
	*syntax
	op   byte
	text string
}

// pattern takes an opcode that has no form for one that does nothing.
func pattern(s *syntax, op byte) match {
	for _, f := range s.forms {
		if op&f.mask == f.bits {
			return match{s, op, f.text}
		}
	}
	return match{s, op, "NOP"}
}

func (d *decoder) zilog() string {
	const memoryOperand = 6
	op := d.byte()
	if d.index = map[byte]string{0xDD: "IX", 0xFD: "IY"}[op]; d.index != "" {
		if next := d.memory[d.next]; next == 0xDD || next == 0xED || next == 0xFD {
			return "NOP"
		}
		op = d.byte()
	}
	switch {
	case op == 0xED:
		return d.expand(pattern(&afterED, d.byte()))
	case op == 0xCB && d.index == "":
		return d.expand(pattern(&afterCB, d.byte()))
	case op == 0xCB:
		d.displace()
		op = d.byte()
		m := pattern(&afterCB, op&^7|memoryOperand)
		if op&7 == memoryOperand || op>>6 == 1 {
			return d.expand(m)
		}
		return d.expand(m) + "," + m.word('r', op&7)
	}
	m := pattern(&zilog, op)
	if d.index != "" && (strings.Contains(m.text, "r") && op>>3&7 == memoryOperand || strings.Contains(m.text, "s") && op&7 == memoryOperand) {
		d.displace()
	}
	return d.expand(m)
}

func (d *decoder) displace() {
	sign, offset := "+", int(int8(d.byte()))
	if offset < 0 {
		sign, offset = "-", -offset
	}
	d.displaced = "(" + d.index + sign + number(offset, 2) + ")"
}

func (m match) word(letter rune, n byte) string {
	return strings.ReplaceAll(strings.Fields(m.words[letter])[n], "_", " ")
}

func (d *decoder) expand(m match) string {
	var text strings.Builder
	for _, letter := range m.text {
		text.WriteString(d.operand(m, letter))
	}
	return text.String()
}

func (d *decoder) operand(m match, letter rune) string {
	switch middle := m.op >> 3 & 7; letter {
	case 'r':
		return d.indexed(m.word('r', middle))
	case 's':
		return d.indexed(m.word('r', m.op&7))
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
		return number(int(d.byte())|int(d.byte())<<8, 4)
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

// number writes hexadecimal as an assembler wants it.
func number(value, digits int) string {
	text := fmt.Sprintf("%0*XH", digits, value)
	if text[0] > '9' {
		return "0" + text
	}
	return text
}
