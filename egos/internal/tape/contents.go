package tape

import (
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
)

// Header returns the header of a file, once that has confirmed the file's number.
func (t *Tape) Header(e Entry) (Header, error) {
	blocks := t.blocksOf(e.Number)
	switch {
	case len(blocks) == 0, e.Number == directoryNumber:
		return Header{}, ErrPosition
	case !blocks[0].holds(HeaderSize):
		return Header{}, fmt.Errorf("in the header, %w", ErrBadBlock)
	}
	h := Header(blocks[0].data())
	if h.number() != e.Number {
		return Header{}, ErrPosition
	}
	return h, h.Validate()
}

// Contents returns a file's data, as fs.Volume's Read does.
func (t *Tape) Contents(e Entry) ([]byte, error) {
	data := make([]byte, 0, min(len(t.blocksOf(e.Number))*BlockSize, MaxFileSize))
	_, err := t.scan(e, func(part []byte) { data = append(data, part...) })
	return data, err
}

// A layout is the data blocks that a file has, and those that it should have.
type layout struct {
	blocks      []block
	blockLength int
	count       int
}

// layoutOf returns a file's layout. With an error, it is what can still be saved.
func (t *Tape) layoutOf(e Entry) (layout, error) {
	blocks := t.blocksOf(e.Number)
	if e.isDirectory() {
		l := layout{blocks, directoryBlock, directoryBlocks}
		return l, t.checkSurplus(l, e)
	}
	h, err := t.Header(e)
	switch {
	case errors.Is(err, ErrPosition):
		return layout{}, err
	case err == nil:
		l := layout{blocks[1:], h.BlockSize(), h.word(headerBlocks)}
		return l, t.checkSurplus(l, e)
	}
	// Without a header, all the blocks up to the next mark are worth saving.
	if headerIsGone := len(blocks[0].data()) == BlockSize; !headerIsGone {
		blocks = blocks[1:]
	}
	return layout{blocks, BlockSize, min(len(blocks), MaxFileSize/BlockSize+surplusBlocks)}, err
}

// checkSurplus looks at how many blocks follow a file's data. Blocks have no numbers,
// so an odd count is the only sign that one was lost or repeated, and the data shifted.
func (t *Tape) checkSurplus(l layout, e Entry) error {
	surplus := len(l.blocks) - l.count
	r, _ := t.find(e.Number)
	breaksOff := r.end == len(t.blocks) && surplus < surplusBlocks
	if surplus <= 0 || surplus == surplusBlocks || breaksOff {
		return nil
	}
	return fmt.Errorf("%w: %d follow its data, and not 0 or %d", ErrBlockCount, surplus, surplusBlocks)
}

// scan hands over each data block of a file, with zeros for a bad one, and
// returns the file's length.
func (t *Tape) scan(e Entry, take func(data []byte)) (size int, err error) {
	var damage *fs.DamageError
	l, err := t.layoutOf(e)
	if err != nil {
		damage = damage.Add(0, 0, err)
	}
	offset := func(block int) int64 { return int64(block * l.blockLength) }
	for i, b := range l.blocks[:min(l.count, len(l.blocks))] {
		if b.holds(l.blockLength) {
			take(b.data())
			continue
		}
		damage = damage.Add(offset(i), offset(i+1), ErrBadBlock)
		take(make([]byte, l.blockLength))
	}
	if len(l.blocks) < l.count {
		damage = damage.Add(offset(len(l.blocks)), offset(l.count), ErrEndsEarly)
	}
	return l.count * l.blockLength, damage.Err()
}
