package newdos

import "example.com/dosfamily/newdos/internal/disk"

// SYSTEM options that are consulted.
const (
	optionPasswords   = "AA"
	optionDrives      = "AL"
	optionDirDrive    = "AN" // DIR's default
	optionCreateDrive = "AO" // the first to try for a new file
)

// option returns the value of a SYSTEM option, with 1 for Y.
func (s *System) option(name string) int {
	if s.settings == nil {
		settings := disk.DefaultSettings(disk.Standard)
		if drive := s.drives.Drive(0); drive != nil {
			if own, ok := drive.Disk().(*disk.Disk).Settings(); ok {
				settings = own
			}
		}
		s.settings = &settings
	}
	o, _ := disk.OptionNamed(name) // the names are constants
	return s.settings.Get(o)
}

// diskIn returns the disk in a drive, if the DOS can read its directory. A drive
// with a disk in it exists whatever option AL says, since that may come from a
// data disk.
func (s *System) diskIn(n int) (*disk.Disk, error) {
	drive := s.drives.Drive(n)
	switch {
	case drive == nil && n >= s.option(optionDrives):
		return nil, ErrIllegalDrive
	case drive == nil:
		return nil, ErrDeviceNotAvailable
	}
	d := drive.Disk().(*disk.Disk)
	if err := d.CheckMarks(); err != nil {
		return nil, explained(ErrDirectoryRead, err)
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
