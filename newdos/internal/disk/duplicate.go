package disk

import (
	"errors"
	"fmt"
	"slices"
)

// CanDuplicate returns nil if a disk of this geometry can take the first tracks
// of source sector by sector, and otherwise the reason why it cannot.
func (g Geometry) CanDuplicate(source *Disk, tracks int) error {
	from := source.geometry
	from.TC = tracks
	switch {
	case source.IsSibling():
		return fmt.Errorf("a disk of %s can only be copied by file, with CBF", source.DOS())
	case g.GPL != from.GPL && g.Granules() != from.Granules():
		return fmt.Errorf("the source has GPL=%d and the destination GPL=%d", from.GPL, g.GPL)
	case g.Sectors() < from.Sectors():
		return fmt.Errorf("the source has %d sectors and the destination %d", from.Sectors(), g.Sectors())
	case source.lastOwned() >= from.Granules():
		return errors.New("the source has files on later tracks")
	}
	return nil
}

// Duplicate overwrites the disk with the first sectors of source. It calls
// unreadable for each bad sector, and copies what could be read of that sector
// if the answer is nil. If Duplicate fails, it has changed nothing.
func (d *Disk) Duplicate(source *Disk, sectors int, unreadable func(sector int, err error) error) error {
	old := d.geometry
	d.geometry.GPL = source.geometry.GPL
	d.geometry.DDSL, d.geometry.DDGA = source.geometry.DDSL, source.geometry.DDGA
	err := d.atomically(func() error {
		for n := range sectors {
			data, err := source.ReadSector(n)
			if err != nil {
				err = unreadable(n, err)
			}
			if err != nil {
				return err
			}
			if err := d.WriteSector(n, data, source.IsProtected(n)); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		d.geometry = old
	}
	return err
}

// Refit makes a duplicate's GAT, boot sector and drive entry agree with its own
// geometry, which may have more sectors than the source's. The file system gets
// the disk's first tracks. The drive entry is made for a machine with the given
// settings.
func (d *Disk) Refit(source *Disk, tracks int, machine *Settings) error {
	d.geometry.TC = tracks
	from, g := source.geometry, d.geometry
	if settings, ok := d.Settings(); ok {
		settings.SetOwnDrive(g, machine)
		if err := d.WriteSector(settingsSector, settings[:], false); err != nil {
			return err
		}
	}
	if _, err := source.ReadSector(bootSector); err == nil && (g != from || g.TI&FlagK != 0) {
		if err := d.CopyBoot(source); err != nil {
			return err
		}
	}
	if g.Granules() == from.Granules() {
		return nil
	}
	return d.editDirectory(gatSector, func(gat []byte) {
		old := slices.Clone(gat)
		g.freeAll(gat)
		for granule := range from.Granules() {
			g.setUsed(gat, granule, !from.isFree(old, granule))
		}
	})
}
