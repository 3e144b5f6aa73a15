package tape

import (
	"errors"

	"example.com/dosfamily/fs"
)

// mapWidth is the number of blocks in a row of the map.
const mapWidth = 32

// Check implements fs.Volume. Each block counts as a sector, and a mark belongs
// to the file that follows it.
func (t *Tape) Check() fs.Report {
	c := fs.NewCensus(len(t.blocks))
	entries, err := t.entries, t.entriesErr
	if err != nil {
		c.Note(fs.BadDirectory, "", "%v", err)
	}
	for _, e := range entries {
		t.claim(c, e)
	}
	if err == nil {
		t.checkEnd(c, entries)
	}
	for i, b := range t.blocks {
		if !b.sound {
			c.Bad(i)
		}
	}
	return c.Report(mapWidth, func(int) bool { return true })
}

func (t *Tape) claim(c *fs.Census, e Entry) {
	blocks, first := t.after(e.Number)
	if len(blocks) == 0 {
		c.Note(fs.OutOfRange, e.Name, "nothing is recorded as file %d", e.Number)
		return
	}
	if e.isDirectory() {
		c.Claim(e.Name, fs.UseStructure, first-1, len(blocks)+1)
		return
	}
	c.Claim(e.Name, fs.UseFile, first-1, len(blocks)+1)
	h, err := t.Header(e)
	switch {
	case errors.Is(err, ErrPosition):
		c.Note(fs.BrokenChain, e.Name, "the header after mark %d is not that of file %[1]d", e.Number)
	case !blocks[0].sound: // that is a bad sector, and nothing more can be known
	case err != nil:
		c.Note(fs.WrongSize, e.Name, "%v", err)
	default:
		checkBlocks(c, e.Name, h, blocks[1:])
	}
}

func checkBlocks(c *fs.Census, name string, h Header, blocks []block) {
	count := h.word(headerBlocks)
	if len(blocks) < count {
		c.Note(fs.WrongSize, name, "it has %d of its %d blocks", len(blocks), count)
	}
	for i, b := range blocks[:min(count, len(blocks))] {
		if b.sound && !b.holds(h.BlockSize()) {
			c.Note(fs.WrongSize, name, "its block %d has %d bytes and not %d", i, len(b.data()), h.BlockSize())
			return
		}
	}
}

// checkEnd makes sure that the next file would go where the recording ends.
func (t *Tape) checkEnd(c *fs.Census, entries []Entry) {
	if len(entries) == 0 {
		c.Note(fs.BadDirectory, "", "%v", ErrNoDirectory)
		return
	}
	next := entries[len(entries)-1].Number + 1
	switch {
	case next > len(t.marks):
		c.Note(fs.BrokenChain, "", "no mark follows the last file")
	case t.marks[next-1] != len(t.blocks)-1:
		c.Note(fs.MarkedFree, "", "%d blocks follow the directory's last file", len(t.blocks)-1-t.marks[next-1])
	default:
		c.Claim(DirectoryName, fs.UseStructure, len(t.blocks)-1, 1)
	}
}
