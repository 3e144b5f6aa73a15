package fs

import (
	"errors"
	iofs "io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/spf13/afero"
)

// tryLock holds a file open unshared, since Windows cannot lock a folder. The
// file goes when its handle does, also if the process is killed.
func tryLock(dir *os.File) (unlock func(), err error) {
	const (
		deleteOnClose    = 0x04000000
		unshared         = 0
		sharingViolation = syscall.Errno(32)
	)
	name, err := syscall.UTF16PtrFromString(filepath.Join(dir.Name(), ownPrefix+"-lock"))
	if err != nil {
		return nil, errNoLocks
	}
	handle, err := syscall.CreateFile(name, syscall.GENERIC_WRITE, unshared, nil,
		syscall.OPEN_ALWAYS, syscall.FILE_ATTRIBUTE_HIDDEN|deleteOnClose, 0)
	switch {
	case errors.Is(err, sharingViolation):
		return nil, errLockBusy
	case errors.Is(err, syscall.ERROR_ACCESS_DENIED): // also while the last holder's file is going
		return nil, err
	case err != nil:
		return nil, errNoLocks
	}
	return func() { _ = syscall.CloseHandle(handle) }, nil
}

// checkWriteAccess cannot tell on this system, so the first save has to.
func checkWriteAccess(string) error { return nil }

// copyOwner has nothing to do: a new file here gets its rights from its folder.
func copyOwner(afero.Fs, string, iofs.FileInfo) bool { return true }
