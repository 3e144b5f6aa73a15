package disk

import (
	"cmp"
	"slices"

	"example.com/dosfamily/fs"
)

// The GAT has a byte for each lump, with a bit set for each granule that is
// used or does not exist.

func (d *Disk) gat() []byte {
	data, _ := d.directorySector(gatSector) // Files reports the error, and the disk is read-only
	return data
}

func (g Geometry) isFree(gat []byte, granule int) bool {
	return granule < g.Granules() && gat[granule/g.GPL]>>(granule%g.GPL)&1 == 0
}

func (g Geometry) setUsed(gat []byte, granule int, used bool) {
	if granule < g.Granules() {
		lump, mask := granule/g.GPL, byte(1)<<(granule%g.GPL)
		gat[lump] = gat[lump]&^mask | byte(bit(used))*mask
	}
}

func (d *Disk) mark(extents []Extent, used bool) error {
	return d.editDirectory(gatSector, func(gat []byte) {
		for _, x := range extents {
			for i := range x.Count {
				d.geometry.setUsed(gat, x.First+i, used)
			}
		}
	})
}

// FreeGranules returns the number of granules that no file owns.
func (d *Disk) FreeGranules() (free int) {
	gat := d.gat()
	for granule := range d.geometry.Granules() {
		free += bit(d.geometry.isFree(gat, granule))
	}
	return free
}

// Space is the granules that a file owns, which may be more or fewer than its
// size needs.
type Space struct {
	Extents []Extent
	chain   []DEC // the primary entry and its extensions
}

// Space follows a file's chain of entries. With an error, it returns the space
// as far as it could be followed.
func (d *Disk) Space(primary DEC) (s Space, err error) {
	e, err := d.entry(primary)
	for dec := primary; ; {
		s.chain, s.Extents = append(s.chain, dec), append(s.Extents, e.extents(d.geometry.GPL)...)
		if e[entryLinkMark] != linkFollows {
			return s, err
		}
		var readErr error
		dec = DEC(e[entryLink])
		if e, readErr = d.entry(dec); !e.isExtension() || slices.Contains(s.chain, dec) {
			return s, ErrBrokenChain
		}
		err = cmp.Or(err, readErr)
	}
}

// Granules returns the number of granules in all extents.
func (s Space) Granules() (count int) {
	for _, x := range s.Extents {
		count += x.Count
	}
	return count
}

// Locate returns the relative sector that holds a file's nth sector.
func (s Space) Locate(n int) (sector int, ok bool) {
	for _, x := range s.Extents {
		if n < x.Count*SectorsPerGranule {
			return x.First*SectorsPerGranule + n, true
		}
		n -= x.Count * SectorsPerGranule
	}
	return 0, false
}

// Grow gives a file at least that many granules, and if it needs any, up to
// ahead more. As in the original, a file keeps what it took when the disk or the
// directory turns out to be full.
func (d *Disk) Grow(primary DEC, granules, ahead int) error {
	space, err := d.Space(primary)
	have := space.Granules()
	if err != nil || have >= granules {
		return err
	}
	for err == nil && have < granules+ahead {
		next := 0
		if n := len(space.Extents); n > 0 {
			next = space.Extents[n-1].First + space.Extents[n-1].Count
		}
		run := d.freeRun(next, granules+ahead-have)
		if have >= granules && run.First != next && len(space.Extents)%extentsPerEntry == 0 {
			break // what is not needed yet is not worth another entry
		}
		if run.Count == 0 {
			err = fs.ErrNoSpace
		} else if err = d.atomically(func() error { return d.extend(&space, run) }); err == nil {
			have = space.Granules()
		}
	}
	if have >= granules {
		return nil
	}
	return err
}

// Reserve gives a file that has no space yet these very granules, if all are free.
func (d *Disk) Reserve(primary DEC, run Extent) error {
	if d.freeRun(run.First, run.Count) != run {
		return nil
	}
	return d.atomically(func() error { return d.extend(&Space{chain: []DEC{primary}}, run) })
}

// freeRun returns the first free granules from a place onwards, wrapping round.
func (d *Disk) freeRun(from, limit int) Extent {
	gat, total := d.gat(), d.geometry.Granules()
	for i := range total {
		run := Extent{First: (from + i) % total}
		for run.Count < min(limit, maxExtent) && d.geometry.isFree(gat, run.First+run.Count) {
			run.Count++
		}
		if run.Count > 0 {
			return run
		}
	}
	return Extent{}
}

// extend adds a run of free granules to a file, or as much as its last extent takes.
func (d *Disk) extend(s *Space, run Extent) error {
	last := len(s.Extents) - 1
	if last >= 0 && s.Extents[last].First+s.Extents[last].Count == run.First && s.Extents[last].Count < maxExtent {
		run.Count = min(run.Count, maxExtent-s.Extents[last].Count)
		s.Extents[last].Count += run.Count
	} else {
		s.Extents = append(s.Extents, run)
	}
	if err := d.storeExtents(s); err != nil {
		return err
	}
	return d.mark([]Extent{run}, true)
}

// Trim frees the granules of a file beyond that many.
func (d *Disk) Trim(primary DEC, granules int) error {
	space, err := d.Space(primary)
	if err != nil || space.Granules() <= granules {
		return err
	}
	var kept, freed []Extent
	for _, x := range space.Extents {
		keep := min(x.Count, granules)
		if granules -= keep; keep > 0 {
			kept = append(kept, Extent{x.First, keep})
		}
		freed = append(freed, Extent{x.First + keep, x.Count - keep})
	}
	space.Extents = kept
	return d.atomically(func() error { return cmp.Or(d.storeExtents(&space), d.mark(freed, false)) })
}

// storeExtents writes a file's extents, with as many extensions as they need.
func (d *Disk) storeExtents(s *Space) error {
	need := max((len(s.Extents)+extentsPerEntry-1)/extentsPerEntry, 1)
	for len(s.chain) < need {
		previous := s.chain[len(s.chain)-1]
		dec, err := d.claimEntry(previous.sector(), d.hit()[s.chain[0]])
		if err == nil {
			err = d.editEntry(dec, func(e *entry) { *e = entry{entryKind: kindExtension | kindInUse, entryFlags: byte(previous)} })
		}
		if err != nil {
			return err
		}
		s.chain = append(s.chain, dec)
	}
	for _, dec := range s.chain[need:] {
		if err := d.releaseEntry(dec); err != nil {
			return err
		}
	}
	s.chain = s.chain[:need]
	for i, dec := range s.chain {
		err := d.editEntry(dec, func(e *entry) {
			e.setExtents(s.Extents[i*extentsPerEntry:min((i+1)*extentsPerEntry, len(s.Extents))], d.geometry.GPL)
			if i+1 < need {
				e[entryLinkMark], e[entryLink] = linkFollows, byte(s.chain[i+1])
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}
