package floppy

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A Container is a kind of image file.
type Container struct {
	name  string
	title string // for messages, if it is not the name in capitals

	recognisable bool // its images can be told from other files
	keepsIDs     bool // it stores what the ID fields say, and not only positions

	// decode fills in the disk from its image. It returns ErrContainer if the
	// image is of another kind, and any other error if none of it can be used.
	decode func(*Disk) error

	// The other functions are nil for a container that is only read.

	// patch returns a copy of the image with the written sectors replaced.
	patch func(*Disk) []byte
	// encode makes an image from the tracks.
	encode func(*Disk) ([]byte, error)
	// holds returns nil if the container can store a track. Otherwise its error
	// completes the sentence "the container cannot hold ...".
	holds func(cylinder, head int, sectors []Sector) error
}

// The containers that can be told by their content, and can be written.
var (
	JV1 = &Container{
		name:   "jv1",
		decode: decodeJV1, patch: patchFlat, encode: encodeJV1, holds: holdsJV1,
	}
	JV3 = &Container{
		name: "jv3", recognisable: true,
		decode: decodeJV3, patch: patchJV3, encode: encodeJV3, holds: holdsJV3,
	}
	DMK = &Container{
		name: "dmk", recognisable: true, keepsIDs: true,
		decode: decodeDMK, patch: patchDMK, encode: encodeDMK, holds: holdsDMK,
	}
	IMD = &Container{
		name: "imd", recognisable: true, keepsIDs: true,
		decode: decodeIMD, patch: patchIMD, encode: encodeIMD, holds: holdsIMD,
	}
	HFE = &Container{
		name: "hfe", recognisable: true, keepsIDs: true,
		decode: decodeHFE, patch: patchHFE, encode: encodeHFE, holds: holdsHFE,
	}
)

// The containers that are only read. HFE3 is version 3 of HFE.
var (
	HFE3     = &Container{name: "hfe", title: "HFE version 3", recognisable: true, keepsIDs: true, decode: decodeHFE3}
	TeleDisk = &Container{name: "td0", title: "TeleDisk", recognisable: true, keepsIDs: true, decode: decodeTeleDisk}
)

func (c *Container) isZero() bool         { return c == nil || c.decode == nil }
func (c *Container) isReadOnly() bool     { return !c.isZero() && c.encode == nil }
func (c *Container) isRecognisable() bool { return c != nil && c.recognisable }
func (c *Container) hasIDs() bool         { return c != nil && c.keepsIDs }

// Name returns the container's usual file extension, such as "dmk".
func (c *Container) Name() string {
	if c == nil {
		return ""
	}
	return c.name
}

func (c *Container) String() string {
	switch {
	case c.isZero():
		return "no container"
	case c.title != "":
		return c.title
	}
	return strings.ToUpper(c.name)
}

// New returns an unformatted disk.
func (c *Container) New() *Disk { return &Disk{container: c} }

// Decode decodes an image of this kind. The disk keeps the slice, and never
// changes it. Padding at the image's end is passed over. Of an image that is cut
// short, the disk has the sectors that are left, and is write-protected.
func (c *Container) Decode(image []byte) (*Disk, error) {
	if c.isZero() {
		return nil, ErrContainer
	}
	d := &Disk{container: c, image: image}
	err := c.decode(d)
	switch {
	case err == nil:
		return d, nil
	case err == ErrContainer:
		return nil, err
	case c.recognisable:
		return nil, &ContainerError{Container: c.String(), Err: err}
	}
	return nil, fmt.Errorf("%s: %w", c, err)
}

// Decode tells the container by the image's content. The error matches
// ErrContainer if the file is of no known kind, and is a *ContainerError if it is
// of a known kind but cannot be read.
func Decode(image []byte) (*Disk, error) {
	if err := refuseUnsupported(image); err != nil {
		return nil, err
	}
	for _, c := range []*Container{IMD, HFE, HFE3, TeleDisk, DMK, JV3} {
		if d, err := c.Decode(image); err != ErrContainer {
			return d, err
		}
	}
	// JV1 comes last, since it has little but its size to be known by.
	if looksLikeJV1(image) {
		return JV1.Decode(image)
	}
	return nil, fmt.Errorf("%w (JV1, JV3, DMK, IMD, HFE or TeleDisk) fits its %d bytes", ErrContainer, len(image))
}

// Names returns the containers' names.
func Names(containers ...*Container) []string {
	names := make([]string, len(containers))
	for i, c := range containers {
		names[i] = c.Name()
	}
	return names
}

// Named returns the container of that name among those given.
func Named(name string, among ...*Container) (*Container, error) {
	for _, c := range among {
		if !c.isZero() && strings.EqualFold(name, c.name) {
			return c, nil
		}
	}
	return nil, fmt.Errorf("the container %q is not one of %s", name, strings.Join(Names(among...), ", "))
}

// checkTrack is holds, with the checks that all containers share.
func (c *Container) checkTrack(cylinder, head int, sectors []Sector) error {
	if c.isZero() || c.isReadOnly() {
		return errors.New("a new track")
	}
	for _, s := range sectors {
		_, hasSize := sizeCode(len(s.Data))
		hasDensity := s.Density == Single || s.Density == Double
		if !hasSize || !hasDensity || !s.Mark.valid() {
			return fmt.Errorf("sector %d, for want of a proper size, mark or density", s.Number)
		}
	}
	return c.holds(cylinder, head, sectors)
}

// holdsPosition is the part of holds that all two-sided containers share.
func holdsPosition(cylinder, head, cylinders int) error {
	if cylinder < 0 || cylinder >= cylinders || head < 0 || head > 1 {
		return fmt.Errorf("more than %d tracks or 2 sides", cylinders)
	}
	return nil
}

func holdsOneDensity(sectors []Sector) error {
	if slices.ContainsFunc(sectors, func(s Sector) bool { return s.Density != sectors[0].Density }) {
		return errors.New("both densities on one track")
	}
	return nil
}

// holdsUsualSizes is for the containers whose size codes have only two bits.
func holdsUsualSizes(sectors []Sector) error {
	for _, s := range sectors {
		if code, ok := sizeCode(len(s.Data)); !ok || code > usualSizeCodes {
			return fmt.Errorf("a sector of %d bytes", len(s.Data))
		}
	}
	return nil
}
