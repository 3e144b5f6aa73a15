package ptdos

import (
	"context"
	"errors"
	"io"
)

// A Driver is a device that can be opened as a file. Its methods are the entries
// of the original's driver table, whose names are in their comments. Embed
// [BaseDriver] for the operations that the device lacks.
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

// A Control is a request to a driver, and then its answer. A, DE and HL are the
// 8080's registers. What they mean depends on the operation.
type Control struct {
	Operation byte
	A         byte
	DE, HL    uint16
}

// The operations of Control that the built-in drivers know.
const (
	controlStatus        = 0
	controlPrompt        = 2
	controlLoadIndex     = 4
	controlSpecialStatus = 7
	controlNotReadyTrap  = 8
	controlRefreshBuffer = 9
	controlRefreshDevice = 10
)

// withStatus returns the answer to controlStatus. It has what the device forbids
// in A, and what the device can do in D.
func (c Control) withStatus(protection byte, abilities uint16) Control {
	c.A = protection
	c.DE = abilities<<8 | c.DE&0xFF
	return c
}

// unsupported reports the error of a driver that lacks an operation.
func unsupported(err error) bool { return errors.Is(err, ErrIllegalDriverAccess) }

// optional lets a driver do without an operation.
func optional(err error) error {
	if unsupported(err) {
		return nil
	}
	return err
}

// nullDriver is the device NULL, which takes anything and gives nothing.
type nullDriver struct{ BaseDriver }

func (nullDriver) ReadNextBlock(context.Context, []byte) (int, error)    { return 0, io.EOF }
func (nullDriver) ReadLastBlock(context.Context, []byte) (int, error)    { return 0, io.EOF }
func (nullDriver) WriteBlock(context.Context, []byte) error              { return nil }
func (nullDriver) EndFile(context.Context) error                         { return nil }
func (nullDriver) Rewind(context.Context, []byte) (int, error)           { return 0, nil }
func (nullDriver) Seek(context.Context, uint16, bool) error              { return nil }
func (nullDriver) Control(_ context.Context, c Control) (Control, error) { return c, nil }
