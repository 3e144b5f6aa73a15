package newdos

import (
	"errors"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/diskopt"
)

// This file has COPY's option CBF, which copies a disk file by file.

// A copiedFile is a file of the source, and its entry on the destination.
type copiedFile struct {
	from, to disk.File
	entered  bool // it has that entry
	isNew    bool
}

// errLeftOut is the outcome of a copy that went on past a file that found no room.
var errLeftOut = errors.New("a file found no room")

func (c *diskCopy) copyByFile() error {
	list, err := c.readNameList()
	if err != nil {
		return err
	}
	if err := c.mountSource(); err != nil {
		return err
	}
	if err := c.mountDestination(); err != nil {
		return err
	}
	d, err := c.fileDestination()
	if err != nil {
		return writing.translate(err)
	}
	files, err := c.chooseFiles(list)
	if err != nil {
		return err
	}
	// From here on a failure keeps the files that were copied before it.
	if c.has(diskopt.FMT) {
		if err := c.drive().Replace(d); err != nil {
			return writing.translate(err)
		}
	}

	err = c.copyFiles(d, files)
	if err != nil && err != errLeftOut {
		return err
	}
	c.show("DONE\n")
	// To a chain file or a program this is a success, as in the original. Any
	// other caller must learn that files are missing.
	atPrompt := c.level == level{} && !c.chain.IsActive()
	if err == errLeftOut && atPrompt {
		return refusal("DISK FULL")
	}
	return nil
}

// fileDestination returns the disk that is to take the files. A new one gets the
// boot sector of a source that holds the system. It also gets that source's
// settings, unless the machine has some that were chosen.
func (c *diskCopy) fileDestination() (*disk.Disk, error) {
	if !c.has(diskopt.FMT) {
		return c.diskIn(c.target.drive)
	}
	settings, hasSettings := c.source.Settings()
	bootable := hasSettings && c.source.HasSystem()
	if !bootable || c.settingsChosen {
		settings = c.currentSettings()
	}
	d, err := c.newDisk(settings)
	if err == nil && bootable {
		err = d.CopyBoot(c.source)
	}
	return d, err
}

func (c *diskCopy) copyFiles(d *disk.Disk, files []disk.File) error {
	if c.has(diskopt.DFO) {
		files = slices.DeleteFunc(files, func(f disk.File) bool {
			_, err := d.Find(f.Name)
			return err != nil
		})
	}
	copies, err := c.enterFiles(d, files)
	if err == nil && c.has(diskopt.FMT) {
		err = c.placeSystem(d, copies)
	}
	if err != nil {
		discardNew(d, copies)
		return entering.translate(err)
	}
	if len(copies) == 0 {
		return nil
	}
	if err := d.Guard().ReadOnly(); err != nil {
		return entering.translate(err)
	}
	c.show("COPYING\n")

	var outcome error
	copies = shrinkingFirst(d, copies)
	for i, f := range copies {
		data, err := c.readWhole(f.from)
		if err != nil {
			discardNew(d, copies[i:])
			return err
		}
		err = c.writeCopy(d, f, data)
		switch {
		case err == errLeftOut:
			outcome = err
		case err != nil:
			discardNew(d, copies[i+1:])
			return err
		}
	}
	return outcome
}

// discardNew removes the entries that were made for files that will not be
// copied after all, since they would pass for empty files.
func discardNew(d *disk.Disk, copies []copiedFile) {
	for _, f := range copies {
		if f.isNew {
			_ = d.Kill(f.to.DEC) // The error that ended the copy says enough.
		}
	}
}

// shrinkingFirst moves the files that replace larger ones to the front, so that
// the space that they free is there for all others.
func shrinkingFirst(d *disk.Disk, copies []copiedFile) []copiedFile {
	var shrinking, others []copiedFile
	for _, f := range copies {
		space, _ := d.Space(f.to.DEC) // A broken chain shows when the file is written.
		if space.Granules() > disk.GranulesFor(f.from.Size) {
			shrinking = append(shrinking, f)
		} else {
			others = append(others, f)
		}
	}
	return append(shrinking, others...)
}

// enterFiles makes the directory entries before any data is copied. Files keep
// their places in the directory where they can, since the original finds its own
// parts by their places and not by their names.
func (c *diskCopy) enterFiles(d *disk.Disk, files []disk.File) ([]copiedFile, error) {
	copies := make([]copiedFile, len(files))
	for _, mayMove := range []bool{false, true} {
		for i, from := range files {
			if copies[i].entered {
				continue
			}
			var err error
			if copies[i], err = c.enterFile(d, from, mayMove); err != nil {
				return copies, err
			}
		}
	}
	return copies, nil
}

// enterFile finds or makes a file's entry. Unless mayMove is set, it makes the
// entry only in the place that the file has on the source.
func (c *diskCopy) enterFile(d *disk.Disk, from disk.File, mayMove bool) (f copiedFile, err error) {
	if existing, err := d.Find(from.Name); err == nil {
		return copiedFile{from: from, to: existing, entered: true}, nil
	}
	empty := from
	empty.Size = 0
	switch {
	case c.source.IsSibling():
		// The exact places and the passwords of another DOS mean nothing here.
		empty.Update, empty.Access = disk.NoPassword, disk.NoPassword
		f.to, err = d.CreateNear(empty)
	case d.IsFree(from.DEC):
		f.to, err = d.CreateInPlace(empty)
	case mayMove:
		f.to, err = d.CreateNear(empty)
	default:
		return f, nil
	}
	if err != nil {
		return f, err
	}
	f.from = from
	f.entered = true
	f.isNew = true
	return f, nil
}

// placeSystem gives the system's files their space on a new disk, before any
// other file can take it.
func (c *diskCopy) placeSystem(d *disk.Disk, copies []copiedFile) error {
	system := slices.DeleteFunc(slices.Clone(copies), func(f copiedFile) bool { return !f.from.System })
	for _, f := range system {
		if err := d.ReserveLike(f.to.DEC, c.source, f.from.DEC); err != nil {
			return err
		}
	}
	// A file whose usual place this disk lacks takes any other.
	for _, f := range system {
		_ = d.Grow(f.to.DEC, disk.GranulesFor(f.from.Size), 0) // A full disk shows when the file is written.
	}
	return nil
}

func withinFile(f disk.File) string { return "WITHIN FILE  " + visible(f.Name.String()) + "\n" }

// readWhole reads a file of the source sector by sector, so that the user can go
// on past a bad one. The source may no longer be in its drive.
func (c *diskCopy) readWhole(f disk.File) (data []byte, err error) {
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	space, _ := c.source.Space(f.DEC) // A broken chain ends early.
	for n := range disk.SectorsFor(f.Size) {
		contents, err := c.readSector(space, n)
		if err != nil {
			if err := c.unreadable(n, withinFile(f), err); err != nil {
				return nil, err
			}
		}
		data = append(data, contents...)
	}
	return data[:f.Size], nil
}

// readSector returns a file's nth sector. With an error it returns what could be
// read, or zeros.
func (c *diskCopy) readSector(space disk.Space, n int) ([]byte, error) {
	sector, ok := space.Locate(n)
	switch {
	case !ok:
		return make([]byte, SectorSize), ErrCannotExtendByRead
	case sector >= c.source.Geometry().Sectors():
		return make([]byte, SectorSize), ErrTrackTooHigh
	}
	contents, err := c.source.ReadSector(sector)
	return contents, reading.translate(err)
}

// writeCopy gives a file on the destination its contents. If there is no room
// and a user is there to read of it, the file is left empty and the error is
// errLeftOut.
func (c *diskCopy) writeCopy(d *disk.Disk, f copiedFile, data []byte) error {
	// The attribute ASE=N forbids a file to grow, and is lifted while it is copied.
	unlimited := f.to
	unlimited.NoGrow = false
	unlimited.NoShrink = f.to.NoShrink && !f.isNew
	destination := c.openListed(c.target.drive, d, f.to)
	if err := destination.setEntry(unlimited); err != nil {
		return err
	}
	err := destination.fill(data, 0)

	final := f.to
	switch {
	case err == nil:
		final.Size = len(data)
		final.LRL = f.from.LRL
		final.Updated = final.Updated || len(data) > 0
	case errors.Is(err, fs.ErrNoSpace) && !c.has(diskopt.NDMW):
		c.showf("DISK FULL - %s\n", visible(f.from.Name.String()))
		final.Size = 0
		final.LRL = f.from.LRL
		err = errLeftOut
	case !errors.Is(err, ErrDirectoryWrite):
		c.show(withinFile(f.from))
	}
	// The file gets its attributes back also after a failure.
	restoreErr := c.openListed(c.target.drive, d, final).setEntry(final)
	if err != nil {
		return err
	}
	return restoreErr
}
