// Package disk is the on-disk format of UDOS. There are two file systems: NDOS, which
// it reads and writes, and Zilog's older ZDOS, which it reads.
//
// In both, a file is a row of records of one length, and a record is a run of sectors
// in one track. The directory is itself a file. Its entries lead to each file's
// descriptor, the sector with the file's attributes. The allocation map has a bit
// for each sector that is in use.
//
// They differ in how a file's records are found. NDOS has sectors of 256 bytes, and
// lists the records in pointer sectors. ZDOS has sectors of 128 bytes, each followed
// by links to the records before and after it.
package disk

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// Sizes.
const (
	SectorSize     = 256
	zdosSectorSize = 128
	sectorsPerSide = 16 // of an NDOS track
	linksSize      = 4
)

// ErrNoTrack reports an address beyond the last track.
var ErrNoTrack = errors.New("no such track")

// An Address locates a sector. Both numbers count from 0.
type Address struct{ Track, Sector byte }

// None is the address that ends a chain.
var None = Address{0xFF, 0xFF}

func (a Address) String() string { return fmt.Sprintf("track %d, sector %d", a.Track, a.Sector) }

// addressAt reads an address, which is stored with the sector first.
func addressAt(b []byte, offset int) Address { return Address{b[offset+1], b[offset]} }

func (a Address) put(b []byte, offset int) { b[offset], b[offset+1] = a.Sector, a.Track }

func (a Address) plus(sectors int) Address { return Address{a.Track, a.Sector + byte(sectors)} }

// A Geometry is the size of a volume.
type Geometry struct{ Tracks, Sectors int }

func (g Geometry) String() string { return fmt.Sprintf("%dx%d", g.Tracks, g.Sectors) }

func (g Geometry) total() int { return g.Tracks * g.Sectors }

func (g Geometry) address(n int) Address { return Address{byte(n / g.Sectors), byte(n % g.Sectors)} }

func (g Geometry) has(a Address) bool { return int(a.Track) < g.Tracks && int(a.Sector) < g.Sectors }

// A Disk is a diskette. It implements fs.Disk.
type Disk struct {
	media   *floppy.Disk // nil for an MCZ image
	mcz     *mcz
	volumes []*Volume
	guard   fs.Guard
}

// Container implements fs.Disk.
func (d *Disk) Container() string {
	if d.mcz != nil {
		return "mcz"
	}
	return d.media.Container().Name()
}

// Volumes implements fs.Disk.
func (d *Disk) Volumes() []fs.Volume {
	all := make([]fs.Volume, len(d.volumes))
	for i, v := range d.volumes {
		all[i] = view{v}
	}
	return all
}

// Bytes implements fs.Disk.
func (d *Disk) Bytes() ([]byte, error) {
	if d.mcz != nil {
		return slices.Clone(d.mcz.image), nil
	}
	return d.media.Bytes()
}

// Guard implements fs.Disk.
func (d *Disk) Guard() *fs.Guard { return &d.guard }

// KeepSettings takes over a drive emulator's settings from the image that the
// disk replaces.
func (d *Disk) KeepSettings(replaced []byte) {
	if d.media != nil {
		d.media.KeepSettings(replaced)
	}
}

// Volume returns the nth volume, or nil. Only ZDOS disks have a second.
func (d *Disk) Volume(n int) *Volume {
	if n >= len(d.volumes) {
		return nil
	}
	return d.volumes[n]
}

// A Volume is one file system.
type Volume struct {
	disk     *Disk
	geometry Geometry
	zdos     bool
	head     int   // the side that a ZDOS volume is on
	step     int   // 2 for 40 tracks that were written in an 80-track drive
	cutShort error // set if the image has fewer tracks than the volume

	// What has been read of the map and the directory, or nil.
	cachedMap       *allocationMap
	cachedDirectory *directory

	// revision counts the changes that open Files do not know of, such as a write
	// to a bare sector. A File of an older revision has to be read again.
	revision int

	// pending holds the writes of a call to atomically, until all its steps have succeeded.
	pending map[Address][]byte
}

// Geometry returns the volume's size.
func (v *Volume) Geometry() Geometry { return v.geometry }

// ReadOnly says why the volume cannot be written, and is nil if it can.
func (v *Volume) ReadOnly() error { return v.disk.guard.ReadOnly() }

// SectorSize returns the length of the volume's sectors.
func (v *Volume) SectorSize() int {
	if v.zdos {
		return zdosSectorSize
	}
	return SectorSize
}

// physical returns where the container has a sector. NDOS numbers the sectors of a
// track's two sides through, from 0.
func (v *Volume) physical(a Address) floppy.Address {
	p := floppy.Address{Cylinder: int(a.Track) * v.step, Head: v.head, Number: int(a.Sector) + 1}
	if !v.zdos {
		p.Head = int(a.Sector) / sectorsPerSide
		p.Number = int(a.Sector)%sectorsPerSide + 1
	}
	return p
}

// read returns a sector and its links. With an error that matches floppy.ErrCRC
// it returns them too, and with any other error nothing.
func (v *Volume) read(a Address) (data, links []byte, err error) {
	if data, ok := v.pending[a]; ok {
		return data, nil, nil
	}
	s, err := v.readMedium(a)
	if len(s.Data) != v.SectorSize() || v.zdos && len(s.Trailer) != linksSize {
		if err == nil || errors.Is(err, floppy.ErrCRC) {
			err = floppy.ErrNoSector // it is a sector of another format
		}
		return nil, nil, fmt.Errorf("%v: %w", a, err)
	}
	if err != nil {
		err = fmt.Errorf("%v: %w", a, err)
	}
	return s.Data, s.Trailer, err
}

// readMedium returns a sector as the image has it. Its error names no address,
// since the image numbers sectors in another way than the volume does.
func (v *Volume) readMedium(a Address) (floppy.Sector, error) {
	switch {
	case int(a.Track) >= v.geometry.Tracks:
		return floppy.Sector{}, ErrNoTrack
	case !v.geometry.has(a):
		return floppy.Sector{}, floppy.ErrNoSector
	case v.disk.mcz != nil:
		return v.disk.mcz.read(a)
	}
	p := v.physical(a)
	if v.cutShort != nil && p.Cylinder >= v.disk.media.Cylinders() {
		return floppy.Sector{}, fmt.Errorf("%w: %w", floppy.ErrNoSector, v.cutShort)
	}
	s, err := v.disk.media.Read(p)
	return s, errors.Unwrap(err)
}

// ReadSector returns a sector, which the caller must not change.
func (v *Volume) ReadSector(a Address) ([]byte, error) {
	data, _, err := v.read(a)
	return data, err
}

// WriteSector writes a bare sector, whatever it belongs to.
func (v *Volume) WriteSector(a Address, data []byte) error {
	v.forget()
	return v.write(a, data)
}

// forget drops all that has been read of the structure, since it may no longer be true.
func (v *Volume) forget() {
	v.cachedMap, v.cachedDirectory = nil, nil
	v.revision++
}

// write writes a sector. It fills up short data with zeros.
func (v *Volume) write(a Address, data []byte) error {
	if err := v.ReadOnly(); err != nil {
		return err
	}
	if old, _, err := v.read(a); old == nil {
		return err
	}
	sector := make([]byte, SectorSize)
	copy(sector, data)
	if v.pending != nil {
		v.pending[a] = sector
		return nil
	}
	return v.commit(a, sector)
}

func (v *Volume) commit(a Address, sector []byte) error {
	if err := v.disk.guard.Write(); err != nil {
		return err
	}
	return v.disk.media.Write(v.physical(a), sector, floppy.MarkData)
}

// atomically runs change, and then makes all of its writes and stores the map. If
// change fails, nothing is written. Calls may be nested.
func (v *Volume) atomically(change func() error) error {
	if err := v.ReadOnly(); err != nil {
		return err
	}
	if v.pending != nil {
		return change()
	}
	writes := map[Address][]byte{}
	v.pending = writes
	err := change()
	if err == nil {
		err = v.storeMap()
	}
	v.pending = nil
	for a, sector := range writes {
		if err == nil {
			err = v.commit(a, sector)
		}
	}
	if err != nil {
		v.forget()
	}
	return err
}
