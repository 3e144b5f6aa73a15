// Package memory keeps the record of which parts of 64 KB are in use.
package memory

// Sizes.
const (
	BlockSize = 0x80
	Blocks    = 0x10000 / BlockSize
)

// A Span is the addresses from First to Last. It stands for the whole blocks that
// it touches, and is empty if Last is below First.
type Span struct{ First, Last int }

// Sized returns the span that starts with the block of an address, and has the
// size rounded up to whole blocks.
func Sized(address, size int) Span {
	first := address / BlockSize * BlockSize
	return Span{first, first + (size+BlockSize-1)/BlockSize*BlockSize - 1}
}

// Size returns the number of addresses.
func (s Span) Size() int { return max(s.Last-s.First+1, 0) }

func (s Span) blocks(yield func(int) bool) {
	for n := s.First / BlockSize; s.Size() > 0 && n <= min(s.Last/BlockSize, Blocks-1) && yield(n); n++ {
	}
}

// A Map is true for each block in use.
type Map [Blocks]bool

// All reports whether every block of a span is in use, or else free.
func (m *Map) All(s Span, inUse bool) bool {
	for n := range s.blocks {
		if m[n] != inUse {
			return false
		}
	}
	return true
}

// Set marks a span as in use, or else free.
func (m *Map) Set(s Span, inUse bool) {
	for n := range s.blocks {
		m[n] = inUse
	}
}

// Find returns the first free span of that size within bounds. If there is none,
// it returns the longest free span and false.
func (m *Map) Find(bounds Span, size int) (Span, bool) {
	longest, length := Sized(bounds.First, 0), 0
	for n := range bounds.blocks {
		if length += BlockSize; m[n] {
			length = 0
		}
		free := Sized((n+1)*BlockSize-length, length)
		if length >= size {
			return free, true
		}
		if length > longest.Size() {
			longest = free
		}
	}
	return longest, false
}

// Claim marks a span as in use, and notes in loan those blocks that were free.
func (m *Map) Claim(s Span, loan *Map) {
	for n := range s.blocks {
		loan[n] = loan[n] || !m[n]
		m[n] = true
	}
}

// Return frees the blocks of a loan, and empties it.
func (m *Map) Return(loan *Map) {
	for n, lent := range loan {
		m[n] = m[n] && !lent
	}
	*loan = Map{}
}
