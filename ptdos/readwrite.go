package ptdos

import (
	"bytes"
	"cmp"
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/global"
)

// noDelimiter is a delimiter that no byte equals.
const noDelimiter = -1

// ready checks what every operation needs, and that the file has none of the
// forbidding attributes.
func (f *File) ready(forbidden Protection) error {
	if !f.isOpen() {
		return ErrFileNotOpen
	}
	if f.file != nil {
		if err := f.s.attach(f.fcb); err != nil {
			return err
		}
		f.protection = Protection(f.file.Spec().Protection)
	}
	if f.protection&forbidden != 0 {
		return ErrProtected
	}
	if f.buffer == DynamicBuffer {
		return f.s.needBuffer(f.blockSize())
	}
	return nil
}

func (f *fcb) size() int {
	if f.text != nil {
		return len(f.text)
	}
	return f.file.Size()
}

func (f *fcb) readAt(data []byte, offset int) (int, error) {
	if f.text != nil {
		return bytes.NewReader(f.text).ReadAt(data, int64(offset))
	}
	n, err := f.file.ReadAt(data, int64(offset))
	return n, translate(err)
}

// currentBlock returns the offset and length of the block that a buffer would hold.
func (f *fcb) currentBlock() (offset, length int) {
	size := f.blockSize()
	offset = max(min(f.cursor, f.size()-1), 0) / size * size
	return offset, min(size, f.size()-offset)
}

// fillUserBuffer shows a program the block that it is in.
func (f *File) fillUserBuffer() {
	if f.file != nil && f.buffer.isUsers() {
		offset, length := f.currentBlock()
		memory := f.s.machine.Mem[f.buffer:]
		_, _ = f.readAt(memory[:min(length, len(memory))], offset) // reading the file will report any damage
	}
}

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

// delimit cuts data after its first delimiter.
func delimit(data []byte, delimiter int) (cut []byte, found bool) {
	if delimiter != noDelimiter {
		if i := bytes.IndexByte(data, byte(delimiter)); i >= 0 {
			return data[:i+1], true
		}
	}
	return data, false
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
	var ahead [128]byte // so that data beyond the delimiter stays as it is
	for n < len(data) && err == nil {
		var count int
		count, err = f.readAt(ahead[:min(len(ahead), len(data)-n)], f.cursor)
		piece, found := delimit(ahead[:count], delimiter)
		n, f.cursor = n+copy(data[n:], piece), f.cursor+len(piece)
		if found {
			return n, nil
		}
	}
	return n, err
}

// unread puts back what has just been read.
func (f *fcb) unread(text string) {
	if f.device != nil {
		f.device.pending = append([]byte(text), f.device.pending...)
	} else {
		f.cursor -= len(text)
	}
}

// Write writes at the cursor, over what is there (WBLOP). To a disk file it
// writes all of data or none.
func (f *File) Write(data []byte) (int, error) {
	if err := f.ready(NoWrite); err != nil {
		return 0, err
	}
	if f.device != nil {
		return f.device.write(f.ctx, data)
	}
	if err := f.put(data, f.cursor); err != nil {
		return 0, err
	}
	f.cursor += len(data)
	f.fillUserBuffer()
	return len(data), nil
}

// WriteDelimited is Write, but stops after a delimiter (DWROP).
func (f *File) WriteDelimited(data []byte, delimiter byte) (int, error) {
	data, _ = delimit(data, int(delimiter))
	return f.Write(data)
}

// WriteByte writes one byte (WB).
func (f *File) WriteByte(c byte) error {
	_, err := f.Write([]byte{c})
	return err
}

func (f *File) put(data []byte, offset int) error {
	if err := f.mayResize(max(offset+len(data), f.size())); err != nil {
		return err
	}
	if err := f.file.Put(data, offset); err != nil {
		return translate(err)
	}
	if f.s.globals.On(global.ReadBack) && len(data) > 0 {
		back := make([]byte, len(data))
		if _, err := f.readAt(back, offset); err != nil || !bytes.Equal(back, data) {
			return ErrReadBackFailed
		}
	}
	return nil
}

// mayResize checks that a disk file may be written, and left at that size.
func (f *File) mayResize(size int) error {
	switch old := f.size(); {
	case f.text != nil, size != old && f.protection&NoResize != 0:
		return ErrProtected
	case (size < old || size > old && !f.first) && f.s.openers(f.file) > 1:
		return ErrAlreadyOpen
	}
	return f.s.unlocked()
}

// EndFile makes the cursor the end of a file that is open only once (EOFOP).
func (f *File) EndFile() error {
	switch err := f.ready(NoWrite); {
	case err != nil:
		return err
	case f.device != nil:
		return f.device.endFile(f.ctx)
	case f.s.openers(f.file) > 1:
		return ErrAlreadyOpen
	}
	if err := f.mayResize(f.cursor); err != nil {
		return err
	}
	return translate(f.file.Truncate(f.cursor))
}

// endHere is EndFile for commands, which succeed if there is nothing to cut.
func (f *File) endHere() error {
	switch err := f.ready(NoWrite); {
	case err != nil:
		return err
	case f.device != nil:
		return optional(f.EndFile())
	case f.cursor == f.size():
		return nil
	}
	return f.EndFile()
}

// writeLast makes data the rest of the file, or changes nothing.
func (f *File) writeLast(data []byte) error {
	err := f.ready(NoWrite)
	if err == nil && f.device == nil {
		err = f.mayResize(f.cursor + len(data))
	}
	if err == nil {
		_, err = f.Write(data)
	}
	if err != nil {
		return err
	}
	return f.endHere()
}

// maxInput stops a device that never ends. It is many times a diskette.
const maxInput = 4 << 20

// readRest reads up to the end. With an error it returns what came before.
func (f *File) readRest() ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(f, maxInput+1))
	if len(data) > maxInput {
		err = cmp.Or(err, syserr.Explainedf(ErrDriver, "the device gives more than the limit of %d MiB", maxInput>>20))
	}
	return data, err
}
