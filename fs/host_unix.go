//go:build darwin || dragonfly || freebsd || linux || netbsd || openbsd

package fs

import (
	"errors"
	iofs "io/fs"
	"os"
	"syscall"

	"github.com/spf13/afero"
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

// keepOwner does what it may: only root can give a file away.
func keepOwner(host afero.Fs, path string, like iofs.FileInfo) {
	if stat, ok := like.Sys().(*syscall.Stat_t); ok {
		_ = host.Chown(path, int(stat.Uid), int(stat.Gid))
	}
}
