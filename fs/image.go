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
	host        afero.Fs
	path        string
	formats     []*Format
	unformatted bool // the image may be one that is still to be formatted
	repairs     repairs

	// The file at the last load or save.
	content []byte
	stamp   iofs.FileInfo
}

func (im *image) load() (loaded, error) {
	content, info, err := readHost(im.host, im.path, MaxImageSize, ErrTooLarge)
	// A failure of the host leaves the old stamp, so the next refresh tries again.
	if err == nil || errors.Is(err, iofs.ErrNotExist) || err == ErrTooLarge || err == ErrNotRegular {
		im.stamp = info
	}
	if err != nil {
		return loaded{}, err
	}
	disk, format, err := im.decode(content)
	if err != nil {
		return loaded{}, mentionBackup(im.host, im.path, err)
	}
	if reason := writeProtection(im.host, im.path, info); reason != nil {
		disk.Guard().Protect(reason)
	}
	im.content = content
	im.formats = []*Format{format} // a reload must not bring another system's disk
	l := loaded{disk: disk, format: format}
	if backup, found := findBackup(im.host, im.path); found {
		// The image may be partly old and partly new, although it decodes.
		l.skipped = []*SkipError{{Path: backup, Err: errBackup}}
	}
	return l, nil
}

func (im *image) decode(content []byte) (Disk, *Format, error) {
	if !im.unformatted {
		return Decode(content, im.formats...)
	}
	disk, err := im.formats[0].decodeToMount(content)
	return disk, im.formats[0], err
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
	if bytes.Equal(content, im.content) && len(im.repairs) == 0 {
		// There is nothing to write, provided that the host still agrees.
		_, err := verifyContents(im.host, im.path, im.content)
		return err
	}
	err = im.write(content)
	// The image is the whole disk, so if it cannot be written, nothing can.
	if file, ok := errors.AsType[*readOnlyFile](err); ok {
		return &refusal{path: im.path, reason: file.reason, protects: true}
	}
	return err
}

func (im *image) write(content []byte) error {
	path, err := followLinks(im.host, im.path)
	if errors.Is(err, iofs.ErrNotExist) {
		return refuse(im.path, ErrConflict)
	}
	if err != nil {
		return err
	}
	s, err := beginStaging(im.host, filepath.Dir(path), &im.repairs)
	if err != nil {
		return err
	}
	defer s.end()
	old, err := verifyOriginal(im.host, path, im.content)
	if err != nil {
		return err
	}
	stamp, err := s.write(path, content, old)
	if err != nil {
		return err
	}
	im.content = content
	im.stamp = stamp
	return nil
}

// Create writes a disk to a new image file. It never overwrites anything.
func Create(host afero.Fs, path string, disk Disk) error {
	if disk == nil {
		return errNoDisk
	}
	content, err := disk.Bytes()
	if err != nil {
		return hostError(path, err)
	}
	return CreateFile(host, path, content)
}

// CreateFile is [Create] for an image that is already encoded. The file appears
// whole or not at all.
func CreateFile(host afero.Fs, path string, image []byte) error {
	if host == nil {
		return errNoHost
	}
	if err := createFile(host, path, image); err != nil {
		return hostError(path, plainReason(err))
	}
	return nil
}

func createFile(host afero.Fs, path string, content []byte) error {
	s, err := beginStaging(host, filepath.Dir(path), new(repairs))
	if err != nil {
		return err
	}
	defer s.end()
	_, err = lstat(host, path)
	if err == nil {
		return iofs.ErrExist
	}
	if !errors.Is(err, iofs.ErrNotExist) {
		return err
	}
	_, err = s.write(path, content, nil)
	return err
}
