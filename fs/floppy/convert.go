package floppy

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
)

// Convert returns a copy of the disk in another container. It fails with
// ErrCannotHold, naming the first loss, unless every sector comes back with its
// data, mark, density and error. Trailers are not copied.
//
// For JV1, JV3 and raw images, which do not store ID fields, the tracks of a
// disk whose Step is 2 move to consecutive cylinders. They also do if nothing
// but their contents shows that step.
func (d *Disk) Convert(to *Container) (*Disk, error) {
	if to.isZero() {
		return nil, errNoContainer
	}
	if d.isDoubled() || !to.keepsIDs && d.Step() == 2 {
		packed, err := d.packed(to)
		if err != nil {
			return nil, err
		}
		d = packed
	}
	draft := to.New()
	draft.KeepSettings(d.image)
	for cylinder, head := range d.positions() {
		if sectors := d.Track(cylinder, head); len(sectors) > 0 {
			if err := draft.FormatTrack(cylinder, head, sectors); err != nil {
				return nil, err
			}
		}
	}
	image, err := draft.Bytes()
	if err != nil {
		return nil, err
	}
	result, err := to.Decode(image)
	if err != nil {
		return nil, err
	}
	if err := d.compareWith(result); err != nil {
		return nil, err
	}
	return result, nil
}

// packed returns the even cylinders of a disk whose Step is 2, next to each
// other. It fails if an odd cylinder holds more than an echo of its neighbours.
func (d *Disk) packed(to *Container) (*Disk, error) {
	packed := &Disk{container: d.container}
	for cylinder, head := range d.positions() {
		sectors := slices.Clone(d.Track(cylinder, head))
		if cylinder%2 != 0 {
			if !d.isDoubled() && !d.isEcho(cylinder, head) {
				return nil, cannotHold(to, cylinder, head, errors.New("what an older format left between the tracks"))
			}
			continue
		}
		for i := range sectors {
			if !d.belongsAt(&sectors[i], Address{Cylinder: cylinder, Head: head}) {
				return nil, cannotHold(to, cylinder, head, errOtherTrack)
			}
			sectors[i].Cylinder = byte(cylinder / 2)
		}
		*packed.grow(cylinder/2, head) = track{sectors: sectors, ready: true, formatted: true}
	}
	return packed, nil
}

var errOtherTrack = errors.New("ID fields that name another track")

// isEcho reports whether each sector of a track has the ID of a sector on one of
// the two neighbouring cylinders.
func (d *Disk) isEcho(cylinder, head int) bool {
	neighbours := slices.Concat(d.Track(cylinder-1, head), d.Track(cylinder+1, head))
	for _, s := range d.Track(cylinder, head) {
		sameID := func(other Sector) bool {
			return other.Cylinder == s.Cylinder && other.Number == s.Number && len(other.Data) == len(s.Data)
		}
		if !slices.ContainsFunc(neighbours, sameID) {
			return false
		}
	}
	return true
}

// compareWith returns an error for the first sector that a copy has lost.
func (d *Disk) compareWith(result *Disk) error {
	for cylinder, head := range d.positions() {
		for _, s := range d.Track(cylinder, head) {
			a := Address{cylinder, head, int(s.Number), s.Density}
			loss := lossOf(&s, a, result.Track(cylinder, head))
			if loss == "" && !result.container.keepsIDs && !d.belongsAt(&s, a) {
				loss = errOtherTrack.Error()
			}
			if loss != "" {
				return fmt.Errorf("%v: %s %w %s", a, result.container, ErrCannotHold, loss)
			}
		}
	}
	return nil
}

// lossOf names what a copy of a track has lost of one sector, if anything.
func lossOf(want *Sector, a Address, copied []Sector) string {
	loss := "this sector"
	for _, got := range copied {
		switch {
		case !a.matches(&got) || !bytes.Equal(got.Data, want.Data):
		case got.Mark != want.Mark:
			loss = fmt.Sprintf("its address mark %02X", want.Mark)
		case got.Bad != want.Bad && !IsFiller(want.Data):
			loss = "its CRC error"
		case got.Cylinder != want.Cylinder:
			loss = fmt.Sprintf("an ID field that says track %d", want.Cylinder)
		default:
			return ""
		}
	}
	return loss
}
