package disk

import (
	"fmt"
	"slices"

	"example.com/dosfamily/fs/floppy"
)

// directoryMark returns the address mark that the DOS gives its directory. That
// is FA in single density, and F8 in double density, which has no FA.
func (g Geometry) directoryMark() floppy.Mark {
	if g.density() == floppy.Single {
		return floppy.MarkFA
	}
	return floppy.MarkDeleted
}

func isDirectoryMark(mark floppy.Mark) bool {
	return mark == floppy.MarkFA || mark == floppy.MarkDeleted
}

// storesMarks reports whether the image records address marks at all.
func (d *Disk) storesMarks() bool { return d.Medium() != floppy.JV1 && !isRaw(d.Medium()) }

// heedsMarks reports whether the address marks in the image mean anything here.
// Model III TRSDOS uses them the other way round, and the siblings are only read.
func (d *Disk) heedsMarks() bool { return d.storesMarks() && !d.IsSibling() }

// IsProtected reports whether a sector has the directory's address mark. Where
// the image's marks mean nothing, the directory's sectors count as having it.
func (d *Disk) IsProtected(n int) bool {
	if !d.heedsMarks() {
		return d.geometry.InDirectory(n)
	}
	s, _ := d.sector(n) // A missing sector comes with the ordinary mark.
	return isDirectoryMark(s.Mark)
}

// CheckMarks fails if the directory lacks the address marks that the DOS
// demands. It goes by the HIT, or by the GAT if the HIT is unreadable.
func (d *Disk) CheckMarks() error {
	if d.lacksDirectory() {
		return errNoDirectory
	}
	witness := d.geometry.directoryStart() + hitSector
	if _, err := d.ReadSector(witness); err != nil {
		witness = d.geometry.directoryStart() + gatSector
	}
	if !d.IsProtected(witness) {
		return fmt.Errorf("%w: its sectors lack their address mark, which WRDIRP restores", ErrDirectoryRead)
	}
	return nil
}

// unmarkedSectors counts the readable sectors of the directory that lack its mark.
func (d *Disk) unmarkedSectors() (count int) {
	for i := range d.geometry.directorySectors() {
		n := d.geometry.directoryStart() + i
		if _, err := d.ReadSector(n); err == nil && !d.IsProtected(n) {
			count++
		}
	}
	return count
}

// MarkDirectory rewrites the directory with its address mark. The Model III can
// tell only F8 from the ordinary mark, so forModelIII selects F8 in single
// density too.
func (d *Disk) MarkDirectory(forModelIII bool) error {
	mark := d.geometry.directoryMark()
	if forModelIII {
		mark = floppy.MarkDeleted
	}
	if d.lacksDirectory() {
		return errNoDirectory
	}
	return d.atomically(func() error {
		for i := range d.geometry.directorySectors() {
			data, err := d.directorySector(i)
			if err != nil {
				return err
			}
			d.pending[d.geometry.directoryStart()+i] = floppy.Sector{Data: slices.Clone(data), Mark: mark}
		}
		return nil
	})
}

// originalMark returns the address mark that the disk's own DOS gave a sector.
func (g Geometry) originalMark(sector int) floppy.Mark {
	special := g.InDirectory(sector)
	if g.family == ModelIIITRSDOS {
		special = !special
	}
	if special {
		return g.directoryMark()
	}
	return floppy.MarkData
}

// markedMedia returns the disk's tracks with the address marks that the real
// machine needs. If the image stores none, that is a copy in which they are set.
func (d *Disk) markedMedia() (*floppy.Disk, error) {
	if d.storesMarks() {
		return d.media, nil
	}
	image, err := d.media.Bytes()
	if err != nil {
		return nil, err
	}
	media, err := d.Medium().Decode(image)
	if err != nil {
		return nil, err
	}
	for n := range d.geometry.Sectors() {
		address := d.geometry.address(n)
		s, err := media.Read(address)
		if err != nil {
			continue // Writing a bad sector would make it pass for a good one.
		}
		if err := media.Write(address, s.Data, d.geometry.originalMark(n)); err != nil {
			return nil, err
		}
	}
	return media, nil
}
