package udos

import (
	"context"
	"errors"
	"slices"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
	"example.com/dosfamily/udos/internal/syntax"
)

// maxActive is the size of the active device table.
const maxActive = 16

// userMemory is the part of memory that is free for programs and drivers.
var userMemory = memory.Span{First: 0x4000, Last: 0xFAFF}

// A device is a driver under the name by which file names refer to it, as in $CON.
type device struct {
	name   string
	driver Driver
	entry  uint16      // where machine code calls the driver; 0 if it cannot
	module memory.Span // where the original has the driver's code; zero if it has no place of its own
}

// ownsMemory reports whether the driver takes up user memory while it is active.
func (d *device) ownsMemory() bool { return d.module.First >= userMemory.First }

// serve passes a request to the driver. Every request goes through here.
func (d *device) serve(ctx context.Context, r *Request) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	r.Warning = 0
	r.passed = 0
	switch {
	case r.Op.sendsData():
		r.Length = len(r.Data)
	case r.Op.returnsData():
		r.Data = nil
	}
	if r.Length < 0 {
		return ErrInvalidRequest
	}
	err := d.driver.Handle(ctx, r)
	if r.Op.returnsData() && r.Op != OpOpen {
		r.Length = len(r.Data) + r.passed
	}
	return err
}

// serveNull is the driver NULL. It takes any output, and has no input.
func serveNull(_ context.Context, r *Request) error {
	if r.Op == OpReadBinary || r.Op == OpReadLine {
		return ErrEndOfFile
	}
	return nil
}

// A deviceTable knows the devices. Only the active ones can be used.
type deviceTable struct {
	// The standard devices. All but LP are active from the start.
	ndos, con, null, pcon, floppy, lp *device

	installed map[string]*device // all that are written in Go, active or not
	active    []*device
	master    *device // the device for a file name that names none
}

func newDeviceTable(files *ndos, screen *console, drives *floppyDrives, paper *printer) *deviceTable {
	t := &deviceTable{installed: map[string]*device{}}
	install := func(name string, driver Driver, entry uint16, module memory.Span) *device {
		t.installed[name] = &device{name: name, driver: driver, entry: entry, module: module}
		return t.installed[name]
	}
	t.ndos = install("NDOS", files, 0x2600, memory.Span{First: 0x2580, Last: 0x3FFF})
	t.con = install("CON", screen, 0x2100, memory.Span{First: 0x2100, Last: 0x2537})
	t.null = install("NULL", DriverFunc(serveNull), 0x1D4F, memory.Span{})
	t.pcon = install("PCON", DriverFunc(screen.servePlain), 0x0BEE, memory.Span{})
	t.floppy = install("FLOPPY", drives, 0x0BFD, memory.Span{})
	t.lp = install("LP", paper, 0xE800, memory.Span{First: 0xE800, Last: 0xECFF})
	return t
}

func (t *deviceTable) reset() {
	t.active = []*device{t.ndos, t.con, t.null, t.pcon, t.floppy}
	t.master = t.ndos
}

// find returns the active device of that name, or nil.
func (t *deviceTable) find(name string) *device {
	i := slices.IndexFunc(t.active, func(d *device) bool { return d.name == name })
	if i < 0 {
		return nil
	}
	return t.active[i]
}

// inGo reports whether a device's driver is written in Go, and not in machine code.
func (t *deviceTable) inGo(d *device) bool { return d != nil && t.installed[d.name] == d }

// usualFor returns the device to which a unit is linked at the start.
func (t *deviceTable) usualFor(unit int) *device {
	switch unit {
	case ConsoleIn, ConsoleOut, Listing:
		return t.con // active or not, so that the user is never locked out
	case MaxUnit:
		return t.find("NULL")
	}
	return t.master
}

// A target is a file name that has been parsed: an active device, one of its drives
// or AnyDrive, and a name, which may be empty.
type target struct {
	device *device
	drive  int
	name   string
}

// named returns another file on the same device and drive.
func (t target) named(name string) target {
	t.name = name
	return t
}

// resolve parses $DEVICE:DRIVE/NAME, of which any part may be left out. With an
// error it still returns as much as it understood.
func (t *deviceTable) resolve(name string) (target, error) {
	path, err := syntax.ParsePath(name)
	file := target{device: t.master, drive: path.Drive, name: path.Name}
	if errors.Is(err, syntax.ErrDevice) {
		return target{}, ErrInactiveDevice
	}
	if path.Device != "" {
		file.device = t.find(path.Device)
	}
	switch {
	case file.device == nil:
		return file, ErrInactiveDevice
	case errors.Is(err, syntax.ErrDrive):
		return file, ErrDriveName
	case err != nil:
		return file, ErrIllegalFileName
	}
	return file, nil
}

// resolveLeniently is resolve, but takes any name that a directory can hold.
func (t *deviceTable) resolveLeniently(name string) (target, error) {
	file, err := t.resolve(name)
	if err == ErrIllegalFileName && disk.Holds(file.name) && syntax.IsASCII(file.name) {
		return file, nil
	}
	return file, err
}

// resolveFile is resolve for a name that has to be more than a device or a drive.
func (t *deviceTable) resolveFile(name string) (target, error) {
	file, err := t.resolve(name)
	if err == nil && file.name == "" {
		return file, ErrIllegalFileName
	}
	return file, err
}
