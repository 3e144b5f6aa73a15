package newdos

import (
	"cmp"
	"errors"
	"fmt"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/diskopt"
)

// A diskCopy is the work of a COPY of a whole disk. That goes sector by sector,
// or with the option CBF file by file.
type diskCopy struct {
	diskJob
	origin diskArgument
	source *disk.Disk // It stays in memory when its drive gets another disk.
}

func (j *job) copyDisk(origin diskArgument) error {
	p := j.args
	c := diskCopy{diskJob: diskJob{job: j, target: j.takeDiskArgument()}, origin: origin}
	if err := p.Err(); err != nil {
		return err
	}
	j.show("STARTING DISKETTE COPY\n")
	c.label.Date = j.takeDate()
	c.options = diskopt.Parse(p, diskopt.ForDiskCopy)
	if err := p.Err(); err != nil {
		return err
	}
	if err := c.decideFormatting(); err != nil {
		return err
	}
	shared := origin.drive == c.target.drive
	switch {
	case !c.options.FitCopy():
		return ErrBadParameter
	case shared && j.level.calls > 0:
		return ErrIllegalUnderDOSCall
	case shared && c.has(diskopt.NDMW):
		return ErrIllegalFunction
	}

	c.swaps.drive[roleSource] = origin.drive
	c.swaps.drive[roleDestination] = c.target.drive
	if err := c.planSwaps(roleSource, roleDestination); err != nil {
		return err
	}
	if c.has(diskopt.CBF) {
		return j.remountSystem(&c.swaps, c.copyByFile())
	}
	return j.remountSystem(&c.swaps, c.copyBySector())
}

// decideFormatting adds the option FMT or NFMT, unless one was given.
func (c *diskCopy) decideFormatting() error {
	if c.has(diskopt.FMT | diskopt.NFMT) {
		return nil
	}
	choice := diskopt.FMT
	if !c.has(diskopt.NDMW) {
		answer, err := c.ask(c.ctx, "FORMAT DISKETTE?  (Y OR N) ", "YN")
		if err != nil {
			return err
		}
		if answer == 'N' {
			choice = diskopt.NFMT
		}
	}
	c.options.Add(choice)
	return nil
}

// mountSource asks for the source, checks it, and works out the copy's label from it.
func (c *diskCopy) mountSource() (err error) {
	if err := c.mount(&c.swaps, roleSource); err != nil {
		return err
	}
	for retry := true; retry; {
		if retry, err = c.inspectSource(); err != nil {
			return err
		}
	}

	label := c.source.Label()
	if !c.has(diskopt.USD) {
		label.Date = c.label.Date
	}
	if c.has(diskopt.NDN) {
		label.Name = []byte(c.options.NewName)
	}
	if c.has(diskopt.NDPW) {
		label.Password = c.options.NewPassword
	}
	if c.has(diskopt.CBF) {
		label.Auto = nil
	}
	c.label = label
	return nil
}

// inspectSource checks the source's name and password, and reports whether the
// user wants to try another disk.
func (c *diskCopy) inspectSource() (retry bool, err error) {
	if c.has(diskopt.BDU) && !c.needsPasswords() {
		c.source, err = c.rawDisk(c.origin.drive) // It need not even have a directory.
		return false, err
	}
	if c.source, err = c.diskIn(c.origin.drive); err != nil {
		return false, err
	}
	label := c.source.Label()
	if c.has(diskopt.SN) {
		if c.options.SourceName == string(label.Name) {
			return false, nil // The original takes the right name in place of the password.
		}
		if retry, err := c.confirmOtherName(roleSource, c.source); retry || err != nil {
			return retry, err
		}
	}
	if !c.unlocks(label, diskopt.SPW, c.options.SourcePassword) {
		return false, ErrDiskAccessDenied
	}
	return false, nil
}

func (c *diskCopy) copyBySector() error {
	if err := c.mountSource(); err != nil {
		return err
	}
	if c.sourceTracks() > c.source.Geometry().TC {
		return ErrIllegalTrackCount
	}
	if err := c.foreseeMisfit(); err != nil {
		return err
	}
	if err := c.mountDestination(); err != nil {
		return err
	}
	g, err := c.copyGeometry(c.old)
	if err != nil {
		return err
	}
	d, err := c.sectorDestination(g)
	if err != nil {
		return writing.translate(err)
	}
	return c.finish(d, c.duplicate(d, g))
}

// foreseeMisfit fails if the PDRIVE table shows that the source will not fit, so
// that the user is not asked for the destination in vain.
func (c *diskCopy) foreseeMisfit() error {
	present, err := c.rawDisk(c.target.drive)
	if err != nil || !c.hasTabledGeometry() {
		return nil // The destination will show it.
	}
	if _, err := c.copyGeometry(present); err == nil && !c.has(diskopt.DPDN) {
		return nil
	}
	// The disk that is there now may yet be swapped for one as the table has it,
	// and an entry that the user has named must fit in any case.
	_, err = c.fitSource(c.geometry(c.source))
	return err
}

// sourceTracks returns how many tracks are to be copied.
func (c *diskCopy) sourceTracks() int {
	if c.origin.tracks > 0 {
		return c.origin.tracks
	}
	return c.source.Geometry().TC
}

// copyGeometry returns the geometry that the copy gets if it replaces the disk
// old. It fails if the source does not fit.
func (c *diskCopy) copyGeometry(old *disk.Disk) (disk.Geometry, error) {
	g := old.Geometry()
	switch {
	case c.drive().IsFolder() && !c.has(diskopt.DPDN):
		// A folder has no tracks of its own, and takes any disk.
		g = c.source.Geometry()
		g.TC = cmp.Or(c.target.tracks, g.TC)
	case c.has(diskopt.FMT), !old.IsFormatted():
		g = c.geometry(c.source)
	case c.target.tracks > g.TC:
		return g, syserr.Explainedf(ErrIllegalTrackCount, "the destination has only %d tracks", g.TC)
	case c.target.tracks > 0:
		g.TC = c.target.tracks
	}
	return c.fitSource(g)
}

// fitSource gives a geometry the source's directory, or fails if the source does
// not fit.
func (c *diskCopy) fitSource(g disk.Geometry) (disk.Geometry, error) {
	from := c.source.Geometry()
	// With BDU the user wants the sectors, whatever becomes of the files.
	if !c.has(diskopt.BDU) || c.source.IsSibling() {
		if err := g.CanDuplicate(c.source, c.sourceTracks()); err != nil {
			return g, syserr.Explained(ErrIncompatibleDisks, err)
		}
	}
	if c.has(diskopt.BDU) {
		return g, nil
	}
	// The Model I lets other lumps pass if the disks are of one size.
	if c.isModelIII() && g.GPL != from.GPL {
		return g, syserr.Explainedf(ErrIncompatibleDisks, "the source has GPL=%d and the destination GPL=%d", from.GPL, g.GPL)
	}
	g.GPL = from.GPL
	g.DDSL = from.DDSL
	g.DDGA = from.DDGA
	return g, nil
}

// sectorDestination returns the disk that is to take the source's sectors.
func (c *diskCopy) sectorDestination(g disk.Geometry) (*disk.Disk, error) {
	switch {
	case c.has(diskopt.FMT):
		if err := c.startFormatting(g); err != nil {
			return nil, err
		}
	case !c.drive().IsFolder():
		return c.old, nil
	}
	d, err := disk.NewRaw(c.old.Medium(), g)
	return d, unfitting(err)
}

// duplicate copies the source's sectors to a disk, of which the copy is to have
// the geometry g.
func (c *diskCopy) duplicate(d *disk.Disk, g disk.Geometry) error {
	c.show("COPYING\n")
	sectors := min(c.sourceTracks()*c.source.Geometry().SPT, g.Sectors())
	if err := d.Guard().ReadOnly(); err != nil {
		return c.refuseSectors(sectors, writing.translate(err))
	}
	if !d.IsFormatted() {
		return c.refuseSectors(sectors, ErrNotFoundDuringWrite)
	}
	err := d.Duplicate(c.source, sectors, func(sector int, err error) error {
		return c.unreadable(sector, "", reading.translate(err))
	})
	if err != nil {
		return err
	}
	if g.Sectors() > sectors {
		c.announceVerifying()
	}
	if c.has(diskopt.BDU) {
		return nil
	}

	// The copy's directory must fit its own size, and have its own label.
	machine := c.currentSettings()
	if err := d.Refit(c.source, g.TC, &machine); err != nil {
		return err
	}
	if err := d.SetLabel(c.label); err != nil {
		return err
	}
	return d.MarkDirectory(c.marksForModelIII())
}

// unreadable reports a bad sector. It returns nil if the user wants to go on, and
// the sector is then copied as it was read.
func (c *diskCopy) unreadable(sector int, within string, err error) error {
	return c.badSector(readErrorHeading(sector)+within, err)
}

// refuseSectors reports each sector that the destination cannot take, until the
// user gives up.
func (c *diskCopy) refuseSectors(sectors int, reason error) error {
	for sector := range sectors {
		heading := fmt.Sprintf("\nERROR WHILE WRITING DESTINATION SECTOR %d\n", sector)
		if err := c.badSector(heading, reason); err != nil {
			return err
		}
	}
	return reason
}

// badSector shows a sector's error under a heading, again at each retry. It
// returns nil if the user wants to go on with the next sector.
func (c *diskCopy) badSector(heading string, err error) error {
	code, _ := errors.AsType[Error](err)
	for {
		c.show(heading)
		if !c.has(diskopt.NDMW) {
			c.ShowError(c.ctx, code)
		}
		if retry, err := c.consult(err); !retry {
			return err
		}
	}
}
