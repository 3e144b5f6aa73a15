package floppy

import (
	"fmt"
	"slices"
)

// A Layout says where the sectors lie in a raw image, which holds nothing but
// their data: track after track, head 0 before head 1.
type Layout struct {
	Cylinders, Heads int
	Track            TrackLayout

	// First is for cylinder 0, head 0, if that differs from the other tracks.
	First TrackLayout
}

// A TrackLayout describes a track of a raw image.
type TrackLayout struct {
	Sectors int
	Lowest  int // the first sector's number
	Size    int // of a sector
	Padding int // unused bytes after each sector
	Density Density
}

func (l Layout) at(cylinder, head int) TrackLayout {
	if cylinder == 0 && head == 0 && l.First.Sectors > 0 {
		return l.First
	}
	return l.Track
}

func (t TrackLayout) bytes() int { return t.Sectors * (t.Size + t.Padding) }

// Size returns the length of an image.
func (l Layout) Size() int { return l.at(0, 0).bytes() + (l.Cylinders*l.Heads-1)*l.Track.bytes() }

// Raw returns the container, named "img", for raw images of one layout.
func Raw(l Layout) *Container { return &Container{"img", l.decode, patchFlat, l.encode, l.holds} }

func (l Layout) decode(d *Disk) error {
	if len(d.image) != l.Size() || l.Cylinders < 1 || l.Heads < 1 {
		return ErrContainer
	}
	d.grow(l.Cylinders-1, l.Heads-1)
	d.decodeTrack = func(cylinder, head int) []Sector {
		t, at := l.at(cylinder, head), l.offset(cylinder, head)
		sectors := make([]Sector, t.Sectors)
		for i := range sectors {
			sectors[i] = Sector{
				Cylinder: byte(cylinder), Head: byte(head), Number: byte(t.Lowest + i),
				Density: t.Density, Mark: MarkData, Data: d.image[at : at+t.Size : at+t.Size], at: at,
			}
			at += t.Size + t.Padding
		}
		return sectors
	}
	return nil
}

func (l Layout) offset(cylinder, head int) int {
	if n := cylinder*l.Heads + head; n > 0 {
		return l.at(0, 0).bytes() + (n-1)*l.Track.bytes()
	}
	return 0
}

// patchFlat serves the containers in which Sector.at is the data's offset.
func patchFlat(d *Disk) []byte {
	image := slices.Clone(d.image)
	for _, c := range d.changes() {
		copy(image[c.at:], c.Data)
	}
	return image
}

func (l Layout) encode(d *Disk) ([]byte, error) {
	image := make([]byte, l.Size())
	copy(image, d.image) // for the padding
	for i := range l.Cylinders * l.Heads {
		cylinder, head := i/l.Heads, i%l.Heads
		t, sectors := l.at(cylinder, head), d.Track(cylinder, head)
		if len(sectors) == 0 {
			return nil, fmt.Errorf("track %d, side %d: %s %w an unformatted track", cylinder, head, d.container, ErrCannotHold)
		}
		for _, s := range sectors {
			copy(image[l.offset(cylinder, head)+(int(s.Number)-t.Lowest)*(t.Size+t.Padding):], s.Data)
		}
	}
	return image, nil
}

func (l Layout) holds(cylinder, head int, sectors []Sector) error {
	if cylinder < 0 || cylinder >= l.Cylinders || head < 0 || head >= l.Heads {
		return fmt.Errorf("more than %d tracks or %d side(s)", l.Cylinders, l.Heads)
	}
	t := l.at(cylinder, head)
	seen := map[byte]bool{}
	for _, s := range sectors {
		if i := int(s.Number) - t.Lowest; 0 <= i && i < t.Sectors && len(s.Data) == t.Size && s.Density == t.Density {
			seen[s.Number] = true
		}
	}
	if len(seen) != t.Sectors || len(sectors) != t.Sectors {
		return fmt.Errorf("any track but one of sectors %d-%d, with %d bytes in %v", t.Lowest, t.Lowest+t.Sectors-1, t.Size, t.Density)
	}
	return nil
}
