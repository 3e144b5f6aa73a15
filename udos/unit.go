package udos

import (
	"context"
	"errors"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// The logical units with a fixed use. Commands also use 4 to 7 while they run.
const (
	systemUnit = 0

	ConsoleIn  = 1
	ConsoleOut = 2
	Listing    = 3

	// MaxUnit is the highest unit. It starts out linked to the device NULL.
	MaxUnit = 20
)

// A Unit is a logical unit: a channel that is linked to one device, and with
// NDOS holds one open file.
//
// A file is a sequence of records, of which one is current. After Open, and
// after Rewind, none is. Lengths in bytes are rounded up to whole records.
type Unit struct {
	sys     *System
	number  int
	device  *device
	warning Error
	address Address

	// appended says that a Writer was the last to change the open file.
	appended bool
}

// Unit returns a logical unit. If there is no such unit, its methods give
// ErrInvalidUnit.
func (s *System) Unit(number int) *Unit {
	if number < 0 || number > MaxUnit {
		return &Unit{sys: s, number: number}
	}
	return &s.units[number]
}

// Open assigns a file to a unit and opens it. Unlike [Unit.Open], it leaves the
// unit closed after any error.
func (s *System) Open(ctx context.Context, unit int, name string, mode Mode, attrs *Attributes) (*Unit, error) {
	u := s.Unit(unit)
	d, path, err := s.resolve(name)
	if err == nil {
		_, err = u.openPath(ctx, d, path, mode, attrs)
	}
	if err != nil {
		return nil, err
	}
	return u, nil
}

// openPath returns the drive on which the file is.
func (u *Unit) openPath(ctx context.Context, d *device, path syntax.Path, mode Mode, attrs *Attributes) (int, error) {
	if err := u.assign(ctx, d, path); err != nil {
		return path.Drive, err
	}
	r := Request{Op: OpOpen, Mode: mode, Drive: path.Drive}
	err := u.open(ctx, &r, attrs)
	if err != nil && !errors.Is(err, ErrUnitOpen) && d.driver == u.sys.ndos {
		err = worse(err, u.closeQuietly(ctx))
	}
	return r.Drive, err
}

// Do passes a request to the unit's driver. The other methods are made of it.
func (u *Unit) Do(ctx context.Context, r *Request) error {
	if u.device == nil {
		return ErrInvalidUnit
	}
	if r == nil {
		return ErrInvalidRequest
	}
	r.Unit = u.number
	err := u.sys.serve(ctx, u.device, r)
	switch r.Op {
	case OpOpen, OpWriteBinary, OpWriteCurrent, OpDelete, OpDeleteRemaining, OpReadAndDelete:
		u.appended = u.appended && err != nil
	}
	u.warning, u.address = r.Warning, r.Address
	return err
}

// Warning returns the warning that the last request gave, or nil.
func (u *Unit) Warning() error {
	if u.warning == 0 {
		return nil
	}
	return u.warning
}

// Address returns where the first record lies that the last request concerned.
func (u *Unit) Address() Address { return u.address }

func (u *Unit) count(ctx context.Context, op Op, length int) (int, error) {
	r := Request{Op: op, Length: length}
	err := u.Do(ctx, &r)
	if err != nil && !errors.Is(err, ErrEndOfFile) && !errors.Is(err, ErrBeginningOfFile) {
		return 0, err
	}
	return r.Length, err
}

func (u *Unit) send(ctx context.Context, op Op, data []byte) error {
	return u.Do(ctx, &Request{Op: op, Data: data})
}

func (u *Unit) read(ctx context.Context, op Op, length int) ([]byte, error) {
	r := Request{Op: op, Length: length}
	err := u.Do(ctx, &r)
	return r.Data, err
}

// Initialize resets the unit's driver. NDOS forgets all open and assigned files.
func (u *Unit) Initialize(ctx context.Context) error { return u.send(ctx, OpInitialize, nil) }

// Assign links the unit to the device in a name of the form $DEVICE:DRIVE/NAME,
// or else to the master device, and names the file for Open, Erase or Rename.
// Without a NAME, Open makes a scratch file.
func (u *Unit) Assign(ctx context.Context, name string) error {
	if u.sys == nil {
		return ErrInvalidUnit
	}
	d, path, err := u.sys.resolve(name)
	if err != nil {
		return err
	}
	return u.assign(ctx, d, path)
}

func (u *Unit) assign(ctx context.Context, d *device, path syntax.Path) error {
	if err := u.link(d); err != nil {
		return err
	}
	return u.Do(ctx, &Request{Op: OpAssign, Drive: path.Drive, Name: path.Name})
}

func (u *Unit) link(d *device) error {
	if u.number < 0 || u.number > MaxUnit {
		return ErrInvalidUnit
	}
	u.device = d
	return nil
}

// Open opens the assigned file. Attrs, unless nil, are those for a new or emptied
// file, and are overwritten with the file's own. The default is ASCII with records
// of 256 bytes. The file is open all the same after ErrInvalidAttributes, and
// after a refusal to empty it.
func (u *Unit) Open(ctx context.Context, mode Mode, attrs *Attributes) error {
	return u.open(ctx, &Request{Op: OpOpen, Mode: mode, Drive: AnyDrive}, attrs)
}

func (u *Unit) open(ctx context.Context, r *Request, attrs *Attributes) error {
	r.Data = attrs.bytes()
	err := u.Do(ctx, r)
	if attrs != nil {
		*attrs = decodeAttributes(r.Data)
	}
	return err
}

// Close closes the file, gives it attrs unless those are nil, and saves the
// drives. It erases a scratch file.
func (u *Unit) Close(ctx context.Context, attrs *Attributes) error {
	return u.send(ctx, OpClose, u.keepAppendedLength(ctx, attrs).bytes())
}

// closeQuietly closes the unit even if the context has ended, and returns only a
// failure of the host.
func (u *Unit) closeQuietly(ctx context.Context) error {
	return withoutCode(u.Close(u.finishing(ctx), nil))
}

// Rewind goes back to before the first record.
func (u *Unit) Rewind(ctx context.Context) error { return u.send(ctx, OpRewind, nil) }

// ReadBinary reads the records after the current one. With ErrEndOfFile it
// returns those that there were.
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

// ReadLine reads up to a CR, which it includes. It is for devices such as CON.
func (u *Unit) ReadLine(ctx context.Context, limit int) ([]byte, error) {
	return u.read(ctx, OpReadLine, limit)
}

// WriteLine writes up to the first CR. It is for devices such as CON.
func (u *Unit) WriteLine(ctx context.Context, line []byte) error {
	return u.send(ctx, OpWriteLine, line)
}

// WriteCurrent replaces the current record.
func (u *Unit) WriteCurrent(ctx context.Context, record []byte) error {
	return u.send(ctx, OpWriteCurrent, record)
}

// Delete deletes records from the current one on, or from the first if none is
// current. It returns how many bytes went.
func (u *Unit) Delete(ctx context.Context, length int) (int, error) {
	return u.count(ctx, OpDelete, length)
}

// DeleteRemaining is Delete up to the end of the file.
func (u *Unit) DeleteRemaining(ctx context.Context) (int, error) {
	return u.count(ctx, OpDeleteRemaining, 0)
}

// Erase removes the open file, or the one assigned with its drive. It returns the
// length of its records.
func (u *Unit) Erase(ctx context.Context) (int, error) { return u.count(ctx, OpErase, 0) }

// ReadAndDelete reads the records after the current one, and deletes them.
func (u *Unit) ReadAndDelete(ctx context.Context, length int) ([]byte, error) {
	return u.read(ctx, OpReadAndDelete, length)
}

// ReadCurrent reads the current record again.
func (u *Unit) ReadCurrent(ctx context.Context) ([]byte, error) {
	return u.read(ctx, OpReadCurrent, disk.MaxRecordLength)
}

// ReadPrevious goes back one record, and reads that.
func (u *Unit) ReadPrevious(ctx context.Context) ([]byte, error) {
	return u.read(ctx, OpReadPrevious, disk.MaxRecordLength)
}

// ReadDirect reads from the record at an address that [Unit.Address] gave. The
// file must have been opened with OpenRandom.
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

// Rename renames the open or assigned file. It makes a scratch file a lasting one.
func (u *Unit) Rename(ctx context.Context, name string) error {
	return u.Do(ctx, &Request{Op: OpRename, Name: name})
}

// Update is Close, except that the file stays open.
func (u *Unit) Update(ctx context.Context, attrs *Attributes) error {
	return u.send(ctx, OpUpdate, u.keepAppendedLength(ctx, attrs).bytes())
}

// SetAttributes changes the open file's attributes. The record length changes
// only while the file is empty.
func (u *Unit) SetAttributes(ctx context.Context, attrs Attributes) error {
	return u.send(ctx, OpSetAttributes, u.keepAppendedLength(ctx, &attrs).bytes())
}

// QueryAttributes returns the open file's attributes.
func (u *Unit) QueryAttributes(ctx context.Context) (Attributes, error) {
	data, err := u.read(ctx, OpQueryAttributes, disk.AttributesSize)
	return decodeAttributes(data), err
}
