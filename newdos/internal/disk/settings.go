package disk

import "encoding/binary"

// Settings is the third sector of BOOT/SYS: the PDRIVE table and the SYSTEM
// options. Data disks have it too, and its entry 0 then describes the disk itself.
type Settings [SectorSize]byte

// DriveEntries is the length of the PDRIVE table.
const DriveEntries = 10

const (
	driveEntrySize  = 16
	signatureOffset = 0xEF
	signature       = 0xA5

	// The original leaves this byte zero. See Disk.ChosenSettings.
	chosenOffset = 0xEE
	chosen       = 'D'

	switchesOffset = 0xF0
)

// Offsets in an entry of the PDRIVE table. The original works from the first
// eight bytes, and derives those without a name in Geometry from the others.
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
	when := func(condition bool, bits byte) byte { return byte(bit(condition)) * bits }
	has := func(f Flags) bool { return g.TI&f != 0 }
	e[driveFirstLump], e[driveDDSL], e[driveDDGA] = byte(g.DDSL), byte(g.DDSL), byte(g.DDGA)
	e[driveTC], e[driveSPT], e[driveGPL], e[driveTSR], e[driveTD] = byte(g.TC), byte(g.SPT), byte(g.GPL), byte(g.TSR), byte(g.TD)
	binary.LittleEndian.PutUint16(e[driveTI:], uint16(g.TI))
	if g.GPL > 0 {
		e[driveLumps] = byte(g.Lumps())
	}
	controller := max(when(has(FlagA), 1), when(has(FlagD), 2), when(has(FlagB), 3), when(has(FlagC), 4), when(has(FlagE), 5))
	e[driveController] = byte(g.TSR&3) | controller<<2 | when(has(FlagK), 0x40) | when(has(FlagH), 0x80)
	e[driveSelect] = when(has(FlagB|FlagE), 0x80|when(g.TD&EightInch != 0, 0x40))
	e[driveMedium] = when(g.TD&DoubleDensity != 0, 0x01) | when(has(FlagJ|FlagK), 0x02) | when(has(FlagL), 0x04) |
		when(has(FlagI), 0x10) | when(g.TD&TwoSided != 0, 0x40) | when(g.TD&EightInch != 0, 0x80)
	return e
}

// An Option is one of the SYSTEM options.
type Option struct {
	Name    string
	offset  int
	mask    byte // of an option that is Y or N; 0 for a number
	wide    bool // a number of two bytes
	initial int
}

// IsSwitch reports whether the option is Y or N, which Get and Set have as 1 or 0.
func (o Option) IsSwitch() bool { return o.mask != 0 }

// Options lists the SYSTEM options of both models in the original's order.
var Options = []Option{
	{"AA", 0xF0, 0x80, false, 0}, {"AB", 0xF0, 0x40, false, 0}, {"AC", 0xF8, 0x80, false, 1},
	{"AD", 0xF8, 0x40, false, 1}, {"AE", 0xF8, 0x20, false, 1}, {"AF", 0xF8, 0x10, false, 1},
	{"AG", 0xF0, 0x20, false, 0}, {"AI", 0xF0, 0x10, false, 1}, {"AJ", 0xF8, 0x02, false, 1},
	{"AL", 0xA0, 0, false, 4}, {"AM", 0xA6, 0, false, 10}, {"AN", 0xA2, 0, false, 0},
	{"AO", 0xA3, 0, false, 0}, {"AP", 0xD0, 0, true, 0}, {"AQ", 0xF8, 0x04, false, 1},
	{"AR", 0xF0, 0x02, false, 0}, {"AS", 0xF0, 0x01, false, 0}, {"AT", 0xF1, 0x80, false, 1},
	{"AU", 0xF8, 0x01, false, 1}, {"AV", 0xA7, 0, false, 30}, {"AW", 0xA1, 0, false, 2},
	{"AX", 0xA8, 0, false, 255}, {"AY", 0xF9, 0x80, false, 0}, {"AZ", 0xF9, 0x40, false, 0},
	{"BA", 0xF9, 0x20, false, 0}, {"BB", 0xF9, 0x10, false, 0}, {"BC", 0xF1, 0x40, false, 1},
	{"BD", 0xF9, 0x08, false, 1}, {"BE", 0xF1, 0x20, false, 1}, {"BF", 0xF9, 0x04, false, 1},
	{"BG", 0xF9, 0x02, false, 1}, {"BH", 0xF9, 0x01, false, 1}, {"BI", 0xA5, 0, false, 0},
	{"BJ", 0xA9, 0, false, 1}, {"BK", 0xF1, 0x10, false, 1}, {"BM", 0xF1, 0x08, false, 1},
	{"BN", 0xFA, 0x80, false, 0},
}

// Max returns the option's highest value.
func (o Option) Max() int {
	switch {
	case o.IsSwitch():
		return 1
	case o.wide:
		return 0xFFFF
	}
	return 0xFF
}

// OptionNamed returns the option with that name, such as "AA".
func OptionNamed(name string) (Option, bool) {
	for _, o := range Options {
		if o.Name == name {
			return o, true
		}
	}
	return Option{}, false
}

// Get returns an option's value.
func (s *Settings) Get(o Option) int {
	switch {
	case o.IsSwitch():
		return bit(s[o.offset]&o.mask != 0)
	case o.wide:
		return int(binary.LittleEndian.Uint16(s[o.offset:]))
	}
	return int(s[o.offset])
}

// Set sets an option's value.
func (s *Settings) Set(o Option, value int) {
	switch {
	case o.IsSwitch():
		s[o.offset] = s[o.offset]&^o.mask | byte(bit(value != 0))*o.mask
	case o.wide:
		binary.LittleEndian.PutUint16(s[o.offset:], uint16(value))
	default:
		s[o.offset] = byte(value)
	}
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
	return Settings(data), err == nil && data[signatureOffset] == signature
}

// Switches returns the bytes with the options that the DOS keeps in memory.
func (s *Settings) Switches() []byte { return s[switchesOffset:][:4] }

// ChosenSettings returns the disk's settings if they are meant to govern a
// machine: if it holds the system, or they were set with SetSettings. Any other
// disk has just a copy from the machine that happened to format it.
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

// HasSystem reports whether the disk holds the resident part of the DOS.
func (d *Disk) HasSystem() bool {
	f, err := d.Find(Name([]byte("SYS0    SYS")))
	return err == nil && f.System
}
