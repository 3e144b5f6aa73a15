package disk

import (
	"math/bits"

	"example.com/dosfamily/fs"
)

const (
	freeMapSize = 2 * Tracks
	bootSectors = 3 // what the bootstrap reads from the start of track 0
)

// bitOrders are the ways in which FSMAP might number a track's sectors: from
// either end of either byte. New disks use the first.
var bitOrders = [...]int{0, 7, 8, 15}

// A freeMap has a word for each track, in which bit n is set if sector n is free.
type freeMap [Tracks]uint16

func (m *freeMap) isFree(number int) bool { return m[number/PerTrack]>>(number%PerTrack)&1 != 0 }

func run(p Place, sectors int) uint16 { return (1<<sectors - 1) << p.Sector() }

func (m *freeMap) take(p Place, sectors int)    { m[p.Track()] &^= run(p, sectors) }
func (m *freeMap) release(p Place, sectors int) { m[p.Track()] |= run(p, sectors) }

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
			free &= free >> 1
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

// room tries out an allocation on a copy of the map.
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
func (m freeMap) reordered(order int) freeMap {
	for track, word := range m {
		if order&7 != 0 {
			word = bits.ReverseBytes16(bits.Reverse16(word))
		}
		if order&8 != 0 {
			word = bits.ReverseBytes16(word)
		}
		m[track] = word
	}
	return m
}

// FreeBlocks returns how many more blocks of a size the disk can take.
func (d *Disk) FreeBlocks(size int) (n int) {
	for m := d.free; ; n++ {
		if _, ok := m.allocate(Span(size)); !ok {
			return n
		}
	}
}

// contentsOf returns the start of a structure file, or nil if that cannot be had.
func (d *Disk) contentsOf(name string, size int) []byte {
	if f := d.Find(name); f != nil {
		if data, err := f.Contents(); err == nil && len(data) >= size {
			return data[:size]
		}
	}
	return nil
}

// readFreeMap works out the order of FSMAP's bits, which no document gives. The
// right one frees no sector of a file. If several are so, the headers decide.
func (d *Disk) readFreeMap() {
	data := d.contentsOf(freeMapName, freeMapSize)
	if data == nil {
		return
	}
	var stored, blank freeMap
	for track := range stored {
		stored[track] = le.Uint16(data[2*track:])
	}
	for n := range Sectors {
		if h, err := d.header(placeOf(n)); err == nil && h.id == 0 {
			blank.release(placeOf(n), 1)
		}
	}
	unowned, best := d.unowned(), -1
	for _, order := range bitOrders {
		m, misfit := stored.reordered(order), 0
		for track := range m {
			misfit += Sectors*bits.OnesCount16(m[track]&^unowned[track]) + bits.OnesCount16(m[track]&^blank[track])
		}
		if best < 0 || misfit < best {
			d.free, d.bitOrder, best = m, order, misfit
		}
	}
}

// unowned returns the map as the directory implies it.
func (d *Disk) unowned() (m freeMap) {
	for track := range m {
		if track != directoryTrack {
			m[track] = 1<<PerTrack - 1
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
	known := map[uint16]bool{}
	for _, f := range d.Files() {
		known[f.ID()] = true
	}
	var lost []Place
	unowned := d.unowned()
	for n := bootSectors; n < Sectors; n++ {
		switch h, err := d.header(placeOf(n)); {
		case !unowned.isFree(n):
		case err == nil && known[h.id] && !d.free.isFree(n):
			n += Span(min(int(h.size), MaxBlock)) - 1 // cut off from its file, but still that file's
		case !d.free.isFree(n) || d.unreadable(n):
			lost = append(lost, placeOf(n))
		}
	}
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
