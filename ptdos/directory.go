package ptdos

import (
	"cmp"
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
	ID      uint16
	First   uint16 // the place of its first block
	Index   uint16 // the place of its index, or 0 if it is not a random file
	Blocks  int
	Sectors int // that those blocks take
	Open    bool
}

// A path is a name that has been resolved to a unit.
type path struct {
	name string
	unit int
}

// resolve takes NAME or NAME/UNIT.
func (s *System) resolve(text string) (path, error) {
	s.start()
	name, unit, hasUnit := strings.Cut(text, "/")
	p := path{name, s.globals.Get(global.Unit)}
	switch {
	case name == "" || strings.ContainsFunc(name, func(c rune) bool { return !disk.NameChar(c) }):
		return p, ErrIllegalName
	case len(name) > disk.NameLength:
		return p, ErrNameTooLong
	case !hasUnit:
		return p, nil
	}
	var err error
	p.unit, err = s.parseUnit(unit)
	return p, err
}

func (s *System) parseUnit(text string) (int, error) {
	switch {
	case text == "" || strings.Trim(text, "0123456789") != "":
		return 0, ErrIllegalUnitCharacter
	case len(text) > 1:
		return 0, ErrIllegalUnit
	}
	unit := int(text[0] - '0')
	return unit, s.checkUnit(unit)
}

// checkUnit lets a drive with a disk in it exist whatever GLMXU says.
func (s *System) checkUnit(unit int) error {
	if (unit < 0 || unit >= s.globals.Get(global.Units)) && s.drives.Drive(unit) == nil {
		return ErrIllegalUnit
	}
	return nil
}

// mounted returns the disk in a unit as it stands.
func (s *System) mounted(unit int) (*disk.Disk, error) {
	if drive := s.drives.Drive(unit); drive != nil {
		if d, ok := drive.Disk().(*disk.Disk); ok {
			return d, nil
		}
	}
	return nil, ErrNotReady
}

// diskIn is mounted, after a look at the host.
func (s *System) diskIn(unit int) (*disk.Disk, error) {
	if err := s.drives.Refresh(); err != nil {
		return nil, err
	}
	return s.mounted(unit)
}

// An entry is what a name leads to: a file, a built-in driver, or both.
type entry struct {
	path
	file   *disk.File
	driver Driver
}

// find prefers a built-in driver to a device file of its name, whose code would
// look for hardware, but an ordinary file to the driver.
func (s *System) find(name string) (e entry, err error) {
	if e.path, err = s.resolve(name); err != nil {
		return e, err
	}
	d, err := s.diskIn(e.unit)
	if err == nil {
		e.file = d.Find(e.name)
	}
	if e.file == nil || e.file.Spec().Type == disk.TypeDevice {
		e.driver = s.drivers[strings.ToUpper(e.name)]
	}
	switch {
	case e.file != nil || e.driver != nil:
		return e, nil
	case err != nil:
		return e, err
	case d.Fault() != nil:
		return e, translate(d.Fault())
	}
	return e, s.drives.Drive(e.unit).Explain(strings.ToUpper(e.name), ErrFileNotFound)
}

func (e entry) spec() Spec {
	if e.file == nil {
		return Spec{TypeDevice, e.driver.BlockSize(), NoKill | NoReattribute | NoRename}
	}
	return specOf(e.file.Spec())
}

func (s *System) exists(name string) bool {
	_, err := s.find(name)
	return err == nil
}

func (s *System) unlocked() error {
	if s.globals.On(global.Lock) {
		return ErrWriteLocked
	}
	return nil
}

// alter changes a file's entry, unless the file has an attribute against that.
func (s *System) alter(name string, forbidden Protection, change func(*disk.File) error) error {
	e, err := s.find(name)
	if err != nil {
		return err
	}
	if e.spec().Protection&forbidden != 0 {
		return ErrProtected
	}
	if err := s.unlocked(); err != nil {
		return err
	}
	if err := change(e.file); err != nil {
		return err
	}
	return s.drives.Commit()
}

// Create makes an empty file (CREOP). A name is NAME or NAME/UNIT, in either case.
func (s *System) Create(name string, spec Spec) error {
	if e, err := s.find(name); err == nil && e.file == nil {
		return ErrFileExists // it would hide a device
	}
	return s.createFile(name, spec)
}

func (s *System) createFile(name string, spec Spec) error {
	p, err := s.resolve(name)
	if err != nil {
		return err
	}
	if spec.BlockSize < 1 || spec.BlockSize > disk.MaxBlock {
		return ErrIllegalBlockSize
	}
	d, err := s.diskIn(p.unit)
	if err := cmp.Or(err, s.unlocked()); err != nil {
		return err
	}
	if _, err := d.Create(p.name, spec.onDisk()); err != nil {
		return translate(err)
	}
	return s.drives.Commit()
}

// Kill removes a file that is not open (KILOP).
func (s *System) Kill(name string) error {
	return s.alter(name, NoKill, func(f *disk.File) error {
		if s.openers(f) > 0 {
			return ErrAlreadyOpen
		}
		if err := s.needBuffer(min(f.Spec().BlockSize, disk.MaxBlock)); err != nil {
			return err
		}
		return translate(f.Kill())
	})
}

// ChangeType gives a file another type (CHTOP).
func (s *System) ChangeType(name string, t Type) error {
	return s.alter(name, NoRename, func(f *disk.File) error { return translate(f.SetType(disk.Type(t))) })
}

// ChangeAttributes replaces a file's protection attributes (CHAOP).
func (s *System) ChangeAttributes(name string, p Protection) error {
	return s.alter(name, NoReattribute, func(f *disk.File) error { return translate(f.SetProtection(disk.Protection(p))) })
}

// ChangeName renames a file (CHNOP). Both names must lead to the same unit.
func (s *System) ChangeName(name, newName string) error {
	from, err := s.resolve(name)
	to, newErr := s.resolve(newName)
	if err := cmp.Or(err, newErr); err != nil {
		return err
	}
	if from.unit != to.unit {
		return ErrUnitConflict
	}
	return s.alter(name, NoRename, func(f *disk.File) error { return translate(f.Rename(to.name)) })
}

// Info describes a file that is not information-protected (INFOP).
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
	return FileInfo{f.Name(), specOf(f.Spec()), f.ID(), uint16(f.First()), uint16(f.Index()), f.Blocks(), f.Sectors(), s.openers(f) > 0}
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

// directory returns a unit's files by name, also if some cannot be had.
func (s *System) directory(unit int) ([]*disk.File, error) {
	d, err := s.diskIn(unit)
	if err := cmp.Or(s.checkUnit(unit), err); err != nil {
		return nil, err
	}
	files := d.Files()
	slices.SortStableFunc(files, func(a, b *disk.File) int {
		return strings.Compare(strings.ToUpper(a.Name()), strings.ToUpper(b.Name()))
	})
	return files, translate(d.Fault())
}

// SetUnit chooses the unit for names that give none (SUNOP).
func (s *System) SetUnit(unit int) error {
	s.start()
	if err := s.checkUnit(unit); err != nil {
		return err
	}
	s.globals.Set(global.Unit, unit)
	return nil
}
