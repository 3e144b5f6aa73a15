package udos

import "example.com/dosfamily/udos/internal/memory"

// Memory returns the machine's memory.
func (s *System) Memory() *[65536]byte { return s.cells.memory }

// Allocate claims the first free block of size bytes between two addresses, and
// returns it. Memory is handed out in steps of 128 bytes. If no block is long enough,
// it claims nothing, and returns the longest free one with ErrInsufficientMemory.
func (s *System) Allocate(low, high uint16, size int) (start uint16, length int, err error) {
	if size <= 0 || high < low {
		return 0, 0, ErrOperand
	}
	span, found := s.allocated.Find(memory.Span{First: int(low), Last: int(high)}, size)
	if !found {
		return uint16(span.First), span.Size(), ErrInsufficientMemory
	}
	s.allocated.Take(span)
	return uint16(span.First), span.Size(), nil
}

// Deallocate frees a block. If any of it is free already, it frees nothing and
// returns ErrMemoryProtect.
func (s *System) Deallocate(start uint16, size int) error {
	if size <= 0 || start == 0 {
		return ErrOperand
	}
	span := memory.Sized(int(start), min(size, memory.All.Size()))
	if !s.allocated.AllTaken(span) {
		return ErrMemoryProtect
	}
	s.allocated.Free(span)
	return nil
}
