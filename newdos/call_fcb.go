package newdos

import (
	"errors"
	"io"
	"math"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// An FCB is an open file: the original's file control block, with its buffer.
// Besides the original's calls it has the io interfaces, which work byte by
// byte whatever the record length.
//
// The EOF (end of file) is the file's size in bytes. Until [FCB.Position] or
// [FCB.Seek] has been called, each write sets the EOF to the new position, so
// rewriting a file from its start truncates it.
type FCB struct {
	sys   *System
	drive int
	disk  *disk.Disk
	dec   disk.DEC // the place of its entry in the directory
	name  disk.Name
	level disk.Level // the access that its password gave

	recordLength int
	next, eof    int // the position and the size, in bytes
	buffer       [SectorSize]byte

	recordMode bool // records are shorter than a sector, and go through the buffer
	wholeDisk  bool // there is no file, and the position counts the disk's own sectors
	protect    bool // sectors are written with the address mark of the directory

	open    bool
	random  bool // a write can raise the EOF, but not lower it
	current bool // the buffer holds the sector that the position is in
	dirty   bool // the buffer is newer than the disk
	changed bool // there is something for Close to do

	ofProgram bool // it stands for an FCB in a machine-code program's memory
}

var (
	_ io.ReadWriteSeeker = (*FCB)(nil)
	_ io.ByteReader      = (*FCB)(nil)
	_ io.ByteWriter      = (*FCB)(nil)
)

const (
	// positionRange is how many positions fit the three bytes that the original has for one.
	positionRange = 1 << 24

	// A granule, of five sectors, is the least space that a file can be given. A
	// growing file takes granulesAhead more than it needs, to stay in one piece.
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

// file returns the directory entry, if the file is open with that level of access.
// It fails if the disk has been changed, where the original would go on and ruin
// the new one.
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
	if err != nil {
		return old, err
	}
	file := old
	change(&file)
	if file == old {
		return file, nil
	}
	return file, f.setEntry(file)
}

// setEntry replaces the directory entry. The original's commands did that in
// the directory's sector, since the DOS has no call for it.
func (f *FCB) setEntry(file disk.File) error { return entering.translate(f.disk.Update(file)) }

// locateOnDisk is locate for a whole disk.
func (f *FCB) locateOnDisk() (int, error) {
	sector := f.next / SectorSize
	switch {
	case !f.isMounted():
		return 0, syserr.Explained(ErrBadFCB, errDiskChanged)
	case sector >= f.disk.Geometry().Sectors():
		return 0, ErrTrackTooHigh
	}
	return sector, nil
}

// locate returns the number of the disk's sector that the position is in. For a
// write, it first gives the file the space, and so many granules ahead.
func (f *FCB) locate(write bool, ahead int) (int, error) {
	if f.wholeDisk {
		return f.locateOnDisk()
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

// load fills the buffer. It does so also when it returns ErrProtectedRecord.
func (f *FCB) load(write bool) error {
	sector, err := f.locate(write, granulesAhead)
	if err != nil {
		return err
	}
	data, err := f.disk.ReadSector(sector)
	holdsNothingYet := write && f.next%SectorSize == 0 && f.next >= f.eof
	if err != nil && !holdsNothingYet {
		return reading.translate(err)
	}
	f.buffer = [SectorSize]byte(data)
	f.current = true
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
	f.dirty = false
	if f.wholeDisk {
		return nil
	}
	_, err = f.edit(func(file *disk.File) { file.Updated = true })
	return err
}

// moveTo sets the position. If that is in another sector, it first writes the buffer.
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
	if record < 0 || record > math.MaxUint16 {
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
