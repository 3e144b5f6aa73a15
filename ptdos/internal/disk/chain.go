package disk

import (
	"fmt"

	"example.com/dosfamily/fs"
)

// A BlockError reports a block of a file that cannot be used.
type BlockError struct {
	FileID uint16
	Place  Place
	// What the header there says, if it can be read.
	HeaderID, HeaderSize uint16
	Err                  error

	pastTheEnd bool // of an image that is cut short
}

func (e *BlockError) Error() string {
	if e.pastTheEnd {
		return fmt.Sprintf("the block at %v: %v", e.Place, fs.ErrCutShort)
	}
	return fmt.Sprintf("the block at %v: %v", e.Place, e.Err)
}

func (e *BlockError) Unwrap() []error {
	if e.pastTheEnd {
		return []error{e.Err, fs.ErrDamaged, fs.ErrCutShort}
	}
	return []error{e.Err, fs.ErrDamaged}
}

func (f *File) blockError(p Place, h header, err error) *BlockError {
	pastTheEnd := p.holds(f.span()) && p.number()+f.span() > Sectors-f.disk.cutOff
	return &BlockError{f.ID(), p, h.id, h.size, err, pastTheEnd}
}

// A link is what a block says of its place in a chain.
type link struct {
	id       uint16
	previous Place
}

// A walker follows the chains of one disk. A chain is the blocks of a file, each
// of whose headers points to the next block and to the previous one.
type walker struct {
	successors map[link]Place // made when a chain first needs it
}

// follow finds a file's blocks and size. A broken chain counts as one more
// block than could be reached, so that the gap shows.
func (w *walker) follow(f *File) {
	blockSize := f.Spec().BlockSize
	if blockSize < 1 || blockSize > MaxBlock {
		f.size = 1
		f.broken = f.blockError(f.First(), header{}, ErrWrongSize)
		return
	}
	var visited [Sectors]bool
	p, previous := f.First(), noPrevious
	for {
		h, err := w.visit(f, p, &visited)
		if err == nil || err == ErrNoHeader {
			f.blocks = append(f.blocks, p)
		}
		next := h.next
		switch {
		case err == ErrNoHeader:
			next, err = w.successor(f, p)
		case err == nil && h.isLast() && h.used() > blockSize:
			err = ErrWrongSize
		case err == nil:
			f.noteOddity(h, previous)
		}
		if err != nil {
			f.size += blockSize
			f.broken = f.blockError(p, h, err)
			return
		}
		if h.isLast() {
			f.size += h.used()
			return
		}
		f.size += blockSize
		previous, p = p, next
	}
}

// noteOddity keeps the first flaw in a file's headers that does not hinder reading.
func (f *File) noteOddity(h header, previous Place) {
	switch {
	case f.oddity != nil:
	case h.previous != previous && h.self.Track() != directoryTrack: // real directories have irregular links
		f.oddity = f.blockError(h.self, h, ErrBackLink)
	case int(h.size) != f.Spec().BlockSize:
		f.oddity = f.blockError(h.self, h, ErrWrongSize)
	}
}

// visit returns the header of a file's next block, after checking that it can be one.
func (w *walker) visit(f *File, p Place, visited *[Sectors]bool) (header, error) {
	switch {
	case !p.holds(f.span()):
		return header{}, ErrOffDisk
	case visited[p.number()]:
		return header{}, ErrLoop
	}
	visited[p.number()] = true
	h, err := f.disk.header(p)
	if err == nil && h.id != f.ID() {
		err = ErrWrongFile
	}
	return h, err
}

// successor finds the block after one whose header is unreadable, by looking for
// the block that points back to it.
func (w *walker) successor(f *File, p Place) (Place, error) {
	if w.successors == nil {
		w.successors = map[link]Place{}
		for n := range Sectors {
			if h, err := f.disk.header(placeOf(n)); err == nil {
				w.successors[link{h.id, h.previous}] = h.self
			}
		}
	}
	next, ok := w.successors[link{f.ID(), p}]
	if !ok {
		return 0, ErrNoHeader
	}
	return next, nil
}
