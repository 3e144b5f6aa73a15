package pcos

import (
	"context"
	"strings"
)

// A Device is an open stream to the console, the printer or a port. It implements
// io.Writer, io.ByteWriter and io.Closer. Redirection does not apply to it. The
// zero Device is a closed one.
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

// OpenPort opens serial port 0, 1 or 2, once RS232 has run. It is the request "o"
// of the command CI. The other requests are the methods Close ("c"), Write ("w"),
// ReadBytes and ReadLine ("r"), LookByte ("sr") and Ready ("sw").
func (s *System) OpenPort(number int) (*Device, error) {
	id := serial + deviceID(number)
	if !id.isSerial() {
		return nil, ErrParameter
	}
	if !s.hasDevice(id) {
		return nil, ErrDevice
	}
	return &Device{sys: s, id: id}, nil
}

// hasDevice reports whether a device is fitted, and its driver loaded.
func (s *System) hasDevice(id deviceID) bool {
	switch id {
	case serial:
		return s.settings.isResident("RS232")
	case serial1, serial2:
		return s.settings.isResident("RS232") && s.hasSerialBoard()
	case ieee:
		return s.settings.isResident("IEEE") && (s.ports[ieee].connected() || !s.release.ProbesBus)
	}
	return true
}

// hasSerialBoard reports whether the optional board with the second and third
// serial port is fitted. It is if the Config connects either port.
func (s *System) hasSerialBoard() bool {
	return s.ports[serial1].connected() || s.ports[serial2].connected()
}

func (s *System) deviceNamed(name string) (deviceID, error) {
	for id := range deviceCount {
		if s.hasDevice(id) && strings.EqualFold(name, s.settings.Devices[id]) {
			return id, nil
		}
	}
	return 0, ErrDevice
}

func (d *Device) isOpen() bool { return d.sys != nil && !d.closed }

func (d *Device) port() *port { return &d.sys.ports[d.id] }

// Line returns what SCOMM has set for a serial port, so that the caller can apply
// it to a real one. For other devices it is zero.
func (d *Device) Line() LineSettings {
	if !d.id.isSerial() {
		return LineSettings{}
	}
	return *d.port().line
}

// Ready reports whether there is anything to write to.
func (d *Device) Ready() bool {
	return d.isOpen() && (!d.id.isPort() || d.port().out != nil)
}

// Write sends bytes (call 13). On the console and the printer, CR, LF or both end
// a line.
func (d *Device) Write(data []byte) (int, error) {
	var err error
	switch {
	case !d.isOpen():
		err = ErrFileNotOpen
	case d.id == console:
		d.sys.display.show(forScreen(d.unifyLines(data)))
	case d.id == printer && d.sys.settings.Form.Type == transparent:
		err = d.sys.printOnPaper(data)
	case d.id == printer:
		err = d.sys.printOnPaper(d.unifyLines(data))
	default:
		err = d.port().send(data)
	}
	if err != nil {
		return 0, err
	}
	return len(data), nil
}

// unifyLines turns each line end into LF, also where CR and LF come in separate writes.
func (d *Device) unifyLines(data []byte) []byte {
	if len(data) == 0 {
		return data
	}
	endsEarlierLine := d.sys.wroteCR[d.id] && data[0] == '\n'
	d.sys.wroteCR[d.id] = data[len(data)-1] == '\r'
	if endsEarlierLine {
		data = data[1:]
	}
	return unifyLines(data)
}

// WriteByte sends one byte (call 11).
func (d *Device) WriteByte(b byte) error {
	_, err := d.Write([]byte{b})
	return err
}

func (d *Device) checkReadable() error {
	switch {
	case !d.isOpen():
		return ErrFileNotOpen
	case d.id == printer:
		return ErrFileMode
	}
	return nil
}

// GetByte waits for one byte, and does not echo it (call 10). At the end of a
// port's input it gives io.EOF.
func (d *Device) GetByte(ctx context.Context) (byte, error) {
	if err := d.checkReadable(); err != nil {
		return 0, err
	}
	if d.id == console {
		return d.sys.nextCode(ctx, keyRequest{})
	}
	return d.port().receive(ctx)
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
	if err := d.checkReadable(); err != nil {
		return "", err
	}
	if d.id == console {
		return d.sys.typedLine(ctx, keyRequest{}, withEcho)
	}
	return d.port().receiveLine(ctx)
}

// LookByte returns the next byte if it has arrived, and leaves it to be read
// (call 9). It never waits.
func (d *Device) LookByte() (b byte, arrived bool) {
	if d.checkReadable() != nil {
		return 0, false
	}
	if d.id == console {
		return d.sys.input.peek()
	}
	return d.port().peek()
}

// Reset discards the input that has arrived and not been read (call 18).
func (d *Device) Reset() {
	if !d.isOpen() {
		return
	}
	if d.id == console {
		d.sys.input.typeahead = nil
	} else {
		d.port().received = nil
	}
}

// Close ends the use of the device (call 19).
func (d *Device) Close() error {
	if !d.isOpen() {
		return ErrFileNotOpen
	}
	d.closed = true
	return nil
}
