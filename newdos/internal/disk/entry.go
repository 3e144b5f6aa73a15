package disk

import "encoding/binary"

// An entry is the 32 bytes of a primary entry (FPDE) or an extension (FXDE).
type entry [entrySize]byte

// Offsets in an entry.
const (
	entryKind     = 0x00
	entryFlags    = 0x01 // of an extension: the DEC of the entry before it
	entryEOFByte  = 0x03
	entryLRL      = 0x04
	entryName     = 0x05
	entryUpdate   = 0x10
	entryAccess   = 0x12
	entrySectors  = 0x14 // a partly filled last one included
	entryExtents  = 0x16
	entryLinkMark = 0x1E
	entryLink     = 0x1F
	entrySize     = 0x20
)

// Bits of entryKind.
const (
	kindExtension = 0x80
	kindSystem    = 0x40
	kindInUse     = 0x10
	kindInvisible = 0x08
	kindLevel     = 0x07
)

// Bits of entryFlags.
const (
	flagNoGrow   = 0x80
	flagNoShrink = 0x40
	flagUpdated  = 0x20
)

const (
	extentsPerEntry = 4
	linkFollows     = 0xFE // in entryLinkMark
	noExtent        = 0xFF
)

func (e *entry) isPrimary() bool   { return e[entryKind]&(kindExtension|kindInUse) == kindInUse }
func (e *entry) isExtension() bool { return ^e[entryKind]&(kindExtension|kindInUse) == 0 }
func (e *entry) name() Name        { return Name(e[entryName:]) }

func (e *entry) word(offset int) uint16 { return binary.LittleEndian.Uint16(e[offset:]) }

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

// A File is a primary entry, less its extents.
type File struct {
	DEC    DEC
	Name   Name
	Size   int
	LRL    int // 1 to 256
	Level  Level
	Update Password
	Access Password

	System    bool
	Invisible bool
	Updated   bool // written since the flag was last reset
	NoGrow    bool // ASE=N
	NoShrink  bool // ASC=N: closing frees no space
}

// NewFile returns an empty file without protection, not yet in any directory.
func NewFile(name Name) File {
	return File{Name: name, LRL: SectorSize, Update: NoPassword, Access: NoPassword}
}

// IsStructure reports whether the file is BOOT/SYS or DIR/SYS. That goes by its
// place, because G-DOS has other names for them.
func (f File) IsStructure() bool { return f.DEC == bootDEC || f.DEC == directoryDEC }

func (e *entry) file(dec DEC) File {
	size := int(e.word(entrySectors)) * SectorSize
	if rest := int(e[entryEOFByte]); rest != 0 {
		size = max(size-SectorSize+rest, 0)
	}
	return File{
		DEC: dec, Name: e.name(), Size: size, LRL: int(e[entryLRL]-1) + 1, Level: Level(e[entryKind] & kindLevel),
		Update: Password(e.word(entryUpdate)), Access: Password(e.word(entryAccess)),
		System: e[entryKind]&kindSystem != 0, Invisible: e[entryKind]&kindInvisible != 0,
		Updated: e[entryFlags]&flagUpdated != 0, NoGrow: e[entryFlags]&flagNoGrow != 0, NoShrink: e[entryFlags]&flagNoShrink != 0,
	}
}

// setFile keeps the bits that File lacks, where other systems have a date.
func (e *entry) setFile(f File) {
	set := func(offset int, mask byte, on bool) { e[offset] = e[offset]&^mask | byte(bit(on))*mask }
	e[entryKind] = e[entryKind]&^kindLevel | kindInUse | byte(f.Level)
	set(entryKind, kindSystem, f.System)
	set(entryKind, kindInvisible, f.Invisible)
	set(entryFlags, flagUpdated, f.Updated)
	set(entryFlags, flagNoGrow, f.NoGrow)
	set(entryFlags, flagNoShrink, f.NoShrink)
	e[entryEOFByte], e[entryLRL] = byte(f.Size), byte(f.LRL)
	copy(e[entryName:], f.Name[:])
	binary.LittleEndian.PutUint16(e[entryUpdate:], uint16(f.Update))
	binary.LittleEndian.PutUint16(e[entryAccess:], uint16(f.Access))
	binary.LittleEndian.PutUint16(e[entrySectors:], uint16(SectorsFor(f.Size)))
}

// SectorsFor returns how many sectors hold size bytes.
func SectorsFor(size int) int { return (size + SectorSize - 1) / SectorSize }

// GranulesFor returns how many granules hold size bytes.
func GranulesFor(size int) int { return (size + GranuleSize - 1) / GranuleSize }

// An Extent is a run of granules. It is stored as a lump, and a byte with the
// first granule within that lump (bits 5-7) and the count less one.
type Extent struct{ First, Count int }

const (
	maxExtent        = 32
	extentFirstShift = 5
)

func (e *entry) extents(gpl int) (extents []Extent) {
	for i := entryExtents; i < entryLinkMark && e[i] < linkFollows; i += 2 {
		extents = append(extents, Extent{int(e[i])*gpl + int(e[i+1]>>extentFirstShift), int(e[i+1]%maxExtent) + 1})
	}
	return extents
}

// setExtents stores at most four extents, and ends the chain.
func (e *entry) setExtents(extents []Extent, gpl int) {
	for i := entryExtents; i < entrySize; i++ {
		e[i] = noExtent
	}
	for i, x := range extents {
		e[entryExtents+2*i], e[entryExtents+2*i+1] = byte(x.First/gpl), byte(x.First%gpl<<extentFirstShift|(x.Count-1))
	}
}
