package disk

import (
	"errors"
	"fmt"
	iofs "io/fs"

	"example.com/dosfamily/ptdos/internal/global"
)

// ErrNoSettings reports a disk whose SYSGLOBL is missing, or not as we know it.
var ErrNoSettings = fmt.Errorf("the diskette has no settings in a %s of a known layout: %w", settingsName, iofs.ErrNotExist)

// ErrNoFileLimit reports a SYSGLOBL of the original system, which has no room for it.
var ErrNoFileLimit = errors.New("this diskette's " + settingsName + " does not hold the maximum of open files")

// findSettings tries the area bare, and as a segment after its count and
// address: which of those the original wrote is not known. Stored is how many of
// the area's bytes the file holds.
func (d *Disk) findSettings() (area global.Area, offset, stored int) {
	const segmentHead = 4
	if data := d.contentsOf(settingsName, len(area)); data != nil && d.Find(settingsName).size == len(area) {
		if area = global.Area(data); area.Plausible() {
			return area, 0, len(area)
		}
	}
	for _, offset := range []int{segmentHead, 0} {
		if data := d.contentsOf(settingsName, offset+global.OriginalSize); data != nil {
			area = global.Default()
			if copy(area[:], data[offset:]); area.Plausible() {
				return area, offset, global.OriginalSize
			}
		}
	}
	return global.Default(), 0, 0
}

// Settings returns what the diskette would boot with. With an error they are the defaults.
func (d *Disk) Settings() (global.Area, error) {
	area, _, stored := d.findSettings()
	if stored == 0 {
		return area, ErrNoSettings
	}
	return area, nil
}

// SetSettings changes them.
func (d *Disk) SetSettings(area global.Area) error {
	old, offset, stored := d.findSettings()
	switch {
	case stored == 0:
		return ErrNoSettings
	case stored < len(area) && area[global.MaxFiles] != old[global.MaxFiles]:
		return ErrNoFileLimit
	}
	if err := d.guard.Write(); err != nil {
		return err
	}
	d.Find(settingsName).overwrite(area[:stored], offset)
	return nil
}
