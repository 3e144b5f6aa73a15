package fs

import (
	"fmt"
	iofs "io/fs"
	"reflect"
)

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

	// IsNative, if not nil, recognises a format of the system's own that could be
	// mistaken for host text. Such a file is never converted on its way to a disk.
	IsNative func(data []byte) bool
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

// checkFormats refuses a list of formats with which no disk could be opened.
func checkFormats(formats []*Format) error {
	for _, f := range formats {
		if f == nil || f.Decode == nil {
			return fmt.Errorf("the format, or its Decode, is %w", errNil)
		}
	}
	return nil
}

// checkDisk refuses a disk that the format did not make. A system can work only
// on the types that its own format returns.
func (f *Format) checkDisk(disk Disk) error {
	if err := checkFormats([]*Format{f}); err != nil {
		return err
	}
	if disk == nil {
		return errNoDisk
	}
	isLike := func(own Disk) bool { return reflect.TypeOf(own) == reflect.TypeOf(disk) }
	if blank, err := f.blank(Blank{}); err == nil && isLike(blank) {
		return nil
	}
	image, err := disk.Bytes()
	if err != nil {
		return err
	}
	if decoded, err := f.decodeToMount(image); err == nil && isLike(decoded) {
		return nil
	}
	return fmt.Errorf("%w: the disk is not one of %s", iofs.ErrInvalid, f.Name)
}

// blank calls New, which a format that only reads images may lack.
func (f *Format) blank(b Blank) (Disk, error) {
	if f.New == nil {
		return nil, fmt.Errorf("the format's New is %w", errNil)
	}
	return f.New(b)
}
