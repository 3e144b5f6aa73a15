package pcos

import (
	"context"
	"strings"

	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/keyboard"
)

// A deviceID is one of the machine's devices. The ports come last.
type deviceID int

const (
	console deviceID = iota
	printer
	serial
	serial1
	serial2
	ieee
	deviceCount
)

var standardDeviceNames = [deviceCount]string{"cons:", "prt:", "com:", "com1:", "com2:", "ieee:"}

type deviceSet uint8

func (set deviceSet) has(id deviceID) bool { return set&(1<<id) != 0 }
func (set *deviceSet) add(id deviceID)     { *set |= 1 << id }
func (set *deviceSet) remove(id deviceID)  { *set &^= 1 << id }

// exists reports whether a device's driver is loaded. The second and third serial
// port are on a board that the machine has only if the Config connects them.
func (s *System) exists(id deviceID) bool {
	switch id {
	case serial:
		return s.isResident("RS232")
	case serial1, serial2:
		return s.isResident("RS232") && s.hasSerialBoard()
	case ieee:
		return s.isResident("IEEE") && (s.ports[ieee].connected() || !s.release.probesBus)
	}
	return true
}

func (s *System) hasSerialBoard() bool {
	return s.ports[serial1].connected() || s.ports[serial2].connected()
}

func (s *System) deviceNamed(name string) (deviceID, error) {
	for id := range deviceCount {
		if s.exists(id) && strings.EqualFold(name, s.settings.Devices[id]) {
			return id, nil
		}
	}
	return 0, ErrDevice
}

func validDeviceName(name string) bool {
	return strings.HasSuffix(name, ":") && len(name) <= disk.NameLength && disk.ValidName(name[:len(name)-1])
}

func (s *System) sdevice(_ context.Context, c *call) error {
	list := func(ids ...deviceID) {
		c.sayf("Device Name      Type\n")
		for _, id := range ids {
			kind := " R/W"
			if id == printer {
				kind = "  W "
			}
			if s.exists(id) {
				c.sayf("%-17s%s\n", s.settings.Devices[id], kind)
			}
		}
	}
	if len(c.args) == 0 {
		list(console, printer, serial, serial1, serial2, ieee)
		return nil
	}
	id, err := s.deviceNamed(c.arg(0).text)
	newName := c.arg(1)
	if err != nil || !newName.absent() && !validDeviceName(newName.text) {
		return ErrDevice
	}
	if list(id); !newName.absent() {
		s.settings.Devices[id] = newName.text
		c.sayf("\nchanged to:\n\n")
		list(id)
	}
	return nil
}

// A Device is an open stream to the console, the printer or a port. It implements
// io.Writer, io.ByteWriter and io.Closer. Redirection does not apply to it.
type Device struct {
	sys    *System
	id     deviceID
	closed bool
}

// OpenDevice opens a device by its present name, such as "prt:".
func (s *System) OpenDevice(name string) (*Device, error) {
	id, err := s.deviceNamed(name)
	if err != nil {
		return nil, err
	}
	return &Device{sys: s, id: id}, nil
}

// OpenPort opens serial port 0, 1 or 2, once RS232 has run. It is CI's "o". The
// other requests are the methods Close ("c"), Write ("w"), ReadBytes and ReadLine
// ("r"), LookByte ("sr") and Ready ("sw").
func (s *System) OpenPort(number int) (*Device, error) {
	id := serial + deviceID(number)
	switch {
	case id < serial || id > serial2:
		return nil, ErrParameter
	case !s.exists(id):
		return nil, ErrDevice
	}
	return &Device{sys: s, id: id}, nil
}

// Line returns what SCOMM has set for a serial port, so that the caller can apply
// it to a real one. For other devices it is zero.
func (d *Device) Line() LineSettings {
	if d.id < serial || d.id > serial2 {
		return LineSettings{}
	}
	return d.sys.settings.Lines[d.id-serial]
}

// Ready reports whether there is anything to write to.
func (d *Device) Ready() bool { return !d.closed && (d.id < serial || d.sys.ports[d.id].out != nil) }

// Write sends bytes (call 13). On the console and the printer, CR, LF or both end
// a line.
func (d *Device) Write(data []byte) (int, error) {
	var err error
	switch {
	case d.closed:
		err = ErrFileNotOpen
	case d.id == console:
		d.sys.show(d.lines(data), true)
	case d.id == printer:
		err = d.sys.printOnPaper(d.lines(data))
	default:
		err = d.sys.send(d.id, data)
	}
	if err != nil {
		return 0, err
	}
	return len(data), nil
}

// lines unifies line ends, also where CR and LF come in separate writes.
func (d *Device) lines(data []byte) []byte {
	p := &d.sys.ports[d.id]
	if len(data) == 0 || d.id == printer && d.sys.settings.Form.Type == transparent {
		return data
	}
	skip := p.afterCR && data[0] == '\n'
	if p.afterCR = data[len(data)-1] == '\r'; skip {
		data = data[1:]
	}
	return unifyLines(data)
}

// WriteByte sends one byte (call 11).
func (d *Device) WriteByte(b byte) error {
	_, err := d.Write([]byte{b})
	return err
}

func (d *Device) readable() error {
	switch {
	case d.closed:
		return ErrFileNotOpen
	case d.id == printer:
		return ErrFileMode
	}
	return nil
}

// GetByte waits for one byte, and does not echo it (call 10). At the end of a
// port's input it gives io.EOF.
func (d *Device) GetByte(ctx context.Context) (byte, error) {
	switch err := d.readable(); {
	case err != nil:
		return 0, err
	case d.id == console:
		return d.sys.nextCode(ctx, keyRequest{})
	}
	return d.sys.receive(ctx, d.id)
}

// ReadBytes waits until it has filled data (call 12), and returns how far it got.
func (d *Device) ReadBytes(ctx context.Context, data []byte) (n int, err error) {
	for n = range data {
		if data[n], err = d.GetByte(ctx); err != nil {
			return n, err
		}
	}
	return len(data), nil
}

// ReadLine waits for a line, and returns it without its end (call 14). On the
// console it is echoed.
func (d *Device) ReadLine(ctx context.Context) (string, error) {
	switch err := d.readable(); {
	case err != nil:
		return "", err
	case d.id == console:
		return d.sys.typedLine(ctx, keyRequest{}, true)
	}
	return d.sys.receiveLine(ctx, d.id)
}

// LookByte returns the next byte if it has arrived, and leaves it to be read
// (call 9). It never waits.
func (d *Device) LookByte() (b byte, arrived bool) {
	s := d.sys
	waiting := &s.ports[d.id].received
	switch {
	case d.readable() != nil:
		return 0, false
	case d.id != console:
		s.poll(d.id)
	default:
		waiting = &s.typeahead
		if key, ok := s.console.PollKey(); ok {
			if code, ok := s.alphabet.code(rune(key)); ok {
				s.typeahead = append(s.typeahead, s.keys.Press(code, false)...)
			}
		}
	}
	if len(*waiting) == 0 {
		return 0, false
	}
	b = (*waiting)[0]
	return choose(d.id == console && keyboard.EndsLine(b), '\r', b), true
}

// Reset discards the input that has arrived and not been read (call 18).
func (d *Device) Reset() {
	if d.sys.ports[d.id].received = nil; d.id == console {
		d.sys.typeahead = nil
	}
}

// Close ends the use of the device (call 19).
func (d *Device) Close() error {
	if d.closed {
		return ErrFileNotOpen
	}
	d.closed = true
	return nil
}
