package ptdos

import (
	"bytes"
	"context"
	"errors"
	"io"

	"example.com/dosfamily/internal/syserr"
)

// Limits that stop a device without an end.
const (
	maxInputMiB    = 4 // many times a diskette
	maxInput       = maxInputMiB << 20
	maxEmptyBlocks = 1000
)

// noDelimiter is a delimiter that no byte equals.
const noDelimiter = -1

// delimit cuts data after its first delimiter.
func delimit(data []byte, delimiter int) (cut []byte, found bool) {
	if delimiter != noDelimiter {
		if i := bytes.IndexByte(data, byte(delimiter)); i >= 0 {
			return data[:i+1], true
		}
	}
	return data, false
}

// A device is an open driver. It holds one block, so that callers can read and
// write single bytes while the driver deals in whole blocks.
type device struct {
	driver  Driver
	block   []byte
	cursor  int    // within the block
	size    int    // how much of the block is in use
	dirty   bool   // the block has changes that the driver has not seen
	begun   bool   // a block has been read or written since the opening or a seek
	last    bool   // the driver said that this block ends the file
	pending []byte // input that was put back, and is read before the block's rest
}

func newDevice(driver Driver) *device {
	return &device{driver: driver, block: make([]byte, driver.BlockSize())}
}

// loaded takes the result of a driver's read.
func (d *device) loaded(n int, err error) error {
	d.last = errors.Is(err, io.EOF)
	if err != nil && !d.last {
		return err
	}
	if n < 0 || n > len(d.block) {
		return syserr.Explainedf(ErrDriver, "it claims %d bytes in a block of %d", n, len(d.block))
	}
	d.cursor, d.size = 0, n
	d.begun = true
	return nil
}

// discard forgets the input that has not been read.
func (d *device) discard() {
	d.cursor, d.size = 0, 0
	d.pending = nil
	d.last = false
}

// unread puts text in front of the input that is waiting.
func (d *device) unread(text string) { d.pending = append([]byte(text), d.pending...) }

// waitingInput returns the input that has come from the driver and not been read.
func (d *device) waitingInput() string { return string(d.pending) + string(d.block[d.cursor:d.size]) }

// fill makes sure that the block has at least one byte to read.
func (d *device) fill(ctx context.Context) error {
	for range maxEmptyBlocks {
		if err := d.flushOnward(ctx); err != nil {
			return err
		}
		if d.cursor < d.size {
			return nil
		}
		if d.last {
			d.last = false
			return io.EOF
		}
		n, err := d.readBlock(ctx)
		if n == 0 && errors.Is(err, io.EOF) {
			return io.EOF // the last block stays, for spacing back through it
		}
		if err := d.loaded(n, err); err != nil {
			return err
		}
	}
	return syserr.Explainedf(ErrDriver, "it gives nothing but empty blocks")
}

func (d *device) readBlock(ctx context.Context) (int, error) {
	if !d.begun {
		if n, err := d.driver.ReadBlock(ctx, d.block); !unsupported(err) {
			return n, err
		}
	}
	return d.driver.ReadNextBlock(ctx, d.block)
}

// read fills data, but stops after a delimiter.
func (d *device) read(ctx context.Context, data []byte, delimiter int) (n int, err error) {
	for found := false; n < len(data) && !found; {
		if len(d.pending) == 0 && d.cursor == d.size {
			if err := d.fill(ctx); err != nil {
				return n, err
			}
		}
		var piece []byte
		piece, found = d.take(len(data)-n, delimiter)
		n += copy(data[n:], piece)
	}
	return n, nil
}

// take consumes at most so many bytes of the waiting input, up to a delimiter.
func (d *device) take(most, delimiter int) (piece []byte, found bool) {
	if len(d.pending) > 0 {
		piece, found = delimit(d.pending[:min(len(d.pending), most)], delimiter)
		d.pending = d.pending[len(piece):]
		return piece, found
	}
	piece, found = delimit(d.block[d.cursor:min(d.size, d.cursor+most)], delimiter)
	d.cursor += len(piece)
	return piece, found
}

// spaceBack moves the cursor backwards, but not over a delimiter.
func (d *device) spaceBack(ctx context.Context, distance, delimiter int) (passed int, err error) {
	d.cursor = max(d.cursor-len(d.pending), 0)
	d.pending = nil
	for passed < distance {
		if d.cursor == 0 {
			if err := d.loadPreviousBlock(ctx); err != nil {
				return passed, err
			}
		}
		if int(d.block[d.cursor-1]) == delimiter {
			break
		}
		d.cursor--
		passed++
	}
	return passed, nil
}

// loadPreviousBlock leaves the cursor at the end of the block before.
func (d *device) loadPreviousBlock(ctx context.Context) error {
	if err := d.flush(ctx); err != nil {
		return err
	}
	n, err := d.driver.ReadLastBlock(ctx, d.block)
	if errors.Is(err, io.EOF) || err == nil && n == 0 {
		return io.EOF
	}
	if err := d.loaded(n, err); err != nil {
		return err
	}
	d.cursor = d.size
	return nil
}

func (d *device) write(ctx context.Context, data []byte) (n int, err error) {
	for n < len(data) {
		count := copy(d.block[d.cursor:], data[n:])
		n += count
		d.cursor += count
		d.size = max(d.size, d.cursor)
		if count > 0 {
			d.dirty = true
		}
		if d.cursor < len(d.block) && !d.driver.Immediate() {
			break
		}
		if !d.dirty { // the block was read to its end, so writing starts a new one
			d.cursor, d.size = 0, 0
		}
		if err := d.flushOnward(ctx); err != nil {
			return n, err
		}
	}
	return n, nil
}

// flush hands a changed block to the driver.
func (d *device) flush(ctx context.Context) error {
	return d.flushBy(ctx, d.writeOnly, d.writeAndReadNext)
}

// flushOnward is flush for a caller that goes on into the next block.
func (d *device) flushOnward(ctx context.Context) error {
	return d.flushBy(ctx, d.writeAndReadNext, d.writeOnly)
}

// flushBy takes the preferred way of writing, or the other if the driver lacks it.
func (d *device) flushBy(ctx context.Context, preferred, other func(context.Context, int) error) error {
	if !d.dirty {
		return nil
	}
	count := d.size
	d.cursor, d.size = 0, 0
	d.dirty = false
	d.begun = true
	if err := preferred(ctx, count); !unsupported(err) {
		return err
	}
	return other(ctx, count)
}

func (d *device) writeOnly(ctx context.Context, count int) error {
	return d.driver.WriteBlock(ctx, d.block[:count])
}

func (d *device) writeAndReadNext(ctx context.Context, count int) error {
	return d.loaded(d.driver.WriteBlockReadNext(ctx, d.block, count))
}

func (d *device) endFile(ctx context.Context) error {
	d.size = d.cursor
	if err := d.flush(ctx); err != nil {
		return err
	}
	return d.driver.EndFile(ctx)
}

func (d *device) rewind(ctx context.Context) error {
	if err := d.flush(ctx); err != nil {
		return err
	}
	d.pending = nil
	return d.loaded(d.driver.Rewind(ctx, d.block))
}

func (d *device) seek(ctx context.Context, position uint16, isBlock bool) error {
	if err := d.flush(ctx); err != nil {
		return err
	}
	if err := d.driver.Seek(ctx, position, isBlock); err != nil {
		return err
	}
	d.discard()
	d.begun = false
	return nil
}

// close closes the driver even if the last block could not be written.
func (d *device) close(ctx context.Context) error {
	flushErr := d.flush(ctx)
	return syserr.Join(flushErr, optional(d.driver.Close(ctx)))
}
