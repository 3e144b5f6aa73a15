package disk

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// Decode finds the file system in an image. The DOS itself believed its PDRIVE
// table; this goes by the tracks, and by which geometry makes sense of the
// directory.
func Decode(image []byte) (*Disk, error) {
	media, err := floppy.Decode(image)
	var d *Disk
	if err == nil {
		d, err = detect(media)
	}
	if err == nil {
		return d, nil
	}
	// JV1 has no signature, so its first bytes can pass for another container's.
	if plain, jv1Err := floppy.JV1.Decode(image); jv1Err == nil && (media == nil || media.Container() != floppy.JV1) {
		if d, jv1Err := detect(plain); jv1Err == nil {
			return d, nil
		}
	}
	return nil, err
}

func detect(media *floppy.Disk) (*Disk, error) {
	physical, ok := survey(media)
	if !ok {
		return nil, fmt.Errorf("%v: it has no tracks of 256-byte sectors", media)
	}
	var best *Disk
	var report fs.Report
	fewest := math.MaxInt
	for _, guess := range guesses(media, physical) {
		d := &Disk{media: media, geometry: guess}
		if !d.findDirectory() {
			continue
		}
		own := d.census(false)
		if faults := d.faults(own); faults < fewest {
			best, report, fewest = d, own, faults
		}
		if fewest == 0 {
			break
		}
	}
	if best == nil {
		return nil, whyNoDirectory(&Disk{media: media, geometry: physical})
	}
	if media.WriteProtected() {
		best.guard.Protect(errors.New("the image is flagged so"))
	}
	tracks := best.geometry.TC
	if err := best.settleTracks(); err != nil {
		return nil, err
	}
	if best.geometry.TC != tracks {
		report = best.census(false)
	}
	if err := report.Unsafe(); err != nil {
		best.guard.Protect(err)
	}
	return best, nil
}

// survey returns the geometry of one side, as the tracks after track 0 show it.
func survey(media *floppy.Disk) (g Geometry, ok bool) {
	type layout struct {
		density         floppy.Density
		lowest, highest int
		doubleStep      bool
	}
	const sample = 12
	votes := map[layout]int{}
	var common layout
	for cylinder := 1; cylinder <= sample; cylinder++ {
		l := layout{lowest: 1}
		for _, s := range media.Track(cylinder, 0) {
			if len(s.Data) == SectorSize {
				l.density, l.lowest, l.highest = s.Density, min(l.lowest, int(s.Number)), max(l.highest, int(s.Number))
				l.doubleStep = cylinder > 1 && int(s.Cylinder) == cylinder/2
			}
		}
		if votes[l] += bit(l.density != floppy.AnyDensity); votes[l] > votes[common] {
			common = l
		}
	}
	if votes[common] == 0 || common.highest < common.lowest {
		return g, false
	}

	g = Geometry{TI: FlagA, SPT: common.highest - common.lowest + 1, TSR: Standard.TSR, GPL: MinGPL}
	if common.density == floppy.Double {
		g.TI, g.TD = FlagC, DoubleDensity
	}
	if g.SPT > g.TD.maxSPT() {
		g.TD |= EightInch
	}
	g.TI |= Flags(bit(common.lowest == 1))*FlagI | Flags(bit(common.doubleStep))*FlagL
	if first := media.Track(0, 0); len(first) == 0 {
		g.TI |= FlagJ
	} else if !slices.ContainsFunc(first, func(s floppy.Sector) bool { return s.Density == common.density }) {
		g.TI |= FlagK
	}
	for g.TC = media.Cylinders(); g.TC > 0; g.TC-- {
		if last := g.address((g.TC - 1) * g.SPT); len(media.Track(last.Cylinder, 0)) > 0 {
			break
		}
	}
	return g, g.TC > 0
}

// guesses returns every geometry that the boot sector allows. The one that the
// disk's own table gives comes first, and so wins a tie.
func guesses(media *floppy.Disk, physical Geometry) (all []Geometry) {
	probe := &Disk{media: media, geometry: physical}
	settings, hasTable := probe.Settings()
	own := settings.Drive(0)
	for sides := 1; sides <= media.Heads(); sides++ {
		for gpl := MinGPL; gpl <= MaxGPL; gpl++ {
			g := physical
			g.TD, g.SPT, g.GPL = g.TD|DriveType(sides-1)*TwoSided, g.SPT*sides, gpl
			for _, g.DDSL = range probe.directoryLumps() {
				if hasTable && own.SPT == g.SPT && own.GPL == g.GPL {
					all = slices.Insert(all, 0, g.withDriveOf(own))
				} else {
					all = append(all, g)
				}
			}
		}
	}
	return all
}

// withDriveOf takes over what describes the drive and not the diskette.
func (g Geometry) withDriveOf(table Geometry) Geometry {
	if drive := table.TI & (controllerFlags | FlagH); drive != 0 {
		g.TI = g.TI&^controllerFlags | drive
	}
	if table.TD == g.TD|EightInch {
		g.TD = table.TD
	}
	g.TSR = table.TSR & 3
	return g
}

// directoryLumps returns where the boot sector says the directory is. If that
// sector is bad, it asks its copy too.
func (d *Disk) directoryLumps() []int {
	boot, err := d.ReadSector(bootSector)
	if err == nil {
		return []int{int(boot[bootDirectoryLump])}
	}
	again, _ := d.ReadSector(bootCopySector) // a wrong guess is found out
	return []int{int(boot[bootDirectoryLump]), int(again[bootDirectoryLump]), Standard.DDSL}
}

// findDirectory sets DDGA, and reports whether there is a directory: one whose
// own entry points at it, and in which most names have the right hash.
func (d *Disk) findDirectory() bool {
	d.geometry.DDGA = MinDDGA
	own, _ := d.entry(directoryDEC) // a bad sector may still be good enough
	extents := own.extents(d.geometry.GPL)
	if len(extents) == 0 || extents[0].First/d.geometry.GPL != d.geometry.DDSL {
		return false
	}
	hit := d.hit()
	if extra := int(hit[hitExtraSectors]); extra%SectorsPerGranule == 0 && extra/SectorsPerGranule <= MaxDDGA-MinDDGA {
		d.geometry.DDGA += extra / SectorsPerGranule
	}
	// LDOS has longer directories without saying so in the HIT.
	for dec, hash := range hit {
		if granules := (DEC(dec).sector()+firstEntrySector)/SectorsPerGranule + 1; hash != 0 && granules <= min(extents[0].Count, MaxDDGA) {
			d.geometry.DDGA = max(d.geometry.DDGA, granules)
		}
	}
	files, right := 0, 0
	_ = d.scan(func(dec DEC, e *entry) bool { // a bad sector hides only its own files
		files, right = files+1, right+bit(hit[dec] == e.name().hash())
		return true
	})
	return right > 0 && 2*right >= files
}

// faults counts what speaks against a geometry. One side and two sides with
// twice the GPL reach the same directory, and only this tells them apart.
func (d *Disk) faults(report fs.Report) (count int) {
	g, gat := d.geometry, d.gat()
	for _, lump := range gat[:min(g.Lumps(), gatLockout)] {
		count += bit(lump>>g.GPL != 0xFF>>g.GPL)
	}
	for _, track := range report.Map {
		count += bit(slices.Contains(track, fs.UseLost))
	}
	return count + len(report.Problems)
}

// settleTracks reconciles the image's tracks with the file system's, since an
// image may have been read too far or not far enough.
func (d *Disk) settleTracks() error {
	g, gat := &d.geometry, d.gat()
	lastOwned := d.lastOwned()
	// unused reports whether the file system has nothing from a track onwards.
	unused := func(track int) bool {
		granule := track * g.SPT / SectorsPerGranule
		lump := (granule + g.GPL - 1) / g.GPL
		return lastOwned < granule && !slices.ContainsFunc(gat[min(lump, gatLockout):gatLockout], func(b byte) bool { return b != 0xFF })
	}

	settings, hasTable := d.Settings()
	own := settings.Drive(0)
	hasTable = hasTable && own.SPT == g.SPT && own.GPL == g.GPL
	lockoutInUse := gat[gatLockout]&1 == 0 && gat[gatLockout-1] == 0xFF
	switch {
	case hasTable && own.TC < g.TC && unused(own.TC) && (own.Lumps() <= gatLockout || gat[min(own.Lumps(), MaxLumps-1)] == 0xFF):
		g.TC = own.TC
	case g.Lumps() > gatLockout && lockoutInUse && lastOwned < (gatLockout-1)*g.GPL:
		g.TC = gatLockout * g.GPL * SectorsPerGranule / g.SPT
	case !d.media.MayBeCut() || unused(g.TC):
	case lastOwned >= g.Granules() && (!hasTable || own.TC > g.TC):
		return fmt.Errorf("%v: %w: there are files on later tracks", d.media, fs.ErrCutShort)
	case hasTable && own.TC > g.TC:
		d.guard.Protect(fmt.Errorf("%w: it has %d of %d tracks", fs.ErrCutShort, g.TC, own.TC))
	}
	return nil
}

func whyNoDirectory(d *Disk) error {
	boot, _ := d.ReadSector(bootSector)
	d.geometry.DDSL, d.geometry.DDGA = int(boot[bootDirectoryLump]), MinDDGA
	if d.media.MayBeCut() && boot[1] == bootCode[1] && d.geometry.directoryStart()+firstEntrySector >= d.geometry.Sectors()*d.media.Heads() {
		return fmt.Errorf("%v: %w: it ends before the directory", d.media, fs.ErrCutShort)
	}
	return fmt.Errorf("%v: there is no directory where the boot sector points", d.media)
}
