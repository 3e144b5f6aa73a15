package egos

import (
	"fmt"
	"math/bits"

	"example.com/dosfamily/internal/z80"
)

// The address space.
const (
	windowStart  = 0x4000 // below it lies the ROM
	windowEnd    = 0xC000 // from here on, all segments share the RAM
	memorySize   = 0x10000
	segmentCount = 8

	// empty is what cleared memory holds. It also ends a name, a text and the chain.
	empty = 0xFF
)

// The system's cells in the shared RAM.
const (
	systemRAM      = 0xF000
	localStack     = 0xF5F1 // where IY starts; the room below IY is free for use
	stackTop       = 0xF800
	commandBuffer  = 0xF881
	cellResume     = 0xF8DD // where the caller of SYS goes on
	sysBuffer      = 0xF8DF // where SYS runs its instructions
	headerBuffer   = 0xFA64 // the header of the open file on tape
	cellLineHeight = 0xFB43
	cellRoll       = 0xFB4A
	cellCursor     = 0xFB58 // in pixels
	consoleStatus  = 0xFB60
	cellLastKey    = 0xFB62
	cellStatusAt   = 0xFB63 // the cursor's column and row
	cellSEGC       = 0xFBFB // the segment of the running program
	cellSEGD       = 0xFBFE // the segment of an object; the manual has FBFD
	cellSEGE       = 0xFBFF // the segment of a name or a destination
	deviceTable    = 0xFC00
	specialKeys    = 0xFED0 // a jump for each
	restartExits   = 0xFEE8 // a jump for NMI, and one for each of RST 08H to 38H
)

// A Segment is one of the eight banks of RAM from 4000H to BFFFH. Its number has
// one bit set: 01H, 02H, 04H and so on to 80H.
type Segment byte

const firstSegment Segment = 0x01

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

// plus wraps round, as the processor does.
func (a Address) plus(n int) Address { return a.Segment.At(a.Offset + uint16(n)) }

func (a Address) inROM() bool    { return a.Offset < windowStart }
func (a Address) inWindow() bool { return windowStart <= a.Offset && a.Offset < windowEnd }

// same reports whether two addresses name one byte.
func (a Address) same(b Address) bool { return a == b || a.Offset == b.Offset && !a.inWindow() }

// shared returns an address that lies outside the segments.
func shared(offset uint16) Address { return firstSegment.At(offset) }

type window = [windowEnd - windowStart]byte

// memory is the processor's 64 KB, together with the segments that are switched off.
type memory struct {
	flat     *[memorySize]byte
	selected Segment // its bytes are in flat; 0 if none is on
	parked   [segmentCount]window
	touched  Segment // a bit for each of those that has been filled; most never are
}

func fill(data []byte) {
	for i := range data {
		data[i] = empty
	}
}

func (m *memory) powerOn(cpu *z80.CPU) {
	m.flat, m.selected = &cpu.Mem, firstSegment
	fill(m.flat[:])
}

func (m *memory) window() *window { return (*window)(m.flat[windowStart:]) }

func (m *memory) parking(s Segment) *window {
	parked := &m.parked[bits.TrailingZeros8(byte(s))]
	if m.touched&s == 0 {
		m.touched |= s
		fill(parked[:])
	}
	return parked
}

// switchTo takes a valid segment, or 0 to switch all off.
func (m *memory) switchTo(s Segment) {
	if s == m.selected {
		return
	}
	if m.selected != 0 {
		*m.parking(m.selected) = *m.window()
	}
	if m.selected = s; s == 0 {
		fill(m.window()[:])
	} else {
		*m.window() = *m.parking(s)
	}
}

// here returns the address that the processor would reach.
func (m *memory) here(offset uint16) Address { return m.selected.At(offset) }

// cell returns nil where there is no memory.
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

// text returns at most limit bytes, up to the first for which ends holds.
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

func littleEndian(value uint16) []byte { return []byte{byte(value), byte(value >> 8)} }

func (m *memory) setWord(a Address, value uint16) { m.set(a, littleEndian(value)...) }

func (m *memory) clear(a Address, count int) {
	data := make([]byte, count)
	fill(data)
	m.set(a, data...)
}

// move copies byte by byte, so that an overlap acts as on the processor.
func (m *memory) move(to, from Address, count, step int) {
	for i := range count {
		m.set(to.plus(i*step), m.byte(from.plus(i*step)))
	}
}

// atomically undoes what change did to the memory, if it fails.
func (m *memory) atomically(change func() error) error {
	before, flat := *m, *m.flat
	err := change()
	if err != nil {
		*m, *m.flat = before, flat
	}
	return err
}

// ReadMemory returns a copy of some memory, as the calls L0L to L2Y (203DH to
// 205EH) do for one byte. A segment that does not exist reads as FF.
func (s *System) ReadMemory(at Address, count int) []byte { return s.memory.bytes(at, count) }

// WriteMemory stores bytes, as the calls S1L to S2X (2061H to 206DH) do for one.
// Those that fall on the ROM, or on a segment that does not exist, are lost.
func (s *System) WriteMemory(at Address, data []byte) { s.memory.set(at, data...) }

// LDIR copies bytes upwards from two first addresses (2037H).
func (s *System) LDIR(to, from Address, count int) { s.memory.move(to, from, count, +1) }

// LDDR copies bytes downwards from two last addresses (203AH).
func (s *System) LDDR(to, from Address, count int) { s.memory.move(to, from, count, -1) }
