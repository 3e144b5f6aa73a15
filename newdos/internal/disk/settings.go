package disk

import "encoding/binary"

// Settings is the third sector of BOOT/SYS: the PDRIVE table and the SYSTEM
// options. Data disks have it too, and its entry 0 then describes the disk itself.
type Settings [SectorSize]byte

// DriveEntries is the length of the PDRIVE table.
const DriveEntries = 10

const (
	driveEntrySize = 16

	// Every settings sector has this byte at this offset.
	signatureOffset = 0xEF
	signature       = 0xA5

	// SetSettings puts this mark on a data disk, in a byte that the original
	// leaves zero. See Disk.ChosenSettings.
	chosenOffset = 0xEE
	chosen       = 'D'

	// These bytes hold the options that the DOS copies into its memory.
	switchesOffset = 0xF0
	switchesLength = 4
)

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
	driveTSR        = 12
	driveTI         = 13
	driveTD         = 15
)

// Drive returns an entry of the PDRIVE table.
func (s *Settings) Drive(n int) Geometry {
	e := s[n*driveEntrySize:]
	return Geometry{
		TI: Flags(binary.LittleEndian.Uint16(e[driveTI:])), TD: DriveType(e[driveTD]),
		TC: int(e[driveTC]), SPT: int(e[driveSPT]), TSR: int(e[driveTSR]),
		GPL: int(e[driveGPL]), DDSL: int(e[driveDDSL]), DDGA: int(e[driveDDGA]),
	}
}

// SetDrive sets an entry of the PDRIVE table, whether it is valid or not.
func (s *Settings) SetDrive(n int, g Geometry) {
	e := g.Entry()
	copy(s[n*driveEntrySize:], e[:])
}

// Entry returns the geometry as the PDRIVE table holds it.
func (g Geometry) Entry() (e [driveEntrySize]byte) {
	e[driveFirstLump] = byte(g.DDSL)
	if g.GPL > 0 {
		e[driveLumps] = byte(g.Lumps())
	}
	e[driveController] = g.controllerByte()
	e[driveTC] = byte(g.TC)
	e[driveSPT] = byte(g.SPT)
	e[driveGPL] = byte(g.GPL)
	e[driveSelect] = g.selectByte()
	e[driveMedium] = g.mediumByte()
	e[driveDDSL] = byte(g.DDSL)
	e[driveDDGA] = byte(g.DDGA)
	e[driveTSR] = byte(g.TSR)
	binary.LittleEndian.PutUint16(e[driveTI:], uint16(g.TI))
	e[driveTD] = byte(g.TD)
	return e
}

// controllerByte has the step rate in bits 0-1, the interface in bits 2-4, and
// the flags K and H.
func (g Geometry) controllerByte() byte {
	const interfaceShift, otherDensity, headSettles = 2, 0x40, 0x80
	var number byte
	for i, flag := range []Flags{FlagA, FlagD, FlagB, FlagC, FlagE} {
		if g.TI&flag != 0 {
			number = byte(i + 1)
		}
	}
	b := byte(g.TSR&maxTSR) | number<<interfaceShift
	setBits(&b, otherDensity, g.TI&FlagK != 0)
	setBits(&b, headSettles, g.TI&FlagH != 0)
	return b
}

// selectByte is for the interfaces that have to be told the size of the drive.
func (g Geometry) selectByte() (b byte) {
	const selectsSize, eightInch = 0x80, 0x40
	if g.TI&(FlagB|FlagE) != 0 {
		b = selectsSize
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
	setBits(&b, fromOne, g.TI&FlagI != 0)
	setBits(&b, twoSided, g.TD&TwoSided != 0)
	setBits(&b, eightInch, g.TD&EightInch != 0)
	return b
}

// DefaultSettings returns the settings of a new disk with this geometry.
func DefaultSettings(own Geometry) Settings {
	var s Settings
	s[signatureOffset] = signature
	s.SetDrive(0, own)
	for n := 1; n < DriveEntries; n++ {
		s.SetDrive(n, Standard)
	}
	for _, o := range Options {
		s.Set(o, o.initial)
	}
	return s
}

// Settings returns the disk's settings. Disks of other systems have none.
func (d *Disk) Settings() (s Settings, ok bool) {
	data, err := d.ReadSector(settingsSector)
	s = Settings(data)
	return s, err == nil && s.isSigned() && !d.IsSibling()
}

func (s *Settings) isSigned() bool { return s[signatureOffset] == signature }

// ownDriveEntry returns the PDRIVE entry with which the disk describes itself.
// Someone may have changed the entry since the disk was formatted.
func (d *Disk) ownDriveEntry() (g Geometry, ok bool) {
	s, ok := d.Settings()
	return s.Drive(0), ok && s.Drive(0).GPL > 0
}

// Switches returns the bytes with the options that the DOS keeps in memory.
func (s *Settings) Switches() []byte { return s[switchesOffset:][:switchesLength] }

// ChosenSettings returns the disk's settings if they are meant to govern a
// machine. They are if the disk holds the system, or if SetSettings wrote them.
// Any other disk only has a copy from the machine that happened to format it.
func (d *Disk) ChosenSettings() (Settings, bool) {
	s, ok := d.Settings()
	return s, ok && (s[chosenOffset] == chosen || d.HasSystem())
}

// SetSettings replaces the disk's settings.
func (d *Disk) SetSettings(s Settings) error {
	if !d.HasSystem() {
		s[chosenOffset] = chosen
	}
	return d.WriteSector(settingsSector, s[:], false)
}

// HasSystem reports whether the disk holds SYS0/SYS, the part of NEWDOS/80 that
// stays in memory.
func (d *Disk) HasSystem() bool {
	f, err := d.Find(Name([]byte("SYS0    SYS")))
	return err == nil && f.System && !d.IsSibling()
}
