package pcos

import (
	"io"
	"math"
	"slices"

	"example.com/dosfamily/internal/syserr"
)

// A File is an open file: a stream of bytes with a position. It implements
// io.Reader, io.Writer, io.Seeker, io.ByteReader, io.ByteWriter and io.Closer.
// Once its disk has left the drive, its methods give ErrDiskChanged. The zero
// File is a closed one.
type File struct {
	sys        *System
	entry      entry
	mode       Mode
	extentSize int // the blocks by which it grows
	position   int64
	closed     bool
}

// Name returns the file's name, without volume or password.
func (f *File) Name() string {
	if f.entry.File == nil {
		return ""
	}
	return f.entry.Name
}

// Size returns the file's length in bytes (call 24).
func (f *File) Size() int64 {
	if f.entry.File == nil {
		return 0
	}
	return f.entry.Size
}

// Position returns the offset of the next byte (call 25).
func (f *File) Position() int64 { return f.position }

// EOF reports whether the position is at the end, or past it (call 16).
func (f *File) EOF() bool { return f.position >= f.Size() }

// check returns an error unless the file is open, its disk is still in the drive,
// and its mode allows what is to be done.
func (f *File) check(modeAllows bool) error {
	if f.closed || f.sys == nil {
		return ErrFileNotOpen
	}
	v := f.entry.volume
	if f.sys.drives.Drive(v.number) != v.drive || v.drive.Disk() != v.Disk || f.entry.Gone() {
		return ErrDiskChanged
	}
	if !modeAllows {
		return ErrFileMode
	}
	return nil
}

// Read reads from the position on (call 12). At the end it gives io.EOF.
func (f *File) Read(data []byte) (int, error) {
	if err := f.check(f.mode.reads()); err != nil {
		return 0, err
	}
	n, err := f.entry.ReadAt(data, f.position)
	f.position += int64(n)
	switch {
	case err != io.EOF:
		return n, translate(err)
	case n == 0:
		return 0, io.EOF
	}
	return n, nil
}

// ReadByte reads one byte (call 10).
func (f *File) ReadByte() (byte, error) {
	var b [1]byte
	_, err := f.Read(b[:])
	return b[0], err
}

// LookByte returns the next byte, and leaves it to be read (call 9).
func (f *File) LookByte() (byte, error) {
	b, err := f.ReadByte()
	if err == nil {
		f.position--
	}
	return b, err
}

// Write writes at the position (call 13). If the disk has no room, it writes
// nothing. A gap after the old end reads as zeros.
func (f *File) Write(data []byte) (int, error) {
	if err := f.check(f.mode.writes()); err != nil {
		return 0, err
	}
	if err := f.entry.WriteAt(data, f.position, f.extentSize); err != nil {
		return 0, translate(err)
	}
	f.position += int64(len(data))
	return len(data), nil
}

// WriteByte writes one byte (call 11).
func (f *File) WriteByte(b byte) error {
	_, err := f.Write([]byte{b})
	return err
}

// Seek sets the position (call 23).
func (f *File) Seek(offset int64, whence int) (int64, error) {
	if err := f.check(true); err != nil {
		return 0, err
	}
	switch whence {
	case io.SeekStart:
	case io.SeekCurrent:
		offset += f.position
	case io.SeekEnd:
		offset += f.entry.Size
	default:
		return 0, ErrParameter
	}
	if offset < 0 || offset > math.MaxUint32 {
		return 0, ErrRecordNumber
	}
	f.position = offset
	return offset, nil
}

// Close closes the file and saves the drive (call 19).
func (f *File) Close() error {
	if f.sys == nil {
		return ErrFileNotOpen
	}
	err := f.check(true)
	f.closed = true
	f.sys.openFiles = slices.DeleteFunc(f.sys.openFiles, func(other *File) bool { return other == f })
	return f.sys.commit(err)
}

// writeLast writes data, ends the file after it, and closes the file.
func (f *File) writeLast(data []byte) error {
	_, err := f.Write(data)
	if err == nil {
		err = translate(f.entry.Truncate(f.position))
	}
	return syserr.Join(err, f.Close())
}
