package newdos

import (
	"bytes"
	"context"
	"slices"

	"example.com/dosfamily/newdos/internal/disk"
)

// A command sees the host's files as they were when it began. But a program such
// as BASIC may run for hours, while its user changes a file in an editor. So the
// drives are reloaded whenever a program looks for a file.

// looking makes an entry of a call that looks for a file, or that runs a command.
func looking(run entryFunc) entryFunc {
	return func(p *processor, ctx context.Context) error {
		if err := p.reloadDrives(); err != nil {
			return err
		}
		return run(p, ctx)
	}
}

// reloadDrives takes in what has changed on the host. It leaves a drive alone
// while a file is being written there.
func (p *processor) reloadDrives() error {
	for number, drive := range p.sys.drives.All() {
		if p.isWriting(number) {
			continue
		}
		before := drive.Disk()
		if err := p.sys.drives.Reload(number); err != nil {
			return err
		}
		if drive.Disk() != before {
			p.findFilesAgain(number, before.(*disk.Disk), drive.Disk().(*disk.Disk))
		}
	}
	return nil
}

// isWriting reports whether Go code or a program has written to a file on a drive, and not closed it.
func (p *processor) isWriting(drive int) bool {
	for address, f := range p.fcbs {
		if f.drive == drive && f.changed && p.describes(address, f) {
			return true
		}
	}
	return slices.ContainsFunc(p.sys.unfinished, func(f *FCB) bool { return f.drive == drive })
}

// describes reports whether the bytes at an address still stand for an open file.
// Programs often reuse an FCB's memory without closing the file.
func (p *processor) describes(address uint16, f *FCB) bool {
	b := fcbBytes(p.Bytes(address, fcbSize))
	return b.has(fcbKind, kindOpen) && int(b[fcbDrive]) == f.drive && disk.DEC(b[fcbDEC]) == f.dec
}

// findFilesAgain lets a program go on with the files that it has open on a
// reloaded drive, where their directory entries may have moved. A file that has
// itself changed fails from then on, so that old and new bytes are never mixed.
func (p *processor) findFilesAgain(drive int, before, after *disk.Disk) {
	for address, f := range p.fcbs {
		if f.drive != drive || f.wholeDisk || !p.describes(address, f) {
			continue
		}
		file, err := after.Find(f.name)
		if err != nil || !isUnchanged(f.Name(), before, after) {
			f.name = disk.Name{} // which no entry has
			continue
		}
		f.dec = file.DEC
		p.Mem[address+fcbDEC] = byte(file.DEC)
	}
}

// isUnchanged reports whether a file can be read from two disks, and has the same bytes on both.
func isUnchanged(name string, before, after *disk.Disk) bool {
	old, oldErr := before.Volumes()[0].Read(name)
	current, err := after.Volumes()[0].Read(name)
	return oldErr == nil && err == nil && bytes.Equal(old, current)
}
