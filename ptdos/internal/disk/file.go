package disk

import (
	"io"

	"example.com/dosfamily/fs"
)

// IndexBlocks is how many of a file's blocks an index can reach. An index is one
// sector that lists their places, for seeking.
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

// readBlock returns block i in buffer, filled up with zeros to the block size.
func (f *File) readBlock(buffer []byte, i int) ([]byte, header, error) {
	if f.isCutOff(i) {
		return nil, header{}, f.broken
	}
	p := f.blocks[i]
	size := f.Spec().BlockSize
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
	padding := make([]byte, max(size-len(buffer), 0))
	return append(buffer, padding...)[:size], h, nil
}

// isCutOff reports whether block i is at or after the break in the file's chain.
// Where the chain loops, the block that it comes back to was good the first time.
func (f *File) isCutOff(i int) bool {
	if f.broken == nil {
		return false
	}
	return i >= len(f.blocks) || f.blocks[i] == f.broken.Place && f.broken.Err != ErrLoop
}

// ReadAt implements io.ReaderAt. It stops at a damaged block.
func (f *File) ReadAt(data []byte, offset int64) (n int, err error) {
	var buffer [MaxBlock]byte
	blockSize := max(f.Spec().BlockSize, 1)
	for n < len(data) {
		at := int(offset) + n
		if at >= f.size {
			return n, io.EOF
		}
		i := at / blockSize
		block, _, err := f.readBlock(buffer[:], i)
		if err != nil {
			return n, err
		}
		used := min(blockSize, f.size-i*blockSize)
		n += copy(data[n:], block[at%blockSize:used])
	}
	return n, nil
}

// scan hands each intact block to take, and reports the others.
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
