package disk

import (
	"cmp"
	"errors"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// An Extent is a run of logical blocks.
type Extent struct{ First, Count int }

func (x Extent) end() int { return x.First + x.Count }

const maxExtentBlocks = 0xFFFF

// A bitSet has a bit for each block, the highest bit of a byte first.
type bitSet []byte

func (b bitSet) has(n int) bool { return b[n/8]&(0x80>>(n%8)) != 0 }

func (b bitSet) set(n int, on bool) {
	if b[n/8] &^= 0x80 >> (n % 8); on {
		b[n/8] |= 0x80 >> (n % 8)
	}
}

// bitmap is the record of which blocks are taken.
type bitmap struct {
	taken bitSet
	err   error // if a part was unreadable; that part counts as taken

	// These are worked out at their first use, which decodes every track.
	unusable bitSet // past the image's end, or without a sector
	free     int
}

// bitmapParts yields each block of the bitmap with its share of the bytes.
func (d *Disk) bitmapParts(visit func(block, offset int, part []byte)) {
	rest, offset := d.bitmap.taken, volumeBitmap
	for block := 0; len(rest) > 0; block++ {
		n := min(len(rest), BlockSize-offset)
		visit(block, offset, rest[:n])
		rest, offset = rest[n:], 0
	}
}

func (d *Disk) loadBitmap() {
	d.bitmap = bitmap{taken: slices.Repeat(bitSet{0xFF}, (d.blocks+7)/8)}
	d.bitmapParts(func(n, offset int, part []byte) {
		if block, err := d.read(n); err != nil {
			d.bitmap.err = err
		} else {
			copy(part, block[offset:])
		}
	})
}

func (d *Disk) storeBitmap() (err error) {
	d.bitmapParts(func(n, offset int, part []byte) {
		err = cmp.Or(err, d.patch(n, func(block []byte) { copy(block[offset:], part) }))
	})
	return err
}

// survey finds the blocks that must never be handed out.
func (d *Disk) survey() *bitmap {
	b := &d.bitmap
	if b.unusable != nil {
		return b
	}
	b.unusable = make(bitSet, len(b.taken))
	present, raw := d.inImage(), d.isRaw()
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

func (d *Disk) isRaw() bool { return d.Container() == floppy.Raw(floppy.Layout{}).Name() }

// Free returns the number of blocks that a file could take.
func (d *Disk) Free() int { return d.survey().free }

func (b *bitmap) isFree(n int) bool {
	return n < len(b.taken)*8 && !b.taken.has(n) && !b.unusable.has(n)
}

func (d *Disk) mark(x Extent, taken bool) {
	b := d.survey()
	for n := x.First; n < x.end(); n++ {
		if b.isFree(n) {
			b.free--
		}
		if b.taken.set(n, taken); b.isFree(n) {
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
		if run.Count += count; run.Count >= longest.Count {
			longest = run
		}
	}
	for i := range b.taken {
		switch b.taken[i] | b.unusable[i] {
		case 0xFF:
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
	for count > 0 {
		if n := len(extents); n == 0 || !b.isFree(extents[n-1].end()) || extents[n-1].Count == maxExtentBlocks {
			extents = append(extents, Extent{First: d.LongestRun().First})
		}
		for last := &extents[len(extents)-1]; count > 0 && b.isFree(last.end()) && last.Count < maxExtentBlocks; count-- {
			d.mark(Extent{last.end(), 1}, true)
			last.Count++
		}
	}
	return extents, nil
}

// shorten gives back the blocks of a list of extents past the first keep.
func (d *Disk) shorten(extents []Extent, keep int) (kept []Extent) {
	for _, x := range extents {
		n := min(keep, x.Count)
		if d.mark(Extent{x.First + n, x.Count - n}, false); n > 0 {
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
	taken, free := slices.Clone(b.taken), b.free
	if err := plan(); err != nil {
		b.taken, b.free = taken, free
		return err
	}
	return d.storeBitmap()
}

// ErrOverwritten reports a deleted file whose blocks have been used again.
var ErrOverwritten = errors.New("its blocks have been used again")
