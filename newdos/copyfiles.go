package newdos

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/shell"
)

// A copiedFile is a file of the source, and its entry on the destination.
type copiedFile struct {
	from, to disk.File
	entered  bool // it has that entry
	isNew    bool
}

func (c *diskCopy) copyByFile(ctx context.Context) error {
	files, err := c.candidates(ctx)
	if err == nil {
		err = c.mountDestination(ctx, c.has("N"))
	}
	if err != nil {
		return err
	}
	d, err := c.fileDestination(ctx)
	if err != nil {
		return writing.translate(err)
	}
	if c.has("CFWO") {
		if files, err = c.confirm(ctx, files); err != nil {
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
	if err := c.copyFiles(ctx, d, files); err != nil {
		return err
	}
	c.sys.show(ctx, "DONE\n")
	return nil
}

// candidates returns the files that the options select.
func (c *diskCopy) candidates(ctx context.Context) ([]disk.File, error) {
	only := selection{user: c.has("USR"), updated: c.has("UPD")}
	if c.has("/") {
		only.extension = new(c.texts["/"])
	}
	var listed map[disk.Name]bool
	if c.has("ILF XLF") {
		var err error
		if listed, err = c.sys.readNames(c.texts["ILF"] + c.texts["XLF"]); err != nil {
			c.sys.show(ctx, "ILF/XLF FILE \n")
			return nil, err
		}
	}
	files, err := c.source.Files()
	return slices.DeleteFunc(files, func(f disk.File) bool {
		return f.IsStructure() || !only.includes(f) || listed[f.Name] != c.has("ILF")
	}), reading.translate(err)
}

// readNames reads a file with a name on each line.
func (s *System) readNames(filespec string) (map[disk.Name]bool, error) {
	f, err := s.Open(filespec, SectorSize)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(f)
	if err != nil {
		return nil, err
	}
	script, err := shell.NewScript(f.Name(), data, Format.Text)
	if err != nil {
		return nil, syserr.Explained(ErrBadFileData, err)
	}
	names, number := map[disk.Name]bool{}, 0
	for line, ok := script.Next(); ok; line, ok = script.Next() {
		if number++; strings.TrimSpace(line) == "" {
			continue
		}
		spec, err := parseFilespec(strings.TrimSpace(line))
		if err != nil {
			return nil, syserr.Explainedf(ErrBadFileData, "%s: line %d is no file name", f.Name(), number)
		}
		names[spec.name] = true
	}
	return names, nil
}

// fileDestination returns the disk that is to take the files. A new one gets
// the boot sector and the settings of a source that holds the system.
func (c *diskCopy) fileDestination(ctx context.Context) (*disk.Disk, error) {
	if !c.formatting {
		return c.sys.diskIn(c.target.drive)
	}
	settings, ok := c.source.Settings()
	bootable := ok && c.source.HasSystem()
	if !bootable {
		settings = c.sys.currentSettings()
	}
	d, err := c.newDisk(ctx, c.geometry(c.old), settings)
	if err == nil && bootable {
		err = d.CopyBoot(c.source)
	}
	if err == nil {
		c.announceSystemData(ctx)
	}
	return d, err
}

// confirm returns the files that the operator wants.
func (c *diskCopy) confirm(ctx context.Context, files []disk.File) (wanted []disk.File, err error) {
	for i := 0; i < len(files); i++ {
		switch answer, err := c.sys.ask(ctx, visible(files[i].Name.String())+"    COPY IT?  (Y/N/R/Q)  ", "YNRQ"); {
		case err != nil, answer == 'Q':
			return wanted, err
		case answer == 'Y':
			wanted = append(wanted, files[i])
		case answer == 'R':
			c.sys.show(ctx, clearScreen)
			wanted, i = nil, -1
		}
	}
	return wanted, nil
}

func (c *diskCopy) copyFiles(ctx context.Context, d *disk.Disk, files []disk.File) (err error) {
	copies, err := c.enterFiles(d, files)
	if err = entering.translate(err); err == nil && len(copies) > 0 {
		c.sys.show(ctx, "COPYING\n")
	}
	for _, f := range copies {
		if err == nil {
			err = cmp.Or(ctx.Err(), c.copyContents(ctx, d, f))
		} else if f.isNew {
			_ = d.Kill(f.to.DEC) // it would pass for an empty file; the first error says enough
		}
	}
	return err
}

// enterFiles makes the entries first. Files keep their places where they can,
// since the original finds its own parts by their places and not their names.
func (c *diskCopy) enterFiles(d *disk.Disk, files []disk.File) ([]copiedFile, error) {
	copies := make([]copiedFile, len(files))
	for _, displaced := range []bool{false, true} {
		for i, from := range files {
			f := &copies[i]
			if f.entered {
				continue
			}
			var err error
			if f.to, err = d.Find(from.Name); err != nil {
				if !displaced && !d.IsFree(from.DEC) {
					continue
				}
				empty := from
				empty.Size = 0
				if f.to, err = d.CreateNear(empty); err != nil {
					return copies, err
				}
				f.isNew = true
			}
			f.from, f.entered = from, true
			if space, _ := c.source.Space(from.DEC); c.formatting && from.System && f.isNew && len(space.Extents) == 1 {
				// The boot sector expects SYS0/SYS right behind itself.
				if err := d.Reserve(f.to.DEC, space.Extents[0]); err != nil {
					return copies, err
				}
			}
		}
	}
	return copies, nil
}

func (c *diskCopy) copyContents(ctx context.Context, d *disk.Disk, f copiedFile) error {
	within := "WITHIN FILE  " + visible(f.from.Name.String()) + "\n"
	data, err := c.readWhole(ctx, f.from, within)
	if err != nil {
		if f.isNew {
			_ = d.Kill(f.to.DEC) // as in copyFiles
		}
		return err
	}
	// The limits of the file hold for programs, and not for its copy.
	final := f.to
	f.to.NoGrow, f.to.NoShrink = false, false
	if err = entering.translate(d.Update(f.to)); err == nil {
		err = c.sys.newFCB(c.target.drive, d, f.to, disk.LevelFull, SectorSize).fill(data, 0)
	}
	if err == nil {
		final.Size, final.LRL, final.Updated = len(data), f.from.LRL, final.Updated || len(data) > 0
	} else if !errors.Is(err, ErrDirectoryWrite) {
		c.sys.show(ctx, within)
	}
	return cmp.Or(err, entering.translate(d.Update(final)))
}

func (c *diskCopy) readWhole(ctx context.Context, f disk.File, within string) (data []byte, err error) {
	space, _ := c.source.Space(f.DEC) // a broken chain ends early
	for n := range disk.SectorsFor(f.Size) {
		sector, ok := space.Locate(n)
		if !ok {
			c.sys.show(ctx, within)
			return nil, ErrCannotExtendByRead
		}
		contents, err := c.source.ReadSector(sector)
		if err != nil {
			if err := c.unreadable(ctx, n, within, reading.translate(err)); err != nil {
				return nil, err
			}
		}
		data = append(data, contents...)
	}
	return data[:f.Size], nil
}
