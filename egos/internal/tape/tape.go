// Package tape is the EGOS cassette: its blocks, its directory and files, and
// the image file that keeps them.
//
// A tape is a row of blocks. A block without data is a tape mark, which the drive can
// find while it winds. Each file follows a mark, and is known by that mark's number.
// The first file is the directory. Each other file is a header and data blocks. One
// more mark closes the tape.
package tape

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
)

const (
	// MaxFileSize is all that the processor can address.
	MaxFileSize = 1 << 16

	// capacity has room for a full directory of the largest files. A real cassette
	// is shorter, but nothing on it says how long it is.
	capacity  = 8 << 20
	maxBlocks = 1 << 19

	// surplusBlocks is how many blocks of no use the original records after the
	// directory, and after a file of up to five blocks.
	surplusBlocks = 5

	// padding fills a file's last block. It is what empty memory holds, and it
	// ends both a text and the chain.
	padding = 0xFF
)

// Errors of a tape.
var (
	ErrNoDirectory  = errors.New("the tape has no directory")
	ErrBadDirectory = fmt.Errorf("the tape's directory is %w", fs.ErrDamaged)
	ErrBadBlock     = errors.New("a block has a wrong CRC or length")
	ErrPosition     = errors.New("the file is not where the directory says")
	ErrBlockCount   = errors.New("a block of the file seems to be lost or repeated")
	ErrEndsEarly    = errors.New("the file has fewer blocks than its header says")
)

// A Tape is a cassette in memory. It is an fs.Disk, and its own one fs.Volume.
type Tape struct {
	guard  fs.Guard
	blocks []block
	marks  int // how many of the blocks are marks
	used   int // bytes of data in all blocks

	recordings []recording
	byNumber   map[int][]int // for each file number, the indexes of its recordings

	directory    Directory // with no entries in the blocks that are unreadable
	directoryErr error
	entries      []Entry // those that can be read, even with an error
	entriesErr   error
	unnamed      []Entry // made up for the files that no entry names

	flags    byte   // of the image
	trailer  []byte // what follows the last block in the image
	breakOff error  // why the image ends without its closing zero, if it does
}

// New returns a tape as KINIT leaves it.
func New() *Tape {
	t := &Tape{trailer: make([]byte, lengthSize)}
	t.setDirectory(newDirectory(), nil)
	t.record(newBlock(nil))
	for part := range slices.Chunk(t.directory, directoryBlock) {
		t.record(newBlock(part))
	}
	for range surplusBlocks {
		t.record(newBlock(t.directory[DirectorySize-directoryBlock:]))
	}
	t.record(newBlock(nil))
	return t
}

// Container implements fs.Disk.
func (t *Tape) Container() string { return container }

// Volumes implements fs.Disk.
func (t *Tape) Volumes() []fs.Volume { return []fs.Volume{t} }

// Guard implements fs.Disk.
func (t *Tape) Guard() *fs.Guard { return &t.guard }

// readDirectory returns the directory's bytes, with zeros for a block that is lost.
func (t *Tape) readDirectory() (d Directory, err error) {
	blocks := t.blocksOf(directoryNumber)
	if len(blocks) == 0 {
		return nil, ErrNoDirectory
	}
	if first := blocks[0]; first.intact && !Directory(first.data()).named() {
		if len(blocks) != directoryBlocks+surplusBlocks-1 {
			return nil, ErrNoDirectory
		}
		blocks = slices.Insert(slices.Clone(blocks), 0, block{}) // it is the first that is missing
	}
	for i := range directoryBlocks {
		if i < len(blocks) && blocks[i].holds(directoryBlock) {
			d = append(d, blocks[i].data()...)
		} else {
			d = append(d, make([]byte, directoryBlock)...)
			err = ErrBadDirectory
		}
	}
	return d, err
}

// Directory returns the directory's bytes, which the caller must not change. With
// ErrBadDirectory, they still have the entries that have survived.
func (t *Tape) Directory() (Directory, error) { return t.directory, t.directoryErr }

func (t *Tape) setDirectory(d Directory, readErr error) {
	t.directory, t.directoryErr = d, readErr
	t.entries, t.entriesErr = d.Entries()
	t.entries = withoutRepeats(t.entries)
	if readErr != nil {
		t.entriesErr = readErr
	}
}

// withoutRepeats leaves out the entries of a block that has been captured twice.
func withoutRepeats(entries []Entry) []Entry {
	seen := map[Entry]bool{}
	return slices.DeleteFunc(entries, func(e Entry) bool {
		e.end %= directoryBlock
		repeated := seen[e]
		seen[e] = true
		return repeated
	})
}

// nameTheUnnamed makes up an entry for each file that has survived without its name.
func (t *Tape) nameTheUnnamed() {
	for number := directoryNumber + 1; number <= lastNumber; number++ {
		r, found := t.find(number)
		if found && r.confirmed && !slices.ContainsFunc(t.entries, func(e Entry) bool { return e.Number == number }) {
			t.unnamed = append(t.unnamed, Entry{Name: fmt.Sprintf("UNNAMED.%02X", number), Number: number})
		}
	}
}

// Next returns the directory as it will be with a further file, and that file's entry.
func (t *Tape) Next(name []byte) (Directory, Entry, error) {
	switch {
	case t.entriesErr != nil:
		return nil, Entry{}, t.entriesErr
	case len(t.entries) == 0:
		return nil, Entry{}, ErrNoDirectory
	}
	return t.directory.with(t.entries[len(t.entries)-1], name)
}

// add records a file after the last. It fills in the header's number and count.
func (t *Tape) add(name []byte, h Header, data []byte) error {
	const headerAndMark = 2
	directory, entry, err := t.Next(name)
	length := h.BlockSize()
	count := (len(data) + length - 1) / length
	switch {
	case err != nil:
		return err
	case len(data) > MaxFileSize:
		return fmt.Errorf("%w: a file on tape has at most 64 KB", fs.ErrNoSpace)
	case t.used+HeaderSize+count*length > capacity, len(t.blocks)+count+headerAndMark > maxBlocks:
		return fs.ErrNoSpace
	}
	if err := t.guard.Write(); err != nil {
		return err
	}

	h[headerNumber] = byte(entry.Number)
	h.setWord(headerBlocks, count)
	t.record(newBlock(h[:]))
	for part := range slices.Chunk(data, length) {
		t.record(newBlock(append(part, bytes.Repeat([]byte{padding}, length-len(part))...)))
	}
	t.record(newBlock(nil))
	t.rewrite(directory)
	t.entries = append(t.entries, entry)
	return nil
}

// rewrite records the blocks of the directory that have changed.
func (t *Tape) rewrite(d Directory) {
	blocks := t.blocksOf(directoryNumber)
	for i := range directoryBlocks {
		if part := d[i*directoryBlock:][:directoryBlock]; !bytes.Equal(part, blocks[i].data()) {
			blocks[i] = newBlock(part)
		}
	}
	t.directory = d
}
