package egos

import (
	"bytes"
	"context"

	"example.com/dosfamily/internal/syserr"
)

// An Op is what a request asks of a driver.
type Op byte

// The requests that the ROM's drivers know.
const (
	OpInitialize  Op = 0x00
	OpOpen        Op = 0x04
	OpClose       Op = 0x06
	OpReadBinary  Op = 0x0A
	OpReadLine    Op = 0x0C
	OpWriteBinary Op = 0x0E
	OpWriteLine   Op = 0x10
	OpReadStatus  Op = 0x40
	OpWriteStatus Op = 0x42
	OpEditLine    Op = 0x48 // as OpReadLine, but the text in Data is offered for editing
)

// A Mode says what [OpOpen] is to do.
type Mode byte

// The modes that the tape knows.
const (
	OpenInput Mode = 0x00
	OpenNew   Mode = 0x02 // with the name DIRECTORY, it erases the tape
)

// A Request asks a driver for an operation. Machine code passes the same fields in
// a record to which IY points.
type Request struct {
	Unit int // the device; the device table says which driver has that number
	Op   Op

	// Data is what is to be written, or the room for what is read. With OpOpen
	// it is the file's header, and may be left out.
	Data []byte

	// Count is set by the driver, to the number of bytes that it has moved.
	Count int

	// These are for OpOpen.
	Mode  Mode
	Drive int
	Name  string

	// EndKey is set by OpEditLine, to the key that ended the line.
	EndKey byte

	inMemory     *Address // where Data lies in memory, if it does
	statedLength int      // what a driver in machine code is told, if more than len(Data)
}

// LIY sets the operation and the data of a request (0BE8H), and returns it. For a
// nil request it makes a new one.
func (r *Request) LIY(op Op, data []byte) *Request {
	if r == nil {
		r = &Request{}
	}
	r.Op, r.Data = op, data
	r.Count = 0
	r.inMemory, r.statedLength = nil, 0
	return r
}

// A Driver is a device driver written in Go. An [Error] from it is the request's
// completion code, such as [ErrInvalidRequest] for an operation that it does not
// know. Any other error ends the command or program that made the request.
type Driver interface {
	Handle(ctx context.Context, r *Request) error
}

// A DriverFunc is a function that serves as a [Driver].
type DriverFunc func(ctx context.Context, r *Request) error

// Handle calls f. A nil DriverFunc knows no operation.
func (f DriverFunc) Handle(ctx context.Context, r *Request) error {
	if f == nil {
		return ErrInvalidRequest
	}
	return f(ctx, r)
}

var errNoRequest = syserr.Explainedf(ErrOperand, "the request is nil")

// NIXE hands a request to the driver that has its unit in the device table
// (0BF1H), whether that driver is written in Go or in machine code.
func (s *System) NIXE(ctx context.Context, r *Request) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if r == nil {
		return errNoRequest
	}
	o, err := s.driverFor(r.Unit)
	if err != nil {
		return err
	}
	if driver, inGo := s.rom.drivers[o.At.Offset]; inGo {
		return driver.Handle(ctx, r)
	}
	return s.code.runDriver(ctx, o, r)
}

// requestInMemory hands a request to a driver, with some memory as its data.
func (s *System) requestInMemory(ctx context.Context, driver Driver, r *Request, at Address, length int) error {
	before := s.memory.bytes(at, length)
	r.Data = bytes.Clone(before)
	r.inMemory = &at
	err := driver.Handle(ctx, r)
	// Only bytes that have changed go back. A driver in machine code may have
	// changed the others in memory itself.
	for i, b := range r.Data[:min(len(r.Data), length)] {
		if b != before[i] {
			s.memory.set(at.plus(i), b)
		}
	}
	return err
}

// maxLine is the most that LOUT sends.
const maxLine = 71

// LOUT writes a text to unit 3, which gets the listings (0BF4H). It writes at most
// 71 bytes, and stops at FF. A CR in the text ends a line.
func (s *System) LOUT(ctx context.Context, text []byte) error {
	text, _, _ = bytes.Cut(text[:min(len(text), maxLine)], []byte{empty})
	return s.NIXE(ctx, &Request{Unit: listUnit, Op: OpWriteBinary, Data: text, statedLength: maxLine})
}

// LZOU ends a line on unit 3 (0BF7H).
func (s *System) LZOU(ctx context.Context) error { return s.LOUT(ctx, []byte{lineEnd}) }
