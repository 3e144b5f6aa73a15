package floppy

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

func patchDMK(d *Disk) []byte {
	image := slices.Clone(d.image)
	h := parseDMKHeader(image)
	for _, c := range d.changes() {
		revolution := h.track(d.image, c.cylinder, c.head).revolutionOf(c.Sector)
		t := h.track(image, c.cylinder, c.head)
		t.bytes = t.bytes[:revolution]
		w := dmkRecorder{dmkTrack: t, at: c.at}
		w.put(c.Density, c.dataField()...)
	}
	return image
}

// revolutionOf returns the length after which a sector that was decoded from the
// track goes on at the track's start.
func (t dmkTrack) revolutionOf(s *Sector) int {
	if s.at+dataFieldSize(len(s.Data))*t.header.stride(s.Density) <= min(len(t.bytes), miniTrack) {
		return len(t.bytes) // it ends before any revolution does
	}
	pointers := t.pointers()
	for i, p := range pointers {
		next := pointers[(i+1)%len(pointers)]
		if old, ring, ok := t.sector(p, next.at); ok && old.at == s.at {
			return len(ring.bytes)
		}
	}
	return len(t.bytes)
}

// encodeDMK keeps the tracks that were not formatted byte for byte, if the old
// image has room for those that were.
func encodeDMK(d *Disk) ([]byte, error) {
	keep := d.image != nil && dmkHasRoom(d)
	var image []byte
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
		t := h.track(image, cylinder, head)
		sectors := d.Track(cylinder, head)
		if !fitsTrack(sectors, len(t.bytes)) {
			return nil, cannotHold(d.container, cylinder, head, errors.New("a track as long as this"))
		}
		clear(t.table)
		clear(t.bytes)
		record(&dmkRecorder{dmkTrack: t}, sectors, len(t.bytes))
	}
	return image, nil
}

// dmkHasRoom reports whether the tracks that were formatted fit the old image.
func dmkHasRoom(d *Disk) bool {
	h := parseDMKHeader(d.image)
	length := h.trackSize - dmkTableSize
	for cylinder, head := range d.positions() {
		t := d.grow(cylinder, head)
		present := len(h.track(d.image, cylinder, head).bytes) == length
		if t.formatted && (!present || !fitsTrack(t.sectors, length)) {
			return false
		}
	}
	return true
}

// blankDMK returns a header and empty tracks that are long enough for a disk.
func blankDMK(d *Disk) []byte {
	trackSize := dmkMaxiTrack
	if d.fitsMini() {
		trackSize = dmkMiniTrack
	}
	image := make([]byte, dmkHeaderSize+d.Cylinders()*d.heads*trackSize)
	image[dmkCylindersAt] = byte(d.Cylinders())
	binary.LittleEndian.PutUint16(image[dmkTrackSizeAt:], uint16(trackSize))
	if d.heads < 2 {
		image[dmkFlagsAt] = dmkOneSide
	}
	return image
}

// A dmkRecorder writes onto a track, and wraps round at its end.
type dmkRecorder struct {
	dmkTrack
	at  int // the next of the track's bytes
	ids int // how many pointers the table has so far
}

func (w *dmkRecorder) put(density Density, data ...byte) {
	for _, b := range data {
		for range w.header.stride(density) {
			if w.at >= len(w.bytes) {
				w.at = 0
			}
			w.bytes[w.at] = b
			w.at++
		}
	}
}

func (w *dmkRecorder) fill(density Density, b byte, count int) {
	for range count {
		w.put(density, b)
	}
}

func (w *dmkRecorder) field(density Density, field []byte) {
	w.fill(density, syncByte, spacingOf(density).syncs)
	if field[0] == markID {
		pointer := uint16(dmkTableSize + w.at)
		if density == Double {
			pointer |= dmkPointerDouble
		}
		binary.LittleEndian.PutUint16(w.table[2*w.ids:], pointer)
		w.ids++
	}
	w.put(density, field...)
}

func holdsDMK(cylinder, head int, sectors []Sector) error {
	if len(sectors) > dmkPointers {
		return fmt.Errorf("more than %d sectors on a track", dmkPointers)
	}
	return holdsRecording(cylinder, head, dmkMaxTracks, sectors)
}
