package pcos

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/filespec"
)

// CurrentDrive stands for the drive last used, in the calls that take a number.
const CurrentDrive = -1

// hardDisk is the number of the hard disk's drive.
const hardDisk = 10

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
	for _, f := range v.search(filespec.File{Name: pattern}) {
		names = append(names, f.Name)
	}
	return names, translate(v.DirectoryErr())
}

// NameParts are the parts of [VOLUME[/PASSWORD]:]NAME[/PASSWORD]. Each text may be empty.
type NameParts struct {
	Volume, VolumePassword string
	Name, Password         string

	// Drive is the one that holds the volume, or else the current one.
	Drive int
}

// DisectName splits a file's name or a pattern, and finds its drive (call 96, which
// the original spells so). The file need not exist.
func (s *System) DisectName(name string) (NameParts, error) {
	spec, err := s.parseSelection(name)
	if err != nil {
		return NameParts{}, err
	}
	v, err := s.identify(spec.Volume)
	if err != nil {
		return NameParts{}, err
	}
	return NameParts{spec.Volume.ID, spec.Volume.Password, spec.Name, spec.Password, v.number}, nil
}

// Directory prints the names that a pattern such as "1:*.txt" selects, as VQUICK
// does (call 28).
func (s *System) Directory(pattern string) error {
	const nameWidth = 16
	v, files, err := s.listing(pattern)
	if err != nil {
		return err
	}
	s.printf("VOLUME: %2d  %s     Free Disk Blocks = %d\n", v.number, visible(v.Label().Name), v.Free())
	for row := range slices.Chunk(files, max(s.ReadWindow().Columns/nameWidth, 1)) {
		for _, f := range row {
			s.printf("%-*s", nameWidth, visible(f.Name))
		}
		s.print("\n")
	}
	if len(files) == 0 {
		s.print("\n")
	}
	return translate(v.DirectoryErr())
}

// listing finds the volume and the files that a pattern selects. Listing a volume
// does not need its password.
func (s *System) listing(pattern string) (volume, []*disk.File, error) {
	spec, err := s.parseSelection(pattern)
	if err != nil {
		return volume{}, nil, err
	}
	if err := s.drives.Refresh(); err != nil {
		return volume{}, nil, err
	}
	v, err := s.use(spec.Volume)
	if err != nil {
		return volume{}, nil, err
	}
	return v, v.search(spec), nil
}

// A volume is the disk in a drive.
type volume struct {
	*disk.Disk
	number int // of the drive
	drive  *fs.Drive
}

// qualify returns a file's name with the drive in front, as messages show it.
func (v volume) qualify(name string) string { return fmt.Sprintf("%d:%s", v.number, visible(name)) }

// search returns the files that a name or pattern selects, in directory order.
func (v volume) search(spec filespec.File) []*disk.File {
	return slices.DeleteFunc(v.Files(), func(f *disk.File) bool { return !spec.Selects(f) })
}

// checkWritable returns the error for a write-protected disk.
func (v volume) checkWritable() error { return translate(v.Guard().ReadOnly()) }

// volumeIn returns the disk in a drive.
func (s *System) volumeIn(number int) (volume, error) {
	if !slices.Contains(s.drives.Numbers(), number) {
		return volume{}, ErrVolumeNumber
	}
	drive := s.drives.Drive(number)
	if drive == nil && number == hardDisk {
		return volume{}, ErrVolumeNumber // a machine without a hard disk has no such drive
	}
	if drive == nil {
		return volume{}, syserr.Explainedf(ErrDiskIO, "drive %d is empty", number)
	}
	d, ok := drive.Disk().(*disk.Disk)
	if !ok {
		return volume{}, ErrNotInitialized
	}
	return volume{d, number, drive}, nil
}

// volumes returns the disks in the order in which they are searched: the one in
// the current drive first.
func (s *System) volumes() []volume {
	var all []volume
	for number := range s.drives.All() {
		v, err := s.volumeIn(number)
		if err != nil {
			continue
		}
		if number == s.current {
			all = slices.Insert(all, 0, v)
		} else {
			all = append(all, v)
		}
	}
	return all
}

// identify finds a volume by its drive's number or by its name. Unlike use, it
// leaves the current drive as it is.
func (s *System) identify(spec filespec.Volume) (volume, error) {
	if spec.ID == "" {
		return s.volumeIn(s.current)
	}
	if number, err := strconv.Atoi(spec.ID); err == nil {
		return s.volumeIn(number)
	}
	for _, v := range s.volumes() {
		if v.Label().Name == spec.ID {
			return v, nil
		}
	}
	return volume{}, ErrVolumeNotFound
}

// use finds a volume and makes its drive the current one. The right password
// enables the volume for as long as it stays in the drive.
func (s *System) use(spec filespec.Volume) (volume, error) {
	v, err := s.identify(spec)
	if err != nil {
		return volume{}, err
	}
	s.current = v.number
	if spec.Password != "" && spec.Password == v.Label().Password {
		s.enable(v)
	}
	return v, nil
}

// useToFormat is use for the commands that make a new volume. If the drive has an
// unformatted image, it returns an empty volume in its place.
func (s *System) useToFormat(spec filespec.Volume) (volume, error) {
	v, err := s.use(spec)
	if !errors.Is(err, ErrNotInitialized) {
		return v, err
	}
	number := s.current
	if spec.ID != "" {
		number, _ = strconv.Atoi(spec.ID) // an unformatted disk has no name to be found by
	}
	drive := s.drives.Drive(number)
	standIn, standInErr := disk.StandIn(drive.Disk())
	if standInErr != nil {
		return volume{}, err
	}
	s.current = number
	return volume{standIn, number, drive}, nil
}

// useEnabled is use for work that needs the volume's password.
func (s *System) useEnabled(spec filespec.Volume) (volume, error) {
	v, err := s.use(spec)
	if err != nil {
		return volume{}, err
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
	return s.use(filespec.Volume{ID: strconv.Itoa(number)})
}

// A grant records that a password has been given for the disk in a drive. It
// lapses when another disk is mounted, or the disk gets another password.
type grant struct {
	drive    *fs.Drive
	password string
}

func (v volume) grant() grant { return grant{v.drive, v.Label().Password} }

func (s *System) enable(v volume) { s.grants[v.number] = v.grant() }

// checkEnabled returns an error if a volume has a password that has not been given.
func (s *System) checkEnabled(v volume) error {
	if v.Label().Password != "" && s.grants[v.number] != v.grant() {
		return ErrVolumeNotEnabled
	}
	return nil
}

// commit ends a call that closes or removes a file, by saving the drives. It
// returns the call's own error together with that of saving.
func (s *System) commit(err error) error { return syserr.Join(err, s.drives.Commit()) }
