package floppy

import (
	"encoding/binary"
	"math/bits"
	"sync"
)

// This file reads and writes a track as magnetic cells, in which a clock cell
// and a data cell alternate. A byte of a stream holds its first cell in bit 0.

const (
	cellsPerByte = 16

	// Marks are recognised by their missing clock cells.
	syncCells   = 0x4489 // A1 in double density
	dataMask    = 0xAAAA // of 16 cells, the first one lowest
	markClock   = 0xC7   // of every mark in single density
	trailerSize = 4

	// overlap is how many bytes of a stream a sector can reach past the index.
	overlap = 4 * (maxIDGap + 1024 + 32)

	// slack lets a reader load whole words at the end of a stream.
	slack = 16
)

// weave returns the 16 cells of a byte, the first one highest.
func weave(clock, data byte) (cells uint16) {
	for bit := 7; bit >= 0; bit-- {
		cells = cells<<2 | uint16(clock>>bit&1)<<1 | uint16(data>>bit&1)
	}
	return cells
}

// A cellReader finds the sectors in one revolution of a track.
type cellReader struct {
	stream  []byte // the revolution, then its start again
	length  int    // of the revolution, in cells
	density Density
}

// newCellReader appends to the revolution.
func newCellReader(revolution []byte, density Density) cellReader {
	stream := append(revolution, revolution[:min(overlap, len(revolution))]...)
	return cellReader{append(stream, make([]byte, slack)...), 8 * len(revolution), density}
}

func (r cellReader) end() int { return 8 * (len(r.stream) - slack) }

// cells returns 16 cells, the first one lowest.
func (r cellReader) cells(at int) uint16 {
	return uint16(binary.LittleEndian.Uint32(r.stream[at/8:]) >> (at % 8))
}

// bytes returns count bytes from cell at, or nil if the stream ends first.
func (r cellReader) bytes(at, count int) []byte {
	if at+count*cellsPerByte > r.end() {
		return nil
	}
	out := make([]byte, (count+3)&^3)
	stream, shift := r.stream[at/8:], uint(at%8)
	for i := 0; i < count; i += 4 {
		cells := binary.LittleEndian.Uint64(stream[2*i:])>>shift | uint64(stream[2*i+8])<<1<<(63-shift)
		binary.LittleEndian.PutUint32(out[i:], dataCells(cells))
	}
	return out[:count]
}

// dataCells turns 64 cells into four bytes. Each step packs neighbouring groups
// of bits and swaps them, since the first cell is a byte's highest bit.
func dataCells(cells uint64) uint32 {
	x := cells >> 1 & 0x5555555555555555
	x = (x<<1 | x>>2) & 0x3333333333333333
	x = (x<<2 | x>>4) & 0x0F0F0F0F0F0F0F0F
	x = (x<<4 | x>>8) & 0x00FF00FF00FF00FF
	x = (x | x>>8) & 0x0000FFFF0000FFFF
	return uint32(x | x>>16)
}

// syncShifts says at which shifts a sync byte could span a byte of the stream.
var syncShifts = sync.OnceValue(func() *[256]byte {
	var t [256]byte
	for shift := range 8 {
		t[byte(bits.Reverse16(syncCells)>>(8-shift))] |= 1 << shift
	}
	return &t
})

// nextMark returns the position of the first mark from cell at, or -1.
func (r cellReader) nextMark(at int) int {
	if r.density == Single {
		clocks, want := bits.Reverse16(weave(0xFF, 0xF8)), bits.Reverse16(weave(markClock, 0xF8))
		for ; at+cellsPerByte <= r.end(); at++ {
			if r.cells(at)&clocks == want {
				return at
			}
		}
		return -1
	}
	shifts, start := syncShifts(), min(at, r.end())/8
	for i, middle := range r.stream[start+1 : r.end()/8+1] {
		for candidates := shifts[middle]; candidates != 0; candidates &= candidates - 1 {
			mark := 8*(start+i) + bits.TrailingZeros8(candidates)
			if mark < at || r.cells(mark) != bits.Reverse16(syncCells) {
				continue
			}
			// Some controllers write only the first sync byte without its clock.
			for ; mark+cellsPerByte <= r.end(); mark += cellsPerByte {
				if r.cells(mark)&dataMask != bits.Reverse16(syncCells)&dataMask {
					return mark
				}
			}
			return -1
		}
	}
	return -1
}

// good accepts a CRC that leaves out the sync bytes, as some controllers write it.
func (r cellReader) good(field []byte) bool {
	return crc(r.density, field) == 0 || crc(Single, field) == 0
}

// sectors sets Sector.at to the cell at which the data mark begins.
func (r cellReader) sectors() []Sector {
	sectors := make([]Sector, 0, 64) // on the stack; the result is a copy of the right size
	for at := r.nextMark(0); at >= 0 && at < r.length+4*cellsPerByte; at = r.nextMark(at + cellsPerByte) {
		id := r.bytes(at, idSize)
		if id == nil || id[0] != markID || !r.good(id) {
			continue
		}
		mark, size := r.nextMark(at+idSize*cellsPerByte), sizeOf(id[4])
		if mark < 0 || mark-at > 2*maxIDGap*cellsPerByte {
			continue
		}
		field := r.bytes(mark, 1+size+crcSize+trailerSize)
		if field == nil || !isDataMark(field[0]) {
			continue
		}
		s := Sector{
			Cylinder: id[1], Head: id[2], Number: id[3], Density: r.density, Mark: Mark(field[0]),
			Data: field[1 : 1+size : 1+size], Trailer: field[1+size+crcSize:],
			Bad: !r.good(field[:1+size+crcSize]), at: mark % r.length,
		}
		if len(sectors) > 0 && sectors[0].at == s.at {
			break // the second revolution has begun
		}
		if sectors = append(sectors, s); !s.Bad {
			at = mark + (size+crcSize)*cellsPerByte
		}
	}
	return append([]Sector(nil), sectors...)
}

// halve returns the cells of single density from a stream at the double rate,
// where each takes two places and the pulse may be in either.
func halve(stream []byte) []byte {
	out := make([]byte, len(stream)/2)
	for i := range out {
		places := uint64(binary.LittleEndian.Uint16(stream[2*i:]))
		out[i] = bits.Reverse8(byte(dataCells(places | places<<1)))
	}
	return out
}

// A cellRecorder writes onto one revolution, and wraps round at its end.
type cellRecorder struct {
	stream []byte
	at     int  // the next place in the stream
	wide   bool // each cell takes two places
	last   byte // the last data cell
}

func (w *cellRecorder) place(value uint16) {
	i := w.at % (8 * len(w.stream))
	w.stream[i/8] = w.stream[i/8]&^(1<<(i%8)) | byte(value)<<(i%8)
	w.at++
}

func (w *cellRecorder) cells(cells uint16) {
	for bit := cellsPerByte - 1; bit >= 0; bit-- {
		if w.wide {
			w.place(0)
		}
		w.place(cells >> bit & 1)
	}
	w.last = byte(cells & 1)
}

func (w *cellRecorder) put(density Density, data ...byte) {
	for _, b := range data {
		clock := byte(0xFF)
		if density == Double {
			clock = ^(b | b>>1 | w.last<<7) // only between two zeros
		}
		w.cells(weave(clock, b))
	}
}

func (w *cellRecorder) fill(density Density, b byte, count int) {
	for range count {
		w.put(density, b)
	}
}

func (w *cellRecorder) field(density Density, field []byte) {
	for range recordingOf(density).syncs {
		w.cells(syncCells)
	}
	w.marked(density, field)
}

// marked writes a field whose sync bytes are already there.
func (w *cellRecorder) marked(density Density, field []byte) {
	if density == Single {
		w.cells(weave(markClock, field[0]))
		field = field[1:]
	}
	w.put(density, field...)
}

// rewrite replaces a sector's data field where it lies.
func (w *cellRecorder) rewrite(s *Sector) {
	w.at, w.last = s.at, syncByte&1
	if w.wide {
		w.at *= 2
	}
	w.marked(s.Density, s.dataField())
	w.put(s.Density, s.Trailer[0]) // its first clock depends on the CRC's last bit
}
