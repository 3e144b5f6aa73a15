package udos

import (
	"bytes"
	"context"
	"errors"
	"io"

	"example.com/dosfamily/udos/internal/disk"
)

// Reader returns the bytes of a file that has just been opened or rewound, up to
// the file's length. From a device it reads until the device reports the end.
func (u *Unit) Reader(ctx context.Context) io.Reader { return &unitReader{ctx: ctx, unit: u} }

type unitReader struct {
	ctx  context.Context
	unit *Unit

	started  bool
	fromFile bool
	left     int    // how many of the file's bytes are still to be fetched
	fetched  []byte // what has been fetched and not yet read
	err      error  // what follows fetched
}

func (r *unitReader) Read(p []byte) (int, error) {
	if !r.started {
		r.start()
	}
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

func (r *unitReader) start() {
	attrs, isFile := r.unit.fileAttributes(r.ctx)
	r.started = true
	r.fromFile = isFile
	r.left = attrs.Size()
}

func (r *unitReader) fetch() {
	r.fetched, r.err = r.unit.ReadBinary(r.ctx, disk.MaxRecordLength)
	if reachedEnd(r.fetched, r.err) {
		r.err = io.EOF
	}
	switch {
	case r.fromFile:
		r.fetched = r.fetched[:min(len(r.fetched), r.left)]
		r.left -= len(r.fetched)
	case r.err == io.EOF: // the console ends its text with a mark
		r.fetched = bytes.TrimSuffix(r.fetched, []byte{disk.EndMark})
	}
}

// reachedEnd reports whether nothing follows the result of a read. A simple driver
// gives no data and no error.
func reachedEnd(data []byte, err error) bool {
	return errors.Is(err, ErrEndOfFile) || err == nil && len(data) == 0
}

// eachRecord reads the open file to its end, length bytes at a time.
func (u *Unit) eachRecord(ctx context.Context, length int, take func(record []byte) error) error {
	for {
		record, err := u.ReadBinary(ctx, length)
		if len(record) > 0 {
			if err := take(record); err != nil {
				return err
			}
		}
		if reachedEnd(record, err) {
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// A textEnd says where a text file's contents end.
type textEnd int

const (
	atByteCount textEnd = iota

	// atEndMark goes on past the byte count up to the end mark, since some programs
	// leave the count too low.
	atEndMark
)

// eachPiece reads the open file's contents: its records, less what fills up the last.
func (u *Unit) eachPiece(ctx context.Context, attrs Attributes, end textEnd, take func(piece []byte) error) error {
	fromDevice := attrs.Records == 0
	count := 0
	return u.eachRecord(ctx, max(attrs.RecordLength, 1), func(record []byte) error {
		count++
		if count == attrs.Records || fromDevice {
			record = attrs.usedPart(record, end)
		}
		return take(record)
	})
}

// usedPart returns the contents of a file's last record, or of a device's data.
func (a *Attributes) usedPart(record []byte, end textEnd) []byte {
	count := min(a.ByteCount, len(record))
	if a.Type == ASCII && end == atEndMark {
		if more := bytes.IndexByte(record[count:], disk.EndMark); more >= 0 {
			return record[:count+more]
		}
	}
	if a.Records == 0 || a.Type == Procedure || a.Type == Directory {
		return record
	}
	return record[:count]
}
