package floppy

import "encoding/binary"

// A cursor reads the parts of an image one after another. Past the end it gives
// zeros, so that a parser needs to ask only once whether it ran out.
type cursor struct {
	data []byte
	at   int
}

func (c *cursor) take(n int) []byte {
	c.at += n
	if c.ranOut() {
		return make([]byte, n)
	}
	return c.data[c.at-n : c.at : c.at]
}

func (c *cursor) byte() byte { return c.take(1)[0] }

// word reads a little-endian number of 16 bits.
func (c *cursor) word() int { return int(binary.LittleEndian.Uint16(c.take(2))) }

func (c *cursor) rest() []byte { return c.data[min(c.at, len(c.data)):] }

func (c *cursor) ranOut() bool { return c.at > len(c.data) }
