package ptdos

import (
	"bytes"
	"io"

	"example.com/dosfamily/internal/syserr"
)

// Read reads until data is full (RBLOP). If the file ends first, it returns the
// count and io.EOF.
func (f *File) Read(data []byte) (int, error) { return f.read(data, noDelimiter) }

// ReadDelimited is Read, but stops after a delimiter (DRDOP).
func (f *File) ReadDelimited(data []byte, delimiter byte) (int, error) {
	return f.read(data, int(delimiter))
}

// ReadByte reads one byte (RB).
func (f *File) ReadByte() (byte, error) {
	var b [1]byte
	_, err := f.read(b[:], noDelimiter)
	return b[0], err
}

func (f *File) read(data []byte, delimiter int) (n int, err error) {
	if err := f.ready(NoRead); err != nil {
		return 0, err
	}
	if f.device != nil {
		return f.device.read(f.ctx, data, delimiter)
	}
	defer f.fillUserBuffer()
	if delimiter == noDelimiter && len(data) > 0 {
		n, err = f.readAt(data, f.cursor)
		f.cursor += n
		return n, err
	}
	var ahead [128]byte // read into this, so that data stays as it is beyond the delimiter
	for n < len(data) && err == nil {
		var count int
		count, err = f.readAt(ahead[:min(len(ahead), len(data)-n)], f.cursor)
		piece, found := delimit(ahead[:count], delimiter)
		n += copy(data[n:], piece)
		f.cursor += len(piece)
		if found {
			return n, nil
		}
	}
	return n, err
}

// readRest reads up to the end. With an error it returns what came before.
func (f *File) readRest() ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(f, maxInput+1))
	if err == nil && len(data) > maxInput {
		err = syserr.Explainedf(ErrDriver, "the device gives more than the limit of %d MiB", maxInputMiB)
	}
	return data, err
}

// unread puts back text that has just been read.
func (f *openFile) unread(text string) {
	if f.device != nil {
		f.device.unread(text)
	} else {
		f.cursor -= len(text)
	}
}

// size returns the length of a disk file.
func (f *openFile) size() int {
	if f.converted != nil {
		return len(f.converted)
	}
	return f.file.Size()
}

func (f *openFile) readAt(data []byte, offset int) (int, error) {
	if f.converted != nil {
		return bytes.NewReader(f.converted).ReadAt(data, int64(offset))
	}
	n, err := f.file.ReadAt(data, int64(offset))
	return n, fromDisk(err)
}

// currentBlock returns the offset and length of the block that the cursor is in.
// At the end of the file that is the last block.
func (f *openFile) currentBlock() (offset, length int) {
	size := f.blockSize()
	position := max(min(f.cursor, f.size()-1), 0)
	offset = position - position%size
	return offset, min(size, f.size()-offset)
}

// fillUserBuffer copies the current block to the buffer that a program gave for
// the file, since the program may look at it there.
func (f *File) fillUserBuffer() {
	if f.file != nil && f.buffer.isUsers() {
		offset, length := f.currentBlock()
		memory := f.sys.machine.Mem[f.buffer:]
		_, _ = f.readAt(memory[:min(length, len(memory))], offset) // reading the file will report any damage
	}
}
