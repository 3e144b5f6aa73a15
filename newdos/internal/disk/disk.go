// Package disk is the on-disk format of NEWDOS/80, which TRSDOS 2 and G-DOS share.
//
// Space is counted in sectors of 256 bytes, granules of 5 sectors and lumps of
// 2 to 8 granules, none of which heed track boundaries. Nothing is cached: a
// program may rewrite the directory sector by sector, and the next call sees it.
package disk

import (
	"maps"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// Sizes.
const (
	SectorSize        = 256
	SectorsPerGranule = 5
	GranuleSize       = SectorSize * SectorsPerGranule
)

// Relative sectors of BOOT/SYS.
const (
	bootSector     = 0
	bootCopySector = 1
	settingsSector = 2

	bootDirectoryLump = 2 // the offset of DDSL in the boot sector
)

// A Disk is a diskette. It implements fs.Disk.
type Disk struct {
	media    *floppy.Disk
	geometry Geometry
	guard    fs.Guard

	// pending holds the writes of atomically until it has succeeded.
	pending map[int]floppy.Sector
}

// Geometry returns the disk's true geometry.
func (d *Disk) Geometry() Geometry { return d.geometry }

// Medium returns the kind of image that holds the disk.
func (d *Disk) Medium() *floppy.Container { return d.media.Container() }

// Container implements fs.Disk.
func (d *Disk) Container() string { return d.media.Container().Name() }

// Volumes implements fs.Disk.
func (d *Disk) Volumes() []fs.Volume { return []fs.Volume{volume{d}} }

// Bytes implements fs.Disk.
func (d *Disk) Bytes() ([]byte, error) { return d.media.Bytes() }

// Guard implements fs.Disk.
func (d *Disk) Guard() *fs.Guard { return &d.guard }

func (d *Disk) sector(n int) (floppy.Sector, error) {
	if s, ok := d.pending[n]; ok {
		return s, nil
	}
	s, err := d.media.Read(d.geometry.address(n))
	if len(s.Data) != SectorSize {
		s = floppy.Sector{Data: make([]byte, SectorSize), Mark: floppy.MarkData}
		if err == nil {
			err = floppy.ErrNoSector
		}
	}
	return s, err
}

// ReadSector returns a relative sector, which the caller must not change. With
// an error it returns what could be read, or zeros.
func (d *Disk) ReadSector(n int) ([]byte, error) {
	s, err := d.sector(n)
	return s.Data, err
}

// IsProtected reports whether a sector has the directory's address mark. JV1
// stores no marks, so there the directory's sectors count as having it.
func (d *Disk) IsProtected(n int) bool {
	if d.media.Container() == floppy.JV1 {
		return d.geometry.InDirectory(n)
	}
	s, _ := d.sector(n) // an unreadable sector has no mark to speak of
	return s.Mark == floppy.MarkFA || s.Mark == floppy.MarkDeleted
}

// WriteSector writes a relative sector, with the directory's mark if protected.
func (d *Disk) WriteSector(n int, data []byte, protected bool) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	s, err := d.sector(n)
	if err != nil && !s.Bad {
		return err
	}
	switch {
	case !protected:
		s.Mark = floppy.MarkData
	case s.Mark != floppy.MarkDeleted: // which single density may have too, and keeps
		s.Mark = d.geometry.directoryMark()
	}
	s.Data, s.Bad = slices.Clone(data), false
	if d.pending != nil {
		d.pending[n] = s
		return nil
	}
	return d.commit(n, s)
}

func (d *Disk) commit(n int, s floppy.Sector) error {
	if err := d.guard.Write(); err != nil {
		return err
	}
	return d.media.Write(d.geometry.address(n), s.Data, s.Mark)
}

// atomically makes all of change's writes, or none if it fails.
func (d *Disk) atomically(change func() error) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	if d.pending != nil {
		return change()
	}
	writes := map[int]floppy.Sector{}
	d.pending = writes
	err := change()
	d.pending = nil
	for _, n := range slices.Sorted(maps.Keys(writes)) {
		if err == nil {
			err = d.commit(n, writes[n])
		}
	}
	return err
}
