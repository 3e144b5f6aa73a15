package fs

import (
	"strconv"
	"strings"
	"time"
)

// A Volume is one file system on a disk or tape.
//
// Files are named by their key, which is the system's own spelling of the name
// unless the volume holds that name twice: see [Key]. Passwords and protection
// attributes do not bind a Volume. A method that fails changes nothing.
//
// Errors match [io/fs.ErrNotExist], [io/fs.ErrExist] and this package's Err
// values where those apply. Package volumetest checks an implementation.
type Volume interface {
	// Info describes the volume and its free space.
	Info() Info

	// List returns all files, hidden ones too, in directory order. If part of
	// the directory is unreadable, it returns the other files with the error.
	List() ([]File, error)

	// Read returns a file's contents. For a damaged file it returns what could
	// be read, with zeros in the gaps, and a *DamageError that locates them.
	Read(key string) ([]byte, error)

	// Write creates or replaces a file. With nil attrs, an existing file keeps
	// its attributes and a new one gets the system's defaults.
	Write(key string, data []byte, attrs Attrs) error

	// Remove deletes a file.
	Remove(key string) error

	// Rename gives a file a name that is not in use.
	Rename(key, name string) error

	// SetAttrs changes the attributes that attrs names, and keeps the others.
	SetAttrs(key string, attrs Attrs) error

	// Check examines the directory, the allocation and every sector.
	Check() Report
}

// Info describes a volume.
type Info struct {
	Label    string // the volume's name
	Location string // where it lies on a disk of several volumes, such as "side 1"
	Geometry string // in a form that Format.New accepts
	Attrs    Attrs  // the rest of what Format.New needs to make an equal, empty volume
	Names    Naming

	// DOS names the operating system that made the volume, such as "TRSDOS 1.3",
	// if that is not the one its Format is named for. Otherwise it is empty.
	DOS string

	Size int64 // bytes in all, the file system's own included
	Free int64 // bytes that no file owns

	// Padding is the multiple to which Write fills up a file, on a medium that
	// records no exact length. It is 0 on all others.
	Padding int

	// AppendOnly is set for a tape, whose files cannot be replaced, renamed,
	// altered or removed.
	AppendOnly bool

	// ReadOnly says why the volume cannot be written, and is nil if it can.
	ReadOnly error
}

// A File is one entry of a volume's directory.
type File struct {
	Name    string // as the system spells it, with one rune for each byte on the disk
	Key     string // what the methods of Volume take
	Size    int64
	ModTime time.Time // zero if the system keeps none
	Attrs   Attrs

	// Hidden marks a file that the system leaves out of a plain listing.
	Hidden bool

	// Structure marks a file that is the disk's own structure, such as its
	// directory. It can be read, but never changed as a file.
	Structure bool

	// Damage is the error that reading the file would give.
	Damage error
}

// keyMark cannot be part of a name, because it lies above the range of a byte.
const keyMark = "№"

// Key returns the key of the nth file, counted from 1, that has this name.
// Real disks do hold the same name twice. The first file's key is its name.
func Key(name string, nth int) string {
	if nth <= 1 {
		return name
	}
	return name + keyMark + strconv.Itoa(nth)
}

// SplitKey is the inverse of [Key].
func SplitKey(key string) (name string, nth int) {
	name, number, _ := strings.Cut(key, keyMark)
	if nth, err := strconv.Atoi(number); err == nil && nth > 1 {
		return name, nth
	}
	return key, 1
}

// SetKeys fills in the Key of each file from the names and their order.
func SetKeys(files []File) {
	seen := make(map[string]int, len(files))
	for i := range files {
		name := files[i].Name
		seen[name]++
		files[i].Key = Key(name, seen[name])
	}
}
