package newdos

import (
	"context"
	"errors"
	"strings"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/newdos/internal/syntax"
	"example.com/dosfamily/newdos/internal/trs80"
)

var debugCommand = command{
	name:    "DEBUG",
	usage:   "DEBUG [Y|N]",
	summary: "Have programs start in the monitor, or not.",
	details: "Its commands: X registers, S a page, [n]Daddr show, [n]; on, [n]- back,\n" +
		"Maddr modify, Faddr,byte... find, Rpair,value set, I step, C step over,\n" +
		"G[addr][,stop[,stop]] go, Ldrive,sector read, Wdrive,sector write, Q quit.",
	run: (*job).armDebug,
}

func (j *job) armDebug() error { return j.setSwitch(j.machine.setDebug) }

// The sizes of DEBUG's numbers, in bits.
const (
	byteBits = 8
	wordBits = 16
)

// A debugJob takes the debugger's commands while a program stands still. Its
// args are those of the command in hand.
type debugJob struct{ job }

// debuggerOf returns the function through which the processor enters the debugger.
func debuggerOf(s *System) func(context.Context) ([]uint16, error) {
	return func(ctx context.Context) ([]uint16, error) {
		// The debugger always listens to the keyboard, and never to a chain file.
		interrupted := s.chain
		defer func() { s.chain = interrupted }()
		s.chain = nil
		return (&debugJob{job{System: s, ctx: ctx}}).converse()
	}
}

// converse takes commands until G, whose breakpoints it returns.
func (j *debugJob) converse() (breakpoints []uint16, err error) {
	for j.machine.PC != programExit {
		j.draw()
		line, _, err := j.editLine(j.ctx, trs80.Columns-1)
		if err == errEnterDebug {
			continue
		}
		if err != nil {
			return nil, err
		}
		j.args = newParser(string(line))
		if j.args.Take("G") {
			breakpoints = j.takeGo()
			if j.args.Err() == nil {
				return breakpoints, nil
			}
		} else if err := j.obey(); err != nil && err != errEnterDebug {
			return nil, err
		}
		if j.args.Err() != nil {
			j.show("ERROR\n")
			if _, _, err := j.editLine(j.ctx, 0); err != nil && err != errEnterDebug {
				return nil, err
			}
		}
	}
	return nil, nil
}

// takeGo takes "[START][,STOP[,STOP]]", and sets PC to the start.
func (j *debugJob) takeGo() (breakpoints []uint16) {
	const mostBreakpoints = 2
	p := j.args
	start := j.machine.PC
	if !p.Omitted() {
		start = p.Hex(wordBits)
	}
	for len(breakpoints) < mostBreakpoints && p.More() {
		breakpoints = append(breakpoints, p.Hex(wordBits))
	}
	if p.End() == nil {
		j.machine.PC = start
	}
	return breakpoints
}

// obey runs any command but G. It leaves the user's mistakes in args, and
// returns only the errors that end the program.
func (j *debugJob) obey() error {
	p := j.args
	area := &j.debug.areas[0]
	if p.At("123") {
		area = &j.debug.areas[p.Text(1)[0]-'1']
	}
	switch letter := p.Text(1); letter {
	case "D":
		address := p.Hex(wordBits)
		if p.End() == nil {
			*area = address
		}
	case "M":
		address := p.Hex(wordBits)
		if p.End() == nil {
			return j.modify(address)
		}
	case "F":
		j.find()
	case "R":
		j.setRegister()
	case "L", "W":
		p.Fail(j.transferSector(letter == "W"))
	case "", "X", "S", ";", "-", "I", "C", "Q":
		if p.End() == nil {
			return j.obeyPlain(letter, area)
		}
	default:
		p.Fail(ErrIllegalKeyword)
	}
	return nil
}

// obeyPlain runs a command that has no arguments.
func (j *debugJob) obeyPlain(letter string, area *uint16) error {
	switch letter {
	case "X", "S":
		j.debug.pageMode = letter == "S"
	case ";":
		*area += j.debug.areaSize()
	case "-":
		*area -= j.debug.areaSize()
	case "I":
		return j.machine.Step(j.ctx)
	case "C":
		return monitor.StepOver(j.ctx, j.machine.Machine)
	case "Q":
		return toPrompt
	}
	return nil
}

// setRegister takes "PAIR,VALUE". A pair of the second set ends in an apostrophe.
func (j *debugJob) setRegister() {
	p := j.args
	name := p.Word(len("HL")) + p.Span("'", 1)
	p.Need()
	value := p.Hex(wordBits)
	if p.End() == nil && !monitor.SetRegister(j.machine.CPU, name, value) {
		p.Fail(ErrBadParameter)
	}
}

// find takes "[START[,BYTE...]]", or else goes on with the last search. It shows
// a match in the third row of the first area, and the end of memory if there is none.
func (j *debugJob) find() {
	const longest = 4
	p, view := j.args, &j.debug
	from, wanted := view.findFrom, view.wanted
	if p.Rest() != "" {
		from = p.Hex(wordBits)
	}
	if p.Rest() != "" {
		wanted = nil
		for len(wanted) < longest && p.More() {
			wanted = append(wanted, byte(p.Hex(byteBits)))
		}
	}
	if len(wanted) == 0 {
		p.Fail(ErrBadParameter)
	}
	if p.End() != nil {
		return
	}
	address, found := monitor.Find(j.machine.CPU, from, wanted)
	if !found {
		address = 0
	}
	view.pageMode = false
	view.areas[0] = address - 2*bytesPerRow
	view.wanted = wanted
	view.findFrom = address + 1
}

// modify lets the user move about in a page of memory and type over it, until ENTER.
func (j *debugJob) modify(address uint16) error {
	const digitsPerPage = 2 * pageSize
	moves := map[byte]int{' ': 1, trs80.KeyRight: 1, trs80.KeyLeft: -1, trs80.KeyDown: digitsPerRow, trs80.KeyUp: -digitsPerRow}
	page := pageOf(address)
	at := int(address-page) * 2 // in digits
	j.debug.pageMode = true
	j.debug.areas[0] = page
	for {
		j.drawCursor(at)
		key, err := j.waitKey(j.ctx)
		if err != nil || key == trs80.KeyEnter {
			return err
		}
		digit := strings.IndexByte(syntax.HexDigits, toUpper(key))
		switch {
		case digit >= 0:
			j.setDigit(page+uint16(at/2), at%2 == 0, byte(digit))
			at++
		case moves[key] != 0:
			at += moves[key]
		default:
			j.args.Fail(ErrBadParameter)
			return nil
		}
		at = (at + digitsPerPage) % digitsPerPage
	}
}

// setDigit changes one hexadecimal digit of a byte in memory.
func (j *debugJob) setDigit(address uint16, high bool, digit byte) {
	old := j.machine.Mem[address]
	if high {
		j.machine.Write(address, digit<<4|old&0x0F)
	} else {
		j.machine.Write(address, old&0xF0|digit)
	}
}

// transferSector takes "DRIVE,SECTOR", and reads that to the DOS's own buffer or writes it from there.
func (j *debugJob) transferSector(write bool) error {
	p := j.args
	drive := int(p.Hex(byteBits))
	p.Need()
	sector := int(p.Hex(wordBits))
	if p.End() != nil || j.enabled(optionPasswords) {
		return ErrDiskAccessDenied
	}
	f, err := j.OpenDisk(drive)
	if err != nil {
		return err
	}
	if err := f.Position(sector); err != nil {
		return err
	}
	buffer := j.machine.Mem[j.machine.cells.buffer:][:SectorSize]
	if write {
		f.protect = f.disk.IsProtected(sector)
		return errors.Join(f.WriteRecord(buffer), j.drives.Save())
	}
	if err := f.ReadRecord(buffer); err != ErrProtectedRecord {
		return err
	}
	return nil
}
