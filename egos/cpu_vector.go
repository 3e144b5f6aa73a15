package egos

import (
	"context"
	"errors"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
)

// A vector is a Request as machine code has it: a record to which IY points. These
// are the offsets of its fields.
const (
	vectorSegment     = -1 // of the data; only the tape's driver looks at it
	vectorUnit        = 0
	vectorOp          = 1
	vectorData        = 2
	vectorLength      = 4
	vectorReturn      = 6 // where to go on after a request with opNoWait
	vectorErrorReturn = 8 // where the tape's driver goes on after an error
	vectorCode        = 10
	vectorExtra       = 11 // for OpOpen, the address of the fields below
	vectorCursor      = 11 // for OpEditLine
	vectorEndKey      = 12 // for OpEditLine
	vectorSize        = 13
)

// The offsets of the further fields of OpOpen.
const (
	openMode       = 0
	openDrive      = 1
	openNameLength = 2
	openName       = 3
)

const (
	opNoWait  = 0x01 // is added to an Op by a caller that does not wait for the request
	completed = 0x80 // is the code of a request that has succeeded

	// maxCopied is how much data from Go the local stack is asked to hold.
	maxCopied = 1024
)

// field returns the address of a field of the running program's vector.
func (p *processor) field(offset int) Address { return p.memory.here(p.IY).plus(offset) }

// complete puts the outcome of a request in the vector. An error without a code is
// returned, and so ends the program.
func (p *processor) complete(err error) error {
	code, failed := errors.AsType[Error](err)
	if !failed {
		code = completed
	}
	p.memory.set(p.field(vectorCode), byte(code))
	return fatal(err)
}

// serveVector lets a driver in Go answer the request of machine code.
func (p *processor) serveVector(ctx context.Context, driver Driver) error {
	m := p.memory
	noWait := m.byte(p.field(vectorOp))&opNoWait != 0
	r := p.readVector()
	data := m.here(m.word(p.field(vectorData)))
	length := int(m.word(p.field(vectorLength)))
	tape, isTape := driver.(*klog)
	if isTape && (r.Op == OpReadBinary || r.Op == OpWriteBinary) {
		if segment := Segment(m.byte(p.field(vectorSegment))); segment.valid() {
			data.Segment = segment
		}
		length = tape.wholeBlocks(length)
	}

	outcome := p.sys.requestInMemory(ctx, driver, r, data, length)
	m.setWord(p.field(vectorLength), uint16(r.Count))
	if r.Op == OpEditLine {
		m.set(p.field(vectorCursor), byte(r.Count))
		m.set(p.field(vectorEndKey), r.EndKey)
	}
	if err := p.complete(outcome); err != nil {
		return err
	}

	onError, onDone := p.continuation(vectorErrorReturn), p.continuation(vectorReturn)
	switch {
	case outcome != nil && isTape && onError != 0:
		p.Pop() // the driver does not return to its caller
		p.PC = onError
	case noWait && onDone != 0:
		p.PC = onDone // the RET of that routine leads back to the caller
	}
	return nil
}

// readVector returns the running program's request, without its data.
func (p *processor) readVector() *Request {
	m := p.memory
	r := &Request{Unit: int(m.byte(p.field(vectorUnit))), Op: Op(m.byte(p.field(vectorOp))) &^ opNoWait}
	if r.Op == OpOpen {
		extra := m.here(m.word(p.field(vectorExtra)))
		r.Mode = Mode(m.byte(extra.plus(openMode)))
		r.Drive = int(m.byte(extra.plus(openDrive)))
		r.Name = fs.NameString(m.bytes(extra.plus(openName), int(m.byte(extra.plus(openNameLength)))))
	}
	return r
}

// continuation returns an address from the vector, or 0 if none has been set.
func (p *processor) continuation(field int) uint16 {
	// A program that uses the command loop's record as its vector finds this value
	// there. The original would jump into the middle of its ROM.
	const leftOver = 0x01F8
	if address := p.memory.word(p.field(field)); address != emptyWord && address != leftOver {
		return address
	}
	return 0
}

// runDriver lets a driver in machine code answer a request from Go.
func (p *processor) runDriver(ctx context.Context, driver Object, r *Request) error {
	vector, data, err := p.writeVector(r)
	if err != nil {
		return err
	}
	registers := p.Registers
	registers.IY = vector.Offset
	if _, err := p.call(ctx, driver.Body, registers); err != nil {
		return err
	}

	m := p.memory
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

// writeVector puts a request on the local stack, which is the free room below IY.
// Data that is not in memory already goes there too. It returns the addresses of both.
func (p *processor) writeVector(r *Request) (vector, data Address, err error) {
	name, ok := fs.NameBytes(r.Name)
	switch {
	case !ok || len(name) > maxName:
		return vector, data, syserr.Explained(ErrBadCharacter, fs.ErrBadName)
	case r.inMemory == nil && len(r.Data) > maxCopied:
		return vector, data, syserr.Explainedf(ErrOperand, "a driver in machine code takes at most %d bytes at a time", maxCopied)
	}

	m := p.memory
	top := shared(p.IY)
	if top.Offset < systemRAM || top.Offset > stackTop { // a program has its own use for IY
		top = shared(localStack)
	}
	push := func(parts ...[]byte) Address {
		whole := slices.Concat(parts...)
		top = top.plus(-len(whole))
		m.set(top, whole...)
		return top
	}

	if r.inMemory != nil {
		data = *r.inMemory
	} else {
		data = push(r.Data, []byte{empty})
	}
	var extra Address
	if r.Op == OpOpen {
		fields := []byte{openMode: byte(r.Mode), openDrive: byte(r.Drive), openNameLength: byte(len(name))}
		extra = push(fields, name, []byte{empty})
	}
	vector = push(make([]byte, vectorSize))
	m.set(vector.plus(vectorSegment), byte(data.Segment))
	m.set(vector.plus(vectorUnit), byte(r.Unit))
	m.set(vector.plus(vectorOp), byte(r.Op))
	m.setWord(vector.plus(vectorData), data.Offset)
	m.setWord(vector.plus(vectorLength), uint16(max(r.statedLength, len(r.Data))))
	m.setWord(vector.plus(vectorExtra), extra.Offset)
	return vector, data, nil
}
