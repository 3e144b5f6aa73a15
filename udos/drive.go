package udos

import (
	"context"
	"errors"
	iofs "io/fs"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

const (
	driveCount = 4

	defaultDriveTypes disk.DriveTypes = 0x5555
)

// hardware is the state of the drives.
type hardware struct {
	configured   bool             // the drive settings have been loaded
	switchedOff  [driveCount]bool // by SETFD
	diskQuestion int              // how many bytes a program has sent to the controller
	diskErrors   struct{ seek, sector, transfer uint16 }
}

// searchOrder is where a file is sought whose name has no drive.
var searchOrder = [...]int{1, 2, 3, 0, 5, 6, 7, 4}

// prepare brings the cells up to date with the host, before a command or a call.
func (s *System) prepare() {
	if !s.configured {
		s.configured = true
		if v, err := s.volume(0); err == nil {
			if types, ok := v.DriveTypes(); ok {
				s.cpu.SetWord(cellDriveTypes, uint16(types))
			}
		}
	}
	if s.config.Now != nil && !s.dateIsSet() {
		copy(s.clockDate[:], s.config.Now().Format("060102"))
		copy(s.date(), s.clockDate[:])
	}
}

func (s *System) driveTypes() disk.DriveTypes { return disk.DriveTypes(s.cpu.Word(cellDriveTypes)) }

// volume returns the file system in a drive. A drive with a disk in it exists
// whatever the settings from a system disk say.
func (s *System) volume(n int) (*disk.Volume, error) {
	if n < 0 || n > syntax.MaxDrive {
		return nil, ErrInvalidDrive
	}
	if drive := s.drives.Drive(n % driveCount); drive != nil && !s.switchedOff[n%driveCount] {
		if d, ok := drive.Disk().(*disk.Disk); ok && d.Volume(n/driveCount) != nil {
			return d.Volume(n / driveCount), nil
		}
	}
	return nil, ErrNotReady
}

// diskError gives an error of a disk the original's code, and counts it for ERRORS.
func (s *System) diskError(err error) error {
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
		s.diskErrors.seek++
		return withCause(ErrSeek, err)
	case errors.Is(err, floppy.ErrNoSector):
		s.diskErrors.sector++
		return withCause(ErrSectorAddress, err)
	case errors.Is(err, floppy.ErrCRC):
		s.diskErrors.transfer++
		return withCause(ErrDataTransfer, err)
	case errors.Is(err, disk.ErrBrokenChain), errors.Is(err, disk.ErrBadEntry):
		return withCause(ErrPointerCheck, err)
	}
	return syserr.Explained(ErrSystem, err)
}

// serveFloppy is the driver FLOPPY, which reads and writes sectors of one track.
func (s *System) serveFloppy(_ context.Context, r *Request) error {
	if r.Op != OpReadBinary && r.Op != OpWriteBinary {
		return ErrInvalidRequest
	}
	v, err := s.volume(r.Drive)
	done := 0
	for at := disk.Address(r.Address); err == nil && done < r.Length; at.Sector++ {
		size := min(v.SectorSize(), r.Length-done)
		if r.Op == OpWriteBinary {
			err = v.WriteSector(at, r.Data[done:done+size])
		} else if data, readErr := v.ReadSector(at); readErr != nil {
			err = readErr
		} else {
			r.Data = append(r.Data, data[:size]...)
		}
		if err = s.diskError(err); err == nil {
			done += size
		}
	}
	r.Length = done
	return err
}
