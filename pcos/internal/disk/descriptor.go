package disk

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
)

// Offsets in a file's descriptor block. The extents for which it has no room go
// into a chain of continuation blocks, which hold nothing else. Both kinds of
// block end in the link to the next continuation block.
const (
	fileSize          = 0x00
	fileExtentCount   = 0x04
	filePassword      = 0x06
	fileNameFirst     = 0x14 // the true first character of a hidden name
	filePasswordFirst = 0x15 // the same for a hidden password
	fileProtected     = 0x16
	fileCopyGuard     = 0x17
	fileExtents       = 0x18

	// An extent is stored as its first block, and a count of 16 bits.
	extentSize          = pointerSize + 2
	descriptorExtents   = (linkOffset - fileExtents) / extentSize
	continuationExtents = linkOffset / extentSize
)

// Errors of files.
var (
	ErrGone       = errors.New("the file is no longer on the disk")
	ErrOutOfRange = errors.New("lies outside the data area")
	ErrPastSpace  = errors.New("its end lies past the space that it owns")

	errBlankDescriptor = errors.New("its descriptor holds nothing but zeros")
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

// A File is a file of a disk. Its fields must be changed only through its methods.
type File struct {
	Name string
	Size int64
	Attributes
	Extents []Extent

	disk          *Disk
	slot          int   // its entry's place in the directory
	descriptor    int   // a logical block
	continuations []int // logical blocks
	err           error // why the list of extents ends early
	gone          bool
}

// loadFile reads the descriptor to which a directory entry points.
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
	if [BlockSize]byte(block) == [BlockSize]byte{} {
		// Some capture tools leave a sector like this if they cannot read it.
		f.err = errBlankDescriptor
		return f
	}
	f.Name = text(entry, block[fileNameFirst])
	f.Size = int64(be.Uint32(block[fileSize:]))
	f.Attributes = Attributes{
		Password:  text(block[filePassword:], block[filePasswordFirst]),
		Hidden:    entry[0] == hiddenMark,
		Protected: block[fileProtected] != 0,
		CopyGuard: block[fileCopyGuard],
	}
	f.err = f.loadExtents(block)
	return f
}

// loadExtents reads as many extents as the descriptor counts. It does not look
// for the chain's end, since some programs leave the last link 0.
func (f *File) loadExtents(block []byte) (err error) {
	d := f.disk
	at := fileExtents
	total := 0
	for range be.Uint16(block[fileExtentCount:]) {
		if at == linkOffset {
			next := pointer(block[linkOffset:])
			if !d.inDataArea(next, 1) || next == f.descriptor || slices.Contains(f.continuations, next) {
				return fmt.Errorf("its extents have a %w at block %d", ErrBrokenChain, uint32(next))
			}
			f.continuations = append(f.continuations, next)
			block, err = d.read(next)
			if err != nil {
				return fmt.Errorf("its extents: %w", err)
			}
			at = 0
		}
		x := Extent{pointer(block[at:]), int(be.Uint16(block[at+pointerSize:]))}
		total += x.Count
		if x.Count > 0 && (!d.inDataArea(x.First, x.Count) || total > d.blocks) {
			return fmt.Errorf("an extent of %d blocks from %d %w", x.Count, uint32(x.First), ErrOutOfRange)
		}
		if x.Count == 0 {
			x.First = 0 // an empty extent may point anywhere
		}
		f.Extents = append(f.Extents, x)
		at += extentSize
	}
	return nil
}

// wellFormed reports whether the file's descriptor makes sense, which a block of
// other data is most unlikely to do.
func (f *File) wellFormed() bool {
	return f.err == nil && f.DataBlocks() > 0 && BlocksFor(f.Size) <= f.DataBlocks()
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

// alterable says why the file cannot be changed, and is nil if it can.
func (f *File) alterable() error {
	if f.gone {
		return ErrGone
	}
	if err := f.disk.guard.ReadOnly(); err != nil {
		return err
	}
	return f.err
}

// MostContinuations returns the number of continuation blocks that a file of so
// many blocks needs at worst, when each block is an extent of its own.
func MostContinuations(blocks int) int {
	return (max(blocks-descriptorExtents, 0) + continuationExtents - 1) / continuationExtents
}

// planExtents gives the file a new list of extents, and takes or frees
// continuation blocks to suit. It leaves the file as it was if it fails, so it
// must be the last step of a plan for Disk.allocate.
func (f *File) planExtents(extents []Extent) error {
	d := f.disk
	need := MostContinuations(len(extents))
	more, err := d.extend(nil, max(need-len(f.continuations), 0))
	if err != nil {
		return err
	}
	for _, x := range more {
		f.continuations = slices.AppendSeq(f.continuations, x.blocks())
	}
	for _, n := range f.continuations[need:] {
		d.mark(Extent{n, 1}, false)
	}
	f.Extents = extents
	f.continuations = f.continuations[:need]
	return nil
}

// storeExtents writes the extents to the descriptor and the continuation blocks.
func (f *File) storeExtents() error {
	links := append(slices.Clone(f.continuations), noBlock)
	rest := f.Extents
	err := f.disk.patch(f.descriptor, func(block []byte) {
		be.PutUint16(block[fileExtentCount:], uint16(len(f.Extents)))
		rest = putExtents(block, fileExtents, rest, links[0])
	})
	if err != nil {
		return err
	}
	for i, n := range f.continuations {
		block := make([]byte, BlockSize)
		rest = putExtents(block, 0, rest, links[i+1])
		if err := f.disk.write(n, block); err != nil {
			return err
		}
	}
	return nil
}

// putExtents fills a block from an offset with extents, and ends it with a link.
// It returns the extents for which there was no room.
func putExtents(block []byte, at int, extents []Extent, link int) (rest []Extent) {
	clear(block[at:])
	count := min(len(extents), (linkOffset-at)/extentSize)
	for i, x := range extents[:count] {
		field := block[at+i*extentSize:]
		putPointer(field, x.First)
		be.PutUint16(field[pointerSize:], uint16(x.Count))
	}
	putPointer(block[linkOffset:], link)
	return extents[count:]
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

// storeAttributes writes the directory entry, and the attributes in the
// descriptor. A stored value that already has the right meaning is left alone.
func (f *File) storeAttributes() error {
	var first byte
	err := f.disk.editEntry(f.slot, func(entry []byte) {
		putText(entry, f.Name)
		putPointer(entry[NameLength:], f.descriptor)
		first = entry[0]
		if f.Hidden {
			entry[0] = hiddenMark
		}
	})
	if err != nil {
		return err
	}
	return f.disk.patch(f.descriptor, func(block []byte) {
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
	})
}
