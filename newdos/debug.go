package newdos

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/trs80"
)

// errEnterDebug stops the processor, for DEBUG to take over at PC.
var errEnterDebug = errors.New("DEBUG takes over")

const (
	bytesPerRow = 16
	areaSize    = 4 * bytesPerRow // of each of the three in the display with registers
	pageSize    = 256
)

type debugger struct {
	due bool // before the program goes on

	pageMode bool // S, and not X
	areas    [3]uint16
	wanted   []byte // by F
	findFrom uint16
}

// DEBUG's switch is in memory, where programs set it too.
func (s *System) debugArmed() bool {
	return s.machine.Mem[s.cells.status+statusFlags]&flagDebug != 0 && !s.runOnly
}

func (s *System) armDebug(on bool) {
	flags := &s.machine.Mem[s.cells.status+statusFlags]
	if *flags &^= flagDebug; on {
		*flags |= flagDebug
	}
}

// Debug starts the monitor (440DH). It returns when that is told to go on or to quit.
func (s *System) Debug(ctx context.Context) error {
	return s.asCaller(ctx, func() error {
		return s.runCode(ctx, func() error {
			s.machine.PC, s.debugger.due = entryExit, true
			return nil
		})
	})
}

func (s *System) enterDebug(context.Context) error {
	s.machine.PC = s.machine.Pop()
	return errEnterDebug
}

// runDebuggable runs from PC to the program's end, with DEBUG in between
// whenever that is called for.
func (s *System) runDebuggable(ctx context.Context) (err error) {
	for {
		var breakpoints []uint16
		if s.debugger.due {
			s.debugger.due = false
			if breakpoints, err = s.monitor(ctx); err != nil {
				return err
			}
		}
		if err = s.machine.Run(ctx, breakpoints...); err != z80.ErrBreakpoint && err != errEnterDebug {
			return err
		}
		s.debugger.due = true
	}
}

// monitor takes commands until G, whose breakpoints it returns.
func (s *System) monitor(ctx context.Context) (breakpoints []uint16, err error) {
	// DEBUG always listens to the keyboard.
	defer func(c *chain) { s.chain = c }(s.chain)
	s.chain = nil
	for s.machine.PC != programExit {
		s.drawDebug(ctx)
		line, _, err := s.editLine(ctx, trs80.Columns-1)
		if err == errEnterDebug {
			continue
		} else if err != nil {
			return nil, err
		}
		p := newParser(string(line))
		if p.take("G") {
			if breakpoints = s.takeGo(p); p.err == nil {
				return breakpoints, nil
			}
		} else if err := s.debugCommand(ctx, p); err != nil && err != errEnterDebug {
			return nil, err
		}
		if p.err != nil {
			s.show(ctx, "ERROR\n")
			if _, _, err := s.editLine(ctx, 0); err != nil && err != errEnterDebug {
				return nil, err
			}
		}
	}
	return nil, nil
}

// hex takes a number of DEBUG, which has no H.
func (p *parser) hex(bits int) uint16 {
	n, err := strconv.ParseUint(p.span(hexDigits, len(p.rest)), 16, bits)
	if err != nil {
		p.fail(ErrBadParameter)
	}
	return uint16(n)
}

func (s *System) takeGo(p *parser) (breakpoints []uint16) {
	start := s.machine.PC
	if !p.omitted() {
		start = p.hex(16)
	}
	for len(breakpoints) < 2 && p.more() {
		breakpoints = append(breakpoints, p.hex(16))
	}
	if p.end() == nil {
		s.machine.PC = start
	}
	return breakpoints
}

// debugCommand leaves the user's mistakes in p, and returns what ends the program.
func (s *System) debugCommand(ctx context.Context, p *parser) error {
	d, m := &s.debugger, s.machine
	area, size := &d.areas[0], uint16(areaSize)
	if p.at("123") {
		area = &d.areas[p.text(1)[0]-'1']
	}
	if d.pageMode {
		size = pageSize
	}
	switch command := p.text(1); command {
	case "D":
		if address := p.hex(16); p.end() == nil {
			*area = address
		}
	case "M":
		if address := p.hex(16); p.end() == nil {
			return s.modify(ctx, p, address)
		}
	case "F":
		s.find(p)
	case "R":
		name := p.word(2) + p.span("'", 1)
		p.need()
		if value := p.hex(16); p.end() == nil && !monitor.SetRegister(m.CPU, name, value) {
			p.fail(ErrBadParameter)
		}
	case "L", "W":
		p.fail(s.transferSector(p, command == "W"))
	case "", "X", "S", ";", "-", "I", "C", "Q":
		if p.end() == nil {
			return s.plainDebugCommand(ctx, command, area, size)
		}
	default:
		p.fail(ErrIllegalKeyword)
	}
	return nil
}

func (s *System) plainDebugCommand(ctx context.Context, command string, area *uint16, size uint16) error {
	switch command {
	case "X", "S":
		s.debugger.pageMode = command == "S"
	case ";":
		*area += size
	case "-":
		*area -= size
	case "I":
		return s.machine.Step(ctx)
	case "C":
		return monitor.StepOver(ctx, s.machine)
	case "Q":
		return toPrompt
	}
	return nil
}

// find shows what it has found in the third row, and the end of memory for nothing.
func (s *System) find(p *parser) {
	const longest = 4
	d := &s.debugger
	from, wanted := d.findFrom, d.wanted
	if p.rest != "" {
		from = p.hex(16)
	}
	if p.rest != "" {
		for wanted = nil; len(wanted) < longest && p.more(); {
			wanted = append(wanted, byte(p.hex(8)))
		}
	}
	if len(wanted) == 0 {
		p.fail(ErrBadParameter)
	}
	if p.end() != nil {
		return
	}
	address, found := monitor.Find(s.machine.CPU, from, wanted)
	if !found {
		address = 0
	}
	d.pageMode, d.areas[0], d.wanted, d.findFrom = false, address-2*bytesPerRow, wanted, address+1
}

// modify lets the user move about in a page and type over it, until ENTER.
func (s *System) modify(ctx context.Context, p *parser, address uint16) error {
	const digitsPerPage, digitsPerRow = 2 * pageSize, 2 * bytesPerRow
	moves := map[byte]int{' ': 1, trs80.KeyRight: 1, trs80.KeyLeft: -1, trs80.KeyDown: digitsPerRow, trs80.KeyUp: -digitsPerRow}
	page, at := address&^(pageSize-1), int(address%pageSize)*2
	s.debugger.pageMode, s.debugger.areas[0] = true, page
	for {
		if s.console.Terminal() != nil {
			s.drawDebug(ctx)
			column := at % digitsPerRow
			s.display.SetCursor(at/digitsPerRow*trs80.Columns + len("  0000  ") + column + column/4)
			s.display.ShowCursor = true
			s.display.flush()
		}
		key, err := s.waitKey(ctx)
		if err != nil || key == trs80.KeyEnter {
			return err
		}
		if digit := strings.IndexByte(hexDigits, toUpper(key)); digit >= 0 {
			address, shift := page+uint16(at/2), 4*(1-at%2)
			s.machine.Write(address, s.machine.Mem[address]&^(0xF<<shift)|byte(digit<<shift))
			at++
		} else if at += moves[key]; moves[key] == 0 {
			p.fail(ErrBadParameter)
			return nil
		}
		at = (at + digitsPerPage) % digitsPerPage
	}
}

// transferSector takes "DRIVE,SECTOR", and reads or writes the DOS's own buffer.
func (s *System) transferSector(p *parser, write bool) error {
	drive := p.hex(8)
	p.need()
	sector := p.hex(16)
	if p.end() != nil || s.enabled(optionPasswords) {
		return ErrDiskAccessDenied
	}
	f, err := s.OpenDisk(int(drive))
	if err == nil {
		err = f.Position(int(sector))
	}
	if err != nil {
		return err
	}
	buffer := s.machine.Mem[s.cells.buffer:][:SectorSize]
	if write {
		f.protect = f.disk.IsProtected(int(sector))
		return errors.Join(f.WriteRecord(buffer), s.drives.Save())
	}
	if err := f.ReadRecord(buffer); err != ErrProtectedRecord {
		return err
	}
	return nil
}

func (s *System) drawDebug(ctx context.Context) {
	m, d := s.machine, &s.debugger
	var rows []string
	if d.pageMode {
		rows = s.memoryRows(d.areas[0]&^(pageSize-1), pageSize)
	} else {
		for i, registers := range []string{
			registerRow(" ", m.AF(), m.BC(), m.DE(), m.HL()),
			registerRow("'", m.AF2, m.BC2, m.DE2, m.HL2),
			fmt.Sprintf("PC  = %04X            SP  = %04X    IX  = %04X    IY  = %04X", m.PC, m.SP, m.IX, m.IY),
		} {
			rows = append(append(rows, s.memoryRows(d.areas[i], areaSize)...), registers)
		}
	}
	s.endLine(ctx)
	s.display.showPage(rows)
}

func (s *System) memoryRows(address uint16, size int) (rows []string) {
	for range size / bytesPerRow {
		data := monitor.Peek(s.machine.CPU, address, bytesPerRow)
		row := fmt.Appendf(nil, "  %04X  ", address)
		for i := 0; i < bytesPerRow; i += 2 {
			row = fmt.Appendf(row, "%X ", data[i:i+2])
		}
		rows, address = append(rows, string(row)+monitor.Characters(data)), address+bytesPerRow
	}
	return rows
}

func registerRow(set string, af, bc, de, hl uint16) string {
	return fmt.Sprintf("AF%[1]s = %04[2]X %[3]s   BC%[1]s = %04[4]X    DE%[1]s = %04[5]X    HL%[1]s = %04[6]X",
		set, af, monitor.Flags(byte(af)), bc, de, hl)
}
