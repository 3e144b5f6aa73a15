package udos

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// The parameter vector, at IY.
const (
	vectorUnit       = 0
	vectorOp         = 1
	vectorData       = 2
	vectorLength     = 4
	vectorOnDone     = 6
	vectorOnError    = 8
	vectorCode       = 10
	vectorSupplement = 11 // for FLOPPY, the sector and the track
	vectorSize       = 13

	opImmediate     = 0x01 // the caller wants to go on at vectorOnDone
	sectorDriveBits = 5    // FLOPPY's drive lies above the sector's number
)

// The supplemental vector of ASSIGN and OPEN.
const (
	supplementMode   = 0
	supplementDrive  = 1
	supplementLength = 2
	supplementName   = 3

	keepAssigned = 0xFF // as OPEN's length of the name

	// ASSIGN's flags, in place of the mode.
	assignToMaster  = 0x01
	assignFromField = 0x02 // the text to parse is in the name's field, and not the data
	assignFormatted = 0x80 // there is no text to parse
)

// conWorkArea is where CON leaves IX. EDIT depends on losing that register: it
// would otherwise turn a program that it refuses to edit into a text file.
const conWorkArea = 0x24A2

// callSystem is the entry SYSTEM: a request for a unit, or a command on unit 0.
func (s *System) callSystem(ctx context.Context) error {
	m := s.cpu
	vector, u := m.IY, s.Unit(int(m.Mem[m.IY+vectorUnit]))
	supplement := m.Word(vector + vectorSupplement)
	if u.number == systemUnit {
		return s.callCommand(ctx, vector)
	}
	if Op(m.Mem[vector+vectorOp]&^opImmediate) == OpAssign {
		var err error
		switch flags := m.Mem[supplement]; {
		case flags == assignFormatted|assignToMaster:
			err = u.link(s.master)
		case flags&assignFormatted != 0:
		case flags&assignFromField != 0:
			_, err = s.formatName(u, supplement+supplementName, supplement+supplementDrive, false)
		default:
			_, err = s.formatName(u, m.Word(vector+vectorData), supplement+supplementDrive, false)
		}
		if err != nil {
			return s.complete(vector, s.newCall(OpAssign.String()), err)
		}
	}
	return s.callUnit(ctx)
}

func (s *System) callCommand(ctx context.Context, vector uint16) error {
	m, call, interpret := s.cpu, s.newCall("COMMAND"), s.interpretSilently
	line := s.textAt(m.Word(vector+vectorData), "\r")
	if m.Mem[cellFlags]&flagAsTyped != 0 {
		m.Mem[cellFlags] &^= flagAsTyped
		interpret = s.interpret
	}
	call.Args = fmt.Sprintf("%q", line)
	err := interpret(ctx, line)
	if f, ok := errors.AsType[*failure](err); ok {
		err = f.ercode
	}
	return s.complete(vector, call, err)
}

// formatName links a unit to the device in the file name at text, and stores the
// drive, the name's length and the name at to. It returns the end of the text.
// If it is lenient, it leaves the check of the name's characters to the caller.
func (s *System) formatName(u *Unit, text, to uint16, lenient bool) (end uint16, err error) {
	text = s.skipSeparators(text)
	word := s.textAt(text, syntax.Delimiters)
	d, path, err := s.resolve(word)
	if err == ErrIllegalFileName && lenient && path.Name != "" && len(path.Name) <= disk.MaxName && isASCII(path.Name) {
		d, err = cmp.Or(s.activeDevice(path.Device), s.master), nil
	}
	if err == nil {
		err = u.link(d)
	}
	if err == nil {
		s.cpu.SetBytes(to, append([]byte{syntax.DriveName(path.Drive)[0], byte(len(path.Name))}, path.Name...))
	}
	return text + uint16(len(word)), err
}

// callUnit passes the vector at IY to its unit's driver as it stands.
func (s *System) callUnit(ctx context.Context) error {
	return s.callDevice(ctx, s.Unit(int(s.cpu.Mem[s.cpu.IY+vectorUnit])).device)
}

func (s *System) callDevice(ctx context.Context, d *device) error {
	vector := s.cpu.IY
	r := s.readVector(vector, d)
	call := s.newCall(r.Op.String())
	if d == nil {
		return s.complete(vector, call, ErrInvalidUnit)
	}
	if own, ok := d.driver.(machineDriver); ok {
		s.cpu.PC = own.entry
		return nil
	}
	call.Args = fmt.Sprintf("unit %d $%s, length %04X", r.Unit, d.name, r.Length)
	var err error
	if r.Op == OpAssign || r.Op == OpOpen {
		call.Args += fmt.Sprintf(", %q", syntax.DriveName(r.Drive)+"/"+r.Name)
	}
	named := Request{Unit: r.Unit, Op: OpAssign, Drive: r.Drive, Name: r.Name}
	if r.Op == OpOpen && r.named {
		err = s.serve(ctx, d, &named)
	}
	if err == nil {
		err = s.serve(ctx, d, r)
		s.writeAnswer(vector, r, err)
	}
	if d.driver == s.con {
		s.cpu.IX = conWorkArea
	}
	if r.Op != OpReadStatus && r.Op != OpWriteStatus {
		s.con.keyWait.Reset()
	}
	if err == nil && max(r.Warning, named.Warning) != 0 {
		err = max(r.Warning, named.Warning)
	}
	call.Result = fmt.Sprintf(", length %04X", s.cpu.Word(vector+vectorLength))
	return s.complete(vector, call, err)
}

func (s *System) readVector(vector uint16, d *device) *Request {
	m := s.cpu
	data, supplement := m.Word(vector+vectorData), m.Word(vector+vectorSupplement)
	r := &Request{Unit: int(m.Mem[vector+vectorUnit]), Op: Op(m.Mem[vector+vectorOp] &^ opImmediate), Length: int(m.Word(vector + vectorLength))}
	if writes := r.Op == OpWriteBinary || r.Op == OpWriteCurrent; writes && d != nil && d.driver == s.ndos {
		r.beyond = m.Bytes(data+uint16(r.Length), disk.MaxRecordLength)
	}
	if r.Op.sends() && (data != 0 || r.Op == OpWriteBinary) {
		r.Data = m.Bytes(data, r.Length)
	}
	counted := func(at uint16) string { return fs.NameString(m.Bytes(at+1, int(m.Mem[at]))) }
	switch {
	case d == s.installed["FLOPPY"]:
		sector := byte(supplement)
		r.Drive, r.Address = int(sector>>sectorDriveBits), Address{byte(supplement >> 8), sector & (1<<sectorDriveBits - 1)}
	case r.Op == OpAssign || r.Op == OpOpen:
		r.Mode, r.Drive = Mode(m.Mem[supplement+supplementMode]), AnyDrive
		if drive := m.Mem[supplement+supplementDrive]; drive != '*' {
			r.Drive = int(drive - '0')
		}
		if r.named = m.Mem[supplement+supplementLength] != keepAssigned; r.named {
			r.Name = counted(supplement + supplementLength)
		}
	case r.Op == OpRename:
		r.Name = counted(supplement)
	case r.Op == OpReadDirect:
		r.Address = Address{m.Mem[supplement+1], m.Mem[supplement]}
	case r.Op == OpInitialize && supplement != 0:
		r.Name = s.textAt(supplement, syntax.Terminators)
	}
	return r
}

func (s *System) writeAnswer(vector uint16, r *Request, err error) {
	m := s.cpu
	supplement := m.Word(vector + vectorSupplement)
	if r.Op.returns() {
		m.SetBytes(m.Word(vector+vectorData), r.Data)
	}
	m.SetWord(vector+vectorLength, uint16(r.Length))
	if r.located && supplement != 0 {
		m.SetBytes(supplement, []byte{r.Address.Sector, r.Address.Track, 0})
	}
	if r.Op == OpOpen && r.Drive != AnyDrive && supplement != 0 && (err == nil || s.ndos.files[min(r.Unit, MaxUnit)] != nil) {
		m.Mem[supplement+supplementDrive] = byte('0' + r.Drive)
	}
}

func (s *System) newCall(name string) shell.Call {
	return shell.Call{Name: name, Entry: s.cpu.PC, Caller: s.cpu.Word(s.cpu.SP)}
}

// complete tells the program the outcome, and goes on where its vector asks.
func (s *System) complete(vector uint16, call shell.Call, err error) error {
	m := s.cpu
	code, ok := codeOf(err)
	if err == nil {
		code = complete
	} else if !ok {
		return err
	}
	if s.config.Trace != nil {
		call.Result = fmt.Sprintf("%02X %v%s", byte(code), code, call.Result)
		s.config.Trace(call)
	}
	m.Mem[vector+vectorCode], m.A, m.IY = byte(code), byte(code), vector
	m.SetFlag(z80.FlagZ, code&failedBit == 0)
	if onError := m.Word(vector + vectorOnError); code&failedBit != 0 && onError != 0 {
		m.PC = onError
	} else if m.Mem[vector+vectorOp]&opImmediate != 0 && m.Mem[vector+vectorUnit] != systemUnit {
		m.PC = m.Word(vector + vectorOnDone)
	}
	return nil
}
