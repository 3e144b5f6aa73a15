package disk

import (
	"bytes"
	"cmp"
	"slices"

	"example.com/dosfamily/fs/floppy"
)

// bootCode begins as the DOS expects, with NOP and a compare whose operand is
// DDSL. The rest only stops the machine, since a data disk has nothing to load.
var bootCode = [...]byte{0x00, 0xFE, 0, 0xF3, 0x18, 0xFE}

const filler = 0xE5

// Nobody knows these passwords, which keeps the two files from being killed.
const (
	bootUpdate, bootAccess           Password = 0x7F60, 0xB21F
	directoryUpdate, directoryAccess Password = 0x1DA7, 0xE5F9
)

// New formats a disk. The settings' entry 0 should describe it.
func New(container *floppy.Container, g Geometry, label Label, settings Settings) (*Disk, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	d, err := NewRaw(container, g)
	if err != nil {
		return nil, err
	}
	d.geometry = g
	boot := make([]byte, SectorSize)
	copy(boot, bootCode[:])
	return d, cmp.Or(d.writeBoot(boot), d.WriteSector(settingsSector, settings[:], false), d.writeEmptyDirectory(label))
}

// NewRaw formats the tracks of a disk, and gives it no directory.
func NewRaw(container *floppy.Container, g Geometry) (*Disk, error) {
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
	err := d.guard.Write()
	for track := first; track < first+count && err == nil; track++ {
		err = d.formatTrack(track)
	}
	return err
}

// formatTrack interleaves as the original does, to suit its speed.
func (d *Disk) formatTrack(track int) error {
	g := d.geometry
	perSide, blank := g.SPT/g.sides(), bytes.Repeat([]byte{filler}, SectorSize)
	for side := range g.sides() {
		first := g.address(track*g.SPT + side*perSide)
		var sectors []floppy.Sector
		for _, number := range floppy.Interleave(first.Number, perSide, 2+bit(g.density() == floppy.Double)) {
			sectors = append(sectors, floppy.Sector{
				Cylinder: byte(track + g.firstTrack()), Head: byte(side), Number: number,
				Density: g.density(), Mark: floppy.MarkData, Data: blank,
			})
		}
		if err := d.media.FormatTrack(first.Cylinder, side, sectors); err != nil {
			return err
		}
	}
	return nil
}

// formatOtherDensity writes the track 0 of flag K, which the ROM can boot from.
func (d *Disk) formatOtherDensity() error {
	const count = 10
	blank := bytes.Repeat([]byte{filler}, SectorSize)
	density := floppy.Single + floppy.Double - d.geometry.density()
	perSide := count / d.geometry.sides()
	for side := range d.geometry.sides() {
		var sectors []floppy.Sector
		for _, number := range floppy.Interleave(0, perSide, 2) {
			sectors = append(sectors, floppy.Sector{Head: byte(side), Number: number, Density: density, Mark: floppy.MarkData, Data: blank})
		}
		if err := d.media.FormatTrack(0, side, sectors); err != nil {
			return err
		}
	}
	return nil
}

func (d *Disk) writeEmptyDirectory(label Label) error {
	g := d.geometry
	sectors := slices.Collect(slices.Chunk(make([]byte, g.DDGA*GranuleSize), SectorSize))
	gat, hit := sectors[gatSector], sectors[hitSector]
	copy(gat, bytes.Repeat([]byte{0xFF}, SectorSize))
	g.freeAll(gat)
	copy(gat[gatVersion:], []byte{Version2, 0, 0})
	label.store(gat)
	hit[hitExtraSectors] = byte(d.entrySectors() - usualEntrySectors)

	enter := func(text string, f File, space Extent) {
		f.Name, _ = ParseName(text)
		f.System, f.Invisible, f.Size = true, true, space.Count*GranuleSize
		e := (*entry)(sectors[firstEntrySector+f.DEC.sector()])
		e.setFile(f)
		e.setExtents([]Extent{space}, g.GPL)
		hit[f.DEC] = f.Name.hash()
		for i := range space.Count {
			g.setUsed(gat, space.First+i, true)
		}
	}
	enter("BOOT/SYS", File{DEC: bootDEC, Level: LevelExec, Update: bootUpdate, Access: bootAccess}, Extent{0, 1})
	enter("DIR/SYS", File{DEC: directoryDEC, Level: LevelRead, Update: directoryUpdate, Access: directoryAccess}, Extent{g.DDSL * g.GPL, g.DDGA})

	for n, data := range sectors {
		if err := d.WriteSector(g.directoryStart()+n, data, true); err != nil {
			return err
		}
	}
	return nil
}

// freeAll writes the allocation and lock-out tables of a disk with nothing on it.
func (g Geometry) freeAll(gat []byte) {
	copy(gat, bytes.Repeat([]byte{0xFF}, MaxLumps))
	for granule := range g.Granules() {
		g.setUsed(gat, granule, false)
	}
	if g.Lumps() <= gatLockout {
		copy(gat[gatLockout:], gat[:gatLockout])
	}
}
