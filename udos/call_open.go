package udos

import (
	"context"
	"errors"

	"example.com/dosfamily/udos/internal/disk"
)

// Open assigns a file to a unit and opens it. Unlike [Unit.Open], it leaves the
// unit closed after any error.
func (s *System) Open(ctx context.Context, unit int, name string, mode Mode, attrs *Attributes) (*Unit, error) {
	file, err := s.devices.resolve(name)
	if err != nil {
		return nil, err
	}
	u := s.Unit(unit)
	if _, err := u.openTarget(ctx, file, mode, attrs); err != nil {
		return nil, err
	}
	return u, nil
}

// openTarget is System.Open for a name that has been parsed. It returns the drive
// on which it found or made the file.
func (u *Unit) openTarget(ctx context.Context, file target, mode Mode, attrs *Attributes) (drive int, err error) {
	if err := u.assign(ctx, file); err != nil {
		return file.drive, err
	}
	r := Request{Op: OpOpen, Mode: mode, Drive: file.drive}
	err = u.open(ctx, &r, attrs)
	if err != nil && !errors.Is(err, ErrUnitOpen) && u.onNDOS() {
		err = worse(err, u.closeQuietly(ctx))
	}
	return r.Drive, err
}

// openToRead opens a file for input, and returns its attributes.
func (u *Unit) openToRead(ctx context.Context, file target) (Attributes, error) {
	var attrs Attributes
	_, err := u.openTarget(ctx, file, OpenInput, &attrs)
	return attrs, err
}

// Assign names the file for the next Open, Erase or Rename. The name has the form
// $DEVICE:DRIVE/NAME, and the unit is linked to that device, or else to the master
// device. Without a NAME, Open makes a scratch file, which is erased when it is closed.
func (u *Unit) Assign(ctx context.Context, name string) error {
	if u.sys == nil {
		return ErrInvalidUnit
	}
	file, err := u.sys.devices.resolve(name)
	if err != nil {
		return err
	}
	return u.assign(ctx, file)
}

func (u *Unit) assign(ctx context.Context, file target) error {
	if err := u.link(file.device); err != nil {
		return err
	}
	return u.Do(ctx, &Request{Op: OpAssign, Drive: file.drive, Name: file.name})
}

// Open opens the assigned file. If attrs is not nil, a new or emptied file gets
// those attributes, and attrs is then overwritten with the file's own. The default
// is ASCII with records of 256 bytes. As in the original, the file is open even
// after ErrInvalidAttributes, and after a refusal to empty it.
func (u *Unit) Open(ctx context.Context, mode Mode, attrs *Attributes) error {
	return u.open(ctx, &Request{Op: OpOpen, Mode: mode, Drive: AnyDrive}, attrs)
}

func (u *Unit) open(ctx context.Context, r *Request, attrs *Attributes) error {
	r.Data = attrs.bytes()
	r.exact = true
	err := u.Do(ctx, r)
	if attrs != nil {
		*attrs = decodeAttributes(r.Data)
	}
	return err
}

// Close closes the file and saves the drives. If attrs is not nil, the file gets
// those attributes. A scratch file is erased.
func (u *Unit) Close(ctx context.Context, attrs *Attributes) error {
	return u.send(ctx, OpClose, u.keepAppendedLength(ctx, attrs).bytes())
}

// closeQuietly closes the unit even if the context has ended. It returns only a
// fatal error, so it does not mind a unit that is closed already.
func (u *Unit) closeQuietly(ctx context.Context) error {
	return onlyFatal(u.Close(u.finishing(ctx), nil))
}

// Update is Close, except that the file stays open.
func (u *Unit) Update(ctx context.Context, attrs *Attributes) error {
	return u.send(ctx, OpUpdate, u.keepAppendedLength(ctx, attrs).bytes())
}

// Erase removes the open file, or else the assigned one, whose name has to have a
// drive. It returns the length of all the file's records.
func (u *Unit) Erase(ctx context.Context) (int, error) { return u.count(ctx, OpErase, 0) }

// Rename renames the open or assigned file. It makes a scratch file a lasting one.
func (u *Unit) Rename(ctx context.Context, name string) error {
	return u.Do(ctx, &Request{Op: OpRename, Name: name})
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

// fileAttributes returns the attributes if the unit has a file open, and false if
// it is linked to a device without records. A simple driver agrees to any request,
// so only a valid record length in the answer shows a file.
func (u *Unit) fileAttributes(ctx context.Context) (Attributes, bool) {
	attrs, err := u.QueryAttributes(ctx)
	if err != nil || !disk.ValidRecordLength(attrs.RecordLength) {
		return Attributes{}, false
	}
	return attrs, true
}
