package newdos

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/disk"
)

const (
	namesPerLine = 4
	dirHeading   = "                    EOF    LRL   RECS GRANS EXTS  SIUEC....UAL"

	// DIR stops after a page of fullPage lines, and also at its end if the last
	// page has at least nearlyFullPage, so that the prompt scrolls nothing away.
	fullPage       = 15
	nearlyFullPage = 13
)

type dirOptions struct {
	all, system, invisible, updated, print bool

	extension    string
	hasExtension bool
}

func (o *dirOptions) parse(p *parser) error {
	switches := map[string]*bool{"A": &o.all, "S": &o.system, "I": &o.invisible, "U": &o.updated, "P": &o.print}
	for !p.done() {
		word := p.next()
		if on := switches[word]; on != nil {
			*on = true
		} else if o.extension, o.hasExtension = strings.CutPrefix(word, "/"); !o.hasExtension || len(o.extension) > disk.ExtensionLength {
			return ErrIllegalKeyword
		}
	}
	return nil
}

func (o *dirOptions) selects(f disk.File) bool {
	switch {
	case o.updated || o.hasExtension:
		return (!o.updated || f.Updated) && (!o.hasExtension || f.Name.Extension() == o.extension)
	case f.System:
		return o.system
	}
	return !f.Invisible || o.invisible
}

func (s *System) dir(ctx context.Context, args string) error {
	p := newParser(args)
	drive, given, err := p.drive()
	var o dirOptions
	if err = cmp.Or(err, o.parse(p)); err != nil {
		return err
	}
	// The default may come from a machine with more drives than have a disk here.
	if usual := s.option(optionDirDrive); !given && s.drives.Drive(usual) != nil {
		drive = usual
	}
	d, err := s.diskIn(drive)
	if err != nil {
		return err
	}
	files, readErr := d.Files()
	files = slices.DeleteFunc(files, func(f disk.File) bool { return !o.selects(f) })

	pages := pager{out: s.config.Printer}
	if !o.print {
		s.console.Clear()
		if pages.out = s.console; s.console.Paging {
			pages.wait = func() error { return s.waitForPage(ctx) }
		}
	}
	pages.line(driveLine(drive, d))
	pages.line(" ")
	if o.all {
		pages.heading = dirHeading
		pages.line(dirHeading)
		for _, f := range files {
			pages.line(fileLine(d, f))
		}
	} else {
		listNames(&pages, files)
	}
	return cmp.Or(pages.end(), reading.translate(readErr))
}

func listNames(pages *pager, files []disk.File) {
	for row := range slices.Chunk(files, namesPerLine) {
		var line strings.Builder
		for _, f := range row {
			fmt.Fprintf(&line, "%-15s", fs.Printable(f.Name.String()))
		}
		pages.line(line.String() + " ")
	}
	if len(files) == 0 {
		pages.line(" ")
	}
}

func driveLine(drive int, d *disk.Disk) string {
	label := d.Label()
	return fs.Printable(fmt.Sprintf("DRIVE%4d  %-8s  %-8s%5d TRKS%5d FDES%6d GRANS",
		drive, fs.NameString(label.Name), fs.NameString(label.Date), d.Geometry().TC, d.FreeEntries(), d.FreeGranules()))
}

func fileLine(d *disk.Disk, f disk.File) string {
	space, _ := d.Space(f.DEC) // a broken chain shows as far as it goes
	flags := []byte("SIUEC....UA")
	for i, set := range []bool{
		f.System, f.Invisible, f.Updated, f.NoGrow, f.NoShrink,
		9: f.Update != disk.NoPassword, 10: f.Access != disk.NoPassword,
	} {
		if !set {
			flags[i] = '.'
		}
	}
	return fmt.Sprintf("%-15s%6d/%03d%5d%7d%6d%5d  %s%d ", fs.Printable(f.Name.String()),
		f.Size/SectorSize, f.Size%SectorSize, f.LRL, (f.Size+f.LRL-1)/f.LRL, space.Granules(), len(space.Extents), flags, f.Level)
}

func (s *System) waitForPage(ctx context.Context) error {
	s.console.Print("?")
	_, err := s.console.ReadKey(ctx)
	s.console.Print("\n")
	return err
}

// A pager writes lines, and keeps the first error.
type pager struct {
	out     io.Writer
	wait    func() error // nil not to stop
	heading string       // repeated on later pages
	lines   int
	err     error
}

func (p *pager) line(text string) {
	if p.wait != nil && p.lines == fullPage && p.err == nil {
		if p.lines, p.err = 0, p.wait(); p.heading != "" {
			p.line(p.heading)
		}
	}
	if p.lines++; p.err == nil {
		_, p.err = io.WriteString(p.out, text+"\n")
	}
}

func (p *pager) end() error {
	if p.wait != nil && p.lines >= nearlyFullPage && p.err == nil {
		return p.wait()
	}
	return p.err
}

func (s *System) free(_ context.Context, args string) error {
	p := newParser(args)
	lines := pager{out: s.console}
	if p.skip("P") {
		lines.out = s.config.Printer
	}
	if err := p.end(); err != nil {
		return err
	}
	lines.line(" ")
	for drive := range s.drives.All() {
		d, err := s.diskIn(drive)
		if err != nil {
			return err
		}
		lines.line(driveLine(drive, d))
	}
	return lines.end()
}
