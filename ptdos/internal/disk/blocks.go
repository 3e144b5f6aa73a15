package disk

import "slices"

// The methods in this file change a chain of blocks. They cannot fail, because
// their callers have checked the blocks and the room.

// overwrite changes bytes within the file.
func (f *File) overwrite(data []byte, offset int) {
	var buffer [MaxBlock]byte
	for size := f.Spec().BlockSize; len(data) > 0; {
		block, h, _ := f.readBlock(buffer[:], offset/size)
		n := copy(block[offset%size:], data)
		f.disk.writeBlock(h.self, h, block)
		data = data[n:]
		offset += n
	}
}

// extend appends to the file, and gives it a block if it has none.
func (f *File) extend(data []byte) {
	size := f.Spec().BlockSize
	if n := min(len(data), len(f.blocks)*size-f.size); n > 0 {
		f.overwrite(data[:n], f.size)
		f.size += n
		data = data[n:]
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
	f.blocks = append(f.blocks, p)
	f.size += len(data)
	f.markEnd()
	f.setWord(countAt, len(f.blocks))
}

func (f *File) setNext(p, next Place) {
	h, _ := f.disk.header(p)
	h.next = next
	f.disk.writeHeader(p, h)
}

// markEnd has the last block's header say how many of its bytes are in use.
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
