package ptdos

import (
	"context"
	"io"
	"strconv"
	"strings"

	"example.com/dosfamily/ptdos/internal/args"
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

// takesFile reports an operation whose argument is a file.
func (op ScanOp) takesFile() bool {
	return op.opens() || op == ScanCreate || op == ScanName || op == ScanNew
}

func (op ScanOp) opens() bool { return op == ScanCreateOpen || op == ScanOpen || op == ScanNewOpen }

func (op ScanOp) takesNumber() bool { return op == ScanValue || op == ScanInBase }

const (
	scanBufferSize = 20
	scanDelimiters = ",;\r\x00"
)

// errUnscannable is a fault of the argument itself, and not of the file that it names.
var errUnscannable = complaint{ErrSyntax, ErrSyntax.Error()}

// Scan reads one argument of up to 19 characters, as the parameter scanner does
// (PSCAN). A comma, a semicolon, CR or NUL ends it. For a file, #n is a decimal
// file number, on which nothing is done.
func (s *System) Scan(ctx context.Context, request ScanRequest) (Scanned, error) {
	s.start()
	if request.From == nil {
		input, err := s.commandInput(ctx)
		if err != nil {
			return Scanned{}, err
		}
		request.From = input
	}
	op := request.Op
	if !op.takesFile() && !op.takesNumber() && op != ScanText && op != ScanCharacter {
		return Scanned{}, ErrIllegalOperation
	}
	result, err := scanText(request.From, op)
	if err != nil || result.Text == "" || result.Illegal {
		return result, err
	}
	result.Value, err = s.scanValue(ctx, result.Text, request)
	return result, err
}

// scanText reads an argument's characters, and skips the blanks among them.
func scanText(from io.ByteReader, op ScanOp) (result Scanned, err error) {
	for skipped := 0; len(result.Text) < scanBufferSize && skipped < memorySize; {
		if result.Last, err = from.ReadByte(); err != nil {
			return result, err
		}
		char := string([]byte{result.Last})
		fitsFile := disk.NameChar(rune(result.Last)) || char == "/" || args.IsFileNumber(result.Text+char)
		switch {
		case strings.Contains(args.Blanks, char):
			skipped++
			continue
		case strings.Contains(scanDelimiters, char):
			return result, nil
		case op.takesFile() && !fitsFile:
			result.Illegal = true
			return result, nil
		}
		result.Text += char
		if op == ScanCharacter {
			return result, nil
		}
	}
	return result, errUnscannable
}

// scanValue returns the number that an argument gives, or the number of its file.
func (s *System) scanValue(ctx context.Context, text string, request ScanRequest) (uint16, error) {
	switch op := request.Op; {
	case op == ScanValue:
		if value, ok := args.ParseNumber(text, 16); ok {
			return value, nil
		}
		return 0, errUnscannable
	case op == ScanInBase:
		return scanDigits(text, max(request.Base, 1), 16) // strconv would take base 0 to mean any
	case op.takesFile() && args.IsFileNumber(text):
		return scanDigits(text[1:], 10, 8)
	case op.takesFile():
		return s.scanFile(ctx, text, request)
	}
	return 0, nil
}

func scanDigits(digits string, base, bits int) (uint16, error) {
	value, err := strconv.ParseUint(digits, base, bits)
	if err != nil {
		return 0, errUnscannable
	}
	return uint16(value), nil
}

// scanFile creates and opens a file, as far as the operation asks.
func (s *System) scanFile(ctx context.Context, name string, request ScanRequest) (number uint16, err error) {
	op := request.Op
	mustBeNew := op == ScanNew || op == ScanNewOpen
	mayBeNew := op == ScanCreate || op == ScanCreateOpen
	if mustBeNew || mayBeNew && !s.exists(name) {
		if err := s.Create(name, request.Spec); err != nil {
			return 0, err
		}
	}
	if !op.opens() {
		return 0, nil
	}
	f, err := s.Open(ctx, name, StaticBuffer)
	if err != nil {
		return 0, err
	}
	return uint16(f.number), nil
}
