package udos

import (
	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// A program makes a request by pointing IY at a parameter vector: a block of memory
// with these fields.
const (
	vectorUnit       = 0
	vectorOp         = 1
	vectorData       = 2 // the address of the data
	vectorLength     = 4
	vectorOnDone     = 6 // where to go on after a request with opImmediate
	vectorOnError    = 8 // where to go on after an error, unless it is 0
	vectorCode       = 10
	vectorSupplement = 11 // the address of a further block, whose layout depends on the request
	vectorSize       = 13

	// opImmediate, added to a request's code, asks not to wait for the device. Here
	// every request is complete at once.
	opImmediate = 0x01
)

// FLOPPY has no supplement. That field holds the sector and the track, with the
// drive in the sector's upper bits.
const (
	vectorSector = vectorSupplement
	vectorTrack  = vectorSupplement + 1

	sectorBits = 5
	sectorMask = 1<<sectorBits - 1
)

// The supplement of ASSIGN and OPEN.
const (
	supplementMode   = 0 // OPEN's Mode, or ASSIGN's flags
	supplementDrive  = 1 // a digit, or * for any drive
	supplementLength = 2 // of the name
	supplementName   = 3

	// keepAssigned, in place of the name's length, makes OPEN take the assigned name.
	keepAssigned = 0xFF
)

// ASSIGN's flags.
const (
	assignToMaster  = 0x01 // link the unit to the master device
	assignFromField = 0x02 // the text to parse is in the supplement's name, and not in the data
	assignFormatted = 0x80 // the supplement is filled in, and there is no text to parse
)

// A vector is a parameter vector in the machine's memory.
type vector struct {
	cpu *z80.CPU
	at  uint16
}

func (p *processor) vectorAt(address uint16) vector { return vector{p.CPU, address} }

func (v vector) byte(field uint16) byte   { return v.cpu.Mem[v.at+field] }
func (v vector) word(field uint16) uint16 { return v.cpu.Word(v.at + field) }

func (v vector) unit() int          { return int(v.byte(vectorUnit)) }
func (v vector) op() Op             { return Op(v.byte(vectorOp) &^ opImmediate) }
func (v vector) immediate() bool    { return v.byte(vectorOp)&opImmediate != 0 }
func (v vector) data() uint16       { return v.word(vectorData) }
func (v vector) length() int        { return int(v.word(vectorLength)) }
func (v vector) code() Error        { return Error(v.byte(vectorCode)) }
func (v vector) supplement() uint16 { return v.word(vectorSupplement) }

func (v vector) setLength(length int) { v.cpu.SetWord(v.at+vectorLength, uint16(length)) }
func (v vector) setCode(code Error)   { v.cpu.Mem[v.at+vectorCode] = byte(code) }

// fill lays out a new request, and clears the other fields.
func (v vector) fill(unit int, op Op, data uint16, length int) {
	v.cpu.SetBytes(v.at, make([]byte, vectorSize))
	v.cpu.Mem[v.at+vectorUnit] = byte(unit)
	v.cpu.Mem[v.at+vectorOp] = byte(op)
	v.cpu.SetWord(v.at+vectorData, data)
	v.setLength(length)
}

// ioError returns the vector's completion code as an error on its unit.
func (v vector) ioError() error { return errorOnUnit(v.code(), v.unit()) }

// namesFile reports whether an ASSIGN or an OPEN brings a name of its own.
func (v vector) namesFile() bool { return v.cpu.Mem[v.supplement()+supplementLength] != keepAssigned }

// readRequest turns a program's vector into a request for a device.
func (p *processor) readRequest(v vector, d *device) *Request {
	r := &Request{Unit: v.unit(), Op: v.op(), Length: v.length()}
	// An address of 0 means that there is no attribute block, but memory can be saved from 0.
	if r.Op.sendsData() && (v.data() != 0 || r.Op == OpWriteBinary) {
		r.Data = p.Bytes(v.data(), r.Length)
	}
	if d == p.sys.devices.ndos && (r.Op == OpWriteBinary || r.Op == OpWriteCurrent) {
		r.beyond = p.Bytes(v.data()+uint16(r.Length), disk.MaxRecordLength)
	}
	if p.entered == entryOfRIO {
		r.usualLength = rioRecordLength
	}
	if d == p.sys.devices.floppy {
		r.Drive = int(v.byte(vectorSector) >> sectorBits)
		r.Address = Address{Track: v.byte(vectorTrack), Sector: v.byte(vectorSector) & sectorMask}
	} else {
		p.readSupplement(v, r)
	}
	return r
}

func (p *processor) readSupplement(v vector, r *Request) {
	at := v.supplement()
	switch r.Op {
	case OpAssign, OpOpen:
		r.Mode = Mode(p.Mem[at+supplementMode])
		r.Drive = driveOfLetter(p.Mem[at+supplementDrive])
		if v.namesFile() {
			r.Name = fs.NameString(p.countedAt(at + supplementLength))
		}
	case OpRename:
		r.Name = fs.NameString(p.countedAt(at))
	case OpReadDirect:
		r.Address = Address{Sector: p.Mem[at], Track: p.Mem[at+1]}
	case OpInitialize:
		if at != 0 {
			r.Name = p.textAt(at, syntax.Terminators)
		}
	}
}

// writeAnswer puts a driver's answer where the program expects it.
func (p *processor) writeAnswer(v vector, r *Request, err error) {
	supplement := v.supplement()
	if r.Op.returnsData() {
		p.SetBytes(v.data(), r.Data)
	}
	v.setLength(r.Length)
	if supplement == 0 {
		return
	}
	if r.located {
		p.SetBytes(supplement, r.Address.bytes())
	}
	if r.Op == OpOpen && r.Drive != AnyDrive {
		leftOpen := err == nil || p.sys.ndos.files[min(r.Unit, MaxUnit)] != nil
		if leftOpen {
			p.Mem[supplement+supplementDrive] = driveLetter(r.Drive)
		}
	}
}

// supplement returns the supplement with which a request goes to a driver in machine code.
func (r *Request) supplement() []byte {
	name, _ := fs.NameBytes(r.Name[:min(len(r.Name), maxCommandLength)]) // a text that has no bytes is left out
	switch r.Op {
	case OpAssign:
		return append([]byte{assignFormatted, driveLetter(r.Drive), byte(len(name))}, name...)
	case OpOpen:
		return []byte{byte(r.Mode), driveLetter(r.Drive), keepAssigned}
	case OpRename:
		return append([]byte{byte(len(name))}, name...)
	case OpInitialize:
		return append(name, '\r')
	}
	return r.Address.bytes()
}

// bytes returns a disk address as a supplement holds it. Its third byte is unused.
func (a Address) bytes() []byte { return []byte{a.Sector, a.Track, 0} }

// driveLetter returns the character that stands for a drive in a supplement.
func driveLetter(drive int) byte {
	if drive == AnyDrive {
		return '*'
	}
	return byte('0' + drive)
}

func driveOfLetter(letter byte) int {
	if letter == '*' {
		return AnyDrive
	}
	return int(letter - '0')
}
