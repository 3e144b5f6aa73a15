package disk

import (
	"errors"
	"slices"

	"example.com/dosfamily/fs"
)

// lostMarks is the fault of a directory whose sectors have the ordinary address
// mark. It puts no file at risk, and the disk must stay writable for WRDIRP.
const lostMarks fs.ProblemKind = "lost address marks"

// bootExtent is the granule with the boot sector.
var bootExtent = Extent{First: 0, Count: 1}

// check examines the directory, the GAT and every sector.
func (d *Disk) check() fs.Report {
	c := d.takeCensus()
	if count := d.unmarkedSectors(); count > 0 {
		c.Note(lostMarks, "", "%d sectors of the directory lack the mark without which the DOS cannot read them; WRDIRP mends that", count)
	}
	for n := range d.geometry.Sectors() {
		if _, err := d.ReadSector(n); err != nil {
			c.Bad(n)
		}
	}
	return d.report(c)
}

// checkDirectory compares the directory with the GAT, and reads no other sector.
func (d *Disk) checkDirectory() fs.Report { return d.report(d.takeCensus()) }

// takeCensus records who owns which sector.
func (d *Disk) takeCensus() *fs.Census {
	c := fs.NewCensus(d.geometry.Sectors())
	files, err := d.Files()
	if err != nil {
		c.Note(fs.BadDirectory, "", "%v", err)
	}
	d.claimUnlisted(c, files)
	for _, f := range files {
		d.claimFile(c, f)
	}
	if d.IsSibling() {
		d.claimReserved(c)
	}
	return c
}

func (d *Disk) report(c *fs.Census) fs.Report {
	used := d.allocation()
	report := c.Report(d.geometry.SPT, func(sector int) bool {
		granule := sector / d.Family().granuleSectors()
		return granule < len(used) && used[granule]
	})
	for i, p := range report.Problems {
		report.Problems[i].Harmless = d.isHarmless(p)
	}
	return report
}

// isHarmless reports whether the disk's own DOS leaves this flaw on intact disks.
func (d *Disk) isHarmless(p fs.Problem) bool {
	switch p.Kind {
	case fs.WrongHash: // TRSDOS 2 formats disks with a wrong hash for its own directory.
		return p.File == "DIR/SYS"
	case fs.LostSpace: // Model III TRSDOS takes more granules for itself than it lists.
		return len(d.overlays()) > 0
	}
	return false
}

func (d *Disk) claim(c *fs.Census, owner string, use fs.Use, x Extent) {
	perGranule := d.Family().granuleSectors()
	c.Claim(owner, use, x.First*perGranule, x.Count*perGranule)
}

// covers reports whether any of some extents includes a granule.
func covers(extents []Extent, granule int) bool {
	return slices.ContainsFunc(extents, func(x Extent) bool { return x.First <= granule && granule < x.end() })
}

// claimUnlisted claims the granules of the boot sector and of the directory that
// the entries of BOOT/SYS and DIR/SYS do not list. The DOS finds both by their
// position, so they are in use whatever the entries say.
func (d *Disk) claimUnlisted(c *fs.Census, files []File) {
	var listed []Extent
	for _, f := range files {
		if f.IsStructure() {
			space, _ := d.Space(f.DEC) // claimFile reports a broken chain.
			listed = append(listed, space.Extents...)
		}
	}
	claimRest := func(owner string, x Extent) {
		for granule := x.First; granule < x.end(); granule++ {
			if !covers(listed, granule) {
				d.claim(c, owner, fs.UseStructure, Extent{granule, 1})
			}
		}
	}
	claimRest("the boot sector", bootExtent)
	claimRest("the directory", d.geometry.directoryExtent())
}

// claimReserved claims the granules that a sibling uses without an entry: the
// parts of Model III TRSDOS, and granules that were locked out as flawed.
func (d *Disk) claimReserved(c *fs.Census) {
	claimed := append(d.fileExtents(), bootExtent, d.geometry.directoryExtent())
	overlays := d.overlays()
	gat, gatErr := d.directorySector(gatSector)
	for granule, used := range d.allocation() {
		switch {
		case !used || covers(claimed, granule):
		case covers(overlays, granule):
			d.claim(c, "the system", fs.UseStructure, Extent{granule, 1})
		case gatErr == nil && !d.geometry.isFree(gat[gatLockout:], granule):
			d.claim(c, "the locked-out space", fs.UseStructure, Extent{granule, 1})
		}
	}
}

func (d *Disk) claimFile(c *fs.Census, f File) {
	name := f.Name.String()
	use := fs.UseFile
	if f.IsStructure() {
		use = fs.UseStructure
	}
	space, err := d.Space(f.DEC)
	if errors.Is(err, ErrBrokenChain) {
		c.Note(fs.BrokenChain, name, "an extension entry is missing or comes twice")
	}
	for _, x := range space.Extents {
		d.claim(c, name, use, x)
	}
	if SectorsFor(f.Size) > space.sectors() {
		c.Note(fs.WrongSize, name, "its end lies past its %d granules", space.Granules())
	}

	hit, err := d.directorySector(hitSector)
	if err != nil {
		return // takeCensus has noted it.
	}
	if hit[f.DEC] != f.Name.hash() {
		c.Note(fs.WrongHash, name, "the HIT has %02X and not %02X", hit[f.DEC], f.Name.hash())
	}
	for _, dec := range space.chain[1:] {
		if hit[dec] == 0 {
			c.Note(fs.MarkedFree, name, "its extension entry %02X is free in the HIT", dec)
		}
	}
}
