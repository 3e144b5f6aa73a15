package disk

import (
	"bytes"
	"maps"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// The sizes of NEWDOS/80's units of space.
const (
	SectorSize        = 256
	SectorsPerGranule = 5
	GranuleSize       = SectorSize * SectorsPerGranule
)

// The relative sectors of BOOT/SYS, the file that begins every disk.
const (
	bootSector     = 0
	bootCopySector = 1
	settingsSector = 2
)

// bootDirectoryLump is the offset at which the boot sector has the directory's
// first lump.
const bootDirectoryLump = 2

// A Disk is a diskette. It implements fs.Disk.
type Disk struct {
	media    *floppy.Disk
	geometry Geometry
	guard    fs.Guard

	// sizeRule says how the entries record a file's size.
	sizeRule sizeRule

	// pending holds the writes that are made inside atomically, until all of
	// them have succeeded.
	pending map[int]floppy.Sector
}

// Geometry returns the disk's true geometry.
func (d *Disk) Geometry() Geometry { return d.geometry }

// Medium returns the kind of image that holds the disk.
func (d *Disk) Medium() *floppy.Container { return d.media.Container() }

// Container implements fs.Disk.
func (d *Disk) Container() string { return d.media.Container().Name() }

// Volumes implements fs.Disk.
func (d *Disk) Volumes() []fs.Volume {
	if d.lacksDirectory() {
		return fs.NewUnformatted(d.Container(), nil).Volumes()
	}
	return []fs.Volume{volume{d}}
}

// KeepSettings has the disk take over the drive emulator's settings from the image
// that it is to replace.
func (d *Disk) KeepSettings(replaced []byte) { d.media.KeepSettings(replaced) }

// Bytes implements fs.Disk.
func (d *Disk) Bytes() ([]byte, error) { return d.media.Bytes() }

// Guard implements fs.Disk.
func (d *Disk) Guard() *fs.Guard { return &d.guard }

// sector returns a relative sector. Its data has the full length even if there
// is an error.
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

// isBlank reports whether a sector holds one byte throughout. A capture tool
// writes such a sector for one that it could not read, if the image has no way
// to record the error.
func isBlank(sector []byte) bool { return bytes.Equal(sector[1:], sector[:len(sector)-1]) }

// WriteSector writes a relative sector. If protected is set, the sector gets
// the directory's address mark.
func (d *Disk) WriteSector(n int, data []byte, protected bool) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	// Writing cures a sector whose data is bad, but not one that is missing.
	s, err := d.sector(n)
	if err != nil && !s.Bad {
		return err
	}
	switch {
	case !protected:
		s.Mark = floppy.MarkData
	case s.Mark != floppy.MarkDeleted: // A single-density disk with the Model III's mark keeps it.
		s.Mark = d.geometry.directoryMark()
	}
	s.Data = slices.Clone(data)
	s.Bad = false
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

// atomically makes all the writes of change, or none if change fails. Calls may
// nest, and then the outermost one decides.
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
	if err != nil {
		return err
	}
	for _, n := range slices.Sorted(maps.Keys(writes)) {
		if err := d.commit(n, writes[n]); err != nil {
			return err
		}
	}
	return nil
}
