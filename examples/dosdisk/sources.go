package main

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"path/filepath"
	"strings"
	"sync"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

// A source is a file that may be an image.
type source struct {
	name   string // for people
	folder string // for its files, within the output folder
	size   int64
	named  bool // on the command line, so it has to be an image

	// read must be called exactly once.
	read func() ([]byte, error)
}

type finder struct {
	host    afero.Fs
	output  string          // absolute; what lies there is never a source
	folders map[string]bool // those in use, in lower case
	found   func(source)
}

// findSources calls found for each file in and under the paths, and in the .zip
// files among them. It follows no link to a folder, which could be a loop.
func findSources(host afero.Fs, paths []string, output string, found func(source)) {
	f := finder{host, absolute(output), map[string]bool{manifestName: true}, found}
	for _, path := range paths {
		if info, err := host.Stat(path); err == nil && info.IsDir() && len(paths) == 1 {
			f.walk(path, "")
		} else {
			f.visit(path, filepath.Base(absolute(path)), true)
		}
	}
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

func (f finder) failed(name string, named bool, err error) {
	if pathErr, ok := errors.AsType[*iofs.PathError](err); ok {
		err = pathErr.Err
	}
	f.found(source{name: name, named: named, read: func() ([]byte, error) { return nil, err }})
}

func (f finder) walk(dir, folder string) {
	infos, err := afero.ReadDir(f.host, dir)
	if err != nil {
		f.failed(dir, true, err)
	}
	for _, info := range infos {
		switch path := filepath.Join(dir, info.Name()); {
		case !info.IsDir():
			f.visit(path, filepath.Join(folder, info.Name()), false)
		case absolute(path) != f.output:
			f.walk(path, filepath.Join(folder, info.Name()))
		}
	}
}

func (f finder) visit(path, folder string, named bool) {
	switch info, err := f.host.Stat(path); {
	case err != nil:
		f.failed(path, named, err)
	case info.IsDir() && named:
		f.walk(path, f.claim(folder))
	case !info.Mode().IsRegular():
		f.failed(path, named, fs.ErrNotRegular)
	case strings.EqualFold(filepath.Ext(path), ".zip"):
		if err := f.unzip(path, f.claim(folder), info.Size()); err != nil {
			f.failed(path, true, err)
		}
	default:
		open := func() (io.ReadCloser, error) { return f.host.Open(path) }
		f.found(source{path, f.claim(folder), info.Size(), named, func() ([]byte, error) { return readImage(open, uint64(info.Size())) }})
	}
}

// claim returns a folder that no other image has, even where case is ignored.
func (f finder) claim(folder string) string {
	unique := folder
	for nth := 2; f.folders[strings.ToLower(unique)]; nth++ {
		unique = fmt.Sprintf("%s~%d", folder, nth)
	}
	f.folders[strings.ToLower(unique)] = true
	return unique
}

func (f finder) unzip(path, folder string, size int64) error {
	file, err := f.host.Open(path)
	if err != nil {
		return err
	}
	var reading sync.WaitGroup
	defer func() { go func() { reading.Wait(); file.Close() }() }()
	archive, err := zip.NewReader(&lockedReaderAt{source: file}, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // safePath deals with those
		return err
	}
	if isBomb(archive, size) {
		return errors.New("it looks like a zip bomb: its members overlap, or unpack to far more than any disks hold")
	}
	for _, member := range archive.File {
		if member.FileInfo().IsDir() {
			continue
		}
		reading.Add(1)
		f.found(source{
			name: path + "/" + member.Name, folder: f.claim(filepath.Join(folder, safePath(member.Name))),
			size: int64(min(member.UncompressedSize64, fs.MaxImageSize)),
			read: func() ([]byte, error) {
				defer reading.Done()
				return readImage(member.Open, member.UncompressedSize64)
			},
		})
	}
	return nil
}

// isBomb leaves out members past the limit for an image, which are never unpacked.
func isBomb(archive *zip.Reader, size int64) bool {
	const mostInLargeMembers = 1 << 30
	var packed, large uint64
	for _, member := range archive.File {
		packed += min(member.CompressedSize64, uint64(size)+1)
		if n := member.UncompressedSize64; largeImage < n && n <= fs.MaxImageSize && n/100 > member.CompressedSize64 {
			large += n
		}
	}
	return packed > uint64(size) || large > mostInLargeMembers
}

// safePath turns a member's name into a path that stays within its folder.
func safePath(name string) string {
	parts := strings.FieldsFunc(name, func(r rune) bool { return r == '/' || r == '\\' })
	for i, part := range parts {
		parts[i] = fs.Naming{}.HostName(fs.NameString([]byte(part)))
	}
	return filepath.Join(parts...)
}

func readImage(open func() (io.ReadCloser, error), size uint64) ([]byte, error) {
	if size > fs.MaxImageSize {
		return nil, fs.ErrTooLarge
	}
	r, err := open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	image := make([]byte, size)
	if _, err := io.ReadFull(r, image); err != nil {
		return nil, err
	}
	// Only a read at the end has a zip member's checksum compared.
	if _, err := r.Read(make([]byte, 1)); err != io.EOF {
		return nil, errors.Join(err, errors.New("its contents are not what its size or checksum say"))
	}
	return image, nil
}

// lockedReaderAt is needed because not every afero file can be read concurrently.
type lockedReaderAt struct {
	mu     sync.Mutex
	source io.ReaderAt
}

func (r *lockedReaderAt) ReadAt(p []byte, offset int64) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.source.ReadAt(p, offset)
}
