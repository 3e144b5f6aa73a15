package udos

import (
	"context"
	"errors"
	"io"
	"strings"

	"example.com/dosfamily/fs"
)

// Writer adds bytes to the end of the open file, or sends them to a device. Its
// Close closes the unit.
//
// A writer has no buffer of its own. Its bytes and the file's new length are stored
// before any other request or command, so several writers may take turns, and
// [Unit.Close], [System.Eject] or [System.Close] may end the file instead. That
// length holds even if the unit is then given attributes with another ByteCount.
// A file with the property Locked cannot take a new length, and is refused with
// ErrLocked.
func (u *Unit) Writer(ctx context.Context) io.WriteCloser { return unitWriter{ctx, u} }

type unitWriter struct {
	ctx  context.Context
	unit *Unit
}

func (w unitWriter) Write(data []byte) (int, error) {
	if err := w.ctx.Err(); err != nil || len(data) == 0 {
		return 0, err
	}
	if w.unit.device == nil {
		return 0, ErrInvalidUnit
	}
	t := &w.unit.sys.tail
	if t.take(w.unit, data) {
		return len(data), nil
	}
	earlier := t.handOver(w.unit)
	stored, err := w.unit.appendBytes(w.ctx, append(earlier, data...))
	return max(stored-len(earlier), 0), err
}

// A tail gathers small writes to the last record of a file, since storing each
// takes several requests. That record is on the disk already, so the disk cannot
// turn out to be full later.
type tail struct {
	unit  *Unit
	bytes []byte
	room  int // how many more bytes the record can take
}

// take keeps some data for later if it can, and reports whether it has.
func (t *tail) take(u *Unit, data []byte) bool {
	// A text that fills its last record needs another for its end mark.
	if t.unit != u || len(data) >= t.room {
		return false
	}
	t.bytes = append(t.bytes, data...)
	t.room -= len(data)
	return true
}

// handOver gives up the bytes that are waiting for a unit, so that they can be stored with more.
func (t *tail) handOver(u *Unit) []byte {
	if t.unit != u {
		return nil
	}
	waiting := t.bytes
	*t = tail{}
	return waiting
}

// storeTail stores the bytes that are waiting. It must come before anything else
// that uses the units or the disks.
func (s *System) storeTail() error {
	waiting := s.tail
	s.tail = tail{}
	if len(waiting.bytes) == 0 {
		return nil
	}
	_, err := waiting.unit.appendBytes(context.Background(), waiting.bytes)
	s.tail = tail{} // appendBytes has started a new one, which the caller's next step would outdate
	return err
}

func (w unitWriter) Close() error { return w.unit.Close(w.unit.finishing(w.ctx), nil) }

// appendBytes adds data to the end of the open file, and stores the file's new
// length. It returns how many bytes the file took, also when the disk is full.
func (u *Unit) appendBytes(ctx context.Context, data []byte) (int, error) {
	if err := u.sys.storeTail(); err != nil {
		return 0, err
	}
	ctx = u.finishing(ctx)
	p := u.newPacker(ctx)
	if !p.toFile() {
		err := p.write(data)
		return p.stored, err
	}
	if p.attrs.Properties&Locked != 0 {
		return 0, ErrLocked
	}
	if err := p.resumeAtEnd(); err != nil {
		return 0, err
	}
	err := p.write(data)
	if err == nil {
		err = p.flush()
	}
	if err == nil && p.attrs.Type == ASCII {
		err = p.markEnd()
	}
	if p.stored == 0 {
		return 0, err
	}
	p.attrs.ByteCount = p.byteCount
	lengthErr := u.Do(ctx, &Request{Op: OpSetAttributes, Data: p.attrs.bytes(), redate: true})
	u.appended = true
	err = worse(err, lengthErr)
	// A command may run a program, whose requests go straight to the driver.
	if err == nil && u.onNDOS() && u.sys.running.commandLines == 0 {
		u.sys.tail = tail{unit: u, room: p.attrs.RecordLength - len(p.record)}
	}
	return p.stored, err
}

// keepAppendedLength returns the attributes to store for the open file. After
// appendBytes it corrects their byte count, which would cut those bytes off again.
func (u *Unit) keepAppendedLength(ctx context.Context, attrs *Attributes) *Attributes {
	if attrs == nil || !u.appended {
		return attrs
	}
	current, err := u.QueryAttributes(ctx)
	if err != nil { // the request that follows meets the same error, and reports it
		return attrs
	}
	corrected := *attrs
	corrected.ByteCount = current.ByteCount
	return &corrected
}

// print sends text, in which LF ends a line, to a unit. A file gets it at its end.
func (u *Unit) print(ctx context.Context, text string) error {
	data, _ := fs.NameBytes(strings.ReplaceAll(text, "\n", "\r")) // all text is from the command line or a disk
	var err error
	if u.onNDOS() {
		_, err = u.Writer(ctx).Write(data)
	} else {
		_, err = u.WriteBinary(ctx, data)
	}
	return err
}

// A packer packs bytes into the records of a unit's open file. It inserts them
// after the current record. A device without records gets the bytes as they come.
type packer struct {
	ctx   context.Context
	unit  *Unit
	attrs Attributes // the file's; zero for a device

	record   []byte // the record that is being filled
	replaces bool   // record is on the disk already, as the current one
	waiting  int    // how many bytes of record are not on the disk yet

	stored    int // how many bytes have reached the disk or the device
	byteCount int // how many bytes the last stored record holds
}

func (u *Unit) newPacker(ctx context.Context) *packer {
	attrs, _ := u.fileAttributes(ctx) // zero for a device
	return &packer{ctx: ctx, unit: u, attrs: attrs}
}

func (p *packer) toFile() bool { return p.attrs.RecordLength > 0 }

// resumeAtEnd makes the packer go on after the file's last byte.
func (p *packer) resumeAtEnd() error {
	if p.attrs.Records == 0 {
		return nil
	}
	if err := p.unit.SkipToEnd(p.ctx); err != nil {
		return err
	}
	last, err := p.unit.ReadCurrent(p.ctx)
	if err != nil {
		return err
	}
	used := p.attrs.Size() - (p.attrs.Records-1)*p.attrs.RecordLength
	if p.unit.appended { // the count is exact, even in a program, whose Size is whole records
		used = p.attrs.ByteCount
	}
	p.record = last[:min(used, len(last))]
	p.replaces = true
	p.byteCount = len(p.record)
	return nil
}

// write stores each record that more data follows. The last one waits for flush.
func (p *packer) write(data []byte) error {
	if !p.toFile() {
		return p.send(data)
	}
	for len(data) > 0 {
		if len(p.record) == p.attrs.RecordLength {
			if err := p.flush(); err != nil {
				return err
			}
			p.startRecord()
		}
		n := min(p.attrs.RecordLength-len(p.record), len(data))
		p.record = append(p.record, data[:n]...)
		p.waiting += n
		data = data[n:]
	}
	return nil
}

func (p *packer) send(data []byte) error {
	if len(data) == 0 {
		return nil
	}
	if _, err := p.unit.WriteBinary(p.ctx, data); err != nil {
		return err
	}
	p.stored += len(data)
	return nil
}

func (p *packer) startRecord() {
	p.record = p.record[:0]
	p.replaces = false
}

// flush stores the bytes that are still waiting.
func (p *packer) flush() error {
	if p.waiting == 0 {
		return nil
	}
	return p.storeRecord()
}

func (p *packer) storeRecord() (err error) {
	record := filledUp(p.record, p.attrs.RecordLength)
	if p.replaces {
		err = p.unit.WriteCurrent(p.ctx, record)
	} else {
		_, err = p.unit.WriteBinary(p.ctx, record)
	}
	if err != nil {
		return err
	}
	p.replaces = true
	p.byteCount = len(p.record)
	p.stored += p.waiting
	p.waiting = 0
	return nil
}

// markEnd adds a record for the end mark to a text that fills its last one. On a
// full disk the text goes without, since its byte count also tells where it ends.
func (p *packer) markEnd() error {
	if len(p.record) < p.attrs.RecordLength {
		return nil
	}
	p.startRecord()
	if err := p.storeRecord(); !errors.Is(err, ErrDiskFull) {
		return err
	}
	return nil
}
