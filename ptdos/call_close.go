package ptdos

import (
	"context"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/global"
)

// allUnits has CloseAll close every file, devices too.
const allUnits = 255

// permanentFiles returns how many of the lowest numbers cannot be closed.
func (s *System) permanentFiles() int { return max(s.globals.Get(global.Permanent), standardFiles) }

// Close frees the file's number and buffer (CLOOP). It does nothing to a
// permanently open file.
func (f *File) Close() error {
	if f.isOpen() && int(f.number) < f.sys.permanentFiles() {
		return nil
	}
	return f.release()
}

// release closes the file even if it is permanently open.
func (f *File) release() error {
	if !f.isOpen() {
		return ErrFileNotOpen
	}
	f.closed = true
	f.sys.files[f.number] = nil
	var err error
	if f.device != nil {
		err = f.device.close(f.ctx)
	}
	f.giveUpRoles()
	return syserr.Join(err, f.sys.drives.Commit())
}

// giveUpRoles puts the standard file in each role that the closed file had, such
// as being the output of commands. A command file that is closed before its end
// stays the input, so that the loss of its other commands is an error.
func (f *File) giveUpRoles() {
	roles := []global.Field{global.Output, global.EchoFile, global.Utility}
	if f.device != nil || f.cursor == f.size() {
		roles = append(roles, global.Input)
	}
	for _, role := range roles {
		if f.sys.globals[role] == f.number {
			f.sys.globals.Restore(role)
		}
	}
}

// CloseAll closes the disk files that are open on a unit (CAOP). Unit 255 stands
// for all units, and for device files too.
func (s *System) CloseAll(ctx context.Context, unit int) error {
	s.start()
	return s.closeFrom(ctx, s.permanentFiles(), unit)
}

// closeFrom is CloseAll for the files from a number on. Devices come first,
// because a driver may write its last block to a disk file.
func (s *System) closeFrom(ctx context.Context, first, unit int) error {
	var err error
	closeEach := func(wanted func(*openFile) bool) {
		for number := first; number < len(s.files); number++ {
			if f := s.files[number]; f != nil && wanted(f) {
				err = syserr.Join(err, (&File{f, s, ctx}).release())
			}
		}
	}
	if unit == allUnits {
		closeEach(func(f *openFile) bool { return f.device != nil })
	}
	closeEach(func(f *openFile) bool { return f.device == nil && (unit == allUnits || f.unit == unit) })
	return err
}
