package udos

import (
	"cmp"
	"slices"

	"example.com/dosfamily/udos/internal/disk"
)

// activeBit is the property bit that NDOS shows in a file that was there before
// it was opened. It never reaches the disk.
const activeBit = 0x01

// serve carries out a request on an open file.
func (f *openFile) serve(r *Request) error {
	switch r.Op {
	case OpRewind:
		f.current, r.Length = 0, 0
	case OpReadBinary:
		return f.readNext(r)
	case OpReadDirect:
		return f.readDirect(r)
	case OpReadCurrent:
		return f.readOne(r, f.current)
	case OpReadPrevious:
		return f.readOne(r, f.current-1)
	case OpReadAndDelete:
		return f.readAndDelete(r)
	case OpWriteBinary:
		return f.insert(r)
	case OpWriteCurrent:
		return f.writeCurrent(r)
	case OpDelete:
		return f.delete(r, f.recordsIn(r.Length))
	case OpDeleteRemaining:
		return f.delete(r, f.Len())
	case OpSkipForward:
		f.locate(r, f.current+1)
		return f.skip(r, 1, f.Len()-f.current, ErrEndOfFile)
	case OpSkipBackward:
		f.locate(r, f.current-1)
		return f.skip(r, -1, f.current, ErrBeginningOfFile)
	case OpSkipToEnd:
		f.current, r.Length = f.Len(), 0
		f.locate(r, f.current)
	case OpSetAttributes:
		r.limitBlock()
		f.changed = f.changed || r.redate
		return f.setAttributes(r.Data)
	case OpQueryAttributes:
		r.limitBlock()
		block := f.block()
		if !f.fresh {
			block[disk.AtProperties] |= activeBit
		}
		r.Data = block[:r.Length]
	}
	return nil
}

func (f *openFile) recordsIn(length int) int {
	if length == 0 {
		return 0
	}
	return (length-1)/f.RecordLength() + 1
}

// locate answers with the address of a record, counted from 1.
func (f *openFile) locate(r *Request, record int) {
	r.Address, r.located = Address(f.Address(record-1)), f.random
}

func (f *openFile) mayWrite() error {
	if f.Attributes.Has(disk.WriteProtected) || f.IsDirectory() {
		return ErrProtected
	}
	return f.sys.diskError(f.volume.ReadOnly())
}

func (f *openFile) mayDelete() error {
	if f.Attributes.Has(disk.EraseProtected) {
		return ErrProtected
	}
	return f.mayWrite()
}

func (f *openFile) readNext(r *Request) error {
	f.locate(r, f.current+1)
	for range f.recordsIn(r.Length) {
		if f.current == f.Len() {
			return cmp.Or(f.sys.diskError(f.Fault()), error(ErrEndOfFile))
		}
		record, err := f.ReadRecord(f.current)
		if err != nil {
			return f.sys.diskError(err)
		}
		r.Data = append(r.Data, record...)
		f.current++
	}
	return nil
}

func (f *openFile) readDirect(r *Request) error {
	if !f.random {
		return ErrInvalidRequest
	}
	n := f.Index(disk.Address(r.Address))
	if n < 0 {
		return ErrPointerCheck
	}
	f.current = n
	return f.readNext(r)
}

// readOne makes a record current, and reads it unless the length is 0.
func (f *openFile) readOne(r *Request, record int) error {
	if f.locate(r, record); record < 1 {
		return ErrBeginningOfFile
	}
	if f.current = record; r.Length == 0 {
		return nil
	}
	data, err := f.ReadRecord(record - 1)
	if err == nil {
		r.Data = data
	}
	return f.sys.diskError(err)
}

func (f *openFile) readAndDelete(r *Request) error {
	if err := f.mayDelete(); err != nil {
		return err
	}
	start := f.current
	err := f.readNext(r)
	count := f.current - start
	f.current = start
	return cmp.Or(f.remove(start, count), err)
}

func (f *openFile) remove(first, count int) error {
	if count == 0 {
		return nil
	}
	f.changed = true
	return f.sys.diskError(f.Delete(first, count))
}

// delete takes as many records as there are, and misses them only if there are none.
func (f *openFile) delete(r *Request, count int) error {
	if err := f.mayDelete(); err != nil {
		return err
	}
	if r.Length = 0; count == 0 {
		return nil
	}
	if f.Len() == 0 {
		return ErrEndOfFile
	}
	first := max(f.current-1, 0)
	count = min(count, f.Len()-first)
	if err := f.remove(first, count); err != nil {
		return err
	}
	f.current, r.Length = first, count*f.RecordLength()
	return nil
}

// record returns the nth record of a request's data.
func (f *openFile) record(r *Request, n int) []byte {
	data := r.Data[n*f.RecordLength():]
	if len(data) < f.RecordLength() {
		data = slices.Concat(data, r.beyond)
	}
	return filledUp(data, f.RecordLength())
}

// insert writes record by record, so that those stay for which there was room.
func (f *openFile) insert(r *Request) error {
	if err := f.mayWrite(); err != nil {
		return err
	}
	first := f.current + 1
	defer f.locate(r, first)
	r.Length = 0
	for n := range f.recordsIn(len(r.Data)) {
		if err := f.Insert(f.current, f.record(r, n)); err != nil {
			return f.sys.diskError(err)
		}
		f.current, f.changed, r.Length = f.current+1, true, r.Length+f.RecordLength()
	}
	return nil
}

func (f *openFile) writeCurrent(r *Request) error {
	if err := f.mayWrite(); err != nil {
		return err
	}
	f.locate(r, f.current)
	switch r.Length = 0; {
	case f.current == 0:
		return ErrBeginningOfFile
	case len(r.Data) == 0:
		return nil
	}
	f.changed, r.Length = true, f.RecordLength()
	return f.sys.diskError(f.WriteRecord(f.current-1, f.record(r, 0)))
}

// skip moves by up to room records, and stops before one that cannot be found.
func (f *openFile) skip(r *Request, direction, room int, tooFar Error) error {
	wanted := r.Length
	for r.Length = 0; r.Length < min(wanted, room); r.Length++ {
		if next := f.current + direction; next > 0 && f.Address(next-1) == disk.None {
			return withCause(ErrPointerCheck, f.Fault())
		}
		f.current += direction
	}
	if wanted > room {
		return tooFar
	}
	return nil
}
