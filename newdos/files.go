package newdos

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"strings"

	"example.com/dosfamily/newdos/internal/disk"
)

// This file has the commands that make, delete and rename one file.

func (s *System) createFile(_ context.Context, args string) error {
	p := newParser(args)
	name := p.next()
	recordLength, records, mayGrow, mayShrink := SectorSize, 0, true, true
	_, err := parseFilespec(name)
	for err == nil && !p.done() {
		switch key, value, _ := strings.Cut(p.next(), "="); key {
		case "LRL":
			recordLength, err = parseNumber(value, 1, SectorSize)
		case "REC":
			records, err = parseNumber(value, 0, math.MaxUint16)
		case "ASE":
			mayGrow, err = parseYesNo(value)
		case "ASC":
			mayShrink, err = parseYesNo(value)
		default:
			err = ErrIllegalKeyword
		}
	}
	if err != nil {
		return err
	}

	f, _, err := s.OpenOrCreate(name, recordLength)
	if err != nil {
		return err
	}
	if err := f.allow(disk.LevelWrite); err != nil {
		return err
	}
	// An old file's limits must not hold up its new size.
	file, err := f.edit(func(file *disk.File) { file.LRL, file.NoGrow, file.NoShrink = recordLength, false, false })
	if err != nil {
		return err
	}
	size := recordLength * records
	if err := f.fill(size, bytes.NewReader(make([]byte, size))); err != nil {
		return err
	}
	file.Size, file.Updated, file.NoGrow, file.NoShrink = size, file.Updated || size > 0, !mayGrow, !mayShrink
	return entering.translate(f.disk.Update(file))
}

func (s *System) kill(_ context.Context, args string) error {
	p := newParser(args)
	name := p.next()
	if err := p.end(); err != nil {
		return err
	}
	f, err := s.Open(name, SectorSize)
	if err != nil {
		return err
	}
	return f.Kill()
}

func (s *System) rename(_ context.Context, args string) error {
	p := newParser(args)
	from, to, err := p.pair()
	if err = cmp.Or(err, p.end()); err != nil {
		return err
	}
	f, err := s.Open(from, SectorSize)
	if err != nil {
		return err
	}
	spec, err := parseFilespec(to)
	if err = cmp.Or(f.allow(disk.LevelRename), err); err != nil {
		return err
	}
	if spec.drive != anyDrive {
		return ErrIllegalDrive
	}
	if _, err := f.disk.Find(spec.name); err == nil {
		return ErrFileExists
	}
	_, err = f.edit(func(file *disk.File) { file.Name = spec.name })
	return err
}
