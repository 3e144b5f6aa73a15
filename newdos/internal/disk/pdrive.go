package disk

import (
	"encoding/binary"
	"math/bits"

	"example.com/dosfamily/fs/floppy"
)

// This file has the PDRIVE table, with which the settings sector begins.

// DriveEntries is the length of the PDRIVE table.
const DriveEntries = 10

const driveEntrySize = 16

// The offsets in an entry of the PDRIVE table. The original's disk driver uses
// only the first eight bytes. PDRIVE computes the bytes that are no field of
// Geometry from those that are.
const (
	driveFirstLump  = 0
	driveLumps      = 1
	driveController = 2
	driveTC         = 3
	driveSPT        = 4
	driveGPL        = 5
	driveSelect     = 6
	driveMedium     = 7
	driveDDSL       = 8
	driveDDGA       = 9
	driveUnused     = 10 // two bytes
	driveTSR        = 12
	driveTI         = 13
	driveTD         = 15
)

// Drive returns an entry of the PDRIVE table.
func (s *Settings) Drive(n int) Geometry {
	e := s.driveEntry(n)
	return Geometry{
		TI: Flags(binary.LittleEndian.Uint16(e[driveTI:])), TD: DriveType(e[driveTD]),
		TC: int(e[driveTC]), SPT: int(e[driveSPT]), TSR: int(e[driveTSR]),
		GPL: int(e[driveGPL]), DDSL: int(e[driveDDSL]), DDGA: int(e[driveDDGA]),
	}
}

func (s *Settings) driveEntry(n int) []byte { return s[n*driveEntrySize:][:driveEntrySize] }

// SetDrive sets an entry of the PDRIVE table, whether it is valid or not.
func (s *Settings) SetDrive(n int, g Geometry) {
	e := g.Entry()
	copy(e[driveUnused:driveTSR], s.driveEntry(n)[driveUnused:])
	copy(s.driveEntry(n), e[:])
}

// CopyDrive makes one entry of the PDRIVE table the same as another.
func (s *Settings) CopyDrive(to, from int) { copy(s.driveEntry(to), s.driveEntry(from)) }

// SetOwnDrive sets the entry with which a disk describes itself, as it is on a
// machine with the given settings.
func (s *Settings) SetOwnDrive(g Geometry, machine *Settings) {
	s.SetDrive(0, g)
	s.driveEntry(0)[driveSelect] = g.selectByte(g.TI | machine.interfaces())
}

// DeriveDrives does what PDRIVE does after a change. It computes the derived
// bytes of all entries, and clears the interface of each that has a fault.
func (s *Settings) DeriveDrives(modelIII bool) {
	for n := range DriveEntries {
		g := s.Drive(n)
		e := s.driveEntry(n)
		if g.Accepted(modelIII) {
			s.SetDrive(n, g)
		} else {
			e[driveController] &^= controllerInterface
		}
		e[driveSelect] = g.selectByte(s.interfaces())
	}
	if s.InterfacesClash() {
		// This keeps the real machine from starting with such a table.
		s.driveEntry(0)[driveController] = 0
	}
}

// interfaces returns the interfaces that the table names, apart from the
// standard one, which works together with any other.
func (s *Settings) interfaces() (all Flags) {
	for n := range DriveEntries {
		all |= s.Drive(n).TI
	}
	return all & (FlagH - 1) &^ FlagA
}

// InterfacesClash reports whether the table names interfaces that one machine
// cannot have together.
func (s *Settings) InterfacesClash() bool { return bits.OnesCount16(uint16(s.interfaces())) > 1 }

// asTabled returns the geometry as PDRIVE reckons with it. Flag M in double
// density stands for the smaller granules of Model III TRSDOS.
func (g Geometry) asTabled() Geometry {
	if g.TI&FlagM != 0 && g.density() == floppy.Double {
		g.family = ModelIIITRSDOS
	}
	return g
}

// Entry returns the geometry as the PDRIVE table holds it.
func (g Geometry) Entry() (e [driveEntrySize]byte) {
	g = g.asTabled()
	e[driveFirstLump] = byte(g.DDSL)
	if g.GPL > 0 {
		e[driveLumps] = byte(g.Lumps())
	}
	e[driveController] = g.controllerByte()
	e[driveTC] = byte(g.TC)
	e[driveSPT] = byte(g.SPT)
	e[driveGPL] = byte(g.GPL)
	e[driveSelect] = g.selectByte(g.TI)
	e[driveMedium] = g.mediumByte()
	e[driveDDSL] = byte(g.DDSL)
	e[driveDDGA] = byte(g.DDGA)
	e[driveTSR] = byte(g.TSR)
	binary.LittleEndian.PutUint16(e[driveTI:], uint16(g.TI))
	e[driveTD] = byte(g.TD)
	return e
}

// controllerInterface is the part of driveController that numbers the interface.
const controllerInterface = 0x1C

// controllerByte has the step rate in bits 0-1, the interface in bits 2-4, and
// the flags M, K and H.
func (g Geometry) controllerByte() byte {
	const interfaceShift, trsdos, otherDensity, headSettles = 2, 0x20, 0x40, 0x80
	var number byte
	for i, flag := range []Flags{FlagA, FlagD, FlagB, FlagC, FlagE} {
		if g.TI&flag != 0 {
			number = byte(i + 1)
		}
	}
	b := byte(g.TSR&maxTSR) | number<<interfaceShift
	setBits(&b, trsdos, g.TI&FlagM != 0)
	setBits(&b, otherDensity, g.TI&FlagK != 0)
	setBits(&b, headSettles, g.TI&FlagH != 0)
	return b
}

// selectByte returns what a machine with those interfaces is told when the drive
// is selected. Some interfaces must know its size, and D also its density.
func (g Geometry) selectByte(interfaces Flags) (b byte) {
	switch {
	case interfaces&(FlagB|FlagE) != 0:
		const always, eightInch = 0x80, 0x40
		b = always
		setBits(&b, eightInch, g.TD&EightInch != 0)
	case interfaces&FlagD != 0:
		const always, doubleDensity, eightInch = 0xFC, 0x02, 0x01
		b = always
		setBits(&b, doubleDensity, g.TD&DoubleDensity != 0)
		setBits(&b, eightInch, g.TD&EightInch != 0)
	}
	return b
}

// mediumByte describes the diskette.
func (g Geometry) mediumByte() (b byte) {
	const doubleDensity, skipsTrack0, doubleStep, fromOne, twoSided, eightInch = 0x01, 0x02, 0x04, 0x10, 0x40, 0x80
	setBits(&b, doubleDensity, g.TD&DoubleDensity != 0)
	setBits(&b, skipsTrack0, g.TI&(FlagJ|FlagK) != 0)
	setBits(&b, doubleStep, g.TI&FlagL != 0)
	setBits(&b, fromOne, g.TI&FlagI != 0 || g.family == ModelIIITRSDOS)
	setBits(&b, twoSided, g.TD&TwoSided != 0)
	setBits(&b, eightInch, g.TD&EightInch != 0)
	return b
}

// The drives that each model's interfaces can work, by the letter in TI.
var (
	modelIInterfaces = map[Flags]DriveType{
		FlagA: TwoSided,
		FlagB: TwoSided | EightInch,
		FlagC: TwoSided | DoubleDensity,
		FlagE: allProperties,
	}
	modelIIIInterfaces = map[Flags]DriveType{
		FlagA: TwoSided | DoubleDensity,
		FlagD: allProperties,
	}
)

// modelIIIEightInchSectors is how many sectors the Model III fits on one side of
// an 8-inch track in double density.
const modelIIIEightInchSectors = 30

// Accepted reports whether PDRIVE finds no fault with an entry, on a Model I or
// a Model III. PDRIVE demands less than Validate does.
func (g Geometry) Accepted(modelIII bool) bool {
	g = g.asTabled()
	interfaces := modelIInterfaces
	maxSPT := g.TD.maxSPT()
	if modelIII {
		interfaces = modelIIIInterfaces
		if g.TD&EightInch != 0 && g.TD&DoubleDensity != 0 {
			maxSPT = modelIIIEightInchSectors * g.sides()
		}
	}
	abilities, known := interfaces[g.TI&controllerFlags]
	switch {
	case !known, g.TI&^allFlags != 0, g.TD&^abilities != 0:
		return false
	case g.SPT > maxSPT, g.TSR > maxTSR:
		return false
	case g.family == ModelIIITRSDOS && g.GPL != trsdosTrackGranules:
		return false
	case g.GPL < 1, g.GPL > MaxGPL, g.DDGA < MinDDGA, g.DDGA > MaxDDGA:
		return false
	}
	granules := g.Sectors() / g.family.granuleSectors()
	return granules <= MaxLumps*g.GPL && g.directoryExtent().end() <= granules
}
