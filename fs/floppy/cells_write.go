package floppy

import "math/bits"

// A cellRecorder writes cells onto one revolution, and wraps round at its end.
type cellRecorder struct {
	stream []byte
	at     int  // the next place in the stream
	width  int  // how many places a cell takes
	phase  int  // which of those places gets the pulse
	last   byte // the last data bit, on which the next clock depends
}

func (w *cellRecorder) pulseAt(place int) bool {
	place %= 8 * len(w.stream)
	return w.stream[place/8]>>(place%8)&1 != 0
}

// places writes the next eight places of the stream, the lowest bit first.
func (w *cellRecorder) places(pulses byte) {
	i := w.at / 8 % len(w.stream)
	shift := w.at % 8
	w.at += 8
	if shift == 0 {
		w.stream[i] = pulses
		return
	}
	next := (i + 1) % len(w.stream)
	before := byte(1)<<shift - 1
	w.stream[i] = w.stream[i]&before | pulses<<shift
	w.stream[next] = w.stream[next]&^before | pulses>>(8-shift)
}

// cells writes the cells of one byte, the highest first.
func (w *cellRecorder) cells(cells uint16) {
	w.last = byte(cells & 1)
	pulses := uint64(bits.Reverse16(cells))
	for width := 1; width < w.width; width *= 2 {
		pulses = spread(uint32(pulses))
	}
	pulses <<= w.phase
	for range cellsPerByte * w.width / 8 {
		w.places(byte(pulses))
		pulses >>= 8
	}
}

func (w *cellRecorder) put(density Density, data ...byte) {
	for _, b := range data {
		// Single density has every clock pulse, and double density only those
		// between two zero bits.
		clock := byte(0xFF)
		if density == Double {
			clock = ^(b | b>>1 | w.last<<7)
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
	for range spacingOf(density).syncs {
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
	w.at = s.at * w.width
	w.last = syncByte & 1

	// The new pulses keep in step with the old ones. The second cell of every
	// data mark has a pulse, which shows where in a cell they lie.
	for phase := range w.width {
		if w.pulseAt(w.at + w.width + phase) {
			w.phase = phase
		}
	}
	w.marked(s.Density, s.dataField())
	// The next byte is written again, since its first clock depends on the CRC.
	w.put(s.Density, s.Trailer[0])
}
