package newdos

import (
	"math"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// SelectDrive checks that the machine has a drive (445BH). A drive with a disk
// in it exists whatever option AL says.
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

// rawDisk returns the disk in a drive, whatever is on it.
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

// drivesFor returns the drive that a filespec names, or else all that have a
// disk, from first onwards.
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

// driveArgument takes the number of a drive that the machine has.
func (s *System) driveArgument(p *parser) int {
	n := p.number(0, math.MaxUint16)
	p.fail(s.SelectDrive(n))
	return n
}

// unlockDisk takes the first argument "[PASSWORD:]DRIVE" of the commands that
// change a disk as a whole.
func (s *System) unlockDisk(p *parser) (drive int, d *disk.Disk, err error) {
	p.more()
	word := p.word(disk.PasswordLength)
	if !p.take(":") && word != "" {
		p.fail(ErrBadParameter)
	}
	if drive = s.driveArgument(p); p.err != nil {
		return 0, nil, p.err
	}
	if d, err = s.diskIn(drive); err != nil {
		return 0, nil, err
	}
	if s.enabled(optionPasswords) && disk.HashPassword(word) != d.Label().Password {
		return 0, nil, ErrDiskAccessDenied
	}
	return drive, d, nil
}
