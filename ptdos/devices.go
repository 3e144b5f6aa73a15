package ptdos

import (
	"context"
	"io"

	"example.com/dosfamily/internal/syserr"
)

// nullDriver is the device NULL, which takes anything and gives nothing.
type nullDriver struct{ BaseDriver }

func (nullDriver) ReadNextBlock(context.Context, []byte) (int, error)    { return 0, io.EOF }
func (nullDriver) ReadLastBlock(context.Context, []byte) (int, error)    { return 0, io.EOF }
func (nullDriver) WriteBlock(context.Context, []byte) error              { return nil }
func (nullDriver) EndFile(context.Context) error                         { return nil }
func (nullDriver) Rewind(context.Context, []byte) (int, error)           { return 0, nil }
func (nullDriver) Seek(context.Context, uint16, bool) error              { return nil }
func (nullDriver) Control(_ context.Context, c Control) (Control, error) { return c, nil }

// tapeDriver is CTAPE1 or CTAPE2. A stream has no marks, so it holds one file,
// which ends where the stream does.
type tapeDriver struct {
	BaseDriver
	s     *System
	unit  int
	in    io.Reader
	out   io.Writer
	atEnd bool
}

func (t *tapeDriver) BlockSize() int { return 0x400 }

// Immediate makes the first write fail if there is no tape, and not the close.
func (t *tapeDriver) Immediate() bool { return t.out == nil }

// Init rewinds a tape that has been read to its end, as its user would.
func (t *tapeDriver) Init(context.Context) error {
	if t.atEnd {
		return t.rewind()
	}
	return nil
}

func (t *tapeDriver) rewind() error {
	seeker, ok := t.in.(io.Seeker)
	if !ok {
		return ErrIllegalDriverAccess
	}
	_, err := seeker.Seek(0, io.SeekStart)
	t.atEnd = false
	return t.failure(err)
}

func (t *tapeDriver) failure(err error) error {
	if err == nil || err == io.EOF {
		return err
	}
	return syserr.Explainedf(ErrDriver, "tape %d: %w", t.unit, err)
}

func (t *tapeDriver) ReadNextBlock(ctx context.Context, block []byte) (int, error) {
	if t.in == nil {
		return 0, syserr.Explainedf(ErrDriver, "there is no tape to read in recorder %d", t.unit)
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	n, err := t.in.Read(block)
	t.atEnd = err == io.EOF
	return n, t.failure(err)
}

func (t *tapeDriver) WriteBlock(_ context.Context, data []byte) error {
	if t.out == nil {
		return syserr.Explainedf(ErrDriver, "there is no tape to write in recorder %d", t.unit)
	}
	_, err := t.out.Write(data)
	return t.failure(err)
}

func (t *tapeDriver) EndFile(context.Context) error { return nil }

func (t *tapeDriver) Rewind(ctx context.Context, _ []byte) (int, error) {
	if err := t.s.say(ctx, "REWIND TAPE %d\n", t.unit); err != nil || t.in == nil {
		return 0, err
	}
	return 0, t.rewind()
}

// Seek spaces past the end of the file, wherever it is asked to go.
func (t *tapeDriver) Seek(ctx context.Context, _ uint16, _ bool) error {
	block := make([]byte, t.BlockSize())
	for range maxInput / len(block) {
		if _, err := t.ReadNextBlock(ctx, block); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
	}
	return ErrOutOfRange
}
