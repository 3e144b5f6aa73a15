package disk

import (
	"slices"

	"example.com/dosfamily/fs"
)

// wrongLink is a pointer to the previous block that disagrees with the chain. It
// does not hinder reading.
const wrongLink fs.ProblemKind = "wrong link"

// census checks the files' chains against the map of free sectors. With readAll it
// also reads every sector.
func (d *Disk) census(readAll bool) fs.Report {
	c := fs.NewCensus(Sectors)
	if d.fault != nil {
		c.Note(fs.BadDirectory, "", "%v", d.fault)
	}
	if d.fault == ErrUnformatted {
		return c.Report(PerTrack, func(int) bool { return false })
	}
	if d.contentsOf(freeMapName, freeMapSize) == nil {
		c.Note(fs.BadDirectory, freeMapName, "it is missing, short or unreadable")
	}
	if d.contentsOf(nextIDName, nextIDSize) == nil {
		c.Note(fs.BadDirectory, nextIDName, "it is missing, short or unreadable")
	}
	c.Claim(directoryName, fs.UseStructure, directoryTrack*PerTrack, PerTrack)
	unowned := d.unowned()
	for n := range bootSectors {
		if unowned.isFree(n) && !d.free.isFree(n) {
			c.Claim("the boot block", fs.UseStructure, n, 1)
		}
	}
	var bad []Place
	for _, f := range d.Files() {
		if f.name == directoryName && f.IsStructure() {
			continue // it is found by position
		}
		f.claim(c)
		if readAll {
			bad = append(bad, f.badBlocks()...)
		}
	}
	if readAll {
		for _, p := range d.Unreadable() {
			if p.number() < Sectors-d.cutOff || !unowned.isFree(p.number()) {
				bad = append(bad, p)
			}
		}
		if d.cutOff > 0 {
			c.Note(fs.WrongSize, "", "%v: its last %d sectors are missing", fs.ErrCutShort, d.cutOff)
		}
		slices.Sort(bad)
		for _, p := range slices.Compact(bad) {
			c.Bad(p.number())
		}
	}
	return c.Report(PerTrack, func(sector int) bool { return !d.free.isFree(sector) })
}

// claim enters the file's sectors and flaws in a census.
func (f *File) claim(c *fs.Census) {
	use := fs.UseFile
	if f.IsStructure() {
		use = fs.UseStructure
	}
	name := f.name
	if name == "" {
		name = "(no name)"
	}
	for _, p := range f.blocks {
		c.Claim(name, use, p.number(), f.span())
	}
	if index := f.Index(); !index.holds(1) {
		c.Note(fs.OutOfRange, name, "its index is at %v", index)
	} else if index != 0 {
		c.Claim(name, use, index.number(), 1)
	}
	switch {
	case f.broken == nil || f.broken.Err == ErrNoHeader: // that is only a bad sector
	case f.broken.Err == ErrOffDisk:
		c.Note(fs.OutOfRange, name, "%v", f.broken)
	default:
		c.Note(fs.BrokenChain, name, "%v", f.broken)
	}
	if f.oddity != nil && f.oddity.Err == ErrBackLink {
		c.Note(wrongLink, name, "%v", f.oddity)
	} else if f.oddity != nil {
		c.Note(fs.WrongSize, name, "%v", f.oddity)
	}
}

// badBlocks lists the blocks that cannot be read although no sector of theirs is
// flagged, as when a converter could not decode them.
func (f *File) badBlocks() (bad []Place) {
	var buffer [MaxBlock]byte
	for i, p := range f.blocks {
		_, _, err := f.readBlock(buffer[:], i)
		for n := range f.span() {
			if f.disk.unreadable(p.number() + n) {
				err = nil
			}
		}
		if err != nil {
			bad = append(bad, p)
		}
	}
	if index := f.Index(); index != 0 && index.holds(1) {
		if _, err := f.disk.header(index); err != nil {
			bad = append(bad, index)
		}
	}
	return bad
}
