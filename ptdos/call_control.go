package ptdos

import "example.com/dosfamily/ptdos/internal/global"

// deviceReady is what controlSpecialStatus gives in A for a disk.
const deviceReady = 0xFF

// Control passes a request to the file's driver (CTLOP).
func (f *File) Control(c Control) (Control, error) {
	if err := f.ready(0); err != nil {
		return c, err
	}
	if f.device != nil {
		return f.device.driver.Control(f.ctx, c)
	}
	switch c.Operation {
	case controlStatus:
		c = c.withStatus(byte(f.protection), 0)
	case controlLoadIndex:
		return c, f.loadIndex(c.HL)
	case controlSpecialStatus:
		offset, _ := f.currentBlock()
		c.A = deviceReady
		c.DE = uint16(offset + f.blockSize() - f.cursor) // the room left in the block
	case controlNotReadyTrap:
		f.sys.traps.notReady = c.HL
	case controlRefreshBuffer:
		f.fillUserBuffer()
	case controlRefreshDevice:
		return c, f.writeUserBuffer()
	default:
		return c, ErrNonRespondingDriver
	}
	return c, nil
}

// loadIndex copies a random file's index to an address in memory.
func (f *File) loadIndex(address uint16) error {
	if f.file.Index() == 0 {
		return ErrNotRandom
	}
	if address == global.None {
		return nil
	}
	return f.sys.store(address, f.file.IndexBlock())
}

// writeUserBuffer writes the current block from the buffer that a program gave
// for the file. The system's own buffers never differ from the disk.
func (f *File) writeUserBuffer() error {
	if !f.buffer.isUsers() {
		return nil
	}
	if err := f.ready(NoWrite); err != nil {
		return err
	}
	offset, length := f.currentBlock()
	return f.writeAt(f.sys.machine.Bytes(uint16(f.buffer), length), offset)
}
