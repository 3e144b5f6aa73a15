package floppy

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
)

// Errors of containers. An image that ends too soon gives fs.ErrCutShort.
var (
	ErrContainer  = errors.New("no known container")
	ErrCannotHold = errors.New("cannot hold")
)

// A Container is a kind of image file.
type Container struct {
	name string

	// decode fills in the disk from its image. It returns ErrContainer if the
	// image is of another kind, and any other error if it is a broken one.
	decode func(*Disk) error
	// patch returns a copy of the image with the written sectors replaced.
	patch func(*Disk) []byte
	// encode makes an image from the tracks.
	encode func(*Disk) ([]byte, error)
	// holds names what the container lacks for a track.
	holds func(cylinder, head int, sectors []Sector) error
}

// The containers that can be told by their content.
var (
	JV1 = &Container{"jv1", decodeJV1, patchFlat, encodeJV1, holdsJV1}
	JV3 = &Container{"jv3", decodeJV3, patchJV3, encodeJV3, holdsJV3}
	DMK = &Container{"dmk", decodeDMK, patchDMK, encodeDMK, holdsDMK}
	IMD = &Container{"imd", decodeIMD, patchIMD, encodeIMD, holdsIMD}
	HFE = &Container{"hfe", decodeHFE, patchHFE, encodeHFE, holdsHFE}
)

// Name returns the container's usual file extension, such as "dmk".
func (c *Container) Name() string { return c.name }

func (c *Container) String() string { return strings.ToUpper(c.name) }

// New returns an unformatted disk.
func (c *Container) New() *Disk { return &Disk{container: c} }

// Decode decodes an image of this kind. The disk keeps the slice, and never
// changes it.
func (c *Container) Decode(image []byte) (*Disk, error) {
	d := &Disk{container: c, image: image}
	switch err := c.decode(d); {
	case err == ErrContainer:
		return nil, err
	case err != nil:
		return nil, fmt.Errorf("%s: %w", c, err)
	}
	return d, nil
}

// Decode tells the container by the image's content. JV1 comes last, since it
// has nothing but its size to be known by.
func Decode(image []byte) (*Disk, error) {
	for _, c := range []*Container{IMD, HFE, DMK, JV3, JV1} {
		if d, err := c.Decode(image); err != ErrContainer {
			return d, err
		}
	}
	return nil, fmt.Errorf("%w (JV1, JV3, DMK, IMD or HFE) fits its %d bytes", ErrContainer, len(image))
}

// Names returns the containers' names.
func Names(containers ...*Container) []string {
	names := make([]string, len(containers))
	for i, c := range containers {
		names[i] = c.name
	}
	return names
}

// Named returns the container of that name among those given.
func Named(name string, among ...*Container) (*Container, error) {
	for _, c := range among {
		if strings.EqualFold(name, c.name) {
			return c, nil
		}
	}
	return nil, fmt.Errorf("the container %q is not one of %s", name, strings.Join(Names(among...), ", "))
}

func cutShort(size, want int) error {
	return fmt.Errorf("%w: it has %d bytes and needs %d", fs.ErrCutShort, size, want)
}

// Convert returns a copy of the disk in another container. It fails with
// ErrCannotHold, naming the first loss, unless every sector comes back with its
// data, mark, density and error. Trailers are not copied.
func (d *Disk) Convert(to *Container) (*Disk, error) {
	draft := to.New()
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
	for cylinder, head := range d.positions() {
		for _, s := range d.Track(cylinder, head) {
			a := Address{cylinder, head, int(s.Number), s.Density}
			if loss := difference(d.find(a), result.find(a)); loss != "" {
				return nil, fmt.Errorf("%v: %s %w %s", a, to, ErrCannotHold, loss)
			}
		}
	}
	return result, nil
}

func difference(want, got *Sector) string {
	switch {
	case got == nil || !bytes.Equal(got.Data, want.Data):
		return "this sector"
	case got.Mark != want.Mark:
		return fmt.Sprintf("its address mark %02X", want.Mark)
	case got.Bad != want.Bad:
		return "its CRC error"
	case got.Cylinder != want.Cylinder:
		return fmt.Sprintf("an ID field that says track %d", want.Cylinder)
	}
	return ""
}

// holdsPosition is the part of holds that all two-sided containers share.
func holdsPosition(cylinder, head, cylinders int) error {
	if cylinder < 0 || cylinder >= cylinders || head < 0 || head > 1 {
		return fmt.Errorf("more than %d tracks or 2 sides", cylinders)
	}
	return nil
}

func holdsOneDensity(sectors []Sector) error {
	for _, s := range sectors {
		if s.Density != sectors[0].Density {
			return errors.New("both densities on one track")
		}
	}
	return nil
}
