package newdos

import (
	"bytes"
	"errors"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// SectorSize is the length of a sector, and the longest record.
const SectorSize = disk.SectorSize

// Open opens an existing file (4424H), on the first drive that has it unless the
// filespec names one. The record length is from 1 to 256 and need not be the
// file's own; with 256 the FCB is in sector mode.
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
	if f, err = s.open(spec, recordLength); !errors.Is(err, ErrFileNotInDirectory) {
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
	f.name, f.wholeDisk, f.random = disk.Name(bytes.Repeat([]byte(" "), len(f.name))), true, true
	return f, nil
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
		if err = reading.translate(err); errors.Is(err, ErrFileNotInDirectory) {
			continue
		} else if err != nil {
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

func (s *System) create(spec filespec, recordLength int) (*FCB, error) {
	file := disk.NewFile(spec.name)
	file.LRL, file.Update, file.Access = recordLength, spec.password, spec.password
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
		if failure = entering.translate(err); !errors.Is(err, fs.ErrDirectoryFull) && !errors.Is(err, fs.ErrReadOnly) {
			break
		}
	}
	return nil, failure
}

// Close writes the buffer and the EOF, frees the granules past the EOF unless
// the file has ASC=N, and saves the drive (4428H). A file that was only read is
// left as it was.
func (f *FCB) Close() error {
	if !f.open {
		return ErrFileNotOpen
	}
	var err error
	if f.changed {
		err = f.writeEOF(true)
	}
	f.open = false
	return f.sys.commit(err)
}

// WriteEOF writes the buffer, enters the EOF in the directory, and saves the
// drive (4451H). The file stays open.
func (f *FCB) WriteEOF() error { return f.sys.commit(f.writeEOF(false)) }

func (f *FCB) writeEOF(trim bool) error {
	if err := f.flush(); err != nil || f.wholeDisk {
		return err
	}
	file, err := f.edit(func(file *disk.File) {
		if !file.IsStructure() { // rewriting a part of DIR/SYS must not shorten it
			file.Size = f.eof
		}
	})
	if err != nil || !trim || file.NoShrink || file.IsStructure() {
		return err
	}
	return entering.translate(f.disk.Trim(f.dec, disk.GranulesFor(f.eof)))
}

// Kill deletes the open file (442CH). It refuses BOOT/SYS and DIR/SYS, without
// which the disk could not be read again.
func (f *FCB) Kill() error {
	file, err := f.file(disk.LevelKill)
	switch {
	case err != nil:
		return err
	case file.IsStructure():
		return ErrProtectedFile
	}
	if err := f.disk.Kill(f.dec); err != nil {
		return entering.translate(err)
	}
	f.open = false
	return f.sys.commit(nil)
}

// commit ends a closing call, whose own error is err.
func (s *System) commit(err error) error { return syserr.Join(err, s.drives.Commit()) }
