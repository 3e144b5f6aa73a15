package udos

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

const (
	shortHeading = " FILENAME         DRIVE\n"
	longHeading  = "                        FILE RECORD RECORD FILE  STARTING DATE OF   DATE OF\n" +
		" FILENAME         DRIVE TYPE COUNT  LENGTH PROPS ADDRESS  CREATION  LAST MOD.\n\n"

	nameColumn  = 18
	listingUnit = 6
)

// A catalogue is the list of files that CAT and MOVE write.
type catalogue struct {
	unit            *Unit
	opened          bool // for the option L
	long            bool
	listed, sectors int
}

func (s *System) newCatalogue(ctx context.Context, sel *selection, usual int) (*catalogue, error) {
	c := &catalogue{unit: &s.units[usual], long: sel.long}
	if sel.listing == "" {
		return c, nil
	}
	c.unit = &s.units[listingUnit]
	if _, err := s.Open(ctx, listingUnit, sel.listing, OpenOutput, &Attributes{Type: ASCII}); err != nil {
		return nil, c.unit.ioError(err)
	}
	c.opened = true
	return c, nil
}

func (c *catalogue) print(ctx context.Context, text string) error {
	return c.unit.ioError(c.unit.print(ctx, text))
}

func (c *catalogue) close(ctx context.Context) error {
	if !c.opened {
		return nil
	}
	return c.unit.ioError(c.unit.closeQuietly(ctx))
}

// add lists a file. openError is the command's words for one that it cannot open.
func (c *catalogue) add(ctx context.Context, f found, openError string) error {
	text := ""
	if c.listed++; c.listed == 1 {
		if text = shortHeading; c.long {
			text = longHeading
		}
	}
	name := f.name
	if len(name) > nameColumn {
		text, name = text+fmt.Sprintf(" %-*s\n", disk.MaxName, name), ""
	}
	text += fmt.Sprintf(" %-*s %d    ", nameColumn, name, f.drive)
	if code, failed := codeOf(f.openErr); failed && openError != "" {
		text += fmt.Sprintf("%18s***   %s%02X", "", openError, byte(code))
	} else if c.long {
		text += describe(f.attrs)
		c.sectors += f.attrs.RecordLength/disk.SectorSize*f.attrs.Records + 1
	}
	return c.print(ctx, text+"\n")
}

func describe(a Attributes) string {
	kind, entry := a.Type.String(), ""
	if a.Subtype != 0 {
		kind += fmt.Sprintf("%X", a.Subtype)
	}
	if a.Type == Procedure {
		entry = fmt.Sprintf("%04X", a.Entry)
	}
	date := func(text string) string {
		digits, _ := fs.NameBytes(text + strings.Repeat("\x00", disk.DateDigits)) // it came from bytes
		return monitor.Characters(digits[:disk.DateDigits])
	}
	return fmt.Sprintf("%-2s%5d     %04X  %-8s%-4s    %s    %s", kind, a.Records, a.RecordLength, a.Properties, entry, date(a.Created), date(a.Modified))
}

func (c *catalogue) totals(ctx context.Context, examined, count int, verb string) error {
	return c.print(ctx, fmt.Sprintf("\n%6d FILES EXAMINED\n%6d FILES %s\n%6d TOTAL SECTORS FOR LISTED FILES\n", examined, count, verb, c.sectors))
}

func (s *System) cat(ctx context.Context, args string) (err error) {
	sel, err := s.parseSelection(args, false)
	if err != nil {
		return err
	}
	list, err := s.newCatalogue(ctx, sel, Listing)
	if err != nil {
		return err
	}
	defer func() { err = worse(err, list.close(ctx)) }()
	x, at := search{selection: sel, directoryUnit: &s.units[4], fileUnit: &s.units[5]}, s.placeOr(sel, "D", AnyDrive)
	openError := ""
	if sel.long {
		openError = "OPEN ERROR"
	}
	switch err := x.each(ctx, at, func(f found) error { return list.add(ctx, f, openError) }); {
	case errors.Is(err, ErrNotReady) && x.examined == 0:
		return s.notReady(ctx, at.drive)
	case err != nil:
		return err
	case sel.long:
		return list.totals(ctx, x.examined, list.listed, "LISTED")
	case list.listed == 0:
		return s.refuse(ctx, s.explainMissing(sel), "FILE NOT FOUND")
	}
	return nil
}

// explainMissing adds the reason if a folder has a named file that it could not load.
func (s *System) explainMissing(sel *selection) error {
	var err error = ErrFileNotFound
	for _, name := range sel.patterns {
		err = s.drives.Explain(name, err)
	}
	return err
}

// placeOr returns the place that an option names, or else a drive of the master.
func (s *System) placeOr(sel *selection, option string, drive int) place {
	if at, given := sel.places[option]; given {
		return at
	}
	return place{s.master, drive}
}

func (s *System) notReady(ctx context.Context, drive int) error {
	return s.refuse(ctx, ErrNotReady, "DRIVE %s IS NOT READY", syntax.DriveName(drive))
}
