package fs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"os"
	"time"

	"github.com/spf13/afero"
)

var errShortRead = errors.New("the host gave only part of the file")

// readHost reads an ordinary file, or returns tooLarge for one of more than
// limit bytes. The FileInfo is from before the read.
func readHost(host afero.Fs, path string, limit int64, tooLarge error) (content []byte, info iofs.FileInfo, err error) {
	// A read is also short if another writer has just put a smaller file there.
	const attempts = 3
	for range attempts {
		content, info, err = readHostOnce(host, path, limit, tooLarge)
		if !errors.Is(err, errShortRead) {
			break
		}
	}
	return content, info, err
}

func readHostOnce(host afero.Fs, path string, limit int64, tooLarge error) ([]byte, iofs.FileInfo, error) {
	info, err := host.Stat(path) // first, because opening a pipe would block
	if err != nil {
		return nil, nil, err
	}
	info = freeze(info)
	if !info.Mode().IsRegular() {
		return nil, info, ErrNotRegular
	}
	if info.Size() > limit {
		return nil, info, tooLarge
	}
	f, err := host.Open(path)
	if err != nil {
		return nil, info, err
	}
	defer f.Close()
	buffer := bytes.NewBuffer(make([]byte, 0, max(info.Size(), 0)+bytes.MinRead))
	size, err := buffer.ReadFrom(io.LimitReader(f, limit+1))
	switch {
	case err != nil:
		return nil, info, err
	case size > limit:
		return nil, info, tooLarge
	case size < info.Size():
		return nil, info, fmt.Errorf("%w: %d of its %d bytes", errShortRead, size, info.Size())
	}
	return buffer.Bytes(), info, nil
}

// The modes of new files and folders, before the umask.
const (
	newFileMode   iofs.FileMode = 0o666
	newFolderMode iofs.FileMode = 0o777
)

// masked returns the mode to ask the host for. The operating system applies the
// user's umask. Other hosts, such as afero's SFTP back end, set the very mode that
// they are given, so for those the usual umask is applied here.
func masked(host afero.Fs, mode iofs.FileMode) iofs.FileMode {
	if isOS(host) {
		return mode
	}
	if info, err := host.Stat("."); err == nil && fromOS(info) {
		return mode
	}
	const usualUmask = 0o022
	return mode &^ usualUmask
}

// createNew opens a file that must not exist yet, and never writes through a link.
func createNew(host afero.Fs, path string, perm iofs.FileMode) (afero.File, error) {
	const exclusive = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	if isOS(host) {
		return host.OpenFile(path, exclusive, perm)
	}
	if _, err := lstat(host, path); err == nil {
		return nil, &iofs.PathError{Op: "open", Path: path, Err: iofs.ErrExist}
	} else if !errors.Is(err, iofs.ErrNotExist) {
		return nil, err
	}
	f, err := host.OpenFile(path, exclusive, perm)
	if err == nil {
		return f, nil
	}
	// CacheOnReadFs opens the file twice. It makes it, and then fails on its own work.
	if info, statErr := lstat(host, path); statErr == nil && info.Mode().IsRegular() && info.Size() == 0 {
		return host.OpenFile(path, os.O_RDWR|os.O_TRUNC, perm)
	}
	return nil, err
}

func lstat(host afero.Fs, path string) (iofs.FileInfo, error) {
	if links, ok := host.(afero.Lstater); ok {
		info, _, err := links.LstatIfPossible(path)
		return info, err
	}
	return host.Stat(path)
}

func exists(host afero.Fs, path string) bool {
	_, err := lstat(host, path)
	return err == nil
}

// isOS reports whether the host is the operating system's own file system, with
// nothing in between.
func isOS(host afero.Fs) bool {
	switch host.(type) {
	case *afero.OsFs, afero.OsFs:
		return true
	}
	return false
}

// fromOS reports whether the operating system made a FileInfo. Only then does
// os.SameFile recognise it.
func fromOS(info iofs.FileInfo) bool { return os.SameFile(info, info) }

// osFile returns the operating system's file behind f, or nil.
func osFile(f afero.File) *os.File {
	file, _ := withoutBasePath(f).(*os.File)
	return file
}

// withoutBasePath returns the file that one or more BasePathFs have wrapped.
func withoutBasePath(f afero.File) afero.File {
	for {
		wrapper, ok := f.(*afero.BasePathFile)
		if !ok {
			return f
		}
		f = wrapper.File
	}
}

// freeze copies a FileInfo, because those of MemMapFs change with the file.
func freeze(info iofs.FileInfo) iofs.FileInfo {
	if fromOS(info) {
		return info
	}
	return fileInfo{info.Name(), info.Size(), info.Mode(), info.ModTime(), info.Sys()}
}

// sameStamp reports whether a file looks unchanged: a stamp is its mode, size,
// time and identity. Either may be nil, for a file that does not exist.
func sameStamp(a, b iofs.FileInfo) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.Mode() != b.Mode():
		return false
	case a.IsDir():
		return true
	}
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && (!fromOS(a) || os.SameFile(a, b))
}

// A fileInfo is a FileInfo that does not change.
type fileInfo struct {
	name    string
	size    int64
	mode    iofs.FileMode
	modTime time.Time
	sys     any
}

func (i fileInfo) Name() string        { return i.name }
func (i fileInfo) Size() int64         { return i.size }
func (i fileInfo) Mode() iofs.FileMode { return i.mode }
func (i fileInfo) ModTime() time.Time  { return i.modTime }
func (i fileInfo) IsDir() bool         { return i.mode.IsDir() }
func (i fileInfo) Sys() any            { return i.sys }
