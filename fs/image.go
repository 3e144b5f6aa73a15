package fs

import (
	"bytes"
	"errors"
	iofs "io/fs"
	"path/filepath"

	"github.com/spf13/afero"
)

// image is the store for an image file.
type image struct {
	host    afero.Fs
	path    string
	formats []*Format

	content []byte // as last loaded or saved
	stamp   iofs.FileInfo
}

func (im *image) load() (loaded, error) {
	content, info, err := readHost(im.host, im.path, MaxImageSize, ErrTooLarge)
	// After a failure of the host, the next refresh tries again.
	if err == nil || errors.Is(err, iofs.ErrNotExist) || err == ErrTooLarge || err == ErrNotRegular {
		im.stamp = info
	}
	if err != nil {
		return loaded{}, err
	}
	disk, format, err := decodeToMount(content, im.formats)
	if err != nil {
		return loaded{}, err
	}
	if reason := writeProtection(im.host, info); reason != nil {
		disk.Guard().Protect(reason)
	}
	im.content, im.formats = content, []*Format{format}
	return loaded{disk: disk, format: format}, nil
}

func (im *image) stale() (bool, error) {
	info, err := im.host.Stat(im.path)
	if errors.Is(err, iofs.ErrNotExist) {
		return im.stamp != nil, nil
	}
	return err == nil && !sameStamp(im.stamp, info), err
}

func (im *image) save(disk Disk, _ bool) error {
	content, err := disk.Bytes()
	if err != nil {
		return refuse(im.path, err)
	}
	if bytes.Equal(content, im.content) {
		// There is nothing to write, provided that the host still agrees.
		_, err := verifyHost(im.host, im.path, im.content)
		return err
	}
	path, err := followLinks(im.host, im.path)
	if errors.Is(err, iofs.ErrNotExist) {
		return refuse(im.path, ErrConflict)
	} else if err != nil {
		return err
	}
	s, err := beginStaging(im.host, filepath.Dir(path))
	if err != nil {
		return err
	}
	defer s.end()
	old, err := verifyHost(im.host, path, im.content)
	if err != nil {
		return err
	}
	temp, err := s.stage(content, old)
	if err != nil {
		return err
	}
	stamp, err := s.place(temp, path)
	if err != nil {
		return err
	}
	im.content, im.stamp = content, stamp
	return nil
}

// Create writes a disk to a new image file. It never overwrites anything.
func Create(host afero.Fs, path string, disk Disk) error {
	content, err := disk.Bytes()
	if err == nil {
		err = createFile(host, path, content)
	}
	if err != nil {
		return hostError(path, err)
	}
	return nil
}

func createFile(host afero.Fs, path string, content []byte) error {
	s, err := beginStaging(host, filepath.Dir(path))
	if err != nil {
		return err
	}
	defer s.end()
	if _, err := lstat(host, path); err == nil {
		return iofs.ErrExist
	} else if !errors.Is(err, iofs.ErrNotExist) {
		return err
	}
	temp, err := s.stage(content, nil)
	if err == nil {
		_, err = s.place(temp, path)
	}
	return err
}

func lstat(host afero.Fs, path string) (iofs.FileInfo, error) {
	if links, ok := host.(afero.Lstater); ok {
		info, _, err := links.LstatIfPossible(path)
		return info, err
	}
	return host.Stat(path)
}
