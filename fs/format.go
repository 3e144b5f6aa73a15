package fs

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
)

// MaxImageSize is the size in bytes of the largest image that is read.
const MaxImageSize = 64 << 20

// A Format describes one system's media. Each system's package has one.
type Format struct {
	Name  string // the package's name, as dosdisk and the sidecar spell it
	Names Naming
	Text  Text

	// Geometries lists the usual media, the most common one first.
	Geometries []Geometry

	// Containers names the kinds of image file that New can make.
	Containers []string

	// Decode recognises an image by its content, or says why it is not of this
	// format. The disk may keep the slice, but never changes it.
	Decode func(image []byte) (Disk, error)

	// Unformatted, if not nil, is asked about an image that Decode has declined
	// when it is mounted. If the image is a disk that was never formatted, it
	// returns a Disk that the system's formatting command can replace, such as
	// one from [NewUnformatted]. Otherwise it returns nil. It must not accept
	// a disk that holds another system's data.
	Unformatted func(image []byte) Disk

	// New makes a formatted, empty disk.
	New func(Blank) (Disk, error)

	// Convert, if not nil, returns a copy of a disk in another container. It
	// refuses if that would lose anything.
	Convert func(disk Disk, container string) (Disk, error)

	// Listing, if not nil, returns the text of a file that holds text in a form
	// of the system's own, such as a tokenised BASIC program. The text is in
	// the system's character set, with its line ends. Other files give
	// ErrBinary.
	Listing func(data []byte) ([]byte, error)
}

// A Geometry names a size of medium.
type Geometry struct {
	Name        string
	Description string
}

// Blank describes a disk to be made. Each field may be left out.
type Blank struct {
	Geometry  string // the default is the system's largest floppy
	Container string // the default is one that can hold the geometry
	Label     string
	Attrs     Attrs // as in Info
}

// A Disk is a decoded image, held in memory.
type Disk interface {
	// Container names the kind of image file, such as "dmk".
	Container() string

	// Volumes returns the disk's file systems. There is at least one.
	Volumes() []Volume

	// Bytes returns the image as it now stands. Outside the sectors that were
	// written, it equals the image that was decoded.
	Bytes() ([]byte, error)

	// Guard returns the guard that every write to the disk has to pass.
	Guard() *Guard
}

// A Guard is a disk's write-protect notch. It also counts writes, so that a
// drive can tell whether there is anything to save. The zero Guard allows them.
type Guard struct {
	readOnly error
	writes   uint64
}

// Protect refuses all further writes. The first reason given is the one kept.
func (g *Guard) Protect(reason error) {
	if g.readOnly == nil {
		g.readOnly = fmt.Errorf("%w: %w", ErrReadOnly, reason)
	}
}

// ReadOnly returns nil, or an error that matches ErrReadOnly and says why.
func (g *Guard) ReadOnly() error { return g.readOnly }

// Write must be called before each change, which may go ahead if it returns nil.
func (g *Guard) Write() error {
	if g.readOnly == nil {
		g.writes++
	}
	return g.readOnly
}

// Decode finds the one format that recognises an image. A gzipped image is
// unpacked, and its disk is write-protected. If no format accepts the image,
// the error is an *UnrecognizedError.
func Decode(image []byte, formats ...*Format) (Disk, *Format, error) {
	packed := bytes.HasPrefix(image, []byte("\x1F\x8B\x08"))
	if packed {
		var err error
		if image, err = gunzip(image); err != nil {
			return nil, nil, fmt.Errorf("unpacking: %w", err)
		}
	}
	switch {
	case len(image) > MaxImageSize:
		return nil, nil, ErrTooLarge
	case len(image) == 0:
		return nil, nil, fmt.Errorf("%w: the file is empty", ErrNotDisk)
	}

	var (
		disk     Disk
		format   *Format
		accepted []string
		declined UnrecognizedError
	)
	for _, f := range formats {
		d, err := f.Decode(image)
		if err != nil {
			declined.Reasons = append(declined.Reasons, Refusal{f.Name, err})
			continue
		}
		disk, format, accepted = d, f, append(accepted, f.Name)
	}
	switch {
	case len(accepted) == 0:
		return nil, nil, &declined
	case len(accepted) > 1:
		return nil, nil, fmt.Errorf("%w: %s", ErrAmbiguous, strings.Join(accepted, " and "))
	case packed:
		disk.Guard().Protect(errors.New("the image is gzipped"))
	}
	return disk, format, nil
}

// decodeToMount is Decode for a drive. A drive of one format also takes a disk
// that is still to be formatted.
func decodeToMount(image []byte, formats []*Format) (Disk, *Format, error) {
	disk, format, err := Decode(image, formats...)
	if errors.Is(err, ErrNotDisk) && len(formats) == 1 && formats[0].Unformatted != nil {
		if blank := formats[0].Unformatted(image); blank != nil {
			return blank, formats[0], nil
		}
	}
	return disk, format, err
}

// gunzip measures before it unpacks, so that a bomb costs no memory.
func gunzip(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	var size int64
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(r, MaxImageSize+1))
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, ErrCutShort
	case err != nil:
		return nil, err
	case size > MaxImageSize:
		return nil, ErrTooLarge
	}
	if err := r.Reset(bytes.NewReader(packed)); err != nil {
		return nil, err
	}
	image := make([]byte, size)
	_, err = io.ReadFull(r, image)
	return image, err
}
