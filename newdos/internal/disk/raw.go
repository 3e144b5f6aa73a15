package disk

import "example.com/dosfamily/fs/floppy"

// A raw dump holds the data of each sector in turn, and nothing else. JV1 is the
// raw dump of one side with ten sectors on a track. The length of a dump does
// not tell its tracks: 40 of 18 sectors are as long as 72 of 10.

// isRaw reports whether a container is that of a raw dump other than JV1.
func isRaw(container *floppy.Container) bool {
	return container.Name() == floppy.Raw(floppy.Layout{}).Name()
}

// decodeRaw returns the disk if an image is a raw dump other than JV1, and else nil.
func decodeRaw(image []byte) *Disk {
	if g, ok := rawGeometry(image); ok {
		if media, ok := rawMedia(image, g); ok {
			// If the entry is out of date, the image may still make sense as JV1.
			if d, err := detect(media); err == nil && d.geometry.SPT == g.SPT {
				return d
			}
		}
		return nil
	}

	// The siblings have no PDRIVE entry, but only three shapes.
	oneSide := Geometry{TD: DoubleDensity, SPT: ldosTrackSectors}
	fromOne := Geometry{TD: DoubleDensity, SPT: trsdosTrackSectors, TI: FlagI}
	for _, g := range []Geometry{oneSide, oneSide.withTwoSides(), fromOne} {
		if media, ok := rawMedia(image, g); ok {
			physical, _ := survey(media) // An empty geometry fits no sibling.
			if d := findSibling(media, physical); d != nil && d.geometry.SPT == g.SPT {
				return d
			}
		}
	}
	return nil
}

// rawGeometry returns the PDRIVE entry with which a raw dump describes itself,
// unless that is JV1's. With flag K the entry comes a track later.
func rawGeometry(image []byte) (g Geometry, ok bool) {
	for _, skipped := range []int{0, otherDensitySectors} {
		start := (skipped + settingsSector) * SectorSize
		if len(image) < start+SectorSize {
			break
		}
		settings := Settings(image[start:])
		g = settings.Drive(0)
		if !settings.isSigned() || g.Validate() != nil {
			continue
		}
		if skipped > 0 && (g.TI&FlagK == 0 || g.sides() > 1) {
			continue
		}
		if skipped == 0 {
			g.TI &^= FlagK // The dump has left that track out.
		}
		g.TI &^= FlagJ | FlagL
		return g, g.SPT != Standard.SPT || g.TD&^EightInch != Standard.TD
	}
	return g, false
}

// rawMedia cuts an image into the tracks of a geometry. It makes more than TC if
// the image holds more, and keeps a last piece that is no whole track as padding.
func rawMedia(image []byte, g Geometry) (media *floppy.Disk, ok bool) {
	sectors := len(image) / SectorSize
	if g.TI&FlagK != 0 {
		sectors -= otherDensitySectors
	}
	// An image that is short or padded for this geometry, and just right for JV1,
	// is a JV1 whose PDRIVE entry has been changed.
	isWhole := sectors%g.SPT == 0 && sectors >= g.Sectors()
	if !isWhole && len(image)%(Standard.SPT*SectorSize) == 0 {
		return nil, false
	}
	g.TC = max(g.TC, sectors/g.SPT)
	if g.TC > MaxTracks {
		return nil, false
	}
	media, err := g.rawLayout().Decode(image)
	return media, err == nil
}

// rawLayout returns where the sectors of a geometry lie in a raw dump.
func (g Geometry) rawLayout() floppy.Layout {
	layout := floppy.Layout{
		Cylinders: g.TC,
		Heads:     g.sides(),
		Track:     floppy.TrackLayout{Sectors: g.sectorsPerSide(), Lowest: g.lowestSector(), Size: SectorSize, Density: g.density()},
	}
	if g.TI&FlagK != 0 {
		layout.Cylinders++
		layout.First = floppy.TrackLayout{Sectors: otherDensitySectors, Size: SectorSize, Density: g.otherDensity()}
	}
	return layout
}
