package floppy

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
)

// A DMK image is a header and tracks of one length. A track is a table of
// pointers to its ID fields, and then its bytes as a controller reads them.
const (
	dmkHeaderSize = 16
	dmkProtected  = 0xFF // header byte 0
	dmkMaxTracks  = 255

	// Flags in header byte 4.
	dmkOneSide     = 0x10
	dmkSingleOnce  = 0x40 // single-density bytes are not stored twice
	dmkNoDensities = 0x80 // the same, from older programs

	dmkPointers      = 64
	dmkTableSize     = 2 * dmkPointers
	dmkPointerDouble = 0x8000
	dmkPointerOffset = 0x3FFF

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
	h := dmkHeader{int(image[1]), 2, int(binary.LittleEndian.Uint16(image[2:])), 2}
	if image[4]&dmkOneSide != 0 {
		h.heads = 1
	}
	if image[4]&(dmkSingleOnce|dmkNoDensities) != 0 {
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

func decodeDMK(d *Disk) error {
	image := d.image
	if len(image) < dmkHeaderSize || image[0] != 0 && image[0] != dmkProtected {
		return ErrContainer
	}
	h := parseDMKHeader(image)
	if h.trackSize < dmkShortestTrack || h.trackSize > dmkLongestTrack {
		return ErrContainer
	}
	tracks, rest := (len(image)-dmkHeaderSize)/h.trackSize, (len(image)-dmkHeaderSize)%h.trackSize
	// The header's tail is reserved. Where it is zero, this is no other kind of image.
	certain := h.cylinders > 0 && bytes.Equal(image[12:dmkHeaderSize], make([]byte, 4)) && image[5]|image[6]|image[7] == 0
	switch whole := h.offset(h.cylinders, 0); {
	case (rest != 0 || tracks == 0) && certain && len(image) < whole:
		return cutShort(len(image), whole)
	case rest != 0 && !certain, tracks == 0, tracks > 2*dmkMaxTracks:
		return ErrContainer
	}
	d.protected, d.mayBeCut = image[0] == dmkProtected, tracks < h.cylinders*h.heads
	d.grow((tracks-1)/h.heads, h.heads-1)
	d.decodeTrack = func(cylinder, head int) []Sector {
		start := h.offset(cylinder, head)
		if head >= h.heads || start+h.trackSize > len(image) {
			return nil
		}
		return h.decodeTrack(image[start : start+h.trackSize])
	}
	return nil
}

func (h dmkHeader) decodeTrack(raw []byte) []Sector {
	count := 0
	for count < dmkPointers && raw[2*count]|raw[2*count+1] != 0 {
		count++
	}
	sectors := slices.Grow([]Sector(nil), count)
	for i := range count {
		pointer := int(binary.LittleEndian.Uint16(raw[2*i:]))
		density := Single
		if pointer&dmkPointerDouble != 0 {
			density = Double
		}
		if s, ok := decodeDMKSector(raw, pointer&dmkPointerOffset, density, h.stride(density)); ok {
			sectors = append(sectors, s)
		}
	}
	return sectors
}

// decodeDMKSector sets Sector.at to the offset of the data mark in the track.
func decodeDMKSector(raw []byte, at int, density Density, stride int) (Sector, bool) {
	id := everyNth(raw, at, idSize, stride)
	if at < dmkTableSize || id == nil || id[0] != markID || crc(density, id) != 0 {
		return Sector{}, false
	}
	for mark := at + idSize*stride; mark < min(at+maxIDGap*stride, len(raw)); mark += stride {
		if !isDataMark(raw[mark]) || density == Double && raw[mark-1] != syncByte {
			continue
		}
		size := sizeOf(id[4])
		field := everyNth(raw, mark, 1+size+crcSize, stride)
		if field == nil {
			break
		}
		return Sector{
			Cylinder: id[1], Head: id[2], Number: id[3], Density: density, Mark: Mark(field[0]),
			Data: field[1 : 1+size : 1+size], Bad: crc(density, field) != 0, at: mark,
		}, true
	}
	return Sector{}, false
}

// everyNth returns count bytes that lie stride apart, or nil if raw ends first.
func everyNth(raw []byte, at, count, stride int) []byte {
	switch {
	case at+count*stride > len(raw):
		return nil
	case stride == 1:
		return raw[at : at+count]
	}
	out := make([]byte, count)
	for i := range out {
		out[i] = raw[at+i*stride]
	}
	return out
}

func patchDMK(d *Disk) []byte {
	image := slices.Clone(d.image)
	h := parseDMKHeader(image)
	for _, c := range d.changes() {
		t := dmkRecorder{header: h, raw: image[h.offset(c.cylinder, c.head):], at: c.at}
		t.put(c.Density, c.dataField())
	}
	return image
}

// encodeDMK keeps the tracks that were not formatted byte for byte, if the old
// image has room for those that were.
func encodeDMK(d *Disk) ([]byte, error) {
	image, keep := []byte(nil), d.image != nil && dmkHasRoom(d)
	if keep {
		image = patchDMK(d)
	} else {
		image = blankDMK(d)
	}
	h := parseDMKHeader(image)
	for cylinder, head := range d.positions() {
		if keep && !d.grow(cylinder, head).formatted {
			continue
		}
		if !fitsTrack(d.Track(cylinder, head), h.trackSize-dmkTableSize) {
			return nil, fmt.Errorf("track %d, side %d: DMK %w a track as long as this", cylinder, head, ErrCannotHold)
		}
		raw := image[h.offset(cylinder, head):][:h.trackSize]
		clear(raw)
		record(&dmkRecorder{header: h, raw: raw, at: dmkTableSize}, d.Track(cylinder, head), h.trackSize-dmkTableSize)
	}
	return image, nil
}

func dmkHasRoom(d *Disk) bool {
	h := parseDMKHeader(d.image)
	for cylinder, head := range d.positions() {
		t := d.grow(cylinder, head)
		if t.formatted && (head >= h.heads || h.offset(cylinder, head)+h.trackSize > len(d.image) ||
			!fitsTrack(t.sectors, h.trackSize-dmkTableSize)) {
			return false
		}
	}
	return true
}

func blankDMK(d *Disk) []byte {
	trackSize := dmkMaxiTrack
	if d.fitsMini() {
		trackSize = dmkMiniTrack
	}
	image := make([]byte, dmkHeaderSize+d.Cylinders()*d.heads*trackSize)
	image[1] = byte(d.Cylinders())
	binary.LittleEndian.PutUint16(image[2:], uint16(trackSize))
	if d.heads < 2 {
		image[4] = dmkOneSide
	}
	return image
}

type dmkRecorder struct {
	header dmkHeader
	raw    []byte
	at     int
	ids    int
}

func (t *dmkRecorder) put(density Density, data []byte) {
	for _, b := range data {
		for range t.header.stride(density) {
			t.raw[t.at] = b
			t.at++
		}
	}
}

func (t *dmkRecorder) fill(density Density, b byte, count int) {
	t.put(density, bytes.Repeat([]byte{b}, count))
}

func (t *dmkRecorder) field(density Density, field []byte) {
	t.fill(density, syncByte, recordingOf(density).syncs)
	if field[0] == markID {
		pointer := uint16(t.at)
		if density == Double {
			pointer |= dmkPointerDouble
		}
		binary.LittleEndian.PutUint16(t.raw[2*t.ids:], pointer)
		t.ids++
	}
	t.put(density, field)
}

func holdsDMK(cylinder, head int, sectors []Sector) error {
	if len(sectors) > dmkPointers {
		return fmt.Errorf("more than %d sectors on a track", dmkPointers)
	}
	return holdsRecording(cylinder, head, dmkMaxTracks, sectors)
}
