package disk

import (
	"encoding/binary"
	"slices"
	"time"
)

// An entry is the bytes of a primary entry (the original's FPDE) or of an
// extension entry (FXDE). It is a part of its sector, and not a copy.
type entry []byte

// The offsets in an entry.
const (
	entryKind     = 0x00
	entryFlags    = 0x01
	entryPrevious = 0x01 // in an extension: the DEC of the entry that links to it
	entryMonth    = 0x01 // in a sibling's entry
	entryYear     = 0x02 // in a sibling's entry
	entryEOFByte  = 0x03 // the file's size modulo 256
	entryLRL      = 0x04
	entryName     = 0x05
	entryUpdate   = 0x10
	entryAccess   = 0x12
	entrySectors  = 0x14
	entryExtents  = 0x16
	entryLinkMark = 0x1E
	entryLink     = 0x1F // the DEC of the next extension
	entrySize     = 0x20
)

// The bits of entryKind.
const (
	kindExtension = 0x80
	kindSystem    = 0x40
	kindInUse     = 0x10
	kindInvisible = 0x08
	kindLevel     = 0x07
)

// The bits of entryFlags.
const (
	flagNoGrow   = 0x80
	flagNoShrink = 0x40
	flagUpdated  = 0x20
)

// An entryState is an entry's bits kindExtension and kindInUse. Killing a file
// clears kindInUse in each of its entries, and leaves the rest.
type entryState byte

const (
	killedPrimary   entryState = 0
	killedExtension entryState = kindExtension
	livePrimary     entryState = kindInUse
	liveExtension   entryState = kindExtension | kindInUse
)

func (e entry) state() entryState { return entryState(e[entryKind] & (kindExtension | kindInUse)) }
func (e entry) isPrimary() bool   { return e.state() == livePrimary }
func (e entry) isExtension() bool { return e.state() == liveExtension }
func (e entry) name() Name        { return Name(e[entryName:]) }

func (e entry) word(offset int) uint16 { return binary.LittleEndian.Uint16(e[offset:]) }

func (e entry) setWord(offset int, value uint16) { binary.LittleEndian.PutUint16(e[offset:], value) }

// A Level is how much a file's access password allows. Each allows less than
// the one before.
type Level byte

// The protection levels, named for the most that they allow.
const (
	LevelFull Level = iota
	LevelKill
	LevelRename
	_
	LevelWrite
	LevelRead
	LevelExec
	LevelLock
)

// MaxFileSize is the largest size that an entry can record.
const MaxFileSize = 0xFFFF * SectorSize

// A File is what a primary entry says, apart from the extents.
type File struct {
	DEC    DEC
	Name   Name
	Size   int
	LRL    int // the logical record length, from 1 to 256
	Level  Level
	Update Password // allows everything
	Access Password // allows as much as Level says

	System    bool
	Invisible bool
	Updated   bool // written since the flag was last reset
	NoGrow    bool // ASE=N: writing takes no further space
	NoShrink  bool // ASC=N: closing frees no space

	// Modified is zero unless the file is a sibling's, since NEWDOS/80 has no dates.
	Modified time.Time

	structure bool
}

// NewFile returns an empty file without protection, not yet in any directory.
func NewFile(name Name) File {
	return File{Name: name, LRL: SectorSize, Update: NoPassword, Access: NoPassword}
}

// IsStructure reports whether the file is BOOT/SYS or DIR/SYS.
func (f File) IsStructure() bool { return f.structure }

// fileIn decodes the primary entry that lies at a place in the directory.
func (d *Disk) fileIn(dec DEC, e entry) File {
	f := File{
		DEC:       dec,
		Name:      e.name(),
		Size:      e.size(d.sizeRule),
		LRL:       int(e[entryLRL]),
		Level:     Level(e[entryKind] & kindLevel),
		Update:    Password(e.word(entryUpdate)),
		Access:    Password(e.word(entryAccess)),
		System:    e[entryKind]&kindSystem != 0,
		Invisible: e[entryKind]&kindInvisible != 0,
		// The place decides, because G-DOS has other names for the two files.
		structure: dec == bootDEC || dec == directoryDEC,
	}
	if f.LRL == 0 {
		f.LRL = SectorSize
	}
	switch d.Family() {
	case LDOS:
		return d.ldosFile(f, e)
	case ModelIIITRSDOS:
		return trsdosFile(f, e)
	}
	f.Updated = e[entryFlags]&flagUpdated != 0
	f.NoGrow = e[entryFlags]&flagNoGrow != 0
	f.NoShrink = e[entryFlags]&flagNoShrink != 0
	return f
}

func (e entry) size(rule sizeRule) int {
	size := int(e.word(entrySectors))*SectorSize + int(e[entryEOFByte])
	if e[entryEOFByte] != 0 && rule == countsAllSectors {
		size -= SectorSize
	}
	return max(size, 0)
}

// setFile stores a file in its primary entry. It keeps the bits that File does
// not describe, because other systems have a date there.
func (e entry) setFile(f File) {
	e[entryKind] = e[entryKind]&^kindLevel | kindInUse | byte(f.Level)
	setBits(&e[entryKind], kindSystem, f.System)
	setBits(&e[entryKind], kindInvisible, f.Invisible)
	setBits(&e[entryFlags], flagUpdated, f.Updated)
	setBits(&e[entryFlags], flagNoGrow, f.NoGrow)
	setBits(&e[entryFlags], flagNoShrink, f.NoShrink)
	e[entryEOFByte] = byte(f.Size)
	e[entryLRL] = byte(f.LRL)
	copy(e[entryName:], f.Name[:])
	e.setWord(entryUpdate, uint16(f.Update))
	e.setWord(entryAccess, uint16(f.Access))
	e.setWord(entrySectors, uint16(SectorsFor(f.Size)))
}

// setBits sets or clears the bits of a mask.
func setBits(b *byte, mask byte, on bool) {
	*b &^= mask
	if on {
		*b |= mask
	}
}

// SectorsFor returns how many sectors hold size bytes.
func SectorsFor(size int) int { return (size + SectorSize - 1) / SectorSize }

// GranulesFor returns how many of NEWDOS/80's granules hold size bytes.
func GranulesFor(size int) int { return (size + GranuleSize - 1) / GranuleSize }

// An Extent is a run of granules. It is stored in two bytes. The first is a lump.
// The second has the first granule within that lump in bits 5-7, and the count
// less one in bits 0-4.
type Extent struct{ First, Count int }

const (
	extentSize       = 2
	extentsPerEntry  = 4
	extentFirstShift = 5
	maxExtent        = 32 // granules

	// These two stand in the place of a lump, and end an entry's extents.
	linkFollows = 0xFE // the next byte is the DEC of an extension
	noExtent    = 0xFF
)

// end returns the granule after the extent's last.
func (x Extent) end() int { return x.First + x.Count }

func (g Geometry) extent(lump, granules byte) Extent {
	return Extent{First: int(lump)*g.GPL + int(granules>>extentFirstShift), Count: int(granules%maxExtent) + 1}
}

// extents returns the extents that the entry itself holds.
func (e entry) extents(g Geometry) (extents []Extent) {
	end, decode := entryLinkMark, g.extent
	if g.family == ModelIIITRSDOS {
		end, decode = trsdosEntrySize, g.trsdosExtent
	}
	for pair := range slices.Chunk(e[entryExtents:end], extentSize) {
		if pair[0] >= linkFollows {
			break
		}
		extents = append(extents, decode(pair[0], pair[1]))
	}
	return extents
}

// link returns the extension entry that follows this entry, if there is one.
func (e entry) link(g Geometry) (next DEC, ok bool) {
	at := entryLinkMark
	switch g.family {
	case ModelIIITRSDOS:
		return 0, false
	case LDOS: // It may leave rubbish behind the end of the extents.
		at = entryExtents + extentSize*len(e.extents(g))
	}
	return DEC(e[at+1]), e[at] == linkFollows
}

// setExtents stores at most four extents, and ends the chain of entries.
func (e entry) setExtents(extents []Extent, g Geometry) {
	for i := entryExtents; i < entrySize; i++ {
		e[i] = noExtent
	}
	for i, x := range extents {
		pair := e[entryExtents+extentSize*i:]
		pair[0] = byte(x.First / g.GPL)
		pair[1] = byte(x.First%g.GPL<<extentFirstShift | (x.Count - 1))
	}
}
