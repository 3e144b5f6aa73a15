package newdos

import (
	"io"

	"example.com/dosfamily/newdos/internal/disk"
)

// ReadRecord reads the next record into p, which must have room for it (4436H).
//
// At the EOF it gives ErrEndOfFile, and past it ErrPastEndOfFile. A last record
// that is cut short also gives ErrEndOfFile, but in sector mode it reads without
// error. A sector of the directory comes with ErrProtectedRecord.
func (f *FCB) ReadRecord(p []byte) error {
	if len(p) < f.recordLength {
		return ErrBadParameter
	}
	if f.recordMode {
		_, err := f.read(p[:f.recordLength])
		return err
	}
	if err := f.readable(); err != nil {
		return err
	}
	if err := f.flush(); err != nil {
		return err
	}
	err := f.load(false)
	if err == nil || err == ErrProtectedRecord {
		copy(p, f.buffer[:])
		f.next += SectorSize
		f.current = false
	}
	return err
}

// readable checks that a read may start at the position.
func (f *FCB) readable() error {
	if err := f.allow(disk.LevelRead); err != nil {
		return err
	}
	switch {
	case f.wholeDisk || f.next < f.eof:
		return nil
	case f.next == f.eof:
		return ErrEndOfFile
	}
	return ErrPastEndOfFile
}

// read fills p, or says why it could not.
func (f *FCB) read(p []byte) (n int, err error) {
	for n < len(p) {
		if err := f.readable(); err != nil {
			return n, err
		}
		if !f.current {
			if err := f.load(false); err != nil {
				return n, err
			}
		}
		room := p[n:]
		if !f.wholeDisk {
			room = room[:min(len(room), f.eof-f.next)]
		}
		count := copy(room, f.buffer[f.next%SectorSize:])
		if err := f.moveTo(f.next + count); err != nil {
			return n, err
		}
		n += count
	}
	return n, nil
}

// Read implements [io.Reader], so it gives io.EOF in place of the DOS's codes.
func (f *FCB) Read(p []byte) (int, error) {
	n, err := f.read(p)
	switch {
	case err != ErrEndOfFile && err != ErrPastEndOfFile:
		return n, err
	case n > 0:
		return n, nil
	}
	return 0, io.EOF
}

// ReadByte reads one byte (0013H), or gives io.EOF.
func (f *FCB) ReadByte() (byte, error) {
	var b [1]byte
	_, err := f.Read(b[:])
	return b[0], err
}

// WriteRecord writes the first bytes of p as the next record (4439H, and 443CH,
// whose verification cannot fail here).
//
// In sector mode, a position within a sector stays where it is and becomes the
// EOF. That is how a program writes a last sector that is partly filled.
func (f *FCB) WriteRecord(p []byte) error {
	if len(p) < f.recordLength {
		return ErrBadParameter
	}
	if f.recordMode {
		_, err := f.Write(p[:f.recordLength])
		return err
	}
	if err := f.allow(disk.LevelWrite); err != nil {
		return err
	}
	f.buffer = [SectorSize]byte(p)
	f.current = false
	f.dirty = true
	if err := f.flush(); err != nil {
		f.dirty = false
		return err
	}
	if f.next%SectorSize == 0 {
		f.next += SectorSize
	}
	f.wroteUpTo(f.next)
	return nil
}

// Write implements [io.Writer].
func (f *FCB) Write(p []byte) (n int, err error) {
	if err := f.allow(disk.LevelWrite); err != nil {
		return 0, err
	}
	for n < len(p) {
		if !f.current {
			if err := f.load(true); err != nil {
				return n, err
			}
		}
		count := copy(f.buffer[f.next%SectorSize:], p[n:])
		f.dirty = true
		if err := f.moveTo(f.next + count); err != nil {
			return n, err
		}
		f.wroteUpTo(f.next)
		n += count
	}
	return n, nil
}

// WriteByte writes one byte (001BH).
func (f *FCB) WriteByte(b byte) error {
	_, err := f.Write([]byte{b})
	return err
}

func (f *FCB) wroteUpTo(position int) {
	f.changed = true
	f.sys.noteUnfinished(f)
	if !f.random || position > f.eof {
		f.eof = position
	}
}

// fill replaces a file's contents, and closes it. It takes the space first, so
// that a full disk is found before anything is overwritten. Those of the original's
// commands that did not know the size beforehand took granules ahead, which a
// file with ASC=N keeps.
func (f *FCB) fill(data []byte, ahead int) error {
	if err := f.allow(disk.LevelWrite); err != nil {
		return err
	}
	if len(data) > disk.MaxFileSize {
		return ErrDiskFull
	}
	first := 0
	if ahead == 0 {
		first = max(disk.GranulesFor(len(data))-1, 0) * disk.GranuleSize
	}
	for f.next = first; f.next < len(data); f.next += disk.GranuleSize {
		if _, err := f.locate(true, ahead); err != nil {
			return err
		}
	}
	f.next = 0
	f.wroteUpTo(0)
	if _, err := f.Write(data); err != nil {
		return err
	}
	return f.Close()
}

// readFile returns the name and the contents of a file.
func (s *System) readFile(filespec string) (name string, data []byte, err error) {
	f, err := s.Open(filespec, SectorSize)
	if err != nil {
		return "", nil, err
	}
	data, err = io.ReadAll(f)
	return f.Name(), data, err
}
