package egos

import (
	"fmt"
	"math/bits"

	"example.com/dosfamily/internal/z80"
)

// The address space.
const (
	// The window is the addresses at which one of the segments appears.
	windowStart = 0x4000 // below it lies the ROM
	windowEnd   = 0xC000 // from here on, all segments share the RAM

	wordSize     = 2
	memorySize   = 0x10000
	segmentCount = 8

	// empty is what cleared memory holds. It also ends a name, a text and the chain.
	empty     = 0xFF
	emptyWord = 0xFFFF
)

// A Segment is one of the eight banks of RAM from 4000H to BFFFH. Its number has
// one bit set: 01H, 02H, 04H and so on to 80H.
type Segment byte

const (
	noSegment    Segment = 0 // all are switched off
	firstSegment Segment = 0x01
)

func (s Segment) valid() bool { return bits.OnesCount8(byte(s)) == 1 }

// At returns an address in the segment.
func (s Segment) At(offset uint16) Address { return Address{s, offset} }

// An Address is a place in memory. Outside 4000H to BFFFH all segments are alike.
type Address struct {
	Segment Segment
	Offset  uint16
}

// String returns the address as CAT shows it: 01.4000.
func (a Address) String() string { return fmt.Sprintf("%02X.%04X", byte(a.Segment), a.Offset) }

// plus returns the address n bytes further on. It wraps round, as the processor does.
func (a Address) plus(n int) Address { return a.Segment.At(a.Offset + uint16(n)) }

func (a Address) inROM() bool    { return a.Offset < windowStart }
func (a Address) inWindow() bool { return windowStart <= a.Offset && a.Offset < windowEnd }

// same reports whether two addresses name one byte.
func (a Address) same(b Address) bool { return a == b || a.Offset == b.Offset && !a.inWindow() }

// shared returns an address that lies outside the segments.
func shared(offset uint16) Address { return firstSegment.At(offset) }

// A window is the bytes of one segment.
type window = [windowEnd - windowStart]byte

// memory is the processor's 64 KB, together with the segments that are switched off.
type memory struct {
	flat     *[memorySize]byte    // what the processor sees
	selected Segment              // the segment whose bytes are in flat
	parked   [segmentCount]window // the bytes of the other segments
	touched  Segment              // a bit for each parked segment that has been used
}

func fill(data []byte) {
	for i := range data {
		data[i] = empty
	}
}

func (m *memory) powerOn(cpu *z80.CPU) {
	m.flat = &cpu.Mem
	m.selected = firstSegment
	fill(m.flat[:])
}

func (m *memory) window() *window { return (*window)(m.flat[windowStart:]) }

// parking returns where a segment is kept while it is switched off. It fills that
// place only on first use, since most segments are never used.
func (m *memory) parking(s Segment) *window {
	parked := &m.parked[bits.TrailingZeros8(byte(s))]
	if m.touched&s == 0 {
		m.touched |= s
		fill(parked[:])
	}
	return parked
}

// switchTo makes a valid segment, or noSegment, the one that the processor sees.
func (m *memory) switchTo(s Segment) {
	if s == m.selected {
		return
	}
	if m.selected != noSegment {
		*m.parking(m.selected) = *m.window()
	}
	m.selected = s
	if s == noSegment {
		fill(m.window()[:])
	} else {
		*m.window() = *m.parking(s)
	}
}

// here returns an address in the segment that the processor sees.
func (m *memory) here(offset uint16) Address { return m.selected.At(offset) }

// cell returns the byte at an address, or nil where there is no memory.
func (m *memory) cell(a Address) *byte {
	switch {
	case a.inWindow() && !a.Segment.valid():
		return nil
	case a.inWindow() && a.Segment != m.selected:
		return &m.parking(a.Segment)[a.Offset-windowStart]
	}
	return &m.flat[a.Offset]
}

func (m *memory) byte(a Address) byte {
	if cell := m.cell(a); cell != nil {
		return *cell
	}
	return empty
}

func (m *memory) word(a Address) uint16 { return uint16(m.byte(a)) | uint16(m.byte(a.plus(1)))<<8 }

func (m *memory) bytes(a Address, count int) []byte {
	data := make([]byte, count)
	for i := range data {
		data[i] = m.byte(a.plus(i))
	}
	return data
}

// text returns at most limit bytes, up to the first byte for which ends is true.
func (m *memory) text(a Address, limit int, ends func(byte) bool) []byte {
	var text []byte
	for ; len(text) < limit && !ends(m.byte(a)); a = a.plus(1) {
		text = append(text, m.byte(a))
	}
	return text
}

func isEmpty(b byte) bool { return b == empty }

func (m *memory) set(a Address, data ...byte) {
	for _, b := range data {
		if cell := m.cell(a); cell != nil && !a.inROM() {
			*cell = b
		}
		a = a.plus(1)
	}
}

// burn stores bytes in the ROM, which set leaves alone.
func (m *memory) burn(offset uint16, data []byte) { copy(m.flat[offset:], data) }

func littleEndian(value uint16) []byte { return []byte{byte(value), byte(value >> 8)} }

func (m *memory) setWord(a Address, value uint16) { m.set(a, littleEndian(value)...) }

func (m *memory) clear(a Address, count int) {
	data := make([]byte, count)
	fill(data)
	m.set(a, data...)
}

// The steps of a move.
const (
	upwards   = +1
	downwards = -1
)

// move copies byte by byte, so that an overlap acts as on the processor.
func (m *memory) move(to, from Address, count, step int) {
	for i := range count {
		m.set(to.plus(i*step), m.byte(from.plus(i*step)))
	}
}

// atomically calls change, and puts the memory back as it was if that fails.
func (m *memory) atomically(change func() error) error {
	before, flat := *m, *m.flat
	err := change()
	if err != nil {
		*m, *m.flat = before, flat
	}
	return err
}
