package ptdos

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strings"

	"example.com/dosfamily/internal/syserr"
)

// A Driver is a device that can be opened as a file. Its methods are the entries
// of the original's driver table. Embed [BaseDriver] for those that the device
// lacks.
//
// A method that reads fills part of block and returns how much. At the end of
// the medium it returns io.EOF, with or without a last count. An [Error] reaches
// the caller as that code, and any other error stops the command or program.
type Driver interface {
	// BlockSize returns the largest block, from 1 to 4095 bytes (DTBLK).
	BlockSize() int
	// Immediate asks for the block to be written after every call that writes,
	// and not only when it is full (DTITO).
	Immediate() bool

	// Init is called when the device is opened (DTINI).
	Init(ctx context.Context) error
	// Close is called when it is closed, after any last write (DTCLO).
	Close(ctx context.Context) error

	// ReadBlock reads the first block after Init or Seek (DTRB).
	ReadBlock(ctx context.Context, block []byte) (int, error)
	// ReadNextBlock reads each further one, and the first too if the device
	// has no ReadBlock (DTRNB).
	ReadNextBlock(ctx context.Context, block []byte) (int, error)
	// ReadLastBlock reads the block before, for spacing backwards (DTRLB).
	ReadLastBlock(ctx context.Context, block []byte) (int, error)

	// WriteBlock writes a block (DTWB).
	WriteBlock(ctx context.Context, data []byte) error
	// WriteBlockReadNext writes block[:count], and reads the next block if the
	// device has one to write over (DTWBR). A device needs only one of the two.
	WriteBlockReadNext(ctx context.Context, block []byte, count int) (int, error)
	// EndFile marks the end of what has been written (DTEOF).
	EndFile(ctx context.Context) error

	// Rewind goes back to the start, and may read the first block (DTREW).
	Rewind(ctx context.Context, block []byte) (int, error)
	// Seek goes to a byte or a block. The next read starts there (DTSEK).
	Seek(ctx context.Context, position uint16, isBlock bool) error
	// Control does whatever else the device can (DTCTL).
	Control(ctx context.Context, request Control) (Control, error)
}

// BaseDriver is a [Driver] with blocks of 256 bytes that refuses every operation
// with ErrIllegalDriverAccess. That does not hinder opening and closing.
type BaseDriver struct{}

// BlockSize implements [Driver].
func (BaseDriver) BlockSize() int { return 256 }

// Immediate implements [Driver].
func (BaseDriver) Immediate() bool { return false }

// Init implements [Driver].
func (BaseDriver) Init(context.Context) error { return ErrIllegalDriverAccess }

// Close implements [Driver].
func (BaseDriver) Close(context.Context) error { return ErrIllegalDriverAccess }

// ReadBlock implements [Driver].
func (BaseDriver) ReadBlock(context.Context, []byte) (int, error) { return 0, ErrIllegalDriverAccess }

// ReadNextBlock implements [Driver].
func (BaseDriver) ReadNextBlock(context.Context, []byte) (int, error) {
	return 0, ErrIllegalDriverAccess
}

// ReadLastBlock implements [Driver].
func (BaseDriver) ReadLastBlock(context.Context, []byte) (int, error) {
	return 0, ErrIllegalDriverAccess
}

// WriteBlock implements [Driver].
func (BaseDriver) WriteBlock(context.Context, []byte) error { return ErrIllegalDriverAccess }

// WriteBlockReadNext implements [Driver].
func (BaseDriver) WriteBlockReadNext(context.Context, []byte, int) (int, error) {
	return 0, ErrIllegalDriverAccess
}

// EndFile implements [Driver].
func (BaseDriver) EndFile(context.Context) error { return ErrIllegalDriverAccess }

// Rewind implements [Driver].
func (BaseDriver) Rewind(context.Context, []byte) (int, error) { return 0, ErrIllegalDriverAccess }

// Seek implements [Driver].
func (BaseDriver) Seek(context.Context, uint16, bool) error { return ErrIllegalDriverAccess }

// Control implements [Driver].
func (BaseDriver) Control(_ context.Context, request Control) (Control, error) {
	return request, ErrIllegalDriverAccess
}

// AddDriver makes a device available under a file name on every unit, in place
// of any driver of that name. An ordinary file of that name hides it.
func (s *System) AddDriver(name string, driver Driver) error {
	if !Format.Names.Valid(name) {
		return ErrIllegalName
	}
	if driver == nil {
		return syserr.Explainedf(ErrDriver, "the driver for %s is nil", name)
	}
	s.drivers[strings.ToUpper(name)] = driver
	return nil
}

func unsupported(err error) bool { return errors.Is(err, ErrIllegalDriverAccess) }

// optional lets a driver do without an operation.
func optional(err error) error {
	if unsupported(err) {
		return nil
	}
	return err
}

// maxEmptyBlocks stops a driver that gives neither data nor an end.
const maxEmptyBlocks = 1000

// A device is a driver with its buffer.
type device struct {
	driver       Driver
	block        []byte
	cursor, size int
	dirty        bool
	begun        bool   // a block has been read or written
	last         bool   // the driver said that this block ends the file
	pending      []byte // put back, to be read before the block's rest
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
	d.cursor, d.size, d.begun = 0, n, true
	return nil
}

// discard forgets the input that has not been read.
func (d *device) discard() { d.pending, d.cursor, d.size, d.last = nil, 0, 0, false }

// unreadInput returns the input that is waiting in the buffer.
func (d *device) unreadInput() string { return string(d.pending) + string(d.block[d.cursor:d.size]) }

func (d *device) fill(ctx context.Context) error {
	for range maxEmptyBlocks {
		switch err := d.flush(ctx, true); {
		case err != nil || d.cursor < d.size:
			return err
		case d.last:
			d.last = false
			return io.EOF
		}
		n, err := 0, error(ErrIllegalDriverAccess)
		if !d.begun {
			n, err = d.driver.ReadBlock(ctx, d.block)
		}
		if unsupported(err) {
			n, err = d.driver.ReadNextBlock(ctx, d.block)
		}
		if n == 0 && errors.Is(err, io.EOF) {
			return io.EOF // the last block stays, for spacing back through it
		}
		if err := d.loaded(n, err); err != nil {
			return err
		}
	}
	return syserr.Explainedf(ErrDriver, "it gives nothing but empty blocks")
}

func (d *device) read(ctx context.Context, data []byte, delimiter int) (n int, err error) {
	for found := false; n < len(data) && !found; {
		source := d.pending
		if len(source) == 0 {
			if d.cursor == d.size {
				if err := d.fill(ctx); err != nil {
					return n, err
				}
			}
			source = d.block[d.cursor:d.size]
		}
		source, found = delimit(source[:min(len(source), len(data)-n)], delimiter)
		if n += copy(data[n:], source); len(d.pending) > 0 {
			d.pending = d.pending[len(source):]
		} else {
			d.cursor += len(source)
		}
	}
	return n, nil
}

// back spaces backwards.
func (d *device) back(ctx context.Context, distance, delimiter int) (passed int, err error) {
	d.cursor, d.pending = max(d.cursor-len(d.pending), 0), nil
	for ; passed < distance; passed, d.cursor = passed+1, d.cursor-1 {
		if d.cursor == 0 {
			if err := d.flush(ctx, false); err != nil {
				return passed, err
			}
			n, err := d.driver.ReadLastBlock(ctx, d.block)
			if errors.Is(err, io.EOF) || err == nil && n == 0 {
				return passed, io.EOF
			}
			if err := d.loaded(n, err); err != nil {
				return passed, err
			}
			d.cursor = d.size
		}
		if int(d.block[d.cursor-1]) == delimiter {
			break
		}
	}
	return passed, nil
}

func (d *device) write(ctx context.Context, data []byte) (n int, err error) {
	for n < len(data) && err == nil {
		count := copy(d.block[d.cursor:], data[n:])
		n, d.cursor, d.dirty = n+count, d.cursor+count, d.dirty || count > 0
		if d.size = max(d.size, d.cursor); d.cursor < len(d.block) && !d.driver.Immediate() {
			break
		}
		if !d.dirty { // the block was read to its end
			d.cursor, d.size = 0, 0
		}
		err = d.flush(ctx, true)
	}
	return n, err
}

// flush writes a changed block, by whichever entry the driver has. Onward
// prefers the one that also reads the next block.
func (d *device) flush(ctx context.Context, onward bool) error {
	if !d.dirty {
		return nil
	}
	count := d.size
	d.cursor, d.size, d.dirty, d.begun = 0, 0, false, true
	first := func() error { return d.driver.WriteBlock(ctx, d.block[:count]) }
	second := func() error { return d.loaded(d.driver.WriteBlockReadNext(ctx, d.block, count)) }
	if onward {
		first, second = second, first
	}
	if err := first(); !unsupported(err) {
		return err
	}
	return second()
}

func (d *device) endFile(ctx context.Context) error {
	d.size = d.cursor
	if err := d.flush(ctx, false); err != nil {
		return err
	}
	return d.driver.EndFile(ctx)
}

func (d *device) rewind(ctx context.Context) error {
	if err := d.flush(ctx, false); err != nil {
		return err
	}
	d.pending = nil
	return d.loaded(d.driver.Rewind(ctx, d.block))
}

func (d *device) seek(ctx context.Context, position uint16, isBlock bool) error {
	if err := d.flush(ctx, false); err != nil {
		return err
	}
	if err := d.driver.Seek(ctx, position, isBlock); err != nil {
		return err
	}
	d.discard()
	d.begun = false
	return nil
}

func (d *device) close(ctx context.Context) error {
	return cmp.Or(d.flush(ctx, false), optional(d.driver.Close(ctx)))
}
