package ptdos

import (
	"context"
	"io"
	"strconv"
	"strings"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/disk"
)

// A ScanOp says what [System.Scan] is to do with the next argument.
type ScanOp byte

// The operations of the parameter scanner.
const (
	ScanCreateOpen ScanOp = 0x00 // PSCO: open a file, and create it if need be
	ScanOpen       ScanOp = 0x01 // PSOP
	ScanNewOpen    ScanOp = 0x02 // PSFCO: create a file that must not exist, and open it
	ScanCreate     ScanOp = 0x04 // PSC: create a file if need be
	ScanName       ScanOp = 0x05 // PSN: only read its name
	ScanNew        ScanOp = 0x06 // PSFC: create a file that must not exist
	ScanText       ScanOp = 0x08 // PSOPT: read up to a delimiter
	ScanValue      ScanOp = 0x85 // PSV: read a number, in hexadecimal unless it says otherwise
	ScanInBase     ScanOp = 0x95 // PSCN: read a number in a given base
	ScanCharacter  ScanOp = 0xA5 // PSONE

	scanFromMemory ScanOp = 0x40 // added to any of them by machine code
)

var scanSymbols = [...]struct {
	symbol string
	code   ScanOp
}{
	{"PSCO", ScanCreateOpen}, {"PSOP", ScanOpen}, {"PSFCO", ScanNewOpen}, {"PSC", ScanCreate}, {"PSN", ScanName}, {"PSFC", ScanNew},
	{"PSOPT", ScanText}, {"PSV", ScanValue}, {"PSONE", ScanCharacter}, {"PSCN", ScanInBase | scanFromMemory},
}

const (
	scanBufferSize = 20
	delimiters     = ",;\r\x00"
)

// A ScanRequest is the input of [System.Scan].
type ScanRequest struct {
	Op   ScanOp
	From io.ByteReader // if nil, the command interpreter's input file
	Base int           // for ScanInBase
	Spec Spec          // for a file that is created
}

// Scanned is the result of [System.Scan].
type Scanned struct {
	Text    string // without blanks and the delimiter; empty if that came first
	Last    byte   // the character that ended it
	Illegal bool   // that is no delimiter, but cannot be part of a name
	Value   uint16 // the number, or the number of the file
}

// errUnscannable is a fault of the argument itself, and not of the file that it names.
var errUnscannable = complaint{ErrSyntax, ErrSyntax.Error()}

// Scan reads one argument of up to 19 characters, as the parameter scanner does
// (PSCAN). A comma, a semicolon, CR or NUL ends it. For a file, #n is a decimal
// file number, on which nothing is done.
func (s *System) Scan(ctx context.Context, request ScanRequest) (result Scanned, err error) {
	if s.start(); request.From == nil {
		if request.From, err = s.input(ctx); err != nil {
			return result, err
		}
	}
	op := request.Op
	isFile := op <= ScanNew && op != 3
	if !isFile && op != ScanText && op != ScanValue && op != ScanInBase && op != ScanCharacter {
		return result, ErrIllegalOperation
	}
	if result, err = scanText(request.From, op, isFile); err != nil || result.Text == "" || result.Illegal {
		return result, err
	}
	ok := true
	switch digits, numbered := strings.CutPrefix(result.Text, "#"); {
	case op == ScanValue:
		result.Value, ok = parseNumber(result.Text, 16)
	case op == ScanInBase:
		value, err := strconv.ParseUint(result.Text, max(request.Base, 1), 16)
		result.Value, ok = uint16(value), err == nil
	case isFile && numbered:
		value, err := strconv.ParseUint(digits, 10, 8)
		result.Value, ok = uint16(value), err == nil
	case isFile:
		result.Value, err = s.scanFile(ctx, result.Text, request)
	}
	if !ok {
		result.Value, err = 0, errUnscannable
	}
	return result, err
}

func scanText(from io.ByteReader, op ScanOp, isFile bool) (result Scanned, err error) {
	var text []byte
	for skipped := 0; len(text) < scanBufferSize && skipped < memorySize; {
		if result.Last, err = from.ReadByte(); err != nil {
			return result, err
		}
		switch c := result.Last; {
		case strings.IndexByte(blanks, c) >= 0:
			skipped++
			continue
		case strings.IndexByte(delimiters, c) >= 0:
			return result, nil
		case isFile && !disk.NameChar(rune(c)) && c != '/' && !strings.HasPrefix(result.Text+string(rune(c)), "#"):
			result.Illegal = true
			return result, nil
		}
		text = append(text, result.Last)
		if result.Text = string(text); op == ScanCharacter {
			return result, nil
		}
	}
	return result, errUnscannable
}

func (s *System) scanFile(ctx context.Context, name string, request ScanRequest) (number uint16, err error) {
	op := request.Op
	if op == ScanNew || op == ScanNewOpen || (op == ScanCreate || op == ScanCreateOpen) && !s.exists(name) {
		err = s.Create(name, request.Spec)
	}
	if err != nil || op > ScanNewOpen {
		return 0, err
	}
	f, err := s.Open(ctx, name, StaticBuffer)
	if err != nil {
		return 0, err
	}
	return uint16(f.number), nil
}

// memoryReader reads at HL, and moves it on.
type memoryReader struct{ m *z80.Machine }

func (r memoryReader) ReadByte() (byte, error) {
	address := r.m.HL()
	r.m.SetHL(address + 1)
	return r.m.Mem[address], nil
}

// pscan reports every error by the carry flag, whatever the traps say.
func (r *request) pscan() error {
	m, buffer := r.m, r.m.DE()
	request := ScanRequest{Op: ScanOp(m.A) &^ scanFromMemory, Base: int(m.B), Spec: r.spec(buffer - specSize)}
	if ScanOp(m.A)&scanFromMemory != 0 {
		request.From = memoryReader{m}
	}
	result, err := r.Scan(r.ctx, request)
	code, _, coded := codeOf(err)
	if err != nil && !coded {
		return err
	}
	text, numeric := result.Text, request.Op == ScanValue || request.Op == ScanInBase
	if numeric {
		text = strings.Replace(text, ":", "\x00", 1)
	}
	m.SetBytes(buffer, []byte(text + "\x00")[:min(len(text)+1, scanBufferSize)])
	m.A, m.C = result.Last, byte(len(text))
	m.SetFlag(z80.FlagC, err != nil)
	m.SetFlag(z80.FlagZ, err == nil && text == "" && !result.Illegal)
	switch {
	case err == errUnscannable:
		m.E = 0
	case err != nil:
		m.E = byte(code)
	case numeric:
		m.SetDE(result.Value)
	case result.Illegal, text == "" && request.Op <= ScanNew:
		m.E = 0xFF // no file
	case request.Op <= ScanNew:
		m.E = byte(result.Value)
	}
	return nil
}
