package udos

import (
	"slices"

	"example.com/dosfamily/udos/internal/disk"
)

// The requests number a file's records from 1, and package disk numbers them from
// 0. So the current record's number is also the index of the record after it.

// serve carries out a request on an open file.
func (f *openFile) serve(r *Request) error {
	switch r.Op {
	case OpRewind:
		f.current = 0
		r.Length = 0
	case OpReadBinary:
		return f.readNext(r)
	case OpReadDirect:
		return f.readDirect(r)
	case OpReadCurrent:
		return f.readOne(r, f.current)
	case OpReadPrevious:
		return f.readPrevious(r)
	case OpReadAndDelete:
		return f.readAndDelete(r)
	case OpWriteBinary:
		return f.insert(r)
	case OpWriteCurrent:
		return f.writeCurrent(r)
	case OpDelete:
		return f.deleteFromCurrent(r, f.recordsFor(r.Length))
	case OpDeleteRemaining:
		return f.deleteFromCurrent(r, f.Len())
	case OpSkipForward:
		return f.skipForward(r)
	case OpSkipBackward:
		return f.skipBackward(r)
	case OpSkipToEnd:
		f.current = f.Len()
		r.Length = 0
		f.locate(r, f.current)
	case OpSetAttributes:
		r.limitBlock()
		f.changed = f.changed || r.redate
		return f.setAttributes(r)
	case OpQueryAttributes:
		f.queryAttributes(r)
	}
	return nil
}

// recordsFor returns how many records it takes to hold length bytes.
func (f *openFile) recordsFor(length int) int {
	if length == 0 {
		return 0
	}
	return (length-1)/f.RecordLength() + 1
}

// locate answers a request with the disk address of a record.
func (f *openFile) locate(r *Request, record int) {
	r.Address = Address(f.Address(record - 1))
	r.located = f.random
}

func (f *openFile) mayWrite() error {
	if f.Attributes.Has(disk.WriteProtected) || f.IsDirectory() {
		return ErrProtected
	}
	return f.coded(f.volume.ReadOnly())
}

func (f *openFile) mayDelete() error {
	if f.Attributes.Has(disk.EraseProtected) {
		return ErrProtected
	}
	return f.mayWrite()
}

// readNext reads the records after the current one, and leaves the last of them current.
func (f *openFile) readNext(r *Request) error {
	f.locate(r, f.current+1)
	for range f.recordsFor(r.Length) {
		if f.current == f.Len() {
			return f.endError()
		}
		record, err := f.ReadRecord(f.current)
		if err != nil {
			return f.coded(err)
		}
		r.Data = append(r.Data, record...)
		f.current++
	}
	return nil
}

// endError is the error for reading past the last record. In a damaged file more
// may have followed, so the damage is reported in place of the end.
func (f *openFile) endError() error {
	if f.Fault() != nil {
		return f.coded(f.Fault())
	}
	return ErrEndOfFile
}

// readDirect reads from the record at an address. With a length of 0 it only makes
// that record current, which is how BASIC and the linkers seek.
func (f *openFile) readDirect(r *Request) error {
	if !f.random {
		return ErrInvalidRequest
	}
	if r.Address.Track == disk.None.Track { // the address that a request gives for no record
		return ErrEndOfFile
	}
	index := f.Index(disk.Address(r.Address))
	if index < 0 {
		return ErrPointerCheck
	}
	if r.Length == 0 {
		f.current = index + 1
		return nil
	}
	f.current = index
	return f.readNext(r)
}

// readOne makes a record current, and reads it unless the length is 0.
func (f *openFile) readOne(r *Request, record int) error {
	f.locate(r, record)
	if record < 1 {
		return ErrBeginningOfFile
	}
	f.current = record
	if r.Length == 0 {
		return nil
	}
	data, err := f.ReadRecord(record - 1)
	if err != nil {
		return f.coded(err)
	}
	r.Data = data
	return nil
}

// readPrevious answers with the length of the record that it goes back to, even if it
// does not read it.
func (f *openFile) readPrevious(r *Request) error {
	err := f.readOne(r, f.current-1)
	if err == nil && r.Length == 0 {
		r.passed = f.RecordLength()
	}
	return err
}

// codeNothingToDelete is what the original answers in place of ErrEndOfFile when READ
// AND DELETE meets an empty file. Its manual does not list the code.
const codeNothingToDelete Error = 0xFE

// readAndDelete deletes as many records as it could read.
func (f *openFile) readAndDelete(r *Request) error {
	if err := f.mayDelete(); err != nil {
		return err
	}
	if f.Len() == 0 && r.Length > 0 {
		f.locate(r, 1)
		return withCause(codeNothingToDelete, ErrEndOfFile)
	}
	start := f.current
	readErr := f.readNext(r)
	count := f.current - start
	f.current = start
	if err := f.remove(start, count); err != nil {
		return err
	}
	return readErr
}

func (f *openFile) remove(index, count int) error {
	if count == 0 {
		return nil
	}
	f.changed = true
	return f.coded(f.Delete(index, count))
}

// deleteFromCurrent deletes count records, or as many as are left. It reports the
// end of the file only if the file is empty.
func (f *openFile) deleteFromCurrent(r *Request, count int) error {
	if err := f.mayDelete(); err != nil {
		return err
	}
	r.Length = 0
	if count == 0 {
		return nil
	}
	if f.Len() == 0 {
		return ErrEndOfFile
	}
	index := max(f.current-1, 0)
	count = min(count, f.Len()-index)
	if err := f.remove(index, count); err != nil {
		return err
	}
	f.current = index
	r.Length = count * f.RecordLength()
	return nil
}

// recordOf cuts one whole record out of a request's data.
func (f *openFile) recordOf(r *Request, index int) []byte {
	data := r.Data[index*f.RecordLength():]
	if len(data) < f.RecordLength() {
		data = slices.Concat(data, r.beyond)
	}
	return filledUp(data, f.RecordLength())
}

// insert writes record by record, so that a full disk keeps those that had room.
func (f *openFile) insert(r *Request) error {
	if err := f.mayWrite(); err != nil {
		return err
	}
	defer f.locate(r, f.current+1) // the first new record has no address before it is written
	r.Length = 0
	for index := range f.recordsFor(len(r.Data)) {
		if err := f.Insert(f.current, f.recordOf(r, index)); err != nil {
			return f.coded(err)
		}
		f.current++
		f.changed = true
		r.Length += f.RecordLength()
	}
	return nil
}

// writeCurrent replaces a record. That alone gives the file no new date, since the
// original dates a file only when it has gained or lost sectors.
func (f *openFile) writeCurrent(r *Request) error {
	if err := f.mayWrite(); err != nil {
		return err
	}
	f.locate(r, f.current)
	r.Length = 0
	if f.current == 0 {
		return ErrBeginningOfFile
	}
	if len(r.Data) == 0 {
		return nil
	}
	r.Length = f.RecordLength()
	return f.coded(f.WriteRecord(f.current-1, f.recordOf(r, 0)))
}

func (f *openFile) skipForward(r *Request) error {
	f.locate(r, f.current+1)
	return f.skip(r, +1, f.Len()-f.current, ErrEndOfFile)
}

func (f *openFile) skipBackward(r *Request) error {
	f.locate(r, f.current-1)
	if f.current == 0 { // even for no records
		r.Length = 0
		return ErrBeginningOfFile
	}
	return f.skip(r, -1, f.current, ErrBeginningOfFile)
}

// skip moves by as many records as the request asks for, but by no more than room.
// It stops before a record that damage has made impossible to find.
func (f *openFile) skip(r *Request, direction, room int, tooFar Error) error {
	wanted := r.Length
	r.Length = 0
	for range min(wanted, room) {
		next := f.current + direction
		if next > 0 && f.Address(next-1) == disk.None {
			return withCause(ErrPointerCheck, f.Fault())
		}
		f.current = next
		r.Length++
	}
	if wanted > room {
		return tooFar
	}
	return nil
}
