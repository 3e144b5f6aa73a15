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

// Install makes a driver known by a name. The command ACTIVATE $name then enters
// it in the active device table, as it does with a driver from a disk.
func (s *System) Install(name string, driver Driver) error {
	switch {
	case !disk.ValidName(name):
		return fmt.Errorf("the driver %q: %w", name, ErrIllegalFileName)
	case s.installed[name] != nil:
		return fmt.Errorf("the driver %q: %w", name, ErrDuplicateFile)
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
	err := d.driver.Serve(ctx, r)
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

func (s *System) activate(ctx context.Context, args string) error {
	words := syntax.Words(args)
	if len(words) == 0 {
		return ErrOperand
	}
	path, err := syntax.ParsePath(words[0])
	switch {
	case words[0][0] != '$' || err == nil && words[0] != "$"+path.Device:
		return s.refuse(ctx, ErrIllegalFileName, "INVALID DEVICE FILE NAME")
	case err != nil:
		return ErrIllegalFileName
	case s.activeDevice(path.Device) != nil:
		return s.refuse(ctx, ErrDuplicateFile, "%s ALREADY ACTIVE", words[0])
	case len(s.active) == maxActive:
		return s.refuse(ctx, ErrInsufficientMemory, "ACTIVE DEVICE TABLE FULL")
	}
	d := s.installed[path.Device]
	switch {
	case len(words) > 1:
		entry, ok := syntax.Expression(words[1])
		if !ok {
			return ErrOperand
		}
		d = &device{name: path.Device, driver: machineDriver{s, entry}, entry: entry}
	case d == nil:
		if d, err = s.loadDriver(ctx, path.Device); err != nil {
			return err
		}
	case d.ownsMemory() && !s.allocated.All(d.module, false):
		return ErrMemoryProtect
	}
	if d.ownsMemory() {
		s.allocated.Set(d.module, true)
	}
	s.active = append(s.active, d)
	if err := s.serve(ctx, d, &Request{Op: OpInitialize}); !errors.Is(err, ErrInvalidRequest) {
		return err
	}
	return nil
}

func (d *device) ownsMemory() bool { return d.module.First >= userMemory.First }

func (s *System) loadDriver(ctx context.Context, name string) (*device, error) {
	var attrs Attributes
	u, err := s.Open(ctx, systemUnit, name, OpenInput, &attrs)
	if errors.Is(err, ErrFileNotFound) {
		return nil, s.refuse(ctx, err, "DEVICE FILE NOT FOUND")
	} else if err != nil {
		return nil, s.units[systemUnit].ioError(err)
	}
	module := attrs.extent()
	switch {
	case attrs.Type != Procedure || attrs.Subtype != 1:
		err = s.refuse(ctx, ErrIllegalFileType, "DEVICE FILE NOT A DEVICE SUBTYPE")
	case attrs.Entry == 0:
		err = s.refuse(ctx, ErrIllegalFileType, "DEVICE FILE HAS NO STARTING ADDRESS")
	case attrs.Properties&Force == 0 && !s.allocated.All(module, false):
		err = ErrMemoryProtect
	default:
		err = s.readSegments(ctx, u, attrs)
	}
	return &device{name, machineDriver{s, attrs.Entry}, attrs.Entry, module}, worse(err, u.closeQuietly(ctx))
}

func (s *System) deactivate(ctx context.Context, args string) error {
	word, _ := syntax.Word(args)
	if len(word) < 2 || word[0] != '$' {
		return ErrOperand
	}
	d := s.activeDevice(word[1:])
	switch d {
	case nil:
		return s.refuse(ctx, ErrInactiveDevice, "%s NOT ACTIVE", word)
	case s.master:
		return s.refuse(ctx, ErrOperand, "THE MASTER DEVICE CANNOT BE DEACTIVATED")
	}
	s.active = slices.DeleteFunc(s.active, func(other *device) bool { return other == d })
	var err error
	for n := range s.units {
		if u := &s.units[n]; u.device == d {
			err = worse(err, u.closeQuietly(ctx))
			u.device = s.defaultDevice(n)
		}
	}
	if d.ownsMemory() {
		s.allocated.Set(d.module, false)
	}
	return worse(err, withoutCode(s.serve(ctx, d, &Request{Op: OpDeactivate})))
}

func (s *System) setMaster(ctx context.Context, args string) error {
	word, _ := syntax.Word(args)
	switch {
	case word == "":
		s.say(ctx, "%s IS THE MASTER DEVICE", s.master.name)
		return nil
	case word[0] != '$':
		return s.refuse(ctx, ErrIllegalFileName, "INVALID DEVICE FILE NAME")
	}
	d := s.activeDevice(word[1:])
	if d == nil {
		return s.refuse(ctx, ErrInactiveDevice, "DEVICE NOT ACTIVE")
	}
	for n := Listing + 1; n < MaxUnit; n++ {
		if s.units[n].device == s.master {
			s.units[n].device = d
		}
	}
	s.master = d
	return nil
}

func (s *System) listDevices(ctx context.Context, _ string) error {
	const unitsPerLine = 8
	s.say(ctx, "\n     DEVICE                       ENTRY    MODULE      MAPPED")
	s.say(ctx, "      NAME                        POINT    ADDRESS     UNITS")
	for _, d := range s.active {
		text, count := fmt.Sprintf("%-34s%04X    %04X %04X   ", d.name, d.entry, d.module.First, d.module.Last), 0
		indent := len(text)
		for n := range s.units {
			if s.units[n].device != d {
				continue
			}
			if count++; count > 1 && count%unitsPerLine == 1 {
				text += fmt.Sprintf("\n%*s", indent, "")
			}
			text += fmt.Sprintf("%3d", n)
		}
		s.say(ctx, "%s", text)
	}
	return nil
}
