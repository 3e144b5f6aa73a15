// Package floppy turns disk image files into sectors, and back.
//
//	container  densities  sides  address marks       CRC errors  write-protect flag
//	JV1        single     1      implied by track    no          no
//	JV3        both       2      F8-FB; double F8 FB yes         yes
//	DMK        both       2      all                 yes         yes
//	IMD        by track   2      F8 FB               yes         no
//	HFE (v1)   by track   2      all                 yes         yes
//	raw        by Layout  any    FB                  no          no
//
// Writing a sector changes no byte of the image outside that sector.
package floppy

import (
	"errors"
	"fmt"
	"iter"
	"slices"
)

// Errors of sectors.
var (
	ErrNoSector = errors.New("sector not found")
	ErrCRC      = errors.New("CRC error")
)

// Density is a sector's recording method.
type Density byte

// The densities. AnyDensity is only for an Address.
const (
	AnyDensity Density = iota
	Single             // FM
	Double             // MFM
)

func (d Density) String() string {
	switch d {
	case Single:
		return "single density"
	case Double:
		return "double density"
	}
	return "any density"
}

// A Mark is the address mark before a sector's data.
type Mark byte

// The marks. The two in between existed in single density only.
const (
	MarkDeleted Mark = 0xF8
	MarkF9      Mark = 0xF9
	MarkFA      Mark = 0xFA
	MarkData    Mark = 0xFB
)

// A Sector is one sector of a track.
type Sector struct {
	Cylinder, Head, Number byte // what its ID field says
	Density                Density
	Mark                   Mark
	Bad                    bool   // the data was read with an error
	written                bool   // since the image was decoded
	Data                   []byte // 128, 256, 512 or 1024 bytes

	// Trailer is the four bytes after the data's CRC, where Zilog's ZDOS keeps
	// its links. Only HFE has them.
	Trailer []byte

	at int // where it lies in the image; the container knows in what unit
}

// An Address locates a sector by the drive's position and the sector's number.
type Address struct {
	Cylinder, Head, Number int
	Density                Density
}

func (a Address) String() string {
	return fmt.Sprintf("track %d, side %d, sector %d", a.Cylinder, a.Head, a.Number)
}

// A Disk is a decoded image. It is not safe for concurrent use, even to read.
type Disk struct {
	container *Container
	image     []byte // nil for a new disk; never changed
	cylinders [][]track
	heads     int
	protected bool
	mayBeCut  bool

	// decodeTrack is set by the containers whose tracks cost time to decode,
	// so that a format can decline an image after a look at a few of them.
	decodeTrack func(cylinder, head int) []Sector
}

type track struct {
	sectors   []Sector
	decoded   bool
	formatted bool // since the image was decoded
}

// Container returns the kind of image that Bytes produces.
func (d *Disk) Container() *Container { return d.container }

// Cylinders returns the number of head positions, unformatted ones included.
func (d *Disk) Cylinders() int { return len(d.cylinders) }

// Heads returns the number of sides, unformatted ones included.
func (d *Disk) Heads() int { return d.heads }

// WriteProtected reports the image's own flag. The caller must honour it.
func (d *Disk) WriteProtected() bool { return d.protected }

// MayBeCut reports whether whole tracks could be missing from the end of the
// image, which only the file system on it can tell.
func (d *Disk) MayBeCut() bool { return d.mayBeCut }

// grow makes room for a track, and returns it.
func (d *Disk) grow(cylinder, head int) *track {
	for len(d.cylinders) <= cylinder {
		d.cylinders = append(d.cylinders, nil)
	}
	for len(d.cylinders[cylinder]) <= head {
		d.cylinders[cylinder] = append(d.cylinders[cylinder], track{})
	}
	d.heads = max(d.heads, head+1)
	return &d.cylinders[cylinder][head]
}

// Track returns a track's sectors in the order in which they pass the head, or
// none if it is unformatted. The caller must not change them.
func (d *Disk) Track(cylinder, head int) []Sector {
	if cylinder < 0 || cylinder >= len(d.cylinders) || head < 0 || head >= d.heads {
		return nil
	}
	t := d.grow(cylinder, head)
	if !t.decoded && d.decodeTrack != nil {
		t.sectors, t.decoded = d.decodeTrack(cylinder, head), true
	}
	return t.sectors
}

// positions yields every cylinder and head, in the usual order of an image.
func (d *Disk) positions() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := range len(d.cylinders) * d.heads {
			if !yield(i/d.heads, i%d.heads) {
				return
			}
		}
	}
}

// find prefers a good sector where a track has the number twice.
func (d *Disk) find(a Address) (found *Sector) {
	sectors := d.Track(a.Cylinder, a.Head)
	for i := range sectors {
		if s := &sectors[i]; int(s.Number) == a.Number && (a.Density == AnyDensity || a.Density == s.Density) {
			if !s.Bad {
				return s
			}
			found = s
		}
	}
	return found
}

// Read returns a sector, whose data the caller must not change. With ErrCRC it
// returns the sector too.
func (d *Disk) Read(a Address) (Sector, error) {
	s := d.find(a)
	switch {
	case s == nil:
		return Sector{}, fmt.Errorf("%v: %w", a, ErrNoSector)
	case s.Bad:
		return *s, fmt.Errorf("%v: %w", a, ErrCRC)
	}
	return *s, nil
}

// Write replaces a sector's data and mark, which cures a CRC error. A container
// that lacks the mark stores the nearest that it has.
func (d *Disk) Write(a Address, data []byte, mark Mark) error {
	s := d.find(a)
	switch {
	case s == nil:
		return fmt.Errorf("%v: %w", a, ErrNoSector)
	case len(data) != len(s.Data):
		return fmt.Errorf("%v holds %d bytes, not %d", a, len(s.Data), len(data))
	case mark < MarkDeleted || mark > MarkData:
		return fmt.Errorf("%v: %02X is no address mark", a, mark)
	}
	if s.Bad || s.Mark != mark || !slices.Equal(s.Data, data) {
		s.Data, s.Mark, s.Bad, s.written = slices.Clone(data), mark, false, true
	}
	return nil
}

// FormatTrack replaces a track, if the container can hold the new one. The disk
// keeps the sectors' data, which several of them may share.
func (d *Disk) FormatTrack(cylinder, head int, sectors []Sector) error {
	err := d.container.holds(cylinder, head, sectors)
	for _, s := range sectors {
		if _, ok := sizeCode(len(s.Data)); !ok || s.Mark < MarkDeleted || s.Mark > MarkData || s.Density == AnyDensity {
			err = fmt.Errorf("sector %d, for want of a proper size, mark or density", s.Number)
		}
	}
	if err != nil {
		return fmt.Errorf("track %d, side %d: %s %w %w", cylinder, head, d.container, ErrCannotHold, err)
	}
	*d.grow(cylinder, head) = track{sectors: slices.Clone(sectors), decoded: true, formatted: true}
	return nil
}

// Bytes returns the image as it now stands.
func (d *Disk) Bytes() ([]byte, error) {
	if d.image == nil || d.reformatted() {
		return d.container.encode(d)
	}
	return d.container.patch(d), nil
}

func (d *Disk) reformatted() bool {
	for _, heads := range d.cylinders {
		if slices.ContainsFunc(heads, func(t track) bool { return t.formatted }) {
			return true
		}
	}
	return false
}

// A change is a sector that was written, and its track.
type change struct {
	*Sector
	cylinder, head int
}

// changes lists the sectors written on tracks that are still as decoded.
func (d *Disk) changes() []change {
	var all []change
	for cylinder, heads := range d.cylinders {
		for head, t := range heads {
			for i := range t.sectors {
				if t.sectors[i].written && !t.formatted {
					all = append(all, change{&t.sectors[i], cylinder, head})
				}
			}
		}
	}
	return all
}

// String describes the container, and the geometry as a track past the first shows it.
func (d *Disk) String() string {
	text := fmt.Sprintf("%s, %d tracks, %d-sided", d.container, len(d.cylinders), d.heads)
	sectors := d.Track(min(2, len(d.cylinders)-1), 0)
	if len(sectors) == 0 {
		return text + ", unformatted"
	}
	return fmt.Sprintf("%s, %d sectors of %d bytes in %v", text, len(sectors), len(sectors[0].Data), sectors[0].Density)
}

// sizeCode returns what an ID field says for a sector of this size.
func sizeCode(size int) (byte, bool) {
	i := slices.Index([]int{128, 256, 512, 1024}, size)
	return byte(i), i >= 0
}

func sizeOf(code byte) int { return 128 << (code & 3) }

// Interleave returns the numbers of a track's sectors, from first, in the order
// that puts each one step places after the one before.
func Interleave(first, count, step int) []byte {
	order := make([]byte, count)
	filled := make([]bool, count)
	for i, place := 0, 0; i < count; i, place = i+1, (place+step)%count {
		for filled[place] {
			place = (place + 1) % count
		}
		order[place], filled[place] = byte(first+i), true
	}
	return order
}
