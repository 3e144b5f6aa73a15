package udos

import (
	"context"
	"errors"
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// driveCount is the number of real drives. The second side of a ZDOS disk is a
// volume of its own, and has its drive's number plus driveCount.
const driveCount = 4

// searchOrder is where a file is sought whose name has no drive.
var searchOrder = []int{1, 2, 3, 0, 5, 6, 7, 4}

// allDrives returns the drives in the order in which commands list them.
func allDrives() []int { return slices.Sorted(slices.Values(searchOrder)) }

// floppyDrives is the disk drives. It is also the driver FLOPPY, which reads and
// writes their sectors without regard to files.
type floppyDrives struct {
	drives *fs.Drives
	cells  *cells

	settingsLoaded bool
	switchedOff    [driveCount]bool // by SETFD
	faults         faultCounts
}

// faultCounts are the disk errors since the start, which ERRORS shows.
type faultCounts struct{ seek, sector, transfer uint16 }

func (f *floppyDrives) reset() { *f = floppyDrives{drives: f.drives, cells: f.cells} }

// loadSettings takes the drives' formats from the disk in drive 0, once after each start.
func (f *floppyDrives) loadSettings() {
	if f.settingsLoaded {
		return
	}
	f.settingsLoaded = true
	v, err := f.volume(0)
	if err != nil {
		return
	}
	if types, stored := v.DriveTypes(); stored {
		f.cells.setWord(cellDriveTypes, uint16(types))
	}
}

func (f *floppyDrives) types() disk.DriveTypes { return disk.DriveTypes(f.cells.word(cellDriveTypes)) }

// setTypes sets the drives' formats, and switches off each drive that has none.
func (f *floppyDrives) setTypes(types disk.DriveTypes) {
	f.cells.setWord(cellDriveTypes, uint16(types))
	for drive := range f.switchedOff {
		f.switchedOff[drive] = types.Of(drive) == disk.NoDrive
	}
}

// volume returns the file system in a drive. A drive with a disk in it exists
// even if the settings on a system disk say that it does not.
func (f *floppyDrives) volume(n int) (*disk.Volume, error) {
	if n < 0 || n > syntax.MaxDrive {
		return nil, ErrInvalidDrive
	}
	number, side := n%driveCount, n/driveCount
	drive := f.drives.Drive(number)
	if drive == nil || f.switchedOff[number] {
		return nil, ErrNotReady
	}
	d, ok := drive.Disk().(*disk.Disk)
	if !ok || d.Volume(side) == nil {
		return nil, ErrNotReady
	}
	return d.Volume(side), nil
}

// ready reports whether a drive has a disk.
func (f *floppyDrives) ready(n int) bool {
	_, err := f.volume(n)
	return err == nil
}

// firstReady returns the first drive in the order of search that has a disk, or else drive 0.
func (f *floppyDrives) firstReady() int {
	if i := slices.IndexFunc(searchOrder, f.ready); i >= 0 {
		return searchOrder[i]
	}
	return 0
}

// coded gives an error of package disk its completion code, and counts it for ERRORS.
func (f *floppyDrives) coded(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fs.ErrReadOnly):
		return withCause(ErrProtected, err)
	case errors.Is(err, fs.ErrNoSpace):
		return ErrDiskFull
	case errors.Is(err, iofs.ErrNotExist):
		return ErrFileNotFound
	case errors.Is(err, iofs.ErrExist):
		return ErrFileExists
	case errors.Is(err, disk.ErrNoTrack):
		f.faults.seek++
		return withCause(ErrSeek, err)
	case errors.Is(err, floppy.ErrNoSector):
		f.faults.sector++
		return withCause(ErrSectorAddress, err)
	case errors.Is(err, floppy.ErrCRC):
		f.faults.transfer++
		return withCause(ErrDataTransfer, err)
	case errors.Is(err, disk.ErrBrokenChain), errors.Is(err, disk.ErrBadEntry):
		return withCause(ErrPointerCheck, err)
	}
	return syserr.Explained(ErrSystem, err)
}

// Handle reads or writes consecutive sectors of one track.
func (f *floppyDrives) Handle(_ context.Context, r *Request) error {
	if r.Op != OpReadBinary && r.Op != OpWriteBinary {
		return ErrInvalidRequest
	}
	wanted := r.Length
	r.Length = 0
	v, err := f.volume(r.Drive)
	if err != nil {
		return err
	}
	for at := disk.Address(r.Address); r.Length < wanted; at.Sector++ {
		size := min(v.SectorSize(), wanted-r.Length)
		if err := transferSector(v, at, r, size); err != nil {
			return f.coded(err)
		}
		r.Length += size
	}
	return nil
}

// transferSector moves the next size bytes of a request to or from one sector.
func transferSector(v *disk.Volume, at disk.Address, r *Request, size int) error {
	if r.Op == OpWriteBinary {
		return v.WriteSector(at, r.Data[r.Length:][:size])
	}
	sector, err := v.ReadSector(at)
	if err != nil {
		return err
	}
	r.Data = append(r.Data, sector[:size]...)
	return nil
}
