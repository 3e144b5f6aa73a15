package udos

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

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

// filledUp returns data with end marks added, to make it one record.
func filledUp(data []byte, length int) []byte {
	record := bytes.Repeat([]byte{endMark}, length)
	copy(record, data)
	return record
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
