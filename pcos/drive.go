package pcos

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
)

// CurrentDrive stands for the drive last used, in the calls that take a number.
const CurrentDrive = -1

const hardDisk = 10

// A volume is the disk in a drive.
type volume struct {
	*disk.Disk
	number int
	drive  *fs.Drive
}

// qualify returns a file's name as the messages show it.
func (v volume) qualify(name string) string { return fmt.Sprintf("%d:%s", v.number, visible(name)) }

// enabled records that a volume's password has been given.
type enabled struct {
	drive    *fs.Drive
	password string
}

func (s *System) volumeIn(number int) (volume, error) {
	drive := s.drives.Drive(number)
	switch {
	case !slices.Contains(s.drives.Numbers(), number):
		return volume{}, ErrVolumeNumber
	case drive == nil:
		return volume{}, syserr.Explainedf(ErrDiskIO, "drive %d is empty", number)
	}
	d, ok := drive.Disk().(*disk.Disk)
	if !ok {
		return volume{}, ErrNotInitialized
	}
	return volume{d, number, drive}, nil
}

// volumes returns the disks in the order of a search: the current one first.
func (s *System) volumes() (all []volume) {
	for number := range s.drives.All() {
		if v, err := s.volumeIn(number); err == nil && number == s.current {
			all = slices.Insert(all, 0, v)
		} else if err == nil {
			all = append(all, v)
		}
	}
	return all
}

// identify finds a volume, and has no other effect.
func (s *System) identify(spec volumeSpec) (volume, error) {
	if spec.id == "" {
		return s.volumeIn(s.current)
	}
	if number, err := strconv.Atoi(spec.id); err == nil {
		return s.volumeIn(number)
	}
	for _, v := range s.volumes() {
		if v.Label().Name == spec.id {
			return v, nil
		}
	}
	return volume{}, ErrVolumeNotFound
}

// use finds a volume and makes its drive the current one. The right password
// enables it for as long as it stays in the drive.
func (s *System) use(spec volumeSpec) (volume, error) {
	v, err := s.identify(spec)
	if err != nil {
		return v, err
	}
	if s.current = v.number; spec.password != "" && spec.password == v.Label().Password {
		s.enabled[v.number] = enabled{v.drive, spec.password}
	}
	return v, nil
}

// checkEnabled guards all use of a volume but listing it.
func (s *System) checkEnabled(v volume) error {
	if password := v.Label().Password; password != "" && s.enabled[v.number] != (enabled{v.drive, password}) {
		return ErrVolumeNotEnabled
	}
	return nil
}

func (s *System) useEnabled(spec volumeSpec) (volume, error) {
	v, err := s.use(spec)
	if err != nil {
		return v, err
	}
	return v, s.checkEnabled(v)
}

// useDrive starts a call that takes a drive's number.
func (s *System) useDrive(number int) (volume, error) {
	if err := s.drives.Refresh(); err != nil {
		return volume{}, err
	}
	if number == CurrentDrive {
		number = s.current
	}
	return s.use(volumeSpec{id: strconv.Itoa(number)})
}

// commit ends a closing call, whose own error is err.
func (s *System) commit(err error) error { return syserr.Join(err, s.drives.Commit()) }

// SetVol makes a drive the current one (call 102).
func (s *System) SetVol(drive int) error {
	_, err := s.useDrive(drive)
	return err
}

// GetVol returns the current drive, which is the one last used (call 119).
func (s *System) GetVol() int { return s.current }

// DiskFree returns the number of free blocks of 256 bytes (call 106, and
// BVOLUME's "diskfree").
func (s *System) DiskFree(drive int) (int, error) {
	v, err := s.useDrive(drive)
	if err != nil {
		return 0, err
	}
	return v.Free(), nil
}

// VolumeName returns a disk's name, which may be empty (BVOLUME's "getvolname").
func (s *System) VolumeName(drive int) (string, error) {
	v, err := s.useDrive(drive)
	if err != nil {
		return "", err
	}
	return v.Label().Name, nil
}

// Search returns the names that a pattern with * and ? selects, in directory
// order (call 98, and BVOLUME's "search"). An empty pattern selects all. If a
// part of the directory is unreadable, it returns the other names with the error.
func (s *System) Search(drive int, pattern string) ([]string, error) {
	v, err := s.useDrive(drive)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, f := range v.search(fileSpec{name: pattern}) {
		names = append(names, f.Name)
	}
	return names, translate(v.DirectoryErr())
}

func (v volume) search(spec fileSpec) []*disk.File {
	return slices.DeleteFunc(v.Files(), func(f *disk.File) bool { return !spec.selects(f) })
}
