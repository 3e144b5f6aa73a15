// Package memory keeps the record of which parts of the machine's 64 KB are in use.
// Memory is handed out in blocks of 128 bytes.
package memory

// Sizes.
const (
	BlockSize = 0x80
	Blocks    = 0x10000 / BlockSize
)

// A Span is the addresses from First to Last. It is empty if Last is below First.
// In a Map it stands for all the blocks that it touches.
type Span struct{ First, Last int }

// All is the whole of memory.
var All = Span{First: 0, Last: Blocks*BlockSize - 1}

// Sized returns the span that starts with the block of an address, and has the
// size rounded up to whole blocks.
func Sized(address, size int) Span {
	first := address / BlockSize * BlockSize
	blocks := (size + BlockSize - 1) / BlockSize
	return Span{First: first, Last: first + blocks*BlockSize - 1}
}

// Size returns the number of addresses.
func (s Span) Size() int { return max(s.Last-s.First+1, 0) }

// Contains reports whether an address lies in the span.
func (s Span) Contains(address int) bool { return s.First <= address && address <= s.Last }

// blocks yields the number of each block that the span touches.
func (s Span) blocks(yield func(int) bool) {
	if s.Size() == 0 {
		return
	}
	for n := s.First / BlockSize; n <= min(s.Last/BlockSize, Blocks-1); n++ {
		if !yield(n) {
			return
		}
	}
}

// A Map is true for each block in use.
type Map [Blocks]bool

// AllFree reports whether no block of a span is in use.
func (m *Map) AllFree(s Span) bool { return m.all(s, false) }

// AllTaken reports whether every block of a span is in use.
func (m *Map) AllTaken(s Span) bool { return m.all(s, true) }

func (m *Map) all(s Span, inUse bool) bool {
	for n := range s.blocks {
		if m[n] != inUse {
			return false
		}
	}
	return true
}

// Take marks a span as in use.
func (m *Map) Take(s Span) {
	for n := range s.blocks {
		m[n] = true
	}
}

// Free marks a span as free.
func (m *Map) Free(s Span) {
	for n := range s.blocks {
		m[n] = false
	}
}

// Find returns the first free span of that size within bounds. If there is none,
// it returns the longest free span and false.
func (m *Map) Find(bounds Span, size int) (Span, bool) {
	longest := Sized(bounds.First, 0)
	length := 0 // of the free run that ends with block n
	for n := range bounds.blocks {
		if m[n] {
			length = 0
		} else {
			length += BlockSize
		}
		run := Sized((n+1)*BlockSize-length, length)
		if length >= size {
			return run, true
		}
		if length > longest.Size() {
			longest = run
		}
	}
	return longest, false
}

// Lend marks a span as in use. In loan it notes the blocks that were free, so that
// Return does not free the ones that belong to someone else.
func (m *Map) Lend(s Span, loan *Map) {
	for n := range s.blocks {
		if !m[n] {
			m[n] = true
			loan[n] = true
		}
	}
}

// Return frees the blocks of a loan, and empties the loan.
func (m *Map) Return(loan *Map) {
	for n, lent := range loan {
		if lent {
			m[n] = false
		}
	}
	*loan = Map{}
}
