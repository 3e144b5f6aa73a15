package newdos

import (
	"cmp"
	"context"
	"errors"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// A diskCopy is the work of COPY's fifth form, which goes sector by sector, or
// of the sixth, which goes file by file.
type diskCopy struct {
	diskJob
	origin     diskArgument
	source     *disk.Disk // which stays in memory when its drive gets another disk
	formatting bool
}

func (s *System) copyDisk(ctx context.Context, p *parser, origin diskArgument) error {
	c := diskCopy{diskJob: diskJob{sys: s, target: s.takeDiskArgument(p)}, origin: origin}
	if p.err != nil {
		return p.err
	}
	s.show(ctx, "STARTING DISKETTE COPY\n")
	c.label.Date = s.takeDate(p)
	c.diskOptions = parseDiskOptions(p, copyOptions)
	shared := origin.drive == c.target.drive
	switch {
	case p.err != nil:
		return p.err
	case c.has(byFileOptions) && !c.has("CBF"):
		return ErrBadParameter
	case shared && s.level.calls > 0:
		return ErrIllegalUnderDOSCall
	case shared && c.has("NDMW"):
		return ErrIllegalFunction
	}

	if c.formatting = !c.has("NFMT"); !c.has("FMT NFMT NDMW") {
		answer, err := s.ask(ctx, "FORMAT DISKETTE?  (Y OR N) ", "YN")
		if c.formatting = answer == 'Y'; err != nil {
			return err
		}
	}
	if c.has("CBF") && !c.formatting && c.has(describingOptions) {
		return ErrBadParameter
	}
	c.swaps.drive[roleSource], c.swaps.drive[roleDestination] = origin.drive, c.target.drive
	if err := s.planSwaps(ctx, &c.swaps, c.diskOptions, roleSource, roleDestination); err != nil {
		return err
	}
	return s.remountSystem(ctx, &c.swaps, c.run(ctx))
}

func (c *diskCopy) run(ctx context.Context) error {
	if err := c.mountSource(ctx); err != nil {
		return err
	}
	if c.has("CBF") {
		return c.copyByFile(ctx)
	}
	if err := c.mountDestination(ctx, c.has("N")); err != nil {
		return err
	}
	d, err := c.copyBySector(ctx)
	return c.finish(ctx, d, err)
}

// mountSource asks for the source, and works out the copy's label from it.
func (c *diskCopy) mountSource(ctx context.Context) (err error) {
	if c.source, err = c.identify(ctx, roleSource, "SN", "", false); err != nil {
		return err
	}
	if _, err := c.sys.diskIn(c.origin.drive); err != nil && !c.has("BDU") {
		return err
	}
	if !c.unlocks(c.source, "SPW") {
		return ErrDiskAccessDenied
	}
	label := c.source.Label()
	if !c.has("USD") {
		label.Date = c.label.Date
	}
	if c.has("NDN") {
		label.Name = []byte(c.texts["NDN"])
	}
	if c.has("NDPW") {
		label.Password = c.password("NDPW")
	}
	if c.has("CBF") {
		label.Auto = nil
	}
	c.label = label
	return nil
}

func (c *diskCopy) copyBySector(ctx context.Context) (*disk.Disk, error) {
	from := c.source.Geometry()
	tracks := cmp.Or(c.origin.tracks, from.TC)
	if tracks > from.TC {
		return nil, ErrIllegalTrackCount
	}
	d, err := c.sectorDestination(ctx, tracks)
	if err != nil {
		return nil, err
	}
	c.sys.show(ctx, "COPYING\n")
	err = d.Duplicate(c.source, tracks*from.SPT, func(sector int, err error) error {
		return c.unreadable(ctx, sector, "", reading.translate(err))
	})
	if err == nil && !c.has("BDU") {
		err = cmp.Or(d.Refit(c.source), d.SetLabel(c.label), d.MarkDirectory(c.sys.marksForModelIII()))
	}
	if err == nil && c.formatting && d.Geometry().Sectors() > tracks*from.SPT {
		c.announceVerifying(ctx)
	}
	return d, err
}

// sectorDestination returns the disk that is to take so many tracks of the source.
func (c *diskCopy) sectorDestination(ctx context.Context, tracks int) (*disk.Disk, error) {
	from, g := c.source.Geometry(), c.old.Geometry()
	switch {
	case c.drive().IsFolder() && !c.has("DPDN"):
		// A folder has no tracks of its own, and takes any disk.
		g, g.TC = from, cmp.Or(c.target.tracks, from.TC)
	case c.formatting:
		g = c.geometry(c.source)
	}
	if err := g.CanDuplicate(c.source, tracks); err != nil {
		return nil, syserr.Explained(ErrIncompatibleDisks, err)
	}
	g.DDSL, g.DDGA = from.DDSL, max(from.DDGA, disk.MinDDGA)
	if c.formatting {
		if err := c.startFormatting(ctx, g); err != nil {
			return nil, err
		}
	} else if !c.drive().IsFolder() {
		return c.old, nil
	}
	d, err := disk.NewRaw(c.old.Medium(), g)
	return d, unfitting(err)
}

// unreadable lets the operator go on past a bad sector, which is then copied as
// it was read. It returns nil for that.
func (c *diskCopy) unreadable(ctx context.Context, sector int, within string, err error) error {
	code, _ := errors.AsType[Error](err)
	for {
		c.sys.showReadError(ctx, sector)
		if c.sys.show(ctx, within); !c.has("NDMW") {
			c.sys.ShowError(ctx, code)
		}
		if retry, err := c.sys.consult(ctx, c.diskOptions, err); !retry {
			return err
		}
	}
}
