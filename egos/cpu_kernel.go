package egos

import (
	"context"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
)

// The entry points that a trace shows in a way of their own.
const (
	entryCON  = 0x0BEE
	entryNIXE = 0x0BF1
)

// simply makes a routine of a call that cannot fail.
func simply(call func()) z80.Routine {
	return func(context.Context) error {
		call()
		return nil
	}
}

// provideKernel fills the kernel's jump table. Most entries lead to the Go call of
// the same name. The manual leaves out PROMPT, CHAR, ERROR, BASEIY and the second
// TST, so those names are this project's.
func (p *processor) provideKernel() {
	p.provide(0x0BB5, "PROMPT", simply(p.enterPrompt))
	p.provide(0x0BB8, "CHAR", simply(p.enterChar))
	p.provide(0x0BBB, "RLL", p.enterRLL)
	p.provide(0x0BBE, "OUT", simply(p.enterOUT))
	p.provide(0x0BC1, "WBN", simply(func() { p.showText(p.sys.WBN) }))
	p.provide(0x0BC4, "RSF", p.enterRSF)
	p.provide(0x0BC7, "RSU", p.enterRSU)
	p.provide(0x0BCA, "RSA", p.enterRSA)
	p.provide(0x0BCD, "TST", p.enterTST)
	p.provide(0x0BD0, "ZLE", simply(p.enterZLE))
	p.provide(0x0BD3, "WLN", simply(func() { p.showText(p.sys.WLN) }))
	p.provide(0x0BD6, "BFE", simply(p.enterBFE))
	p.provide(0x0BD9, "CLB", simply(p.sys.CLB))
	p.provide(0x0BDC, "ROL", simply(p.sys.ROL))
	p.provide(0x0BDF, "ROU", simply(p.sys.ROU))
	p.provide(0x0BE2, "TST", p.enterTST) // it differs only for codes that no key sends
	p.provide(0x0BE5, "ERROR", simply(p.enterError))
	p.provide(0x0BE8, "LIY", simply(p.enterLIY))
	p.provide(0x0BEB, "HBS", simply(p.enterHBS))
	p.provideDriver(entryCON, "CON", DriverFunc(p.sys.CON))
	p.provide(entryNIXE, "NIXE", p.enterNIXE)
	p.provide(0x0BF4, "LOUT", p.enterLOUT)
	p.provide(0x0BF7, "LZOU", p.enterLZOU)
	p.provide(0x0BFA, "BASEIY", simply(p.enterBaseIY))
	p.provide(0x22A8, "VERA", p.enterVERA)
}

// enterPrompt ends the program as a restart of the system does, but without an OK.
// It is the way out for a program that has shown its own message.
func (p *processor) enterPrompt() {
	p.sys.restarts++
	p.sys.skipReply = true
}

// enterBaseIY puts the local stack, and IY, back as they are after a reset.
func (p *processor) enterBaseIY() {
	p.memory.resetLocalStack()
	p.IY = localStack
}

func (p *processor) enterRSU(context.Context) error { return p.search(shared(chainStart)) }

func (p *processor) enterRSA(context.Context) error {
	return p.search(p.memory.segmentIn(cellSEGD).At(p.HL()))
}

// search looks for an object of the kind in A. DE points to the name, or is 0 for
// any name. On success BC is at the header, HL at the end of the object's name, and
// DE after the name that was sought.
func (p *processor) search(from Address) error {
	name := ""
	if p.DE() != 0 {
		name = fs.NameString(p.memory.bytes(p.memory.segmentIn(cellSEGE).At(p.DE()), maxName+1))
	}
	o, searchErr := p.sys.RSA(from, Kind(p.A), name)
	if err := p.reportSearch(o, searchErr); err != nil || searchErr != nil {
		return err
	}
	var compared uint16 // without a name to compare, HL stays at the start of the object's own
	if name != "" {
		compared = uint16(len(o.Name))
	}
	p.SetBC(o.At.Offset)
	p.SetHL(o.At.Offset + headerSize + compared)
	p.SetDE(p.DE() + compared)
	return nil
}

// reportSearch tells a program where a search of the chain has ended, and how.
func (p *processor) reportSearch(o Object, err error) error {
	p.memory.setSegment(cellSEGD, o.At.Segment)
	p.A = byte(o.At.Segment)
	p.SetHL(o.At.Offset)
	p.SetFlag(z80.FlagZ, err == ErrNotFound)
	return p.finishChainCall(err)
}

func (p *processor) finishChainCall(outcome error) error {
	if err := p.setOutcome(outcome); err != nil {
		return err
	}
	return p.backToOwnSegment()
}

func (p *processor) enterRSF(context.Context) error { return p.reportSearch(p.sys.RSF(p.BC())) }

func (p *processor) enterRLL(context.Context) error {
	return p.finishChainCall(p.sys.RLL(p.memory.segmentIn(cellSEGD).At(p.HL())))
}

// enterBFE takes the row from D and the column from E.
func (p *processor) enterBFE() { p.sys.BFE(int(p.D), int(p.E)) }

func (p *processor) enterOUT() {
	p.enterBFE()
	p.showText(p.sys.WLN)
}

// showText shows at most BC bytes from HL on. Afterwards BC is the number of bytes
// that were taken, and HL is past them.
func (p *processor) showText(show func([]byte) int) {
	text := p.memory.text(p.memory.here(p.HL()), int(p.BC()), isEmpty)
	if len(text) < int(p.BC()) {
		text = append(text, empty) // the byte that ends a text counts as taken
	}
	taken := uint16(show(text))
	p.SetBC(taken)
	p.SetHL(p.HL() + taken)
	p.SetFlag(z80.FlagC, false)
}

// enterChar shows the character in A at the pixels in DE, and moves DE past it. The
// cursor's cell stays as it is. The carry flag is set for a character without a shape.
func (p *processor) enterChar() {
	if p.A < ' ' && p.A != tab && p.A != lineEnd && p.A != eraseRest {
		p.SetFlag(z80.FlagC, true)
		return
	}
	cursor := p.memory.word(shared(cellCursor))
	p.memory.setWord(shared(cellCursor), p.DE())
	p.sys.WBN([]byte{p.A})
	p.SetDE(p.memory.word(shared(cellCursor)))
	p.memory.setWord(shared(cellCursor), cursor)
}

// enterError shows the error whose code is in A.
func (p *processor) enterError() { p.sys.WBN([]byte("\r\a" + Error(p.A).shown() + "\r")) }

func (p *processor) enterTST(ctx context.Context) error {
	key, pressed, err := p.sys.TST(ctx)
	p.A = key
	p.SetFlag(z80.FlagC, pressed)
	p.SetFlag(z80.FlagZ, !pressed)
	return err
}

// enterZLE reads the number at DE into HL. A has the most digits to read, and its
// top bit selects hexadecimal. The carry flag says that there were fewer.
func (p *processor) enterZLE() {
	const hexadecimalFlag = 0x80
	base := Decimal
	if p.A&hexadecimalFlag != 0 {
		base = Hexadecimal
	}
	digits := int(p.A &^ hexadecimalFlag)
	value, read := ZLE(string(p.memory.bytes(p.memory.here(p.DE()), digits)), digits, base)
	p.A = byte(read)
	p.SetHL(value)
	p.SetDE(p.DE() + uint16(read))
	p.SetFlag(z80.FlagC, read < digits)
	p.SetFlag(z80.FlagZ, read == digits && value == 0 || read == 0)
}

// enterHBS writes A in hexadecimal at HL.
func (p *processor) enterHBS() {
	p.memory.set(p.memory.here(p.HL()), []byte(HBS(p.A))...)
	p.SetHL(p.HL() + byteDigits)
	p.SetFlag(z80.FlagC, false)
}

// enterLIY fills in the vector at IY: the operation from A, the data's address from
// HL, and its length from BC.
func (p *processor) enterLIY() {
	p.memory.set(p.field(vectorOp), p.A)
	p.memory.setWord(p.field(vectorData), p.HL())
	p.memory.setWord(p.field(vectorLength), p.BC())
}

func (p *processor) enterNIXE(ctx context.Context) error {
	o, err := p.sys.driverFor(int(p.memory.byte(p.field(vectorUnit))))
	if err != nil {
		return p.complete(err)
	}
	if driver, inGo := p.sys.rom.drivers[o.At.Offset]; inGo {
		return p.serveVector(ctx, driver)
	}
	p.SetHL(o.Body.Offset)
	return p.callInto(o.Body)
}

func (p *processor) enterLOUT(ctx context.Context) error {
	p.SetFlag(z80.FlagC, false)
	return fatal(p.sys.LOUT(ctx, p.memory.bytes(p.memory.here(p.HL()), maxLine)))
}

func (p *processor) enterLZOU(ctx context.Context) error { return fatal(p.sys.LZOU(ctx)) }

// enterVERA compares BC bytes at IX and at IY. The address for the table is on the
// stack, under the return address. VERA replaces it by the address of the table's end mark.
func (p *processor) enterVERA(context.Context) error {
	m := p.memory
	length := int(p.BC())
	table, err := VERA(m.bytes(m.here(p.IX), length), m.bytes(m.here(p.IY), length), p.IY)
	if err == nil {
		argument := p.SP + wordSize
		at := p.Word(argument)
		m.set(m.here(at), table...)
		p.SetWord(argument, at+uint16(len(table)-wordSize))
	}
	return p.setOutcome(err)
}
