package disk

import (
	"bytes"
	"slices"

	"example.com/dosfamily/fs/floppy"
)

// bootCode begins as the DOS expects: with NOP, and a compare whose operand is
// the directory's lump. The rest only stops the machine, since a data disk has
// nothing to load.
var bootCode = [...]byte{0x00, 0xFE, 0, 0xF3, 0x18, 0xFE}

const (
	// filler is what a freshly formatted sector holds.
	filler = 0xE5

	// otherDensitySectors is how many sectors track 0 has with flag K, both sides
	// together.
	otherDensitySectors = 10
)

// Nobody knows the passwords with these hashes, which keeps BOOT/SYS and DIR/SYS
// from being killed.
const (
	bootUpdate, bootAccess           Password = 0x7F60, 0xB21F
	directoryUpdate, directoryAccess Password = 0x1DA7, 0xE5F9
)

// New formats a disk. Entry 0 of the settings' PDRIVE table should describe it.
func New(container *floppy.Container, g Geometry, label Label, settings Settings) (*Disk, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	d, err := NewRaw(container, g)
	if err != nil {
		return nil, err
	}
	d.geometry.DDGA = g.DDGA

	boot := make([]byte, SectorSize)
	copy(boot, bootCode[:])
	if err := d.writeBoot(boot); err != nil {
		return nil, err
	}
	if err := d.WriteSector(settingsSector, settings[:], false); err != nil {
		return nil, err
	}
	return d, d.writeEmptyDirectory(label)
}

// NewRaw formats the tracks of a disk, and gives it no directory.
func NewRaw(container *floppy.Container, g Geometry) (*Disk, error) {
	if isRaw(container) {
		container = floppy.Raw(g.rawLayout()) // The dump takes on the new length.
	}
	g.family = NEWDOS
	g.DDGA = 0
	d := &Disk{media: container.New(), geometry: g}
	if g.TI&FlagK != 0 {
		if err := d.formatOtherDensity(); err != nil {
			return nil, err
		}
	}
	return d, d.FormatTracks(0, g.TC)
}

// FormatTracks erases some tracks, whatever they hold.
func (d *Disk) FormatTracks(first, count int) error {
	if err := d.guard.Write(); err != nil {
		return err
	}
	g := d.geometry
	for track := first; track < first+count; track++ {
		for side := range g.sides() {
			start := g.address(track*g.SPT + side*g.sectorsPerSide())
			id := floppy.Sector{Cylinder: byte(track + g.firstTrack()), Head: byte(side), Density: g.density()}
			numbers := floppy.Interleave(start.Number, g.sectorsPerSide(), interleave(g.density()))
			if err := d.media.FormatTrack(start.Cylinder, side, blankSectors(id, numbers)); err != nil {
				return err
			}
		}
	}
	return nil
}

// formatOtherDensity writes the track 0 of flag K, which the ROM can boot from.
func (d *Disk) formatOtherDensity() error {
	g := d.geometry
	for side := range g.sides() {
		id := floppy.Sector{Head: byte(side), Density: g.otherDensity()}
		numbers := floppy.Interleave(0, otherDensitySectors/g.sides(), interleave(floppy.Single))
		if err := d.media.FormatTrack(0, side, blankSectors(id, numbers)); err != nil {
			return err
		}
	}
	return nil
}

// interleave returns how far apart the original puts consecutive sectors on a
// track, so that it is ready for each in time.
func interleave(density floppy.Density) int {
	if density == floppy.Double {
		return 3
	}
	return 2
}

// blankSectors returns an empty sector like id for each of some numbers.
func blankSectors(id floppy.Sector, numbers []byte) (sectors []floppy.Sector) {
	id.Mark = floppy.MarkData
	id.Data = bytes.Repeat([]byte{filler}, SectorSize)
	for _, number := range numbers {
		id.Number = number
		sectors = append(sectors, id)
	}
	return sectors
}

func (d *Disk) writeEmptyDirectory(label Label) error {
	g := d.geometry
	sectors := slices.Collect(slices.Chunk(make([]byte, g.DDGA*GranuleSize), SectorSize))
	gat, hit := sectors[gatSector], sectors[hitSector]
	copy(gat, bytes.Repeat([]byte{fullLump}, SectorSize))
	g.freeAll(gat)
	copy(gat[gatVersion:], []byte{Version2, 0, 0})
	label.store(gat)
	hit[hitExtraSectors] = byte(d.entrySectors() - usualEntrySectors)

	enter := func(name string, f File, space Extent) {
		f.Name, _ = ParseName(name)
		f.System = true
		f.Invisible = true
		f.Size = space.Count * GranuleSize
		e := d.entryIn(sectors[firstEntrySector+f.DEC.sector()], f.DEC)
		e.setFile(f)
		e.setExtents([]Extent{space}, g)
		hit[f.DEC] = f.Name.hash()
		for granule := space.First; granule < space.end(); granule++ {
			g.setUsed(gat, granule, true)
		}
	}
	enter("BOOT/SYS", File{DEC: bootDEC, Level: LevelExec, Update: bootUpdate, Access: bootAccess}, bootExtent)
	enter("DIR/SYS", File{DEC: directoryDEC, Level: LevelRead, Update: directoryUpdate, Access: directoryAccess}, g.directoryExtent())

	for n, data := range sectors {
		if err := d.WriteSector(g.directoryStart()+n, data, true); err != nil {
			return err
		}
	}
	return nil
}

// freeAll writes the allocation and lock-out tables of a disk with nothing on it.
func (g Geometry) freeAll(gat []byte) {
	copy(gat, bytes.Repeat([]byte{fullLump}, MaxLumps))
	for granule := range g.Granules() {
		g.setUsed(gat, granule, false)
	}
	if g.Lumps() <= gatLockout {
		copy(gat[gatLockout:], gat[:gatLockout])
	}
}
