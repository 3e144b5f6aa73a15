package floppy

import (
	"errors"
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

	// Gap is the number of unused bytes after each cylinder.
	Gap int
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

// slot returns the distance from one sector to the next.
func (t TrackLayout) slot() int { return t.Size + t.Padding }

func (t TrackLayout) bytes() int { return t.Sectors * t.slot() }

func (t TrackLayout) valid() bool { return t.Sectors > 0 && t.Size > 0 && t.Padding >= 0 }

func (l Layout) valid() bool {
	return l.Cylinders > 0 && l.Heads > 0 && l.Gap >= 0 && l.Track.valid() && l.at(0, 0).valid()
}

// Size returns the length of an image.
func (l Layout) Size() int { return l.offset(l.Cylinders, 0) }

func (l Layout) offset(cylinder, head int) int {
	before := cylinder*l.Heads + head
	if before <= 0 {
		return 0
	}
	return l.at(0, 0).bytes() + (before-1)*l.Track.bytes() + cylinder*l.Gap
}

// Raw returns the container, named "img", for raw images of one layout. It
// decodes only images of exactly the layout's size.
func Raw(l Layout) *Container {
	return &Container{name: "img", decode: l.decodeExact, patch: patchFlat, encode: l.encode, holds: l.holds}
}

// Decode decodes a raw image that is known to have this layout, whatever its
// length. Bytes past the last sector are padding, and are kept. Of a shorter
// image, the disk has the sectors that are left, and is write-protected.
func (l Layout) Decode(image []byte) (*Disk, error) {
	d := &Disk{container: Raw(l), image: image}
	if err := l.decode(d); err != nil {
		return nil, err
	}
	return d, nil
}

func (l Layout) decodeExact(d *Disk) error {
	if len(d.image) != l.Size() {
		return ErrContainer
	}
	return l.decode(d)
}

func (l Layout) decode(d *Disk) error {
	if !l.valid() || len(d.image) == 0 {
		return ErrContainer
	}
	if len(d.image) < l.Size() {
		d.earlyEnd = cutShort(len(d.image), l.Size())
	}
	last := 0
	for last+1 < l.Cylinders && l.offset(last+1, 0) < len(d.image) {
		last++
	}
	d.grow(last, l.Heads-1)
	d.decodeTrack = func(cylinder, head int) []Sector { return l.decodeTrack(d.image, cylinder, head) }
	return nil
}

// decodeTrack sets Sector.at to the offset of the data in the image.
func (l Layout) decodeTrack(image []byte, cylinder, head int) []Sector {
	if cylinder >= l.Cylinders {
		return nil
	}
	t := l.at(cylinder, head)
	sectors := make([]Sector, 0, t.Sectors)
	for i := range t.Sectors {
		start := l.offset(cylinder, head) + i*t.slot()
		end := start + t.Size
		if end > len(image) {
			break
		}
		sectors = append(sectors, Sector{
			Cylinder: byte(cylinder), Head: byte(head), Number: byte(t.Lowest + i),
			Density: t.Density, Mark: MarkData, Data: image[start:end:end], at: start,
		})
	}
	return sectors
}

// Layout returns the layout of a raw image for the disk, judging by a typical
// track and the first. It reports false for a disk that has no sectors. Whether
// all tracks fit the layout shows when the disk is converted.
func (d *Disk) Layout() (Layout, bool) {
	typical := d.typicalTrack()
	if len(typical) == 0 {
		return Layout{}, false
	}
	l := Layout{Track: layoutOf(typical)}
	if first := d.Track(0, 0); len(first) > 0 && layoutOf(first) != l.Track {
		l.First = layoutOf(first)
	}
	step := d.Step()
	for cylinder, head := range d.positions() {
		if cylinder%step == 0 && len(d.Track(cylinder, head)) > 0 {
			l.Cylinders = cylinder/step + 1
			l.Heads = max(l.Heads, head+1)
		}
	}
	return l, true
}

func layoutOf(sectors []Sector) TrackLayout {
	lowest := slices.MinFunc(sectors, compareNumbers)
	return TrackLayout{Sectors: len(sectors), Lowest: int(lowest.Number), Size: len(lowest.Data), Density: lowest.Density}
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
	if !l.valid() {
		return nil, errors.New("the raw image's layout has no sectors")
	}
	// Starting from the old image keeps its padding.
	image := make([]byte, max(l.Size(), len(d.image)))
	copy(image, d.image)
	for cylinder := range l.Cylinders {
		for head := range l.Heads {
			t := l.at(cylinder, head)
			sectors := d.Track(cylinder, head)
			if len(sectors) < t.Sectors {
				return nil, cannotHold(d.container, cylinder, head, errors.New("an unformatted track"))
			}
			for _, s := range sectors {
				place := int(s.Number) - t.Lowest
				copy(image[l.offset(cylinder, head)+place*t.slot():], s.Data)
			}
		}
	}
	return image, nil
}

func (l Layout) holds(cylinder, head int, sectors []Sector) error {
	if cylinder < 0 || cylinder >= l.Cylinders || head < 0 || head >= l.Heads {
		return fmt.Errorf("more than %d tracks or %d side(s)", l.Cylinders, l.Heads)
	}
	t := l.at(cylinder, head)
	highest := t.Lowest + t.Sectors - 1
	seen := map[byte]bool{}
	for _, s := range sectors {
		inRange := t.Lowest <= int(s.Number) && int(s.Number) <= highest
		if inRange && len(s.Data) == t.Size && s.Density == t.Density {
			seen[s.Number] = true
		}
	}
	if len(seen) != t.Sectors || len(sectors) != t.Sectors {
		return fmt.Errorf("any track but one of sectors %d-%d, with %d bytes in %v", t.Lowest, highest, t.Size, t.Density)
	}
	return nil
}
