package memory

import (
	"errors"
	"iter"
	"slices"

	"example.com/dosfamily/internal/z8000"
)

// Errors of the heap.
var (
	ErrFull    = errors.New("there is no free memory of that size")
	ErrNoBlock = errors.New("no block of memory starts at that address")
)

// An Owner stands for whatever holds some blocks, so that they can be released
// together. The caller chooses the numbers.
type Owner int

// headerSize is the room before each block, where the original kept its list.
// That list is in Go here, out of reach of a program that overruns a block.
const headerSize = 4

// A purpose says which requests an area serves.
type purpose int

const (
	general    purpose = iota
	fixedPlace         // only a request for an address in it
	parameters         // only the parameters of commands
)

// An area is a part of one segment from which blocks are taken.
type area struct {
	start   z8000.Address
	size    int
	purpose purpose
	blocks  []block // in the order of their addresses
}

// A block is a part of an area that is in use, without its header.
type block struct {
	start z8000.Address
	size  int
	owner Owner
}

// standardAreas lists the areas in the order of their use. The heap of the
// system's segment comes last, since BASIC needs most of it.
func standardAreas() (areas []area) {
	const segmentSize = len(z8000.Segment{})
	add := func(segment, from, to int, p purpose) {
		areas = append(areas, area{start: z8000.At(segment, uint16(from)), size: to - from, purpose: p})
	}
	add(firstHeapSegment, 0, 0xFE00, general) // The kernel keeps notes on programs above it.
	for segment := firstHeapSegment + 1; segment <= lastHeapSegment; segment++ {
		add(segment, 0, segmentSize, general)
	}
	add(SystemSegment, 0x2C2A, 0xFDFA, general) // The kernel's stack lay above it.
	add(SystemSegment, 0x1F00, 0x2C2A, parameters)
	add(SystemSegment, 0x0200-headerSize, 0x1680, fixedPlace) // BASIC's data
	add(basicCodeSegment, 0, 0x8000, fixedPlace)
	return areas
}

// A gap is room for a block, after allowing for its header.
type gap struct {
	area  *area
	index int // of the block that follows it
	start z8000.Address
	size  int
}

// gaps yields the free room of the areas that a test accepts.
func (m *Memory) gaps(accept func(*area) bool) iter.Seq[gap] {
	return func(yield func(gap) bool) {
		for i := range m.areas {
			a := &m.areas[i]
			if !accept(a) {
				continue
			}
			from := a.start
			for index := range len(a.blocks) + 1 {
				to := a.start + z8000.Address(a.size)
				next := to
				if index < len(a.blocks) {
					to = a.blocks[index].start - headerSize
					next = a.blocks[index].start + z8000.Address(a.blocks[index].size)
				}
				size := int(to-from) - headerSize
				if size > 0 && !yield(gap{a, index, from + headerSize, size}) {
					return
				}
				from = next
			}
		}
	}
}

func (g gap) take(start z8000.Address, size int, owner Owner) {
	g.area.blocks = slices.Insert(g.area.blocks, g.index, block{start, size, owner})
}

func even(size int) int { return size + size%2 }

func isGeneral(a *area) bool { return a.purpose == general }

func generalIn(segment int) func(*area) bool {
	return func(a *area) bool { return isGeneral(a) && a.start.Segment() == segment }
}

// allocate takes the end of the first gap that is large enough, as the original does.
// BASIC shows the place in VARPTR, and in the room that CLEAR leaves.
func (m *Memory) allocate(accept func(*area) bool, size int, owner Owner) (z8000.Address, error) {
	for g := range m.gaps(accept) {
		if size > 0 && even(size) <= g.size {
			start := g.start.Add(g.size - even(size))
			g.take(start, even(size), owner)
			return start, nil
		}
	}
	return 0, ErrFull
}

// Allocate takes a block in any segment. Its size is made even, and must not be 0.
func (m *Memory) Allocate(size int, owner Owner) (z8000.Address, error) {
	return m.allocate(isGeneral, size, owner)
}

// AllocateIn takes a block in one segment.
func (m *Memory) AllocateIn(segment, size int, owner Owner) (z8000.Address, error) {
	return m.allocate(generalIn(segment), size, owner)
}

// AllocateParameter takes room for a command's parameter. That lies in the
// system's segment, where BASIC can reach it, but outside the heap there.
func (m *Memory) AllocateParameter(size int, owner Owner) (z8000.Address, error) {
	return m.allocate(func(a *area) bool { return a.purpose == parameters }, size, owner)
}

// AllocateAt takes the block at an even address.
func (m *Memory) AllocateAt(start z8000.Address, size int, owner Owner) error {
	if size <= 0 || start%2 != 0 {
		return ErrFull
	}
	for g := range m.gaps(func(a *area) bool { return a.purpose != parameters }) {
		if g.start <= start && int(start-g.start)+even(size) <= g.size {
			g.take(start, even(size), owner)
			return nil
		}
	}
	return ErrFull
}

func (m *Memory) largest(accept func(*area) bool) (size int) {
	for g := range m.gaps(accept) {
		size = max(size, g.size)
	}
	return size
}

// Largest returns the size of the largest block that Allocate could take.
func (m *Memory) Largest() int { return m.largest(isGeneral) }

// LargestIn returns the size of the largest block that AllocateIn could take.
func (m *Memory) LargestIn(segment int) int { return m.largest(generalIn(segment)) }

// Free gives back the block that starts at an address.
func (m *Memory) Free(start z8000.Address) error {
	for i := range m.areas {
		a := &m.areas[i]
		if index := slices.IndexFunc(a.blocks, func(b block) bool { return b.start == start }); index >= 0 {
			a.blocks = slices.Delete(a.blocks, index, index+1)
			return nil
		}
	}
	return ErrNoBlock
}

// Release gives back all blocks of an owner.
func (m *Memory) Release(owner Owner) {
	for i := range m.areas {
		a := &m.areas[i]
		a.blocks = slices.DeleteFunc(a.blocks, func(b block) bool { return b.owner == owner })
	}
}

// InUse reports whether an address lies in a block that has not been given back.
func (m *Memory) InUse(at z8000.Address) bool {
	holds := func(b block) bool { return b.start <= at && int(at-b.start) < b.size }
	return slices.ContainsFunc(m.areas, func(a area) bool { return slices.ContainsFunc(a.blocks, holds) })
}
