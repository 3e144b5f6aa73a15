package disk

import (
	iofs "io/fs"

	"example.com/dosfamily/fs"
)

// changeable returns why the file cannot be changed, or nil.
func (f *File) changeable() error {
	switch {
	case f.killed:
		return iofs.ErrNotExist
	case f.IsStructure():
		return fs.ErrStructure
	}
	return f.disk.writable()
}

// begin is the last check before a change. It tells the disk's guard that one follows.
func (f *File) begin() error {
	if err := f.changeable(); err != nil {
		return err
	}
	return f.disk.guard.Write()
}

// checkIntact checks the chain, and the blocks that hold the bytes from first to last.
func (f *File) checkIntact(first, last int) error {
	if f.broken != nil {
		return f.broken
	}
	var buffer [MaxBlock]byte
	size := f.Spec().BlockSize
	lastBlock := len(f.blocks) - 1
	for i := max(min(first/size, lastBlock), 0); i <= min(last/size, lastBlock); i++ {
		if _, _, err := f.readBlock(buffer[:], i); err != nil {
			return err
		}
	}
	return nil
}

// Room returns nil if the file can grow to that size.
func (f *File) Room(size int) error {
	if f.broken != nil {
		return f.broken
	}
	blockSize := f.Spec().BlockSize
	return f.disk.free.room(blocksFor(size, blockSize)-len(f.blocks), blockSize, false)
}

// Put writes all of data or none, at an offset that is at most the size.
func (f *File) Put(data []byte, offset int) error {
	if err := f.changeable(); err != nil || len(data) == 0 {
		return err
	}
	if err := f.checkIntact(offset, offset+len(data)-1); err != nil {
		return err
	}
	if err := f.Room(offset + len(data)); err != nil {
		return err
	}
	if err := f.begin(); err != nil {
		return err
	}
	blocks := len(f.blocks)
	inside := min(len(data), f.size-offset)
	f.overwrite(data[:inside], offset)
	f.extend(data[inside:])
	if len(f.blocks) != blocks {
		f.settle()
	} else if blocks == 1 {
		f.writeIndex() // the index's header repeats the first block's, which has changed
	}
	return nil
}

// Truncate ends the file at a size that is at most its present one.
func (f *File) Truncate(size int) error {
	if err := f.changeable(); err != nil || size == f.size {
		return err
	}
	if err := f.checkIntact(max(size-1, 0), max(size-1, 0)); err != nil {
		return err
	}
	if err := f.begin(); err != nil {
		return err
	}
	f.cut(size)
	f.settle()
	return nil
}

// MakeIndex gives the file an index, or brings it up to date.
func (f *File) MakeIndex() error {
	if err := f.changeable(); err != nil {
		return err
	}
	if err := f.checkIntact(0, f.size); err != nil {
		return err
	}
	if err := f.disk.free.room(0, 1, f.Index() == 0); err != nil {
		return err
	}
	if err := f.begin(); err != nil {
		return err
	}
	f.setIndexed(true)
	f.settle()
	return nil
}

// replace sets everything but the name. It keeps the blocks if it can.
func (f *File) replace(data []byte, spec Spec, indexed bool) error {
	if err := f.changeable(); err != nil {
		return err
	}
	blocks := blocksFor(len(data), spec.BlockSize)
	kept := 0
	if spec.BlockSize == f.Spec().BlockSize && f.Flaw() == nil && f.checkIntact(f.size, f.size) == nil {
		kept = min(blocks, len(f.blocks))
	}
	free := f.disk.free // a copy, to see whether the new contents fit
	for _, p := range f.blocks[kept:] {
		free.release(p, f.span())
	}
	if f.Index() != 0 && !indexed {
		free.release(f.Index(), 1)
	}
	if err := free.room(blocks-kept, spec.BlockSize, indexed && f.Index() == 0); err != nil {
		return err
	}
	if err := f.begin(); err != nil {
		return err
	}
	f.setIndexed(indexed && f.Index() != 0)
	if kept == 0 {
		f.dropBlocks(0)
		f.size = 0
		f.broken, f.oddity = nil, nil
	} else {
		f.cut(min(len(data), f.size))
	}
	f.setSpec(spec)
	f.overwrite(data[:f.size], 0)
	f.extend(data[f.size:])
	f.setIndexed(indexed)
	f.settle()
	return nil
}
