package newdos

import (
	"errors"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/shell"
)

// This file has COPY's option CBF, which copies a disk file by file.

// A copiedFile is a file of the source, and its entry on the destination.
type copiedFile struct {
	from, to disk.File
	entered  bool // it has that entry
	isNew    bool
}

func (c *diskCopy) copyByFile() error {
	files, err := c.candidates()
	if err == nil {
		err = c.mountDestination(c.has("N"))
	}
	if err != nil {
		return err
	}
	d, err := c.fileDestination()
	if err != nil {
		return writing.translate(err)
	}
	if c.has("CFWO") {
		if files, err = c.confirm(files); err != nil {
			return err
		}
	}
	if c.has("DFO") {
		files = slices.DeleteFunc(files, func(f disk.File) bool {
			_, err := d.Find(f.Name)
			return err != nil
		})
	}
	// From here on a failure keeps the files that were copied before it.
	if c.formatting {
		if err := c.drive().Replace(d); err != nil {
			return writing.translate(err)
		}
	}
	if err := c.copyFiles(d, files); err != nil {
		return err
	}
	c.show("DONE\n")
	return nil
}

// candidates returns the files that the options select.
func (c *diskCopy) candidates() ([]disk.File, error) {
	only := selection{user: c.has("USR"), updated: c.has("UPD")}
	if c.has("/") {
		only.extension = new(c.texts["/"])
	}
	var listed map[disk.Name]bool
	if c.has("ILF XLF") {
		var err error
		if listed, err = c.readNames(c.texts["ILF"] + c.texts["XLF"]); err != nil {
			c.show("ILF/XLF FILE \n")
			return nil, err
		}
	}
	files, err := c.source.Files()
	return slices.DeleteFunc(files, func(f disk.File) bool {
		return f.IsStructure() || !only.includes(f) || listed[f.Name] != c.has("ILF")
	}), reading.translate(err)
}

// readNames reads a file with a name on each line.
func (j *job) readNames(filespec string) (map[disk.Name]bool, error) {
	name, data, err := j.readFile(filespec)
	if err != nil {
		return nil, err
	}
	script, err := shell.NewScript(name, data, Format.Text)
	if err != nil {
		return nil, syserr.Explained(ErrBadFileData, err)
	}
	names := map[disk.Name]bool{}
	number := 0
	for line, ok := script.Next(); ok; line, ok = script.Next() {
		number++
		if strings.TrimSpace(line) == "" {
			continue
		}
		spec, err := parseFilespec(strings.TrimSpace(line))
		if err != nil {
			return nil, syserr.Explainedf(ErrBadFileData, "%s: line %d is no file name", name, number)
		}
		names[spec.name] = true
	}
	return names, nil
}

// fileDestination returns the disk that is to take the files. A new one gets
// the boot sector and the settings of a source that holds the system.
func (c *diskCopy) fileDestination() (*disk.Disk, error) {
	if !c.formatting {
		return c.diskIn(c.target.drive)
	}
	settings, ok := c.source.Settings()
	bootable := ok && c.source.HasSystem()
	if !bootable {
		settings = c.currentSettings()
	}
	d, err := c.newDisk(c.geometry(c.old), settings)
	if err == nil && bootable {
		err = d.CopyBoot(c.source)
	}
	if err == nil {
		c.announceSystemData()
	}
	return d, err
}

// confirm returns the files that the operator wants.
func (c *diskCopy) confirm(files []disk.File) (wanted []disk.File, err error) {
	for i := 0; i < len(files); i++ {
		answer, err := c.ask(c.ctx, visible(files[i].Name.String())+"    COPY IT?  (Y/N/R/Q)  ", "YNRQ")
		switch {
		case err != nil, answer == 'Q':
			return wanted, err
		case answer == 'Y':
			wanted = append(wanted, files[i])
		case answer == 'R':
			c.show(clearScreen)
			wanted = nil
			i = -1 // R restarts the questions
		}
	}
	return wanted, nil
}

func (c *diskCopy) copyFiles(d *disk.Disk, files []disk.File) (err error) {
	copies, err := c.enterFiles(d, files)
	err = entering.translate(err)
	if err == nil && len(copies) > 0 {
		c.show("COPYING\n")
	}
	for _, f := range copies {
		if err == nil {
			err = c.ctx.Err()
		}
		if err == nil {
			err = c.copyContents(d, f)
		} else if f.isNew {
			_ = d.Kill(f.to.DEC) // it would pass for an empty file; the first error says enough
		}
	}
	return err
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

// enterFile finds or makes a file's entry. It leaves out a file whose place is
// taken, unless that may move.
func (c *diskCopy) enterFile(d *disk.Disk, from disk.File, mayMove bool) (copiedFile, error) {
	if existing, err := d.Find(from.Name); err == nil {
		return copiedFile{from: from, to: existing, entered: true}, nil
	}
	if !mayMove && !d.IsFree(from.DEC) {
		return copiedFile{}, nil
	}
	empty := from
	empty.Size = 0
	to, err := d.CreateNear(empty)
	if err != nil {
		return copiedFile{}, err
	}
	space, _ := c.source.Space(from.DEC) // a broken chain shows when the file is read
	if c.formatting && from.System && len(space.Extents) == 1 {
		// The boot sector expects SYS0/SYS right behind itself.
		err = d.Reserve(to.DEC, space.Extents[0])
	}
	return copiedFile{from: from, to: to, entered: true, isNew: true}, err
}

func (c *diskCopy) copyContents(d *disk.Disk, f copiedFile) error {
	within := "WITHIN FILE  " + visible(f.from.Name.String()) + "\n"
	data, err := c.readWhole(f.from, within)
	if err != nil {
		if f.isNew {
			_ = d.Kill(f.to.DEC) // it would pass for an empty file; the first error says enough
		}
		return err
	}
	// The limits of the file hold for programs, and not for its copy.
	final := f.to
	f.to.NoGrow, f.to.NoShrink = false, false
	destination := c.openListed(c.target.drive, d, f.to)
	err = destination.setEntry(f.to)
	if err == nil {
		err = destination.fill(data, 0)
	}
	if err == nil {
		final.Size = len(data)
		final.LRL = f.from.LRL
		final.Updated = final.Updated || len(data) > 0
	} else if !errors.Is(err, ErrDirectoryWrite) {
		c.show(within)
	}
	// The limits come back also after a failure.
	restoreErr := c.openListed(c.target.drive, d, final).setEntry(final)
	if err != nil {
		return err
	}
	return restoreErr
}

// readWhole reads a file of the source sector by sector, so that the user can go
// on past a bad one. The source may no longer be in its drive.
func (c *diskCopy) readWhole(f disk.File, within string) (data []byte, err error) {
	space, _ := c.source.Space(f.DEC) // a broken chain ends early
	for n := range disk.SectorsFor(f.Size) {
		sector, ok := space.Locate(n)
		if !ok {
			c.show(within)
			return nil, ErrCannotExtendByRead
		}
		contents, err := c.source.ReadSector(sector)
		if err != nil {
			if err := c.unreadable(n, within, reading.translate(err)); err != nil {
				return nil, err
			}
		}
		data = append(data, contents...)
	}
	return data[:f.Size], nil
}
