package disk

// The GAT begins with a byte for each lump. Each of its bits stands for a
// granule, and is set if the granule is used or does not exist.

// fullLump is the byte of a lump in which no granule is free.
const fullLump = 0xFF

// gat returns the GAT. If it is bad, Files says so and the disk is write-protected.
func (d *Disk) gat() []byte {
	data, _ := d.directorySector(gatSector)
	return data
}

func (g Geometry) isFree(gat []byte, granule int) bool {
	return granule < g.Granules() && gat[granule/g.GPL]>>(granule%g.GPL)&1 == 0
}

func (g Geometry) setUsed(gat []byte, granule int, used bool) {
	if granule < g.Granules() {
		setBits(&gat[granule/g.GPL], 1<<(granule%g.GPL), used)
	}
}

// markGranules marks the granules of some extents as used or as free.
func (d *Disk) markGranules(extents []Extent, used bool) error {
	return d.editDirectory(gatSector, func(gat []byte) {
		for _, x := range extents {
			for granule := x.First; granule < x.end(); granule++ {
				d.geometry.setUsed(gat, granule, used)
			}
		}
	})
}

// allocation reports for each granule whether it is used. If the GAT is lost,
// it goes by what the files own.
func (d *Disk) allocation() []bool {
	gat, err := d.directorySector(gatSector)
	if err != nil {
		return d.ownedGranules()
	}
	used := make([]bool, d.geometry.Granules())
	for granule := range used {
		used[granule] = !d.geometry.isFree(gat, granule)
	}
	return used
}

// ownedGranules reports for each granule whether the directory gives it an owner.
func (d *Disk) ownedGranules() []bool {
	owned := make([]bool, d.geometry.Granules())
	extents := append(d.overlays(), bootExtent, d.geometry.directoryExtent())
	for _, x := range append(extents, d.fileExtents()...) {
		for granule := x.First; granule < min(x.end(), len(owned)); granule++ {
			owned[granule] = true
		}
	}
	return owned
}

// fileExtents returns the extents of all files, as far as they can be followed.
func (d *Disk) fileExtents() (extents []Extent) {
	for dec := range d.primaries() {
		space, _ := d.Space(dec) // Check reports a broken chain.
		extents = append(extents, space.Extents...)
	}
	return extents
}

// lastOwned returns the highest granule that belongs to a file.
func (d *Disk) lastOwned() (last int) {
	for _, x := range d.fileExtents() {
		last = max(last, x.end()-1)
	}
	return last
}

// FreeGranules returns the number of granules that are not used.
func (d *Disk) FreeGranules() (free int) {
	for _, used := range d.allocation() {
		if !used {
			free++
		}
	}
	return free
}

// freeRun returns the first run of at most limit free granules, from a granule
// onwards. After the last granule the search goes on with the first.
func (d *Disk) freeRun(from, limit int) Extent {
	gat := d.gat()
	total := d.geometry.Granules()
	for i := range total {
		run := Extent{First: (from + i) % total}
		for run.Count < min(limit, maxExtent) && d.geometry.isFree(gat, run.end()) {
			run.Count++
		}
		if run.Count > 0 {
			return run
		}
	}
	return Extent{}
}
