package pcos

import (
	"context"
	"encoding/binary"
	"errors"
	"strconv"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/cmdline"
	"example.com/dosfamily/pcos/internal/memory"
	"example.com/dosfamily/shell"
)

// A program finds an entry on its stack for each parameter. The entry is a pointer
// whose second byte, which the processor ignores, is one of these types.
const (
	absentType = 0
	numberType = 2 // it points to two bytes
	textType   = 3 // it points to a length byte, and the text's offset in the same segment

	absentEntry uint32 = 0xFF00FFFF
)

// maxTextLength is the most that a text's length byte can say.
const maxTextLength = 255

func entryFor(at z8000.Address, kind byte) uint32 { return at.Pointer() | uint32(kind)<<16 }

func typeOfEntry(entry uint32) byte { return byte(entry >> 16) }

// placeValues returns the stack's entries for a program's parameters. Those that
// are not in memory yet are put there.
func (ps *programs) placeValues(values []value, owner memory.Owner) ([]uint32, error) {
	entries := make([]uint32, len(values))
	for i, v := range values {
		var err error
		switch {
		case v.entry != 0:
			entries[i] = v.entry
		case v.Absent():
			entries[i] = absentEntry
		default:
			entries[i], err = ps.placeValue(v.Param, owner)
		}
		if err != nil {
			return nil, err
		}
	}
	return entries, nil
}

func (ps *programs) placeValue(param cmdline.Param, owner memory.Owner) (entry uint32, err error) {
	const descriptorSize = 3
	text := codesOf(param.Text)
	if len(text) > maxTextLength {
		return 0, inParameter(param, ErrParameter)
	}
	// C programs write a zero after a text, so there must be a byte to spare.
	at, err := ps.memory.AllocateParameter(descriptorSize+len(text)+1, owner)
	if err != nil {
		return 0, ErrOutOfMemory
	}
	if n, isNumber := param.Number(); isNumber {
		ps.memory.SetWord(at, uint16(n))
		return entryFor(at, numberType), nil
	}
	descriptor := binary.BigEndian.AppendUint16([]byte{byte(len(text))}, at.Add(descriptorSize).Offset())
	ps.memory.Write(at, append(append(descriptor, text...), 0))
	return entryFor(at, textType), nil
}

// returnValues hands a caller in Go what a program has stored in its parameters.
func (ps *programs) returnValues(values []value, entries []uint32) {
	for i, v := range values {
		if v.entry == 0 && v.set != nil {
			v.set(ps.valueAt(entries[i]).Text)
		}
	}
}

// valueAt returns the parameter that an entry describes, as a variable in memory.
func (ps *programs) valueAt(entry uint32) value {
	m := ps.memory
	at := z8000.FromPointer(entry)
	v := value{entry: entry}
	switch typeOfEntry(entry) {
	case absentType:
		v.entry = absentEntry
	case numberType:
		v.Text = strconv.Itoa(int(m.Word(at)))
		v.set = func(digits string) {
			n, _ := strconv.Atoi(digits)
			m.SetWord(at, uint16(n))
		}
	case textType:
		length := int(m.Byte(at))
		start := at.WithOffset(m.Word(at.Add(1)))
		v.Text = fs.NameString(m.Read(start, length))
		v.Quoted = true
		v.set = func(text string) { m.Write(start, codesOf(fitted(text, length))) }
	default:
		v.isFloat = true
	}
	return v
}

// callUser runs a command for the program, as BASIC's EXEC and CALL do (call 77).
// From its top, the stack holds the number of parameters, the parameters from the
// last to the first, and the command's name. The call removes them all.
func (p *processor) callUser() error {
	count := int(p.Pop())
	if count > p.sys.release.Syntax.MaxParams {
		for range count + 1 {
			p.popEntry()
		}
		p.sys.PrintError(ErrTooManyParameters)
		return ErrTooManyParameters
	}
	values := make([]value, count)
	for i := count - 1; i >= 0; i-- {
		values[i] = p.programs.valueAt(p.popEntry())
		values[i].Position = i + 1
	}
	nameEntry := p.popEntry()
	if typeOfEntry(nameEntry) != textType {
		p.sys.PrintError(ErrDataType)
		return ErrCallUser
	}
	name := p.programs.valueAt(nameEntry).Text
	if p.memory.Strayed() {
		return nil // The stray address is about to end the program.
	}
	if p.sys.config.Trace != nil {
		p.notes.names = []string{strconv.Quote(p.sys.unicode(name))}
	}
	if err := p.refreshDrives(); err != nil {
		return err
	}
	return p.saveDrives(p.runCommand(name, values))
}

// popEntry pops a parameter of call 77: a pointer, and a word that starts with the type.
func (p *processor) popEntry() uint32 {
	at := z8000.FromPointer(p.PopLong())
	return entryFor(at, byte(p.Pop()>>8))
}

// runCommand returns a command's error as the program is to see it. Neither a crash
// of the command nor Ctrl-C during it ends the program that called it.
func (p *processor) runCommand(name string, values []value) error {
	s := p.sys
	p.programs.adoptSettings()
	err := p.interruptibly(func(ctx context.Context) error { return s.callCommand(ctx, name, values) })
	if s.programs != p.programs {
		return errRestarted
	}
	p.programs.publishSettings()

	_, hasCode := errors.AsType[Error](err)
	switch {
	case err == nil, p.ctx.Err() != nil:
		return p.ctx.Err()
	case errors.Is(err, shell.ErrInterrupted), errors.Is(err, context.Canceled):
		return p.offerBreak()
	case stops(err):
		return err
	case isCrash(err) || !hasCode:
		// The cause is given as text, or it would be taken for the caller's own crash.
		return syserr.Explainedf(ErrCallUser, "%v", err)
	}
	return parameterError{err, s.blamedParameter}
}
