package disk

// Settings is the third sector of BOOT/SYS: the PDRIVE table and the SYSTEM
// options. Data disks have it too, and its entry 0 then describes the disk itself.
type Settings [SectorSize]byte

const (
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
