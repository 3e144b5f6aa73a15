package disk

import (
	"time"

	"example.com/dosfamily/fs/floppy"
)

// This file has what is special to the LDOS family in double density. A lump is
// a cylinder there, and the directory fills one cylinder.

const (
	ldosFamilyName     = "LDOS or a relative"
	ldosGranuleSectors = 6
	ldosTrackSectors   = 18 // on one side

	// ldosCylinderMask is for the boot sector's pointer to the directory.
	ldosCylinderMask = 0x7F

	// The range of the GAT's version byte, from DOSPLUS 3 to LS-DOS 6.
	ldosLowestVersion  = 0x30
	ldosHighestVersion = 0x6F
)

// The GAT describes the geometry in the two bytes after its version.
const (
	gatExtraCylinders = 0xCC // how many there are beyond ldosBaseCylinders
	gatConfiguration  = 0xCD

	ldosBaseCylinders = 35
)

// The bits of gatConfiguration.
const (
	ldosDataDisk      = 0x80
	ldosDoubleDensity = 0x40
	ldosTwoSided      = 0x20
	ldosNewDates      = 0x08 // entries have a time of day, and years after 1987
)

// findLDOS returns the disk if it is one of the LDOS family, and else nil.
func findLDOS(media *floppy.Disk, physical Geometry) *Disk {
	if physical.density() != floppy.Double || physical.SPT != ldosTrackSectors || physical.lowestSector() != 0 {
		return nil
	}
	physical.TI &^= FlagJ | FlagK // Cylinder 0 counts, whatever it holds.
	physical.family = LDOS

	probe := &Disk{media: media, geometry: physical}
	if boot, ok := probe.intactSector(bootSector); ok {
		return ldosAt(media, physical, int(boot[bootDirectoryLump]&ldosCylinderMask))
	}
	for cylinder := 1; cylinder < min(media.Cylinders(), MaxTracks); cylinder++ {
		if d := ldosAt(media, physical, cylinder); d != nil {
			return d
		}
	}
	return nil
}

// ldosAt returns the disk if it has an LDOS directory on that cylinder, and else
// nil. One of the GAT, the HIT and the directory's own entry may be lost.
func ldosAt(media *floppy.Disk, physical Geometry, cylinder int) *Disk {
	const granulesPerSide = ldosTrackSectors / ldosGranuleSectors
	d := &Disk{media: media, geometry: physical}
	g := &d.geometry
	g.GPL, g.DDGA = granulesPerSide, granulesPerSide
	g.DDSL = cylinder

	var twoSided bool
	own, hasOwn := d.ownExtent()
	gat, err := d.directorySector(gatSector)
	switch {
	case err == nil && describesLDOS(gat):
		twoSided = gat[gatConfiguration]&ldosTwoSided != 0
		g.TC = ldosBaseCylinders + int(gat[gatExtraCylinders])
	case err != nil && hasOwn:
		twoSided = own.Count > granulesPerSide
		g.TC = min(g.tracksIn(media), MaxTracks)
	default:
		return nil
	}
	if twoSided {
		*g = g.withTwoSides()
		g.GPL, g.DDGA = 2*granulesPerSide, 2*granulesPerSide
	}
	if cylinder >= g.TC || !d.hasDirectory() {
		return nil
	}
	return d
}

func describesLDOS(gat []byte) bool {
	return ldosLowestVersion <= gat[gatVersion] && gat[gatVersion] <= ldosHighestVersion &&
		gat[gatConfiguration]&ldosDoubleDensity != 0 &&
		ldosBaseCylinders+int(gat[gatExtraCylinders]) <= MaxTracks
}

// ldosReserves reports whether a place in the directory is kept for a system
// file. Those are the first two places of the first eight entry sectors, on any
// disk but a data disk.
func (d *Disk) ldosReserves(dec DEC) bool {
	return d.gat()[gatConfiguration]&ldosDataDisk == 0 && dec.sector() < usualEntrySectors && dec.offset() < 2*entrySize
}

// ldosFile corrects what was read from an entry as if it were NEWDOS/80's.
func (d *Disk) ldosFile(f File, e entry) File {
	const flagModified = 0x40 // since the last backup
	f.Updated = e[entryFlags]&flagModified != 0

	// Without the GAT, nothing says whether the entry has a time or a password.
	gat, err := d.directorySector(gatSector)
	newDates := gat[gatConfiguration]&ldosNewDates != 0
	if err == nil {
		f.Modified = ldosTime(e, newDates)
	}
	if err != nil || newDates {
		f.Access = NoPassword
	}
	return f
}

// ldosTime returns when a file was written, or the zero time if that is not
// recorded. The entry has the month in the lower half of byte 1, and five bits of
// day and three of year in byte 2. New dates take over the access password, for
// five bits of hour, six of minute and five of year.
func ldosTime(e entry, newDates bool) time.Time {
	const epoch, newYears, lastYear = 1980, 32, 99
	month := int(e[entryMonth] & 0x0F)
	day := int(e[entryYear] >> 3)
	year := int(e[entryYear] & 0x07)
	if month < 1 || month > 12 || day == 0 {
		return time.Time{}
	}
	if !newDates {
		return time.Date(epoch+year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	}

	stamp := int(e[entryAccess])<<8 | int(e[entryAccess+1])
	hour, minute := stamp>>11, stamp>>5&0x3F
	newYear := stamp & 0x1F
	// The two years agree in their low bits up to 2011. Later software counts
	// further spans of 32 years in their difference.
	if extended := newYear + newYears*((newYear^year)&0x07); extended <= lastYear {
		newYear = extended
	}
	return time.Date(epoch+newYear, time.Month(month), day, hour, minute, 0, 0, time.UTC)
}
