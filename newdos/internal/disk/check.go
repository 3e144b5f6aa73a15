package disk

import (
	"errors"
	"slices"

	"example.com/dosfamily/fs"
)

// census checks the directory against the GAT, and with readAll every sector too.
func (d *Disk) census(readAll bool) fs.Report {
	g := d.geometry
	c := fs.NewCensus(g.Sectors())
	files, err := d.Files()
	if err != nil {
		c.Note(fs.BadDirectory, "", "%v", err)
	}
	d.claimUnlisted(c, files)
	for _, f := range files {
		d.claim(c, f)
	}
	if readAll {
		for n := range g.Sectors() {
			if _, err := d.ReadSector(n); err != nil {
				c.Bad(n)
			}
		}
	}
	gat := d.gat()
	report := c.Report(g.SPT, func(sector int) bool {
		granule := sector / SectorsPerGranule
		return granule < g.Granules() && !g.isFree(gat, granule)
	})
	for i, p := range report.Problems {
		// TRSDOS 2 formats disks with a wrong hash for its own directory.
		report.Problems[i].Harmless = p.Kind == fs.WrongHash && p.File == "DIR/SYS"
	}
	return report
}

// claimUnlisted claims what BOOT/SYS and DIR/SYS should own and do not. The boot
// sector and the directory are found by position, so they are in use regardless.
func (d *Disk) claimUnlisted(c *fs.Census, files []File) {
	var listed []Extent
	for _, f := range files {
		if f.IsStructure() {
			space, _ := d.Space(f.DEC) // claim reports a broken chain
			listed = append(listed, space.Extents...)
		}
	}
	claim := func(name string, granule int) {
		if !slices.ContainsFunc(listed, func(x Extent) bool { return x.First <= granule && granule < x.First+x.Count }) {
			c.Claim(name, fs.UseStructure, granule*SectorsPerGranule, SectorsPerGranule)
		}
	}
	claim("the boot sector", 0)
	for i := range d.geometry.DDGA {
		claim("the directory", d.geometry.DDSL*d.geometry.GPL+i)
	}
}

func (d *Disk) claim(c *fs.Census, f File) {
	name, use := f.Name.String(), fs.UseFile
	if f.IsStructure() {
		use = fs.UseStructure
	}
	space, err := d.Space(f.DEC)
	if errors.Is(err, ErrBrokenChain) {
		c.Note(fs.BrokenChain, name, "an extension entry is missing or comes twice")
	}
	for _, x := range space.Extents {
		c.Claim(name, use, x.First*SectorsPerGranule, x.Count*SectorsPerGranule)
	}
	if GranulesFor(f.Size) > space.Granules() {
		c.Note(fs.WrongSize, name, "its end lies past its %d granules", space.Granules())
	}
	hit := d.hit()
	if hit[f.DEC] != f.Name.hash() {
		c.Note(fs.WrongHash, name, "the HIT has %02X and not %02X", hit[f.DEC], f.Name.hash())
	}
	for _, dec := range space.chain[1:] {
		if hit[dec] == 0 {
			c.Note(fs.MarkedFree, name, "its extension entry %02X is free in the HIT", dec)
		}
	}
}
