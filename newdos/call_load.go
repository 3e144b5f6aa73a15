package newdos

import (
	"errors"
	"fmt"
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/loadmodule"
	"example.com/dosfamily/newdos/internal/trs80"
)

// Load puts a program in memory, and returns the address at which it starts (4430H).
func (s *System) Load(filespec string) (entry uint16, err error) {
	_, entry, err = s.load(filespec)
	return entry, err
}

// load also returns the file, which stays open behind the program's last sector.
func (s *System) load(filespec string) (*FCB, uint16, error) {
	f, err := s.Open(filespec, SectorSize)
	if err == ErrFileNotInDirectory {
		return nil, 0, ErrProgramNotFound
	}
	if err != nil {
		return nil, 0, err
	}
	entry, err := f.loadModule()
	if err != nil {
		return nil, 0, err
	}
	s.machine.SetWord(cellEntry, entry)
	return f, entry, f.moveTo(disk.SectorsFor(f.next) * SectorSize)
}

// loadOverlay puts one of the files SYS1/SYS to SYS29/SYS in memory, and returns
// the address at which it starts. It looks on one drive first, and then on all.
// Passwords do not bind it.
func (s *System) loadOverlay(number, firstDrive int) (entry uint16, err error) {
	name := fmt.Sprintf("SYS%d/SYS", number)
	spec, err := parseFilespec(name)
	if err != nil {
		return 0, err
	}
	for _, drive := range append([]int{firstDrive}, s.drivesFor(spec, 0)...) {
		d, err := s.diskIn(drive)
		if err != nil {
			continue
		}
		if file, err := d.Find(spec.name); err == nil {
			return s.openListed(drive, d, file).loadModule()
		}
	}
	return 0, syserr.Explainedf(ErrSystemProgramNotFound, "%s is on no drive; mount the system disk that the program came from", name)
}

// loadModule copies the records of an open program file to their places in memory.
func (f *FCB) loadModule() (entry uint16, err error) {
	if err := f.allow(disk.LevelExec); err != nil {
		return 0, err
	}
	// The loader may read what its caller may only run, and it reads whole sectors.
	level, eof := f.level, f.eof
	defer func() { f.level, f.eof = level, eof }()
	f.level = disk.LevelRead
	f.eof = disk.SectorsFor(eof) * SectorSize

	entry, err = loadmodule.Load(f, func(address uint16, data []byte) error {
		for i, c := range data {
			if address+uint16(i) < trs80.Keyboard {
				return ErrLoadIntoROM
			}
			f.sys.machine.Write(address+uint16(i), c)
		}
		return nil
	})
	switch {
	case err == io.EOF:
		return 0, ErrEndOfFile
	case errors.Is(err, loadmodule.ErrFormat):
		return 0, ErrLoadFormat
	}
	return entry, err
}
