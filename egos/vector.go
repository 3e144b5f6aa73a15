package egos

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
)

// Offsets in the vector at IY, which is a Request as machine code has it.
const (
	vectorSegment     = -1 // of the data, for the tape
	vectorUnit        = 0
	vectorOp          = 1
	vectorData        = 2
	vectorLength      = 4
	vectorReturn      = 6
	vectorErrorReturn = 8
	vectorCode        = 10
	vectorExtra       = 11 // for OpOpen, the address of mode, drive, length and name
	vectorCursor      = 11 // for OpEditLine
	vectorEndKey      = 12
	vectorSize        = 13

	opNoWait  = 0x01 // added to an Op: the driver goes to vectorReturn when it has done
	completed = 0x80

	// maxCopied is how much data from Go the local stack is asked to hold.
	maxCopied = 1024
)

// field returns the address of a field of the running program's vector.
func (s *System) field(offset int) Address { return s.memory.here(s.cpu.IY).plus(offset) }

// complete puts the outcome of a request in the vector.
func (s *System) complete(err error) error {
	code, failed := errors.AsType[Error](err)
	if !failed {
		code = completed
	}
	s.memory.set(s.field(vectorCode), byte(code))
	return fatal(err)
}

// serveVector has a Go driver answer the request of machine code.
func (s *System) serveVector(ctx context.Context, driver Driver) error {
	m := &s.memory
	op := Op(m.byte(s.field(vectorOp)))
	r := &Request{Unit: int(m.byte(s.field(vectorUnit))), Op: op &^ opNoWait}
	if r.Op == OpOpen {
		extra := m.here(m.word(s.field(vectorExtra)))
		r.Mode, r.Drive = Mode(m.byte(extra)), int(m.byte(extra.plus(1)))
		r.Name = fs.NameString(m.bytes(extra.plus(3), int(m.byte(extra.plus(2)))))
	}
	at, length := m.here(m.word(s.field(vectorData))), int(m.word(s.field(vectorLength)))
	tape, isTape := driver.(*klog)
	if isTape && (r.Op == OpReadBinary || r.Op == OpWriteBinary) {
		if segment := Segment(m.byte(s.field(vectorSegment))); segment.valid() {
			at.Segment = segment
		}
		length = tape.wholeBlocks(length)
	}

	result := s.inPlace(ctx, driver, r, at, length)
	m.setWord(s.field(vectorLength), uint16(r.Count))
	if r.Op == OpEditLine {
		m.set(s.field(vectorCursor), byte(r.Count), r.EndKey)
	}
	if err := s.complete(result); err != nil {
		return err
	}
	switch onError, onDone := s.continuation(vectorErrorReturn), s.continuation(vectorReturn); {
	case result != nil && isTape && onError != 0:
		s.cpu.Pop()
		s.cpu.PC = onError
	case op&opNoWait != 0 && onDone != 0: // its RET leads back to the caller
		s.cpu.PC = onDone
	}
	return nil
}

// continuation returns an address from the vector, or 0 if none has been set.
func (s *System) continuation(field int) uint16 {
	if address := s.memory.word(s.field(field)); address != empty<<8|empty {
		return address
	}
	return 0
}

// callDriver has a driver in machine code answer a request from Go. The vector
// goes on the local stack, and so does data that is not in memory already.
func (s *System) callDriver(ctx context.Context, driver Object, r *Request) error {
	m := &s.memory
	top := shared(s.cpu.IY)
	if top.Offset < systemRAM || top.Offset > stackTop { // a program has its own use for IY
		top = shared(localStack)
	}
	push := func(data ...byte) Address {
		top = top.plus(-len(data))
		m.set(top, data...)
		return top
	}
	name, ok := fs.NameBytes(r.Name)
	switch {
	case !ok || len(name) > maxName:
		return syserr.Explained(ErrBadCharacter, fs.ErrBadName)
	case r.home == nil && len(r.Data) > maxCopied:
		return syserr.Explainedf(ErrOperand, "a driver in machine code takes at most %d bytes at a time", maxCopied)
	}
	var data, extra Address
	if r.home != nil {
		data = *r.home
	} else {
		data = push(append(slices.Clone(r.Data), empty)...)
	}
	if r.Op == OpOpen {
		extra = push(slices.Concat([]byte{byte(r.Mode), byte(r.Drive), byte(len(name))}, name, []byte{empty})...)
	}
	vector := push(make([]byte, vectorSize)...)
	m.set(vector.plus(vectorSegment), byte(data.Segment), byte(r.Unit), byte(r.Op))
	m.setWord(vector.plus(vectorData), data.Offset)
	m.setWord(vector.plus(vectorLength), uint16(cmp.Or(r.length, len(r.Data))))
	m.setWord(vector.plus(vectorExtra), extra.Offset)

	registers := s.cpu.Registers
	registers.IY = vector.Offset
	if _, err := s.call(ctx, driver.Body, registers); err != nil {
		return err
	}
	copy(r.Data, m.bytes(data, len(r.Data)))
	r.Count = min(int(m.word(vector.plus(vectorLength))), len(r.Data))
	if r.Op == OpEditLine {
		r.EndKey = m.byte(vector.plus(vectorEndKey))
	}
	if code := m.byte(vector.plus(vectorCode)); code != completed && code != 0 {
		return Error(code)
	}
	return nil
}
