package disk

import (
	"errors"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// formattable returns the containers in which an unformatted disk may come.
func formattable() []*floppy.Container {
	all := []*floppy.Container{floppy.IMD, floppy.HFE, floppy.DMK}
	for _, m := range media {
		for _, cylinders := range m.imageCylinders {
			for _, layout := range m.layouts(cylinders) {
				all = append(all, floppy.Raw(layout))
			}
		}
	}
	return all
}

// StandIn returns an empty disk to take the place of an unformatted image, for the
// commands that format it. It has the image's container and protection.
//
// A raw image's size gives the medium. Any other image becomes a diskette of
// 320 KB, or of 640 KB if it has the tracks for that.
func StandIn(unformatted fs.Disk) (*Disk, error) {
	if _, err := unformatted.Volumes()[0].List(); !errors.Is(err, fs.ErrUnformatted) {
		return nil, fs.ErrNotDisk
	}
	image, err := unformatted.Bytes()
	if err != nil {
		return nil, err
	}
	m, cylinders := mediumOfBlank(image, unformatted.Container())
	d, err := New(m, cylinders, unformatted.Container(), Label{})
	if err != nil {
		return nil, err
	}
	if reason := unformatted.Guard().ReadOnly(); reason != nil {
		d.guard.Protect(reason)
	}
	return d, nil
}

func mediumOfBlank(image []byte, container string) (m *Medium, cylinders int) {
	if container == rawName {
		for _, m := range media {
			if layout, ok := m.layoutOfSize(len(image)); ok && slices.Contains(m.imageCylinders, layout.Cylinders) {
				return m, layout.Cylinders
			}
		}
	}
	if tracks, err := floppy.Decode(image); err == nil && tracks.Cylinders() >= Quad.imageCylinders[0] {
		return Quad, Quad.Cylinders
	}
	return Double, Double.Cylinders
}
