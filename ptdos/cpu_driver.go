package ptdos

import (
	"context"
	"io"

	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/image"
)

// A device file starts with the driver table, which has these offsets. All but
// the block size and the flag for immediate writing are addresses of routines.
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

// A driver's routine can return in two ways. A plain RET is the first return,
// which for a transfer means the end of the file. For success it returns three
// bytes further on, and so arrives at secondReturn.
const secondReturn = exitAddress + jumpSize

func (p *processor) noteSecondReturn(context.Context) error {
	p.PC = exitAddress
	p.tookSecondReturn = true
	return nil
}

// A codeDriver is a Driver whose routines are a device file's 8080 code.
type codeDriver struct {
	cpu    *processor
	table  uint16 // the address at which the code is loaded
	size   uint16 // the code's length
	buffer uint16 // the address of the block that is read or written
}

// loadDriver loads a device file's first segment.
func (p *processor) loadDriver(file *disk.File, buffer Buffer) (Driver, error) {
	data, err := file.Contents()
	if err != nil {
		return nil, fromDisk(err)
	}
	program, _ := image.Parse(data) // what follows the first segment does not matter
	if len(program.Segments) == 0 || len(program.Segments[0].Data) < tableSize {
		return nil, ErrBadDeviceFile
	}
	code := program.Segments[0]
	d := &codeDriver{cpu: p, table: code.Address, size: uint16(len(code.Data)), buffer: transferArea}
	if buffer.isUsers() {
		d.buffer = uint16(buffer)
	}
	return d, p.sys.store(code.Address, code.Data)
}

// A driverResult is what a driver's routine has left behind.
type driverResult struct {
	Control
	second bool // it took its second return
}

// call runs the routine of a table entry, with these registers and with words
// under its return address. The program's own registers are kept.
func (d *codeDriver) call(ctx context.Context, entry uint16, registers Control, stacked ...uint16) (driverResult, error) {
	p := d.cpu
	address := p.Word(d.table + entry)
	if address == 0 {
		return driverResult{Control: registers}, ErrIllegalDriverAccess
	}
	saved := p.Registers
	p.driverDepth++
	defer func() {
		p.Registers = saved
		p.driverDepth--
		p.tookSecondReturn = false
	}()
	p.A, p.B = registers.Operation, registers.Operation
	p.SetDE(registers.DE)
	p.SetHL(registers.HL)
	for _, word := range stacked {
		p.Push(word)
	}
	p.tookSecondReturn = false
	err := p.sys.console.call(ctx, address)
	return driverResult{Control{registers.Operation, p.A, p.DE(), p.HL()}, p.tookSecondReturn}, err
}

// transfer runs a routine that takes the buffer's address in HL and a count in
// DE. The routine leaves a block in the buffer, and its length in HL.
func (d *codeDriver) transfer(ctx context.Context, entry uint16, block []byte, count int) (int, error) {
	result, err := d.call(ctx, entry, Control{HL: d.buffer, DE: uint16(count)})
	if err != nil {
		return 0, err
	}
	n := int(result.HL)
	if !result.second && (n > len(block) || result.HL == d.buffer) {
		n = 0 // with its first return it need not have set HL
	}
	copy(block, d.cpu.Bytes(d.buffer, min(n, len(block))))
	if !result.second && entry != tableRewind {
		return n, io.EOF
	}
	return n, nil
}

// signal runs a routine that has only one return, and no result. It gets the
// buffer's address in HL, and its size in DE.
func (d *codeDriver) signal(ctx context.Context, entry uint16) error {
	_, err := d.call(ctx, entry, Control{HL: d.buffer, DE: uint16(d.BlockSize())})
	return err
}

func (d *codeDriver) BlockSize() int  { return int(d.cpu.Word(d.table + tableBlockSize)) }
func (d *codeDriver) Immediate() bool { return d.cpu.Mem[d.table+tableImmediate] != 0 }

func (d *codeDriver) Init(ctx context.Context) error    { return d.signal(ctx, tableInit) }
func (d *codeDriver) Close(ctx context.Context) error   { return d.signal(ctx, tableClose) }
func (d *codeDriver) EndFile(ctx context.Context) error { return d.signal(ctx, tableEndFile) }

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
	d.cpu.SetBytes(d.buffer, data)
	result, err := d.call(ctx, tableWrite, Control{HL: d.buffer, DE: uint16(len(data))})
	if err == nil && !result.second {
		return io.EOF
	}
	return err
}

func (d *codeDriver) WriteBlockReadNext(ctx context.Context, block []byte, count int) (int, error) {
	d.cpu.SetBytes(d.buffer, block[:count])
	return d.transfer(ctx, tableWriteRead, block, count)
}

// Seek passes the position on the stack, and in A what the program had in B.
func (d *codeDriver) Seek(ctx context.Context, position uint16, isBlock bool) error {
	registers := Control{HL: d.buffer, DE: uint16(d.BlockSize())}
	if isBlock {
		registers.Operation = max(d.cpu.seekKind, 1)
	}
	result, err := d.call(ctx, tableSeek, registers, position)
	if err == nil && !result.second {
		return ErrOutOfRange
	}
	return err
}

func (d *codeDriver) Control(ctx context.Context, request Control) (Control, error) {
	result, err := d.call(ctx, tableControl, request)
	return result.Control, err
}
