package udos

import (
	"context"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// A machineDriver is a driver in Z80 code.
type machineDriver struct {
	sys   *System
	entry uint16
}

// Where a request to such a driver is laid out: in the space of NDOS's code.
const (
	driverVector     = 0x2680
	driverSupplement = driverVector + vectorSize
	driverStack      = 0x2A00
	driverData       = driverStack
	driverDataSize   = disk.MaxRecordLength
)

// Handle splits a long transfer, since there is room for one long record.
func (d machineDriver) Handle(ctx context.Context, r *Request) error {
	if r.Op != OpReadBinary && r.Op != OpWriteBinary {
		r.Length = min(r.Length, driverDataSize)
		return d.call(ctx, r)
	}
	total, data := r.Length, r.Data
	r.Length = 0
	for offset := 0; ; offset += driverDataSize {
		part := *r
		if part.Length, part.Data = min(total-offset, driverDataSize), nil; r.Op.sends() {
			part.Data = data[offset:][:part.Length]
		}
		err := d.call(ctx, &part)
		if r.Length, r.Warning = r.Length+part.Length, part.Warning; r.Op.returns() {
			r.Data = append(r.Data, part.Data...)
		}
		if err != nil || part.Length < driverDataSize || offset+driverDataSize >= total {
			return err
		}
	}
}

func (d machineDriver) call(ctx context.Context, r *Request) error {
	s, m := d.sys, d.sys.cpu
	defer func(registers z80.Registers) { m.Registers = registers; s.programs-- }(m.Registers)
	if s.programs++; s.programs == 1 {
		m.SP = driverStack
	}
	m.SetBytes(driverVector, make([]byte, vectorSize))
	m.IY, m.Mem[driverVector+vectorUnit], m.Mem[driverVector+vectorOp] = driverVector, byte(r.Unit), byte(r.Op)
	m.SetWord(driverVector+vectorData, driverData)
	m.SetWord(driverVector+vectorLength, uint16(r.Length))
	m.SetWord(driverVector+vectorSupplement, driverSupplement)
	m.SetBytes(driverData, filledUp(r.Data, r.Length+1))
	m.SetBytes(driverSupplement, r.supplement())
	if err := m.Call(ctx, d.entry); err != nil {
		return err
	}
	if r.Length = min(int(m.Word(driverVector+vectorLength)), driverDataSize); r.Op.returns() {
		r.Data = m.Bytes(driverData, r.Length)
	}
	switch code := Error(m.Mem[driverVector+vectorCode]); {
	case code&failedBit != 0:
		return code
	case code > complete:
		r.Warning = code
	}
	return nil
}

func (r *Request) supplement() []byte {
	name, _ := fs.NameBytes(r.Name[:min(len(r.Name), maxCommandLength)]) // what is no name is left out
	drive := syntax.DriveName(r.Drive)[0]
	switch r.Op {
	case OpAssign:
		return append([]byte{assignFormatted, drive, byte(len(name))}, name...)
	case OpOpen:
		return []byte{byte(r.Mode), drive, keepAssigned}
	case OpRename:
		return append([]byte{byte(len(name))}, name...)
	case OpInitialize:
		return append(name, '\r')
	}
	return []byte{r.Address.Sector, r.Address.Track, 0}
}
