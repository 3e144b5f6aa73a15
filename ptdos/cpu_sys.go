package ptdos

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"

	"example.com/dosfamily/ptdos/internal/disk"
)

// systemCall serves SYS, the entry point for most calls.
func (r *request) systemCall() error {
	op := operation(r.inline(0))
	if !op.exists() {
		return r.conclude(op, operationSize, ErrIllegalOperation)
	}
	r.call.Name = operationNames[op].symbol
	if op.takesName() {
		if err := r.reloadDrives(); err != nil {
			return r.conclude(op, operationSize, err)
		}
	}
	err := r.perform(op)
	if err == nil && op.finishesWithFile() {
		err = r.sys.drives.Save()
	}
	return r.conclude(op, operationSize, r.runNotReadyTrap(err))
}

// reloadDrives takes in what has changed on the host. A command does that at its
// start, but a program such as BASIC may run for hours. Open files find their place
// on the new disk. A driver's calls change nothing, since a command is under way.
func (p *processor) reloadDrives() error {
	if p.driverDepth > 0 {
		return nil
	}
	for unit := range p.sys.drives.All() {
		if err := p.sys.drives.Reload(unit); err != nil {
			return err
		}
	}
	return nil
}

// takesName reports an operation that looks for a file in a directory.
func (op operation) takesName() bool {
	switch op {
	case opCreate, opOpen, opKill, opInfo, opChangeType, opChangeAttributes, opChangeName:
		return true
	}
	return false
}

// finishesWithFile reports an operation after which the host gets the changes.
func (op operation) finishesWithFile() bool {
	switch op {
	case opCreate, opKill, opClose, opCloseAll, opChangeType, opChangeAttributes, opChangeName:
		return true
	}
	return false
}

// perform takes an operation's arguments from the registers, and makes the Go call.
func (r *request) perform(op operation) error {
	switch op {
	case opCreate:
		return r.sys.Create(r.nameAt(r.DE()+specSize), r.specAt(r.DE()))
	case opOpen:
		return r.open()
	case opKill:
		return r.sys.Kill(r.nameAt(r.DE()))
	case opRead:
		return r.read(noDelimiter)
	case opReadDelimited:
		return r.read(int(r.L))
	case opWrite:
		return r.write(noDelimiter)
	case opWriteDelimited:
		return r.write(int(r.L))
	case opSpace:
		return r.space(noDelimiter)
	case opSpaceDelimited:
		return r.space(int(r.L))
	case opEndFile:
		return r.onFile((*File).EndFile)
	case opClose:
		return r.onFile((*File).Close)
	case opCloseAll:
		return r.sys.CloseAll(r.ctx, int(r.A))
	case opChangeType:
		return r.sys.ChangeType(r.nameAt(r.DE()), Type(r.H))
	case opChangeAttributes:
		return r.sys.ChangeAttributes(r.nameAt(r.DE()), Protection(r.H))
	case opChangeName:
		return r.sys.ChangeName(r.nameAt(r.DE()), r.nameAt(r.HL()))
	case opInfo:
		return r.info()
	case opSetUnit:
		return r.sys.SetUnit(int(r.A))
	case opSeek:
		return r.onFile(r.seek)
	case opRandomize:
		return r.onFile((*File).Randomize)
	case opControl:
		return r.onFile(r.control)
	case opReturn:
		return errReturned
	case opReturnAndSetTrap:
		r.sys.traps.nextReturn = new(r.HL())
		return errReturned
	case opReset, opShortReset:
		return r.reset()
	case opAbort:
		return r.abort()
	}
	return ErrIllegalOperation
}

// onFile acts on the file whose number is in A.
func (r *request) onFile(do func(*File) error) error {
	f, err := r.sys.File(r.ctx, r.A)
	if err != nil {
		return err
	}
	return do(f)
}

// nameAt returns the file name at an address. It ends at a NUL, or after the one
// digit of a unit.
func (r *request) nameAt(address uint16) string {
	name := []byte(stringAt(r.Machine, address, scanBufferSize))
	for i := range name {
		name[i] &^= parityBit
	}
	if slash := bytes.IndexByte(name, '/'); slash >= 0 {
		name = name[:min(slash+len("/0"), len(name))]
	}
	r.call.Args += fmt.Sprintf("%q ", name)
	return string(name)
}

// A Spec in memory is a type, a block size and attributes, at these offsets.
const (
	specTypeAt       = 0
	specBlockSizeAt  = 1
	specProtectionAt = 3
	specSize         = 4
)

func (r *request) specAt(address uint16) Spec {
	return Spec{
		Type:       Type(r.Mem[address+specTypeAt]),
		BlockSize:  int(r.Word(address + specBlockSizeAt)),
		Protection: Protection(r.Mem[address+specProtectionAt]),
	}
}

// open gives the file's number in A and its type in B. For an 8080 driver it
// also gives the code's length in DE and its address in HL.
func (r *request) open() error {
	f, err := r.sys.Open(r.ctx, r.nameAt(r.DE()), Buffer(r.HL()))
	if err != nil {
		return err
	}
	r.A = f.number
	r.B = byte(f.fileType())
	if f.device != nil {
		if driver, ok := f.device.driver.(*codeDriver); ok {
			r.SetDE(driver.size)
			r.SetHL(driver.table)
		}
	}
	return nil
}

// read reads BC bytes to the address in DE.
func (r *request) read(delimiter int) error {
	return r.onFile(func(f *File) error {
		n, err := f.readToMemory(r.DE(), int(r.BC()), delimiter)
		r.advance(n)
		return err
	})
}

// write writes BC bytes from the address in DE.
func (r *request) write(delimiter int) error {
	return r.onFile(func(f *File) error {
		data, _ := delimit(r.Bytes(r.DE(), int(r.BC())), delimiter)
		n, err := f.Write(data)
		r.advance(n)
		return err
	})
}

// advance leaves the next address in DE, and what is left of the count in BC.
func (r *request) advance(transferred int) {
	r.SetDE(r.DE() + uint16(transferred))
	r.SetBC(r.BC() - uint16(transferred))
}

// What register D asks of a move. Any other value moves forwards.
const (
	spaceToStart   = 0x00
	spaceToEnd     = 0xFF
	spaceBackwards = 0x80 // and any value above it
)

// space moves the cursor by BC bytes, and leaves in BC what it could not pass.
func (r *request) space(delimiter int) error {
	return r.onFile(func(f *File) error {
		distance := int(r.BC())
		switch {
		case r.D == spaceToStart:
			return f.Rewind()
		case r.D == spaceToEnd:
			return f.SpaceToEnd()
		case r.D >= spaceBackwards:
			distance = -distance
		}
		passed, err := f.space(distance, delimiter)
		r.SetBC(r.BC() - uint16(passed))
		return err
	})
}

// seek goes to the byte in HL, or to that block if B is not 0.
func (r *request) seek(f *File) error {
	r.seekKind = r.B
	defer func() { r.seekKind = 0 }()
	return f.seek(r.HL(), r.B != 0)
}

// An infoBlock is a FileInfo as a program finds it in memory.
type infoBlock struct {
	ID, Index, First, Blocks uint16
	_                        byte
	Open                     bool
	_                        byte
	Type                     Type
	BlockSize                uint16
	Protection               Protection
	Name                     [disk.NameLength + 1]byte
}

// info describes the file that DE names, at the address in HL.
func (r *request) info() error {
	info, err := r.sys.Info(r.nameAt(r.DE()))
	if errors.Is(err, ErrFileNotFound) {
		return graded{ErrFileNotFound, levelWarning} // to ask is no mistake
	}
	if err != nil {
		return err
	}
	block := infoBlock{
		ID: info.ID, Index: info.Index, First: info.First, Blocks: uint16(info.Blocks), Open: info.Open,
		Type: info.Type, BlockSize: uint16(info.BlockSize), Protection: info.Protection,
	}
	copy(block.Name[:], info.Name)
	data, _ := binary.Append(nil, binary.LittleEndian, block) // it fails only for a type of no fixed size
	return r.sys.store(r.HL(), data)
}

func (r *request) control(f *File) error {
	answer, err := f.Control(Control{Operation: r.B, A: r.A, DE: r.DE(), HL: r.HL()})
	if err != nil {
		return err
	}
	r.A = answer.A
	r.SetDE(answer.DE)
	r.SetHL(answer.HL)
	return nil
}

func (r *request) abort() error {
	code := Error(r.A)
	if err := r.sys.Abort(r.ctx, code, r.B, r.HL()); err != nil {
		return err
	}
	return endedBy(code)
}
