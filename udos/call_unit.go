package udos

import (
	"context"
	"fmt"

	"example.com/dosfamily/udos/internal/disk"
)

// A Unit is a logical unit: one of the numbered channels through which all input
// and output goes. It is linked to one device. If that is NDOS, the driver for
// files, the unit can hold one open file.
//
// A file is a sequence of records, of which one is current. After Open, and
// after Rewind, none is. Lengths in bytes are rounded up to whole records.
type Unit struct {
	sys    *System
	number int
	device *device

	// From the answer to the last request.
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

// AddDriver makes a driver known by a name. The command ACTIVATE $name then enters
// it in the active device table, as it does with a driver from a disk.
func (s *System) AddDriver(name string, driver Driver) error {
	function, isFunction := driver.(DriverFunc)
	switch {
	case driver == nil, isFunction && function == nil:
		return fmt.Errorf("the driver %q is nil: %w", name, ErrOperand)
	case !disk.ValidName(name):
		return fmt.Errorf("the driver %q: %w", name, ErrIllegalFileName)
	case s.devices.installed[name] != nil:
		return fmt.Errorf("the driver %q: %w", name, ErrFileExists)
	}
	s.devices.installed[name] = &device{name: name, driver: driver}
	return nil
}

// Do passes a request to the unit's driver. The other methods are built on it.
func (u *Unit) Do(ctx context.Context, r *Request) error {
	if u.device == nil {
		return ErrInvalidUnit
	}
	if r == nil {
		return ErrInvalidRequest
	}
	if err := u.sys.storeTail(); err != nil {
		return err
	}
	r.Unit = u.number
	err := u.device.serve(ctx, r)
	u.warning = r.Warning
	u.address = r.Address
	if err == nil && (r.Op == OpOpen || r.Op.changesRecords()) {
		u.appended = false
	}
	return err
}

// send makes a request that has no answer but its completion code.
func (u *Unit) send(ctx context.Context, op Op, data []byte) error {
	return u.Do(ctx, &Request{Op: op, Data: data})
}

// Warning returns the warning that the last request gave, or nil.
func (u *Unit) Warning() error {
	if u.warning == 0 {
		return nil
	}
	return u.warning
}

// Address returns the place on the disk of the first record that the last request
// concerned. [Unit.ReadDirect] can go back there.
func (u *Unit) Address() Address { return u.address }

// Initialize resets the unit's driver. NDOS forgets all open and assigned files.
func (u *Unit) Initialize(ctx context.Context) error { return u.send(ctx, OpInitialize, nil) }

// link makes a device the one that gets the unit's requests.
func (u *Unit) link(d *device) error {
	if u.number < 0 || u.number > MaxUnit {
		return ErrInvalidUnit
	}
	if err := u.sys.storeTail(); err != nil {
		return err
	}
	u.device = d
	return nil
}

// relink closes the unit, and then links it to a device.
func (u *Unit) relink(ctx context.Context, d *device) error {
	err := u.closeQuietly(ctx)
	u.device = d
	return err
}

// onNDOS reports whether the unit is linked to NDOS, the device that holds the files.
func (u *Unit) onNDOS() bool { return u.device != nil && u.device == u.sys.devices.ndos }

// finishing returns the context for work that must not be left half done. NDOS
// never waits, so its requests go on after ctx has ended. Other drivers may wait.
func (u *Unit) finishing(ctx context.Context) context.Context {
	if u.onNDOS() {
		return context.WithoutCancel(ctx)
	}
	return ctx
}

// ioError words a driver's error as "I/O ERROR C7 ON UNIT 04". It returns any other
// error, and nil, as it is.
func (u *Unit) ioError(err error) error {
	if !codeOf(err).fromDriver() {
		return err
	}
	return errorOnUnit(err, u.number)
}
