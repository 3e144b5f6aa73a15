package disk

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/dosfamily/fs/floppy"
)

// This file has what is special to TRSDOS 1.2 and 1.3 of the Model III. A lump
// is a track there, the directory fills one track, and a DEC simply numbers the
// entries.

const (
	trsdosTracks         = 40
	trsdosTrackSectors   = 18
	trsdosGranuleSectors = 3
	trsdosTrackGranules  = trsdosTrackSectors / trsdosGranuleSectors
	trsdosFullTrack      = 1<<trsdosTrackGranules - 1 // as the GAT has it
	trsdosDirectoryTrack = 17

	trsdosEntrySize     = 48
	trsdosSectorEntries = 5
	trsdosEpoch         = 1900 // An entry counts its year from this one.

	// TRSDOS hashes passwords in another way. These are its hashes of no password
	// and of PASSWORD.
	trsdosNoPassword    Password = 0x5CEF
	trsdosUsualPassword Password = 0x8FD3

	// hitOverlays is where the HIT lists the parts of the system, which have no
	// entries. Each is an extent with its two bytes exchanged.
	hitOverlays = 0xE0
)

// The boot sector.
const (
	trsdosBootStart     = 0xFE // its first byte
	trsdosBootDirectory = 0x01 // the offset of the directory's track
	trsdosTrackMask     = 0x7F
	trsdosBootVersion   = 0xFE // the offset of the version

	trsdosVersion10 = 0x10
	trsdosVersion13 = 0x13
)

// A sizeRule says whether an entry's count of sectors includes a last sector
// that is partly filled.
type sizeRule byte

const (
	countsAllSectors  sizeRule = iota // every system but TRSDOS 1.3
	countsFullSectors                 // TRSDOS 1.3
	countsUnknown                     // TRSDOS of an unknown version; read as 1.3
)

var errUnknownVersion = errors.New("its length may be 256 bytes too great, because the boot sector with the version of TRSDOS is lost")

// findTRSDOS returns the disk if it is one of Model III TRSDOS, and else nil. One
// of the boot sector, the GAT and the HIT may be lost.
func findTRSDOS(media *floppy.Disk, physical Geometry) *Disk {
	if physical.density() != floppy.Double || physical.SPT != trsdosTrackSectors || physical.lowestSector() != 1 {
		return nil
	}
	d := &Disk{media: media, geometry: physical}
	g := &d.geometry
	g.family = ModelIIITRSDOS
	g.TI = g.TI&^(FlagJ|FlagK) | FlagM
	g.TC = trsdosTracks
	g.GPL, g.DDGA = trsdosTrackGranules, trsdosTrackGranules
	g.DDSL = trsdosDirectoryTrack

	boot, hasBoot := d.intactSector(bootSector)
	if hasBoot {
		g.DDSL = int(boot[trsdosBootDirectory] & trsdosTrackMask)
		if boot[0] != trsdosBootStart || g.DDSL >= g.TC {
			return nil
		}
	}
	if !d.hasTRSDOSDirectory(hasBoot) {
		return nil
	}

	switch version := boot[trsdosBootVersion]; {
	case !hasBoot:
		d.sizeRule = d.inferSizeRule()
	case version < trsdosVersion10 || version >= trsdosVersion13:
		d.sizeRule = countsFullSectors
	}
	return d
}

func (d *Disk) hasTRSDOSDirectory(hasBoot bool) bool {
	gat, gatErr := d.directorySector(gatSector)
	_, hitErr := d.directorySector(hitSector)
	files, right := d.countHashes()
	hashesAgree := hitErr == nil && 2*right >= files

	if gatErr != nil {
		return hasBoot && hashesAgree
	}
	if gat[d.geometry.DDSL] != trsdosFullTrack {
		return false
	}
	if hasBoot {
		return hashesAgree || hitErr != nil
	}
	// Only this system leaves the unused bits of the GAT clear.
	return hashesAgree && slices.Max(gat[:trsdosTracks]) == trsdosFullTrack
}

// inferSizeRule tells the version of TRSDOS by the files. If a file's count of
// sectors fills whole granules and there is a partly filled sector, only 1.3
// needs a further granule for it.
func (d *Disk) inferSizeRule() sizeRule {
	rule := countsUnknown
	for dec, e := range d.primaries() {
		sectors := int(e.word(entrySectors))
		if e[entryEOFByte] == 0 || sectors%trsdosGranuleSectors != 0 {
			continue
		}
		space, err := d.Space(dec)
		switch {
		case err != nil:
		case space.sectors() == sectors:
			return countsAllSectors
		case space.sectors() == sectors+trsdosGranuleSectors:
			rule = countsFullSectors
		}
	}
	return rule
}

func (d *Disk) trsdosName() string {
	boot, hasBoot := d.intactSector(bootSector)
	switch {
	case d.sizeRule == countsFullSectors:
		return "TRSDOS 1.3"
	case d.sizeRule == countsUnknown:
		return "TRSDOS 1.2 or 1.3"
	case hasBoot:
		return fmt.Sprintf("TRSDOS 1.%d", boot[trsdosBootVersion]-trsdosVersion10)
	}
	return "TRSDOS 1.2"
}

// trsdosFile corrects what was read from an entry as if it were NEWDOS/80's.
func trsdosFile(f File, e entry) File {
	f.structure = false // The boot sector and the directory have no entries.
	if f.Update == trsdosNoPassword {
		f.Update = NoPassword
	}
	if f.Access == trsdosNoPassword {
		f.Access = NoPassword
	}
	// The entry has a month and a year, but no day.
	if month := time.Month(e[entryMonth]); time.January <= month && month <= time.December {
		f.Modified = time.Date(trsdosEpoch+int(e[entryYear]), month, 1, 0, 0, 0, 0, time.UTC)
	}
	return f
}

// trsdosExtent decodes an extent, whose count is stored as it is.
func (g Geometry) trsdosExtent(track, granules byte) Extent {
	x := g.extent(track, granules)
	x.Count--
	return x
}

// overlays returns the space that the parts of TRSDOS itself take. Real disks
// list some as longer or shorter than they are.
func (d *Disk) overlays() (extents []Extent) {
	hit, err := d.directorySector(hitSector)
	if d.Family() != ModelIIITRSDOS || err != nil {
		return nil
	}
	for pair := range slices.Chunk(hit[hitOverlays:], extentSize) {
		granules, track := pair[0], pair[1]
		x := d.geometry.trsdosExtent(track, granules)
		if track != noExtent && x.Count > 0 {
			extents = append(extents, x)
		}
	}
	return extents
}
