package newdos

import (
	"cmp"
	"context"

	"example.com/dosfamily/newdos/internal/disk"
)

// This file has the commands that change what the directory says about a file,
// or about the disk.

var levelNames = map[string]disk.Level{
	"FULL": disk.LevelFull, "KILL": disk.LevelKill, "RENAME": disk.LevelRename, "NAME": disk.LevelRename,
	"WRITE": disk.LevelWrite, "READ": disk.LevelRead, "EXEC": disk.LevelExec, "LOCK": disk.LevelLock,
}

func (s *System) attrib(_ context.Context, args string) error {
	p := newParser(args)
	f, err := s.Open(p.firstFilespec(), SectorSize)
	if err != nil {
		return err
	}
	if f.level != disk.LevelFull {
		return ErrFileAccessDenied
	}
	file, err := f.file(disk.LevelFull)
	if p.fail(err); p.rest == "" {
		p.fail(ErrIllegalKeyword)
	}
	for p.more() {
		switch {
		case p.take("INV"):
			file.Invisible = true
		case p.take("VIS"):
			file.Invisible = false
		case p.take("PROT="):
			level, known := levelNames[p.word(disk.NameLength)]
			if file.Level = level; !known {
				p.fail(ErrIllegalKeyword)
			}
		case p.take("ACC="):
			file.Access = p.password()
		case p.take("UPD="):
			file.Update = p.password()
		case p.take("ASE="):
			file.NoGrow = !p.yesNo()
		case p.take("ASC="):
			file.NoShrink = !p.yesNo()
		case p.take("UDF="):
			file.Updated = p.yesNo()
		case p.take("LRL="):
			file.LRL = p.number(1, SectorSize)
		default:
			p.fail(ErrIllegalKeyword)
		}
	}
	if p.err != nil {
		return p.err
	}
	return entering.translate(f.disk.Update(file))
}

func (s *System) protect(_ context.Context, args string) error {
	p := newParser(args)
	_, d, err := s.unlockDisk(p)
	if err != nil {
		return err
	}
	if p.rest == "" {
		return ErrIllegalKeyword
	}
	label := d.Label()
	var resetUpdated, lock, unlock bool
	for p.more() {
		switch {
		case p.take("NAME="):
			label.Name = []byte(p.text(disk.LabelLength))
		case p.take("DATE="):
			label.Date = []byte(p.text(disk.DateLength))
		case p.take("PW="):
			label.Password = p.password()
		case p.take("RUF"):
			resetUpdated = true
		case p.take("LOCK"):
			lock = true
		case p.take("UNLOCK"):
			unlock = true
		default:
			p.fail(ErrIllegalKeyword)
		}
	}
	files, err := d.Files()
	if err = cmp.Or(p.err, err); err == nil {
		err = d.SetLabel(label)
	}
	password := label.Password
	if unlock {
		password = disk.NoPassword
	}
	for _, old := range files {
		f := old
		if f.Updated = f.Updated && !resetUpdated; (lock || unlock) && (selection{user: true}).includes(f) {
			f.Update, f.Access = password, password
		}
		if err == nil && f != old {
			err = d.Update(f)
		}
	}
	return entering.translate(err)
}

func (s *System) auto(_ context.Context, args string) error {
	p := newParser(args)
	if p.more(); len(p.rest) > disk.AutoLength {
		return ErrBadParameter
	}
	d, err := s.diskIn(0)
	if err != nil {
		return err
	}
	label := d.Label()
	label.Auto = []byte(p.rest)
	return entering.translate(d.SetLabel(label))
}

func (s *System) markDirectory(_ context.Context, args string) error {
	p := newParser(args)
	p.more()
	drive := s.driveArgument(p)
	if err := p.end(); err != nil {
		return err
	}
	if !s.enabled(optionMarkCommand) {
		return ErrDiskAccessDenied
	}
	d, err := s.rawDisk(drive)
	if err != nil {
		return err
	}
	return writing.translate(d.MarkDirectory(s.marksForModelIII()))
}

func (s *System) marksForModelIII() bool { return s.isModelIII() || s.enabled(optionModelIIIMark) }
