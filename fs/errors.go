package fs

import (
	"errors"
	"fmt"
	"io"
	iofs "io/fs"
	"strings"
)

// Errors of volumes.
var (
	ErrNoSpace       = errors.New("no room on the disk")
	ErrDirectoryFull = kind("no room in the directory", ErrNoSpace)
	ErrReadOnly      = kind("the disk is write-protected", iofs.ErrPermission)
	ErrStructure     = kind("the file is part of the disk's own structure", iofs.ErrPermission)
	ErrAppendOnly    = kind("files can only be added to this medium", iofs.ErrPermission)
	ErrBadName       = kind("the system cannot hold this name", iofs.ErrInvalid)
	ErrBadAttr       = kind("bad attribute", iofs.ErrInvalid)
	ErrDamaged       = errors.New("damaged")
)

// Errors of images and drives.
var (
	ErrNotDisk   = errors.New("not a readable disk image")
	ErrCutShort  = kind("the image is cut short", io.ErrUnexpectedEOF)
	ErrTooLarge  = errors.New("larger than the limit of 64 MiB for an image")
	ErrBadImage  = errors.New("the file has the signature of an image, but does not open")
	ErrAmbiguous = errors.New("more than one system accepts the image")
	ErrConflict  = errors.New("changed on the host in the meantime")
	ErrNoDrive   = errors.New("no such drive")
	ErrBusy      = errors.New("a command has kept the drive busy for 10 seconds")
)

// Errors for arguments that are missing.
var (
	errNil        = kind("nil", iofs.ErrInvalid)
	errNoHost     = fmt.Errorf("the host file system is %w", errNil)
	errNoDisk     = fmt.Errorf("the disk is %w", errNil)
	errNoVolume   = fmt.Errorf("the volume is %w", errNil)
	errEmptyDrive = kind("the drive is empty", ErrNoDrive)
)

// kindError is a sentinel that also matches a more general one.
type kindError struct {
	text    string
	general error
}

func kind(text string, general error) error { return &kindError{text, general} }

func (e *kindError) Error() string { return e.text }
func (e *kindError) Unwrap() error { return e.general }

// A DamageError reports a file that cannot be read whole. It matches ErrDamaged.
type DamageError struct {
	Missing []Range // the parts of the file that could not be read, in order
	Cause   error   // what is wrong at the first of them
}

// A Range is the bytes of a file from Start up to, and not including, End.
type Range struct{ Start, End int64 }

// Add records a further gap, and returns the error. It accepts a nil e.
func (e *DamageError) Add(start, end int64, cause error) *DamageError {
	if e == nil {
		e = &DamageError{Cause: cause}
	}
	if last := len(e.Missing) - 1; last >= 0 && e.Missing[last].End == start {
		e.Missing[last].End = end
	} else if start < end {
		e.Missing = append(e.Missing, Range{start, end})
	}
	return e
}

// Err returns e as an error, which is nil if e is.
func (e *DamageError) Err() error {
	if e == nil {
		return nil
	}
	return e
}

func (e *DamageError) Error() string {
	if e.Cause == nil {
		return ErrDamaged.Error()
	}
	return "damaged: " + e.Cause.Error()
}

func (e *DamageError) Unwrap() []error { return []error{ErrDamaged, e.Cause} }

// An UnrecognizedError reports an image that no format accepts. It matches
// ErrNotDisk, and also each format's reason.
type UnrecognizedError struct {
	Reasons []Refusal
}

// A Refusal is one format's reason for declining an image.
type Refusal struct {
	Format string
	Err    error
}

// Error gives each reason a line, and names the formats that share it.
func (e *UnrecognizedError) Error() string {
	var reasons []string
	formats := map[string][]string{}
	for _, r := range e.Reasons {
		reason := fmt.Sprint(r.Err)
		if formats[reason] == nil {
			reasons = append(reasons, reason)
		}
		formats[reason] = append(formats[reason], r.Format)
	}
	separator := "\n  "
	if len(reasons) == 1 {
		separator = " "
	}
	message := ErrNotDisk.Error()
	for _, reason := range reasons {
		message += fmt.Sprintf("%sas %s: %s", separator, strings.Join(formats[reason], ", "), reason)
	}
	return message
}

func (e *UnrecognizedError) Unwrap() []error {
	all := []error{ErrNotDisk}
	for _, r := range e.Reasons {
		all = append(all, r.Err)
	}
	return all
}

// Reasons for which a folder's entry is left off the disk. The others are
// ErrBadName, ErrBadAttr, ErrNoSpace, ErrStructure, a *CharError, and the
// host's own errors.
var (
	ErrNotRegular = errors.New("it is not an ordinary file")
	ErrNameTaken  = errors.New("another file has the same name on the disk")
)

// A SkipError reports an entry of a folder that is not on the drive's disk.
// The drive never touches such an entry.
type SkipError struct {
	Path string // on the host
	Err  error
}

func (e *SkipError) Error() string { return fmt.Sprintf("%s is not loaded: %v", e.Path, e.Err) }
func (e *SkipError) Unwrap() error { return e.Err }

// A TrashWarning reports files that a whole-disk command displaced from a folder.
type TrashWarning struct {
	Dir   string   // where they are now
	Names []string // their names there
}

func (w *TrashWarning) Error() string {
	return fmt.Sprintf("the disk was replaced; its old files (%d) are now in %s", len(w.Names), w.Dir)
}
