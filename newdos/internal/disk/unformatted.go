package disk

import (
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// unformatted returns a disk without a directory if nothing is stored in an
// image, and else nil. Its geometry is that of its tracks, or else Standard.
func unformatted(image []byte) fs.Disk {
	media, err := floppy.Decode(image)
	if err != nil || !media.Blank() {
		return nil
	}
	d := &Disk{media: media, geometry: Standard}
	if g, ok := survey(media); ok {
		if len(media.Track(g.address(0).Cylinder, 1)) > 0 {
			g = g.withTwoSides()
		}
		g.TC = min(g.TC, MaxTracks)
		g.DDSL = Standard.DDSL
		for g.Sectors()/SectorsPerGranule > MaxLumps*g.GPL {
			g.GPL++
		}
		d.geometry = g
	}
	d.geometry.DDGA = 0
	if err := media.Protection(); err != nil {
		d.guard.Protect(err)
	}
	return d
}

var errNoDirectory = fmt.Errorf("%w: %w", ErrDirectoryRead, fs.ErrUnformatted)

// lacksDirectory reports whether the disk has never been given a directory.
func (d *Disk) lacksDirectory() bool { return d.geometry.DDGA == 0 }

// IsFormatted reports whether the disk has a directory, or at least a first sector.
func (d *Disk) IsFormatted() bool {
	_, err := d.ReadSector(bootSector)
	return !d.lacksDirectory() || !errors.Is(err, floppy.ErrNoSector)
}
