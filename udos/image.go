package udos

import (
	"context"

	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

const (
	maxImageSegments = 16
	imageStack       = 0x100
)

func (s *System) image(ctx context.Context, args string) error {
	name, rest := syntax.Word(args)
	d, path, err := s.resolveFile(name)
	if err != nil {
		return err
	}
	attrs := Attributes{Type: Procedure, RecordLength: disk.SectorSize, Stack: imageStack}
	var bounds []uint16
	for _, word := range syntax.Words(rest) {
		key, text := syntax.Option(word)
		switch value, ok := syntax.Expression(text); {
		case ok && key == "":
			bounds = append(bounds, value)
		case ok && key == "E":
			attrs.Entry = value
		case ok && key == "RL":
			attrs.RecordLength = int(value)
		case ok && key == "ST":
			attrs.Stack = value
		default:
			return ErrOperand
		}
	}
	if len(bounds) == 0 || len(bounds)%2 != 0 || len(bounds) > 2*maxImageSegments {
		return ErrOperand
	}
	if !disk.ValidRecordLength(attrs.RecordLength) {
		return ErrInvalidAttributes
	}
	var records []byte
	for ; len(bounds) > 0; bounds = bounds[2:] {
		segment := Segment{bounds[0], bounds[1] - bounds[0] + 1}
		if bounds[1] < bounds[0] || segment.Length == 0 {
			return ErrOperand
		}
		records = append(records, s.cpu.Bytes(segment.Address, attrs.addSegment(segment))...)
	}
	if _, err := s.volume(0); err == nil && path.Drive == AnyDrive {
		path.Drive = 0
	}
	return s.writeProgram(ctx, d, path, attrs, records)
}

// addSegment returns the length of the segment's records, which the program claims.
func (a *Attributes) addSegment(segment Segment) int {
	size := (int(segment.Length) + a.RecordLength - 1) / a.RecordLength * a.RecordLength
	if len(a.Segments) == 0 {
		a.Low = segment.Address
	}
	a.Low, a.High = min(a.Low, segment.Address), max(a.High, uint16(min(int(segment.Address)+size-1, allMemory.Last)))
	a.Segments = append(a.Segments, segment)
	return size
}

func (s *System) writeProgram(ctx context.Context, d *device, path syntax.Path, attrs Attributes, records []byte) error {
	u := &s.units[systemUnit]
	if _, err := u.openPath(ctx, d, path, OpenOutput, &attrs); err != nil {
		return err
	}
	_, err := u.WriteBinary(ctx, records)
	return worse(err, u.Close(ctx, nil))
}
