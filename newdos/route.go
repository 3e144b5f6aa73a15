package newdos

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"example.com/dosfamily/internal/syserr"
)

// A device is an end of a route, by the name that ROUTE has for it.
type device string

const (
	deviceKeyboard  device = "KB"
	deviceDisplay   device = "DO"
	devicePrinter   device = "PR"
	deviceSerialIn  device = "RI"
	deviceSerialOut device = "RO"
	deviceNull      device = "NL"
	deviceMemory    device = "MM=" // a program's own routine
)

func (d device) isInput() bool { return d == deviceKeyboard || d == deviceSerialIn }

// routeHeader is the room for the DOS's own use before a routine in memory.
const routeHeader = 12

// A route takes what is meant for one device to the driver of another.
type route struct {
	from, to device
	address  uint16 // of deviceMemory
}

func (r route) String() string {
	if r.to == deviceMemory {
		return fmt.Sprintf("%s TO %s%04XH", r.from, r.to, r.address)
	}
	return fmt.Sprintf("%s TO %s", r.from, r.to)
}

// routesOf yields the routes of a device. One that has none leads to itself.
func (s *System) routesOf(from device) iter.Seq[route] {
	return func(yield func(route) bool) {
		routed := false
		for _, r := range s.routes {
			if r.from == from {
				if routed = true; !yield(r) {
					return
				}
			}
		}
		if !routed {
			yield(route{from: from, to: from})
		}
	}
}

func (s *System) reaches(from, to device) bool {
	return slices.ContainsFunc(slices.Collect(s.routesOf(from)), func(r route) bool { return r.to == to })
}

// unroute leaves the old list alone, since a routine may be called from a loop over it.
func (s *System) unroute(from device) {
	s.routes = slices.DeleteFunc(slices.Clone(s.routes), func(r route) bool { return r.from == from })
}

// send passes a byte along the routes of an output device.
func (s *System) send(ctx context.Context, to device, c byte) {
	for r := range s.routesOf(to) {
		s.drive(ctx, r, c)
	}
}

// drive hands a byte to the driver at the end of a route.
func (s *System) drive(ctx context.Context, r route, c byte) {
	switch r.to {
	case deviceDisplay:
		s.display.put(c)
	case devicePrinter:
		if s.printer.put(c); c == endOfLine {
			s.flushPrinter()
		}
	case deviceSerialOut:
		s.noteDeviceErr("the serial port", s.serial.put(s.config.SerialOut, c))
	case deviceMemory:
		if s.deviceErr == nil {
			_, s.deviceErr = s.callRoute(ctx, r, c)
		}
	}
}

// callRoute calls a routine in memory. One that fails is taken out, or else it
// would fail again with each character of the prompt.
func (s *System) callRoute(ctx context.Context, r route, c byte) (byte, error) {
	a, err := s.callSubroutine(ctx, r.address+routeHeader, c)
	if err != nil {
		s.unroute(r.from)
	}
	return a, err
}

// routedKey returns a key from a device that stands in for the keyboard, or 0.
// When they have run dry and the keyboard itself is not among them, it gets its
// place back. The original would wait for ever.
func (s *System) routedKey(ctx context.Context) (byte, error) {
	const patience = 1000 // calls of a routine that has no key yet
	if len(s.routes) == 0 {
		return 0, nil
	}
	for range patience {
		if key, err := s.receive(ctx, deviceKeyboard); key != 0 || err != nil || s.reaches(deviceKeyboard, deviceKeyboard) {
			return key, err
		}
	}
	s.unroute(deviceKeyboard)
	return 0, nil
}

// receive returns a byte from the first route of an input device that has one,
// or 0. The keyboard's own route is left to the caller.
func (s *System) receive(ctx context.Context, from device) (c byte, err error) {
	for r := range s.routesOf(from) {
		switch {
		case r.to == deviceSerialIn:
			c, err = s.serial.get(ctx, s.config.SerialIn)
		case r.to == deviceMemory:
			c, err = s.callRoute(ctx, r, 0)
		case r.to == deviceKeyboard && from != deviceKeyboard:
			c, err = s.typedKey(ctx, s.serial.settings.wait)
		}
		if c != 0 || err != nil {
			break
		}
	}
	return c, err
}

func (s *System) flushDevices() {
	s.display.flush()
	s.flushPrinter()
}

func (s *System) noteDeviceErr(name string, err error) {
	if err != nil && s.deviceErr == nil {
		s.deviceErr = fmt.Errorf("%s: %w", name, err)
	}
}

// withDeviceErr adds the failure of a device to the outcome of a command or call.
func (s *System) withDeviceErr(err error) error {
	failure := s.deviceErr
	s.deviceErr = nil
	return syserr.Join(err, failure)
}

func (s *System) route(ctx context.Context, args string) error {
	p := newParser(args)
	if !p.more() {
		for _, r := range s.routes {
			s.showf(ctx, "%v\n", r)
		}
		return p.err
	}
	if p.take("CLEAR") {
		if p.end() == nil {
			s.routes = nil
		}
		return p.err
	}
	devices, room := []device{deviceKeyboard, deviceDisplay, devicePrinter}, 4
	if s.isModelIII() {
		devices, room = append(devices, deviceSerialIn, deviceSerialOut), 6
	}
	from := takeDevice(p, devices)
	if p.err == nil {
		s.unroute(from)
	}
	for p.more() {
		r := route{from: from, to: takeDevice(p, append(devices, deviceNull, deviceMemory))}
		switch {
		case r.to == deviceMemory:
			r.address = p.address(userMemory)
		case r.to != deviceNull && r.to.isInput() != from.isInput():
			p.fail(ErrBadParameter)
		case s.routesWithoutMemory() == room:
			p.fail(ErrInsufficientMemory)
		}
		if p.err == nil {
			s.routes = append(s.routes, r)
		}
	}
	return p.err
}

func takeDevice(p *parser, devices []device) device {
	for _, d := range devices {
		if p.take(string(d)) {
			return d
		}
	}
	p.fail(ErrIllegalKeyword)
	return deviceNull
}

// routesWithoutMemory counts the routes for which the DOS needs room of its own.
func (s *System) routesWithoutMemory() (count int) {
	for _, r := range s.routes {
		if r.to != deviceMemory {
			count++
		}
	}
	return count
}
