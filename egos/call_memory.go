package egos

// ReadMemory returns a copy of some memory, as the calls L0L to L2Y (203DH to
// 205EH) do for one byte. A segment that does not exist reads as FF.
func (s *System) ReadMemory(at Address, count int) []byte { return s.memory.bytes(at, count) }

// WriteMemory stores bytes, as the calls S1L to S2X (2061H to 206DH) do for one.
// Bytes that fall on the ROM, or on a segment that does not exist, are lost.
func (s *System) WriteMemory(at Address, data []byte) { s.memory.set(at, data...) }

// LDIR copies bytes from any segment to any other (2037H). Like the Z80's
// instruction, it starts with the first byte of each area and works upwards.
func (s *System) LDIR(to, from Address, count int) { s.memory.move(to, from, count, upwards) }

// LDDR is LDIR downwards (203AH). The addresses are those of the last bytes.
func (s *System) LDDR(to, from Address, count int) { s.memory.move(to, from, count, downwards) }
