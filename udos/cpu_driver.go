package udos

import (
	"context"

	"example.com/dosfamily/udos/internal/disk"
)

// A machineDriver is a driver in Z80 code, which ACTIVATE has loaded from a disk.
type machineDriver struct {
	cpu   *processor
	entry uint16
}

// A request from Go has to be laid out in memory for such a driver. It goes where
// the original has the code of NDOS, which is unused here.
const (
	driverVector     = 0x2680
	driverSupplement = driverVector + vectorSize
	driverStack      = 0x2A00 // it grows downwards
	driverData       = driverStack
	driverDataSize   = disk.MaxRecordLength
)

func (d machineDriver) Handle(ctx context.Context, r *Request) error {
	if r.Op == OpReadBinary || r.Op == OpWriteBinary {
		return d.transfer(ctx, r)
	}
	r.Length = min(r.Length, driverDataSize)
	return d.call(ctx, r)
}

// transfer splits a long read or write into parts that fit at driverData.
func (d machineDriver) transfer(ctx context.Context, r *Request) error {
	total := r.Length
	r.Length = 0
	for {
		part := *r
		part.Length = min(total-r.Length, driverDataSize)
		part.Data = nil
		if r.Op == OpWriteBinary {
			part.Data = r.Data[r.Length:][:part.Length]
		}
		err := d.call(ctx, &part)
		r.Length += part.Length
		r.Warning = part.Warning
		if r.Op == OpReadBinary {
			r.Data = append(r.Data, part.Data...)
		}
		if err != nil || part.Length < driverDataSize || r.Length >= total {
			return err
		}
	}
}

// call runs the driver for one request. A program that is running notices nothing.
func (d machineDriver) call(ctx context.Context, r *Request) error {
	p, running := d.cpu, &d.cpu.sys.running
	registers := p.Registers
	if !running.programRuns() {
		p.SP = driverStack
	}
	running.programs++
	defer func() {
		running.programs--
		p.Registers = registers
	}()

	v := p.vectorAt(driverVector)
	v.fill(r.Unit, r.Op, driverData, r.Length)
	p.SetWord(driverVector+vectorSupplement, driverSupplement)
	p.SetBytes(driverSupplement, r.supplement())
	p.SetBytes(driverData, filledUp(r.Data, r.Length+1)) // an end mark follows the data
	p.IY = driverVector
	p.mirror.reconcile()
	defer p.mirror.reconcile()
	if err := p.Call(ctx, d.entry); err != nil {
		return err
	}

	r.Length = min(v.length(), driverDataSize)
	if r.Op.returnsData() {
		r.Data = p.Bytes(driverData, r.Length)
	}
	switch code := v.code(); {
	case code.failed():
		return code
	case code.fromDriver():
		r.Warning = code
	}
	return nil
}
