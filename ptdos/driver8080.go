package ptdos

import (
	"context"
	"io"

	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/image"
)

// The driver table, with which a device file starts. Most entries are addresses.
const (
	tableRead      = 0
	tableReadNext  = 2
	tableReadLast  = 4
	tableWriteRead = 6
	tableWrite     = 8
	tableRewind    = 10
	tableEndFile   = 12
	tableClose     = 14
	tableSeek      = 16
	tableControl   = 18
	tableBlockSize = 20
	tableImmediate = 22
	tableInit      = 23
	tableSize      = 25
)

// secondReturn is where a driver arrives that skips the JMP after its caller's CALL.
const secondReturn = exitAddress + jumpSize

// A codeDriver is a device file's 8080 code, loaded in memory.
type codeDriver struct {
	s           *System
	table, size uint16
	buffer      uint16
}

func (f *fcb) isCodeDevice() bool {
	if f.device == nil {
		return false
	}
	_, ok := f.device.driver.(*codeDriver)
	return ok
}

// loadDriver loads a device file's first segment.
func (s *System) loadDriver(file *disk.File, buffer Buffer) (*codeDriver, error) {
	data, err := file.Contents()
	if err != nil {
		return nil, translate(err)
	}
	m, _ := image.Parse(data) // what follows the first segment does not matter
	if len(m.Segments) == 0 || len(m.Segments[0].Data) < tableSize {
		return nil, ErrBadDeviceFile
	}
	code := m.Segments[0]
	d := &codeDriver{s, code.Address, uint16(len(code.Data)), transferArea}
	if buffer.isUsers() {
		d.buffer = uint16(buffer)
	}
	return d, s.store(code.Address, code.Data)
}

// call runs an entry with these registers. It returns them as the driver left
// them, and whether it took its second return.
func (d *codeDriver) call(ctx context.Context, entry uint16, c Control, stacked ...uint16) (_ Control, second bool, err error) {
	m := d.s.machine
	address := m.Word(d.table + entry)
	if address == 0 {
		return c, false, ErrIllegalDriverAccess
	}
	saved := m.Registers
	d.s.program.drivers++
	defer func() { m.Registers, d.s.program.drivers = saved, d.s.program.drivers-1 }()
	m.A, m.B = c.Operation, c.Operation
	m.SetDE(c.DE)
	m.SetHL(c.HL)
	for _, word := range stacked {
		m.Push(word)
	}
	d.s.program.secondReturn = false
	err = m.Call(ctx, address)
	second, d.s.program.secondReturn = d.s.program.secondReturn, false
	return Control{c.Operation, m.A, m.DE(), m.HL()}, second, err
}

// transfer runs an entry that takes the buffer's address and a count, and that
// leaves a block there. Its first return means the end of the file.
func (d *codeDriver) transfer(ctx context.Context, entry uint16, block []byte, count int) (int, error) {
	c, second, err := d.call(ctx, entry, Control{HL: d.buffer, DE: uint16(count)})
	n := int(c.HL)
	if err != nil {
		return 0, err
	}
	if !second && n > len(block) {
		n = 0 // it need not have set HL
	}
	copy(block, d.s.machine.Bytes(d.buffer, min(n, len(block))))
	if !second && entry != tableRewind {
		return n, io.EOF
	}
	return n, nil
}

func (d *codeDriver) plain(ctx context.Context, entry uint16) error {
	_, _, err := d.call(ctx, entry, Control{HL: d.buffer})
	return err
}

func (d *codeDriver) BlockSize() int  { return int(d.s.machine.Word(d.table + tableBlockSize)) }
func (d *codeDriver) Immediate() bool { return d.s.machine.Mem[d.table+tableImmediate] != 0 }

func (d *codeDriver) Init(ctx context.Context) error    { return d.plain(ctx, tableInit) }
func (d *codeDriver) Close(ctx context.Context) error   { return d.plain(ctx, tableClose) }
func (d *codeDriver) EndFile(ctx context.Context) error { return d.plain(ctx, tableEndFile) }

func (d *codeDriver) ReadBlock(ctx context.Context, block []byte) (int, error) {
	return d.transfer(ctx, tableRead, block, len(block))
}

func (d *codeDriver) ReadNextBlock(ctx context.Context, block []byte) (int, error) {
	return d.transfer(ctx, tableReadNext, block, len(block))
}

func (d *codeDriver) ReadLastBlock(ctx context.Context, block []byte) (int, error) {
	return d.transfer(ctx, tableReadLast, block, len(block))
}

func (d *codeDriver) Rewind(ctx context.Context, block []byte) (int, error) {
	return d.transfer(ctx, tableRewind, block, len(block))
}

func (d *codeDriver) WriteBlock(ctx context.Context, data []byte) error {
	d.s.machine.SetBytes(d.buffer, data)
	_, second, err := d.call(ctx, tableWrite, Control{HL: d.buffer, DE: uint16(len(data))})
	if err == nil && !second {
		return io.EOF
	}
	return err
}

func (d *codeDriver) WriteBlockReadNext(ctx context.Context, block []byte, count int) (int, error) {
	d.s.machine.SetBytes(d.buffer, block[:count])
	return d.transfer(ctx, tableWriteRead, block, count)
}

func (d *codeDriver) Seek(ctx context.Context, position uint16, isBlock bool) error {
	c := Control{HL: d.buffer, DE: uint16(d.BlockSize())}
	if isBlock {
		c.Operation = 1
	}
	_, second, err := d.call(ctx, tableSeek, c, position)
	if err == nil && !second {
		return ErrOutOfRange
	}
	return err
}

func (d *codeDriver) Control(ctx context.Context, request Control) (Control, error) {
	answer, _, err := d.call(ctx, tableControl, request)
	return answer, err
}
