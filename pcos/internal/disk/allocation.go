package disk

import (
	"iter"
	"slices"

	"example.com/dosfamily/fs"
)

// An Extent is a run of logical blocks.
type Extent struct{ First, Count int }

func (x Extent) end() int { return x.First + x.Count }

// blocks yields the numbers of the extent's blocks.
func (x Extent) blocks() iter.Seq[int] {
	return func(yield func(int) bool) {
		for n := x.First; n < x.end(); n++ {
			if !yield(n) {
				return
			}
		}
	}
}

const maxExtentBlocks = 0xFFFF

// A bitSet has a bit for each block, the highest bit of a byte first.
type bitSet []byte

func maskOf(n int) byte { return 0x80 >> (n % 8) }

func (b bitSet) has(n int) bool { return b[n/8]&maskOf(n) != 0 }

func (b bitSet) set(n int, on bool) {
	if on {
		b[n/8] |= maskOf(n)
	} else {
		b[n/8] &^= maskOf(n)
	}
}

// bitmap is the record of which blocks are taken.
type bitmap struct {
	taken bitSet
	err   error // if a part was unreadable; that part counts as taken

	// Disk.survey works these out when they are first needed, since that takes
	// a look at every track.
	unusable bitSet // past the image's end, or without a sector
	free     int
}

// A bitmapPart is the share of the bitmap that lies in one block.
type bitmapPart struct {
	block, offset int
	bits          bitSet
}

func (d *Disk) bitmapParts() iter.Seq[bitmapPart] {
	return func(yield func(bitmapPart) bool) {
		rest := d.bitmap.taken
		offset := volumeBitmap
		for block := volumeDescriptor; len(rest) > 0; block++ {
			n := min(len(rest), BlockSize-offset)
			if !yield(bitmapPart{block, offset, rest[:n]}) {
				return
			}
			rest = rest[n:]
			offset = 0
		}
	}
}

func (d *Disk) loadBitmap() {
	d.bitmap = bitmap{taken: slices.Repeat(bitSet{0xFF}, (d.blocks+7)/8)}
	for part := range d.bitmapParts() {
		block, err := d.read(part.block)
		if err != nil {
			d.bitmap.err = err
			continue
		}
		copy(part.bits, block[part.offset:])
	}
}

func (d *Disk) storeBitmap() error {
	for part := range d.bitmapParts() {
		if err := d.patch(part.block, func(block []byte) { copy(block[part.offset:], part.bits) }); err != nil {
			return err
		}
	}
	return nil
}

// survey returns the bitmap, after finding the blocks that must never be handed
// out. Each block of a raw image can be written, so those need not be read.
func (d *Disk) survey() *bitmap {
	b := &d.bitmap
	if b.unusable != nil {
		return b
	}
	b.unusable = make(bitSet, len(b.taken))
	present := d.inImage()
	raw := d.isRaw()
	for n := range len(b.taken) * 8 {
		usable := n < present
		if usable && !raw {
			_, err := d.read(n)
			usable = err == nil
		}
		if !usable {
			b.unusable.set(n, true)
		} else if !b.taken.has(n) {
			b.free++
		}
	}
	return b
}

func (d *Disk) isRaw() bool { return d.Container() == rawName }

// Free returns the number of blocks that a file could take.
func (d *Disk) Free() int { return d.survey().free }

func (b *bitmap) isFree(n int) bool {
	return n < len(b.taken)*8 && !b.taken.has(n) && !b.unusable.has(n)
}

// mark marks blocks as taken or free, in memory only.
func (d *Disk) mark(x Extent, taken bool) {
	b := d.survey()
	for n := range x.blocks() {
		if b.isFree(n) {
			b.free--
		}
		b.taken.set(n, taken)
		if b.isFree(n) {
			b.free++
		}
	}
}

// LongestRun returns the longest run of free blocks, and the last among equals.
func (d *Disk) LongestRun() (longest Extent) {
	b := d.survey()
	var run Extent
	note := func(first, count int) {
		if run.end() != first {
			run = Extent{First: first}
		}
		run.Count += count
		if run.Count >= longest.Count {
			longest = run
		}
	}
	for i := range b.taken {
		switch b.taken[i] | b.unusable[i] {
		case 0xFF: // none of these eight is free
		case 0:
			note(i*8, 8)
		default:
			for n := i * 8; n < i*8+8; n++ {
				if b.isFree(n) {
					note(n, 1)
				}
			}
		}
	}
	return longest
}

// extend takes count more blocks for a list of extents, in memory only. It
// lengthens the last extent as far as it can, and goes on in the longest run.
func (d *Disk) extend(extents []Extent, count int) ([]Extent, error) {
	b := d.survey()
	if count > b.free {
		return nil, fs.ErrNoSpace
	}
	extents = slices.Clone(extents)
	canGrow := func(x Extent) bool { return b.isFree(x.end()) && x.Count < maxExtentBlocks }
	for range count {
		if len(extents) == 0 || !canGrow(extents[len(extents)-1]) {
			extents = append(extents, Extent{First: d.LongestRun().First})
		}
		last := &extents[len(extents)-1]
		d.mark(Extent{last.end(), 1}, true)
		last.Count++
	}
	return extents, nil
}

// shorten keeps the first so many blocks of a list of extents, and frees the
// others, in memory only.
func (d *Disk) shorten(extents []Extent, keep int) (kept []Extent) {
	for _, x := range extents {
		n := min(keep, x.Count)
		d.mark(Extent{x.First + n, x.Count - n}, false)
		if n > 0 {
			kept = append(kept, Extent{x.First, n})
		}
		keep -= n
	}
	return kept
}

// allocate runs a plan that marks blocks and writes nothing. If the plan
// succeeds the bitmap is written, and otherwise it stays as it was.
func (d *Disk) allocate(plan func() error) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	b := d.survey()
	before := *b
	before.taken = slices.Clone(b.taken)
	if err := plan(); err != nil {
		*b = before
		return err
	}
	return d.storeBitmap()
}
