package loadfile

import "encoding/binary"

// Code puts a small program together from words of machine code, and works out the
// distances to its labels. The result needs no fixups. The zero Code is empty.
type Code struct {
	data       []byte
	labels     map[string]int
	references []reference
}

// A reference is a place for the distance from the end of an instruction to a label.
type reference struct {
	label string
	end   int
	short bool // it is a byte that counts words, and not a word that counts bytes
}

// The conditions of Jump.
const (
	IfZero    = 0x6
	Always    = 0x8
	IfNotZero = 0xE
)

// Words adds machine code.
func (c *Code) Words(words ...uint16) {
	for _, word := range words {
		c.data = binary.BigEndian.AppendUint16(c.data, word)
	}
}

// Text adds a text and a zero, and a second zero if the next address would be odd.
func (c *Code) Text(text string) {
	c.data = append(c.data, text...)
	c.data = append(c.data, make([]byte, 2-len(text)%2)...)
}

// Label names the next address.
func (c *Code) Label(name string) {
	if c.labels == nil {
		c.labels = map[string]int{}
	}
	c.labels[name] = len(c.data)
}

// Jump adds the instruction JR, which reaches 127 words either way.
func (c *Code) Jump(condition uint16, label string) {
	c.Words(0xE000 | condition<<8)
	c.references = append(c.references, reference{label, len(c.data), true})
}

// Point adds the instruction LDAR, which puts a label's address in a pair of registers.
func (c *Code) Point(pair uint16, label string) {
	c.Words(0x3400|pair, 0)
	c.references = append(c.references, reference{label, len(c.data), false})
}

// Program returns a program that starts at the first word, in system mode.
func (c *Code) Program() *Program {
	for _, r := range c.references {
		distance := c.labels[r.label] - r.end
		if r.short {
			c.data[r.end-1] = byte(distance / 2)
		} else {
			binary.BigEndian.PutUint16(c.data[r.end-2:], uint16(distance))
		}
	}
	data := append([]byte{0, mainOnly}, c.data...)
	return &Program{Flags: SystemMode, Blocks: []Block{{Size: len(data), Data: data}}}
}
