package fs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/afero"
)

// readHost reads an ordinary file, or returns tooLarge for one of more than
// limit bytes. It looks before it opens, because opening a pipe would block.
func readHost(host afero.Fs, path string, limit int64, tooLarge error) ([]byte, iofs.FileInfo, error) {
	info, err := host.Stat(path)
	switch {
	case err != nil:
		return nil, nil, err
	case !info.Mode().IsRegular():
		return nil, info, ErrNotRegular
	case info.Size() > limit:
		return nil, info, tooLarge
	}
	info = freeze(info)
	f, err := host.Open(path)
	if err != nil {
		return nil, info, err
	}
	defer f.Close()
	buf := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := buf.ReadFrom(io.LimitReader(f, limit+1)); err != nil {
		return nil, info, err
	}
	if int64(buf.Len()) > limit {
		return nil, info, tooLarge
	}
	return buf.Bytes(), info, nil
}

// verifyHost checks that a file may be replaced: that it still holds what was
// loaded, and is writable. It compares contents, as time and size can miss a
// change.
func verifyHost(host afero.Fs, path string, want []byte) (iofs.FileInfo, error) {
	got, info, err := readHost(host, path, int64(len(want)), ErrConflict)
	switch {
	case errors.Is(err, iofs.ErrNotExist), errors.Is(err, ErrNotRegular), errors.Is(err, ErrConflict),
		err == nil && !bytes.Equal(got, want):
		return nil, refuse(path, ErrConflict)
	case err != nil:
		return nil, err
	}
	if reason := writeProtection(host, info); reason != nil {
		return nil, refuse(path, fmt.Errorf("%w: %w", ErrReadOnly, reason))
	}
	return info, nil
}

func refuse(path string, reason error) error {
	return fmt.Errorf("%s: %w, so %w", path, reason, errRefused)
}

// writeProtection says why a file or folder must not be written, if there is a
// reason. A mode of 0 is no reason: MemMapFs gives it when none was asked for.
func writeProtection(host afero.Fs, info iofs.FileInfo) error {
	if _, ok := host.(*afero.ReadOnlyFs); ok {
		return errors.New("the host's file system is read-only")
	}
	if perm := info.Mode().Perm(); perm != 0 && perm&0o222 == 0 {
		return errors.New("its mode on the host has no write bit")
	}
	return nil
}

// freeze copies a FileInfo, because those of MemMapFs change with the file.
func freeze(info iofs.FileInfo) iofs.FileInfo {
	if info.Sys() != nil {
		return info
	}
	return fileInfo{info.Name(), info.Size(), info.Mode(), info.ModTime(), nil}
}

// sameStamp reports whether a file looks unchanged. Either may be nil, for a
// file that does not exist.
func sameStamp(a, b iofs.FileInfo) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.Mode() != b.Mode():
		return false
	case a.IsDir():
		return true
	}
	identified := os.SameFile(a, a)
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && (!identified || os.SameFile(a, b))
}

// followLinks returns the path of the file that a symbolic link leads to, so
// that saving replaces the file and keeps the link.
func followLinks(host afero.Fs, path string) (string, error) {
	if _, ok := host.(*afero.OsFs); ok {
		return filepath.EvalSymlinks(path)
	}
	links, ok := host.(afero.Symlinker)
	if !ok {
		return path, nil
	}
	const maxLinks = 40
	for range maxLinks {
		info, _, err := links.LstatIfPossible(path)
		if err != nil || info.Mode()&iofs.ModeSymlink == 0 {
			return path, err
		}
		target, err := links.ReadlinkIfPossible(path)
		if err != nil {
			return "", err
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	return "", errors.New("too many symbolic links")
}

// osFile returns the operating system's file behind f, or nil.
func osFile(f afero.File) *os.File {
	for {
		switch inner := f.(type) {
		case *os.File:
			return inner
		case *afero.BasePathFile:
			f = inner.File
		default:
			return nil
		}
	}
}
