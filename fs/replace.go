package fs

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"strings"

	"github.com/spf13/afero"
)

// This file has the steps that change a user's files. A file is replaced by one
// rename where the host can do that. The two other ways first make a backup, so
// that the old contents exist at every moment until the new ones are complete.

var errUnremovable = kind("the host cannot remove or rename this file", iofs.ErrPermission)

// write stages one file and places it.
func (s *staging) write(path string, data []byte, old *original) (iofs.FileInfo, error) {
	staged, err := s.stage(path, data, old)
	if err != nil {
		return nil, err
	}
	return s.place(staged)
}

// place puts staged contents under their name, and returns the file's new stamp.
func (s *staging) place(staged *stagedFile) (iofs.FileInfo, error) {
	if staged.inPlace {
		return s.writeOver(staged)
	}
	info, err := s.host.Stat(staged.temp)
	if err != nil {
		return nil, err
	}
	info = freeze(info)
	err = s.host.Rename(staged.temp, staged.path)
	if err != nil && staged.old != nil && s.mayRefuseToOverwrite(err) {
		err = s.renameInTwoSteps(staged)
	}
	switch {
	case isDenial(err) && staged.old != nil:
		return nil, refuseAsReadOnly(staged.path, cannotWrite(err))
	case errors.Is(err, iofs.ErrNotExist) && exists(s.host, staged.temp):
		return nil, refuse(staged.path, errNameFiltered)
	case err != nil:
		return nil, protectIfDenied(s.dir, err)
	}
	s.placed(staged.temp)
	return info, nil
}

// mayRefuseToOverwrite reports whether a rename may have failed only because its
// target exists. An SFTP server gives no more than "failure" for that.
func (s *staging) mayRefuseToOverwrite(err error) bool {
	return !isOS(s.host) && (errors.Is(err, iofs.ErrExist) || !isErrno(err))
}

// renameInTwoSteps moves the old file aside before the new one takes its name.
func (s *staging) renameInTwoSteps(staged *stagedFile) error {
	host, path := s.host, staged.path
	backup := unusedBackupPath(host, path)
	if err := host.Rename(path, backup); err != nil {
		return err
	}
	if err := host.Rename(staged.temp, path); err != nil {
		return s.undo(err, backup, func() error {
			if exists(host, path) {
				return nil // someone has put a file there, which must not be overwritten
			}
			return host.Rename(backup, path)
		})
	}
	_ = host.Remove(backup) // the save is complete, and a folder drive reports what stays
	return nil
}

// writeOver writes the new contents into the old file, which so keeps its owner
// and its other rights.
func (s *staging) writeOver(staged *stagedFile) (iofs.FileInfo, error) {
	host, path := s.host, staged.path
	backup, err := s.makeBackup(staged.old)
	if err != nil {
		return nil, err
	}
	restore := func() error {
		f, err := staged.old.openToWrite(host)
		if err != nil {
			return err
		}
		if err := fillAndClose(f, staged.old.content); err != nil {
			return err
		}
		_ = host.Remove(backup)
		return nil
	}
	f, err := staged.old.openToWrite(host)
	if err != nil {
		_ = host.Remove(backup)
		return nil, protectIfDenied(path, err)
	}
	if err := fillAndClose(f, staged.data); err != nil {
		return nil, s.undo(err, backup, restore)
	}
	_ = host.Remove(backup)
	info, err := host.Stat(path)
	if err != nil {
		return unknownStamp, nil // the file is saved all the same
	}
	return freeze(info), nil
}

// unknownStamp equals no file's stamp, so the next refresh loads the file again.
var unknownStamp = fileInfo{size: -1}

// makeBackup copies a file, and returns the copy's path once that is safely stored.
func (s *staging) makeBackup(old *original) (string, error) {
	copied, err := s.stage(old.path, old.content, old)
	if err != nil {
		return "", err
	}
	backup := unusedBackupPath(s.host, old.path)
	if err := s.host.Rename(copied.temp, backup); err != nil {
		return "", protectIfDenied(s.dir, err)
	}
	s.placed(copied.temp)
	s.syncFolder()
	return backup, nil
}

func fillAndClose(f afero.File, data []byte) error {
	err := f.Truncate(int64(len(data)))
	if err == nil {
		err = writeAndSync(f, data)
	}
	return errors.Join(err, f.Close())
}

// repairs are the steps that put files back after a failed save, where the host
// failed in those too. The next save starts with them.
type repairs []func() error

func (r *repairs) run() error {
	for len(*r) > 0 {
		if err := (*r)[0](); err != nil {
			return err
		}
		*r = (*r)[1:]
	}
	return nil
}

// undo puts a file back after a failure, and returns that failure.
func (s *staging) undo(failure error, backup string, restore func() error) error {
	if restore() == nil {
		return failure
	}
	*s.repairs = append(*s.repairs, restore)
	return fmt.Errorf("%w; the earlier contents are in %s", failure, backup)
}

// rename gives a file a name that is free.
//
// On an overlay, a file that also lies in the base would show again under its
// old name. The rename is then taken back and refused.
func (s *staging) rename(from, to string) error {
	if err := s.host.Rename(from, to); err != nil {
		return s.refuseIfUnremovable(from, err)
	}
	s.changed = true
	// A host that ignores case also finds the old name if only the case has changed.
	if strings.EqualFold(from, to) || !exists(s.host, from) {
		return nil
	}
	if err := s.host.Rename(to, from); err != nil {
		return err
	}
	return refuse(from, errUnremovable)
}

// remove deletes a file. If that only uncovers an older one in the base of an
// overlay, it writes the file again and refuses.
func (s *staging) remove(old *original) error {
	if err := s.host.Remove(old.path); err != nil {
		return s.refuseIfUnremovable(old.path, err)
	}
	s.changed = true
	if isOS(s.host) || !exists(s.host, old.path) {
		return nil
	}
	// Another program may have made that file just now, and then it must stay. Only
	// a file in an overlay's base cannot even be renamed to its own name.
	if !isDenial(s.host.Rename(old.path, old.path)) {
		return nil
	}
	if _, err := s.write(old.path, old.content, old); err != nil {
		return err
	}
	return refuse(old.path, errUnremovable)
}

// refuseIfUnremovable recognises a file that can never be moved. CopyOnWriteFs
// answers "not found" for one that lies only in its base.
func (s *staging) refuseIfUnremovable(path string, err error) error {
	if isDenial(err) || errors.Is(err, iofs.ErrNotExist) && exists(s.host, path) {
		return refuse(path, errUnremovable)
	}
	return err
}
