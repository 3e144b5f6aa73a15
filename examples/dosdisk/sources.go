package main

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
)

// A source is a file that may be an image.
type source struct {
	name   string // for people
	folder string // for its files, within the output folder
	size   int64
	named  bool // on the command line, so it has to be an image

	// read must be called exactly once. It fills buffer, if that has room.
	read func(buffer []byte) ([]byte, error)
}

// A finder walks folders and zip files for sources.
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

// failed hands on a source that could not even be opened.
func (f finder) failed(name string, named bool, err error) {
	if pathErr, ok := errors.AsType[*iofs.PathError](err); ok {
		err = pathErr.Err
	}
	f.found(source{name: name, named: named, read: func([]byte) ([]byte, error) { return nil, err }})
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
	case isZip(path):
		if err := f.unzipFile(path, f.claim(folder), info.Size()); err != nil {
			f.failed(path, true, err)
		}
	default:
		open := func() (io.ReadCloser, error) { return f.host.Open(path) }
		read := func(buffer []byte) ([]byte, error) { return readImage(open, uint64(info.Size()), buffer) }
		f.found(source{name: path, folder: f.claim(folder), size: info.Size(), named: named, read: read})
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

// readImage reads a file of a known size. It fills buffer, if that has room.
func readImage(open func() (io.ReadCloser, error), size uint64, buffer []byte) ([]byte, error) {
	if size > fs.MaxImageSize {
		return nil, fs.ErrTooLarge
	}
	r, err := open()
	if err != nil {
		return nil, err
	}
	defer r.Close()
	image := slices.Grow(buffer[:0], int(size))[:size]
	if _, err := io.ReadFull(r, image); err != nil {
		return nil, err
	}
	// Only a read at the end has a zip member's checksum compared.
	if _, err := r.Read(make([]byte, 1)); err != io.EOF {
		return nil, errors.Join(err, errors.New("its contents are not what its size or checksum say"))
	}
	return image, nil
}
