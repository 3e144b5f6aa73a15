package disk

import (
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/fs/floppy"
)

// Decode finds the file system in an image. The DOS itself believed its PDRIVE
// table. Decode goes by the tracks, and by which geometry makes sense of the
// directory.
func Decode(image []byte) (*Disk, error) {
	media, err := floppy.Decode(image)
	if err != nil || media.Container() == floppy.JV1 {
		return decodeBare(image, err)
	}
	d, err := detect(media)
	if err != nil {
		// The first bytes of a bare image can pass for another container's header.
		return decodeBare(image, err)
	}
	return d, nil
}

// decodeBare reads an image that holds sectors and no header: a raw dump, or
// JV1. If it is neither, and the caller has a refusal, that is the error.
func decodeBare(image []byte, refusal error) (*Disk, error) {
	if d := decodeRaw(image); d != nil {
		return d, nil
	}
	var d *Disk
	media, err := floppy.JV1.Decode(image)
	if err == nil {
		d, err = detect(media)
	}
	if err != nil && refusal != nil {
		return nil, refusal
	}
	return d, err
}

// detect finds the file system on a set of tracks.
func detect(media *floppy.Disk) (*Disk, error) {
	physical, ok := survey(media)
	if !ok {
		return nil, media.Refuse(errors.New("it has no tracks of 256-byte sectors"))
	}
	if d := findSibling(media, physical); d != nil {
		return d, nil
	}
	d, report := findNEWDOS(media, physical)
	if d == nil {
		return nil, whyNoDirectory(&Disk{media: media, geometry: physical})
	}

	if err := media.Protection(); err != nil {
		d.guard.Protect(err)
	}
	if _, err := d.ReadSector(bootSector); errors.Is(err, floppy.ErrNoSector) {
		d.guard.Protect(fmt.Errorf("the boot sector is lost: %w", err))
	}
	tracks := d.geometry.TC
	d.settleTracks()
	if d.geometry.TC != tracks {
		report = d.checkDirectory()
	}
	if err := report.Unsafe(); err != nil {
		d.guard.Protect(err)
	}
	return d, nil
}

// findSibling returns the disk, write-protected, if it is a sibling's, and else nil.
func findSibling(media *floppy.Disk, physical Geometry) *Disk {
	d := findTRSDOS(media, physical)
	if d == nil {
		d = findLDOS(media, physical)
	}
	if d != nil {
		d.guard.Protect(siblingError(d.DOS()))
	}
	return d
}

// A trackShape is how the 256-byte sectors of one track are recorded and numbered.
type trackShape struct {
	density         floppy.Density
	lowest, highest int
}

func shapeOf(media *floppy.Disk, cylinder int) trackShape {
	shape := trackShape{lowest: 1}
	for _, s := range media.Track(cylinder, 0) {
		if len(s.Data) == SectorSize {
			shape.density = s.Density
			shape.lowest = min(shape.lowest, int(s.Number))
			shape.highest = max(shape.highest, int(s.Number))
		}
	}
	return shape
}

// commonShape returns the shape of most of the first tracks. It leaves out track
// 0, which may be of another density.
func commonShape(media *floppy.Disk) (common trackShape, ok bool) {
	const sample = 12
	votes := map[trackShape]int{}
	step := media.Step()
	for track := 1; track <= sample; track++ {
		shape := shapeOf(media, track*step)
		if shape.density == floppy.AnyDensity {
			continue
		}
		votes[shape]++
		if votes[shape] > votes[common] {
			common = shape
		}
	}
	return common, len(votes) > 0 && common.lowest <= common.highest
}

// survey returns the geometry of one side, as far as the tracks show it.
func survey(media *floppy.Disk) (g Geometry, ok bool) {
	shape, ok := commonShape(media)
	if !ok {
		return g, false
	}
	g = Geometry{TI: FlagA, SPT: shape.highest - shape.lowest + 1, TSR: Standard.TSR, GPL: MinGPL}
	if shape.density == floppy.Double {
		g.TI = FlagC
		g.TD = DoubleDensity
	}
	if g.SPT > g.TD.maxSPT() {
		g.TD |= EightInch
	}
	if shape.lowest == 1 {
		g.TI |= FlagI
	}
	if media.Step() == 2 {
		g.TI |= FlagL
	}
	switch first := media.Track(0, 0); {
	case len(first) == 0:
		g.TI |= FlagJ
	case !slices.ContainsFunc(first, func(s floppy.Sector) bool { return s.Density == shape.density }):
		g.TI |= FlagK
	}
	g.TC = g.tracksIn(media)
	return g, g.TC > 0
}

// tracksIn returns the TC that reaches the last formatted track of an image.
func (g Geometry) tracksIn(media *floppy.Disk) int {
	for tracks := media.Cylinders(); tracks > 0; tracks-- {
		last := g.address((tracks - 1) * g.SPT)
		if len(media.Track(last.Cylinder, 0)) > 0 {
			return tracks
		}
	}
	return 0
}

// intactSector returns a sector of the disk's structure, and whether it can be
// believed.
func (d *Disk) intactSector(n int) (data []byte, ok bool) {
	data, err := d.ReadSector(n)
	return data, err == nil && !isBlank(data)
}

// ownExtent returns the first extent in the entry of DIR/SYS, and whether it
// starts in the lump in which the geometry has the directory.
func (d *Disk) ownExtent() (x Extent, ok bool) {
	own, _ := d.entry(directoryDEC) // A bad sector may still be good enough.
	extents := own.extents(d.geometry)
	if len(extents) == 0 {
		return x, false
	}
	return extents[0], extents[0].First/d.geometry.GPL == d.geometry.DDSL
}

// hasDirectory reports whether there is a directory where the geometry says. The
// signs are that the entry of DIR/SYS points at it, and that most names have the
// right hash. If the sector with one of those signs is lost, the entry of
// BOOT/SYS stands in for it.
func (d *Disk) hasDirectory() bool {
	_, pointsAtItself := d.ownExtent()
	if !pointsAtItself {
		_, ownIntact := d.intactSector(d.geometry.directoryStart() + firstEntrySector + directoryDEC.sector())
		if ownIntact || !d.hasBootEntry() {
			return false
		}
	}
	if _, err := d.directorySector(hitSector); err != nil {
		return pointsAtItself && d.hasBootEntry()
	}
	files, right := d.countHashes()
	return right > 0 && 2*right >= files
}

// hasBootEntry reports whether the first entry is a file that starts the disk.
func (d *Disk) hasBootEntry() bool {
	e, _ := d.entry(bootDEC) // A bad sector may still be good enough.
	extents := e.extents(d.geometry)
	return e.isPrimary() && e.name().isPrintable() && len(extents) > 0 && extents[0].First == 0
}

// countHashes returns the number of files, and of those whose hash in the HIT is right.
func (d *Disk) countHashes() (files, right int) {
	hit := d.hit()
	for dec, e := range d.primaries() {
		files++
		if hit[dec] == e.name().hash() {
			right++
		}
	}
	return files, right
}

// settleTracks reconciles the image's tracks with the file system's, since a
// capture may have gone too far or not far enough.
func (d *Disk) settleTracks() {
	g := &d.geometry
	gat := d.gat()
	lastOwned := d.lastOwned()
	_, gatErr := d.directorySector(gatSector)

	// endsBefore reports whether the file system has nothing from a track onwards.
	endsBefore := func(track int) bool {
		granule := track * g.SPT / SectorsPerGranule
		lump := (granule + g.GPL - 1) / g.GPL
		laterLumps := gat[min(lump, gatLockout):gatLockout]
		hasFree := slices.ContainsFunc(laterLumps, func(b byte) bool { return b != fullLump })
		return lastOwned < granule && (gatErr != nil || !hasFree)
	}
	table, hasTable := d.ownDriveEntry()
	hasTable = hasTable && table.SPT == g.SPT && table.GPL == g.GPL
	// Past 96 lumps the allocation table runs on over the lock-out table.
	tableFitsGAT := hasTable && (table.Lumps() <= gatLockout || gat[min(table.Lumps(), MaxLumps-1)] == fullLump)
	hasLockout := gat[gatLockout]&1 == 0 && gat[gatLockout-1] == fullLump

	switch {
	case tableFitsGAT && table.TC < g.TC && endsBefore(table.TC):
		g.TC = table.TC
	case g.Lumps() > gatLockout && hasLockout && lastOwned < (gatLockout-1)*g.GPL:
		g.TC = gatLockout * g.GPL * SectorsPerGranule / g.SPT
	case !d.media.MayBeCut() || endsBefore(g.TC):
		// Nothing is missing.
	case hasTable && table.TC > g.TC:
		d.guard.Protect(fmt.Errorf("%w: it has %d of %d tracks", fs.ErrCutShort, g.TC, table.TC))
		g.TC = min(table.TC, MaxTracks)
	case !hasTable && lastOwned >= g.Granules():
		d.guard.Protect(fmt.Errorf("%w: there are files on later tracks", fs.ErrCutShort))
	}
}

// whyNoDirectory returns the error for tracks on which no file system was found.
func whyNoDirectory(d *Disk) error {
	boot, _ := d.ReadSector(bootSector) // Zeros lead to the general answer.
	d.geometry.DDSL = int(boot[bootDirectoryLump])
	isBootSector := boot[1] == bootCode[1]
	pastTheEnd := d.geometry.directoryStart()+firstEntrySector >= d.geometry.Sectors()*d.media.Heads()
	if d.media.MayBeCut() && isBootSector && pastTheEnd {
		return d.media.Refuse(fmt.Errorf("%w: it ends before the directory", fs.ErrCutShort))
	}
	return d.media.Refuse(errors.New("there is no directory where the boot sector points"))
}
