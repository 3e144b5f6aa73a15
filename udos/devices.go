package udos

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

const maxActive = 16

// A device is an entry of the active device table.
type device struct {
	name   string
	driver Driver
	entry  uint16      // 0 for a driver that machine code cannot call
	module memory.Span // zero if it has no memory of its own
}

// The drivers that are active at the start, in the table's order.
var standardDevices = [...]string{"NDOS", "CON", "NULL", "PCON", "FLOPPY"}

func (s *System) installDrivers() {
	s.installed = map[string]*device{}
	for _, d := range []*device{
		{"NDOS", s.ndos, 0x2600, memory.Span{First: 0x2580, Last: 0x3FFF}},
		{"CON", s.con, 0x2100, memory.Span{First: 0x2100, Last: 0x2537}},
		{"NULL", DriverFunc(serveNull), 0x1D4F, memory.Span{}},
		{"PCON", DriverFunc(s.con.servePlain), 0x0BEE, memory.Span{}},
		{"FLOPPY", DriverFunc(s.serveFloppy), entryFloppy, memory.Span{}},
		{"LP", s.lp, 0xE800, memory.Span{First: 0xE800, Last: 0xECFF}},
	} {
		s.installed[d.name] = d
	}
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
	case s.installed[name] != nil:
		return fmt.Errorf("the driver %q: %w", name, ErrFileExists)
	}
	s.installed[name] = &device{name: name, driver: driver}
	return nil
}

func (s *System) resetDevices() {
	s.active = nil
	for _, name := range standardDevices {
		s.active = append(s.active, s.installed[name])
	}
	s.master = s.active[0]
	for n := range s.units {
		s.units[n] = Unit{sys: s, number: n, device: s.defaultDevice(n)}
	}
	s.con.reset()
}

func (s *System) defaultDevice(unit int) *device {
	switch unit {
	case ConsoleIn, ConsoleOut, Listing:
		return s.installed["CON"] // active or not, so that the user is never locked out
	case MaxUnit:
		return s.activeDevice("NULL")
	}
	return s.master
}

func (s *System) activeDevice(name string) *device {
	if i := slices.IndexFunc(s.active, func(d *device) bool { return d.name == name }); i >= 0 {
		return s.active[i]
	}
	return nil
}

// resolve parses a file name and finds its device.
func (s *System) resolve(name string) (*device, syntax.Path, error) {
	path, err := syntax.ParsePath(name)
	d := s.master
	if path.Device != "" {
		d = s.activeDevice(path.Device)
	}
	switch {
	case d == nil:
		return nil, path, ErrInactiveDevice
	case errors.Is(err, syntax.ErrDrive):
		return nil, path, ErrDriveName
	case err != nil:
		return nil, path, ErrIllegalFileName
	}
	return d, path, nil
}

// resolveFile is resolve for a name that has to be more than a device or drive.
func (s *System) resolveFile(name string) (*device, syntax.Path, error) {
	d, path, err := s.resolve(name)
	if err == nil && path.Name == "" {
		err = ErrIllegalFileName
	}
	return d, path, err
}

// serve is the one way to a driver.
func (s *System) serve(ctx context.Context, d *device, r *Request) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	switch r.Warning = 0; {
	case r.Op.sends():
		r.Length = len(r.Data)
	case r.Op.returns():
		r.Data = nil
	}
	if r.Length < 0 {
		return ErrInvalidRequest
	}
	err := d.driver.Handle(ctx, r)
	if r.Op.returns() && r.Op != OpOpen {
		r.Length = len(r.Data)
	}
	return err
}

func serveNull(_ context.Context, r *Request) error {
	if r.Op == OpReadBinary || r.Op == OpReadLine {
		return ErrEndOfFile
	}
	return nil
}
