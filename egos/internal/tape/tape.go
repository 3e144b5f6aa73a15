// Package tape is the EGOS cassette: its blocks, its directory and files, and
// the image file that keeps them.
//
// A tape is a row of files, each of which follows a tape mark and is known by
// that mark's number. The first is the directory. Each other file is a header
// and data blocks. One more mark closes the tape.
package tape

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/fs"
)

const (
	// MaxFileSize is all that the processor can address.
	MaxFileSize = 1 << 16

	// capacity takes as many of the largest files as a directory can number. A
	// real cassette ends sooner, but nothing on it says when.
	capacity  = 8 << 20
	maxBlocks = 1 << 19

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
	ErrEndsEarly    = errors.New("the file has fewer blocks than its header says")
)

// A Tape is a cassette in memory. It is an fs.Disk, and its own one fs.Volume.
type Tape struct {
	guard  fs.Guard
	blocks []block
	marks  []int // the index of each mark among the blocks
	used   int   // bytes of data in all blocks

	directory    Directory // with no entries in the blocks that are unreadable
	directoryErr error
	entries      []Entry // those that can be read, even with an error
	entriesErr   error

	flags   byte   // of the image
	trailer []byte // what follows the gap in the image
}

// New returns a tape as KINIT leaves it.
func New() *Tape {
	t := &Tape{}
	t.setDirectory(newDirectory(), nil)
	t.record(newBlock(nil))
	for part := range slices.Chunk(t.directory, directoryBlock) {
		t.record(newBlock(part))
	}
	for range slackBlocks {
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

// record adds a block at the end.
func (t *Tape) record(b block) {
	if b.isMark() {
		t.marks = append(t.marks, len(t.blocks))
	}
	t.blocks, t.used = append(t.blocks, b), t.used+len(b.data())
}

// after returns the blocks between a mark and the next, and the first one's index.
func (t *Tape) after(mark int) (blocks []block, first int) {
	switch {
	case mark < 1 || mark > len(t.marks):
		return nil, len(t.blocks)
	case mark == len(t.marks):
		return t.blocks[t.marks[mark-1]+1:], t.marks[mark-1] + 1
	}
	return t.blocks[t.marks[mark-1]+1 : t.marks[mark]], t.marks[mark-1] + 1
}

func (t *Tape) readDirectory() (d Directory, err error) {
	blocks, _ := t.after(directoryNumber)
	if len(blocks) == 0 {
		return nil, ErrNoDirectory
	}
	for i := range directoryBlocks {
		if i < len(blocks) && blocks[i].holds(directoryBlock) {
			d = append(d, blocks[i].data()...)
			continue
		}
		// Zeros keep the later blocks in use; entries leaves them out.
		d, err = append(d, make([]byte, directoryBlock)...), ErrBadDirectory
	}
	if blocks[0].sound && !d.named() {
		return nil, ErrNoDirectory
	}
	return d, err
}

// Directory returns the directory's bytes, which the caller must not change.
func (t *Tape) Directory() (Directory, error) { return t.directory, t.directoryErr }

func (t *Tape) setDirectory(d Directory, readErr error) {
	entries, err := d.Entries()
	if readErr != nil {
		entries = slices.DeleteFunc(entries, func(e Entry) bool { return e.Name == "" && e.Number == 0 })
	}
	t.directory, t.directoryErr, t.entries, t.entriesErr = d, readErr, entries, cmp.Or(readErr, err)
}

func (e Entry) isDirectory() bool { return e.Number == directoryNumber && e.Name == DirectoryName }

// Header returns the header of a file, once that has confirmed the position.
func (t *Tape) Header(e Entry) (Header, error) {
	blocks, _ := t.after(e.Number)
	switch {
	case len(blocks) == 0, e.Number == directoryNumber:
		return Header{}, ErrPosition
	case !blocks[0].holds(HeaderSize):
		return Header{}, fmt.Errorf("in the header, %w", ErrBadBlock)
	}
	h := Header(blocks[0].data())
	if int(h[headerNumber]) != e.Number {
		return Header{}, ErrPosition
	}
	return h, h.Validate()
}

// scan hands over each data block of a file, with zeros for a bad one, and
// returns the file's length. Surplus blocks are passed over.
func (t *Tape) scan(e Entry, take func(data []byte)) (size int, err error) {
	blocks, _ := t.after(e.Number)
	var damage *fs.DamageError
	length, count := directoryBlock, directoryBlocks
	if !e.isDirectory() {
		h, err := t.Header(e)
		if errors.Is(err, ErrPosition) {
			return 0, damage.Add(0, 0, err)
		}
		blocks, length, count = blocks[1:], h.BlockSize(), h.word(headerBlocks)
		if err != nil { // then all up to the next mark is worth saving
			damage, length, count = damage.Add(0, 0, err), BlockSize, min(len(blocks), MaxFileSize/BlockSize+slackBlocks)
		}
	}
	for i, b := range blocks[:min(count, len(blocks))] {
		if b.holds(length) {
			take(b.data())
			continue
		}
		damage = damage.Add(int64(i*length), int64((i+1)*length), ErrBadBlock)
		take(make([]byte, length))
	}
	if len(blocks) < count {
		damage = damage.Add(int64(len(blocks)*length), int64(count*length), ErrEndsEarly)
	}
	return count * length, damage.Err()
}

// Contents returns a file's data, as fs.Volume's Read does.
func (t *Tape) Contents(e Entry) ([]byte, error) {
	blocks, _ := t.after(e.Number)
	data := make([]byte, 0, min(len(blocks)*BlockSize, MaxFileSize))
	_, err := t.scan(e, func(part []byte) { data = append(data, part...) })
	return data, err
}

// Next returns the directory as it will be with a further file, and that file's entry.
func (t *Tape) Next(name []byte) (Directory, Entry, error) {
	if t.entriesErr != nil || len(t.entries) == 0 {
		return nil, Entry{}, cmp.Or(t.entriesErr, ErrNoDirectory)
	}
	return t.directory.with(t.entries[len(t.entries)-1], name)
}

// add records a file after the last. It fills in the header's number and count.
func (t *Tape) add(name []byte, h Header, data []byte) error {
	directory, entry, err := t.Next(name)
	length := h.BlockSize()
	count := (len(data) + length - 1) / length
	switch {
	case err != nil:
		return err
	case len(data) > MaxFileSize:
		return fmt.Errorf("%w: a file on tape has at most 64 KB", fs.ErrNoSpace)
	case t.used+HeaderSize+count*length > capacity, len(t.blocks)+count+2 > maxBlocks:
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
	blocks, _ := t.after(directoryNumber)
	for i := range directoryBlocks {
		if part := d[i*directoryBlock:][:directoryBlock]; !bytes.Equal(part, blocks[i].data()) {
			blocks[i] = newBlock(part)
		}
	}
	t.directory = d
}
