package newdos

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/disk"
)

// A program's FCB (file control block) is 32 bytes of its own memory, which it
// may read and change between calls. So each call builds an FCB value from those
// bytes, and afterwards writes the bytes back.

// Offsets in an FCB.
const (
	fcbKind       = 0x00
	fcbState      = 0x01
	fcbEntryFlags = 0x02
	fcbBuffer     = 0x03
	fcbNextByte   = 0x05
	fcbDrive      = 0x06
	fcbDEC        = 0x07 // the place of the file's entry in the directory
	fcbEOFByte    = 0x08
	fcbLRL        = 0x09 // the length of a record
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

// An fcbBytes is a copy of an FCB in memory.
type fcbBytes []byte

func (b fcbBytes) word(offset int) int { return int(binary.LittleEndian.Uint16(b[offset:])) }

func (b fcbBytes) setWord(offset, value int) {
	binary.LittleEndian.PutUint16(b[offset:], uint16(value))
}

func (b fcbBytes) has(offset int, bits byte) bool { return b[offset]&bits != 0 }

func (b fcbBytes) setIf(condition bool, offset int, bits byte) { setBits(&b[offset], bits, condition) }

// A filePlace names a file by its drive and the place of its directory entry.
type filePlace struct {
	drive int
	dec   disk.DEC
}

func (f *FCB) place() filePlace { return filePlace{f.drive, f.dec} }

// noteOpenFile keeps processor.openFiles up to date after a call on a file.
func (p *processor) noteOpenFile(f *FCB) {
	switch {
	case f.wholeDisk:
	case f.open:
		p.openFiles[f.place()] = p.openFiles[f.place()] || f.changed
	default:
		delete(p.openFiles, f.place())
	}
}

// takeFCB returns the open file that the bytes at an address describe.
func (p *processor) takeFCB(address uint16) (*FCB, error) {
	b := fcbBytes(p.Bytes(address, fcbSize))
	if !b.has(fcbKind, kindOpen) {
		return nil, ErrFileNotOpen
	}
	d, err := p.sys.rawDisk(int(b[fcbDrive]))
	if err != nil {
		return nil, err
	}
	p.noteSelected(int(b[fcbDrive]), d)

	f := p.rememberedFCB(address, b, d)
	f.disk = d
	f.protect = b.has(fcbKind, kindProtect)
	f.level = disk.Level(b[fcbState] & stateLevel)
	f.random = b.has(fcbState, stateRandom)
	f.current = !b.has(fcbState, stateNotCurrent)
	f.dirty = b.has(fcbState, stateDirty)
	f.recordMode = b.has(fcbState, stateRecordMode)
	f.recordLength = SectorSize
	if f.recordMode {
		f.recordLength = recordLength(b[fcbLRL])
	}

	sector := b.word(fcbNextSector)
	if b.has(fcbKind, kindByTrack) {
		track := int(b[fcbNextSector+1])
		sector = track*d.Geometry().SPT + int(b[fcbNextSector])
	}
	f.next = sector*SectorSize + int(b[fcbNextByte])
	eof := b.word(fcbEOFSector)*SectorSize + int(b[fcbEOFByte])
	f.changed = f.changed || p.openFiles[f.place()] || f.dirty || eof != f.eof
	f.eof = eof
	copy(f.buffer[:], p.Bytes(uint16(b.word(fcbBuffer)), SectorSize))
	return f, nil
}

// rememberedFCB returns the value from the last call, which has what the bytes
// lack, such as the file's name. It makes a new one if the program has built
// the bytes itself, or moved them.
func (p *processor) rememberedFCB(address uint16, b fcbBytes, d *disk.Disk) *FCB {
	drive, dec := int(b[fcbDrive]), disk.DEC(b[fcbDEC])
	wholeDisk := b.has(fcbKind, kindWholeDisk|kindByTrack)
	f := p.fcbs[address]
	if f == nil || f.drive != drive || f.dec != dec || f.wholeDisk != wholeDisk {
		file, _ := d.File(dec) // the call itself checks that there is such a file
		f = &FCB{sys: p.sys, drive: drive, dec: dec, name: file.Name, eof: file.Size, wholeDisk: wholeDisk, open: true}
		f.ofProgram = true
		p.fcbs[address] = f
	}
	return f
}

// recordLength reads a length from a byte, in which 0 stands for 256.
func recordLength(lrl byte) int { return int(lrl-1) + 1 }

// placeFCB writes the bytes for a file that has just been opened.
func (p *processor) placeFCB(address, buffer uint16, f *FCB) {
	const noExtent = 0xFF
	b := fcbBytes(bytes.Repeat([]byte{noExtent}, fcbSize))
	b[fcbKind] = kindOpen
	b[fcbDrive] = byte(f.drive)
	b[fcbDEC] = byte(f.dec)
	b[fcbLRL] = byte(f.recordLength)
	b.setWord(fcbBuffer, int(buffer))
	p.store(address, b)
	f.ofProgram = true
	p.fcbs[address] = f
	p.noteSelected(f.drive, f.disk)
	p.updateFCB(address, f)
}

// updateFCB writes back the bytes that a call can change.
func (p *processor) updateFCB(address uint16, f *FCB) {
	b := fcbBytes(p.Bytes(address, fcbSize))
	b[fcbState] = byte(f.level) | stateAlways
	b.setIf(f.dirty, fcbState, stateDirty)
	b.setIf(!f.current, fcbState, stateNotCurrent)
	b.setIf(f.random, fcbState, stateRandom)
	b.setIf(f.recordMode, fcbState, stateRecordMode)

	sector := f.next / SectorSize
	b[fcbNextByte] = byte(f.next)
	b.setWord(fcbNextSector, sector)
	if b.has(fcbKind, kindByTrack) {
		perTrack := f.disk.Geometry().SPT
		b[fcbNextSector] = byte(sector % perTrack)
		b[fcbNextSector+1] = byte(sector / perTrack)
	}
	if f.wholeDisk {
		p.store(address, b[:fcbEOFSector]) // a program may have left no room for the rest
		return
	}
	flags, extents := f.disk.Summary(f.dec)
	b[fcbEntryFlags] = flags
	b[fcbEOFByte] = byte(f.eof)
	b.setWord(fcbEOFSector, f.eof/SectorSize)
	copy(b[fcbExtents:], extents)
	p.store(address, b)
}

// callFCB makes a call on the FCB at DE.
func (p *processor) callFCB(call func(*FCB) error) error {
	address := p.DE()
	f, err := p.takeFCB(address)
	if err != nil {
		return err
	}
	before := f.buffer
	err = call(f)
	p.noteOpenFile(f)
	if f.buffer != before {
		p.store(p.Word(address+fcbBuffer), f.buffer[:])
	}
	if f.open {
		p.updateFCB(address, f)
	} else {
		delete(p.fcbs, address)
		p.store(address, fmt.Appendf(nil, "%s:%d%c", f.Name(), f.drive, endOfText))
	}
	return err
}

// onFCB makes an entry of a call on the FCB at DE.
func onFCB(call func(*FCB) error) entryFunc {
	return func(p *processor, _ context.Context) error { return p.answer(p.callFCB(call)) }
}

// closing is onFCB for a call after which the drive is saved.
func closing(call func(*FCB) error) entryFunc {
	return func(p *processor, _ context.Context) error {
		return p.answerAndSave(p.callFCB(call))
	}
}

func (p *processor) enterKill(context.Context) error {
	err := p.callFCB((*FCB).Kill)
	if err == nil {
		p.store(p.DE(), make([]byte, fcbSize))
	}
	return p.answerAndSave(err)
}

// answerAndSave ends a closing call. The drives are saved at once, because the
// program may run for long.
func (p *processor) answerAndSave(err error) error {
	return syserr.Join(p.answer(err), p.sys.drives.Save())
}

func (p *processor) enterOpen(context.Context) error {
	f, err := p.sys.Open(p.filespecAtDE(), recordLength(p.B))
	if err == nil {
		p.placeFCB(p.DE(), p.HL(), f)
		p.noteOpenFile(f)
	}
	return p.answer(err)
}

func (p *processor) enterOpenOrCreate(context.Context) error {
	f, created, err := p.sys.OpenOrCreate(p.filespecAtDE(), recordLength(p.B))
	if err == nil {
		p.placeFCB(p.DE(), p.HL(), f)
		p.noteOpenFile(f)
	}
	err = p.answer(err)
	p.SetFlag(z80.FlagC, created)
	return err
}

// readRecord reads a record to HL, or in sector mode to the FCB's buffer.
func readRecord(f *FCB) error {
	m := f.sys.machine
	record := m.Bytes(m.HL(), f.recordLength)
	err := f.ReadRecord(record)
	if f.recordMode {
		m.store(m.HL(), record)
	}
	return err
}

// writeRecord writes the record at HL, or in sector mode the FCB's buffer.
func writeRecord(f *FCB) error {
	if !f.recordMode {
		return f.WriteRecord(f.buffer[:])
	}
	m := f.sys.machine
	return f.WriteRecord(m.Bytes(m.HL(), f.recordLength))
}

// position moves to record BC.
func position(f *FCB) error { return f.Position(int(f.sys.machine.BC())) }

// seek moves to byte C of sector HL.
func seek(f *FCB) error {
	m := f.sys.machine
	_, err := f.Seek(int64(m.HL())*SectorSize+int64(m.C), io.SeekStart)
	return err
}

// transferByte reads a byte, or writes the one in A. The FCB is in record mode from then on.
func (p *processor) transferByte(transfer func(*FCB, []byte) (int, error)) (c byte, err error) {
	one := []byte{p.A}
	err = p.callFCB(func(f *FCB) error {
		f.recordMode = true
		_, err := transfer(f, one)
		return err
	})
	return one[0], err
}
