// Package disk is PTDOS's file system on a diskette of the Helios II drive, and
// the .svh image files that hold such diskettes.
//
// The Helios can join neighbouring sectors into one block, and each file chooses
// the size of its blocks. A block starts with a header, which has the file's ID
// and points to the next block and to the previous one. Track 25 is the
// directory, and the file FSMAP says which sectors are free.
//
// Each method that changes the disk checks all it needs first, so one that
// fails has changed nothing.
package disk

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/ptdos/internal/global"
)

// The files that are the disk's own structure.
const (
	directoryName = "DIRECTRY"
	freeMapName   = "FSMAP"
	nextIDName    = "NEXTID"
	settingsName  = "SYSGLOBL"
)

var structureNames = []string{directoryName, freeMapName, nextIDName, settingsName}

// Errors of a whole disk.
var (
	ErrUnformatted = fs.ErrUnformatted
	ErrDirectory   = fmt.Errorf("%w: part of the directory is unreadable", fs.ErrDamaged)
	ErrNoIDs       = fmt.Errorf("%w: all file IDs have been used", fs.ErrNoSpace)
)

// A Disk is a diskette in memory.
type Disk struct {
	medium
	isListing bool   // the image is a byte listing
	source    []byte // the image, if it cannot be made again from the medium
	cutOff    int    // how many sectors lie past the end of an image that is cut short
	guard     fs.Guard

	directory [PerTrack][]*File
	fault     error // ErrUnformatted or ErrDirectory
	free      freeMap
	bitOrder  bitOrder
}

// Decode reads an .svh image or a byte listing. A listing is write-protected, and
// so is an image that is cut short.
func Decode(image []byte) (*Disk, error) {
	switch {
	case bytes.HasPrefix(image, []byte(svhMagic)):
		return fromSVH(image)
	case bytes.HasPrefix(image, []byte(bytMagic)):
		return fromListing(image)
	}
	return nil, errors.New("it has no Helios header, as an SVH image or a byte listing does")
}

func fromSVH(image []byte) (*Disk, error) {
	m, err := decodeSVH(image)
	if err != nil {
		return nil, err
	}
	d := &Disk{medium: m}
	if d.flaggedProtected() {
		d.guard.Protect(errors.New("the image is flagged so"))
	}
	if len(image) < svhSize {
		d.source = image
		d.cutOff = Sectors - wholeSectors(image)
	}
	if d.isBlank() {
		d.fault = ErrUnformatted
		return d, nil
	}
	if len(image) < svhSize {
		return d.loadCutShort(cutShort(image))
	}
	return d, d.load()
}

// loadCutShort is load for an image that lacks its end, which the error describes.
func (d *Disk) loadCutShort(cut error) (*Disk, error) {
	d.guard.Protect(cut)
	if d.load() != nil {
		return nil, fmt.Errorf("%w; its directory is missing", cut)
	}
	return d, nil
}

func fromListing(listing []byte) (*Disk, error) {
	m, err := decodeBYT(listing)
	d := &Disk{medium: m, isListing: true, source: listing}
	if err == errListingCut {
		return d.loadCutShort(err)
	}
	if err != nil {
		return nil, err
	}
	d.guard.Protect(errors.New("it is a byte listing; convert it to svh"))
	if d.isConditioned() {
		d.fault = ErrUnformatted
		return d, nil
	}
	return d, d.load()
}

// load reads the directory and the map of free sectors, and protects a disk that
// is unsafe to write.
func (d *Disk) load() error {
	if d.readDirectory() == 0 {
		return fmt.Errorf("it is a Helios diskette, but track %d has no PTDOS directory", directoryTrack)
	}
	var w walker
	for _, f := range d.Files() {
		w.follow(f)
	}
	d.readFreeMap()
	if err := d.census(false).Unsafe(); err != nil {
		d.guard.Protect(err)
	}
	return nil
}

// structureSpec is that of the disk's own files, which users may only read.
var structureSpec = Spec{TypeSystem, SectorSize, NoKill | NoWrite | NoInfo | NoReattribute | NoRename | NoResize}

// New returns a formatted diskette with these settings.
func New(settings global.Area) *Disk {
	d := &Disk{medium: formattedMedium()}
	for track := range d.free {
		d.free[track] = wholeTrack
	}
	firstFreeID := uint16(len(structureNames) + 1)
	for i, own := range []struct {
		name        string
		firstSector int
		contents    []byte
	}{
		{directoryName, directoryTrack * PerTrack, make([]byte, PerTrack*SectorSize)},
		{freeMapName, 0, make([]byte, freeMapSize)},
		{nextIDName, 1, le.AppendUint16(nil, firstFreeID)},
		{settingsName, 2, settings[:]},
	} {
		f := d.enter(0, own.name, uint16(i+1), structureSpec)
		for block := range slices.Chunk(own.contents, SectorSize) {
			f.appendBlock(placeOf(own.firstSector+f.Blocks()), block)
		}
	}
	for sector := range d.directory {
		d.writeDirectory(sector)
	}
	d.writeFreeMap()
	return d
}

// Conditioned returns a diskette whose sectors are marked out, but that has no
// directory. It can only be formatted or copied to.
func Conditioned() *Disk {
	d := &Disk{medium: unrecordedMedium(), fault: ErrUnformatted}
	d.condition()
	return d
}

// CopyOnto returns a track-for-track copy of d, in the image file of old, whose
// free-text label it keeps. Bad sectors stay bad.
func (d *Disk) CopyOnto(old *Disk) (*Disk, error) {
	return Decode((&medium{head: old.head, tail: old.tail, tracks: d.tracks}).image())
}

// Difference returns the first sector in which two diskettes differ.
func (d *Disk) Difference(other *Disk) (Place, bool) {
	for n := range Sectors {
		if !sameSector(d.record(n), other.record(n)) {
			return placeOf(n), true
		}
	}
	return 0, false
}

// Unreadable lists the bad sectors.
func (d *Disk) Unreadable() (bad []Place) {
	for n := range Sectors {
		if d.unreadable(n) {
			bad = append(bad, placeOf(n))
		}
	}
	return bad
}

// Fault returns why some or all of the directory cannot be read, or nil.
func (d *Disk) Fault() error { return d.fault }

// Container implements fs.Disk.
func (d *Disk) Container() string {
	if d.isListing {
		return "byt"
	}
	return container
}

// Volumes implements fs.Disk.
func (d *Disk) Volumes() []fs.Volume { return []fs.Volume{volume{d}} }

// Guard implements fs.Disk.
func (d *Disk) Guard() *fs.Guard { return &d.guard }

// Bytes implements fs.Disk.
func (d *Disk) Bytes() ([]byte, error) {
	if d.source != nil {
		return d.source, nil
	}
	return d.image(), nil
}

// writable returns why the files on the disk cannot be changed, or nil.
func (d *Disk) writable() error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	return d.fault
}
