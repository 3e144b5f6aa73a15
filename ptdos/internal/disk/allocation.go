package disk

import (
	"math"
	"math/bits"

	"example.com/dosfamily/fs"
)

const (
	freeMapSize = 2 * Tracks
	bootSectors = 3 // what the bootstrap reads from the start of track 0
)

// The file FSMAP is the map of free sectors, with a word for each track. No
// document says which bit of a word is which sector. A bitOrder is one possibility.
type bitOrder struct {
	bitsReversed bool // a byte's first sector is its highest bit
	bytesSwapped bool // the second byte has the first eight sectors
}

// bitOrders are all the possibilities. New disks use the first.
var bitOrders = [...]bitOrder{{false, false}, {true, false}, {false, true}, {true, true}}

// wholeTrack is the word of a track whose sectors are all free.
const wholeTrack = 1<<PerTrack - 1

// A freeMap has a word for each track, in which bit n is set if sector n is free.
type freeMap [Tracks]uint16

func (m *freeMap) isFree(number int) bool { return m[number/PerTrack]>>(number%PerTrack)&1 != 0 }

// runBits returns the bits for so many sectors from a place on.
func runBits(p Place, sectors int) uint16 { return (1<<sectors - 1) << p.Sector() }

func (m *freeMap) take(p Place, sectors int)    { m[p.Track()] &^= runBits(p, sectors) }
func (m *freeMap) release(p Place, sectors int) { m[p.Track()] |= runBits(p, sectors) }

func (m *freeMap) count() (n int) {
	for _, track := range m {
		n += bits.OnesCount16(track)
	}
	return n
}

// first finds the lowest run of free sectors. It passes over the disk's very
// first sector, whose place stands for "none" in an entry or an index.
func (m *freeMap) first(sectors int) (Place, bool) {
	for track, free := range m {
		if track == 0 {
			free &^= 1
		}
		for range sectors - 1 {
			free &= free >> 1 // a bit stays set only if the sector after it is free too
		}
		if free != 0 {
			return placeOf(track*PerTrack + bits.TrailingZeros16(free)), true
		}
	}
	return 0, false
}

// allocate takes the lowest run of free sectors.
func (m *freeMap) allocate(sectors int) (Place, bool) {
	p, ok := m.first(sectors)
	if ok {
		m.take(p, sectors)
	}
	return p, ok
}

// room reports whether so many blocks would fit, and an index too if one is
// wanted. It tries them out on a copy of the map.
func (m freeMap) room(blocks, blockSize int, index bool) error {
	for range blocks {
		if _, ok := m.allocate(Span(blockSize)); !ok {
			return fs.ErrNoSpace
		}
	}
	if _, ok := m.first(1); index && !ok {
		return fs.ErrNoSpace
	}
	return nil
}

// reordered converts between our order of bits and FSMAP's, either way.
func (m freeMap) reordered(order bitOrder) freeMap {
	for track, word := range m {
		if order.bitsReversed {
			word = bits.ReverseBytes16(bits.Reverse16(word))
		}
		if order.bytesSwapped {
			word = bits.ReverseBytes16(word)
		}
		m[track] = word
	}
	return m
}

// FreeBlocks returns how many more blocks of a size the disk can take.
func (d *Disk) FreeBlocks(size int) (n int) {
	trial := d.free
	for {
		if _, ok := trial.allocate(Span(size)); !ok {
			return n
		}
		n++
	}
}

// contentsOf returns the first bytes of one of the disk's own files. It returns nil
// if the file is missing, damaged or too short.
func (d *Disk) contentsOf(name string, size int) []byte {
	if f := d.Find(name); f != nil {
		if data, err := f.Contents(); err == nil && len(data) >= size {
			return data[:size]
		}
	}
	return nil
}

// readFreeMap reads FSMAP in the order of bits that fits the disk best. The right
// order frees no sector of a file. Among several such orders, the best one frees
// the fewest sectors whose headers are not blank.
func (d *Disk) readFreeMap() {
	data := d.contentsOf(freeMapName, freeMapSize)
	if data == nil {
		return
	}
	var stored freeMap
	for track := range stored {
		stored[track] = le.Uint16(data[2*track:])
	}
	unowned, blank := d.unowned(), d.blankSectors()
	leastMisfit := math.MaxInt
	for _, order := range bitOrders {
		candidate := stored.reordered(order)
		// One sector of a file outweighs any number of headers.
		misfit := Sectors*candidate.countOutside(&unowned) + candidate.countOutside(&blank)
		if misfit < leastMisfit {
			leastMisfit = misfit
			d.free = candidate
			d.bitOrder = order
		}
	}
}

// countOutside counts the sectors that are free in m, but not in other.
func (m *freeMap) countOutside(other *freeMap) (n int) {
	for track := range m {
		n += bits.OnesCount16(m[track] &^ other[track])
	}
	return n
}

// blankSectors returns a map in which the sectors that carry no file's ID are free.
func (d *Disk) blankSectors() (m freeMap) {
	for n := range Sectors {
		if h, err := d.header(placeOf(n)); err == nil && h.id == 0 {
			m.release(placeOf(n), 1)
		}
	}
	return m
}

// unowned returns a map in which the sectors that no file reaches are free.
func (d *Disk) unowned() (m freeMap) {
	for track := range m {
		if track != directoryTrack {
			m[track] = wholeTrack
		}
	}
	for _, f := range d.Files() {
		for _, p := range f.blocks {
			m.take(p, f.span())
		}
		if f.Index() != 0 && f.Index().holds(1) {
			m.take(f.Index(), 1)
		}
	}
	return m
}

func (d *Disk) writeFreeMap() {
	data := make([]byte, 0, freeMapSize)
	for _, word := range d.free.reordered(d.bitOrder) {
		data = le.AppendUint16(data, word)
	}
	d.Find(freeMapName).overwrite(data, 0)
}

func (d *Disk) releaseBlock(p Place, sectors int) {
	for i := range sectors {
		d.erase(p.number() + i)
	}
	d.free.release(p, sectors)
}

// Recover frees the sectors that carry the ID of no file, and returns how many.
// It spares those that may be the boot block.
func (d *Disk) Recover() (int, error) {
	if err := d.writable(); err != nil {
		return 0, err
	}
	lost := d.lostSectors()
	if len(lost) == 0 {
		return 0, nil
	}
	if err := d.guard.Write(); err != nil {
		return 0, err
	}
	for _, p := range lost {
		d.releaseBlock(p, 1)
	}
	d.writeFreeMap()
	return len(lost), nil
}

// lostSectors lists the sectors that no file owns, but that are not free for use.
func (d *Disk) lostSectors() (lost []Place) {
	knownIDs := map[uint16]bool{}
	for _, f := range d.Files() {
		knownIDs[f.ID()] = true
	}
	unowned := d.unowned()
	for n := bootSectors; n < Sectors; n++ {
		if !unowned.isFree(n) {
			continue
		}
		h, err := d.header(placeOf(n))
		taken := !d.free.isFree(n)
		switch {
		case taken && err == nil && knownIDs[h.id]:
			// This block is cut off from its file, but may still hold that file's data.
			n += Span(min(int(h.size), MaxBlock)) - 1
		case taken || d.unreadable(n):
			lost = append(lost, placeOf(n))
		}
	}
	return lost
}
