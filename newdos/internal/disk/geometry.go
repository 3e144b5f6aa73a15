package disk

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.com/dosfamily/fs/floppy"
)

// A Geometry is one entry of the PDRIVE table, in which the original kept the
// shape of the disks in each drive. The fields have the original's names.
type Geometry struct {
	TI   Flags     // the type of interface
	TD   DriveType // the type of drive
	TC   int       // tracks, less track 0 with FlagJ or FlagK
	SPT  int       // sectors on a track, both sides together
	TSR  int       // step rate
	GPL  int       // granules in a lump
	DDSL int       // the directory's first lump
	DDGA int       // the directory's granules

	family Family // decides the size of a granule
}

// Flags is a set of the letters of TI, with A in bit 0.
type Flags uint16

// The letters A to E name the controller; the others are options.
const (
	FlagA Flags = 1 << iota
	FlagB
	FlagC
	FlagD
	FlagE
	_
	_
	FlagH // the head needs time to settle
	FlagI // sectors count from 1
	FlagJ // track 0 is not used
	FlagK // track 0 has the other density, and is not used
	FlagL // two steps for each track
	FlagM // a diskette of Model III TRSDOS

	controllerFlags = FlagA | FlagB | FlagC | FlagD | FlagE
	allFlags        = controllerFlags | FlagH | FlagI | FlagJ | FlagK | FlagL | FlagM
)

// Letters lists the letters that the table can hold for TI and TD. Not all of
// them have a meaning.
const Letters = "ABCDEFGHIJKLMNOP"

// ParseFlags parses letters such as "CK", and reports whether all have a meaning.
func ParseFlags(letters string) (f Flags, ok bool) {
	for _, c := range letters {
		if !strings.ContainsRune(Letters, c) {
			return 0, false
		}
		f |= 1 << (c - 'A')
	}
	return f, f != 0 && f&^allFlags == 0
}

func (f Flags) String() string {
	var letters []byte
	for i := range len(Letters) {
		if f&(1<<i) != 0 {
			letters = append(letters, Letters[i])
		}
	}
	return string(letters)
}

// A DriveType is the letter of TD, counted from 0 for A. Each of its bits is
// one property of the drive.
type DriveType byte

// The properties of a drive type.
const (
	EightInch DriveType = 1 << iota
	TwoSided
	DoubleDensity

	allProperties = EightInch | TwoSided | DoubleDensity
)

func (t DriveType) String() string { return string(rune('A' + t)) }

// maxSPT returns the most sectors that fit on a track.
func (t DriveType) maxSPT() int { return [...]int{10, 17, 20, 34, 18, 26, 36, 52}[t&allProperties] }

// Limits of a geometry.
const (
	MaxTracks = 96
	MinGPL    = 2
	MaxGPL    = 8
	MinDDGA   = 2
	MaxDDGA   = 6
	MaxLumps  = 192
	maxTSR    = 3
)

// The faults of a geometry for which the original has messages of its own.
var (
	ErrDirectoryPlace = errors.New("DDSL puts the directory outside the disk, or on the boot sector")
	ErrTooManyLumps   = fmt.Errorf("there are more than %d lumps; raise GPL", MaxLumps)
)

// Validate says what is wrong with a geometry for a diskette to be formatted.
func (g Geometry) Validate() error {
	switch {
	case g.TD > allProperties:
		return errors.New("TD must be from A to H")
	case g.TC < 1 || g.TC > MaxTracks:
		return fmt.Errorf("TC must be from 1 to %d", MaxTracks)
	case g.SPT < 1 || g.SPT > g.TD.maxSPT() || g.SPT%g.sides() != 0:
		return fmt.Errorf("SPT must be at most %d for TD=%v, and the same on each side", g.TD.maxSPT(), g.TD)
	case g.GPL < MinGPL || g.GPL > MaxGPL:
		return fmt.Errorf("GPL must be from %d to %d", MinGPL, MaxGPL)
	case g.DDGA < MinDDGA || g.DDGA > MaxDDGA:
		return fmt.Errorf("DDGA must be from %d to %d", MinDDGA, MaxDDGA)
	case g.Sectors()/SectorsPerGranule > MaxLumps*g.GPL:
		return ErrTooManyLumps
	case g.DDSL < 1 || g.DDSL*g.GPL+g.DDGA > g.Granules():
		return ErrDirectoryPlace
	}
	return nil
}

func (g Geometry) String() string {
	return fmt.Sprintf("TI=%v,TD=%v,TC=%d,SPT=%d,TSR=%d,GPL=%d,DDSL=%d,DDGA=%d",
		g.TI, g.TD, g.TC, g.SPT, g.TSR, g.GPL, g.DDSL, g.DDGA)
}

// Set sets one field, named as String shows it, and reports whether it could.
func (g *Geometry) Set(field, value string) (ok bool) {
	switch field {
	case "TI":
		g.TI, ok = ParseFlags(value)
		return ok
	case "TD":
		i := strings.Index(Letters[:allProperties+1], value)
		g.TD = DriveType(i)
		return len(value) == 1 && i >= 0
	}
	number := g.Number(field)
	n, err := strconv.ParseUint(value, 10, 8)
	if number == nil || err != nil {
		return false
	}
	*number = int(n)
	return true
}

// Number returns the numeric field of that name, or nil.
func (g *Geometry) Number(field string) *int {
	fields := map[string]*int{"TC": &g.TC, "SPT": &g.SPT, "TSR": &g.TSR, "GPL": &g.GPL, "DDSL": &g.DDSL, "DDGA": &g.DDGA}
	return fields[field]
}

// Sectors returns the number of relative sectors.
func (g Geometry) Sectors() int { return g.TC * g.SPT }

// Granules returns the number of granules that the GAT can allocate.
func (g Geometry) Granules() int { return min(g.Sectors()/g.family.granuleSectors(), MaxLumps*g.GPL) }

// Lumps returns the number of lumps, of which the last may be short.
func (g Geometry) Lumps() int { return (g.Granules() + g.GPL - 1) / g.GPL }

func (g Geometry) sides() int {
	if g.TD&TwoSided != 0 {
		return 2
	}
	return 1
}

func (g Geometry) sectorsPerSide() int { return g.SPT / g.sides() }

// withTwoSides returns the geometry that has a second side like this one's only side.
func (g Geometry) withTwoSides() Geometry {
	g.TD |= TwoSided
	g.SPT *= 2
	return g
}

func (g Geometry) density() floppy.Density {
	if g.TD&DoubleDensity != 0 {
		return floppy.Double
	}
	return floppy.Single
}

// otherDensity returns the density of track 0 with flag K.
func (g Geometry) otherDensity() floppy.Density {
	if g.density() == floppy.Double {
		return floppy.Single
	}
	return floppy.Double
}

// firstTrack returns the track on which relative sector 0 lies.
func (g Geometry) firstTrack() int {
	if g.TI&(FlagJ|FlagK) != 0 {
		return 1
	}
	return 0
}

// lowestSector returns the number of the first sector of a track.
func (g Geometry) lowestSector() int {
	if g.TI&FlagI != 0 {
		return 1
	}
	return 0
}

// address returns where a relative sector lies. The sectors of a cylinder count
// through side 0 and then through side 1.
func (g Geometry) address(sector int) floppy.Address {
	cylinder := sector/g.SPT + g.firstTrack()
	if g.TI&FlagL != 0 {
		cylinder *= 2
	}
	return floppy.Address{
		Cylinder: cylinder,
		Head:     sector % g.SPT / g.sectorsPerSide(),
		Number:   sector%g.sectorsPerSide() + g.lowestSector(),
		Density:  g.density(),
	}
}

func (g Geometry) directoryExtent() Extent { return Extent{First: g.DDSL * g.GPL, Count: g.DDGA} }
func (g Geometry) directoryStart() int     { return g.DDSL * g.GPL * g.family.granuleSectors() }
func (g Geometry) directorySectors() int   { return g.DDGA * g.family.granuleSectors() }

// InDirectory reports whether a relative sector is one of the directory.
func (g Geometry) InDirectory(sector int) bool {
	return sector >= g.directoryStart() && sector < g.directoryStart()+g.directorySectors()
}
