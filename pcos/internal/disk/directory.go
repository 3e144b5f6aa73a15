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
// then the link to the next block.
const (
	entrySize       = 18
	entriesPerBlock = 14
	linkOffset      = 0xFC

	// freeMark starts an entry without a file. Deleting moves the name's first
	// character to its last place.
	freeMark = 0xFF

	directoryGrowth = 8 // blocks
)

// ErrBrokenChain reports a link that leads off the volume or in a circle.
var ErrBrokenChain = errors.New("broken chain")

// directory is the chain of directory blocks.
type directory struct {
	blocks    []int
	slots     []*File // nil where the entry is free
	byName    map[string][]*File
	firstFree int   // no slot before it is free
	err       error // why the chain ends early
}

func (d *Disk) loadDirectory() {
	d.directory = directory{byName: map[string][]*File{}}
	dir := &d.directory
	seen := map[int]bool{}
	// Descriptors can share blocks, so their extents are counted against a limit.
	budget := 2 * d.blocks
	for n := d.medium.firstDirectory; uint32(n) != noBlock; {
		if seen[n] || n < d.medium.firstDirectory || n >= d.blocks {
			dir.err = fmt.Errorf("the directory has a %w at block %d", ErrBrokenChain, uint32(n))
			return
		}
		block, err := d.read(n)
		if err != nil {
			if dir.err = fmt.Errorf("the directory: %w", err); n >= d.medium.control-1 {
				return
			}
			// Within the control area the blocks are chained in order.
			seen[n], n = true, n+1
			continue
		}
		seen[n], dir.blocks = true, append(dir.blocks, n)
		for entry := range slices.Chunk(block[:linkOffset], entrySize) {
			if dir.slots = append(dir.slots, nil); entry[0] == freeMark {
				continue
			}
			f := d.loadFile(entry)
			dir.enter(f, len(dir.slots)-1)
			if budget -= 1 + len(f.Extents); budget < 0 {
				dir.err = fmt.Errorf("the directory has more files and extents than the volume has blocks: %w", ErrBrokenChain)
				return
			}
		}
		n = pointer(block[linkOffset:])
	}
}

// plausible tells a damaged directory from bytes that never were one.
func (dir *directory) plausible() bool {
	return dir.err == nil || len(dir.blocks) > 1 ||
		slices.ContainsFunc(dir.slots, func(f *File) bool { return f != nil && f.err == nil })
}

func (dir *directory) enter(f *File, slot int) {
	f.slot, dir.slots[slot] = slot, f
	twins := append(dir.byName[f.Name], f)
	for i := len(twins) - 1; i > 0 && twins[i-1].slot > slot; i-- {
		twins[i], twins[i-1] = twins[i-1], twins[i]
	}
	dir.byName[f.Name] = twins
}

func (dir *directory) drop(f *File) {
	dir.slots[f.slot], dir.firstFree = nil, min(dir.firstFree, f.slot)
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

func (d *Disk) find(name string, nth int) (*File, error) {
	if twins := d.directory.byName[name]; 1 <= nth && nth <= len(twins) {
		return twins[nth-1], nil
	}
	return nil, cmp.Or(d.directory.err, iofs.ErrNotExist)
}

func (d *Disk) entry(slot int) []byte {
	block, _ := d.read(d.directory.blocks[slot/entriesPerBlock]) // it was read to get into the list
	return block[slot%entriesPerBlock*entrySize:][:entrySize]
}

func (d *Disk) editEntry(slot int, edit func(entry []byte)) error {
	return d.patch(d.directory.blocks[slot/entriesPerBlock], func(block []byte) {
		edit(block[slot%entriesPerBlock*entrySize:][:entrySize])
	})
}

func emptyDirectoryBlock(next int) []byte {
	block := bytes.Repeat([]byte{freeMark}, BlockSize)
	putPointer(block[linkOffset:], next)
	return block
}

// growDirectory chains on blocks that have been allocated.
func (d *Disk) growDirectory(extents []Extent) error {
	dir := &d.directory
	for _, x := range extents {
		for n := x.First; n < x.end(); n++ {
			link := func(block []byte) { putPointer(block[linkOffset:], n) }
			if err := cmp.Or(d.write(n, emptyDirectoryBlock(-1)), d.patch(dir.blocks[len(dir.blocks)-1], link)); err != nil {
				return err
			}
			dir.blocks, dir.slots = append(dir.blocks, n), append(dir.slots, make([]*File, entriesPerBlock)...)
		}
	}
	return nil
}

func storable(name string) bool { return name != "" && fits(name) && []rune(name)[0] != freeMark }

// Create enters an empty file with so many data blocks, and at least one. If the
// name is in use, the new file comes after the others of that name.
func (d *Disk) Create(name string, a Attributes, dataBlocks int) (*File, error) {
	if !storable(name) || !fits(a.Password) {
		return nil, fs.ErrBadName
	}
	f, start, dataBlocks := &File{disk: d, Name: name, Attributes: a}, 0, max(dataBlocks, 1)
	if twins := d.directory.byName[name]; len(twins) > 0 {
		start = twins[len(twins)-1].slot
	}
	slot := d.directory.freeSlot(start)
	var growth []Extent
	err := d.allocate(func() (err error) {
		if slot == len(d.directory.slots) {
			if growth, err = d.extend(nil, max(min(directoryGrowth, d.Free()-dataBlocks-1), 1)); err != nil {
				return err
			}
		}
		extents, err := d.extend(nil, 1+dataBlocks)
		if err != nil {
			return err
		}
		f.descriptor = extents[0].First
		if extents[0] = (Extent{f.descriptor + 1, extents[0].Count - 1}); extents[0].Count == 0 {
			extents = extents[1:]
		}
		return f.planExtents(extents)
	})
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(d.growDirectory(growth), d.write(f.descriptor, make([]byte, BlockSize))); err != nil {
		return nil, err
	}
	d.directory.enter(f, slot)
	return f, cmp.Or(f.storeExtents(), f.storeAttributes())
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

// Remove deletes the file. Its descriptor and data stay, for Restore.
func (f *File) Remove() error {
	d := f.disk
	if err := f.alterable(); err != nil {
		return err
	}
	err := d.allocate(func() error {
		for _, x := range f.space() {
			d.mark(x, false)
		}
		return nil
	})
	if err != nil {
		return err
	}
	d.directory.drop(f)
	f.gone = true
	return cmp.Or(
		d.editEntry(f.slot, func(entry []byte) { entry[0], entry[NameLength-1] = freeMark, entry[0] }),
		d.editHeader(func(header []byte) {
			if pointer(header[headerBootFile:]) == f.descriptor {
				be.PutUint32(header[headerBootFile:], noBlock)
			}
		}))
}

// Restore brings back a deleted file. The entry has lost the last character of
// a name of full length, so that comes from the caller.
func (d *Disk) Restore(name string) error {
	if _, err := d.Find(name); err == nil {
		return iofs.ErrExist
	} else if !storable(name) {
		return fs.ErrBadName
	}
	var want [entrySize]byte
	putText(want[:], name)
	failure := iofs.ErrNotExist
	for slot, live := range d.directory.slots {
		old := d.entry(slot)
		if live != nil || !bytes.Equal(old[1:NameLength-1], want[1:NameLength-1]) {
			continue
		}
		entry := want
		entry[0] = old[NameLength-1]
		copy(entry[NameLength:], old[NameLength:])
		if f := d.loadFile(entry[:]); f.Name == name {
			if failure = d.revive(f, slot); failure != ErrOverwritten {
				break
			}
		}
	}
	return failure
}

func (d *Disk) revive(f *File, slot int) error {
	if f.Damage() != nil || f.err != nil {
		return ErrOverwritten
	}
	err := d.allocate(func() error {
		for _, x := range f.space() {
			for n := x.First; n < x.end(); n++ {
				if d.bitmap.taken.has(n) {
					return ErrOverwritten
				}
				d.mark(Extent{n, 1}, true)
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	d.directory.enter(f, slot)
	return f.storeAttributes()
}

// Sort puts the files in order at the start of the directory. Deleted entries
// follow them if keepDeleted is set, and are wiped otherwise.
func (d *Disk) Sort(compare func(a, b *File) int, keepDeleted bool) error {
	if err := d.guard.ReadOnly(); err != nil {
		return err
	}
	dir, files := &d.directory, d.Files()
	slices.SortStableFunc(files, compare)
	var entries []byte
	for _, f := range files {
		entries = append(entries, d.entry(f.slot)...)
	}
	for slot, f := range dir.slots {
		if entry := d.entry(slot); f == nil && keepDeleted && entry[1] != freeMark {
			entries = append(entries, entry...)
		}
	}
	entries = append(entries, bytes.Repeat([]byte{freeMark}, len(dir.slots)*entrySize-len(entries))...)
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
