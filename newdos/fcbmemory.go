package newdos

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/disk"
)

// A program's FCB is 32 bytes of its own memory, which it may read and change
// between calls. So each call takes an FCB from those bytes, and puts it back.

// Offsets in an FCB.
const (
	fcbKind       = 0x00
	fcbState      = 0x01
	fcbEntryFlags = 0x02
	fcbBuffer     = 0x03
	fcbNextByte   = 0x05
	fcbDrive      = 0x06
	fcbDEC        = 0x07
	fcbEOFByte    = 0x08
	fcbLRL        = 0x09
	fcbNextSector = 0x0A
	fcbEOFSector  = 0x0C
	fcbExtents    = 0x0E
	fcbSize       = 0x20
)

// Bits of fcbKind.
const (
	kindProtect   = 0x01
	kindWholeDisk = 0x02
	kindByTrack   = 0x04 // the whole disk, with a sector and a track for a position
	kindOpen      = 0x80
)

// Bits of fcbState.
const (
	stateLevel      = 0x07
	stateAlways     = 0x08
	stateDirty      = 0x10
	stateNotCurrent = 0x20
	stateRandom     = 0x40
	stateRecordMode = 0x80
)

// takeFCB returns the open file that the bytes at an address describe.
func (s *System) takeFCB(address uint16) (*FCB, error) {
	b := s.machine.Bytes(address, fcbSize)
	kind, state, drive, dec := b[fcbKind], b[fcbState], int(b[fcbDrive]), disk.DEC(b[fcbDEC])
	if kind&kindOpen == 0 {
		return nil, ErrFileNotOpen
	}
	d, err := s.rawDisk(drive)
	if err != nil {
		return nil, err
	}
	s.noteSelected(d)

	// What the bytes lack is remembered, unless the program has made or moved the FCB.
	f, wholeDisk := s.fcbs[address], kind&(kindWholeDisk|kindByTrack) != 0
	if f == nil || f.drive != drive || f.dec != dec || f.wholeDisk != wholeDisk {
		file, _ := d.File(dec) // the call checks that it is one
		f = &FCB{sys: s, drive: drive, dec: dec, name: file.Name, eof: file.Size, wholeDisk: wholeDisk, open: true}
		s.fcbs[address] = f
	}
	word := func(offset int) int { return int(binary.LittleEndian.Uint16(b[offset:])) }
	sector, eof := word(fcbNextSector), word(fcbEOFSector)*SectorSize+int(b[fcbEOFByte])
	if kind&kindByTrack != 0 {
		sector = int(b[fcbNextSector+1])*d.Geometry().SPT + int(b[fcbNextSector])
	}
	f.disk, f.level, f.protect = d, disk.Level(state&stateLevel), kind&kindProtect != 0
	f.recordLength, f.recordMode = recordLength(b[fcbLRL]), state&stateRecordMode != 0
	f.random, f.current, f.dirty = state&stateRandom != 0, state&stateNotCurrent == 0, state&stateDirty != 0
	f.changed = f.changed || f.dirty || eof != f.eof
	f.next, f.eof = sector*SectorSize+int(b[fcbNextByte]), eof
	if !f.recordMode {
		f.recordLength = SectorSize
	}
	copy(f.buffer[:], s.machine.Bytes(uint16(word(fcbBuffer)), SectorSize))
	return f, nil
}

func recordLength(lrl byte) int { return int(lrl-1) + 1 }

// placeFCB writes the bytes for a file that has just been opened.
func (s *System) placeFCB(address, buffer uint16, f *FCB) {
	b := bytes.Repeat([]byte{0xFF}, fcbSize)
	b[fcbKind], b[fcbDrive], b[fcbDEC], b[fcbLRL] = kindOpen, byte(f.drive), byte(f.dec), byte(f.recordLength)
	binary.LittleEndian.PutUint16(b[fcbBuffer:], buffer)
	s.store(address, b)
	s.fcbs[address] = f
	s.noteSelected(f.disk)
	s.updateFCB(address, f)
}

// updateFCB writes back the bytes that a call can change.
func (s *System) updateFCB(address uint16, f *FCB) {
	when := func(condition bool, bits byte) byte {
		if condition {
			return bits
		}
		return 0
	}
	b := s.machine.Bytes(address, fcbSize)
	b[fcbState] = byte(f.level) | stateAlways | when(f.dirty, stateDirty) | when(!f.current, stateNotCurrent) |
		when(f.random, stateRandom) | when(f.recordMode, stateRecordMode)
	sector := f.next / SectorSize
	if perTrack := f.disk.Geometry().SPT; b[fcbKind]&kindByTrack != 0 {
		sector = sector/perTrack<<8 | sector%perTrack
	}
	b[fcbNextByte] = byte(f.next)
	binary.LittleEndian.PutUint16(b[fcbNextSector:], uint16(sector))
	if f.wholeDisk {
		s.store(address, b[:fcbEOFSector]) // such an FCB may well be no longer
		return
	}
	flags, extents := f.disk.Summary(f.dec)
	b[fcbEntryFlags], b[fcbEOFByte] = flags, byte(f.eof)
	binary.LittleEndian.PutUint16(b[fcbEOFSector:], uint16(f.eof/SectorSize))
	copy(b[fcbExtents:], extents)
	s.store(address, b)
}

// callFCB makes a call on the FCB at DE.
func (s *System) callFCB(call func(*FCB) error) error {
	m, address := s.machine, s.machine.DE()
	f, err := s.takeFCB(address)
	if err != nil {
		return err
	}
	before := f.buffer
	if err = call(f); f.buffer != before {
		s.store(m.Word(address+fcbBuffer), f.buffer[:])
	}
	if f.open {
		s.updateFCB(address, f)
	} else {
		delete(s.fcbs, address)
		s.store(address, fmt.Appendf(nil, "%s:%d%c", f.Name(), f.drive, endOfText))
	}
	return err
}

func onFCB(call func(*FCB) error) func(*System, context.Context) error {
	return func(s *System, _ context.Context) error { return s.answer(s.callFCB(call)) }
}

// closing is onFCB for a call after which the drive is saved.
func closing(call func(*FCB) error) func(*System, context.Context) error {
	return func(s *System, _ context.Context) error {
		return cmp.Or(s.answer(s.callFCB(call)), s.drives.Save())
	}
}

func (s *System) enterKill(context.Context) error {
	err := s.callFCB((*FCB).Kill)
	if err == nil {
		s.store(s.machine.DE(), make([]byte, fcbSize))
	}
	return cmp.Or(s.answer(err), s.drives.Save())
}

func (s *System) enterOpen(context.Context) error {
	m := s.machine
	f, err := s.Open(s.filespecAtDE(), recordLength(m.B))
	if err == nil {
		s.placeFCB(m.DE(), m.HL(), f)
	}
	return s.answer(err)
}

func (s *System) enterOpenOrCreate(context.Context) error {
	m := s.machine
	f, created, err := s.OpenOrCreate(s.filespecAtDE(), recordLength(m.B))
	if err == nil {
		s.placeFCB(m.DE(), m.HL(), f)
	}
	err = s.answer(err)
	m.SetFlag(z80.FlagC, created)
	return err
}

// readRecord reads to HL, or in sector mode to the FCB's buffer.
func readRecord(f *FCB) error {
	m := f.sys.machine
	record := m.Bytes(m.HL(), f.recordLength)
	err := f.ReadRecord(record)
	if f.recordMode {
		f.sys.store(m.HL(), record)
	}
	return err
}

func writeRecord(f *FCB) error {
	if m := f.sys.machine; f.recordMode {
		return f.WriteRecord(m.Bytes(m.HL(), f.recordLength))
	}
	return f.WriteRecord(f.buffer[:])
}

func position(f *FCB) error { return f.Position(int(f.sys.machine.BC())) }

func seek(f *FCB) error {
	m := f.sys.machine
	_, err := f.Seek(int64(m.HL())*SectorSize+int64(m.C), io.SeekStart)
	return err
}

// transferByte reads or writes one, which puts the FCB in record mode for good.
func (s *System) transferByte(transfer func(*FCB, []byte) (int, error)) (c byte, err error) {
	one := []byte{s.machine.A}
	err = s.callFCB(func(f *FCB) error {
		f.recordMode = true
		_, err := transfer(f, one)
		return err
	})
	return one[0], err
}
