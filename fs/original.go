package fs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/afero"
)

// An original is a host file that is about to be replaced, renamed or removed.
// Its successor must look the same to everyone who has a right to it.
type original struct {
	path     string
	info     iofs.FileInfo
	content  []byte
	extended extendedAttrs
	isLink   bool // and the file that it leads to has no path on this host
}

// extendedAttrs are a file's extended attributes by name. On Linux they include
// its access control list.
type extendedAttrs map[string][]byte

// verifyContents checks that a file still holds what was loaded. It compares
// contents, as time and size can miss a change.
func verifyContents(host afero.Fs, path string, want []byte) (iofs.FileInfo, error) {
	got, info, err := readHost(host, path, int64(len(want)), ErrConflict)
	switch {
	case errors.Is(err, iofs.ErrNotExist), errors.Is(err, ErrNotRegular), errors.Is(err, ErrConflict):
		return nil, refuse(path, ErrConflict)
	case isDenial(err):
		return nil, refuse(path, withoutPath(err))
	case err != nil:
		return nil, err
	case !bytes.Equal(got, want):
		return nil, refuse(path, ErrConflict)
	}
	return info, nil
}

// verifyOriginal checks that a file still holds what was loaded, and that this
// user may write it. Renaming over it would need only a right to its folder.
func verifyOriginal(host afero.Fs, path string, want []byte) (*original, error) {
	info, err := verifyContents(host, path, want)
	if err != nil {
		return nil, err
	}
	o := &original{path: path, info: info, content: want}
	if link, err := lstat(host, path); err == nil {
		o.isLink = link.Mode()&iofs.ModeSymlink != 0
	}
	// Only these hosts are known to do no harm when a file is opened for writing.
	if cache, ok := host.(*afero.CacheOnReadFs); ok {
		err = o.examineThroughCache(cache)
	} else if fromOS(info) && !isOverlay(host) {
		err = o.examine(host)
	}
	switch {
	case lacksWriteBit(o.info, runtime.GOOS):
		return nil, refuseAsReadOnly(path, errNoWriteBit)
	case isDenial(err):
		return nil, refuseAsReadOnly(path, cannotWrite(err))
	case err != nil:
		return nil, err
	}
	return o, nil
}

func refuseAsReadOnly(path string, reason error) error {
	return refuse(path, &readOnlyFile{reason})
}

// A readOnlyFile is the reason why one host file must not be changed. It matches
// ErrReadOnly.
type readOnlyFile struct{ reason error }

func (e *readOnlyFile) Error() string   { return fmt.Sprintf("it is write-protected: %v", e.reason) }
func (e *readOnlyFile) Unwrap() []error { return []error{ErrReadOnly, e.reason} }

// openToWrite opens the file without changing it. It passes the file's own mode,
// because afero's SFTP back end sets that mode even on a file that exists.
func (o *original) openToWrite(host afero.Fs) (afero.File, error) {
	return host.OpenFile(o.path, os.O_RDWR, o.info.Mode().Perm())
}

// examineThroughCache first learns the mode of the stored file, which the cache's
// copy does not have. Only a listing of the folder shows it.
func (o *original) examineThroughCache(cache *afero.CacheOnReadFs) error {
	dir, err := cache.Open(filepath.Dir(o.path))
	if err != nil {
		return err
	}
	defer dir.Close()
	infos, err := behindCache(dir).Readdir(-1)
	if err != nil {
		return err
	}
	for _, info := range infos {
		if info.Name() == filepath.Base(o.path) && info.Mode().IsRegular() {
			o.info = freeze(info)
		}
	}
	return o.examine(cache)
}

// examine opens the file for writing, so that the host itself decides whether
// that is allowed, and notes its extended attributes.
func (o *original) examine(host afero.Fs) error {
	f, err := o.openToWrite(host)
	if err != nil {
		return err
	}
	defer f.Close()
	stored := behindCache(f)
	if _, cached := withoutBasePath(f).(*afero.UnionFile); cached {
		if err := o.examineBehindCache(stored); err != nil {
			return err
		}
	}
	if file := osFile(stored); file != nil {
		o.extended, err = readExtendedAttrs(file)
	}
	return err
}

// examineBehindCache looks at the stored file, since a cache knows neither its
// mode nor whether someone else has changed it.
func (o *original) examineBehindCache(stored afero.File) error {
	info, err := stored.Stat()
	if err != nil {
		return err
	}
	o.info = freeze(info)
	got, err := io.ReadAll(io.LimitReader(stored, int64(len(o.content))+1))
	if err == nil && !bytes.Equal(got, o.content) {
		return refuse(o.path, ErrConflict)
	}
	return err
}

// behindCache returns the stored file for a folder that CacheOnReadFs has opened,
// or a file that it has opened for writing. It returns any other file without its BasePathFs wrappers.
func behindCache(f afero.File) afero.File {
	f = withoutBasePath(f)
	if both, ok := f.(*afero.UnionFile); ok && both.Base != nil {
		return both.Base
	}
	return f
}

// copyRights gives the new file f at path the original's owner, group, extended
// attributes and mode. It reports whether the host allowed all of that.
func (o *original) copyRights(host afero.Fs, path string, f afero.File) (bool, error) {
	complete := copyOwner(host, path, o.info)
	if file := osFile(behindCache(f)); file != nil && o.extended != nil {
		err := writeExtendedAttrs(file, o.extended)
		if err != nil && !isDenial(err) {
			return false, err
		}
		complete = complete && err == nil
	}
	err := host.Chmod(path, o.info.Mode()) // the umask may have taken bits away
	if err == nil {
		return complete, nil
	}
	// FAT refuses to set modes, and gives every file the same one.
	if info, statErr := host.Stat(path); statErr == nil && info.Mode() == o.info.Mode() {
		return complete, nil
	}
	if isDenial(err) {
		return false, nil
	}
	return false, err
}
