package disk

import (
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
)

// Space is the granules that a file owns, which may be more or fewer than its
// size needs.
type Space struct {
	Extents []Extent
	chain   []DEC // the primary entry and its extensions
	family  Family
}

// Space follows a file's chain of entries. With an error, it returns the space
// as far as it could be followed.
func (d *Disk) Space(primary DEC) (Space, error) {
	return d.follow(primary, func(e entry, _ DEC) bool { return e.isExtension() })
}

// follow collects the extents of a chain of entries. The chain is broken where it
// comes back to itself, or where continues refuses the entry that a link leads to.
func (d *Disk) follow(primary DEC, continues func(e entry, previous DEC) bool) (Space, error) {
	s := Space{family: d.Family()}
	dec := primary
	e, readErr := d.entry(dec)
	for {
		s.chain = append(s.chain, dec)
		s.Extents = append(s.Extents, e.extents(d.geometry)...)
		next, linked := e.link(d.geometry)
		if !linked {
			return s, readErr
		}

		var err error
		e, err = d.entry(next)
		if readErr == nil && err != ErrBrokenChain {
			readErr = err
		}
		if err == ErrBrokenChain || !continues(e, dec) || slices.Contains(s.chain, next) {
			if readErr != nil {
				return s, fmt.Errorf("%w: %w", ErrBrokenChain, readErr)
			}
			return s, ErrBrokenChain
		}
		dec = next
	}
}

// Granules returns the number of granules in all extents.
func (s Space) Granules() (count int) {
	for _, x := range s.Extents {
		count += x.Count
	}
	return count
}

func (s Space) sectors() int { return s.Granules() * s.family.granuleSectors() }

// end returns the granule after the last extent, or 0 if there is no extent.
func (s Space) end() int {
	if len(s.Extents) == 0 {
		return 0
	}
	return s.Extents[len(s.Extents)-1].end()
}

// Locate returns the relative sector that holds a file's nth sector.
func (s Space) Locate(n int) (sector int, ok bool) {
	perGranule := s.family.granuleSectors()
	for _, x := range s.Extents {
		if n < x.Count*perGranule {
			return x.First*perGranule + n, true
		}
		n -= x.Count * perGranule
	}
	return 0, false
}

// Grow makes a file own at least that many granules. If it has to take any, it
// also takes up to ahead granules that are not needed yet. As in the original, a
// file keeps what it took when the disk or the directory turns out to be full.
func (d *Disk) Grow(primary DEC, granules, ahead int) error {
	space, err := d.Space(primary)
	if err != nil || space.Granules() >= granules {
		return err
	}
	for have := space.Granules(); have < granules+ahead; have = space.Granules() {
		enough := have >= granules
		run := d.freeRun(space.end(), granules+ahead-have)
		needsEntry := run.First != space.end() && len(space.Extents)%extentsPerEntry == 0
		if enough && needsEntry {
			return nil // Granules that are not needed yet are not worth another entry.
		}
		err := fs.ErrNoSpace
		if run.Count > 0 {
			err = d.extend(&space, run)
		}
		switch {
		case err != nil && enough:
			return nil
		case err != nil:
			return err
		}
	}
	return nil
}

// ReserveLike gives a file that has no space yet the place that a system file has
// on another disk. The file that follows the boot sector stays there, since the
// boot sector loads it. Any other keeps its distance from the directory, which
// spares the drive's head long ways. ReserveLike does nothing if that place is not
// free, or if the other file is in several pieces.
func (d *Disk) ReserveLike(primary DEC, source *Disk, other DEC) error {
	space, _ := source.Space(other) // A broken chain shows when the file is read.
	if len(space.Extents) != 1 {
		return nil
	}
	run := space.Extents[0]
	from, to := source.geometry.directoryExtent(), d.geometry.directoryExtent()
	switch {
	case run.First == bootExtent.end():
	case run.First < from.First:
		run.First += to.First - from.First
	default:
		run.First += to.end() - from.end()
	}
	if run.First < 0 || d.freeRun(run.First, run.Count) != run {
		return nil
	}
	return d.extend(&Space{chain: []DEC{primary}}, run)
}

// extend adds a run of free granules to a file. If the run continues the file's
// last extent, it adds only as many as that extent has room for.
func (d *Disk) extend(s *Space, run Extent) error {
	last := len(s.Extents) - 1
	if last >= 0 && s.end() == run.First && s.Extents[last].Count < maxExtent {
		run.Count = min(run.Count, maxExtent-s.Extents[last].Count)
		s.Extents[last].Count += run.Count
	} else {
		s.Extents = append(s.Extents, run)
	}
	return d.atomically(func() error {
		if err := d.storeExtents(s); err != nil {
			return err
		}
		return d.markGranules([]Extent{run}, true)
	})
}

// Trim frees all but that many of a file's granules.
func (d *Disk) Trim(primary DEC, granules int) error {
	space, err := d.Space(primary)
	if err != nil || space.Granules() <= granules {
		return err
	}
	var kept, freed []Extent
	for _, x := range space.Extents {
		keep := min(x.Count, granules)
		granules -= keep
		if keep > 0 {
			kept = append(kept, Extent{x.First, keep})
		}
		freed = append(freed, Extent{x.First + keep, x.Count - keep})
	}
	space.Extents = kept
	return d.atomically(func() error {
		if err := d.storeExtents(&space); err != nil {
			return err
		}
		return d.markGranules(freed, false)
	})
}

// storeExtents writes a file's extents into its entries.
func (d *Disk) storeExtents(s *Space) error {
	entries := max((len(s.Extents)+extentsPerEntry-1)/extentsPerEntry, 1)
	if err := d.resizeChain(s, entries); err != nil {
		return err
	}
	for i, dec := range s.chain {
		own := s.Extents[i*extentsPerEntry : min((i+1)*extentsPerEntry, len(s.Extents))]
		err := d.editEntry(dec, func(e entry) {
			e.setExtents(own, d.geometry)
			if i+1 < entries {
				e[entryLinkMark] = linkFollows
				e[entryLink] = byte(s.chain[i+1])
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// resizeChain claims or releases extension entries until a file has that many
// entries in all.
func (d *Disk) resizeChain(s *Space, entries int) error {
	for len(s.chain) < entries {
		previous := s.chain[len(s.chain)-1]
		dec, err := d.freePlace(previous.sector())
		if err != nil {
			return err
		}
		err = d.claimEntry(dec, d.hit()[s.chain[0]], func(e entry) {
			e[entryKind] = byte(liveExtension)
			e[entryPrevious] = byte(previous)
		})
		if err != nil {
			return err
		}
		s.chain = append(s.chain, dec)
	}
	for _, dec := range s.chain[entries:] {
		if err := d.releaseEntry(dec); err != nil {
			return err
		}
	}
	s.chain = s.chain[:entries]
	return nil
}
