//go:build !(darwin || dragonfly || freebsd || linux || netbsd || openbsd || windows)

package fs

import (
	iofs "io/fs"
	"os"

	"github.com/spf13/afero"
)

func tryLock(*os.File) (unlock func(), err error) { return nil, errNoLocks }

func keepOwner(afero.Fs, string, iofs.FileInfo) {}
