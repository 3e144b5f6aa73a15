package newdos

import (
	"errors"
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// An FCB is an open file: the original's file control block with its buffer.
// Besides the original's calls it has the io interfaces, which work byte by
// byte whatever the record length.
//
// Until [FCB.Position] or [FCB.Seek] has been called, each write sets the EOF
// to the new position. So rewriting a file from its start truncates it.
type FCB struct {
	sys   *System
	drive int
	disk  *disk.Disk
	dec   disk.DEC
	name  disk.Name
	level disk.Level

	recordLength int
	next, eof    int // the position and the size, in bytes
	buffer       [SectorSize]byte

	recordMode bool // and not sector mode
	wholeDisk  bool // the position counts the disk's sectors, and there is no file
	protect    bool // sectors are written with the directory's mark

	open    bool
	random  bool // a write can only raise the EOF
	current bool // the buffer holds the sector that next is in
	dirty   bool // and the disk does not yet
	changed bool // there is something for Close to do
}

var (
	_ io.ReadWriteSeeker = (*FCB)(nil)
	_ io.ByteReader      = (*FCB)(nil)
	_ io.ByteWriter      = (*FCB)(nil)
)

const (
	// positionRange is what the position's three bytes hold.
	positionRange = 1 << 24

	// granulesAhead are taken beyond need, to keep a growing file in one piece.
	granulesAhead = 3
)

var errDiskChanged = errors.New("the file, or the disk in its drive, is not the one that was opened")

func (s *System) newFCB(drive int, d *disk.Disk, file disk.File, level disk.Level, recordLength int) *FCB {
	return &FCB{
		sys: s, drive: drive, disk: d, dec: file.DEC, name: file.Name, level: level,
		recordLength: recordLength, recordMode: recordLength < SectorSize, eof: file.Size, open: true,
	}
}

// Name returns the file's name and extension.
func (f *FCB) Name() string { return f.name.String() }

// Drive returns the drive on which the file was found.
func (f *FCB) Drive() int { return f.drive }

// Size returns the EOF in bytes.
func (f *FCB) Size() int64 { return int64(f.eof) }

// allow checks that the file is open with at least that level of access.
func (f *FCB) allow(need disk.Level) error {
	switch {
	case !f.open:
		return ErrFileNotOpen
	case f.level > need:
		return ErrProtectedFile
	}
	return nil
}

// file returns the directory entry. The original would go on with whatever
// disk was now in the drive, and ruin it.
func (f *FCB) file(need disk.Level) (disk.File, error) {
	if err := f.allow(need); err != nil {
		return disk.File{}, err
	}
	if f.wholeDisk {
		return disk.File{}, ErrBadFCB
	}
	file, err := f.disk.File(f.dec)
	if errors.Is(err, disk.ErrDirectoryRead) {
		return file, reading.translate(err)
	}
	if err != nil || file.Name != f.name || !f.isMounted() {
		return file, syserr.Explained(ErrBadFCB, errDiskChanged)
	}
	return file, nil
}

func (f *FCB) isMounted() bool {
	drive := f.sys.drives.Drive(f.drive)
	return drive != nil && drive.Disk() == f.disk
}

// edit changes the directory entry, and writes it only if it then differs.
func (f *FCB) edit(change func(*disk.File)) (disk.File, error) {
	old, err := f.file(disk.LevelLock)
	file := old
	if change(&file); err != nil || file == old {
		return file, err
	}
	return file, entering.translate(f.disk.Update(file))
}

// locate returns the relative sector that the position is in. To write there,
// it first gives the file the space.
func (f *FCB) locate(write bool, ahead int) (int, error) {
	switch sector := f.next / SectorSize; {
	case !f.wholeDisk:
	case !f.isMounted():
		return 0, syserr.Explained(ErrBadFCB, errDiskChanged)
	case sector >= f.disk.Geometry().Sectors():
		return 0, ErrTrackTooHigh
	default:
		return sector, nil
	}
	file, err := f.file(disk.LevelLock)
	if err != nil {
		return 0, err
	}
	space, err := f.disk.Space(f.dec)
	sector, ok := space.Locate(f.next / SectorSize)
	switch {
	case ok:
		return sector, nil
	case err != nil:
		return 0, reading.translate(err)
	case !write:
		return 0, ErrCannotExtendByRead
	case file.NoGrow:
		return 0, ErrCannotExtend
	}
	f.changed = true
	if err := f.disk.Grow(f.dec, disk.GranulesFor(f.next+1), ahead); err != nil {
		return 0, entering.translate(err)
	}
	return f.locate(false, 0)
}

// load fills the buffer. ErrProtectedRecord comes with the data.
func (f *FCB) load(write bool) error {
	sector, err := f.locate(write, granulesAhead)
	if err != nil {
		return err
	}
	data, err := f.disk.ReadSector(sector)
	if fresh := write && f.next%SectorSize == 0 && f.next >= f.eof; err != nil && !fresh {
		return reading.translate(err)
	}
	f.buffer, f.current = [SectorSize]byte(data), true
	if !write && f.disk.IsProtected(sector) {
		return ErrProtectedRecord
	}
	return nil
}

// flush writes the buffer if it is newer than the disk.
func (f *FCB) flush() error {
	if !f.open {
		return ErrFileNotOpen
	}
	if !f.dirty {
		return nil
	}
	sector, err := f.locate(true, granulesAhead)
	if err != nil {
		return err
	}
	// The original relied on the program to keep the directory's marks.
	protect := f.protect || f.disk.IsProtected(sector) && f.disk.Geometry().InDirectory(sector)
	if err := f.disk.WriteSector(sector, f.buffer[:], protect); err != nil {
		return writing.translate(err)
	}
	if f.dirty = false; f.wholeDisk {
		return nil
	}
	_, err = f.edit(func(file *disk.File) { file.Updated = true })
	return err
}

// moveTo sets the position, and leaves the buffer behind if that is another sector.
func (f *FCB) moveTo(position int) error {
	if !f.open {
		return ErrFileNotOpen
	}
	position &= positionRange - 1
	if position/SectorSize != f.next/SectorSize {
		if err := f.flush(); err != nil {
			return err
		}
		f.current = false
	}
	f.next = position
	return nil
}

// Rewind moves to the start of the file (443FH).
func (f *FCB) Rewind() error { return f.moveTo(0) }

// Position moves to a record, counted from 0 (4442H).
func (f *FCB) Position(record int) error {
	if record < 0 || record > 0xFFFF {
		return ErrBadParameter
	}
	_, err := f.Seek(int64(record*f.recordLength), io.SeekStart)
	return err
}

// Backspace moves back one record (4445H). As in the original, moving back from
// the start wraps round to far past the end.
func (f *FCB) Backspace() error { return f.moveTo(f.next - f.recordLength) }

// PositionToEOF moves to the end of the file (4448H).
func (f *FCB) PositionToEOF() error { return f.moveTo(f.eof) }

// Seek moves to any byte (444EH).
func (f *FCB) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += int64(f.next)
	case io.SeekEnd:
		offset += int64(f.eof)
	}
	if offset < 0 || offset >= positionRange || whence < io.SeekStart || whence > io.SeekEnd {
		return 0, ErrBadParameter
	}
	if err := f.moveTo(int(offset)); err != nil {
		return 0, err
	}
	f.random = true
	return offset, nil
}

// Allocate gives the file all the space up to the sector that the position is
// in (444BH).
func (f *FCB) Allocate() error {
	if err := f.allow(disk.LevelWrite); err != nil {
		return err
	}
	_, err := f.locate(true, 0)
	return err
}
