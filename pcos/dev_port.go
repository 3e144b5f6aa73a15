package pcos

import (
	"context"
	"io"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/shell"
)

// LineSettings are what the command SCOMM sets for a serial port. The system
// applies DataBits, Echo, XonXoff and BufferSize itself. The other fields are for
// a caller that connects a real port.
type LineSettings struct {
	Baud       int
	Parity     string // "none", "odd" or "even"
	StopBits   int    // 0 for one, 1 for one and a half, 2 for two
	DataBits   int    // higher bits are dropped in both directions
	Echo       bool   // what is received is sent back, which PCOS calls full duplex
	XonXoff    bool   // the codes XON and XOFF are taken out of what is received
	BufferSize int    // the most bytes that are read ahead
}

// Limits of the line settings.
const (
	maxStopBits   = 2
	minDataBits   = 5
	maxDataBits   = 8
	maxBufferSize = 0xFFFF
)

// The codes by which a receiver tells a sender to go on and to wait.
const (
	xon  = 0x11
	xoff = 0x13
)

var (
	standardLine = LineSettings{Baud: 9600, Parity: "none", StopBits: 2, DataBits: 7, XonXoff: true, BufferSize: 128}

	// busLine describes the IEEE-488 bus, which passes all bytes unchanged.
	busLine = LineSettings{DataBits: maxDataBits, BufferSize: standardLine.BufferSize}

	baudRates = []int{50, 110, 300, 600, 1200, 1800, 2400, 4800, 9600}
	parities  = []string{"none", "odd", "even"}
)

func (l LineSettings) valid() bool {
	return slices.Contains(baudRates, l.Baud) &&
		slices.Contains(parities, l.Parity) &&
		within(l.StopBits, 0, maxStopBits) &&
		within(l.DataBits, minDataBits, maxDataBits) &&
		within(l.BufferSize, 1, maxBufferSize)
}

// narrowed returns a copy of data without the bits that the line does not carry.
func (l LineSettings) narrowed(data []byte) []byte {
	data = slices.Clone(data)
	for i := range data {
		data[i] &= 0xFF >> (maxDataBits - l.DataBits)
	}
	return data
}

// A port is a serial port or the IEEE-488 bus, connected to a reader and a writer
// of the host. Either may be nil.
type port struct {
	in  io.Reader
	out io.Writer

	// These point into the settings, so that SDEVICE and SCOMM take effect at once.
	name *string
	line *LineSettings

	received []byte       // has arrived, and has not been read
	ended    error        // why the reader will give no more
	reading  chan arrival // not nil while a Read is under way
	afterCR  bool         // the last line ended with CR, so an LF may still belong to it
}

// An arrival is the result of one Read.
type arrival struct {
	data []byte
	err  error
}

func (p *port) connected() bool { return p.in != nil || p.out != nil }

func (p *port) errUnconnected() error {
	return syserr.Explainedf(ErrTimeOut, "nothing is connected to %s", *p.name)
}

func (p *port) send(data []byte) error {
	if p.out == nil {
		return p.errUnconnected()
	}
	if _, err := p.out.Write(p.line.narrowed(data)); err != nil {
		return syserr.Explained(ErrTimeOut, err)
	}
	return nil
}

// listen starts a Read, unless there are bytes to hand or one is under way. The
// Read runs in a goroutine, so that a wait for it can be given up.
func (p *port) listen() {
	if p.in == nil || p.reading != nil || p.ended != nil || len(p.received) > 0 {
		return
	}
	in := p.in
	buffer := make([]byte, p.line.BufferSize)
	done := make(chan arrival, 1)
	p.reading = done
	go func() {
		n, err := in.Read(buffer)
		done <- arrival{buffer[:n], err}
	}()
}

// accept takes in the result of a Read.
func (p *port) accept(a arrival) {
	p.reading = nil
	p.ended = a.err
	if a.err != nil && a.err != io.EOF {
		p.ended = syserr.Explained(ErrTimeOut, a.err)
	}
	p.received = p.line.narrowed(a.data)
	if p.line.XonXoff {
		p.received = slices.DeleteFunc(p.received, func(b byte) bool { return b == xon || b == xoff })
	}
}

// peek returns the next byte if it has arrived, and leaves it to be read.
func (p *port) peek() (b byte, arrived bool) {
	p.listen()
	select {
	case a := <-p.reading:
		p.accept(a)
	default:
	}
	if len(p.received) == 0 {
		return 0, false
	}
	return p.received[0], true
}

// receive waits for one byte. At the end of the input it gives io.EOF.
func (p *port) receive(ctx context.Context) (byte, error) {
	if p.in == nil {
		return 0, p.errUnconnected()
	}
	for len(p.received) == 0 {
		if p.ended != nil {
			return 0, p.ended
		}
		p.listen()
		select {
		case a := <-p.reading:
			p.accept(a)
		case <-ctx.Done():
			return 0, ctx.Err()
		}
	}
	b := p.received[0]
	p.received = p.received[1:]
	if p.line.Echo {
		return b, p.send([]byte{b})
	}
	return b, nil
}

// receiveKey is receive for a port that stands in for the keyboard. It gives CR for
// each kind of line end.
func (p *port) receiveKey(ctx context.Context) (byte, error) {
	b, err := p.receive(ctx)
	if b == '\n' && p.afterCR {
		b, err = p.receive(ctx)
	}
	p.afterCR = b == '\r'
	if b == '\n' {
		b = '\r'
	}
	return b, err
}

// receiveLine waits for a line that ends with CR, LF, CR LF or the end of input.
func (p *port) receiveLine(ctx context.Context) (string, error) {
	var line []byte
	for len(line) <= shell.MaxLine {
		b, err := p.receive(ctx)
		endsEarlierLine := b == '\n' && p.afterCR
		p.afterCR = b == '\r'
		switch {
		case endsEarlierLine && err == nil:
			continue
		case b == '\r', b == '\n', err == io.EOF && len(line) > 0:
			return fs.NameString(line), nil
		case err != nil:
			return "", err
		}
		line = append(line, b)
	}
	return "", shell.ErrLineTooLong
}
