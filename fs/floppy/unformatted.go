package floppy

import (
	"slices"

	"example.com/dosfamily/fs"
)

// Unformatted returns a function for [fs.Format.Unformatted]. It accepts an
// image of one of the containers that is Blank. A JV1 or raw image is blank if it
// has the right size and repeats one byte throughout.
func Unformatted(containers ...*Container) func(image []byte) fs.Disk {
	return func(image []byte) fs.Disk {
		media := decodeBlank(image, containers)
		if media == nil {
			return nil
		}
		disk := fs.NewUnformatted(media.container.name, image)
		if reason := media.Protection(); reason != nil {
			disk.Guard().Protect(reason)
		}
		return disk
	}
}

func decodeBlank(image []byte, containers []*Container) *Disk {
	if d, err := Decode(image); err == nil && slices.Contains(containers, d.container) && d.Blank() {
		return d
	}
	if !isUniform(image) {
		return nil
	}
	for _, c := range containers {
		if c == JV1 {
			continue // Decode has tried it, and is stricter about its size
		}
		if d, err := c.Decode(image); err == nil && d.Blank() {
			return d
		}
	}
	return nil
}
