package newdos

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"math"

	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/loadmodule"
	"example.com/dosfamily/newdos/internal/trs80"
)

// lowestHimem leaves the DOS's own commands the room that they needed.
const lowestHimem = 0x7000

// Load puts a program in memory and returns its entry address (4430H).
func (s *System) Load(filespec string) (entry uint16, err error) {
	_, entry, err = s.load(filespec)
	return entry, err
}

// load also returns the file, which stays open behind the program's last sector.
func (s *System) load(filespec string) (f *FCB, entry uint16, err error) {
	if f, err = s.Open(filespec, SectorSize); err == ErrFileNotInDirectory {
		return nil, 0, ErrProgramNotFound
	} else if err != nil {
		return nil, 0, err
	}
	if err := f.allow(disk.LevelExec); err != nil {
		return nil, 0, err
	}
	granted := f.level
	f.level = disk.LevelRead
	f.eof = disk.SectorsFor(f.eof) * SectorSize // the loader reads whole sectors
	entry, err = loadmodule.Load(f, func(address uint16, data []byte) error {
		for i, c := range data {
			if address+uint16(i) < trs80.Keyboard {
				return ErrLoadIntoROM
			}
			s.machine.Write(address+uint16(i), c)
		}
		return nil
	})
	switch {
	case err == io.EOF:
		return nil, 0, ErrEndOfFile
	case errors.Is(err, loadmodule.ErrFormat):
		return nil, 0, ErrLoadFormat
	case err != nil:
		return nil, 0, err
	}
	file, err := f.file(disk.LevelLock)
	f.level, f.eof = granted, file.Size
	s.machine.SetWord(cellEntry, entry)
	return f, entry, cmp.Or(err, f.moveTo(disk.SectorsFor(f.next)*SectorSize))
}

func (s *System) loadCommand(_ context.Context, args string) error {
	p := newParser(args)
	name := p.firstFilespec()
	if err := p.end(); err != nil {
		return err
	}
	_, err := s.Load(name)
	s.display.resumeLines()
	return err
}

// dump creates the file before it looks at the addresses, as the original does.
func (s *System) dump(_ context.Context, args string) error {
	const rawEntry = 0xFFFF
	p := newParser(args)
	name := p.firstFilespec()
	if p.err != nil {
		return p.err
	}
	f, _, err := s.OpenOrCreate(name, SectorSize)
	if err != nil {
		return err
	}
	p.need()
	start := p.address(0)
	p.need()
	end, entry, target := p.address(int(start)), uint16(entryExit), start
	if p.more() {
		entry = p.address(0)
	}
	raw := entry == rawEntry
	if !raw && p.more() {
		target = p.address(0)
		entry += target - start
	}
	if err := p.end(); err != nil {
		return err
	}
	data := s.machine.Mem[start : int(end)+1]
	if raw {
		return f.fill(append(binary.LittleEndian.AppendUint16(nil, start), data...), granulesAhead)
	}
	return f.fill(loadmodule.Encode(target, data, entry), granulesAhead)
}

func (s *System) himem(ctx context.Context, args string) error {
	p := newParser(args)
	if !p.more() {
		s.showf(ctx, "%04X\n", s.machine.Word(s.cells.himem))
		return nil
	}
	if address := p.address(lowestHimem); p.end() == nil {
		s.machine.SetWord(s.cells.himem, address)
	}
	return p.err
}

func (s *System) clear(_ context.Context, args string) error {
	p := newParser(args)
	var start, end, himem uint16 = userMemory, math.MaxUint16, math.MaxUint16
	for p.more() {
		switch {
		case p.take("START="):
			start = p.address(userMemory)
		case p.take("END="):
			end = p.address(userMemory)
		case p.take("MEM="):
			himem = p.address(lowestHimem)
		default:
			p.fail(ErrIllegalKeyword)
		}
	}
	if end = min(end, himem); start > end {
		p.fail(ErrBadParameter)
	}
	if p.err != nil {
		return p.err
	}
	s.routes, s.timers, s.clock.shown = nil, nil, false
	clear(s.routines)
	s.machine.SetWord(s.cells.himem, himem)
	clear(s.machine.Mem[start : int(end)+1])
	return nil
}
