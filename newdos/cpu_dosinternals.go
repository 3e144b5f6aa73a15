package newdos

import (
	"context"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/disk"
)

// This file has routines from the inside of the original DOS. Its manual does not
// list them, but tools that were written for it call them all the same.

// internalEntries returns those routines, at a model's addresses.
func internalEntries(modelIII bool) []entry {
	at := func(inModelI, inModelIII uint16) uint16 {
		if modelIII {
			return inModelIII
		}
		return inModelI
	}
	return []entry{
		{at(0x45B5, 0x4548), "", (*processor).enterUpperCase},
		{at(0x4630, 0x45DB), "READ SECTOR", (*processor).enterReadSector},
		{at(0x4776, 0x4723), "SELECT DRIVE", onDrive((*System).SelectDrive)},
		{at(0x47EC, 0x4791), "TEST DRIVE", onDrive((*System).TestDrive)},
		{at(0x490A, 0x48AF), "READ DIRECTORY SECTOR", (*processor).enterReadDirectory},
		{at(0x491F, 0x48C4), "WRITE DIRECTORY SECTOR", (*processor).enterWriteDirectory},
		{at(0x492F, 0x48D4), "READ DIRECTORY ENTRY", (*processor).enterReadEntry},
		{at(0x4936, 0x48DB), "READ DIRECTORY ENTRY", (*processor).enterReadEntry},
		{at(0x4CC5, 0x4C6A), "", (*processor).enterMatch},
		{at(0x4CD5, 0x4C7A), "", (*processor).enterSeparatorOrEnd},
		{at(0x4CD9, 0x4C7E), "", (*processor).enterSeparator},
	}
}

func (p *processor) enterUpperCase(context.Context) error {
	p.A = toUpper(p.A)
	return nil
}

// enterMatch compares the text at HL with the one at BC, which ends in a zero. If
// they match it sets Z, and moves HL past the text.
func (p *processor) enterMatch(context.Context) error {
	word := p.textAt(p.BC(), maxCommandLength, 0)
	length := len(word) - 1
	if string(p.Bytes(p.HL(), length)) != string(word[:length]) {
		p.setA(byte(ErrIllegalKeyword))
		return nil
	}
	p.SetHL(p.HL() + uint16(length))
	p.SetBC(p.BC() + uint16(len(word)))
	p.setA(0)
	return nil
}

// enterSeparatorOrEnd sets Z if HL is at the end of a command line, and is
// otherwise the same as enterSeparator.
func (p *processor) enterSeparatorOrEnd(ctx context.Context) error {
	if p.Mem[p.HL()] != endOfLine {
		return p.enterSeparator(ctx)
	}
	p.A = endOfLine
	p.F = z80.FlagZ
	return nil
}

// enterSeparator moves HL past a comma or some blanks, and sets the carry flag if
// there are none. Either way it leaves the code for a bad separator in A.
func (p *processor) enterSeparator(context.Context) error {
	text := string(p.Bytes(p.HL(), maxCommandLength))
	length := len(text) - len(afterSeparator(text))
	p.SetHL(p.HL() + uint16(length))
	p.setA(byte(ErrIllegalKeyword))
	p.SetFlag(z80.FlagC, length == 0)
	return nil
}

// openSector opens the disk in the drive that was last selected, at the sector that place gives.
func (p *processor) openSector(place func(disk.Geometry) int) (*FCB, error) {
	f, err := p.sys.OpenDisk(int(p.Mem[p.cells.selectedDrive]))
	if err != nil {
		return nil, err
	}
	f.ofProgram = true
	return f, f.Position(place(f.disk.Geometry()))
}

// readSector reads a sector to an address. That of a directory comes with ErrProtectedRecord.
func (p *processor) readSector(address uint16, place func(disk.Geometry) int) error {
	f, err := p.openSector(place)
	if err != nil {
		return err
	}
	sector := make([]byte, SectorSize)
	err = f.ReadRecord(sector)
	p.store(address, sector)
	return err
}

// enterReadSector reads sector DE of the selected drive to HL.
func (p *processor) enterReadSector(context.Context) error {
	return p.answer(p.readSector(p.HL(), func(disk.Geometry) int { return int(p.DE()) }))
}

// directorySector returns the place of the directory's sector that was last asked for.
func (p *processor) directorySector(g disk.Geometry) int {
	return g.DDSL*g.GPL*disk.SectorsPerGranule + int(p.Mem[p.cells.directorySector])
}

// readDirectory reads a sector of the directory to the DOS's buffer, and points HL at that.
func (p *processor) readDirectory(sector byte) error {
	p.Mem[p.cells.directorySector] = sector
	p.SetHL(p.cells.buffer)
	if p.readSector(p.cells.buffer, p.directorySector) != ErrProtectedRecord {
		return ErrDirectoryRead
	}
	return nil
}

func (p *processor) enterReadDirectory(context.Context) error { return p.answer(p.readDirectory(p.A)) }

// enterReadEntry points HL at the directory entry whose place is in A. The low
// bits of a place count the sectors of entries, and the others are an offset.
func (p *processor) enterReadEntry(context.Context) error {
	const sectorBits, firstEntrySector = 0x1F, 2
	offset := p.A &^ sectorBits
	if err := p.readDirectory(p.A&sectorBits + firstEntrySector); err != nil {
		return p.answer(err)
	}
	p.L = offset
	p.A = offset
	p.F = z80.FlagZ
	return nil
}

// enterWriteDirectory writes the DOS's buffer back to the sector that was last read.
func (p *processor) enterWriteDirectory(context.Context) error {
	p.SetHL(p.cells.buffer)
	f, err := p.openSector(p.directorySector)
	if err == nil {
		f.protect = true
		err = f.WriteRecord(p.Bytes(p.cells.buffer, SectorSize))
	}
	if err != nil {
		return p.answer(ErrDirectoryWrite)
	}
	return p.answerAndSave(nil)
}
