package fs

import (
	"bytes"
	"errors"
)

// ErrUnformatted reports a disk that has no file system yet.
var ErrUnformatted = errors.New("the disk is not formatted")

// NewUnformatted returns a disk for [Format.Unformatted]: an image without a
// file system, which a system's formatting command can replace. Every operation
// of its one volume fails with ErrUnformatted.
func NewUnformatted(container string, image []byte) Disk {
	return &absentDisk{reason: ErrUnformatted, container: container, image: image}
}

// An absentDisk stands in for a disk that has no file system to offer.
type absentDisk struct {
	reason    error
	container string
	image     []byte
	guard     Guard
}

func (d *absentDisk) Container() string      { return d.container }
func (d *absentDisk) Volumes() []Volume      { return []Volume{absentVolume{d.reason}} }
func (d *absentDisk) Bytes() ([]byte, error) { return bytes.Clone(d.image), nil }
func (d *absentDisk) Guard() *Guard          { return &d.guard }

// An absentVolume stands in for a volume that is not there. Each of its
// operations fails with the reason.
type absentVolume struct{ reason error }

func (v absentVolume) Info() Info                        { return Info{ReadOnly: v.reason} }
func (v absentVolume) List() ([]File, error)             { return nil, v.reason }
func (v absentVolume) Read(string) ([]byte, error)       { return nil, v.reason }
func (v absentVolume) Write(string, []byte, Attrs) error { return v.reason }
func (v absentVolume) Remove(string) error               { return v.reason }
func (v absentVolume) Rename(string, string) error       { return v.reason }
func (v absentVolume) SetAttrs(string, Attrs) error      { return v.reason }

func (v absentVolume) Check() Report {
	return Report{Problems: []Problem{{Kind: BadDirectory, Detail: v.reason.Error()}}}
}
