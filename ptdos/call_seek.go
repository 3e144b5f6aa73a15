package ptdos

import (
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
)

// Rewind moves the cursor to the start (SPAOP).
func (f *File) Rewind() error {
	if err := f.ready(0); err != nil {
		return err
	}
	if f.device != nil {
		return f.device.rewind(f.ctx)
	}
	f.moveTo(0)
	return nil
}

// SpaceToEnd moves the cursor past the last byte (SPAOP).
func (f *File) SpaceToEnd() error {
	_, err := f.space(maxInput, noDelimiter)
	if err == nil {
		return syserr.Explainedf(ErrDriver, "the device does not end within %d MiB", maxInputMiB)
	}
	return withoutEOF(err)
}

// Space moves the cursor, backwards if distance is negative, and returns how
// many bytes it passed (SPAOP). The error at either end of the file is io.EOF.
func (f *File) Space(distance int) (int, error) { return f.space(distance, noDelimiter) }

// SpaceDelimited is Space, but stops at a delimiter (DSPOP). In either direction
// the cursor is then on the byte that follows it in the file.
func (f *File) SpaceDelimited(distance int, delimiter byte) (int, error) {
	return f.space(distance, int(delimiter))
}

// space reads what it passes, so that it stops at damage as the original did.
func (f *File) space(distance, delimiter int) (passed int, err error) {
	if err := f.ready(0); err != nil {
		return 0, err
	}
	distance = max(min(distance, maxInput), -maxInput)
	defer f.fillUserBuffer()
	switch {
	case f.device != nil && distance < 0:
		return f.device.spaceBack(f.ctx, -distance, delimiter)
	case f.device != nil:
		return f.device.read(f.ctx, make([]byte, distance), delimiter)
	case distance < 0:
		return f.spaceBack(-distance, delimiter)
	}
	return f.spaceForward(distance, delimiter)
}

func (f *openFile) spaceForward(distance, delimiter int) (passed int, err error) {
	var buffer [disk.MaxBlock]byte
	for passed < distance && err == nil {
		var n int
		n, err = f.readAt(buffer[:min(len(buffer), distance-passed)], f.cursor)
		piece, found := delimit(buffer[:n], delimiter)
		passed += len(piece)
		f.cursor += len(piece)
		if found {
			return passed, nil
		}
	}
	return passed, err
}

func (f *openFile) spaceBack(distance, delimiter int) (passed int, err error) {
	var previous [1]byte
	for passed < distance {
		if f.cursor == 0 {
			return passed, io.EOF
		}
		if _, err := f.readAt(previous[:], f.cursor-1); err != nil {
			return passed, err
		}
		if int(previous[0]) == delimiter {
			break
		}
		f.cursor--
		passed++
	}
	return passed, nil
}

func (f *File) moveTo(offset int) {
	f.cursor = offset
	f.fillUserBuffer()
}

// SeekByte moves the cursor to a byte, counted from 0 (SEKOP). A disk file must
// have an index from [File.Randomize], which reaches its first 128 blocks.
func (f *File) SeekByte(offset uint16) error { return f.seek(offset, false) }

// SeekBlock is SeekByte for the start of a block.
func (f *File) SeekBlock(block uint16) error { return f.seek(block, true) }

func (f *File) seek(position uint16, isBlock bool) error {
	if err := f.ready(0); err != nil {
		return err
	}
	if f.device != nil {
		return f.device.seek(f.ctx, position, isBlock)
	}
	if f.file.Index() == 0 {
		return ErrNotRandom
	}
	offset := int(position)
	if isBlock {
		offset *= f.blockSize()
	}
	indexedBlocks := min(f.file.Blocks(), disk.IndexBlocks)
	if offset > f.size() || offset/f.blockSize() >= indexedBlocks {
		return ErrOutOfRange
	}
	f.moveTo(offset)
	return nil
}

// Randomize gives a disk file the index that seeking needs, and leaves the
// cursor at its end (RNDOP). PTDOS calls a file with an index a random file.
func (f *File) Randomize() error {
	if err := f.ready(0); err != nil {
		return err
	}
	if f.device != nil {
		return ErrDeviceType
	}
	if err := f.sys.checkUnlocked(); err != nil {
		return err
	}
	if err := f.file.MakeIndex(); err != nil {
		return fromDisk(err)
	}
	f.moveTo(f.size())
	return nil
}
