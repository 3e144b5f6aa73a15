package disk

import (
	"errors"

	"example.com/dosfamily/fs"
)

// mostClaimsPerBlock bounds the work on a corrupt disk, where every file can
// claim every block. Past a few times the volume's size, claims are passed over.
const mostClaimsPerBlock = 4

// census compares what the files own with the bitmap. With readAll it also reads
// every block. What the report calls sectors are logical blocks.
func (d *Disk) census(readAll bool) fs.Report {
	c := fs.NewCensus(d.blocks)
	for _, err := range []error{d.bitmap.err, d.directory.err} {
		if err != nil {
			c.Note(fs.BadDirectory, "", "%v", err)
		}
	}
	c.Claim("(control area)", fs.UseStructure, 0, d.medium.control)
	for _, n := range d.directory.blocks {
		if n >= d.medium.control {
			c.Claim("(directory)", fs.UseStructure, n, 1)
		}
	}
	budget := mostClaimsPerBlock * d.blocks
	for _, f := range d.Files() {
		budget -= f.Allocated()
		if budget >= 0 {
			f.claim(c)
		}
	}
	if readAll {
		for n := range d.blocks {
			// Free blocks past the end of a short image are no fault.
			if _, err := d.read(n); err != nil && (n < d.inImage() || d.bitmap.taken.has(n)) {
				c.Bad(n)
			}
		}
	}
	report := c.Report(d.medium.sectors, d.bitmap.taken.has)
	for i, p := range report.Problems {
		// Release 4.1a marks a few blocks as taken, by mistake, whenever it
		// formats a volume with a name.
		if p.Kind == fs.LostSpace {
			report.Problems[i].Harmless = true
		}
	}
	return report
}

// claim tells a census of the file's blocks and faults.
func (f *File) claim(c *fs.Census) {
	switch {
	case errors.Is(f.err, ErrOutOfRange):
		c.Note(fs.OutOfRange, f.Name, "%v", f.err)
	case errors.Is(f.err, ErrBrokenChain), errors.Is(f.err, errBlankDescriptor):
		c.Note(fs.BrokenChain, f.Name, "%v", f.err)
	case f.err == nil && BlocksFor(f.Size) > f.DataBlocks():
		c.Note(fs.WrongSize, f.Name, "its %d bytes do not fit its %d blocks", f.Size, f.DataBlocks())
	}
	for _, x := range f.space() {
		if f.disk.inDataArea(x.First, x.Count) {
			c.Claim(f.Name, fs.UseFile, x.First, x.Count)
		}
	}
}
