package newdos

import (
	"cmp"
	"errors"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// A diskCopy is the work of a COPY of a whole disk. That goes sector by sector,
// or with the option CBF file by file.
type diskCopy struct {
	diskJob
	origin     diskArgument
	source     *disk.Disk // which stays in memory when its drive gets another disk
	formatting bool
}

func (j *job) copyDisk(origin diskArgument) error {
	p := j.args
	c := diskCopy{diskJob: diskJob{job: j, target: j.takeDiskArgument()}, origin: origin}
	if p.Err() != nil {
		return p.Err()
	}
	j.show("STARTING DISKETTE COPY\n")
	c.label.Date = j.takeDate()
	c.diskOptions = parseDiskOptions(p, copyOptions)
	shared := origin.drive == c.target.drive
	switch {
	case p.Err() != nil:
		return p.Err()
	case c.has(byFileOptions) && !c.has("CBF"):
		return ErrBadParameter
	case shared && j.level.calls > 0:
		return ErrIllegalUnderDOSCall
	case shared && c.has("NDMW"):
		return ErrIllegalFunction
	}

	c.formatting = !c.has("NFMT")
	if !c.has("FMT NFMT NDMW") {
		answer, err := j.ask(j.ctx, "FORMAT DISKETTE?  (Y OR N) ", "YN")
		if err != nil {
			return err
		}
		c.formatting = answer == 'Y'
	}
	if c.has("CBF") && !c.formatting && c.has(describingOptions) {
		return ErrBadParameter
	}
	c.swaps.drive[roleSource] = origin.drive
	c.swaps.drive[roleDestination] = c.target.drive
	if err := j.planSwaps(&c.swaps, c.diskOptions, roleSource, roleDestination); err != nil {
		return err
	}
	return j.remountSystem(&c.swaps, c.run())
}

func (c *diskCopy) run() error {
	if err := c.mountSource(); err != nil {
		return err
	}
	if c.has("CBF") {
		return c.copyByFile()
	}
	if err := c.mountDestination(c.has("N")); err != nil {
		return err
	}
	d, err := c.copyBySector()
	return c.finish(d, err)
}

// mountSource asks for the source, and works out the copy's label from it.
func (c *diskCopy) mountSource() (err error) {
	if c.source, err = c.identify(roleSource, "SN", "", false); err != nil {
		return err
	}
	if _, err := c.diskIn(c.origin.drive); err != nil && !c.has("BDU") {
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

func (c *diskCopy) copyBySector() (*disk.Disk, error) {
	from := c.source.Geometry()
	tracks := cmp.Or(c.origin.tracks, from.TC)
	if tracks > from.TC {
		return nil, ErrIllegalTrackCount
	}
	d, err := c.sectorDestination(tracks)
	if err != nil {
		return nil, err
	}
	c.show("COPYING\n")
	err = d.Duplicate(c.source, tracks*from.SPT, func(sector int, err error) error {
		return c.unreadable(sector, "", reading.translate(err))
	})
	if err == nil && !c.has("BDU") {
		err = c.adjust(d)
	}
	if err == nil && c.formatting && d.Geometry().Sectors() > tracks*from.SPT {
		c.announceVerifying()
	}
	return d, err
}

// adjust makes a copy's directory fit its own size, and gives it its own label.
func (c *diskCopy) adjust(d *disk.Disk) error {
	if err := d.Refit(c.source); err != nil {
		return err
	}
	if err := d.SetLabel(c.label); err != nil {
		return err
	}
	return d.MarkDirectory(c.marksForModelIII())
}

// sectorDestination returns the disk that is to take so many tracks of the source.
func (c *diskCopy) sectorDestination(tracks int) (*disk.Disk, error) {
	from, g := c.source.Geometry(), c.old.Geometry()
	switch {
	case c.drive().IsFolder() && !c.has("DPDN"):
		// A folder has no tracks of its own, and takes any disk.
		g = from
		g.TC = cmp.Or(c.target.tracks, from.TC)
	case c.formatting:
		g = c.geometry(c.source)
	}
	if err := g.CanDuplicate(c.source, tracks); err != nil {
		return nil, syserr.Explained(ErrIncompatibleDisks, err)
	}
	g.DDSL = from.DDSL
	g.DDGA = max(from.DDGA, disk.MinDDGA)
	if c.formatting {
		if err := c.startFormatting(g); err != nil {
			return nil, err
		}
	} else if !c.drive().IsFolder() {
		return c.old, nil
	}
	d, err := disk.NewRaw(c.old.Medium(), g)
	return d, unfitting(err)
}

// unreadable reports a bad sector. It returns nil if the user wants to go on, and
// the sector is then copied as it was read.
func (c *diskCopy) unreadable(sector int, within string, err error) error {
	code, _ := errors.AsType[Error](err)
	for {
		c.showReadError(sector)
		c.show(within)
		if !c.has("NDMW") {
			c.ShowError(c.ctx, code)
		}
		if retry, err := c.consult(c.diskOptions, err); !retry {
			return err
		}
	}
}
