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

func modelIBoot(g Geometry) bootParameters {
	// The codes that switch the Model I's double-density adapter.
	selectDensity := 0xFE
	if g.density() == floppy.Double {
		selectDensity = 0xFF
	}
	return bootParameters{
		0x08:       selectDensity,
		0x12:       SectorsPerGranule + g.lowestSector(), // the sector at which SYS0/SYS starts
		0x13:       g.firstTrack(),                       // and its track
		0x61:       g.sectorsPerSide(),
		0xB0:       g.SPT,
		0xB5:       g.lowestSector(),
		bootMedium: int(g.Entry()[driveMedium]),
	}
}

func modelIIIBoot(g Geometry) bootParameters {
	return bootParameters{0xB7: g.SPT, bootMedium: int(g.Entry()[driveMedium])}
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
