package newdos

import (
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// Format describes NEWDOS/80's diskettes to package fs. It also reads those of
// TRSDOS 2 and G-DOS.
var Format = disk.Format

// SelectDrive checks that the machine has a drive of this number (445BH). A drive
// with a disk in it always exists, and an empty one if SYSTEM option AL counts it.
func (s *System) SelectDrive(drive int) error {
	if s.drives.Drive(drive) == nil && (drive < 0 || drive >= s.option(optionDrives)) {
		return ErrIllegalDrive
	}
	return nil
}

// TestDrive checks that there is a disk in a drive (445EH).
func (s *System) TestDrive(drive int) error {
	_, err := s.rawDisk(drive)
	return err
}

// rawDisk returns the disk in a drive, even if its directory cannot be read.
func (s *System) rawDisk(n int) (*disk.Disk, error) {
	if err := s.SelectDrive(n); err != nil {
		return nil, err
	}
	drive := s.drives.Drive(n)
	if drive == nil {
		return nil, ErrDeviceNotAvailable
	}
	return drive.Disk().(*disk.Disk), nil
}

// diskIn returns the disk in a drive, if the DOS can read its directory.
func (s *System) diskIn(n int) (*disk.Disk, error) {
	d, err := s.rawDisk(n)
	if err != nil {
		return nil, err
	}
	if err := d.CheckMarks(); err != nil {
		return nil, syserr.Explained(ErrDirectoryRead, err)
	}
	return d, nil
}

// drivesFor returns the drives to search for a file: the one that its filespec
// names, or else all from first onwards that have a disk.
func (s *System) drivesFor(spec filespec, first int) (numbers []int) {
	if spec.drive != anyDrive {
		return []int{spec.drive}
	}
	for n := range s.drives.All() {
		if n >= first {
			numbers = append(numbers, n)
		}
	}
	return numbers
}
