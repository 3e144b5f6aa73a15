package disk

import (
	"errors"
	"fmt"
	iofs "io/fs"

	"example.com/dosfamily/ptdos/internal/global"
)

// ErrNoSettings reports a disk whose file of settings, SYSGLOBL, is missing or has
// an unknown layout.
var ErrNoSettings = fmt.Errorf("the diskette has no settings in a %s of a known layout: %w", settingsName, iofs.ErrNotExist)

// ErrNoFileLimit reports an attempt to store the maximum of open files in a
// SYSGLOBL of the original system, which has no place for that setting.
var ErrNoFileLimit = errors.New("this diskette's " + settingsName + " does not hold the maximum of open files")

// findSettings returns the settings, their offset in SYSGLOBL, and how many of
// their bytes that file holds. It is not known whether the original wrote them
// bare, or after a count and an address as in a program, so both are tried.
func (d *Disk) findSettings() (area global.Area, offset, stored int) {
	const segmentHead = 4
	if data := d.contentsOf(settingsName, len(area)); data != nil && d.Find(settingsName).size == len(area) {
		if ours := global.Area(data); ours.Plausible() {
			return ours, 0, len(ours)
		}
	}
	for _, offset := range []int{segmentHead, 0} {
		data := d.contentsOf(settingsName, offset+global.OriginalSize)
		if data == nil {
			continue
		}
		area = global.Default()
		copy(area[:], data[offset:])
		if area.Plausible() {
			return area, offset, global.OriginalSize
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

// SetSettings changes what the diskette would boot with.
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
