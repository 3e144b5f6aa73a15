package newdos

import (
	"context"
	"slices"
)

// A command sees the host's files as they were when it began. But a program such
// as BASIC may run for hours, while its user changes a file in an editor. So the
// drives are reloaded whenever a program looks for a file.

// afterReload makes an entry that reloads the drives first. It is for the calls that
// look for a file or run a command.
func afterReload(run entryFunc) entryFunc {
	return func(p *processor, ctx context.Context) error {
		if err := p.reloadDrives(); err != nil {
			return err
		}
		return run(p, ctx)
	}
}

// reloadDrives takes in what has changed on the host. It leaves a drive alone while
// a file is open there, since a reload may move the file's directory entry.
func (p *processor) reloadDrives() error {
	for number := range p.sys.drives.All() {
		if p.hasOpenFile(number) {
			continue
		}
		if err := p.sys.drives.Reload(number); err != nil {
			return err
		}
	}
	return nil
}

// hasOpenFile reports whether a program has a file open on a drive, or Go code is writing one.
func (p *processor) hasOpenFile(drive int) bool {
	for place := range p.openFiles {
		if place.drive == drive && p.holdsFCB(place) {
			return true
		}
	}
	return slices.ContainsFunc(p.sys.unfinished, func(f *FCB) bool { return f.drive == drive })
}

// holdsFCB reports whether an FCB for a file is anywhere in memory. Programs need not
// close a file that they have only read. BASIC's LOAD just reuses the FCB's bytes.
func (p *processor) holdsFCB(place filePlace) bool {
	for address := dosMemory; address+fcbSize <= len(p.Mem); address++ {
		b := fcbBytes(p.Mem[address:])
		if b[fcbKind]&^kindProtect == kindOpen && int(b[fcbDrive]) == place.drive && b[fcbDEC] == byte(place.dec) {
			return true
		}
	}
	return false
}
