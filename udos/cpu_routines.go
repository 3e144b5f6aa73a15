package udos

import (
	"bytes"
	"context"
	"fmt"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/syntax"
)

// Where the private routines keep their results.
const (
	nameCopy      = 0x1223
	consoleVector = 0x129E
)

// privateRoutines lie inside OS, the original's command interpreter. The manual does
// not have them, but the commands on the original's disks call them.
func (p *processor) privateRoutines() []routine {
	return []routine{
		{0x15A5, "REPORT I/O ERROR", p.reportIOError},
		{0x1608, "", p.callSystem},
		{0x1713, "CONSOLE IN", p.consoleRequest(ConsoleIn)},
		{0x1717, "CONSOLE OUT", p.consoleRequest(ConsoleOut)},
		{0x1933, "IS DELIMITER", p.characterTest(syntax.Delimiters)},
		{0x1937, "IS TERMINATOR", p.characterTest(syntax.Terminators)},
		{0x199C, "PARSE NAME", simple(p.parseName)},
		{0x1AAC, "CHECK NAME", simple(p.checkName)},
		{0x1B04, "SEARCH", simple(p.search)},
		{0x1B3A, "", p.callUnit},
		{0x1BFD, "HEX WORD", simple(p.putHexWord)},
		{0x1C07, "HEX BYTE", simple(p.putHexByte)},
		{0x1C21, "NEXT AND SKIP", simple(func() { p.pointAt(p.skipSeparators(p.HL() + 1)) })},
		{0x1C22, "SKIP", simple(func() { p.pointAt(p.skipSeparators(p.HL())) })},
		{0x1C29, "MESSAGE", p.message("\n")},
		{0x1C30, "TEXT", p.message("")},
		{0x1D75, "EXPRESSION", simple(p.parseExpression)},
		{0x1E53, "MULTIPLY", simple(func() { p.SetHL(p.HL() * p.DE()) })},
		{0x1E6E, "DIVIDE", simple(func() { p.SetHL(syntax.Divide(p.HL(), p.DE())) })},
		{0x1F2E, "DEALLOCATE", simple(p.deallocate)},
		{0x1F31, "DEALLOCATE", simple(p.deallocate)},
		{0x1F6F, "ALLOCATE", simple(p.allocate)},
	}
}

// reportIOError shows the error in the vector at IY.
func (p *processor) reportIOError(ctx context.Context) error {
	p.sys.showError(ctx, p.vectorAt(p.IY).ioError())
	return p.sys.outputErr
}

// consoleRequest returns a routine that makes the request in A, for the BC bytes at
// HL. It leaves the length that was transferred in the system's own vector, at IY.
func (p *processor) consoleRequest(unit int) z80.Routine {
	return func(ctx context.Context) error {
		p.IY = consoleVector
		p.vectorAt(consoleVector).fill(unit, Op(p.A), p.HL(), int(p.BC()))
		return p.callUnit(ctx)
	}
}

// characterTest returns a routine that sets the Z flag if A is in a set.
func (p *processor) characterTest(set string) z80.Routine {
	return simple(func() { p.SetFlag(z80.FlagZ, isOneOf(p.A, set)) })
}

// message returns a routine that shows the BC bytes at HL, and then an ending.
func (p *processor) message(ending string) z80.Routine {
	return func(ctx context.Context) error {
		p.sys.tell(ctx, fs.NameString(p.Bytes(p.HL(), int(p.BC())))+ending)
		p.answer(nil)
		return p.sys.outputErr
	}
}

// pointAt puts an address in HL and its character in A. It sets the Z flag if that
// character ends a command.
func (p *processor) pointAt(address uint16) {
	p.SetHL(address)
	p.A = p.Mem[address]
	p.SetFlag(z80.FlagZ, isOneOf(p.A, syntax.Terminators))
}

// parseName parses the file name at HL for the vector at IY, and stores it at DE. It
// answers with the name's length in A, its end in HL, and a copy of it at DE.
func (p *processor) parseName() {
	word, end := p.wordAt(p.HL())
	p.SetHL(end)
	file, err := p.sys.devices.resolveLeniently(word) // CHECK NAME is for a caller who minds the characters
	if err == nil {
		err = p.storeName(p.vectorAt(p.IY).unit(), file, p.DE())
	}
	p.answer(err)
	if err != nil {
		return
	}
	p.A = byte(len(file.name))
	p.SetBytes(nameCopy, []byte(file.name+"\r"))
	p.SetDE(nameCopy)
}

// wordAt skips separators, and returns the next word and the address after it.
func (p *processor) wordAt(address uint16) (word string, end uint16) {
	start := p.skipSeparators(address)
	word = p.textAt(start, syntax.Delimiters)
	return word, start + uint16(len(word))
}

// storeName links a unit to a file's device. At an address it stores the drive, the
// name's length and the name, as ASSIGN and OPEN take them.
func (p *processor) storeName(unit int, file target, address uint16) error {
	if err := p.sys.Unit(unit).link(file.device); err != nil {
		return err
	}
	p.SetBytes(address, append([]byte{driveLetter(file.drive), byte(len(file.name))}, file.name...))
	return nil
}

// checkName sets the Z flag if the A bytes at HL are a valid file name.
func (p *processor) checkName() {
	if disk.ValidName(string(p.Bytes(p.HL(), int(p.A)))) {
		p.SetFlag(z80.FlagZ, true)
	} else {
		p.answer(ErrIllegalFileName)
	}
}

// search seeks the A bytes at DE in the BC bytes at HL. If it finds them, it sets the
// Z flag, and points IY at their start and HL past their end.
func (p *processor) search() {
	offset := bytes.Index(p.Bytes(p.HL(), int(p.BC())), p.Bytes(p.DE(), int(p.A)))
	p.SetFlag(z80.FlagZ, offset >= 0)
	if offset >= 0 {
		p.IY = p.HL() + uint16(offset)
		p.SetHL(p.IY + uint16(p.A))
	}
}

func (p *processor) putHexWord() { p.putDigits(fmt.Sprintf("%04X", p.DE())) }

func (p *processor) putHexByte() { p.putDigits(fmt.Sprintf("%02X", p.A)) }

// putDigits stores digits at HL, and leaves HL on the last of them.
func (p *processor) putDigits(digits string) {
	p.SetBytes(p.HL(), []byte(digits))
	p.SetHL(p.HL() + uint16(len(digits)) - 1)
}

// parseExpression evaluates the hexadecimal expression at HL into BC. It sets the
// carry flag if there is none, or if it is malformed.
func (p *processor) parseExpression() {
	word, end := p.wordAt(p.HL())
	value, ok := syntax.Expression(word)
	p.pointAt(end)
	p.SetBC(value)
	p.SetFlag(z80.FlagC, !ok)
}
