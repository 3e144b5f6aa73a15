package disk

import "example.com/dosfamily/fs"

// A survey notes who owns each sector. It is an fs.Census that takes disk addresses
// in place of sector numbers.
type survey struct {
	*fs.Census
	geometry Geometry
	owned    []bool
}

func (s *survey) number(a Address) int { return int(a.Track)*s.geometry.Sectors + int(a.Sector) }

func (s *survey) claim(name string, use fs.Use, first Address, count int) {
	if !s.geometry.has(first) || int(first.Sector)+count > s.geometry.Sectors {
		s.Note(fs.OutOfRange, name, "%v, on a disk of %d tracks with %d sectors", first, s.geometry.Tracks, s.geometry.Sectors)
		return
	}
	s.Claim(name, use, s.number(first), count)
	for i := range count {
		s.owned[s.number(first)+i] = true
	}
}

func (s *survey) claimFile(f *File, use fs.Use) {
	for first, count := range f.runs {
		s.claim(f.Name(), use, first, count)
	}
	if f.fault != nil {
		s.Note(fs.BrokenChain, f.Name(), "%v", f.fault)
	}
}

// census checks the directory against the map, and with readAll every sector too.
func (v *Volume) census(readAll bool) fs.Report {
	g := v.geometry
	d := v.directory()
	m := v.allocation()
	s := survey{fs.NewCensus(g.total()), g, make([]bool, g.total())}
	for _, err := range []error{d.err, m.err} {
		if err != nil {
			s.Note(fs.BadDirectory, "", "%v", err)
		}
	}
	s.claim("the allocation map", fs.UseStructure, mapAddress, (mapSize-1)/v.SectorSize()+1)
	s.claimFile(d.file, fs.UseStructure)
	for _, e := range d.entries() {
		if e.at == directoryAddress && !e.alias {
			continue
		}
		f := v.load(e)
		s.claimFile(f, fs.UseFile)
		switch {
		case f.fault != nil: // claimFile has noted it
		case f.Misfiled():
			s.Note(fs.WrongHash, e.Name, "%v", ErrMisfiled)
		case e.Secret != f.Attributes.Has(Secret):
			s.Note(fs.WrongHash, e.Name, "the directory and the descriptor differ on whether it is secret")
		}
	}
	for _, run := range v.systemAreas() {
		for i := range run.count {
			if a := run.plus(i); g.has(a) && m.inUse(a) && !s.owned[s.number(a)] {
				s.claim("the loader", fs.UseStructure, a, 1)
			}
		}
	}
	if counts, err := v.Statistics(); err == nil && (counts.WrongTotal || counts.WrongFree) {
		s.Note(fs.WrongSize, "", "the disk counts %d used and %d free sectors, and its map has %d free", counts.Used, counts.Free, v.freeSectors())
	}

	for n := 0; readAll && n < g.total(); n++ {
		if _, err := v.ReadSector(g.address(n)); err != nil {
			s.Bad(n)
		}
	}
	return s.Report(g.Sectors, func(n int) bool { return m.inUse(g.address(n)) })
}
