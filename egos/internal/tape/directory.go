package tape

import (
	"bytes"
	"iter"
	"slices"

	"example.com/dosfamily/fs"
)

// The directory is the tape's first file.
const (
	DirectoryName   = "DIRECTORY"
	DirectorySize   = directoryBlocks * directoryBlock
	MaxNameLength   = 0x1F // also the mask for the length in an entry's first byte
	directoryNumber = 1
	directoryBlock  = 128
	directoryBlocks = 10
	lastNumber      = 0x80
	endOfEntries    = 0xFF
	entryOverhead   = 3    // the length, a zero after the name, and the number
	ownEntry        = 0x80 // marks the directory's entry for itself
)

// A Directory is the DirectorySize bytes that name a tape's files. The system
// keeps a copy of them in memory.
type Directory []byte

// An Entry names the file that follows a tape mark.
type Entry struct {
	Name   string
	Number int // of the mark, counted from 1
	end    int // the offset of the byte after the entry
}

func (e Entry) isDirectory() bool { return e.Number == directoryNumber && e.Name == DirectoryName }

func newDirectory() Directory {
	d := make(Directory, DirectorySize)
	for part := range slices.Chunk(d, directoryBlock) {
		part[0] = endOfEntries
	}
	d.put(0, []byte(DirectoryName), directoryNumber)
	d[0] |= ownEntry
	return d
}

func (d Directory) put(offset int, name []byte, number int) {
	copy(d[offset:], slices.Concat([]byte{byte(len(name))}, name, []byte{0, byte(number), endOfEntries}))
}

// named reports whether d starts as a directory does.
func (d Directory) named() bool { return len(d) > 0 && bytes.HasPrefix(d[1:], []byte(DirectoryName)) }

// Entries returns the entries in order. If those of a block run past its end,
// it returns all others with ErrBadDirectory.
func (d Directory) Entries() (entries []Entry, err error) {
	for start, part := range d.blocksInUse() {
		if part[0] == 0 && bytes.Count(part, []byte{0}) == len(part) {
			continue // it stands for a block that could not be read
		}
		for at := 0; part[at] != endOfEntries; {
			end := at + int(part[at]&MaxNameLength) + entryOverhead
			if end >= len(part) {
				err = ErrBadDirectory
				break
			}
			name := part[at+1:][:part[at]&MaxNameLength]
			entries = append(entries, Entry{Name: fs.NameString(name), Number: int(part[end-1]), end: start + end})
			at = end
		}
	}
	return entries, err
}

// blocksInUse yields each block with its offset, up to the first empty one.
func (d Directory) blocksInUse() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for start := 0; start < len(d) && d[start] != endOfEntries; start += directoryBlock {
			if !yield(start, d[start:start+directoryBlock]) {
				return
			}
		}
	}
}

// with returns a copy that has a further entry after the last, and that entry.
func (d Directory) with(last Entry, name []byte) (Directory, Entry, error) {
	const closingBytes = 2 // the original wants room for the FF and one zero after it
	offset := last.end
	if room := directoryBlock - offset%directoryBlock; len(name)+entryOverhead+closingBytes > room {
		offset += room
	}
	if offset == DirectorySize || last.Number >= lastNumber {
		return nil, Entry{}, fs.ErrDirectoryFull
	}
	d = slices.Clone(d)
	d.put(offset, name, last.Number+1)
	if next := offset + directoryBlock; offset != last.end && next < DirectorySize {
		d[next] = endOfEntries // whatever lay past the old end stays out
	}
	return d, Entry{fs.NameString(name), last.Number + 1, offset + len(name) + entryOverhead}, nil
}
