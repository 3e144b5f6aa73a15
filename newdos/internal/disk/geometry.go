package disk

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.com/dosfamily/fs/floppy"
)

// A Geometry is one entry of the PDRIVE table, with the original's names.
type Geometry struct {
	TI   Flags
	TD   DriveType
	TC   int // tracks, less track 0 with FlagJ or FlagK
	SPT  int // sectors on a track, both sides together
	TSR  int // step rate
	GPL  int // granules in a lump
	DDSL int // the directory's first lump
	DDGA int // the directory's granules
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

// Letters are those that the table can hold for TI and TD, though not all have
// a meaning.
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
	for c := byte('A'); f != 0; c, f = c+1, f>>1 {
		if f&1 != 0 {
			letters = append(letters, c)
		}
	}
	return string(letters)
}

// A DriveType is the letter of TD, counted from 0 for A. Its bits are these.
type DriveType byte

// The properties of a drive type.
const (
	EightInch DriveType = 1 << iota
	TwoSided
	DoubleDensity
)

func (t DriveType) String() string { return string(rune('A' + t)) }

// maxSPT returns the most sectors that fit on a track.
func (t DriveType) maxSPT() int { return [...]int{10, 17, 20, 34, 18, 26, 36, 52}[t&7] }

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

// Accepted reports whether PDRIVE finds no fault with an entry, on a Model I or
// a Model III. That is less than Validate demands.
func (g Geometry) Accepted(modelIII bool) bool {
	const anyDrive = EightInch | TwoSided | DoubleDensity
	abilities := map[Flags]DriveType{FlagA: TwoSided, FlagB: TwoSided | EightInch, FlagC: TwoSided | DoubleDensity, FlagE: anyDrive}
	if modelIII {
		abilities = map[Flags]DriveType{FlagA: TwoSided | DoubleDensity, FlagD: anyDrive}
	}
	able, known := abilities[g.TI&controllerFlags]
	return known && g.TI&^allFlags == 0 && g.TD&^able == 0 && g.SPT <= g.TD.maxSPT() && g.TSR <= maxTSR &&
		g.GPL > 0 && g.GPL <= MaxGPL && g.DDGA >= MinDDGA && g.DDGA <= MaxDDGA &&
		g.Sectors()/SectorsPerGranule <= MaxLumps*g.GPL && g.DDSL < g.Lumps()
}

// ErrDirectoryPlace reports a geometry whose directory does not fit the disk.
var ErrDirectoryPlace = errors.New("DDSL puts the directory outside the disk, or on the boot sector")

// Validate says what is wrong with a geometry for a diskette to be formatted.
func (g Geometry) Validate() error {
	switch {
	case g.TD > EightInch|TwoSided|DoubleDensity:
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
		return fmt.Errorf("there are more than %d lumps; raise GPL", MaxLumps)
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
		i := strings.Index("ABCDEFGH", value)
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
	return map[string]*int{"TC": &g.TC, "SPT": &g.SPT, "TSR": &g.TSR, "GPL": &g.GPL, "DDSL": &g.DDSL, "DDGA": &g.DDGA}[field]
}

// Sectors returns the number of relative sectors.
func (g Geometry) Sectors() int { return g.TC * g.SPT }

// Granules returns the number of granules that the GAT can allocate.
func (g Geometry) Granules() int { return min(g.Sectors()/SectorsPerGranule, MaxLumps*g.GPL) }

// Lumps returns the number of lumps, of which the last may be short.
func (g Geometry) Lumps() int { return (g.Granules() + g.GPL - 1) / g.GPL }

func (g Geometry) sides() int { return 1 + bit(g.TD&TwoSided != 0) }

func (g Geometry) density() floppy.Density {
	if g.TD&DoubleDensity != 0 {
		return floppy.Double
	}
	return floppy.Single
}

func (g Geometry) firstTrack() int { return bit(g.TI&(FlagJ|FlagK) != 0) }
func (g Geometry) step() int       { return 1 + bit(g.TI&FlagL != 0) }

func (g Geometry) address(sector int) floppy.Address {
	perSide := g.SPT / g.sides()
	return floppy.Address{
		Cylinder: (sector/g.SPT + g.firstTrack()) * g.step(),
		Head:     sector % g.SPT / perSide,
		Number:   sector%perSide + bit(g.TI&FlagI != 0),
		Density:  g.density(),
	}
}

func (g Geometry) directoryStart() int { return g.DDSL * g.GPL * SectorsPerGranule }

// InDirectory reports whether a relative sector is one of the directory.
func (g Geometry) InDirectory(sector int) bool {
	return sector >= g.directoryStart() && sector < g.directoryStart()+g.DDGA*SectorsPerGranule
}

// directoryMark is FA where the controller can write it.
func (g Geometry) directoryMark() floppy.Mark {
	if g.density() == floppy.Single {
		return floppy.MarkFA
	}
	return floppy.MarkDeleted
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
