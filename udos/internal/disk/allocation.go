package disk

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"

	"example.com/dosfamily/fs"
)

// LabelLength is the length of the longest disk name.
const LabelLength = 24

// Offsets in the allocation map. It starts with the disk's name, and ends with its
// geometry and counts of its sectors.
const (
	mapBits    = LabelLength // an entry for each track, whose top bit is sector 0
	mapUsed    = 375
	mapSectors = 378
	mapTracks  = 379
	mapFree    = 380
	mapSize    = 384

	trackEntrySize = 4

	maxTracks   = 80
	shortTracks = 40 // of the smaller drives
	maxSectors  = 32

	// What the counts of used and free sectors add up to, whatever the geometry.
	ndosTotal = maxTracks * maxSectors
	zdosTotal = 77 * maxSectors

	// recordGap is how many sectors the original leaves between records, which
	// gives a real drive time to ask for the next one.
	recordGap = 4
)

var mapAddress = Address{23, 0}

type allocationMap struct {
	block   [2 * SectorSize]byte
	changed bool
	err     error
}

func (v *Volume) allocation() *allocationMap {
	if v.cachedMap == nil {
		m := &allocationMap{}
		for at := 0; at < mapSize; at += v.SectorSize() {
			data, err := v.ReadSector(mapAddress.plus(at / v.SectorSize()))
			copy(m.block[at:], data)
			if m.err == nil {
				m.err = err
			}
		}
		v.cachedMap = m
	}
	return v.cachedMap
}

func (v *Volume) storeMap() error {
	m := v.allocation()
	if !m.changed {
		return nil
	}
	if m.err != nil {
		return m.err
	}
	m.changed = false
	free := v.freeSectors()
	putWord(m.block[:], mapFree, free)
	putWord(m.block[:], mapUsed, ndosTotal-free)
	if err := v.write(mapAddress, m.block[:SectorSize]); err != nil {
		return err
	}
	return v.write(mapAddress.plus(1), m.block[SectorSize:])
}

func word(b []byte, offset int) int { return int(binary.LittleEndian.Uint16(b[offset:])) }

func putWord(b []byte, offset, value int) { binary.LittleEndian.PutUint16(b[offset:], uint16(value)) }

// runBits returns the bits of a track's entry that stand for a run of sectors.
func runBits(first, count int) uint32 { return ^uint32(0) << (maxSectors - count) >> first }

func (m *allocationMap) track(n int) uint32 {
	return binary.BigEndian.Uint32(m.block[mapBits+trackEntrySize*n:])
}

func (m *allocationMap) setTrack(n int, used uint32) {
	binary.BigEndian.PutUint32(m.block[mapBits+trackEntrySize*n:], used)
	m.changed = true
}

func (m *allocationMap) inUse(a Address) bool {
	return m.track(int(a.Track))&runBits(int(a.Sector), 1) != 0
}

func (m *allocationMap) take(a Address, count int) {
	m.setTrack(int(a.Track), m.track(int(a.Track))|runBits(int(a.Sector), count))
}

func (v *Volume) release(a Address, count int) {
	if v.geometry.has(a) {
		m := v.allocation()
		m.setTrack(int(a.Track), m.track(int(a.Track))&^runBits(int(a.Sector), count))
	}
}

func (v *Volume) freeSectors() (free int) {
	m := v.allocation()
	for track := range v.geometry.Tracks {
		free += bits.OnesCount32(^m.track(track) & runBits(0, v.geometry.Sectors))
	}
	return free
}

// allocate takes a run of free sectors. It first tries the track of the given address,
// and then the tracks nearest to the directory.
func (v *Volume) allocate(after Address, count int) (Address, error) {
	if a, ok := v.allocateIn(int(after.Track), int(after.Sector)+count+recordGap, count); ok {
		return a, nil
	}
	home := int(directoryAddress.Track)
	for distance := range v.geometry.Tracks {
		for _, track := range [...]int{home + distance, home - distance} {
			if a, ok := v.allocateIn(track, 0, count); ok {
				return a, nil
			}
		}
	}
	return None, fs.ErrNoSpace
}

// allocateIn takes a run in one track, looking from a sector on and going round. It
// prefers a run that starts at a multiple of its length, so that long records fill a
// track without remainders.
func (v *Volume) allocateIn(track, from, count int) (Address, bool) {
	m := v.allocation()
	sectors := v.geometry.Sectors
	if track < 0 || track >= v.geometry.Tracks || bits.OnesCount32(^m.track(track)) < count {
		return None, false
	}
	for _, step := range [...]int{count, 1} {
		for i := 0; i < sectors; i += step {
			first := (from/step*step + i) % sectors
			a := Address{byte(track), byte(first)}
			if first+count <= sectors && m.track(track)&runBits(first, count) == 0 && v.exists(a, count) {
				m.take(a, count)
				return a, true
			}
		}
	}
	return None, false
}

// exists reports whether the image has a run of sectors, intact or not.
func (v *Volume) exists(a Address, count int) bool {
	for i := range count {
		if data, _, _ := v.read(a.plus(i)); data == nil {
			return false
		}
	}
	return true
}

// Label returns the disk's name.
func (v *Volume) Label() string {
	name, _, _ := bytes.Cut(v.allocation().block[:LabelLength], []byte{'\r'})
	return fs.NameString(name)
}

// SetLabel changes the disk's name.
func (v *Volume) SetLabel(label string) error {
	name, ok := fs.NameBytes(label)
	if !ok || len(name) > LabelLength || slices.Contains(name, '\r') {
		return fmt.Errorf("the label %q must be one line of at most %d characters of ASCII", label, LabelLength)
	}
	return v.atomically(func() error {
		m := v.allocation()
		copy(m.block[:LabelLength], append(name, bytes.Repeat([]byte{'\r'}, LabelLength)...))
		m.changed = true
		return nil
	})
}

// Statistics are the counts of sectors that a volume keeps.
type Statistics struct {
	Used, Free int
	WrongTotal bool // they do not add up to the whole disk
	WrongFree  bool // the map has another number of free sectors
}

// Statistics returns the stored counts. A small disk stores the sectors that it lacks
// as used, and those are left out here.
func (v *Volume) Statistics() (Statistics, error) {
	m := v.allocation()
	total := ndosTotal
	if v.zdos {
		total = zdosTotal
	}
	used, free := word(m.block[:], mapUsed), word(m.block[:], mapFree)
	absent := total - v.geometry.total()
	return Statistics{
		Used:       max(used-absent, 0),
		Free:       free,
		WrongTotal: used+free != total,
		WrongFree:  free != v.freeSectors(),
	}, m.err
}
