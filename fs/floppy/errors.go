package floppy

import (
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
)

// Errors of sectors.
var (
	ErrNoSector = errors.New("sector not found")
	ErrCRC      = errors.New("CRC error")

	// ErrWrongTrack reports a sector whose ID field names another track, as
	// happens when a drive misses a step. It matches ErrNoSector.
	ErrWrongTrack = kindOf(ErrNoSector, "the image has another track's sector in its place")

	// ErrUnread reports a sector for which the image has only a note, or a
	// filler, from the program that captured it. It matches ErrCRC.
	ErrUnread = kindOf(ErrCRC, "the program that made the image could not read this sector")

	errCopiesDiffer = kindOf(ErrCRC, "the track has this sector twice, with different contents")
)

// Errors of containers. An image that ends too soon gives fs.ErrCutShort.
var (
	ErrContainer  = errors.New("no known container")
	ErrCannotHold = errors.New("cannot hold")

	errNoContainer = errors.New("no container was given")
)

// A ContainerError reports a file that is known to be a disk image, but does
// not open: it is broken, its container is not one that can be read, or it holds
// none of the file systems that were looked for. JV1 and raw images never give
// one, since nothing tells them from other files.
type ContainerError struct {
	Container string // its name, such as "DMK" or "CopyQM"
	Err       error

	// contents describes the tracks, if the image could be decoded.
	contents string
}

func (e *ContainerError) Error() string {
	if e.contents != "" {
		return fmt.Sprintf("%s, %s: %v", e.Container, e.contents, e.Err)
	}
	return fmt.Sprintf("%s: %v", e.Container, e.Err)
}

func (e *ContainerError) Unwrap() error { return e.Err }

// A sectorError says which sector could not be used. Like lostEndError, it makes
// its text only when asked: a file system tries many sectors of a disk that turns
// out not to be its own, and nobody reads those errors.
type sectorError struct {
	at  Address
	err error
}

func (e *sectorError) Error() string { return fmt.Sprintf("%v: %v", e.at, e.err) }
func (e *sectorError) Unwrap() error { return e.err }

// A lostEndError is ErrNoSector, for a sector that lies past an image's early end.
type lostEndError struct{ cause error }

func (e *lostEndError) Error() string   { return fmt.Sprintf("%v: %v", ErrNoSector, e.cause) }
func (e *lostEndError) Unwrap() []error { return []error{ErrNoSector, e.cause} }

// A kindError has a text of its own, and also matches a more general error.
type kindError struct {
	text    string
	general error
}

func kindOf(general error, text string) error { return &kindError{text, general} }

func (e *kindError) Error() string { return e.text }
func (e *kindError) Unwrap() error { return e.general }

func cutShort(size, need int) error {
	return fmt.Errorf("%w: it has %d bytes and needs %d", fs.ErrCutShort, size, need)
}

// cannotHold reports that a container has no way to store a track.
func cannotHold(c *Container, cylinder, head int, what error) error {
	return fmt.Errorf("track %d, side %d: %s %w %w", cylinder, head, c, ErrCannotHold, what)
}

// mostBytes bounds what a compressed image unpacks to. The largest diskette holds
// less than 3 MiB.
const mostBytes = 4 << 20

var errTooLarge = kindOf(fs.ErrTooLarge, "it unpacks to more than 4 MiB, which no diskette holds")

// mostSectors is the most that a track may have, its repeated captures included.
const mostSectors = 255

func errRepeatedTrack(cylinder, head int) error {
	return fmt.Errorf("the image is broken: track %d, side %d occurs over and over", cylinder, head)
}
