package newdos

import (
	"context"
	"fmt"
	"iter"
	"slices"

	"example.com/dosfamily/internal/syserr"
)

// A device is an end of a route, by the name that the command ROUTE has for it.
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

// routeHeader is the room that a routine in memory leaves for the DOS before its code.
const routeHeader = 12

// A route takes what is meant for one device to the driver of another.
type route struct {
	from, to device
	address  uint16 // of the routine, for deviceMemory
}

func (r route) String() string {
	if r.to == deviceMemory {
		return fmt.Sprintf("%s TO %s%04XH", r.from, r.to, r.address)
	}
	return fmt.Sprintf("%s TO %s", r.from, r.to)
}

// devices is the machine's input and output, and the routes between them.
type devices struct {
	machine  *machine
	display  *display
	keyboard keyboard
	printer  printer
	serial   serialPort
	cassette cassette
	routes   []route

	// holdsLines is set while a program runs, which may yet take back the end of its line.
	holdsLines bool

	// failure is the first error of an output device. It ends the command.
	failure error

	// callSubroutine calls machine code with a byte in register C, and returns A.
	callSubroutine func(ctx context.Context, address uint16, c byte) (byte, error)

	// callDriver calls the driver whose address is in a control block, in the same way.
	callDriver func(ctx context.Context, block uint16, c byte) (byte, error)

	// typedKey returns a key from the console, or 0 if there is none and it is not to wait.
	typedKey func(ctx context.Context, wait bool) (byte, error)
}

// reset puts the devices in the state in which the DOS starts.
func (d *devices) reset() {
	d.routes = nil
	d.keyboard = keyboard{}
	d.display.UpperOnly = false
	d.printer = newPrinter(d.printer.paper)
	d.serial.settings = defaultSerialSettings
}

// routesOf yields the routes of a device. One that has none leads to itself.
func (d *devices) routesOf(from device) iter.Seq[route] {
	return func(yield func(route) bool) {
		routed := false
		for _, r := range d.routes {
			if r.from != from {
				continue
			}
			routed = true
			if !yield(r) {
				return
			}
		}
		if !routed {
			yield(route{from: from, to: from})
		}
	}
}

// isConnected reports whether a device's own driver is among its routes.
func (d *devices) isConnected(from device) bool {
	for r := range d.routesOf(from) {
		if r.to == from {
			return true
		}
	}
	return false
}

// unroute removes a device's routes. It makes a new list, because its caller may
// be a routine that was called from a loop over the old one.
func (d *devices) unroute(from device) {
	d.routes = slices.DeleteFunc(slices.Clone(d.routes), func(r route) bool { return r.from == from })
}

// write sends a text along the routes of an output device.
func (d *devices) write(ctx context.Context, to device, text string) {
	for _, c := range text {
		d.send(ctx, to, machineCode(c))
	}
	if !d.holdsLines || d.display.atTerminal() {
		d.flush()
	}
}

func (d *devices) show(ctx context.Context, text string) { d.write(ctx, deviceDisplay, text) }

func (d *devices) showf(ctx context.Context, format string, args ...any) {
	d.show(ctx, fmt.Sprintf(format, args...))
}

// endLine ends the line on the screen, unless it is empty.
func (d *devices) endLine(ctx context.Context) {
	if !d.display.atLineStart() {
		d.show(ctx, "\n")
	}
	d.display.flush()
	d.display.console.EndLine()
}

// echo takes a text that the console has shown by itself to wherever else the display is routed.
func (d *devices) echo(ctx context.Context, text string) {
	for r := range d.routesOf(deviceDisplay) {
		if r.to == deviceDisplay {
			d.display.record(text)
			continue
		}
		for _, c := range text {
			d.deliver(ctx, r, machineCode(c))
		}
	}
	d.flush()
}

// send passes a byte along the routes of an output device.
func (d *devices) send(ctx context.Context, to device, c byte) {
	for r := range d.routesOf(to) {
		d.deliver(ctx, r, c)
	}
}

// deliver hands a byte to the driver at the end of a route.
func (d *devices) deliver(ctx context.Context, r route, c byte) {
	switch r.to {
	case deviceDisplay:
		d.toDisplay(ctx, c)
	case devicePrinter:
		d.toPrinter(ctx, c)
	case deviceSerialOut:
		d.noteFailure("the serial port", d.serial.put(c))
	case deviceMemory:
		if d.failure == nil {
			_, d.failure = d.callRoute(ctx, r, c)
		}
	}
}

// callRoute calls a routine in memory. One that fails loses its route, or else
// it would fail again with each character of the prompt.
func (d *devices) callRoute(ctx context.Context, r route, c byte) (byte, error) {
	result, err := d.callSubroutine(ctx, r.address+routeHeader, c)
	if err != nil {
		d.unroute(r.from)
	}
	return result, err
}

// routedKey returns a key from a device that stands in for the keyboard, or 0.
// When those devices have run dry and the keyboard is not among them, it gets
// its place back. The original would wait for ever.
func (d *devices) routedKey(ctx context.Context) (byte, error) {
	const patience = 1000 // calls of a routine that has no key yet
	if len(d.routes) == 0 {
		return 0, nil
	}
	for range patience {
		key, err := d.receive(ctx, deviceKeyboard)
		if key != 0 || err != nil || d.isConnected(deviceKeyboard) {
			return key, err
		}
	}
	d.unroute(deviceKeyboard)
	return 0, nil
}

// receive returns a byte from the first route of an input device that has one,
// or 0. The route from the keyboard to itself is left to the caller.
func (d *devices) receive(ctx context.Context, from device) (c byte, err error) {
	for r := range d.routesOf(from) {
		switch {
		case r.to == deviceSerialIn:
			c, err = d.serial.get(ctx)
		case r.to == deviceMemory:
			c, err = d.callRoute(ctx, r, 0)
		case r.to == deviceKeyboard && from != deviceKeyboard:
			c, err = d.typedKey(ctx, d.serial.settings.wait)
			c = d.keyboard.fold(c)
		}
		if c != 0 || err != nil {
			break
		}
	}
	return c, err
}

func (d *devices) flush() {
	d.display.flush()
	d.flushPrinter()
}

func (d *devices) flushPrinter() { d.noteFailure("the printer", d.printer.flush()) }

func (d *devices) noteFailure(name string, err error) {
	if err != nil && d.failure == nil {
		d.failure = fmt.Errorf("%s: %w", name, err)
	}
}

// withFailure adds the failure of a device, if any, to the outcome of a command or call.
func (d *devices) withFailure(err error) error {
	failure := d.failure
	d.failure = nil
	return syserr.Join(err, failure)
}
