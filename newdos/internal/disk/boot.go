package disk

import (
	"slices"

	"example.com/dosfamily/fs/floppy"
)

// writeBoot writes the boot sector and its copy, with the directory's lump
// filled in. With flag K both are written twice, because the ROM reads them from
// track 0 and the DOS from track 1.
func (d *Disk) writeBoot(boot []byte) error {
	boot = slices.Clone(boot)
	boot[bootDirectoryLump] = byte(d.geometry.DDSL)
	for _, n := range []int{bootSector, bootCopySector} {
		if err := d.WriteSector(n, boot, false); err != nil {
			return err
		}
		if d.geometry.TI&FlagK != 0 {
			if err := d.media.Write(floppy.Address{Number: n}, boot, floppy.MarkData); err != nil {
				return err
			}
		}
	}
	return nil
}

// bootParameters are the bytes of the original's boot sector that depend on the
// geometry, by their offsets. They were found by comparing disks that it made.
type bootParameters map[int]int

// Both models' boot sectors end with two bytes of the disk's PDRIVE entry.
const (
	bootController = 0xFE
	bootMedium     = 0xFF
)

// The other parameters are operands in the code of each model's boot sector.
const (
	modelIDensity      = 0x08
	modelISystemSector = 0x12 // where SYS0/SYS starts
	modelISystemTrack  = 0x13
	modelISideSectors  = 0x61
	modelITrackSectors = 0xB0
	modelILowestSector = 0xB5

	modelIIITrackSectors = 0xB7
)

func modelIBoot(g Geometry) bootParameters {
	// These codes switch the Model I's double-density adapter.
	const selectSingle, selectDouble = 0xFE, 0xFF
	density := selectSingle
	if g.density() == floppy.Double {
		density = selectDouble
	}
	return bootParameters{
		modelIDensity:      density,
		modelISystemSector: SectorsPerGranule + g.lowestSector(),
		modelISystemTrack:  g.firstTrack(),
		modelISideSectors:  g.sectorsPerSide(),
		modelITrackSectors: g.SPT,
		modelILowestSector: g.lowestSector(),
		bootMedium:         int(g.Entry()[driveMedium]),
	}
}

func modelIIIBoot(g Geometry) bootParameters {
	return bootParameters{modelIIITrackSectors: g.SPT, bootMedium: int(g.Entry()[driveMedium])}
}

func (p bootParameters) areIn(boot []byte) bool {
	for offset, value := range p {
		if int(boot[offset]) != value {
			return false
		}
	}
	return true
}

// CopyBoot takes over another disk's boot sector. If that is one of the
// original's, it is fitted to this disk's geometry.
func (d *Disk) CopyBoot(source *Disk) error {
	boot, err := source.ReadSector(bootSector)
	if err != nil {
		return err
	}
	boot = slices.Clone(boot)
	for _, parametersFor := range []func(Geometry) bootParameters{modelIBoot, modelIIIBoot} {
		fitted := parametersFor(d.geometry)
		if parametersFor(source.geometry).areIn(boot) && !fitted.areIn(boot) {
			for offset, value := range fitted {
				boot[offset] = byte(value)
			}
			boot[bootController] = d.geometry.Entry()[driveController]
			break
		}
	}
	return d.writeBoot(boot)
}
