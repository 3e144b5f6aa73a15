//go:build darwin || dragonfly || freebsd || linux || netbsd || openbsd

package fs

import (
	"errors"
	iofs "io/fs"
	"os"
	"syscall"

	"github.com/spf13/afero"
	"golang.org/x/sys/unix"
)

func tryLock(dir *os.File) (unlock func(), err error) {
	fd := int(dir.Fd())
	switch err := syscall.Flock(fd, syscall.LOCK_EX|syscall.LOCK_NB); {
	case errors.Is(err, syscall.EWOULDBLOCK), errors.Is(err, syscall.EINTR):
		return nil, errLockBusy
	case err != nil:
		return nil, errNoLocks
	}
	return func() { _ = syscall.Flock(fd, syscall.LOCK_UN) }, nil
}

// checkWriteAccess asks whether this process may write a file or in a folder.
func checkWriteAccess(path string) error {
	return unix.Faccessat(unix.AT_FDCWD, path, unix.W_OK, unix.AT_EACCESS)
}

// copyOwner gives a file the owner and group of another, and reports whether it
// has them now. Only root can give a file away, but a member can set the group.
func copyOwner(host afero.Fs, path string, like iofs.FileInfo) bool {
	want, ok := like.Sys().(*syscall.Stat_t)
	if !ok || host.Chown(path, int(want.Uid), int(want.Gid)) == nil {
		return true
	}
	const sameOwner = -1
	_ = host.Chown(path, sameOwner, int(want.Gid)) // the outcome shows below
	info, err := host.Stat(path)
	if err != nil {
		return false
	}
	got, ok := info.Sys().(*syscall.Stat_t)
	return !ok || got.Uid == want.Uid && got.Gid == want.Gid
}
