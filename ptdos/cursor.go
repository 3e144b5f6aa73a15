package ptdos

import (
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// Rewind moves the cursor to the start (SPAOP).
func (f *File) Rewind() error {
	if err := f.ready(0); err != nil {
		return err
	}
	if f.device != nil {
		return f.device.rewind(f.ctx)
	}
	return f.moveTo(0)
}

// SpaceToEnd moves the cursor past the last byte (SPAOP).
func (f *File) SpaceToEnd() error {
	switch _, err := f.space(maxInput, noDelimiter); err {
	case io.EOF:
		return nil
	case nil:
		return syserr.Explainedf(ErrDriver, "the device does not end within %d MiB", maxInput>>20)
	default:
		return err
	}
}

// Space moves the cursor, backwards if distance is negative, and returns how
// many bytes it passed (SPAOP). The error at either end of the file is io.EOF.
func (f *File) Space(distance int) (int, error) { return f.space(distance, noDelimiter) }

// SpaceDelimited is Space, but stops at a delimiter (DSPOP). In either direction
// the cursor is then on the byte that follows it in the file.
func (f *File) SpaceDelimited(distance int, delimiter byte) (int, error) {
	return f.space(distance, int(delimiter))
}

func (f *File) space(distance, delimiter int) (passed int, err error) {
	if err := f.ready(0); err != nil {
		return 0, err
	}
	distance = max(min(distance, maxInput), -maxInput)
	switch {
	case f.device != nil && distance < 0:
		return f.device.back(f.ctx, -distance, delimiter)
	case f.device != nil:
		return f.device.read(f.ctx, make([]byte, distance), delimiter)
	}
	defer f.fillUserBuffer()
	// It reads what it passes, so that it stops at damage as the original did.
	var piece [disk.MaxBlock]byte
	for found := false; passed < distance && !found && err == nil; {
		var n int
		n, err = f.readAt(piece[:min(len(piece), distance-passed)], f.cursor)
		var cut []byte
		if cut, found = delimit(piece[:n], delimiter); found {
			err = nil
		}
		passed, f.cursor = passed+len(cut), f.cursor+len(cut)
	}
	for ; passed < -distance; passed, f.cursor = passed+1, f.cursor-1 {
		if f.cursor == 0 {
			return passed, io.EOF
		}
		if _, err := f.readAt(piece[:1], f.cursor-1); err != nil || int(piece[0]) == delimiter {
			return passed, err
		}
	}
	return passed, err
}

func (f *File) moveTo(offset int) error {
	f.cursor = offset
	f.fillUserBuffer()
	return nil
}

// SeekByte moves the cursor of a random file to a byte, counted from 0 (SEKOP).
// It must lie within the first 128 blocks.
func (f *File) SeekByte(offset uint16) error { return f.seek(offset, false) }

// SeekBlock is SeekByte for the start of a block.
func (f *File) SeekBlock(block uint16) error { return f.seek(block, true) }

func (f *File) seek(position uint16, isBlock bool) error {
	switch err := f.ready(0); {
	case err != nil:
		return err
	case f.device != nil:
		return f.device.seek(f.ctx, position, isBlock)
	case f.file.Index() == 0:
		return ErrNotRandom
	}
	offset := int(position)
	if isBlock {
		offset *= f.blockSize()
	}
	if offset > f.size() || offset/f.blockSize() >= min(f.file.Blocks(), disk.IndexBlocks) {
		return ErrOutOfRange
	}
	return f.moveTo(offset)
}

// Randomize gives a disk file the index that seeking needs, and leaves the
// cursor at its end (RNDOP).
func (f *File) Randomize() error {
	switch err := f.ready(0); {
	case err != nil:
		return err
	case f.device != nil:
		return ErrDeviceType
	case f.s.unlocked() != nil:
		return ErrWriteLocked
	}
	if err := f.file.MakeIndex(); err != nil {
		return translate(err)
	}
	return f.moveTo(f.size())
}

// A Control is a request to a driver, and then its answer. What the registers
// mean depends on the operation.
type Control struct {
	Operation byte
	A         byte
	DE, HL    uint16
}

// The operations of Control that the built-in drivers know.
const (
	controlStatus        = 0
	controlPrompt        = 2
	controlLoadIndex     = 4
	controlSpecialStatus = 7
	controlNotReadyTrap  = 8
	controlRefreshBuffer = 9
	controlRefreshDevice = 10
)

// Control passes a request to the file's driver (CTLOP).
func (f *File) Control(c Control) (Control, error) {
	if err := f.ready(0); err != nil {
		return c, err
	}
	if f.device != nil {
		return f.device.driver.Control(f.ctx, c)
	}
	offset, length := f.currentBlock()
	switch c.Operation {
	case controlStatus:
		c.A, c.DE = byte(f.protection), c.DE&0xFF
	case controlLoadIndex:
		if f.file.Index() == 0 {
			return c, ErrNotRandom
		}
		if c.HL != global.None {
			return c, f.s.store(c.HL, f.file.IndexBlock())
		}
	case controlSpecialStatus:
		c.A, c.DE = 0xFF, uint16(offset+f.blockSize()-f.cursor)
	case controlNotReadyTrap:
		f.s.program.notReadyTrap = c.HL
	case controlRefreshBuffer:
		f.fillUserBuffer()
	case controlRefreshDevice:
		if !f.buffer.isUsers() {
			break // the disk is never behind one of the system's buffers
		}
		if err := f.ready(NoWrite); err != nil {
			return c, err
		}
		return c, f.put(f.s.machine.Bytes(uint16(f.buffer), length), offset)
	default:
		return c, ErrNonRespondingDriver
	}
	return c, nil
}
