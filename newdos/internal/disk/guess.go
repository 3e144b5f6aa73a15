package disk

import (
	"math"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// The tracks do not show how many sides a NEWDOS/80 disk uses, how large its
// lumps are, or where its directory is. This file tries each possibility.

// findNEWDOS returns the disk with the geometry that makes most sense of its
// directory, and the check of that directory. It returns nil if there is none.
func findNEWDOS(media *floppy.Disk, physical Geometry) (best *Disk, report fs.Report) {
	all := guesses(media, physical)
	if physical.TI&FlagJ != 0 {
		// Track 0 is missing. It may have been lost, and not left out on purpose.
		physical.TI &^= FlagJ
		physical.TC = physical.tracksIn(media)
		all = append(all, guesses(media, physical)...)
	}

	fewest := math.MaxInt
	for _, guess := range all {
		d := &Disk{media: media, geometry: guess}
		d.measureDirectory()
		if !d.hasDirectory() {
			continue
		}
		own := d.checkDirectory()
		if faults := d.faults(own); faults < fewest {
			best, report, fewest = d, own, faults
		}
		if fewest == 0 {
			break
		}
	}
	return best, report
}

// guesses returns every geometry that the boot sector allows. The one that the
// disk's own PDRIVE entry gives comes first, and so wins a tie.
func guesses(media *floppy.Disk, physical Geometry) (all []Geometry) {
	probe := &Disk{media: media, geometry: physical}
	table, hasTable := probe.ownDriveEntry()
	lumps := probe.directoryLumps()

	shapes := []Geometry{physical}
	if media.Heads() > 1 {
		shapes = append(shapes, physical.withTwoSides())
	}
	for _, g := range shapes {
		for granules := MinGPL; granules <= MaxGPL; granules++ {
			for _, lump := range lumps {
				g.GPL = granules
				g.DDSL = lump
				switch {
				case g.DDSL >= g.Lumps():
					// The directory would lie past the disk's end.
				case hasTable && table.SPT == g.SPT && table.GPL == g.GPL:
					all = slices.Insert(all, 0, g.withDriveOf(table))
				default:
					all = append(all, g)
				}
			}
		}
	}
	return all
}

// withDriveOf takes over from a PDRIVE entry the settings that describe the
// drive, and that no diskette shows.
func (g Geometry) withDriveOf(table Geometry) Geometry {
	if drive := table.TI & (controllerFlags | FlagH); drive != 0 {
		g.TI = g.TI&^controllerFlags | drive
	}
	if table.TD == g.TD|EightInch {
		g.TD = table.TD
	}
	g.TSR = table.TSR & maxTSR
	return g
}

// directoryLumps returns the lumps at which the directory may start: the one
// that the boot sector names, or any if that sector is lost.
func (d *Disk) directoryLumps() (lumps []int) {
	boot, ok := d.intactSector(bootSector)
	if ok {
		return []int{int(boot[bootDirectoryLump])}
	}
	// A search reads every track, which is slow. It is skipped for what looks like
	// another machine's disk: sectors that count from 1, and fewer than a TRS-80 has.
	if g := d.geometry; g.lowestSector() == 1 && g.SPT != g.TD.maxSPT() {
		again, _ := d.ReadSector(bootCopySector) // A wrong guess is found out.
		return []int{int(boot[bootDirectoryLump]), int(again[bootDirectoryLump]), Standard.DDSL}
	}
	for lump := 1; lump < MaxLumps; lump++ {
		lumps = append(lumps, lump)
	}
	return lumps
}

// measureDirectory sets DDGA, the directory's length in granules.
func (d *Disk) measureDirectory() {
	g := &d.geometry
	g.DDGA = MinDDGA
	own, hasOwn := d.ownExtent()
	owned := MinDDGA
	if hasOwn {
		owned = min(max(own.Count, MinDDGA), MaxDDGA)
	}
	hit, err := d.directorySector(hitSector)
	if err != nil {
		g.DDGA = owned
		return
	}
	if extra := int(hit[hitExtraSectors]); extra%SectorsPerGranule == 0 && extra/SectorsPerGranule <= MaxDDGA-MinDDGA {
		g.DDGA += extra / SectorsPerGranule
	}
	if g.DDGA >= owned {
		return
	}
	// LDOS has longer directories, and does not count their sectors in the HIT.
	for dec, hash := range hit {
		granules := (firstEntrySector+DEC(dec).sector())/SectorsPerGranule + 1
		if hash != 0 && granules <= owned {
			g.DDGA = max(g.DDGA, granules)
		}
	}
}

// faults counts what speaks against a geometry. One side, and two sides with
// lumps twice as large, reach the same directory, and only this tells them apart.
func (d *Disk) faults(report fs.Report) int {
	count := len(report.Problems)
	gat, err := d.directorySector(gatSector)
	if err != nil {
		return count + d.faultsWithoutGAT()
	}
	// The bits of a lump's byte that stand for no granule are set.
	g := d.geometry
	for _, lump := range gat[:min(g.Lumps(), gatLockout)] {
		if lump>>g.GPL != fullLump>>g.GPL {
			count++
		}
	}
	for _, track := range report.Map {
		if slices.Contains(track, fs.UseLost) {
			count++
		}
	}
	return count
}

// faultsWithoutGAT counts the weaker signs against a geometry that remain when
// the GAT is lost. The disk's own PDRIVE entry decides if there is one.
// Otherwise a disk is taken to use the sides that are formatted.
func (d *Disk) faultsWithoutGAT() int {
	g := d.geometry
	matches := g.sides() == 1
	if len(d.media.Track(g.address(g.directoryStart()).Cylinder, 1)) > 0 {
		matches = g.sides() == 2
	}
	if table, ok := d.ownDriveEntry(); ok {
		matches = table.SPT == g.SPT && table.GPL == g.GPL
	}
	if matches {
		return 0
	}
	return 1
}
