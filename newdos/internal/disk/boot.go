package disk

import (
	"cmp"
	"slices"

	"example.com/dosfamily/fs/floppy"
)

// writeBoot writes the boot sector and its copy, with DDSL filled in. With flag
// K the ROM reads them from track 0, and the DOS from track 1.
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

// A bootParameters has the bytes of a boot sector that depend on the geometry,
// by their offsets. They are those in which the original's own disks differ.
type bootParameters map[int]int

func modelIBoot(g Geometry) bootParameters {
	const selectSingle = 0xFE // what the doubler takes; one more selects double density
	lowest, entry := bit(g.TI&FlagI != 0), g.Entry()
	return bootParameters{
		0x08: selectSingle + bit(g.density() == floppy.Double),
		0x12: SectorsPerGranule + lowest, 0x13: g.firstTrack(), // where SYS0/SYS starts
		0x61: g.SPT / g.sides(), 0xB0: g.SPT, 0xB5: lowest, 0xFF: int(entry[driveMedium]),
	}
}

func modelIIIBoot(g Geometry) bootParameters {
	return bootParameters{0xB7: g.SPT, 0xFF: int(g.Entry()[driveMedium])}
}

func (p bootParameters) areIn(boot []byte) bool {
	for offset, value := range p {
		if int(boot[offset]) != value {
			return false
		}
	}
	return true
}

// CopyBoot takes over another disk's boot sector, and fits it to this geometry
// if it is one of the original's.
func (d *Disk) CopyBoot(source *Disk) error {
	const bootController = 0xFE
	boot, err := source.ReadSector(bootSector)
	boot = slices.Clone(boot)
	for _, parameters := range []func(Geometry) bootParameters{modelIBoot, modelIIIBoot} {
		if old, fitted := parameters(source.geometry), parameters(d.geometry); old.areIn(boot) && !fitted.areIn(boot) {
			for offset, value := range fitted {
				boot[offset] = byte(value)
			}
			boot[bootController] = d.geometry.Entry()[driveController]
			break
		}
	}
	return cmp.Or(err, d.writeBoot(boot))
}
