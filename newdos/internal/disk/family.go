package disk

import (
	"errors"
	"fmt"
)

// A Family is a group of TRS-80 systems that lay out their disks alike. All
// have a directory of GAT, HIT and entries, and the same hash of names.
//
//	                     NEWDOS  LDOS      ModelIIITRSDOS
//	sectors in a granule 5       6         3
//	a lump is            any     cylinder  track
//	bytes in an entry    32      32        48
//	extension entries    yes     yes       no
//
// The last two are called siblings. They are read, but never written.
type Family byte

const (
	// NEWDOS is NEWDOS/80, G-DOS, TRSDOS 2, and LDOS in single density.
	NEWDOS Family = iota

	// LDOS is LDOS, LS-DOS, TRSDOS 6 and DOSPLUS in double density.
	LDOS

	// ModelIIITRSDOS is TRSDOS 1.2 and 1.3.
	ModelIIITRSDOS
)

func (f Family) granuleSectors() int {
	switch f {
	case LDOS:
		return ldosGranuleSectors
	case ModelIIITRSDOS:
		return trsdosGranuleSectors
	}
	return SectorsPerGranule
}

// Family returns the kind of file system that the disk has.
func (d *Disk) Family() Family { return d.geometry.family }

// IsSibling reports whether the disk has a file system that NEWDOS/80 did not
// share. Such a disk is always write-protected.
func (d *Disk) IsSibling() bool { return d.Family() != NEWDOS }

// DOS names the system that formatted the disk. It returns "" for NEWDOS/80
// itself, and for a disk of its format that does not say.
func (d *Disk) DOS() string {
	if d.Family() == ModelIIITRSDOS {
		return d.trsdosName()
	}
	if boot, _ := d.entry(bootDEC); boot.name() == Name([]byte("GDOS    SYS")) {
		return "G-DOS"
	}
	if gat, err := d.directorySector(gatSector); err == nil {
		return versionName(gat[gatVersion])
	}
	if d.Family() == LDOS {
		return ldosFamilyName
	}
	return ""
}

// versionName names a system by the version that it writes into the GAT. The
// byte has the major number in its upper half and the minor in its lower.
func versionName(version byte) string {
	major, minor := version>>4, version&0x0F
	switch {
	case major == 2:
		return "TRSDOS 2" // Later releases still write 2.1.
	case major == 3, major == 4:
		return fmt.Sprintf("DOSPLUS %d.%d", major, minor)
	case major == 5:
		return fmt.Sprintf("LDOS 5.%d", minor)
	case major == 6 && minor < 3:
		return fmt.Sprintf("TRSDOS 6.%d", minor)
	case major == 6:
		return fmt.Sprintf("LS-DOS 6.%d", minor)
	}
	return ""
}

// A siblingError is the reason why a sibling's disk is write-protected. Its
// text is the name of the DOS.
type siblingError string

func (e siblingError) Error() string { return "disks of " + string(e) + " can only be read" }
func (e siblingError) Unwrap() error { return errors.ErrUnsupported }
