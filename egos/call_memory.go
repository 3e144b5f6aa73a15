package egos

// ReadMemory returns a copy of some memory, as the calls L0L to L2Y (203DH to
// 205EH) do for one byte. A segment that does not exist reads as FF. The result
// is empty for a negative count, and never longer than the 64 KB that there are.
func (s *System) ReadMemory(at Address, count int) []byte {
	return s.memory.bytes(at, withinMemory(count))
}

func withinMemory(count int) int { return min(max(count, 0), memorySize) }

// WriteMemory stores bytes, as the calls S1L to S2X (2061H to 206DH) do for one.
// Bytes that fall on the ROM, or on a segment that does not exist, are lost.
func (s *System) WriteMemory(at Address, data []byte) { s.memory.set(at, data...) }

// LDIR copies bytes from any segment to any other (2037H). Like the Z80's
// instruction, it starts with the first byte of each area and works upwards. It
// copies at most 64 KB.
func (s *System) LDIR(to, from Address, count int) {
	s.memory.move(to, from, withinMemory(count), upwards)
}

// LDDR is LDIR downwards (203AH). The addresses are those of the last bytes.
func (s *System) LDDR(to, from Address, count int) {
	s.memory.move(to, from, withinMemory(count), downwards)
}
