// Package disk is the on-disk format of PCOS.
//
// Space is counted in logical blocks of 256 bytes. The first few, the control
// area, lie in mid-disk and hold the volume descriptor, the bitmap and the
// directory. Each file has a descriptor block that lists its extents. Numbers
// are big-endian.
//
// The bitmap, the directory and the descriptors are read once and then written
// through, so that a look-up costs the same on every medium.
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

// noBlock ends a chain.
const noBlock = 0xFFFFFFFF

// ErrOutside reports a block that the image does not have.
var ErrOutside = errors.New("lies outside the image")

var be = binary.BigEndian

// A Disk is a diskette or a hard disk. It implements fs.Disk.
type Disk struct {
	media  *floppy.Disk
	medium *Medium
	guard  fs.Guard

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

// physical locates a logical block. The data area steps over the control area.
func (d *Disk) physical(n int) int {
	switch {
	case n < d.medium.control:
		return d.base + n
	case n < d.base:
		return n
	}
	return n + d.medium.control
}

// inImage returns the number of logical blocks that the image has room for.
func (d *Disk) inImage() int {
	return min(d.blocks, d.media.Cylinders()*d.medium.Heads*d.medium.sectors-d.medium.control)
}

func (d *Disk) inDataArea(first, count int) bool {
	return first >= d.medium.control && count <= d.blocks && first <= d.blocks-count
}

// read returns a logical block, which the caller must not change.
func (d *Disk) read(n int) ([]byte, error) {
	if n < 0 || n >= d.inImage() {
		return nil, fmt.Errorf("block %d %w", uint32(n), ErrOutside)
	}
	a := d.medium.address(d.physical(n))
	s, err := d.media.Read(a)
	if err == nil && len(s.Data) != BlockSize {
		err = fmt.Errorf("%v has %d bytes: %w", a, len(s.Data), floppy.ErrNoSector)
	}
	if err != nil {
		return nil, err
	}
	return s.Data, nil
}

func (d *Disk) write(n int, data []byte) error { return d.writePhysical(d.physical(n), data) }

func (d *Disk) writePhysical(p int, data []byte) error {
	if err := d.guard.Write(); err != nil {
		return err
	}
	return d.media.Write(d.medium.address(p), data, floppy.MarkData)
}

// patch changes a part of a block.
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
	for p := first; p < first+d.medium.sectors; p++ {
		if _, err := d.media.Read(d.medium.address(p)); err != nil {
			failures = append(failures, err)
		}
	}
	return failures
}

// BlocksFor returns the number of blocks that so many bytes fill.
func BlocksFor(size int64) int { return int((size + BlockSize - 1) / BlockSize) }

// pointer reads a block number. One that is too large for any disk comes out
// negative or huge, and fails the check of its range either way.
func pointer(b []byte) int { return int(int32(be.Uint32(b))) }

func putPointer(b []byte, n int) { be.PutUint32(b, uint32(n)) }

// NameLength is the longest name or password.
const NameLength = 14

// hiddenMark stands in for the first character of a hidden name or password.
const hiddenMark = 0x0D

// text reads a zero-filled name, with first in place of a hiddenMark.
func text(field []byte, first byte) string {
	name := [NameLength]byte(field)
	if name[0] == hiddenMark {
		name[0] = first
	}
	before, _, _ := bytes.Cut(name[:], []byte{0})
	return fs.NameString(before)
}

// putText writes a name for which fits holds.
func putText(field []byte, name string) {
	b, _ := fs.NameBytes(name)
	clear(field[:NameLength])
	copy(field, b)
}

// fits reports whether a field can hold a name, and give it back.
func fits(name string) bool {
	b, ok := fs.NameBytes(name)
	return ok && len(b) <= NameLength && !slices.Contains(b, 0) && (len(b) == 0 || b[0] != hiddenMark)
}
