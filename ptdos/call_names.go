package ptdos

import (
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// A path is a file's name together with its unit, which is the drive.
type path struct {
	name string
	unit int
}

// namesFile reports whether text is a legal name, without a unit.
func namesFile(text string) bool { return disk.Format.Names.Valid(text) }

// resolve parses NAME or NAME/UNIT.
func (s *System) resolve(text string) (path, error) {
	s.start()
	name, unitText, hasUnit := strings.Cut(text, "/")
	switch {
	case name == "" || strings.ContainsFunc(name, func(c rune) bool { return !disk.NameChar(c) }):
		return path{}, ErrIllegalName
	case len(name) > disk.NameLength:
		return path{}, ErrNameTooLong
	case !hasUnit:
		return path{name, s.globals.Get(global.Unit)}, nil
	}
	unit, err := s.parseUnit(unitText)
	return path{name, unit}, err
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

// checkUnit accepts the units that the settings count, and any other with a disk in it.
func (s *System) checkUnit(unit int) error {
	counted := 0 <= unit && unit < s.globals.Get(global.Units)
	if !counted && s.drives.Drive(unit) == nil {
		return ErrIllegalUnit
	}
	return nil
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

// mounted returns the disk in a unit, as it was last loaded.
func (s *System) mounted(unit int) (*disk.Disk, error) {
	if drive := s.drives.Drive(unit); drive != nil {
		if d, ok := drive.Disk().(*disk.Disk); ok {
			return d, nil
		}
	}
	return nil, ErrNotReady
}

// diskIn returns the disk in a unit, after loading any changes from the host.
func (s *System) diskIn(unit int) (*disk.Disk, error) {
	if err := s.drives.Refresh(); err != nil {
		return nil, err
	}
	return s.mounted(unit)
}

// An entry is what a name leads to: a file, a driver written in Go, or both.
type entry struct {
	path
	file   *disk.File
	driver Driver
}

func (e entry) spec() Spec {
	if e.file == nil {
		return Spec{TypeDevice, e.driver.BlockSize(), NoKill | NoReattribute | NoRename}
	}
	return specOf(e.file.Spec())
}

// find looks up a name. An ordinary file hides a Go driver of its name. A device
// file does not, because its 8080 code would look for hardware that is not here.
func (s *System) find(name string) (entry, error) {
	p, err := s.resolve(name)
	if err != nil {
		return entry{}, err
	}
	e := entry{path: p}
	d, err := s.diskIn(p.unit)
	if err == nil {
		e.file = d.Find(p.name)
	}
	if e.file == nil || e.file.Spec().Type == disk.TypeDevice {
		e.driver = s.drivers[strings.ToUpper(p.name)]
	}
	switch {
	case e.file != nil || e.driver != nil:
		return e, nil
	case err != nil:
		return e, err
	case d.Fault() != nil:
		return e, fromDisk(d.Fault())
	}
	return e, s.drives.Drive(p.unit).Explain(strings.ToUpper(p.name), ErrFileNotFound)
}

func (s *System) exists(name string) bool {
	_, err := s.find(name)
	return err == nil
}

// AddDriver makes a device available under a file name on every unit, in place
// of any driver of that name. An ordinary file of that name hides it.
func (s *System) AddDriver(name string, driver Driver) error {
	if !namesFile(name) {
		return ErrIllegalName
	}
	if driver == nil {
		return syserr.Explainedf(ErrDriver, "the driver for %s is nil", name)
	}
	s.drivers[strings.ToUpper(name)] = driver
	return nil
}
