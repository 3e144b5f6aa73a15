package disk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
)

// Offsets in a file's descriptor block. A continuation block has extents from
// its start. Both end in the link to the next continuation block.
const (
	fileSize          = 0x00
	fileExtentCount   = 0x04
	filePassword      = 0x06
	fileNameFirst     = 0x14
	filePasswordFirst = 0x15
	fileProtected     = 0x16
	fileCopyGuard     = 0x17
	fileExtents       = 0x18

	extentSize          = 6
	descriptorExtents   = (linkOffset - fileExtents) / extentSize
	continuationExtents = linkOffset / extentSize
)

// Errors of files.
var (
	ErrGone       = errors.New("the file is no longer on the disk")
	ErrOutOfRange = errors.New("lies outside the data area")
	ErrPastSpace  = errors.New("its end lies past the space that it owns")
)

// Attributes are what a descriptor says of a file, apart from its space.
type Attributes struct {
	Password          string
	Hidden, Protected bool

	// CopyGuard is 0 for a file that may be copied, and NoCopies for one that may
	// not. Other values allow a number of copies.
	CopyGuard byte
}

// NoCopies is the strictest CopyGuard.
const NoCopies = 0xFF

// A File is a file of a disk. Its fields are for reading.
type File struct {
	Name string
	Size int64
	Attributes
	Extents []Extent

	disk          *Disk
	slot          int
	descriptor    int
	continuations []int
	err           error // why the list of extents ends early
	gone          bool
}

func (d *Disk) loadFile(entry []byte) *File {
	f := &File{disk: d, Name: text(entry, hiddenMark), descriptor: pointer(entry[NameLength:])}
	if !d.inDataArea(f.descriptor, 1) {
		f.err = fmt.Errorf("its descriptor, block %d, %w", uint32(f.descriptor), ErrOutOfRange)
		return f
	}
	block, err := d.read(f.descriptor)
	if err != nil {
		f.err = fmt.Errorf("its descriptor: %w", err)
		return f
	}
	f.Name, f.Size = text(entry, block[fileNameFirst]), int64(be.Uint32(block[fileSize:]))
	f.Attributes = Attributes{
		Password: text(block[filePassword:], block[filePasswordFirst]),
		Hidden:   entry[0] == hiddenMark, Protected: block[fileProtected] != 0, CopyGuard: block[fileCopyGuard],
	}
	f.err = f.loadExtents(block)
	return f
}

// loadExtents goes by the count, since some programs leave the last link 0.
func (f *File) loadExtents(block []byte) (err error) {
	d, at, total := f.disk, fileExtents, 0
	for range be.Uint16(block[fileExtentCount:]) {
		if at == linkOffset {
			next := pointer(block[linkOffset:])
			if !d.inDataArea(next, 1) || next == f.descriptor || slices.Contains(f.continuations, next) {
				return fmt.Errorf("its extents have a %w at block %d", ErrBrokenChain, uint32(next))
			}
			f.continuations = append(f.continuations, next)
			if block, err = d.read(next); err != nil {
				return fmt.Errorf("its extents: %w", err)
			}
			at = 0
		}
		x := Extent{pointer(block[at:]), int(be.Uint16(block[at+4:]))}
		if total += x.Count; x.Count > 0 && (!d.inDataArea(x.First, x.Count) || total > d.blocks) {
			return fmt.Errorf("an extent of %d blocks from %d %w", x.Count, uint32(x.First), ErrOutOfRange)
		}
		if at += extentSize; x.Count == 0 {
			x.First = 0
		}
		f.Extents = append(f.Extents, x)
	}
	return nil
}

// DataBlocks returns the number of blocks in the extents, used or spare.
func (f *File) DataBlocks() (blocks int) {
	for _, x := range f.Extents {
		blocks += x.Count
	}
	return blocks
}

// Allocated returns the number of blocks that the file owns.
func (f *File) Allocated() int { return 1 + len(f.continuations) + f.DataBlocks() }

// space lists every block that the file owns.
func (f *File) space() []Extent {
	space := append([]Extent{{f.descriptor, 1}}, f.Extents...)
	for _, n := range f.continuations {
		space = append(space, Extent{n, 1})
	}
	return space
}

// Gone reports whether the file has been deleted, or its disk written over.
func (f *File) Gone() bool { return f.gone }

func (f *File) alterable() error {
	if f.gone {
		return ErrGone
	}
	return cmp.Or(f.disk.guard.ReadOnly(), f.err)
}

// MostContinuations returns the number of continuation blocks that a file of so
// many blocks needs, if no two of them are neighbours.
func MostContinuations(blocks int) int {
	return (max(blocks-descriptorExtents, 0) + continuationExtents - 1) / continuationExtents
}

// planExtents adopts a list of extents, and takes or gives back continuation
// blocks to suit. It is the last step of a plan, and changes nothing if it fails.
func (f *File) planExtents(extents []Extent) error {
	d := f.disk
	need := MostContinuations(len(extents))
	more, err := d.extend(nil, max(need-len(f.continuations), 0))
	if err != nil {
		return err
	}
	for _, x := range more {
		for n := x.First; n < x.end(); n++ {
			f.continuations = append(f.continuations, n)
		}
	}
	for _, n := range f.continuations[need:] {
		d.mark(Extent{n, 1}, false)
	}
	f.Extents, f.continuations = extents, f.continuations[:need]
	return nil
}

func (f *File) storeExtents() error {
	rest, links := f.Extents, append(slices.Clone(f.continuations), -1)
	fill := func(block []byte, at, next int) {
		clear(block[at:])
		for ; at < linkOffset && len(rest) > 0; at, rest = at+extentSize, rest[1:] {
			putPointer(block[at:], rest[0].First)
			be.PutUint16(block[at+4:], uint16(rest[0].Count))
		}
		putPointer(block[linkOffset:], next)
	}
	err := f.disk.patch(f.descriptor, func(block []byte) {
		be.PutUint16(block[fileExtentCount:], uint16(len(f.Extents)))
		fill(block, fileExtents, links[0])
	})
	for i, n := range f.continuations {
		err = cmp.Or(err, f.disk.patch(n, func(block []byte) { fill(block, 0, links[i+1]) }))
	}
	return err
}

// SetAttributes changes the file's attributes.
func (f *File) SetAttributes(a Attributes) error {
	if err := f.alterable(); err != nil {
		return err
	}
	if !fits(a.Password) || f.Name == "" {
		return fs.ErrBadName
	}
	f.Attributes = a
	return f.storeAttributes()
}

// storeAttributes writes the entry and the descriptor's head. Bytes that say the
// same in another way stay as they are.
func (f *File) storeAttributes() error {
	var first byte
	err := f.disk.editEntry(f.slot, func(entry []byte) {
		putText(entry, f.Name)
		putPointer(entry[NameLength:], f.descriptor)
		if first = entry[0]; f.Hidden {
			entry[0] = hiddenMark
		}
	})
	return cmp.Or(err, f.disk.patch(f.descriptor, func(block []byte) {
		if f.Hidden {
			block[fileNameFirst] = first
		}
		if f.Password != text(block[filePassword:], block[filePasswordFirst]) {
			putText(block[filePassword:], f.Password)
		}
		if !f.Protected {
			block[fileProtected] = 0
		} else if block[fileProtected] == 0 {
			block[fileProtected] = 1
		}
		block[fileCopyGuard] = f.CopyGuard
	}))
}
