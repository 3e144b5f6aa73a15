package floppy

import (
	"bytes"
	"errors"
)

// unsupported lists the containers that are known by their signatures, but are
// not read, each with a way to get an image that is.
var unsupported = []struct{ signature, name, advice string }{
	{"CQ\x14", "CopyQM", "convert it to IMD, for instance with LibDsk's dsktrans"},
	{"EXTENDED CPC DSK", "extended DSK", "convert it to IMD, for instance with LibDsk's dsktrans"},
	{"MV - CPC", "CPCEMU DSK", "convert it to IMD, for instance with LibDsk's dsktrans"},
	{"SCP", "SuperCard Pro (SCP)", "convert it to HFE, for instance with Greaseweazle's gw convert"},
	{"86BF", "86Box (86F)", "convert it to HFE or IMD"},
	{"MComprHD", "MAME's CHD", "make a raw image of it with MAME's chdman"},
}

// refuseUnsupported returns a *ContainerError for an image of a container that
// is not read, and nil for any other file.
func refuseUnsupported(image []byte) error {
	// A text can begin with the same letters, but has no zero byte. Each of these
	// containers has one in its header.
	const headerSize = 256
	if !bytes.Contains(image[:min(len(image), headerSize)], []byte{0}) {
		return nil
	}
	for _, u := range unsupported {
		if bytes.HasPrefix(image, []byte(u.signature)) {
			reason := kindOf(errors.ErrUnsupported, "this container cannot be read; "+u.advice)
			return &ContainerError{Container: u.name, Err: reason}
		}
	}
	return nil
}
