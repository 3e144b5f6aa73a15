package floppy

import (
	"bytes"
	"errors"
	"slices"
)

// This file recognises a 40-track diskette that was captured on 80 tracks, in the
// containers without ID fields. There, only the tracks' contents can show it.

// Such a capture has twice 35 to 43 cylinders, of which the last may be left out.
const (
	fewestDoubledCylinders = 2*35 - 1
	mostDoubledCylinders   = 2 * 43
)

// errDoubled protects such an image. Once a track was written it would differ
// from its echo, and the image would no longer be recognised.
var errDoubled = errors.New("it is a 40-track diskette that was captured on 80 tracks; convert it to write to it")

// isDoubled reports whether the odd cylinders of an image without ID fields hold
// only echoes of their neighbours, or what a tool puts in place of an unread track.
func (d *Disk) isDoubled() bool {
	if d.doubled == nil {
		doubled := d.mayBeDoubled() && d.looksDoubled()
		d.doubled = &doubled
	}
	return *d.doubled
}

func (d *Disk) mayBeDoubled() bool {
	isCapture := d.image != nil && !d.reformatted()
	return isCapture && !d.container.hasIDs() && fewestDoubledCylinders <= d.Cylinders() && d.Cylinders() <= mostDoubledCylinders
}

// looksDoubled asks for evidence, since an 80-track diskette can be much like such
// a capture. Its neighbouring tracks are equal where they are empty, or lie in a
// file that repeats itself, and a file may fill whole tracks with zeros.
func (d *Disk) looksDoubled() bool {
	var echoed [][]Sector // the echoes that are not empty, without repeats
	unread := 0           // odd cylinders with nothing on them, after one that is well filled
	for cylinder := 1; cylinder < d.Cylinders(); cylinder += 2 {
		before, own := d.Track(cylinder-1, 0), d.Track(cylinder, 0)
		isOwn := func(other []Sector) bool { return haveSameData(own, other) }
		switch {
		case len(own) == 0:
		case d.echoes(cylinder, cylinder-1) || d.echoes(cylinder, cylinder+1):
			if isVaried(own) && !slices.ContainsFunc(echoed, isOwn) {
				echoed = append(echoed, own)
			}
		case countFilled(own) > 0 || countFilled(d.Track(cylinder, 1)) > 0:
			return false
		case 2*countFilled(before) > len(before):
			unread++
		}
	}
	const fewestEchoes, fewestUnread = 2, 8
	return len(echoed) >= fewestEchoes || unread >= fewestUnread
}

// echoes reports whether two cylinders hold the same data.
func (d *Disk) echoes(cylinder, other int) bool {
	return haveSameData(d.Track(cylinder, 0), d.Track(other, 0)) && haveSameData(d.Track(cylinder, 1), d.Track(other, 1))
}

// haveSameData compares two tracks, whose sectors may be in different orders.
func haveSameData(a, b []Sector) bool {
	for _, s := range a {
		if !slices.ContainsFunc(b, func(other Sector) bool { return other.Number == s.Number && bytes.Equal(other.Data, s.Data) }) {
			return false
		}
	}
	return len(a) == len(b)
}

// isVaried reports whether a track's sectors differ, as they do not after formatting.
func isVaried(track []Sector) bool {
	return slices.ContainsFunc(track, func(s Sector) bool { return !bytes.Equal(s.Data, track[0].Data) })
}

// countFilled counts the sectors that hold neither zeros nor a capture tool's filler.
func countFilled(track []Sector) (count int) {
	for _, s := range track {
		isZeros := s.Data[0] == 0 && isUniform(s.Data)
		if !s.unread && !isZeros {
			count++
		}
	}
	return count
}
