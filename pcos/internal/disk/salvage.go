package disk

// salvageDirectory looks for the rest of a directory whose chain is broken by an
// unreadable block. A directory that has outgrown the control area goes on
// somewhere in the data area, in blocks that are taken but belong to no file.
func (d *Disk) salvageDirectory() {
	owned := d.ownedBlocks()
	for n := d.medium.control; n < d.inImage() && d.directory.budget >= 0; n++ {
		if !d.bitmap.taken.has(n) || owned.has(n) {
			continue
		}
		block, err := d.read(n)
		if err != nil || !d.looksLikeDirectory(block, owned) {
			continue
		}
		first := len(d.directory.slots)
		if d.loadEntries(n, block) != nil {
			return
		}
		for _, f := range d.directory.slots[first:] {
			if f != nil {
				f.markSpace(owned)
				d.directory.budget -= f.DataBlocks()
			}
		}
	}
}

// looksLikeDirectory reports whether a block has a link and entries that make
// sense, and at least one file that the directory does not have yet.
func (d *Disk) looksLikeDirectory(block []byte, owned bitSet) bool {
	if link := pointer(block[linkOffset:]); link != noBlock && !d.inDataArea(link, 1) {
		return false
	}
	hasFile := false
	for slot := range entriesPerBlock {
		entry := entryIn(block, slot)
		if entry[0] == freeMark {
			continue
		}
		descriptor := pointer(entry[NameLength:])
		if entry[0] == 0 || !d.inDataArea(descriptor, 1) || owned.has(descriptor) || !d.bitmap.taken.has(descriptor) {
			return false
		}
		if !hasFile {
			f := d.loadFile(entry)
			d.directory.budget -= len(f.Extents)
			hasFile = f.wellFormed()
		}
	}
	return hasFile
}

// ownedBlocks returns the blocks that belong to the directory or to its files.
func (d *Disk) ownedBlocks() bitSet {
	owned := make(bitSet, len(d.bitmap.taken))
	for _, n := range d.directory.blocks {
		owned.set(n, true)
	}
	budget := mostClaimsPerBlock * d.blocks
	for _, f := range d.Files() {
		budget -= f.Allocated()
		if budget >= 0 {
			f.markSpace(owned)
		}
	}
	return owned
}

// markSpace adds the file's blocks to a set.
func (f *File) markSpace(set bitSet) {
	for _, x := range f.space() {
		if !f.disk.inDataArea(x.First, x.Count) {
			continue
		}
		for n := range x.blocks() {
			set.set(n, true)
		}
	}
}
