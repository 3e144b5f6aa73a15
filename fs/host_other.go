//go:build !(darwin || dragonfly || freebsd || linux || netbsd || openbsd || windows)

package fs

import (
	iofs "io/fs"
	"os"

	"github.com/spf13/afero"
)

func tryLock(*os.File) (unlock func(), err error) { return nil, errNoLocks }

// checkWriteAccess cannot tell on this system, so the first save has to.
func checkWriteAccess(string) error { return nil }

// copyOwner has nothing to do: a new file here gets its rights from its folder.
func copyOwner(afero.Fs, string, iofs.FileInfo) bool { return true }
