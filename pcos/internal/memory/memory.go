// Package memory is the memory of an M20 with 512 KB, as programs see it, and
// the heap from which PCOS hands it out.
//
//	segment 1      BASIC runs here: instructions come from segment 6, and data from 2
//	segment 2      the system's data, BASIC's data, and a heap
//	segment 6      BASIC's code
//	segments 10-15 more heap
//	segments 16-   a stack for each program that is running
//
// The other segments are absent, among them those of the kernel and the ROM.
package memory

import (
	"encoding/binary"
	"hash/maphash"

	"example.com/dosfamily/internal/z8000"
)

// The segments.
const (
	KernelSegment = 0
	BasicSegment  = 1
	SystemSegment = 2
	ScreenSegment = 3
	ROMSegment    = 4

	basicCodeSegment  = 6
	firstHeapSegment  = 10
	lastHeapSegment   = 15
	firstStackSegment = 16
)

// Memory is the contents of memory, and a record of which parts are in use.
//
// Its methods for reading and writing take any address. Like the processor, they
// wrap round within a segment. An absent segment reads as zeros, and the access
// is noted for [Memory.TakeStray].
type Memory struct {
	Segments z8000.Memory

	areas   []area
	stray   z8000.Address
	strayed bool
	seed    maphash.Seed
}

// New returns memory that is all zero, and all free.
func New() *Memory {
	m := &Memory{areas: standardAreas(), seed: maphash.MakeSeed()}
	for _, a := range m.areas {
		if number := a.start.Segment(); m.Segments.Data[number] == nil {
			m.Segments.Map(number, new(z8000.Segment))
		}
	}
	m.Segments.Code[BasicSegment] = m.Segments.Code[basicCodeSegment]
	m.Segments.Data[BasicSegment] = m.Segments.Data[SystemSegment]
	return m
}

// StackSegment returns the segment for the stack of a program that runs within so
// many others. A program's file asks for a size of stack, but real ones use far
// more, and on an M20 that ran into free memory. So each gets a whole segment.
func (m *Memory) StackSegment(depth int) int {
	number := firstStackSegment + depth
	if m.Segments.Data[number] == nil {
		m.Segments.Map(number, new(z8000.Segment))
	}
	return number
}

// Holds reports whether there is memory at an address.
func (m *Memory) Holds(at z8000.Address) bool { return m.Segments.Data[at.Segment()] != nil }

// TakeStray returns the first absent address that was used since the last call.
func (m *Memory) TakeStray() (at z8000.Address, found bool) {
	found = m.strayed
	m.strayed = false
	return m.stray, found
}

// Strayed reports whether TakeStray would find an address.
func (m *Memory) Strayed() bool { return m.strayed }

// Digest returns a number that changes whenever the contents do.
func (m *Memory) Digest() uint64 {
	var hash maphash.Hash
	hash.SetSeed(m.seed)
	for _, s := range m.Segments.Data {
		if s != nil {
			hash.Write(s[:])
		}
	}
	return hash.Sum64()
}

// segment returns the segment of an address, or nil after noting that it is absent.
func (m *Memory) segment(at z8000.Address) *z8000.Segment {
	s := m.Segments.Data[at.Segment()]
	if s == nil && !m.strayed {
		m.stray = at
		m.strayed = true
	}
	return s
}

// Read returns a copy of at most 65,536 bytes.
func (m *Memory) Read(at z8000.Address, count int) []byte {
	data := make([]byte, count)
	if count == 0 {
		return data // Programs pass any pointer with an empty text.
	}
	if s := m.segment(at); s != nil {
		done := copy(data, s[at.Offset():])
		copy(data[done:], s[:])
	}
	return data
}

// Write stores at most 65,536 bytes.
func (m *Memory) Write(at z8000.Address, data []byte) {
	if len(data) == 0 {
		return
	}
	if s := m.segment(at); s != nil {
		done := copy(s[at.Offset():], data)
		copy(s[:], data[done:])
	}
}

// Byte reads a byte.
func (m *Memory) Byte(at z8000.Address) byte {
	if s := m.segment(at); s != nil {
		return s[at.Offset()]
	}
	return 0
}

// SetByte writes a byte.
func (m *Memory) SetByte(at z8000.Address, value byte) { m.Write(at, []byte{value}) }

// Word reads two bytes, which may lie at an odd address.
func (m *Memory) Word(at z8000.Address) uint16 {
	return uint16(m.Byte(at))<<8 | uint16(m.Byte(at.Add(1)))
}

// SetWord writes two bytes.
func (m *Memory) SetWord(at z8000.Address, value uint16) {
	m.Write(at, binary.BigEndian.AppendUint16(nil, value))
}

// Long reads four bytes.
func (m *Memory) Long(at z8000.Address) uint32 {
	return uint32(m.Word(at))<<16 | uint32(m.Word(at.Add(2)))
}

// SetLong writes four bytes.
func (m *Memory) SetLong(at z8000.Address, value uint32) {
	m.Write(at, binary.BigEndian.AppendUint32(nil, value))
}

// Pointer reads an address.
func (m *Memory) Pointer(at z8000.Address) z8000.Address { return z8000.FromPointer(m.Long(at)) }

// SetPointer writes an address.
func (m *Memory) SetPointer(at, to z8000.Address) { m.SetLong(at, to.Pointer()) }

// ZeroEnded returns the bytes before the next zero, but no more than limit.
func (m *Memory) ZeroEnded(at z8000.Address, limit int) []byte {
	length := 0
	for length < limit && m.Byte(at.Add(length)) != 0 {
		length++
	}
	return m.Read(at, length)
}
