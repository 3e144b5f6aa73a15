package newdos

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/newdos/internal/disk"
)

// This file has the commands that make, extend, delete and rename files.

// createFile leaves the contents of an existing file alone unless REC is given.
func (s *System) createFile(_ context.Context, args string) error {
	p := newParser(args)
	name := p.firstFilespec()
	recordLength, records, mayGrow, mayShrink := SectorSize, 0, true, true
	for p.more() {
		switch {
		case p.take("LRL="):
			recordLength = p.number(1, SectorSize)
		case p.take("REC="):
			records = p.number(0, math.MaxUint16)
		case p.take("ASE="):
			mayGrow = p.yesNo()
		case p.take("ASC="):
			mayShrink = p.yesNo()
		default:
			p.fail(ErrIllegalKeyword)
		}
	}
	if p.err != nil {
		return p.err
	}

	f, _, err := s.OpenOrCreate(name, recordLength)
	if err != nil {
		return err
	}
	file, err := f.file(disk.LevelWrite)
	if err != nil {
		return err
	}
	// An old file's limits must not hold up its new size.
	file.LRL, file.NoGrow, file.NoShrink, file.Updated = recordLength, false, false, false
	if err := f.disk.Update(file); err != nil {
		return entering.translate(err)
	}
	if records > 0 {
		file.Size, file.Updated = recordLength*records, true
		if err := f.fill(make([]byte, file.Size), 0); err != nil {
			return err
		}
	}
	file.NoGrow, file.NoShrink = !mayGrow, !mayShrink
	return entering.translate(f.disk.Update(file))
}

func (s *System) appendFile(_ context.Context, args string) error {
	p := newParser(args)
	p.more()
	from, to := p.filespec(), p.toFilespec()
	if err := p.end(); err != nil {
		return err
	}
	destination, err := s.Open(to, SectorSize)
	if err != nil {
		return err
	}
	source, err := s.Open(from, SectorSize)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(source)
	if err = cmp.Or(err, destination.PositionToEOF()); err != nil {
		return err
	}
	if _, err := destination.Write(data); err != nil {
		return err
	}
	return destination.Close()
}

func (s *System) kill(_ context.Context, args string) error {
	p := newParser(args)
	name := p.firstFilespec()
	if err := p.end(); err != nil {
		return err
	}
	f, err := s.Open(name, SectorSize)
	if err != nil {
		return err
	}
	return f.Kill()
}

func (s *System) purge(ctx context.Context, args string) error {
	p := newParser(args)
	_, d, err := s.unlockDisk(p)
	if err != nil {
		return err
	}
	var only selection
	for p.more() {
		if p.take("USR") {
			only.user = true
		} else if !only.takeExtension(p) {
			p.fail(ErrIllegalKeyword)
		}
	}
	files, err := d.Files()
	if err = cmp.Or(p.err, reading.translate(err)); err != nil {
		return err
	}
	for _, f := range files {
		if f.IsStructure() || !only.includes(f) {
			continue
		}
		answer, err := s.ask(ctx, visible(f.Name.String())+"        KILL IT? (Y/N/Q)  ", "YNQ")
		if answer == 'Y' {
			err = entering.translate(d.Kill(f.DEC))
		}
		if err != nil || answer == 'Q' {
			return err
		}
	}
	return nil
}

func (s *System) rename(_ context.Context, args string) error {
	p := newParser(args)
	from, to := p.firstFilespec(), p.toFilespec()
	if err := p.end(); err != nil {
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
	if errors.Is(err, fs.ErrReadOnly) {
		// That is the original's answer, which gives no hint of the cause.
		return syserr.Explained(ErrBadFileData, f.disk.Guard().ReadOnly())
	}
	return err
}
