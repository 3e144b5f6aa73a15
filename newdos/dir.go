package newdos

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/trs80"
	"example.com/dosfamily/shell"
)

const (
	namesPerLine = 4
	dirHeading   = "                    EOF    LRL   RECS GRANS EXTS  SIUEC....UAL"

	// DIR stops after a page of fullPage lines, and also at its end if the last
	// page has at least nearlyFullPage, so that the prompt scrolls nothing away.
	fullPage       = 15
	nearlyFullPage = 13
)

// A selection narrows down the files for DIR, PURGE and COPY.
type selection struct {
	user, updated bool
	extension     *string
}

func (s *selection) takeExtension(p *parser) bool {
	found := p.take("/")
	if found {
		s.extension = new(p.extension())
	}
	return found
}

func (s selection) includes(f disk.File) bool {
	return !(s.user && (f.System || f.Invisible)) && (!s.updated || f.Updated) &&
		(s.extension == nil || f.Name.Extension() == *s.extension)
}

type dirOptions struct {
	selection
	drive                               int
	swap, all, system, invisible, print bool
}

func (s *System) parseDir(args string) (o dirOptions, err error) {
	// The default may come from a machine with more drives than have a disk here.
	if usual := s.option(optionDirDrive); s.drives.Drive(usual) != nil {
		o.drive = usual
	}
	p := newParser(args)
	more := p.more()
	if o.swap = p.take("$"); p.take(":") && !p.at(digits) {
		return o, ErrIllegalKeyword
	}
	if p.at(digits) {
		if o.drive, err = strconv.Atoi(p.span(digits, math.MaxInt)); err != nil {
			return o, ErrIllegalDrive
		}
		more = p.more()
	} else if o.swap {
		more = p.more()
	}
	switches := map[string]*bool{"A": &o.all, "S": &o.system, "I": &o.invisible, "U": &o.updated, "P": &o.print}
	for ; more; more = p.more() {
		if o.takeExtension(p) {
			continue
		}
		on := switches[p.text(1)]
		if on == nil {
			return o, ErrIllegalKeyword
		}
		*on = true
	}
	return o, p.err
}

// lists lets a selection reach hidden files too.
func (o dirOptions) lists(f disk.File) bool {
	switch {
	case o.selection != selection{}:
		return o.includes(f)
	case f.System:
		return o.system
	}
	return !f.Invisible || o.invisible
}

func (s *System) dir(ctx context.Context, args string) error {
	o, err := s.parseDir(args)
	if err = cmp.Or(err, s.SelectDrive(o.drive)); err != nil {
		return err
	}
	if !o.swap {
		return s.listDirectory(ctx, o)
	}
	if err := s.awaitEnter(ctx, fmt.Sprintf("MOUNT TARGET DISKETTE ON DRIVE %d  (ENTER)", o.drive)); err != nil {
		return err
	}
	if err := s.listDirectory(ctx, o); err != nil || o.drive != 0 {
		return err
	}
	return s.awaitEnter(ctx, "MOUNT SYSTEM DISKETTE ON DRIVE 0  (ENTER)")
}

func (s *System) listDirectory(ctx context.Context, o dirOptions) error {
	d, err := s.diskIn(o.drive)
	if err != nil {
		return err
	}
	files, readErr := d.Files()
	files = slices.DeleteFunc(files, func(f disk.File) bool { return !o.lists(f) })

	pages := pager{write: func(text string) { s.write(ctx, devicePrinter, text) }}
	if !o.print {
		s.show(ctx, clearScreen)
		if pages.write = func(text string) { s.show(ctx, text) }; s.console.Paging {
			pages.wait = func() error { return s.waitForPage(ctx) }
		}
	}
	pages.line(driveLine(o.drive, d))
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

// visible keeps the display from taking a part of a name for a command.
func visible(name string) string {
	return strings.Map(func(c rune) rune {
		if c < ' ' || c >= trs80.Spaces {
			return '?'
		}
		return c
	}, name)
}

func listNames(pages *pager, files []disk.File) {
	for row := range slices.Chunk(files, namesPerLine) {
		var line strings.Builder
		for _, f := range row {
			fmt.Fprintf(&line, "%-15s", visible(f.Name.String()))
		}
		pages.line(line.String() + " ")
	}
	if len(files) == 0 {
		pages.line(" ")
	}
}

func driveLine(drive int, d *disk.Disk) string {
	label := d.Label()
	return visible(fmt.Sprintf("DRIVE%4d  %-8s  %-8s%5d TRKS%5d FDES%6d GRANS",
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
	return fmt.Sprintf("%-15s%6d/%03d%5d%7d%6d%5d  %s%d ", visible(f.Name.String()),
		f.Size/SectorSize, f.Size%SectorSize, f.LRL, (f.Size+f.LRL-1)/f.LRL, space.Granules(), len(space.Extents), flags, f.Level)
}

func (s *System) waitForPage(ctx context.Context) error {
	s.show(ctx, "?")
	s.flushDevices()
	key, err := s.console.ReadKey(ctx)
	if s.show(ctx, "\n"); key == shell.KeyEscape {
		return shell.ErrInterrupted
	}
	return err
}

// A pager writes lines, until a wait between pages fails.
type pager struct {
	write   func(text string)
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
		p.write(text + "\n")
	}
}

func (p *pager) end() error {
	if p.wait != nil && p.lines >= nearlyFullPage && p.err == nil {
		return p.wait()
	}
	return p.err
}

func (s *System) free(ctx context.Context, args string) error {
	p, to := newParser(args), deviceDisplay
	if p.more() && p.take("P") {
		to = devicePrinter
	}
	if err := p.end(); err != nil {
		return err
	}
	s.write(ctx, to, " \n")
	for drive := range s.drives.All() {
		d, err := s.diskIn(drive)
		if err != nil {
			return err
		}
		s.write(ctx, to, driveLine(drive, d)+"\n")
	}
	return nil
}
