package disk

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	iofs "io/fs"
	"slices"

	"example.com/dosfamily/fs"
)

// A directory block has entries of a name and a descriptor's block number, and
// then the link to the next block. A slot is an entry's place in the directory.
const (
	entrySize       = NameLength + pointerSize
	entriesPerBlock = 14
	linkOffset      = entriesPerBlock * entrySize

	// freeMark starts an entry without a file. An entry that was never used has
	// it in every byte.
	freeMark = 0xFF

	// directoryGrowth is how many blocks a full directory gains.
	directoryGrowth = 8
)

// ErrBrokenChain reports a link that leads off the volume or in a circle.
var ErrBrokenChain = errors.New("broken chain")

var errTooManyFiles = fmt.Errorf("the directory has more files and extents than the volume has blocks: %w", ErrBrokenChain)

// directory is what the chain of directory blocks holds.
type directory struct {
	blocks    []int
	slots     []*File            // nil where the entry is free
	byName    map[string][]*File // in the order of their slots
	firstFree int                // no slot before it is free
	err       error              // why some of the directory is missing

	// budget bounds the work on a corrupt disk, whose entries can all lead to
	// the same long list of extents.
	budget int
}

func (d *Disk) loadDirectory() {
	d.directory = directory{byName: map[string][]*File{}, budget: 2 * d.blocks}
	dir := &d.directory
	seen := map[int]bool{}
	for n := d.medium.firstDirectory; n != noBlock; {
		if seen[n] || n < d.medium.firstDirectory || n >= d.blocks {
			dir.err = fmt.Errorf("the directory has a %w at block %d", ErrBrokenChain, uint32(n))
			return
		}
		seen[n] = true
		block, err := d.read(n)
		if err != nil {
			dir.err = fmt.Errorf("the directory: %w", err)
			if n+1 < d.medium.control {
				n++ // within the control area the blocks are chained in order
				continue
			}
			d.salvageDirectory()
			return
		}
		if err := d.loadEntries(n, block); err != nil {
			dir.err = err
			return
		}
		n = pointer(block[linkOffset:])
	}
}

// loadEntries adds a block to the directory, and loads its files.
func (d *Disk) loadEntries(n int, block []byte) error {
	dir := &d.directory
	first := len(dir.slots)
	dir.addBlock(n)
	for i := range entriesPerBlock {
		entry := block[i*entrySize:][:entrySize]
		if entry[0] == freeMark {
			continue
		}
		f := d.loadFile(entry)
		dir.enter(f, first+i)
		dir.budget -= 1 + len(f.Extents)
		if dir.budget < 0 {
			return errTooManyFiles
		}
	}
	return nil
}

func (dir *directory) addBlock(n int) {
	dir.blocks = append(dir.blocks, n)
	dir.slots = append(dir.slots, make([]*File, entriesPerBlock)...)
}

func (dir *directory) enter(f *File, slot int) {
	f.slot = slot
	dir.slots[slot] = f
	twins := dir.byName[f.Name]
	place, _ := slices.BinarySearchFunc(twins, slot, func(twin *File, slot int) int { return twin.slot - slot })
	dir.byName[f.Name] = slices.Insert(twins, place, f)
}

func (dir *directory) drop(f *File) {
	dir.slots[f.slot] = nil
	dir.firstFree = min(dir.firstFree, f.slot)
	dir.byName[f.Name] = slices.DeleteFunc(dir.byName[f.Name], func(twin *File) bool { return twin == f })
}

// freeSlot returns the first free slot from start on, which may lie past the end.
func (dir *directory) freeSlot(start int) int {
	for dir.firstFree < len(dir.slots) && dir.slots[dir.firstFree] != nil {
		dir.firstFree++
	}
	slot := max(start, dir.firstFree)
	for slot < len(dir.slots) && dir.slots[slot] != nil {
		slot++
	}
	return slot
}

// Files returns the files in directory order, hidden ones too.
func (d *Disk) Files() []*File {
	return slices.DeleteFunc(slices.Clone(d.directory.slots), func(f *File) bool { return f == nil })
}

// DirectoryErr says why Files may be incomplete.
func (d *Disk) DirectoryErr() error { return d.directory.err }

// Find returns the first file of a name.
func (d *Disk) Find(name string) (*File, error) { return d.find(name, 1) }

// find returns the nth file of a name, counting from 1.
func (d *Disk) find(name string, nth int) (*File, error) {
	if twins := d.directory.byName[name]; 1 <= nth && nth <= len(twins) {
		return twins[nth-1], nil
	}
	return nil, cmp.Or(d.directory.err, iofs.ErrNotExist)
}

func entryIn(block []byte, slot int) []byte {
	return block[slot%entriesPerBlock*entrySize:][:entrySize]
}

// entry returns a slot's bytes, which the caller must not change.
func (d *Disk) entry(slot int) []byte {
	block, _ := d.read(d.directory.blocks[slot/entriesPerBlock]) // only readable blocks are in the list
	return entryIn(block, slot)
}

func (d *Disk) editEntry(slot int, edit func(entry []byte)) error {
	return d.patch(d.directory.blocks[slot/entriesPerBlock], func(block []byte) { edit(entryIn(block, slot)) })
}

func emptyDirectoryBlock(next int) []byte {
	block := bytes.Repeat([]byte{freeMark}, BlockSize)
	putPointer(block[linkOffset:], next)
	return block
}

// growDirectory adds blocks that have been allocated to the directory's chain.
func (d *Disk) growDirectory(extents []Extent) error {
	dir := &d.directory
	for _, x := range extents {
		for n := range x.blocks() {
			if err := d.write(n, emptyDirectoryBlock(noBlock)); err != nil {
				return err
			}
			last := dir.blocks[len(dir.blocks)-1]
			if err := d.patch(last, func(block []byte) { putPointer(block[linkOffset:], n) }); err != nil {
				return err
			}
			dir.addBlock(n)
		}
	}
	return nil
}

// Create enters an empty file with so many data blocks, and at least one. If the
// name is in use, the new file comes after the others of that name.
func (d *Disk) Create(name string, a Attributes, dataBlocks int) (*File, error) {
	if !storable(name) || !fits(a.Password) {
		return nil, fs.ErrBadName
	}
	start := 0
	if twins := d.directory.byName[name]; len(twins) > 0 {
		start = twins[len(twins)-1].slot
	}
	slot := d.directory.freeSlot(start)
	f := &File{disk: d, Name: name, Attributes: a}
	blocks := 1 + max(dataBlocks, 1) // with the descriptor

	var growth []Extent
	err := d.allocate(func() (err error) {
		if slot == len(d.directory.slots) {
			// On a crowded disk the directory grows by less, to leave room for the file.
			growth, err = d.extend(nil, max(min(directoryGrowth, d.Free()-blocks), 1))
			if err != nil {
				return err
			}
		}
		return f.planNew(blocks)
	})
	if err != nil {
		return nil, err
	}
	if err := d.growDirectory(growth); err != nil {
		return nil, err
	}
	if err := d.write(f.descriptor, make([]byte, BlockSize)); err != nil {
		return nil, err
	}
	d.directory.enter(f, slot)
	if err := f.storeExtents(); err != nil {
		return nil, err
	}
	return f, f.storeAttributes()
}

// planNew takes the blocks of a new file. The first becomes its descriptor.
func (f *File) planNew(blocks int) error {
	extents, err := f.disk.extend(nil, blocks)
	if err != nil {
		return err
	}
	first := &extents[0]
	f.descriptor = first.First
	first.First++
	first.Count--
	if first.Count == 0 {
		extents = extents[1:]
	}
	return f.planExtents(extents)
}

// Rename gives the file a name that is not in use.
func (f *File) Rename(name string) error {
	switch err := f.alterable(); {
	case err != nil:
		return err
	case !storable(name):
		return fs.ErrBadName
	case len(f.disk.directory.byName[name]) > 0:
		return iofs.ErrExist
	}
	f.disk.directory.drop(f)
	f.Name = name
	f.disk.directory.enter(f, f.slot)
	return f.storeAttributes()
}

// Sort puts the files in order at the start of the directory. Deleted entries
// follow them if keepDeleted is set, and are wiped otherwise.
func (d *Disk) Sort(compare func(a, b *File) int, keepDeleted bool) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	dir := &d.directory
	files := d.Files()
	slices.SortStableFunc(files, compare)
	var entries []byte
	for _, f := range files {
		entries = append(entries, d.entry(f.slot)...)
	}
	for slot := range dir.slots {
		if entry := d.entry(slot); keepDeleted && isDeleted(entry) {
			entries = append(entries, entry...)
		}
	}
	unused := len(dir.slots)*entrySize - len(entries)
	entries = append(entries, bytes.Repeat([]byte{freeMark}, unused)...)
	for i, n := range dir.blocks {
		if err := d.patch(n, func(block []byte) { copy(block[:linkOffset], entries[i*linkOffset:]) }); err != nil {
			return err
		}
	}

	clear(dir.slots)
	clear(dir.byName)
	dir.firstFree = 0
	for slot, f := range files {
		dir.enter(f, slot)
	}
	return nil
}
