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
	if t.entriesErr != nil {
		c.Note(fs.BadDirectory, "", "%v", t.entriesErr)
	}
	if t.breakOff != nil {
		c.Note(fs.BrokenChain, "", "%v", t.breakOff)
	}
	for _, e := range t.entries {
		t.claim(c, e)
	}
	for _, e := range t.unnamed {
		c.Note(fs.BadDirectory, e.Name, "the directory has no name for file %d", e.Number)
	}
	if t.entriesErr == nil {
		t.checkEnd(c)
	}
	for i, b := range t.blocks {
		if !b.intact {
			c.Bad(i)
		}
	}
	return c.Report(mapWidth, func(int) bool { return true })
}

// claim enters a file's blocks in the census, and notes what is wrong with them.
func (t *Tape) claim(c *fs.Census, e Entry) {
	r, found := t.find(e.Number)
	switch {
	case !found && e.Number > 0 && e.Number < t.marks:
		c.Note(fs.BrokenChain, e.Name, "the header after mark %d is not that of file %[1]d", e.Number)
		return
	case !found:
		c.Note(fs.OutOfRange, e.Name, "nothing is recorded as file %d", e.Number)
		return
	case r.mark != e.Number:
		c.Note(fs.BrokenChain, e.Name, "file %d does not follow mark %[1]d, so the machine would not find it", e.Number)
	}
	first := r.first
	if r.mark != 0 {
		first--
	}
	if e.isDirectory() {
		c.Claim(e.Name, fs.UseStructure, first, r.end-first)
	} else {
		c.Claim(e.Name, fs.UseFile, first, r.end-first)
	}

	l, err := t.layoutOf(e)
	switch {
	case errors.Is(err, ErrPosition):
		c.Note(fs.BrokenChain, e.Name, "file %d has no header of its own", e.Number)
	case !t.blocks[r.first].intact: // that counts as a bad sector, and nothing more can be known
	case err != nil && e.isDirectory():
		c.Note(fs.BadDirectory, e.Name, "%v", err)
	case err != nil:
		c.Note(fs.WrongSize, e.Name, "%v", err)
	default:
		checkBlocks(c, e.Name, l)
	}
}

func checkBlocks(c *fs.Census, name string, l layout) {
	if len(l.blocks) < l.count {
		c.Note(fs.WrongSize, name, "it has %d of its %d blocks", len(l.blocks), l.count)
	}
	for i, b := range l.blocks[:min(l.count, len(l.blocks))] {
		if b.intact && !b.holds(l.blockLength) {
			c.Note(fs.WrongSize, name, "its block %d has %d bytes and not %d", i, len(b.data()), l.blockLength)
			return
		}
	}
}

// checkEnd makes sure that the next file would go where the recording ends: after
// the directory's last file, and one mark.
func (t *Tape) checkEnd(c *fs.Census) {
	if len(t.entries) == 0 {
		c.Note(fs.BadDirectory, "", "%v", ErrNoDirectory)
		return
	}
	last, found := t.find(t.entries[len(t.entries)-1].Number)
	switch following := len(t.blocks) - last.end - 1; {
	case !found: // claim has noted that
	case following < 0 || !t.blocks[last.end].isMark():
		c.Note(fs.BrokenChain, "", "no mark follows the last file")
	case following > 0:
		c.Note(fs.MarkedFree, "", "%d blocks follow the directory's last file", following)
	default:
		c.Claim(DirectoryName, fs.UseStructure, last.end, 1)
	}
}
