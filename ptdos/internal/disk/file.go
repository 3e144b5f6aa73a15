package disk

import (
	"cmp"
	"io"
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
)

// IndexBlocks is how many of a file's blocks an index can reach.
const IndexBlocks = SectorSize / 2

// A File is an entry of the directory, with its chain of blocks.
type File struct {
	entry
	disk   *Disk
	sector int // of the directory
	name   string
	killed bool

	blocks []Place
	size   int
	broken *BlockError // why the chain ends too soon
	oddity *BlockError // a flaw that does not hinder reading
}

// Name returns the name, in the case in which it was given.
func (f *File) Name() string { return f.name }

// Size returns the length in bytes.
func (f *File) Size() int { return f.size }

// Blocks returns the number of blocks, not counting an index.
func (f *File) Blocks() int { return len(f.blocks) }

// Sectors returns how many sectors those blocks take.
func (f *File) Sectors() int { return len(f.blocks) * f.span() }

// On reports whether the file still exists, and on that disk.
func (f *File) On(d *Disk) bool { return f.disk == d && !f.killed }

// IsStructure reports a file that is the disk's own.
func (f *File) IsStructure() bool { return isStructureName(f.name) && f.disk.Find(f.name) == f }

func (f *File) span() int { return Span(f.Spec().BlockSize) }

func blocksFor(size, blockSize int) int { return max((size+blockSize-1)/blockSize, 1) }

// readBlock returns block i in buffer, filled up to the block size.
func (f *File) readBlock(buffer []byte, i int) ([]byte, header, error) {
	if f.broken != nil && (i >= len(f.blocks) || f.blocks[i] == f.broken.Place && f.broken.Err != ErrLoop) {
		return nil, header{}, f.broken
	}
	p, size := f.blocks[i], f.Spec().BlockSize
	h, err := f.disk.header(p)
	if err == nil {
		buffer, err = f.disk.appendData(buffer[:0], p, f.span())
	}
	if err == nil && len(buffer) < min(size, f.size-i*size) {
		err = ErrWrongSize
	}
	if err != nil {
		return nil, h, f.blockError(p, h, err)
	}
	return append(buffer, make([]byte, max(size-len(buffer), 0))...)[:size], h, nil
}

// ReadAt implements io.ReaderAt. It stops at a damaged block.
func (f *File) ReadAt(data []byte, offset int64) (n int, err error) {
	var buffer [MaxBlock]byte
	size := max(f.Spec().BlockSize, 1)
	for at := int(offset); n < len(data); at = int(offset) + n {
		if at >= f.size {
			return n, io.EOF
		}
		block, _, err := f.readBlock(buffer[:], at/size)
		if err != nil {
			return n, err
		}
		n += copy(data[n:], block[at%size:min(size, f.size-at/size*size)])
	}
	return n, nil
}

// scan hands over each sound block, and reports the others.
func (f *File) scan(take func(offset int, block []byte)) error {
	var buffer [MaxBlock]byte
	var damage *fs.DamageError
	size := max(f.Spec().BlockSize, 1)
	for at := 0; at < f.size; at += size {
		if block, _, err := f.readBlock(buffer[:], at/size); err != nil {
			damage = damage.Add(int64(at), int64(min(at+size, f.size)), err)
		} else {
			take(at, block)
		}
	}
	return damage.Err()
}

// Contents returns the whole file. A damaged one has zeros in its gaps, and an
// *fs.DamageError.
func (f *File) Contents() ([]byte, error) {
	data := make([]byte, f.size)
	return data, f.scan(func(offset int, block []byte) { copy(data[offset:], block) })
}

// Damage returns the error that Contents would.
func (f *File) Damage() error { return f.scan(func(int, []byte) {}) }

// Flaw is Damage, or else a fault in the headers that does not hinder reading.
func (f *File) Flaw() error {
	if err := f.Damage(); err != nil || f.oddity == nil {
		return err
	}
	return f.oddity
}

func (f *File) changeable() error {
	switch {
	case f.killed:
		return iofs.ErrNotExist
	case f.IsStructure():
		return fs.ErrStructure
	}
	return f.disk.writable()
}

// begin is the last check before a change.
func (f *File) begin() error {
	if err := f.changeable(); err != nil {
		return err
	}
	return f.disk.guard.Write()
}

// sound checks the blocks that hold the bytes from first to last.
func (f *File) sound(first, last int) error {
	if f.broken != nil {
		return f.broken
	}
	var buffer [MaxBlock]byte
	size, end := f.Spec().BlockSize, len(f.blocks)-1
	for i := max(min(first/size, end), 0); i <= min(last/size, end); i++ {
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
	if len(data) == 0 {
		return f.changeable()
	}
	if err := cmp.Or(f.changeable(), f.sound(offset, offset+len(data)-1), f.Room(offset+len(data))); err != nil {
		return err
	}
	if err := f.begin(); err != nil {
		return err
	}
	blocks, inside := len(f.blocks), min(len(data), f.size-offset)
	f.overwrite(data[:inside], offset)
	f.extend(data[inside:])
	if len(f.blocks) != blocks {
		f.settle()
	} else if blocks == 1 {
		f.writeIndex() // whose header repeats the first block's
	}
	return nil
}

// Truncate ends the file at a size that is at most its present one.
func (f *File) Truncate(size int) error {
	if err := f.changeable(); err != nil || size == f.size {
		return err
	}
	if err := f.sound(max(size-1, 0), max(size-1, 0)); err != nil {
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
	if err := cmp.Or(f.changeable(), f.sound(0, f.size), f.disk.free.room(0, 1, f.Index() == 0)); err != nil {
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
	blocks, kept, free := blocksFor(len(data), spec.BlockSize), 0, f.disk.free
	if spec.BlockSize == f.Spec().BlockSize && f.Flaw() == nil && f.sound(f.size, f.size) == nil {
		kept = min(blocks, len(f.blocks))
	}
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
		f.size, f.broken, f.oddity = 0, nil, nil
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

// The methods below cannot fail: their callers have checked the blocks and the room.

// overwrite changes bytes within the file.
func (f *File) overwrite(data []byte, offset int) {
	var buffer [MaxBlock]byte
	for size := f.Spec().BlockSize; len(data) > 0; {
		block, h, _ := f.readBlock(buffer[:], offset/size)
		n := copy(block[offset%size:], data)
		f.disk.writeBlock(h.self, h, block)
		data, offset = data[n:], offset+n
	}
}

// extend appends to the file, and gives it a block if it has none.
func (f *File) extend(data []byte) {
	size := f.Spec().BlockSize
	if n := min(len(data), len(f.blocks)*size-f.size); n > 0 {
		f.overwrite(data[:n], f.size)
		f.size, data = f.size+n, data[n:]
		f.markEnd()
	}
	for len(data) > 0 || len(f.blocks) == 0 {
		p, _ := f.disk.free.first(f.span())
		n := min(len(data), size)
		f.appendBlock(p, data[:n])
		data = data[n:]
	}
}

func (f *File) appendBlock(p Place, data []byte) {
	previous := noPrevious
	if len(f.blocks) == 0 {
		f.setWord(firstAt, int(p))
	} else {
		previous = f.blocks[len(f.blocks)-1]
		f.setNext(previous, p)
	}
	var buffer [MaxBlock]byte
	block := buffer[:f.Spec().BlockSize]
	copy(block, data)
	f.disk.free.take(p, f.span())
	f.disk.writeBlock(p, newHeader(p, previous, f.ID(), len(block)), block)
	f.blocks, f.size = append(f.blocks, p), f.size+len(data)
	f.markEnd()
	f.setWord(countAt, len(f.blocks))
}

func (f *File) setNext(p, next Place) {
	h, _ := f.disk.header(p)
	h.next = next
	f.disk.writeHeader(p, h)
}

func (f *File) markEnd() {
	last := len(f.blocks) - 1
	f.setNext(f.blocks[last], lastMark|Place(f.size-last*f.Spec().BlockSize))
}

func (f *File) cut(size int) {
	f.dropBlocks(blocksFor(size, f.Spec().BlockSize))
	f.size = size
	f.markEnd()
}

func (f *File) dropBlocks(keep int) {
	for _, p := range f.blocks[keep:] {
		f.disk.releaseBlock(p, f.span())
	}
	f.blocks = f.blocks[:keep]
	f.setWord(countAt, keep)
}

func (f *File) setIndexed(indexed bool) {
	switch index := f.Index(); {
	case indexed && index == 0:
		index, _ = f.disk.free.allocate(1)
		f.setWord(indexAt, int(index))
	case !indexed && index != 0:
		f.disk.releaseBlock(index, 1)
		f.setWord(indexAt, 0)
	}
}

// IndexBlock returns the places of the first blocks, as an index holds them.
func (f *File) IndexBlock() []byte {
	var index []byte
	for _, p := range f.blocks[:min(len(f.blocks), IndexBlocks)] {
		index = le.AppendUint16(index, uint16(p))
	}
	return slices.Concat(index, make([]byte, SectorSize-len(index)))
}

func (f *File) writeIndex() {
	if p := f.Index(); p != 0 {
		first, _ := f.disk.header(f.First())
		h := newHeader(p, noPrevious, f.ID(), SectorSize)
		h.next = first.next
		f.disk.writeBlock(p, h, f.IndexBlock())
	}
}

// settle records a change of the chain in the index, the directory and FSMAP.
func (f *File) settle() {
	f.writeIndex()
	f.disk.writeDirectory(f.sector)
	f.disk.writeFreeMap()
}
