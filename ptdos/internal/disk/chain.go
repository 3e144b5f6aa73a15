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
}

func (e *BlockError) Error() string   { return fmt.Sprintf("the block at %v: %v", e.Place, e.Err) }
func (e *BlockError) Unwrap() []error { return []error{e.Err, fs.ErrDamaged} }

func (f *File) blockError(p Place, h header, err error) *BlockError {
	return &BlockError{f.ID(), p, h.id, h.size, err}
}

// A link is what a block says of its place in a chain.
type link struct {
	id       uint16
	previous Place
}

// A walker follows the chains of one disk.
type walker struct {
	successors map[link]Place // made when a chain first needs it
}

// follow finds a file's blocks and size. A broken chain counts as one more
// block than could be reached, so that the gap shows.
func (w *walker) follow(f *File) {
	size, p, previous := f.Spec().BlockSize, f.First(), noPrevious
	if size < 1 || size > MaxBlock {
		f.size, f.broken = 1, f.blockError(p, header{}, ErrWrongSize)
		return
	}
	var seen freeMap
	for ; ; f.size += size {
		h, err := w.visit(f, p, &seen)
		if err == nil || err == ErrNoHeader {
			f.blocks = append(f.blocks, p)
		}
		if err == ErrNoHeader {
			if next, ok := w.successor(f, p); ok {
				previous, p = p, next
				continue
			}
		}
		if err == nil && h.isLast() && h.used() > size {
			err = ErrWrongSize
		}
		switch {
		case err != nil:
			f.size, f.broken = f.size+size, f.blockError(p, h, err)
			return
		case h.previous != previous && p.Track() != directoryTrack && f.oddity == nil:
			f.oddity = f.blockError(p, h, ErrBackLink)
		case int(h.size) != size && f.oddity == nil:
			f.oddity = f.blockError(p, h, ErrWrongSize)
		}
		if h.isLast() {
			f.size += h.used()
			return
		}
		previous, p = p, h.next
	}
}

func (w *walker) visit(f *File, p Place, seen *freeMap) (header, error) {
	switch {
	case !p.holds(f.span()):
		return header{}, ErrOffDisk
	case seen.isFree(p.number()):
		return header{}, ErrLoop
	}
	seen.release(p, 1)
	h, err := f.disk.header(p)
	if err == nil && h.id != f.ID() {
		err = ErrWrongFile
	}
	return h, err
}

// successor gets past an unreadable header, by the block that points back to it.
func (w *walker) successor(f *File, p Place) (Place, bool) {
	if w.successors == nil {
		w.successors = map[link]Place{}
		for n := range Sectors {
			if h, err := f.disk.header(placeOf(n)); err == nil {
				w.successors[link{h.id, h.previous}] = h.self
			}
		}
	}
	next, ok := w.successors[link{f.ID(), p}]
	return next, ok
}
