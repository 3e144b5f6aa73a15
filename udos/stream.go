package udos

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/udos/internal/disk"
)

const endMark = disk.EndMark

// Reader returns the bytes of a file that has just been opened or rewound, up to
// the file's length. From a device it reads until that reports the end.
func (u *Unit) Reader(ctx context.Context) io.Reader { return &unitReader{ctx: ctx, unit: u} }

type unitReader struct {
	ctx     context.Context
	unit    *Unit
	started bool
	left    int // bytes of the file that are still to be fetched, or -1 for a device
	fetched []byte
	err     error
}

func (r *unitReader) Read(p []byte) (int, error) {
	for len(r.fetched) == 0 && r.err == nil {
		r.fetch()
	}
	if len(r.fetched) == 0 {
		return 0, r.err
	}
	n := copy(p, r.fetched)
	r.fetched = r.fetched[n:]
	return n, nil
}

func (r *unitReader) fetch() {
	if !r.started {
		r.started, r.left = true, -1
		if attrs, err := r.unit.QueryAttributes(r.ctx); err == nil && disk.ValidRecordLength(attrs.RecordLength) {
			r.left = attrs.Size()
		}
	}
	r.fetched, r.err = r.unit.ReadBinary(r.ctx, disk.MaxRecordLength)
	if errors.Is(r.err, ErrEndOfFile) || r.err == nil && len(r.fetched) == 0 {
		r.err = io.EOF
	}
	switch {
	case r.left >= 0:
		r.fetched = r.fetched[:min(len(r.fetched), r.left)]
		r.left -= len(r.fetched)
	case r.err == io.EOF: // the console ends its text with a mark
		r.fetched = bytes.TrimSuffix(r.fetched, []byte{endMark})
	}
}

// Writer adds bytes to the end of the open file, or sends them to a device. Its
// Close sets the byte count and closes the unit.
func (u *Unit) Writer(ctx context.Context) io.WriteCloser {
	return &unitWriter{ctx: ctx, unit: u, markEnd: true}
}

type unitWriter struct {
	ctx  context.Context
	unit *Unit

	// markEnd adds a record for the end mark to a text that fills its last one.
	markEnd bool

	started bool
	attrs   Attributes // without a record length for a device
	last    []byte     // the last record so far
	onDisk  bool       // that record is the current one, and is to be replaced
	err     error
}

func (w *unitWriter) start() { w.startAt(true) }

// startAt makes the writer go on from the file's end, or else insert records.
func (w *unitWriter) startAt(end bool) {
	if w.started {
		return
	}
	w.started = true
	attrs, err := w.unit.QueryAttributes(w.ctx)
	if err != nil || !disk.ValidRecordLength(attrs.RecordLength) { // a simple driver agrees to anything
		return
	}
	if w.attrs = attrs; !end || attrs.Records == 0 {
		return
	}
	if w.err = w.unit.SkipToEnd(w.ctx); w.err == nil {
		w.last, w.err = w.unit.ReadCurrent(w.ctx)
		w.last, w.onDisk = w.last[:min(attrs.Size()-(attrs.Records-1)*attrs.RecordLength, len(w.last))], true
	}
}

func (w *unitWriter) Write(p []byte) (int, error) {
	w.start()
	length, rest := w.attrs.RecordLength, p
	if length == 0 && len(p) > 0 && w.err == nil {
		_, w.err = w.unit.WriteBinary(w.ctx, p)
	}
	for length > 0 && len(rest) > 0 && w.err == nil {
		if len(w.last) == length {
			w.nextRecord()
		}
		n := min(length-len(w.last), len(rest))
		w.last, rest = append(w.last, rest[:n]...), rest[n:]
	}
	if w.err != nil {
		return 0, w.err
	}
	return len(p), nil
}

func (w *unitWriter) nextRecord() {
	w.store()
	w.last, w.onDisk = w.last[:0], false
}

func (w *unitWriter) store() {
	record := filledUp(w.last, w.attrs.RecordLength)
	switch {
	case w.err != nil:
	case w.onDisk:
		w.err = w.unit.WriteCurrent(w.ctx, record)
	default:
		_, w.err = w.unit.WriteBinary(w.ctx, record)
		w.onDisk = true
	}
}

// filledUp returns data with end marks added, to make it one record.
func filledUp(data []byte, length int) []byte {
	record := bytes.Repeat([]byte{endMark}, length)
	copy(record, data)
	return record
}

// flush stores the last record, and returns the file's attributes with its byte
// count. For a device they are nil.
func (w *unitWriter) flush() (*Attributes, error) {
	if w.start(); w.attrs.RecordLength == 0 {
		return nil, w.err
	}
	if w.markEnd && w.attrs.Type == ASCII && len(w.last) == w.attrs.RecordLength {
		w.nextRecord()
		w.store()
	} else if len(w.last) > 0 {
		w.store()
	}
	w.attrs.ByteCount = len(w.last)
	return &w.attrs, w.err
}

func (w *unitWriter) Close() error {
	attrs, err := w.flush()
	if err != nil {
		return worse(err, w.unit.closeQuietly(w.ctx))
	}
	return w.unit.Close(w.ctx, attrs)
}

// print sends text, in which LF ends a line, to a unit. A file gets it at its end.
func (u *Unit) print(ctx context.Context, text string) error {
	data, _ := fs.NameBytes(strings.ReplaceAll(text, "\n", "\r")) // all text is from the command line or a disk
	if u.device == nil || u.device.driver != u.sys.ndos {
		_, err := u.WriteBinary(ctx, data)
		return err
	}
	w := unitWriter{ctx: ctx, unit: u, markEnd: true}
	_, _ = w.Write(data) // flush returns the error too
	attrs, err := w.flush()
	if attrs == nil || err != nil {
		return err
	}
	return u.SetAttributes(ctx, *attrs)
}

// tell shows text on unit 2. If that cannot take it, the console does.
func (s *System) tell(ctx context.Context, text string) {
	err := s.units[ConsoleOut].print(ctx, text)
	if _, ok := codeOf(err); ok {
		s.con.host.Print(text)
	} else if s.outputErr == nil {
		s.outputErr = err
	}
}

// say shows a line on unit 2.
func (s *System) say(ctx context.Context, format string, args ...any) {
	s.tell(ctx, fmt.Sprintf(format, args...)+"\n")
}

// eachRecord reads the open file to its end.
func (u *Unit) eachRecord(ctx context.Context, length int, take func(record []byte) error) error {
	for {
		record, err := u.ReadBinary(ctx, length)
		if len(record) > 0 {
			if err := take(record); err != nil {
				return err
			}
		}
		switch {
		case errors.Is(err, ErrEndOfFile), err == nil && len(record) == 0:
			return nil
		case err != nil:
			return err
		}
	}
}

// eachPiece reads the open file's contents. With toMark, a text goes on past its
// byte count up to the end mark, since some programs set that count wrongly.
func (u *Unit) eachPiece(ctx context.Context, attrs Attributes, toMark bool, take func(piece []byte) error) error {
	read := 0
	return u.eachRecord(ctx, max(attrs.RecordLength, 1), func(record []byte) error {
		if read++; read == attrs.Records || attrs.Records == 0 {
			record = attrs.usedPart(record, toMark)
		}
		return take(record)
	})
}

// usedPart returns what counts of the last record, or of a device's data.
func (a *Attributes) usedPart(record []byte, toMark bool) []byte {
	count := min(a.ByteCount, len(record))
	if a.Type == ASCII && toMark {
		if end := bytes.IndexByte(record[count:], endMark); end >= 0 {
			return record[:count+end]
		}
	}
	if a.Records == 0 || a.Type == Procedure || a.Type == Directory {
		return record
	}
	return record[:count]
}
