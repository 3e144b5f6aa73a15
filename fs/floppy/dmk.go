package floppy

import (
	"encoding/binary"
	"slices"
)

// A DMK image is a header, and tracks that all have one length. A track is a
// table of pointers to its ID fields, and then its bytes as a controller reads them.
const (
	// Offsets in the header.
	dmkProtectionAt = 0
	dmkCylindersAt  = 1
	dmkTrackSizeAt  = 2
	dmkFlagsAt      = 4
	dmkReservedAt   = 5
	dmkDriveAt      = 12 // four bytes that are zero unless the file stands for a real drive
	dmkHeaderSize   = 16

	dmkProtected = 0xFF
	dmkMaxTracks = 255

	// The flags.
	dmkOneSide     = 0x10
	dmkSingleOnce  = 0x40 // single-density bytes are not stored twice
	dmkNoDensities = 0x80 // the same, from older programs

	dmkPointers      = 64
	dmkTableSize     = 2 * dmkPointers
	dmkPointerDouble = 0x8000
	dmkPointerOffset = 0x3FFF

	// Lengths of a track, its table included.
	dmkShortestTrack = 0x801
	dmkMiniTrack     = 0x1900
	dmkMaxiTrack     = 0x2940
	dmkLongestTrack  = 0x4000
)

type dmkHeader struct {
	cylinders, heads int
	trackSize        int
	singleStride     int // image bytes for each byte of single density
}

func parseDMKHeader(image []byte) dmkHeader {
	h := dmkHeader{
		cylinders:    int(image[dmkCylindersAt]),
		heads:        2,
		trackSize:    int(binary.LittleEndian.Uint16(image[dmkTrackSizeAt:])),
		singleStride: 2,
	}
	if image[dmkFlagsAt]&dmkOneSide != 0 {
		h.heads = 1
	}
	if image[dmkFlagsAt]&(dmkSingleOnce|dmkNoDensities) != 0 {
		h.singleStride = 1
	}
	return h
}

func (h dmkHeader) offset(cylinder, head int) int {
	return dmkHeaderSize + (cylinder*h.heads+head)*h.trackSize
}

func (h dmkHeader) stride(density Density) int {
	if density == Single {
		return h.singleStride
	}
	return 1
}

// track returns as much of a track as the image has.
func (h dmkHeader) track(image []byte, cylinder, head int) dmkTrack {
	start := min(h.offset(cylinder, head), len(image))
	end := min(start+h.trackSize, len(image))
	if head >= h.heads || end-start <= dmkTableSize {
		return dmkTrack{header: h}
	}
	return dmkTrack{header: h, table: image[start : start+dmkTableSize], bytes: image[start+dmkTableSize : end]}
}

func decodeDMK(d *Disk) error {
	image := d.image
	if !isDMK(image) {
		return ErrContainer
	}
	h := parseDMKHeader(image)
	tracks := (len(image) - dmkHeaderSize) / h.trackSize
	rest := (len(image) - dmkHeaderSize) % h.trackSize
	// Emulators add tracks to the file as they are formatted, so it may well
	// have fewer than its header says. A part of one is a sign of a cut.
	if whole := h.offset(h.cylinders, 0); len(image) < whole {
		d.mayBeCut = true
		if rest > 0 && !isPaddedDMK(image[len(image)-rest:]) {
			d.earlyEnd = cutShort(len(image), whole)
			tracks++
		}
	}
	d.flagged = image[dmkProtectionAt] == dmkProtected
	if tracks > 0 {
		d.grow((tracks-1)/h.heads, h.heads-1)
	}
	d.decodeTrack = func(cylinder, head int) []Sector { return h.track(image, cylinder, head).sectors() }
	return nil
}

// isPaddedDMK tells padding after the last whole track from the start of a
// further track, whose table would hold pointers that differ.
func isPaddedDMK(rest []byte) bool { return len(rest) > 2 && isUniform(rest) }

// isDMK judges an image by its header and its length, since DMK has no signature.
func isDMK(image []byte) bool {
	if len(image) < dmkHeaderSize || image[dmkProtectionAt] != 0 && image[dmkProtectionAt] != dmkProtected {
		return false
	}
	h := parseDMKHeader(image)
	if h.trackSize < dmkShortestTrack || h.trackSize > dmkLongestTrack {
		return false
	}
	body := len(image) - dmkHeaderSize
	if body/h.trackSize > dmkMaxTracks*h.heads {
		return false
	}
	const checkedReserved = 3 // some programs keep notes in the later reserved bytes
	tailIsZero := [checkedReserved]byte(image[dmkReservedAt:]) == [checkedReserved]byte{} &&
		binary.LittleEndian.Uint32(image[dmkDriveAt:]) == 0
	switch {
	case body == 0:
		return tailIsZero // an unformatted disk
	case body%h.trackSize == 0:
		return true
	}
	return tailIsZero && h.cylinders > 0 || len(h.track(image, 0, 0).sectors()) > 0
}

// A dmkTrack is one track of an image. It may be cut short.
type dmkTrack struct {
	header dmkHeader
	table  []byte
	bytes  []byte
}

// A dmkPointer locates an ID field among the bytes of its track.
type dmkPointer struct {
	at      int
	density Density
}

func (t dmkTrack) pointers() []dmkPointer {
	pointers := make([]dmkPointer, 0, dmkPointers)
	for entry := range slices.Chunk(t.table, 2) {
		value := int(binary.LittleEndian.Uint16(entry))
		if value == 0 {
			break
		}
		p := dmkPointer{at: value&dmkPointerOffset - dmkTableSize, density: Single}
		if value&dmkPointerDouble != 0 {
			p.density = Double
		}
		if 0 <= p.at && p.at < len(t.bytes) {
			pointers = append(pointers, p)
		}
	}
	return pointers
}

func (t dmkTrack) sectors() []Sector {
	pointers := t.pointers()
	sectors := slices.Grow([]Sector(nil), len(pointers))
	for i, p := range pointers {
		next := pointers[(i+1)%len(pointers)]
		if s, _, ok := t.sector(p, next.at); ok {
			sectors = append(sectors, s)
		}
	}
	return sectors
}

// sector decodes the sector to which a pointer leads. It also returns the ring
// on which the sector was found.
//
// A sector may run past the end of the track, and go on at its start. The track's
// stored length is often a little more than one revolution, so such a sector is
// also tried with the usual lengths of a revolution.
func (t dmkTrack) sector(p dmkPointer, nextID int) (best Sector, bestRing dmkRing, found bool) {
	complete := len(t.bytes) == t.header.trackSize-dmkTableSize
	for _, length := range [...]int{len(t.bytes), miniTrack, maxiTrack} {
		if length > len(t.bytes) || p.at >= length {
			continue
		}
		ring := dmkRing{bytes: t.bytes[:length], stride: t.header.stride(p.density), closed: complete}
		s, ok := ring.sector(p, nextID)
		if ok && !s.Bad {
			return s, ring, true
		}
		if ok && !found {
			best, bestRing, found = s, ring, true
		}
	}
	return best, bestRing, found
}

// A dmkRing is one revolution of a track, as it looks in one density.
type dmkRing struct {
	bytes  []byte
	stride int
	closed bool // its start follows its end, which is not so if it is cut short
}

// read returns count bytes from an offset, or nil if the track does not have them.
func (r dmkRing) read(at, count int) []byte {
	fits := at+count*r.stride <= len(r.bytes)
	switch {
	case fits && r.stride == 1:
		return r.bytes[at : at+count]
	case !fits && (!r.closed || count*r.stride > len(r.bytes)):
		return nil
	}
	out := make([]byte, count)
	for i := range out {
		if at >= len(r.bytes) {
			at %= len(r.bytes)
		}
		out[i] = r.bytes[at]
		at += r.stride
	}
	return out
}

// sector sets Sector.at to the offset of the data mark in the track.
//
// Noise in the gap after the ID can look like a data mark. So the search goes on
// after a field with a bad CRC, but not as far as the next sector's ID.
func (r dmkRing) sector(p dmkPointer, nextID int) (best Sector, found bool) {
	id := r.read(p.at, idSize)
	if id == nil || id[0] != markID || crc(p.density, id) != 0 {
		return Sector{}, false
	}
	reach := maxIDGap * r.stride
	if distance := (nextID - p.at + len(r.bytes)) % len(r.bytes); distance > 0 {
		reach = min(reach, distance)
	}
	for at := p.at + idSize*r.stride; at < p.at+reach; at += r.stride {
		mark := at % len(r.bytes)
		before := (at - 1) % len(r.bytes)
		if !Mark(r.bytes[mark]).valid() || p.density == Double && r.bytes[before] != syncByte {
			continue
		}
		field := r.read(at, dataFieldSize(usualSize(id[idSizeCode])))
		if field == nil {
			break
		}
		s := sectorOf(p.density, id, field)
		s.Bad = crc(p.density, field) != 0
		s.at = mark
		if !s.Bad {
			return s, true
		}
		if !found {
			best, found = s, true
		}
	}
	return best, found
}
