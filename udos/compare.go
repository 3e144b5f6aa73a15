package udos

import (
	"context"
	"errors"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/udos/internal/syntax"
)

func (s *System) compare(ctx context.Context, args string) error {
	var attrs [2]Attributes
	units, names := [2]*Unit{&s.units[6], &s.units[7]}, append(syntax.Words(args), "", "")
	for _, name := range names[:2] {
		if _, _, err := s.resolveFile(name); err != nil {
			return err
		}
	}
	for i, u := range units {
		d, path, _ := s.resolveFile(names[i]) // checked above
		if _, err := u.openPath(ctx, d, path, OpenInput, &attrs[i]); err != nil {
			if i == 1 && errors.Is(err, ErrOpenElsewhere) { // the original takes it for a missing file
				err = syserr.Explained(ErrFileNotFound, err)
			}
			return s.abortOpen(ctx, u, path, err)
		}
		defer u.closeQuietly(ctx) // it has only been read
	}
	if attrs[0].Records == 0 || attrs[1].Records == 0 {
		return s.abort(ctx, s.refuse(ctx, ErrEndOfFile, "COMPARE FILE IS EMPTY.  COMPARE NOT DONE"))
	}
	return s.compareRecords(ctx, units, attrs)
}

// compareRecords goes by the longer record, and ends with the first file. It
// passes over what follows the end of both, which a folder does not keep.
func (s *System) compareRecords(ctx context.Context, units [2]*Unit, attrs [2]Attributes) error {
	lengths := [2]int{max(attrs[0].RecordLength, 1), max(attrs[1].RecordLength, 1)}
	step, end := max(lengths[0], lengths[1]), 0
	for i, a := range attrs {
		if end = max(end, a.Size()); a.ByteCount == 0 { // which may never have been set
			end = max(end, a.Records*lengths[i])
		}
	}
	for start := 0; ; start += step {
		var data [2][]byte
		for i, u := range units {
			var err error
			if data[i], err = u.ReadBinary(ctx, step); i == 0 && len(data[0]) == 0 && (err == nil || errors.Is(err, ErrEndOfFile)) {
				return nil
			} else if err != nil {
				return s.abort(ctx, u.ioError(err))
			}
		}
		for n := range min(len(data[0]), len(data[1])) {
			if at := start + n; data[0][n] != data[1][n] && at < end {
				s.say(ctx, "FILE 1:  BYTE %04X RECORD %04X = %02X     FILE 2: BYTE %04X RECORD %04X = %02X",
					at%lengths[0], at/lengths[0]+1, data[0][n], at%lengths[1], at/lengths[1]+1, data[1][n])
				if err := s.checkEscape(ctx); err != nil {
					return err
				}
			}
		}
	}
}
