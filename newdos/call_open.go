package newdos

import (
	"bytes"
	"errors"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/disk"
)

// SectorSize is the length of a sector, and the longest record.
const SectorSize = disk.SectorSize

// Open opens an existing file (4424H). Unless the filespec names a drive, it
// takes the first that has the file. The record length is from 1 to 256, and
// need not be the one with which the file was made. With 256, the file is in
// sector mode: each record goes straight to or from a sector of the disk.
func (s *System) Open(filespec string, recordLength int) (*FCB, error) {
	spec, err := s.prepareOpen(filespec, recordLength)
	if err != nil {
		return nil, err
	}
	f, err := s.open(spec, recordLength)
	if errors.Is(err, ErrFileNotInDirectory) {
		err = s.drives.Explain(spec.name.String(), err)
	}
	return f, err
}

// OpenOrCreate opens a file, and first enters it in a directory if it does not
// exist (4420H). A password in the filespec then becomes both of its passwords.
func (s *System) OpenOrCreate(filespec string, recordLength int) (f *FCB, created bool, err error) {
	spec, err := s.prepareOpen(filespec, recordLength)
	if err != nil {
		return nil, false, err
	}
	f, err = s.open(spec, recordLength)
	if !errors.Is(err, ErrFileNotInDirectory) {
		return f, false, err
	}
	f, err = s.create(spec, recordLength)
	return f, err == nil, err
}

// OpenDisk opens all the sectors of a disk as one file in sector mode, whatever
// its directory says. Programs did that by setting bit 1 in an FCB of their own.
func (s *System) OpenDisk(drive int) (*FCB, error) {
	if err := s.drives.Refresh(); err != nil {
		return nil, err
	}
	d, err := s.rawDisk(drive)
	if err != nil {
		return nil, err
	}
	f := s.newFCB(drive, d, disk.File{Size: d.Geometry().Sectors() * SectorSize}, disk.LevelFull, SectorSize)
	f.name = disk.Name(bytes.Repeat([]byte(" "), len(f.name)))
	f.wholeDisk = true
	f.random = true
	return f, nil
}

// openListed opens a file that a command has found in the directory of a drive,
// with full access. Such a command has checked the disk's password, which
// outranks the file's. The name alone would not do, since a disk may hold it twice.
func (s *System) openListed(drive int, d *disk.Disk, file disk.File) *FCB {
	return s.newFCB(drive, d, file, disk.LevelFull, SectorSize)
}

func (s *System) prepareOpen(text string, recordLength int) (filespec, error) {
	if recordLength < 1 || recordLength > SectorSize {
		return filespec{}, ErrBadParameter
	}
	if err := s.drives.Refresh(); err != nil {
		return filespec{}, err
	}
	return parseFilespec(text)
}

func (s *System) open(spec filespec, recordLength int) (*FCB, error) {
	for _, drive := range s.drivesFor(spec, 0) {
		d, err := s.diskIn(drive)
		if err != nil {
			return nil, err
		}
		file, err := d.Find(spec.name)
		err = reading.translate(err)
		if errors.Is(err, ErrFileNotInDirectory) {
			continue
		}
		if err != nil {
			return nil, err
		}
		level, err := s.admit(file, spec.password)
		if err != nil {
			return nil, err
		}
		return s.newFCB(drive, d, file, level, recordLength), nil
	}
	return nil, ErrFileNotInDirectory
}

// admit returns the level of access that a password gives.
func (s *System) admit(file disk.File, password disk.Password) (disk.Level, error) {
	switch {
	case !s.enabled(optionPasswords), password == file.Update:
		return disk.LevelFull, nil
	case password == file.Access:
		return file.Level, nil
	}
	return 0, ErrFileAccessDenied
}

// create enters a new file on the first drive that can take it.
func (s *System) create(spec filespec, recordLength int) (*FCB, error) {
	file := disk.NewFile(spec.name)
	file.LRL = recordLength
	file.Update, file.Access = spec.password, spec.password
	drives := s.drivesFor(spec, s.option(optionCreateDrive))
	if len(drives) == 0 { // the option came from a machine with more drives
		drives = s.drivesFor(spec, 0)
	}
	var failure error = ErrDeviceNotAvailable
	for _, drive := range drives {
		d, err := s.diskIn(drive)
		if err != nil {
			return nil, err
		}
		file, err := d.Create(file)
		if err == nil {
			return s.newFCB(drive, d, file, disk.LevelFull, recordLength), nil
		}
		failure = entering.translate(err)
		if !errors.Is(err, fs.ErrDirectoryFull) && !errors.Is(err, fs.ErrReadOnly) {
			break
		}
	}
	return nil, failure
}
