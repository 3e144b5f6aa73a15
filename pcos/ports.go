package pcos

import (
	"context"
	"io"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// LineSettings are what SCOMM sets for a serial port. The system itself applies
// those from DataBits on.
type LineSettings struct {
	Baud       int
	Parity     string // "none", "odd" or "even"
	StopBits   int    // 0 for one, 1 for one and a half, 2 for two
	DataBits   int    // higher bits are dropped both ways
	Echo       bool   // what is received is sent back: "full duplex"
	XonXoff    bool   // those two codes are taken out of what is received
	BufferSize int    // the most that is read ahead
}

var standardLine = LineSettings{Baud: 9600, Parity: "none", StopBits: 2, DataBits: 7, XonXoff: true, BufferSize: 128}

const maxBufferSize = 0xFFFF

func (l LineSettings) valid() bool {
	return slices.Contains([]int{50, 110, 300, 600, 1200, 1800, 2400, 4800, 9600}, l.Baud) &&
		slices.Contains([]string{"none", "odd", "even"}, l.Parity) &&
		within(l.StopBits, 0, 2) && within(l.DataBits, 5, 8) && within(l.BufferSize, 1, maxBufferSize)
}

const (
	xon  = 0x11
	xoff = 0x13
)

// A port is the host's end of a device.
type port struct {
	in  io.Reader
	out io.Writer

	received []byte
	ended    error        // what the reader failed with
	reading  chan arrival // while a Read is under way
	afterCR  bool         // so that an LF is the rest of a line's end
}

type arrival struct {
	data []byte
	err  error
}

func (p *port) connected() bool { return p.in != nil || p.out != nil }

func (s *System) unconnected(id deviceID) error {
	return syserr.Explainedf(ErrTimeOut, "nothing is connected to %s", s.settings.Devices[id])
}

func (s *System) line(id deviceID) LineSettings {
	if id == ieee {
		return LineSettings{DataBits: 8, BufferSize: standardLine.BufferSize}
	}
	return s.settings.Lines[id-serial]
}

func (l LineSettings) narrowed(data []byte) []byte {
	data = slices.Clone(data)
	for i := range data {
		data[i] &= 0xFF >> (8 - l.DataBits)
	}
	return data
}

func (s *System) send(id deviceID, data []byte) error {
	out := s.ports[id].out
	if out == nil {
		return s.unconnected(id)
	}
	if _, err := out.Write(s.line(id).narrowed(data)); err != nil {
		return syserr.Explained(ErrTimeOut, err)
	}
	return nil
}

// listen starts a Read, if there is need of one.
func (s *System) listen(id deviceID) {
	p := &s.ports[id]
	if p.in == nil || p.reading != nil || p.ended != nil || len(p.received) > 0 {
		return
	}
	in, buffer, done := p.in, make([]byte, s.line(id).BufferSize), make(chan arrival, 1)
	p.reading = done
	go func() {
		n, err := in.Read(buffer)
		done <- arrival{buffer[:n], err}
	}()
}

func (s *System) accept(id deviceID, a arrival) {
	p, line := &s.ports[id], s.line(id)
	p.reading, p.ended, p.received = nil, a.err, line.narrowed(a.data)
	if a.err != nil && a.err != io.EOF {
		p.ended = syserr.Explained(ErrTimeOut, a.err)
	}
	if line.XonXoff {
		p.received = slices.DeleteFunc(p.received, func(b byte) bool { return b == xon || b == xoff })
	}
}

// poll takes in what has arrived, without waiting.
func (s *System) poll(id deviceID) {
	s.listen(id)
	select {
	case a := <-s.ports[id].reading:
		s.accept(id, a)
	default:
	}
}

func (s *System) receive(ctx context.Context, id deviceID) (byte, error) {
	p := &s.ports[id]
	if p.in == nil {
		return 0, s.unconnected(id)
	}
	for len(p.received) == 0 {
		if p.ended != nil {
			return 0, p.ended
		}
		s.listen(id)
		select {
		case a := <-p.reading:
			s.accept(id, a)
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	}
	b := p.received[0]
	if p.received = p.received[1:]; s.line(id).Echo {
		return b, s.send(id, []byte{b})
	}
	return b, nil
}

func (s *System) receiveLine(ctx context.Context, id deviceID) (string, error) {
	p := &s.ports[id]
	var line []byte
	for len(line) <= shell.MaxLine {
		b, err := s.receive(ctx, id)
		wasCR := p.afterCR
		switch p.afterCR = b == '\r'; {
		case err == io.EOF && len(line) > 0, b == '\r', b == '\n' && !wasCR:
			return fs.NameString(line), nil
		case err != nil:
			return "", err
		case b != '\n':
			line = append(line, b)
		}
	}
	return "", shell.ErrLineTooLong
}

func (s *System) scomm(_ context.Context, c *call) error {
	if c.arg(0).absent() {
		return ErrParameter
	}
	id := serial
	for id <= serial2 && !c.arg(0).setWord(new(string), s.settings.Devices[id]) {
		id++
	}
	switch {
	case id > serial2:
		return ErrDevice
	case !s.isResident("RS232"):
		return syserr.Explainedf(ErrDevice, "the serial ports exist once RS232 has run")
	case !s.exists(id):
		return ErrDevice
	}
	l := s.line(id)
	duplex, handshake := choose(l.Echo, "full", "half"), choose(l.XonXoff, "on", "off")
	err := c.firstBad(true,
		c.arg(1).setNumber(&l.Baud, 0, standardLine.Baud) && l.valid(),
		c.arg(2).setWord(&l.Parity, "none", "odd", "even"),
		c.arg(3).setNumber(&l.StopBits, 0, 2),
		c.arg(4).setNumber(&l.DataBits, 5, 8),
		c.arg(5).setWord(&duplex, "full", "half"),
		c.arg(6).setWord(&handshake, "on", "off"),
		c.arg(7).setNumber(&l.BufferSize, 1, maxBufferSize))
	if err != nil {
		return err
	}
	l.Echo, l.XonXoff = duplex == "full", handshake == "on"
	s.settings.Lines[id-serial] = l
	c.sayf(" Device = %s  Baud rate = %d  Parity = %s  Stop bits = %d\n", s.settings.Devices[id], l.Baud, l.Parity, l.StopBits)
	c.sayf(" Data bits = %d  Duplex = %s  XON/XOFF = %s  Buffer = %d\n", l.DataBits, duplex, handshake, l.BufferSize)
	return nil
}
