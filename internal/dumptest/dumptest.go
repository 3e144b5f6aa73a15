// Package dumptest makes disk images as capture tools do, flaws included, for
// the tests of the packages that read them.
package dumptest

import (
	"slices"
	"testing"

	"example.com/dosfamily/fs/floppy"
)

// Tracks holds the sectors of a diskette, by cylinder and head. A test changes
// them at will, and then asks for an image.
type Tracks [][2][]floppy.Sector

// TracksOf decodes an image of any container that floppy.Decode recognises.
func TracksOf(t testing.TB, image []byte) Tracks {
	t.Helper()
	d, err := floppy.Decode(image)
	if err != nil {
		t.Fatal(err)
	}
	tracks := make(Tracks, d.Cylinders())
	for cylinder := range tracks {
		for head := range d.Heads() {
			tracks[cylinder][head] = d.Track(cylinder, head)
		}
	}
	return tracks.Clone()
}

// Clone returns a copy whose sectors can be changed. Their data is still shared.
func (tracks Tracks) Clone() Tracks {
	clone := make(Tracks, len(tracks))
	for cylinder, sides := range tracks {
		clone[cylinder] = [2][]floppy.Sector{slices.Clone(sides[0]), slices.Clone(sides[1])}
	}
	return clone
}

// Addresses lists the addresses of all sectors.
func (tracks Tracks) Addresses() (all []floppy.Address) {
	for cylinder, sides := range tracks {
		for head, sectors := range sides {
			for _, s := range sectors {
				all = append(all, floppy.Address{Cylinder: cylinder, Head: head, Number: int(s.Number)})
			}
		}
	}
	return all
}

// Sector returns the sector at an address, which must exist.
func (tracks Tracks) Sector(a floppy.Address) *floppy.Sector {
	track := tracks[a.Cylinder][a.Head]
	return &track[slices.IndexFunc(track, func(s floppy.Sector) bool { return int(s.Number) == a.Number })]
}

// Drop removes the sector at an address.
func (tracks Tracks) Drop(a floppy.Address) {
	track := &tracks[a.Cylinder][a.Head]
	*track = slices.DeleteFunc(*track, func(s floppy.Sector) bool { return int(s.Number) == a.Number })
}

// Greaseweazle is the filler that this tool writes for a sector that it cannot read.
const Greaseweazle = "-=[BAD SECTOR]=-"

// Fill overwrites the sector at an address with a filler.
func (tracks Tracks) Fill(a floppy.Address, filler string) {
	s := tracks.Sector(a)
	s.Data = slices.Repeat([]byte(filler), len(s.Data)/len(filler))
}

// FlipBit changes one bit of a sector's data, and gives the sector a CRC error.
func (tracks Tracks) FlipBit(a floppy.Address, bit int) {
	s := tracks.Sector(a)
	s.Data = slices.Clone(s.Data)
	s.Data[bit/8%len(s.Data)] ^= 1 << (bit % 8)
	s.Bad = true
}

// Shifted returns the tracks with a number added to the cylinder in every ID.
func (tracks Tracks) Shifted(by int) Tracks {
	shifted := tracks.Clone()
	for _, sides := range shifted {
		for _, track := range sides {
			for i := range track {
				track[i].Cylinder += byte(by)
			}
		}
	}
	return shifted
}

// An Echo says what an 80-track drive finds between the tracks of a 40-track disk.
type Echo int

// The echoes.
const (
	Nothing Echo = iota
	TrackBefore
	TrackAfter
)

// DoubleStepped returns the tracks as an 80-track drive captures them. The
// function says what it finds after each track.
func (tracks Tracks) DoubleStepped(between func(track int) Echo) Tracks {
	wide := make(Tracks, 2*len(tracks))
	for n, sides := range tracks {
		wide[2*n] = sides
		switch echo := between(n); {
		case echo == TrackBefore:
			wide[2*n+1] = sides
		case echo == TrackAfter && n+1 < len(tracks):
			wide[2*n+1] = tracks[n+1]
		}
	}
	return wide.Clone()
}

// Image returns the tracks as an image. Unlike package floppy, it can also write
// TeleDisk and version 3 of HFE.
func (tracks Tracks) Image(t testing.TB, c *floppy.Container) []byte {
	t.Helper()
	image, err := tracks.TryImage(c)
	if err != nil {
		t.Fatal(err)
	}
	return image
}

// TryImage is Image for a container that may be unable to hold the tracks.
func (tracks Tracks) TryImage(c *floppy.Container) ([]byte, error) {
	switch c {
	case floppy.TeleDisk:
		return append(TeleDiskHeader("TD", 21), tracks.TeleDiskBody()...), nil
	case floppy.HFE3:
		image, err := tracks.TryImage(floppy.HFE)
		if err != nil {
			return nil, err
		}
		return HFE3(image), nil
	}
	d := c.New()
	for cylinder, sides := range tracks {
		for head, sectors := range sides {
			if len(sectors) == 0 {
				continue
			}
			if err := d.FormatTrack(cylinder, head, sectors); err != nil {
				return nil, err
			}
		}
	}
	return d.Bytes()
}
