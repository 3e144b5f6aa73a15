package ptdos

import (
	"slices"
	"strings"

	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// A FileInfo is a file's entry in the directory. A place on the disk is a
// sector in the low byte, and a track in the high one.
type FileInfo struct {
	Name string
	Spec
	ID      uint16 // the number that marks each of the file's blocks
	First   uint16 // the place of its first block
	Index   uint16 // the place of its index, or 0 if it is not a random file
	Blocks  int
	Sectors int // how many the blocks take
	Open    bool
}

// checkUnlocked refuses while SET SW=L has locked all disks against writing.
func (s *System) checkUnlocked() error {
	if s.globals.On(global.Lock) {
		return ErrWriteLocked
	}
	return nil
}

// Create makes an empty file (CREOP). A name is NAME or NAME/UNIT, in either case.
func (s *System) Create(name string, spec Spec) error {
	if e, err := s.find(name); err == nil && e.file == nil {
		return ErrFileExists // it would hide a device
	}
	return s.createFile(name, spec)
}

// createFile is Create, but also makes a file with the name of a device.
func (s *System) createFile(name string, spec Spec) error {
	p, err := s.resolve(name)
	if err != nil {
		return err
	}
	if spec.BlockSize < 1 || spec.BlockSize > disk.MaxBlock {
		return ErrIllegalBlockSize
	}
	d, err := s.diskIn(p.unit)
	if err != nil {
		return err
	}
	if err := s.checkUnlocked(); err != nil {
		return err
	}
	if _, err := d.Create(p.name, spec.onDisk()); err != nil {
		return fromDisk(err)
	}
	return s.drives.Commit()
}

// alter changes a file's entry, unless the file has the attribute that forbids it.
func (s *System) alter(name string, forbidding Protection, change func(*disk.File) error) error {
	e, err := s.find(name)
	if err != nil {
		return err
	}
	if e.spec().Protection&forbidding != 0 {
		return ErrProtected
	}
	if err := s.checkUnlocked(); err != nil {
		return err
	}
	if err := change(e.file); err != nil {
		return err
	}
	return s.drives.Commit()
}

// Kill removes a file that is not open (KILOP).
func (s *System) Kill(name string) error {
	return s.alter(name, NoKill, func(f *disk.File) error {
		if s.openers(f) > 0 {
			return ErrAlreadyOpen
		}
		// The original reads each block of the file to free it.
		if err := s.needBuffer(min(f.Spec().BlockSize, disk.MaxBlock)); err != nil {
			return err
		}
		return fromDisk(f.Kill())
	})
}

// ChangeType gives a file another type (CHTOP).
func (s *System) ChangeType(name string, t Type) error {
	return s.alter(name, NoRename, func(f *disk.File) error {
		return fromDisk(f.SetType(disk.Type(t)))
	})
}

// ChangeAttributes replaces a file's protection attributes (CHAOP).
func (s *System) ChangeAttributes(name string, p Protection) error {
	return s.alter(name, NoReattribute, func(f *disk.File) error {
		return fromDisk(f.SetProtection(disk.Protection(p)))
	})
}

// ChangeName renames a file (CHNOP). Both names must lead to the same unit.
func (s *System) ChangeName(name, newName string) error {
	from, err := s.resolve(name)
	if err != nil {
		return err
	}
	to, err := s.resolve(newName)
	if err != nil {
		return err
	}
	if from.unit != to.unit {
		return ErrUnitConflict
	}
	return s.alter(name, NoRename, func(f *disk.File) error {
		return fromDisk(f.Rename(to.name))
	})
}

// Info describes a file, unless it has the attribute NoInfo (INFOP).
func (s *System) Info(name string) (FileInfo, error) {
	e, err := s.find(name)
	switch {
	case err != nil:
		return FileInfo{}, err
	case e.spec().Protection&NoInfo != 0:
		return FileInfo{}, ErrProtected
	case e.file == nil:
		return FileInfo{Name: e.name, Spec: e.spec()}, nil
	}
	return s.describe(e.file), nil
}

func (s *System) describe(f *disk.File) FileInfo {
	return FileInfo{
		Name:    f.Name(),
		Spec:    specOf(f.Spec()),
		ID:      f.ID(),
		First:   uint16(f.First()),
		Index:   uint16(f.Index()),
		Blocks:  f.Blocks(),
		Sectors: f.Sectors(),
		Open:    s.openers(f) > 0,
	}
}

// Catalog lists a unit's files of one type, by name (the utility UCAT).
func (s *System) Catalog(unit int, t Type) ([]FileInfo, error) {
	s.start()
	files, err := s.directory(unit)
	var found []FileInfo
	for _, f := range files {
		if Type(f.Spec().Type) == t {
			found = append(found, s.describe(f))
		}
	}
	return found, err
}

// directory returns a unit's files, sorted by name. If part of the directory is
// unreadable, it returns the other files together with the error.
func (s *System) directory(unit int) ([]*disk.File, error) {
	if err := s.checkUnit(unit); err != nil {
		return nil, err
	}
	d, err := s.diskIn(unit)
	if err != nil {
		return nil, err
	}
	files := d.Files()
	slices.SortStableFunc(files, func(a, b *disk.File) int {
		return strings.Compare(strings.ToUpper(a.Name()), strings.ToUpper(b.Name()))
	})
	return files, fromDisk(d.Fault())
}
