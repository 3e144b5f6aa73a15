// Package disk is the on-disk format of PCOS.
//
// A disk is a series of blocks of 256 bytes, one in each sector. Physical block
// numbers count the sectors from the start of the disk. Physical block 0 is the
// header, which says what kind of disk it is.
//
// The file system counts logical blocks instead. The first few of those are the
// control area, which lies in the middle of the disk to shorten the head's way.
// It holds the volume descriptor (the disk's name and size), the bitmap (which
// blocks are taken) and the directory. The other blocks are the data area.
//
// A directory entry is a name and the number of the file's descriptor block. The
// descriptor has the file's size and attributes, and lists its extents, which are
// runs of consecutive blocks. Numbers are big-endian.
//
// The bitmap, the directory and the descriptors are read once and kept in memory.
// Each change is written to the disk at once.
package disk

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// BlockSize is the length of a block in bytes.
const BlockSize = 256

// noBlock ends a chain of blocks. On the disk it is FFFFFFFF.
const noBlock = -1

// ErrOutside reports a block that the image does not have.
var ErrOutside = errors.New("lies outside the image")

var be = binary.BigEndian

// A Disk is a diskette or a hard disk. It implements fs.Disk.
type Disk struct {
	media  *floppy.Disk
	medium *Medium
	guard  fs.Guard

	step   int // cylinders of the image for each track: 2 if captured in an 80-track drive
	base   int // the physical block at which the control area starts
	blocks int // logical ones, as the volume descriptor counts them

	bitmap    bitmap
	directory directory
}

// Medium returns the kind of disk.
func (d *Disk) Medium() *Medium { return d.medium }

// Blocks returns the number of logical blocks, the control area included.
func (d *Disk) Blocks() int { return d.blocks }

// Container implements fs.Disk.
func (d *Disk) Container() string { return d.media.Container().Name() }

// Volumes implements fs.Disk.
func (d *Disk) Volumes() []fs.Volume { return []fs.Volume{volume{d}} }

// Bytes implements fs.Disk.
func (d *Disk) Bytes() ([]byte, error) { return d.media.Bytes() }

// Guard implements fs.Disk.
func (d *Disk) Guard() *fs.Guard { return &d.guard }

// KeepSettings takes over a drive emulator's settings from the image that the
// disk replaces.
func (d *Disk) KeepSettings(replaced []byte) { d.media.KeepSettings(replaced) }

// physical returns the physical number of a logical block.
func (d *Disk) physical(n int) int {
	switch {
	case n < d.medium.control:
		return d.base + n
	case n < d.base:
		return n
	}
	return n + d.medium.control // the data area steps over the control area
}

// address returns where the image has a physical block.
func (d *Disk) address(physical int) floppy.Address {
	m := d.medium
	track := physical / m.sectors
	return floppy.Address{Cylinder: track / m.Heads * d.step, Head: track % m.Heads, Number: physical%m.sectors + m.lowestSector()}
}

// cylinders returns how many of the disk's cylinders the image has.
func (d *Disk) cylinders() int { return (d.media.Cylinders() + d.step - 1) / d.step }

// inImage returns the number of logical blocks that the image has room for.
func (d *Disk) inImage() int {
	return min(d.blocks, d.cylinders()*d.medium.Heads*d.medium.sectors-d.medium.control)
}

// inDataArea reports whether a whole run of logical blocks lies in the data area.
func (d *Disk) inDataArea(first, count int) bool {
	return first >= d.medium.control && count <= d.blocks && first <= d.blocks-count
}

// read returns a logical block, which the caller must not change.
func (d *Disk) read(n int) ([]byte, error) {
	if n < 0 || n >= d.inImage() {
		return nil, d.outside(n)
	}
	a := d.address(d.physical(n))
	s, err := d.media.Read(a)
	if err != nil {
		return nil, err
	}
	if len(s.Data) != BlockSize {
		return nil, fmt.Errorf("%v has %d bytes: %w", a, len(s.Data), floppy.ErrNoSector)
	}
	return s.Data, nil
}

// outside returns the error for a logical block that the image does not have.
func (d *Disk) outside(n int) error {
	if cut := d.cutShort(); cut != nil && 0 <= n && n < d.blocks {
		return fmt.Errorf("block %d %w: %w", n, ErrOutside, cut)
	}
	return fmt.Errorf("block %d %w", uint32(n), ErrOutside)
}

// cutShort returns an error if the image has lost its end.
func (d *Disk) cutShort() error {
	if err := d.media.Protection(); errors.Is(err, fs.ErrCutShort) {
		return err
	}
	if d.media.MayBeCut() && d.cylinders() < d.medium.imageCylinders[0] {
		return fmt.Errorf("%w: it has %d tracks, and a %s disk has %d", fs.ErrCutShort, d.cylinders(), d.medium.Name, d.medium.Cylinders)
	}
	return nil
}

func (d *Disk) write(n int, data []byte) error { return d.writePhysical(d.physical(n), data) }

func (d *Disk) writePhysical(physical int, data []byte) error {
	if err := d.guard.Write(); err != nil {
		return err
	}
	return d.media.Write(d.address(physical), data, floppy.MarkData)
}

// patch changes a part of a block. It writes only if that makes a difference.
func (d *Disk) patch(n int, edit func(block []byte)) error {
	old, err := d.read(n)
	if err != nil {
		return err
	}
	block := slices.Clone(old)
	edit(block)
	if bytes.Equal(block, old) {
		return d.guard.ReadOnly()
	}
	return d.write(n, block)
}

// Verify reads one track, and returns the failure of each sector that has one.
func (d *Disk) Verify(cylinder, head int) (failures []error) {
	first := (cylinder*d.medium.Heads + head) * d.medium.sectors
	for i := range d.medium.sectors {
		if _, err := d.media.Read(d.address(first + i)); err != nil {
			failures = append(failures, err)
		}
	}
	return failures
}

// BlocksFor returns the number of blocks that so many bytes fill.
func BlocksFor(size int64) int { return int((size + BlockSize - 1) / BlockSize) }

// pointerSize is the length of a stored block number.
const pointerSize = 4

// pointer reads a block number. One that is too large for any disk comes out
// negative or huge, and fails the check of its range either way.
func pointer(b []byte) int { return int(int32(be.Uint32(b))) }

func putPointer(b []byte, n int) { be.PutUint32(b, uint32(n)) }
