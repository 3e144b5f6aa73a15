package fs

import (
	"errors"
	iofs "io/fs"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/afero"
)

var (
	errReadOnlyHost = errors.New("the host's file system is read-only")
	errNoWriteBit   = errors.New("its mode on the host has no write bit")
)

// readOnlyHosts has the names of afero's back ends that never write.
var readOnlyHosts = []string{"ReadOnlyFilter", "fromiofs", "tarfs", "zipfs"}

// writeProtection says why an image or a folder cannot be written, where that
// can be known without writing.
func writeProtection(host afero.Fs, path string, info iofs.FileInfo) error {
	if slices.Contains(readOnlyHosts, host.Name()) {
		return errReadOnlyHost
	}
	if lacksWriteBit(info, runtime.GOOS) {
		return errNoWriteBit
	}
	if _, ok := host.(*afero.BasePathFs); ok {
		return basePathProtection(host, path, info)
	}
	if isOS(host) {
		return osProtection(path, info)
	}
	return nil
}

// lacksWriteBit reports whether a mode forbids writing to everyone. A mode of 0
// does not: some back ends give it for every file.
func lacksWriteBit(info iofs.FileInfo, system string) bool {
	// Windows does not honour the read-only attribute on a folder. It uses it to
	// mark those with an icon or a name of their own, such as Documents.
	if system == "windows" && info.IsDir() {
		return false
	}
	const writeBits = 0o222
	perm := info.Mode().Perm()
	return perm != 0 && perm&writeBits == 0
}

// osProtection asks the operating system whether this user may write at a path.
// Saving an image also needs room for a temporary file beside it.
func osProtection(path string, info iofs.FileInfo) error {
	paths := []string{path}
	if target, err := filepath.EvalSymlinks(path); err == nil && !info.IsDir() {
		paths = append(paths, filepath.Dir(target))
	}
	for _, path := range paths {
		if err := checkWriteAccess(path); isDenial(err) && !isUnsupported(err) {
			return cannotWrite(err)
		}
	}
	return nil
}

// basePathProtection is writeProtection for a BasePathFs, which does not tell
// what kind of file system lies beneath it. The way in which that one declines
// to remove a file that is not there does tell.
func basePathProtection(host afero.Fs, path string, info iofs.FileInfo) error {
	dir := path
	if !info.IsDir() {
		dir = filepath.Dir(path)
	}
	answer := host.Remove(ownName(dir, tempPrefix, ""))
	if isDenial(answer) {
		return errReadOnlyHost
	}
	if !isErrno(answer) {
		return nil // writes do not go to the operating system
	}
	f, err := host.Open(path)
	if err != nil {
		return nil // the first save will tell
	}
	defer f.Close()
	if file := osFile(f); file != nil {
		return osProtection(file.Name(), info)
	}
	return nil
}

// followLinks returns the path of the file that a symbolic link leads to, so
// that saving replaces the file and keeps the link. If the host has no path for
// that file, it returns the link's own.
func followLinks(host afero.Fs, path string) (string, error) {
	if isOS(host) {
		return filepath.EvalSymlinks(path)
	}
	links, ok := host.(afero.Symlinker)
	if !ok || isOverlay(host) { // a link in an overlay's base never leads to its layer
		return path, nil
	}
	const maxLinks = 40
	target := path
	for range maxLinks {
		next, err := links.ReadlinkIfPossible(target)
		if err != nil {
			break
		}
		target = linkTarget(host, target, next)
	}
	if target == path || !sameFile(host, path, target) {
		return path, nil
	}
	return target, nil
}

// linkTarget turns the text of a link into a path on the host.
func linkTarget(host afero.Fs, link, text string) string {
	if !filepath.IsAbs(text) {
		return filepath.Join(filepath.Dir(link), text)
	}
	// BasePathFs returns the text as it is, with the base path in it.
	if based, ok := host.(*afero.BasePathFs); ok {
		base, _ := based.RealPath("") // the base itself is always within the base
		if inside, err := filepath.Rel(base, text); err == nil {
			return inside
		}
	}
	return text
}

func sameFile(host afero.Fs, a, b string) bool {
	infoA, errA := host.Stat(a)
	infoB, errB := host.Stat(b)
	return errA == nil && errB == nil && sameStamp(infoA, infoB)
}

// isOverlay reports whether the host writes to a layer above a read-only base.
func isOverlay(host afero.Fs) bool {
	_, ok := host.(*afero.CopyOnWriteFs)
	return ok
}

// baseNames returns the names that a folder has in the base of an overlay. It
// returns none for other hosts, and for a folder that the layer lacks so far.
func baseNames(host afero.Fs, dir string) ([]string, error) {
	if !isOverlay(host) {
		return nil, nil
	}
	f, err := host.Open(dir)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	if both, ok := f.(*afero.UnionFile); ok {
		return both.Base.Readdirnames(-1)
	}
	return nil, nil
}
