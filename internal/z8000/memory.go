package z8000

import (
	"encoding/binary"
	"fmt"
)

// An Address is a segment number times 65,536, plus an offset.
type Address uint32

// At returns the address of an offset in a segment.
func At(segment int, offset uint16) Address { return Address(segment&0x7F)<<16 | Address(offset) }

// FromPointer returns the address that a pointer names. A pointer is how the
// processor stores an address: the segment is in bits 30 to 24, and the offset
// in the low word.
func FromPointer(pointer uint32) Address { return At(int(pointer>>24), uint16(pointer)) }

// Pointer returns the address as the processor stores it, with the top bit set.
func (a Address) Pointer() uint32 { return 1<<31 | uint32(a.Segment())<<24 | uint32(a.Offset()) }

// Segment returns the number of the address's segment.
func (a Address) Segment() int { return int(a >> 16 & 0x7F) }

// Offset returns the address's place within its segment.
func (a Address) Offset() uint16 { return uint16(a) }

// WithOffset returns another address in the same segment.
func (a Address) WithOffset(offset uint16) Address { return a&^0xFFFF | Address(offset) }

// Add returns the address so many bytes on. It wraps round within the segment.
func (a Address) Add(bytes int) Address { return a.WithOffset(uint16(a) + uint16(bytes)) }

// String writes the address as Zilog's assembler does: the segment in decimal, and
// the offset in hexadecimal.
func (a Address) String() string { return fmt.Sprintf("<<%d>>%04XH", a.Segment(), a.Offset()) }

// A Segment is 64 KB of memory.
type Segment [1 << 16]byte

// word reads a word. The chip ignores the low bit of a word's address.
func (s *Segment) word(offset uint16) uint16 {
	return binary.BigEndian.Uint16(s[offset&^1:])
}

func (s *Segment) setWord(offset, value uint16) {
	binary.BigEndian.PutUint16(s[offset&^1:], value)
}

// Memory maps segment numbers to memory. The chip tells the machine whether it
// is fetching instructions or data, so a number may lead to different memory
// for each. A nil entry has no memory, and an access to it stops the run.
type Memory struct {
	Code [128]*Segment
	Data [128]*Segment // the stack is here too
}

// Map gives a segment number the same memory for instructions and for data.
func (m *Memory) Map(number int, s *Segment) {
	m.Code[number] = s
	m.Data[number] = s
}

// A width is the type of an operand: a byte, a word or a long word. Most
// instructions exist in two or three widths, and are written once for all.
type width interface{ uint8 | uint16 | uint32 }

// The compiler works these out for each width, so they cost nothing in a run.
func isByte[T width]() bool { return uint32(^T(0)) == 0xFF }
func isLong[T width]() bool { return uint32(^T(0)) == 0xFFFFFFFF }
func signBit[T width]() T   { return ^(^T(0) >> 1) }

// sizeOf returns a width in bytes.
func sizeOf[T width]() int {
	switch {
	case isByte[T]():
		return 1
	case isLong[T]():
		return 4
	}
	return 2
}

// signed returns a value as a number in two's complement.
func signed[T width](value T) int64 {
	return int64(value^signBit[T]()) - int64(signBit[T]())
}

func read[T width](c *CPU, at Address) T {
	return readFrom[T](c, c.Data[at.Segment()], at)
}

func write[T width](c *CPU, at Address, value T) {
	writeTo(c, c.Data[at.Segment()], at, value)
}

// readProgram reads data that lies among the instructions.
func readProgram[T width](c *CPU, at Address) T {
	return readFrom[T](c, c.Code[at.Segment()], at)
}

func readFrom[T width](c *CPU, s *Segment, at Address) T {
	offset := at.Offset()
	switch {
	case s == nil:
		c.halt(NoData, at)
		return 0
	case isByte[T]():
		return T(s[offset])
	case isLong[T]():
		return T(uint32(s.word(offset))<<16 | uint32(s.word(offset+2)))
	}
	return T(s.word(offset))
}

func writeTo[T width](c *CPU, s *Segment, at Address, value T) {
	offset := at.Offset()
	switch {
	case s == nil:
		c.halt(NoData, at)
	case isByte[T]():
		s[offset] = byte(value)
	case isLong[T]():
		s.setWord(offset, uint16(uint32(value)>>16))
		s.setWord(offset+2, uint16(value))
	default:
		s.setWord(offset, uint16(value))
	}
}

// fetch returns the next word of the instruction.
func (c *CPU) fetch() uint16 {
	word := c.code.word(c.pc)
	c.pc += 2
	return word
}
