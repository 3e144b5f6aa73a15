package floppy

import (
	"encoding/binary"
	"math/bits"
	"sync"
)

// This file finds the sectors in a track that is stored as magnetic cells. A
// cell is 1 if it has a pulse. Each bit of a byte takes two cells: a clock cell,
// and then a data cell. A stream holds eight cells in a byte, the first in bit 0.

const (
	cellsPerByte = 16

	// Marks are told from data by clock pulses that are left out.
	syncCells = 0x4489 // the sync byte of double density, the first cell highest
	markClock = 0xC7   // the clock bits of every mark in single density

	dataCellMask = 0xAAAA // the data cells among 16, the first cell lowest

	trailerSize = 4

	// widestCell is the most places in a stream that one cell can take.
	widestCell = 4

	// overlap is how many bytes of a stream a sector can reach past the index,
	// which is where a revolution begins and ends.
	overlap = widestCell * cellsPerByte / 8 * (2*maxIDGap + 1024 + 32)

	// These bound the work on a track that is nothing but marks. An 8-inch track
	// has at most 52 sectors, and some captures hold two revolutions.
	mostCellSectors = 128
	mostDataMarks   = 4 // after one ID

	// slack lets a reader load whole words at the end of a stream.
	slack = 16
)

// weave returns the 16 cells of a byte, the first one highest.
func weave(clock, data byte) uint16 {
	return uint16(spread(uint32(clock))<<1 | spread(uint32(data)))
}

// spread moves each bit n to place 2n, by moving ever smaller groups of them apart.
func spread(value uint32) uint64 {
	x := uint64(value)
	x = (x | x<<16) & 0x0000FFFF0000FFFF
	x = (x | x<<8) & 0x00FF00FF00FF00FF
	x = (x | x<<4) & 0x0F0F0F0F0F0F0F0F
	x = (x | x<<2) & 0x3333333333333333
	return (x | x<<1) & 0x5555555555555555
}

// A cellStream is a sequence of cells, whose last byte need not be full.
type cellStream struct {
	bytes []byte
	cells int
}

// add appends the count lowest bits of b, whose other bits are zero.
func (s *cellStream) add(b byte, count int) {
	used := s.cells % 8
	if used == 0 {
		s.bytes = append(s.bytes, b)
	} else {
		s.bytes[len(s.bytes)-1] |= b << used
		if used+count > 8 {
			s.bytes = append(s.bytes, b>>(8-used))
		}
	}
	s.cells += count
}

// A cellReader reads one revolution of a track.
type cellReader struct {
	stream  []byte // the revolution, then its start again, then slack
	length  int    // of the revolution, in cells
	density Density
}

// newCellReader appends to the revolution's bytes. Its start follows its end
// only if it is whole.
func newCellReader(revolution cellStream, whole bool) cellReader {
	length := revolution.cells
	start := revolution.bytes[:min(overlap, length/8)]
	switch {
	case !whole:
	case length%8 == 0:
		revolution.bytes = append(revolution.bytes, start...)
	default:
		for _, b := range start {
			revolution.add(b, 8)
		}
	}
	return cellReader{stream: append(revolution.bytes, make([]byte, slack)...), length: length}
}

// halved returns a reader for a stream in which each cell takes two places. The
// pulse may be in either.
func (r cellReader) halved() cellReader {
	size := (len(r.stream) - slack) / 2
	stream := make([]byte, size+slack)
	for i := range size {
		places := uint64(binary.LittleEndian.Uint16(r.stream[2*i:]))
		stream[i] = bits.Reverse8(byte(dataCells(places | places<<1)))
	}
	return cellReader{stream: stream, length: r.length / 2}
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
	// Each turn of the loop takes 64 cells, which may span nine bytes.
	out := make([]byte, (count+3)&^3)
	stream := r.stream[at/8:]
	shift := uint(at % 8)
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

// nextMark returns the position of the first mark from cell at, or -1.
func (r cellReader) nextMark(at int) int {
	if r.density == Single {
		return r.nextSingleMark(at)
	}
	return r.nextDoubleMark(at)
}

// nextSingleMark looks for the marks' clock, with data bits from F8 upwards.
func (r cellReader) nextSingleMark(at int) int {
	mask := bits.Reverse16(weave(0xFF, byte(MarkDeleted)))
	want := bits.Reverse16(weave(markClock, byte(MarkDeleted)))
	for ; at+cellsPerByte <= r.end(); at++ {
		if r.cells(at)&mask == want {
			return at
		}
	}
	return -1
}

// syncShifts speeds up the search for a sync byte. Its 16 cells always cover one
// whole byte of the stream. For each value of that byte, the table has a bit for
// each place in the byte before at which the sync could begin.
var syncShifts = sync.OnceValue(func() *[256]byte {
	var t [256]byte
	for shift := range 8 {
		t[byte(bits.Reverse16(syncCells)>>(8-shift))] |= 1 << shift
	}
	return &t
})

// nextDoubleMark looks for a sync byte, and returns what follows the last one.
func (r cellReader) nextDoubleMark(at int) int {
	shifts := syncShifts()
	start := min(at, r.end()) / 8
	for i, covered := range r.stream[start+1 : r.end()/8+1] {
		for candidates := shifts[covered]; candidates != 0; candidates &= candidates - 1 {
			place := 8*(start+i) + bits.TrailingZeros8(candidates)
			if place >= at && r.cells(place) == bits.Reverse16(syncCells) {
				return r.afterSyncs(place)
			}
		}
	}
	return -1
}

// afterSyncs skips sync bytes. It ignores their clocks, since some controllers
// leave out a clock pulse only in the first.
func (r cellReader) afterSyncs(at int) int {
	for ; at+cellsPerByte <= r.end(); at += cellsPerByte {
		if r.cells(at)&dataCellMask != bits.Reverse16(syncCells)&dataCellMask {
			return at
		}
	}
	return -1
}

// intact checks a field's CRC. It accepts one that leaves out the sync bytes, as
// some controllers write it.
func (r cellReader) intact(field []byte) bool {
	return crc(r.density, field) == 0 || crc(Single, field) == 0
}

// idAt returns the ID field that begins at a mark, if it is one and is intact.
func (r cellReader) idAt(mark int) []byte {
	if id := r.bytes(mark, idSize); id != nil && id[0] == markID && r.intact(id) {
		return id
	}
	return nil
}

// sectors returns the sectors of one density. It sets Sector.at to the cell at
// which the data mark begins.
func (r cellReader) sectors(density Density) []Sector {
	if r.length == 0 {
		return nil
	}
	r.density = density
	// An ID's mark may lie past the index, with its sync bytes before it.
	last := r.length + (spacingOf(Double).syncs+1)*cellsPerByte
	sectors := make([]Sector, 0, 64) // on the stack; the result is a copy of the right size
	for at := r.nextMark(0); at >= 0 && at < last && len(sectors) < mostCellSectors; at = r.nextMark(at + 1) {
		s, ok := r.sectorAt(at)
		if !ok {
			continue
		}
		if !s.Bad {
			at = s.at + dataFieldSize(len(s.Data))*cellsPerByte - 1
		}
		s.at %= r.length
		if len(sectors) > 0 && sectors[0].at == s.at {
			break // the second revolution has begun
		}
		sectors = append(sectors, s)
	}
	return append([]Sector(nil), sectors...)
}

// sectorAt returns the sector whose ID field begins at a mark.
//
// When a drive writes a sector, it switches its head on in the gap after the ID.
// The noise that this leaves can look like a mark. So the search for the data
// goes on until it finds an intact field, the next ID, or the end of the gap.
func (r cellReader) sectorAt(idMark int) (best Sector, found bool) {
	id := r.idAt(idMark)
	if id == nil {
		return Sector{}, false
	}
	size := dataFieldSize(usualSize(id[idSizeCode]))
	last := idMark + 2*maxIDGap*cellsPerByte
	tried := 0
	for at := r.nextMark(idMark + idSize*cellsPerByte); at >= 0 && at <= last; at = r.nextMark(at + 1) {
		mark := byte(dataCells(uint64(r.cells(at))))
		if mark == markID && r.idAt(at) != nil {
			break
		}
		if !Mark(mark).valid() {
			continue
		}
		field := r.bytes(at, size+trailerSize)
		if field == nil || tried == mostDataMarks {
			break
		}
		tried++
		s := sectorOf(r.density, id, field[:size])
		s.Trailer = field[size:]
		s.Bad = !r.intact(field[:size])
		s.at = at
		if !s.Bad {
			return s, true
		}
		if !found {
			best, found = s, true
		}
	}
	return best, found
}
