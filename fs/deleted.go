package fs

import (
	"errors"
	"fmt"
)

// A Recoverer is a [Volume] whose directory keeps the entries of deleted files.
// Callers reach those files through [Deleted].
type Recoverer interface {
	// ListDeleted returns the deleted files whose space no other file has taken,
	// in directory order. Their keys are set by [SetKeys], and count only the
	// deleted files.
	ListDeleted() ([]File, error)

	// ReadDeleted is [Volume.Read] for a key that ListDeleted gave.
	ReadDeleted(key string) ([]byte, error)
}

// Deleted returns the deleted files of v as a read-only volume. Their contents
// may be stale: a later file can have used their space and been deleted too.
//
// The error matches [errors.ErrUnsupported] if v keeps no deleted files.
func Deleted(v Volume) (Volume, error) {
	if drive, ok := v.(*Drive); ok {
		var err error
		drive.inspect(func(inner Volume) { _, err = Deleted(inner) })
		if err != nil {
			return nil, err
		}
		return deletedVolume{drive, driveRecoverer{drive}}, nil
	}
	recoverer, ok := v.(Recoverer)
	if !ok {
		return nil, errNoDeletedFiles
	}
	return deletedVolume{v, recoverer}, nil
}

var (
	errNoDeletedFiles  = kind("deleted files cannot be recovered from this kind of volume", errors.ErrUnsupported)
	errDeletedReadOnly = fmt.Errorf("%w: deleted files can only be read", ErrReadOnly)
)

// deletedVolume is the volume that Deleted returns.
type deletedVolume struct {
	volume    Volume
	recoverer Recoverer
}

func (d deletedVolume) Info() Info {
	info := d.volume.Info()
	info.ReadOnly = errDeletedReadOnly
	return info
}

func (d deletedVolume) List() ([]File, error)           { return d.recoverer.ListDeleted() }
func (d deletedVolume) Read(key string) ([]byte, error) { return d.recoverer.ReadDeleted(key) }
func (d deletedVolume) Check() Report                   { return d.volume.Check() }

func (deletedVolume) Write(string, []byte, Attrs) error { return errDeletedReadOnly }
func (deletedVolume) Remove(string) error               { return errDeletedReadOnly }
func (deletedVolume) Rename(string, string) error       { return errDeletedReadOnly }
func (deletedVolume) SetAttrs(string, Attrs) error      { return errDeletedReadOnly }

// driveRecoverer reaches the deleted files of whichever disk is in a drive, and
// holds the drive's lock while it does.
type driveRecoverer struct{ drive *Drive }

func (r driveRecoverer) ListDeleted() (files []File, err error) {
	r.drive.inspect(func(v Volume) { files, err = deletedOrAbsent(v).List() })
	return files, err
}

func (r driveRecoverer) ReadDeleted(key string) (data []byte, err error) {
	r.drive.inspect(func(v Volume) { data, err = deletedOrAbsent(v).Read(key) })
	return data, r.drive.fileError(key, err)
}

// deletedOrAbsent allows for a reload that brought a disk of another kind.
func deletedOrAbsent(v Volume) Volume {
	deleted, err := Deleted(v)
	if err != nil {
		return absentVolume{err}
	}
	return deleted
}
