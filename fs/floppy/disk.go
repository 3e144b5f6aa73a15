package floppy

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"slices"

	"example.com/dosfamily/fs"
)

// A Disk is a decoded image. It is not safe for concurrent use, even to read.
type Disk struct {
	container *Container
	image     []byte // nil for a new disk; never changed
	cylinders [][]track
	heads     int

	flagged  bool  // the image's write-protect flag is set
	mayBeCut bool  // the container does not say how many tracks there are
	earlyEnd error // why the image could be decoded only in part

	// decodeTrack is set by the containers whose tracks cost time to decode,
	// so that a format can decline an image after a look at a few of them.
	decodeTrack func(cylinder, head int) []Sector

	// These are nil until they are first needed.
	numbering *numbering
	doubled   *bool

	// replaced is the image whose settings KeepSettings was asked to keep.
	replaced []byte
}

type track struct {
	sectors   []Sector
	ready     bool // the sectors have been decoded, and searched for fillers
	formatted bool // it was formatted since the image was decoded
}

// Container returns the kind of image that Bytes produces.
func (d *Disk) Container() *Container { return d.container }

// Cylinders returns the number of head positions, unformatted ones included.
func (d *Disk) Cylinders() int { return len(d.cylinders) }

// Heads returns the number of sides, unformatted ones included.
func (d *Disk) Heads() int { return d.heads }

// WriteProtected reports whether Protection has a reason. The caller must honour it.
func (d *Disk) WriteProtected() bool { return d.Protection() != nil }

// Protection says why the image must not be written, and is nil if it may be.
// The image may be flagged, incomplete, or of a container that is only read.
func (d *Disk) Protection() error {
	switch {
	case d.container.isReadOnly():
		return fmt.Errorf("%s images can only be read; convert this one to write to it", d.container)
	case d.earlyEnd != nil:
		return d.earlyEnd
	case d.isDoubled():
		return errDoubled
	case d.flagged:
		return errors.New("the image is flagged so")
	}
	return nil
}

// MayBeCut reports whether whole tracks could be missing from the end of the
// image, which only the file system on it can tell.
func (d *Disk) MayBeCut() bool { return d.mayBeCut || d.earlyEnd != nil }

// Refuse returns the error with which a file system declines the disk. It adds
// to the reason a description of the disk, and says if the image is incomplete.
// Unless the image is JV1 or raw, the error is a *ContainerError.
func (d *Disk) Refuse(reason error) error {
	if reason == nil {
		reason = fs.ErrNotDisk
	}
	if d.earlyEnd != nil && !errors.Is(reason, fs.ErrCutShort) {
		reason = fmt.Errorf("%w, and %w", d.earlyEnd, reason)
	}
	if !d.container.isRecognisable() {
		return fmt.Errorf("%v: %w", d, reason)
	}
	return &ContainerError{Container: d.container.String(), Err: reason, contents: d.describeTracks()}
}

// Blank reports whether nothing is stored on the disk: it has no sectors at all,
// or they all hold one and the same byte. An incomplete image is never blank.
func (d *Disk) Blank() bool {
	var fill []byte
	for cylinder, head := range d.positions() {
		for _, s := range d.Track(cylinder, head) {
			if fill == nil && len(s.Data) > 0 {
				fill = s.Data[:1]
			}
			if s.Bad || !isUniform(s.Data) || !bytes.HasPrefix(s.Data, fill) {
				return false
			}
		}
	}
	return d.earlyEnd == nil
}

// grow makes room for a track, and returns it.
func (d *Disk) grow(cylinder, head int) *track {
	if missing := cylinder + 1 - len(d.cylinders); missing > 0 {
		d.cylinders = append(d.cylinders, make([][]track, missing)...)
	}
	if missing := head + 1 - len(d.cylinders[cylinder]); missing > 0 {
		d.cylinders[cylinder] = append(d.cylinders[cylinder], make([]track, missing)...)
	}
	d.heads = max(d.heads, head+1)
	return &d.cylinders[cylinder][head]
}

// Track returns a track's sectors in the order in which they pass the head, or
// none if it is unformatted. They include any whose ID fields name another
// track. The caller must not change them.
func (d *Disk) Track(cylinder, head int) []Sector {
	if cylinder < 0 || cylinder >= len(d.cylinders) || head < 0 || head >= d.heads {
		return nil
	}
	t := d.grow(cylinder, head)
	if !t.ready {
		if d.decodeTrack != nil {
			t.sectors = d.decodeTrack(cylinder, head)
		}
		markFillers(t.sectors)
		t.ready = true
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

// find returns the sector at an address, and what is wrong with it. Where a
// track has the sector twice, it prefers a good copy.
func (d *Disk) find(a Address) (found *Sector, err error) {
	sectors := d.Track(a.Cylinder, a.Head)
	misplaced := false
	for i := range sectors {
		s := &sectors[i]
		switch {
		case !a.matches(s):
		case !d.belongsAt(s, a):
			misplaced = true
		case found == nil || found.Bad:
			found = s
		case !s.Bad && s.Density == found.Density && !bytes.Equal(s.Data, found.Data):
			return found, errCopiesDiffer
		}
	}
	switch {
	case found == nil && misplaced:
		return nil, ErrWrongTrack
	case found == nil && d.earlyEnd != nil && a.Cylinder >= d.Cylinders()-1:
		return nil, &lostEndError{d.earlyEnd}
	case found == nil:
		return nil, ErrNoSector
	case found.Bad && found.unread:
		return found, ErrUnread
	case found.Bad:
		return found, ErrCRC
	}
	return found, nil
}

// Read returns a sector, whose data the caller must not change. With an error
// that matches ErrCRC it returns the sector too. Any other matches ErrNoSector.
func (d *Disk) Read(a Address) (Sector, error) {
	s, err := d.find(a)
	if err == nil {
		return *s, nil
	}
	var bad Sector
	if s != nil {
		bad = *s
		bad.Bad = true
	}
	return bad, &sectorError{a, err}
}

// Write replaces a sector's data and mark, which cures a CRC error. A container
// that lacks the mark stores the nearest that it has.
func (d *Disk) Write(a Address, data []byte, mark Mark) error {
	found, err := d.find(a)
	switch {
	case found == nil:
		return &sectorError{a, err}
	case d.container.isReadOnly():
		return fmt.Errorf("%w: %w", fs.ErrReadOnly, d.Protection())
	case len(data) != len(found.Data):
		return fmt.Errorf("%v holds %d bytes, not %d", a, len(found.Data), len(data))
	case !mark.valid():
		return fmt.Errorf("%v: %02X is no address mark", a, mark)
	}
	// Every good copy of the sector is written, or they would come to differ.
	a.Density = found.Density
	sectors := d.Track(a.Cylinder, a.Head)
	for i := range sectors {
		s := &sectors[i]
		if s == found || a.matches(s) && d.belongsAt(s, a) && !s.Bad && len(s.Data) == len(data) {
			s.write(data, mark)
		}
	}
	return nil
}

func (s *Sector) write(data []byte, mark Mark) {
	if !s.Bad && s.Mark == mark && bytes.Equal(s.Data, data) {
		return
	}
	s.Data = slices.Clone(data)
	s.Mark = mark
	s.Bad = false
	s.unread = false
	s.written = true
}

// FormatTrack replaces a track, if the container can hold the new one. The disk
// keeps the sectors' data, which several of them may share.
func (d *Disk) FormatTrack(cylinder, head int, sectors []Sector) error {
	if err := d.container.checkTrack(cylinder, head, sectors); err != nil {
		return cannotHold(d.container, cylinder, head, err)
	}
	*d.grow(cylinder, head) = track{sectors: slices.Clone(sectors), ready: true, formatted: true}
	d.numbering = nil
	d.doubled = nil
	return nil
}

// KeepSettings has the disk take over, from the image that it is to replace,
// whatever describes the drive and not the diskette. Only HFE has such settings:
// the interface mode and the double-step flag, which a drive emulator obeys.
func (d *Disk) KeepSettings(replaced []byte) {
	d.replaced = slices.Clone(replaced[:min(len(replaced), hfeBlock)])
}

// Bytes returns the image as it now stands.
func (d *Disk) Bytes() ([]byte, error) {
	c := d.container
	switch {
	case c.isReadOnly() && d.image != nil:
		return slices.Clone(d.image), nil
	case c.isReadOnly():
		return nil, d.Protection()
	case c.isZero():
		return nil, errNoContainer
	case d.image == nil || d.reformatted():
		return c.encode(d)
	}
	return c.patch(d), nil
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

// changes lists the sectors that were written, track by track. It leaves out
// the tracks that were formatted, since those are stored whole.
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

// String describes the container and the geometry.
func (d *Disk) String() string { return d.container.String() + ", " + d.describeTracks() }

func (d *Disk) describeTracks() string {
	text := fmt.Sprintf("%d tracks, %d-sided", len(d.cylinders), d.heads)
	sectors := d.typicalTrack()
	if len(sectors) == 0 {
		return text + ", unformatted"
	}
	text = fmt.Sprintf("%s, %d sectors of %d bytes in %v", text, len(sectors), len(sectors[0].Data), sectors[0].Density)
	if d.isDisplaced() {
		text += ", with tracks out of place, as when a drive misses a step"
	}
	return text
}

// typicalTrack returns a formatted track. It avoids the first two cylinders if
// it can, since boot tracks often differ from the rest.
func (d *Disk) typicalTrack() []Sector {
	const firstTypical = 2
	for i := range d.Cylinders() {
		cylinder := (min(firstTypical, d.Cylinders()-1) + i) % d.Cylinders()
		if sectors := d.Track(cylinder, 0); len(sectors) > 0 {
			return sectors
		}
	}
	return nil
}
