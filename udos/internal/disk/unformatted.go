package disk

import (
	"errors"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// blankGeometries are those of the raw images that can be formatted, the largest first.
var blankGeometries = []Geometry{{maxTracks, maxSectors}, {maxTracks, sectorsPerSide}, {shortTracks, sectorsPerSide}}

// formattable returns the containers in which an unformatted diskette may come.
func formattable() []*floppy.Container {
	all := []*floppy.Container{floppy.IMD, floppy.HFE, floppy.DMK}
	for _, g := range blankGeometries {
		all = append(all, floppy.Raw(rawLayout(g)))
	}
	return all
}

// StandIn returns an empty volume to take the place of an unformatted image, for
// the commands that write a whole disk. It has the image's protection. Its geometry
// is that of a raw image of this size, or else the largest.
func StandIn(unformatted fs.Disk) (*Volume, error) {
	if _, err := unformatted.Volumes()[0].List(); !errors.Is(err, fs.ErrUnformatted) {
		return nil, fs.ErrNotDisk
	}
	image, err := unformatted.Bytes()
	if err != nil {
		return nil, err
	}
	geometry := blankGeometries[0]
	for _, g := range blankGeometries {
		if unformatted.Container() == rawName && rawLayout(g).Size() == len(image) {
			geometry = g
		}
	}
	d, err := New(rawName, geometry, "", nil)
	if err != nil {
		return nil, err
	}
	if reason := unformatted.Guard().ReadOnly(); reason != nil {
		d.guard.Protect(reason)
	}
	return d.volumes[0], nil
}
