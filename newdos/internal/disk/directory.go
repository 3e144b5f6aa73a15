package disk

import (
	"errors"
	"fmt"
	iofs "io/fs"
	"iter"
	"math"
)

// This file reads the directory. Files are entered and killed in files.go.

// The errors of the directory.
var (
	ErrDirectoryRead = errors.New("the directory is unreadable")
	ErrBrokenChain   = errors.New("the chain of directory entries is broken")
)

// The sectors of the directory, counted from its start.
const (
	gatSector        = 0
	hitSector        = 1
	firstEntrySector = 2
)

// A DEC is an entry's place in the directory, and its index in the HIT. Bits 0-4
// number the entry's sector among the entry sectors, and bits 5-7 its position
// in that sector.
type DEC byte

const (
	bootDEC      DEC = 0 // of BOOT/SYS
	directoryDEC DEC = 1 // of DIR/SYS

	usualEntrySectors = 8
	entriesPerSector  = SectorSize / entrySize
	decSectors        = 32 // how many sectors a DEC can tell apart

	// hitExtraSectors is where NEWDOS/80's HIT counts the entry sectors beyond
	// the usual ones. Its directory is too short for an entry to have this DEC.
	hitExtraSectors = 0x1F
)

func (dec DEC) sector() int { return int(dec) % decSectors }
func (dec DEC) offset() int { return int(dec) / decSectors * entrySize }

// entrySectors returns the number of sectors that hold entries.
func (d *Disk) entrySectors() int {
	return min(max(d.geometry.directorySectors()-firstEntrySector, 0), decSectors)
}

// placesIn yields the DECs of one entry sector.
func (d *Disk) placesIn(sector int) iter.Seq[DEC] {
	first, step, count := sector, decSectors, entriesPerSector
	if d.Family() == ModelIIITRSDOS {
		first, step, count = sector*trsdosSectorEntries, 1, trsdosSectorEntries
	}
	return func(yield func(DEC) bool) {
		for i := range count {
			if !yield(DEC(first + i*step)) {
				return
			}
		}
	}
}

// sectorOf returns the entry sector that a place is in.
func (d *Disk) sectorOf(dec DEC) int {
	if d.Family() == ModelIIITRSDOS {
		return int(dec) / trsdosSectorEntries
	}
	return dec.sector()
}

// entryIn cuts the entry at a place out of its sector.
func (d *Disk) entryIn(sector []byte, dec DEC) entry {
	if d.Family() == ModelIIITRSDOS {
		return sector[int(dec)%trsdosSectorEntries*trsdosEntrySize:][:trsdosEntrySize]
	}
	return sector[dec.offset():][:entrySize]
}

// directorySector returns a sector of the directory. It returns what could be
// read even with an error, so that one bad sector hides as few files as it can.
func (d *Disk) directorySector(n int) ([]byte, error) {
	data, err := d.ReadSector(d.geometry.directoryStart() + n)
	switch {
	case err != nil:
		return data, fmt.Errorf("%w: %w", ErrDirectoryRead, err)
	case n == gatSector && isBlank(data):
		return data, errBlankGAT
	case n == hitSector && isBlank(data) && d.Family() != ModelIIITRSDOS: // Its directory can be quite empty.
		return data, errBlankHIT
	}
	return data, nil
}

var (
	errBlankGAT = fmt.Errorf("%w: the sector with the allocation table is blank", ErrDirectoryRead)
	errBlankHIT = fmt.Errorf("%w: the sector with the hashes of the names is blank", ErrDirectoryRead)
)

// directoryError returns the error of the first bad sector of the directory.
func (d *Disk) directoryError() error {
	for n := range firstEntrySector + d.entrySectors() {
		if _, err := d.directorySector(n); err != nil {
			return err
		}
	}
	return nil
}

// hit returns the HIT. If it is bad, Files says so and the disk is write-protected.
func (d *Disk) hit() []byte {
	data, _ := d.directorySector(hitSector)
	return data
}

// entry returns the entry at a place, which the caller must not change. With an
// error it returns what could be read, or zeros.
func (d *Disk) entry(dec DEC) (entry, error) {
	if d.sectorOf(dec) >= d.entrySectors() {
		return d.entryIn(make([]byte, SectorSize), dec), ErrBrokenChain
	}
	data, err := d.directorySector(firstEntrySector + d.sectorOf(dec))
	return d.entryIn(data, dec), err
}

// entries yields every entry in directory order, as far as it can be read.
func (d *Disk) entries() iter.Seq2[DEC, entry] {
	return func(yield func(DEC, entry) bool) {
		for sector := range d.entrySectors() {
			data, _ := d.directorySector(firstEntrySector + sector) // See directoryError.
			for dec := range d.placesIn(sector) {
				if !yield(dec, d.entryIn(data, dec)) {
					return
				}
			}
		}
	}
}

// trustedHIT returns the HIT if it decides which files exist, as it does for
// NEWDOS/80. It returns nil if the entries alone decide: on a sibling's disk,
// and where the HIT is lost.
func (d *Disk) trustedHIT() []byte {
	hit, err := d.directorySector(hitSector)
	if err != nil || d.IsSibling() {
		return nil
	}
	return hit
}

// primaries yields the primary entry of each file, in directory order.
func (d *Disk) primaries() iter.Seq2[DEC, entry] {
	return func(yield func(DEC, entry) bool) {
		hit := d.trustedHIT()
		for dec, e := range d.entries() {
			if e.isPrimary() && (hit == nil || hit[dec] != 0) && !yield(dec, e) {
				return
			}
		}
	}
}

// Files returns the files in directory order. If a sector of the directory is
// bad, it returns the files that it can make out, and ErrDirectoryRead.
func (d *Disk) Files() ([]File, error) {
	var files []File
	for dec, e := range d.primaries() {
		files = append(files, d.fileIn(dec, e))
	}
	return files, d.directoryError()
}

// File returns the file at a place in the directory.
func (d *Disk) File(dec DEC) (File, error) {
	e, err := d.entry(dec)
	if err == nil && !e.isPrimary() {
		err = iofs.ErrNotExist
	}
	return d.fileIn(dec, e), err
}

// Find looks a name up as the DOS does, through the HIT. So it misses a file
// whose hash there is wrong.
func (d *Disk) Find(name Name) (File, error) {
	hit := d.trustedHIT()
	if hit == nil {
		return d.findByEntries(name)
	}
	hash := name.hash()
	for dec := range DEC(math.MaxUint8) {
		if hit[dec] != hash || dec.sector() >= d.entrySectors() {
			continue
		}
		e, err := d.entry(dec)
		if err != nil || e.isPrimary() && e.name() == name {
			return d.fileIn(dec, e), err
		}
	}
	return File{}, iofs.ErrNotExist
}

func (d *Disk) findByEntries(name Name) (File, error) {
	for dec, e := range d.primaries() {
		if e.name() == name {
			return d.File(dec)
		}
	}
	return File{}, iofs.ErrNotExist
}

// FreeEntries returns the number of directory entries that a new file could take.
func (d *Disk) FreeEntries() (free int) {
	hit, hitErr := d.directorySector(hitSector)
	for dec, e := range d.entries() {
		taken := hit[dec] != 0
		if hitErr != nil {
			taken = e[entryKind]&kindInUse != 0
		}
		if !taken && !(d.Family() == LDOS && d.ldosReserves(dec)) {
			free++
		}
	}
	return free
}

// IsFree reports whether the directory has that place, and no entry in it.
func (d *Disk) IsFree(dec DEC) bool { return dec.sector() < d.entrySectors() && d.hit()[dec] == 0 }

// Summary returns what the DOS copies from a file's entry into a program's file
// control block when it opens the file.
func (d *Disk) Summary(dec DEC) (flags byte, extents []byte) {
	e, _ := d.entry(dec) // Opening the file has read the entry already.
	if !d.IsSibling() {
		flags = e[entryFlags]
	}
	return flags, e[entryExtents:entryLinkMark]
}
