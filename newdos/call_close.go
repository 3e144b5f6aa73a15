package newdos

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// Close writes the buffer, enters the file's size in the directory, and saves
// the drive (4428H). It frees the space past the file's end, unless the file has
// the attribute ASC=N. A file that was only read is left as it was.
func (f *FCB) Close() error {
	if !f.open {
		return ErrFileNotOpen
	}
	var err error
	if f.changed {
		err = f.writeEOF(true)
	}
	f.markClosed()
	return f.sys.commit(err)
}

// WriteEOF writes the buffer, enters the file's size in the directory, and saves the
// drive (4451H). The file stays open.
func (f *FCB) WriteEOF() error {
	if !f.open {
		return ErrFileNotOpen
	}
	return f.sys.commit(f.writeEOF(false))
}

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
	f.markClosed()
	return f.sys.commit(nil)
}

// commit saves the drives at the end of a closing call, whose own error is err.
func (s *System) commit(err error) error { return syserr.Join(err, s.drives.Commit()) }

func (f *FCB) markClosed() {
	f.open = false
	f.sys.unfinished = slices.DeleteFunc(f.sys.unfinished, func(other *FCB) bool { return other == f })
}

// noteUnfinished remembers a file that Go code has written to, so that its bytes
// are not lost if it is never closed. A machine-code program that leaves a file
// open loses them as on the original, and some rely on that.
func (s *System) noteUnfinished(f *FCB) {
	if !f.ofProgram && !slices.Contains(s.unfinished, f) {
		s.unfinished = append(s.unfinished, f)
	}
}

// closeUnfinished closes the files that Go code has written to on a drive, or on anyDrive.
func (s *System) closeUnfinished(drive int) error {
	var errs []error
	for _, f := range slices.Clone(s.unfinished) {
		if drive != anyDrive && f.drive != drive {
			continue
		}
		if err := f.Close(); err != nil {
			errs = append(errs, fmt.Errorf("closing %s: %w", f.Name(), err))
		}
	}
	return errors.Join(errs...)
}
