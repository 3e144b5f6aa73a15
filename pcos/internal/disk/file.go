package disk

import (
	"cmp"
	"errors"
	"io"
	"iter"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// A piece is the part of one block that a range of a file covers.
type piece struct {
	block    int
	position int64 // in the file
	from, to int   // in the block
}

// pieces yields the pieces of the file from start up to end, as far as its
// extents reach.
func (f *File) pieces(start, end int64) iter.Seq[piece] {
	return func(yield func(piece) bool) {
		var extentStart int64
		for _, x := range f.Extents {
			extentEnd := extentStart + int64(x.Count)*BlockSize
			for start < min(end, extentEnd) {
				from := int(start % BlockSize)
				to := int(min(BlockSize, int64(from)+end-start))
				if !yield(piece{x.First + int((start-extentStart)/BlockSize), start, from, to}) {
					return
				}
				start += int64(to - from)
			}
			extentStart = extentEnd
		}
	}
}

// scan hands over every part of the file that can be read, and reports the others.
func (f *File) scan(take func(position int64, data []byte)) error {
	var damage *fs.DamageError
	for p := range f.pieces(0, f.Size) {
		block, err := f.disk.read(p.block)
		if err != nil {
			damage = damage.Add(p.position, p.position+int64(p.to), err)
			continue
		}
		take(p.position, block[:p.to])
	}
	if owned := int64(f.DataBlocks()) * BlockSize; owned < f.Size || f.err != nil {
		damage = damage.Add(min(owned, f.Size), f.Size, cmp.Or(f.err, ErrPastSpace))
	}
	return damage.Err()
}

// Damage returns the error that ReadAll would, without copying the contents.
func (f *File) Damage() error { return f.scan(func(int64, []byte) {}) }

// ReadAll returns the contents. For a damaged file it returns what the extents
// hold, with zeros in the gaps, and a *fs.DamageError.
func (f *File) ReadAll() ([]byte, error) {
	data := make([]byte, min(f.Size, int64(f.DataBlocks())*BlockSize))
	return data, f.scan(func(position int64, part []byte) { copy(data[position:], part) })
}

// ReadAt implements io.ReaderAt.
func (f *File) ReadAt(data []byte, position int64) (n int, err error) {
	if f.gone {
		return 0, ErrGone
	}
	end := min(position+int64(len(data)), f.Size)
	for p := range f.pieces(position, end) {
		block, err := f.disk.read(p.block)
		if err != nil {
			return n, err
		}
		n += copy(data[n:], block[p.from:p.to])
	}
	switch {
	case position+int64(n) < end:
		return n, cmp.Or(f.err, ErrPastSpace)
	case n < len(data):
		return n, cmp.Or(f.err, io.EOF)
	}
	return n, nil
}

// Reserve makes the number of data blocks exactly so many, and at least one. A
// longer file is cut short.
func (f *File) Reserve(blocks int) error {
	if err := f.alterable(); err != nil {
		return err
	}
	d := f.disk
	blocks = max(blocks, 1)
	if blocks == f.DataBlocks() {
		return nil
	}
	err := d.allocate(func() error {
		extents, err := d.extend(d.shorten(f.Extents, blocks), max(blocks-f.DataBlocks(), 0))
		if err != nil {
			return err
		}
		return f.planExtents(extents)
	})
	if err != nil {
		return err
	}
	if err := f.storeExtents(); err != nil {
		return err
	}
	return f.setSize(min(f.Size, int64(blocks)*BlockSize))
}

// Truncate cuts a longer file to a length, and keeps the blocks.
func (f *File) Truncate(size int64) error {
	if err := f.alterable(); err != nil {
		return err
	}
	return f.setSize(min(size, f.Size))
}

func (f *File) setSize(size int64) error {
	f.Size = size
	return f.disk.patch(f.descriptor, func(block []byte) { be.PutUint32(block[fileSize:], uint32(size)) })
}

// Replace gives the file new contents in exactly so many data blocks, or as
// many as the contents need. If it fails, the file is as it was.
func (f *File) Replace(data []byte, blocks int) error {
	blocks = max(blocks, BlocksFor(int64(len(data))), 1)
	if err := f.alterable(); err != nil {
		return err
	}
	if err := f.leaveBadBlocks(blocks); err != nil {
		return err
	}
	if err := f.Reserve(blocks); err != nil {
		return err
	}
	if err := f.setSize(0); err != nil {
		return err
	}
	return f.WriteAt(data, 0, 0)
}

// leaveBadBlocks moves a file that lies on unreadable sectors to new space.
func (f *File) leaveBadBlocks(blocks int) error {
	d := f.disk
	bad := false
	for p := range f.pieces(0, int64(blocks)*BlockSize) {
		bad = bad || d.survey().unusable.has(p.block)
	}
	if !bad {
		return nil
	}
	err := d.allocate(func() error {
		extents, err := d.extend(d.shorten(f.Extents, 0), blocks)
		if err != nil {
			return err
		}
		return f.planExtents(extents)
	})
	if err != nil {
		return err
	}
	return f.storeExtents()
}

// WriteAt writes all of data or, for lack of room, none of it. A gap between the
// file's end and the position is filled with zeros.
//
// As in PCOS, the file gets growth more blocks as soon as its last block is full,
// or more if the data would fill those too. On a crowded disk it takes only the
// blocks that it needs.
func (f *File) WriteAt(data []byte, position int64, growth int) error {
	if err := f.alterable(); err != nil || len(data) == 0 {
		return err
	}
	end := position + int64(len(data))
	if position < 0 || end < position || end > int64(f.disk.blocks)*BlockSize {
		return fs.ErrNoSpace
	}
	if err := f.grow(end, growth); err != nil {
		return err
	}
	if position > f.Size {
		gap := make([]byte, position-f.Size)
		data = append(gap, data...)
		position = f.Size
	}
	for p := range f.pieces(position, end) {
		part := data[p.position-position:][:p.to-p.from]
		if err := f.writePiece(p, part); err != nil {
			return err
		}
	}
	return f.setSize(max(f.Size, end))
}

func (f *File) writePiece(p piece, part []byte) error {
	if len(part) == BlockSize {
		return f.disk.write(p.block, part)
	}
	err := f.disk.patch(p.block, func(block []byte) { copy(block[p.from:], part) })
	if errors.Is(err, floppy.ErrCRC) && p.from == 0 && p.position+int64(p.to) >= f.Size {
		// The block's other bytes are no part of the file, so it does no harm
		// that they cannot be read.
		block := make([]byte, BlockSize)
		copy(block, part)
		return f.disk.write(p.block, block)
	}
	return err
}

// grow reserves the blocks that WriteAt needs to write up to end.
func (f *File) grow(end int64, growth int) error {
	have := f.DataBlocks()
	full := int(end / BlockSize)
	if growth > 0 && full >= have {
		want := have + growth
		for full >= want {
			want = max(want+growth, full)
		}
		if f.Reserve(want) == nil {
			return nil
		}
	}
	return f.Reserve(max(have, BlocksFor(end)))
}
