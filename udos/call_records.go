package udos

import (
	"context"
	"errors"

	"example.com/dosfamily/udos/internal/disk"
)

// read makes a request that answers with data.
func (u *Unit) read(ctx context.Context, op Op, length int) ([]byte, error) {
	r := Request{Op: op, Length: length}
	err := u.Do(ctx, &r)
	return r.Data, err
}

// count makes a request that answers with a number. That number also counts if the
// request stopped at either end of the file.
func (u *Unit) count(ctx context.Context, op Op, length int) (int, error) {
	r := Request{Op: op, Length: length}
	err := u.Do(ctx, &r)
	if err != nil && !errors.Is(err, ErrEndOfFile) && !errors.Is(err, ErrBeginningOfFile) {
		return 0, err
	}
	return r.Length, err
}

// Rewind goes back to before the first record.
func (u *Unit) Rewind(ctx context.Context) error { return u.send(ctx, OpRewind, nil) }

// ReadBinary reads the records after the current one. If the file ends too soon, it
// returns the records that were left, and ErrEndOfFile.
func (u *Unit) ReadBinary(ctx context.Context, length int) ([]byte, error) {
	return u.read(ctx, OpReadBinary, length)
}

// WriteBinary inserts records after the current one, and fills up the last with
// FFH. It returns how many bytes it wrote, also with ErrDiskFull.
func (u *Unit) WriteBinary(ctx context.Context, data []byte) (int, error) {
	r := Request{Op: OpWriteBinary, Data: data}
	err := u.Do(ctx, &r)
	if err != nil && !errors.Is(err, ErrDiskFull) {
		return 0, err
	}
	return r.Length, err
}

// ReadLine reads up to and including a CR. It is for devices such as CON, and not for files.
func (u *Unit) ReadLine(ctx context.Context, limit int) ([]byte, error) {
	return u.read(ctx, OpReadLine, limit)
}

// WriteLine writes up to and including the first CR. It is for devices such as CON,
// and not for files.
func (u *Unit) WriteLine(ctx context.Context, line []byte) error {
	return u.send(ctx, OpWriteLine, line)
}

// WriteCurrent replaces the current record.
func (u *Unit) WriteCurrent(ctx context.Context, record []byte) error {
	return u.send(ctx, OpWriteCurrent, record)
}

// Delete deletes records from the current one on, or from the first if none is
// current. It returns how many bytes it deleted.
func (u *Unit) Delete(ctx context.Context, length int) (int, error) {
	return u.count(ctx, OpDelete, length)
}

// DeleteRemaining is Delete up to the end of the file.
func (u *Unit) DeleteRemaining(ctx context.Context) (int, error) {
	return u.count(ctx, OpDeleteRemaining, 0)
}

// ReadAndDelete reads the records after the current one, and deletes them.
func (u *Unit) ReadAndDelete(ctx context.Context, length int) ([]byte, error) {
	return u.read(ctx, OpReadAndDelete, length)
}

// ReadCurrent reads the current record again.
func (u *Unit) ReadCurrent(ctx context.Context) ([]byte, error) {
	return u.read(ctx, OpReadCurrent, disk.MaxRecordLength)
}

// ReadPrevious goes back one record, and reads it.
func (u *Unit) ReadPrevious(ctx context.Context) ([]byte, error) {
	return u.read(ctx, OpReadPrevious, disk.MaxRecordLength)
}

// ReadDirect reads from the record at an address that [Unit.Address] gave. The
// file must have been opened with OpenRandom. With a length of 0 it reads nothing, and
// makes that record the current one.
func (u *Unit) ReadDirect(ctx context.Context, at Address, length int) ([]byte, error) {
	r := Request{Op: OpReadDirect, Address: at, Length: length}
	err := u.Do(ctx, &r)
	return r.Data, err
}

// SkipForward moves on by some records, and returns by how many it could.
func (u *Unit) SkipForward(ctx context.Context, records int) (int, error) {
	return u.count(ctx, OpSkipForward, records)
}

// SkipBackward moves back by some records, and returns by how many it could.
func (u *Unit) SkipBackward(ctx context.Context, records int) (int, error) {
	return u.count(ctx, OpSkipBackward, records)
}

// SkipToEnd makes the last record current.
func (u *Unit) SkipToEnd(ctx context.Context) error { return u.send(ctx, OpSkipToEnd, nil) }
