package monitor

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/internal/z80"
)

// Help lists the commands of a Monitor.
const Help = `D [FROM [TO]]     show memory
L [FROM [TO]]     list instructions
S FROM BYTE...    set memory
F FROM BYTE...    find bytes
R [NAME VALUE]    show the registers, or set one
B [ADDRESS...]    list the breakpoints, or set them
K [ADDRESS...]    clear those breakpoints, or all
G [ADDRESS]       go, up to a breakpoint
N [COUNT]         run the next instruction
O [COUNT]         the same, over any subroutine
Q                 quit
Numbers are hexadecimal.`

const (
	bytesPerLine = 16
	linesShown   = 8
)

// A Monitor is a debugger with the commands that [Help] lists.
type Monitor struct {
	Machine *z80.Machine

	// Print shows text, in which LF ends a line.
	Print func(text string)

	// ReadLine prompts for a command and reads it.
	ReadLine func(ctx context.Context) (string, error)

	// Ended, if not nil, says whether a routine's error is just the program's
	// way of ending, after which the monitor goes on.
	Ended func(error) bool

	breakpoints []uint16
	nextShown   uint16
}

// A mistake is a command that the monitor cannot follow.
type mistake string

func (m mistake) Error() string { return string(m) }

// Run takes commands until Q. It returns any error of ReadLine or of the context,
// and one of a routine unless Ended accepts it. Breakpoints last from run to run.
func (m *Monitor) Run(ctx context.Context) error {
	m.nextShown = m.Machine.PC
	for {
		line, err := m.ReadLine(ctx)
		if err != nil {
			return err
		}
		line = strings.ToUpper(strings.TrimSpace(line))
		if line == "Q" {
			return nil
		}
		if line == "" {
			continue
		}
		err = m.command(ctx, line[0], strings.FieldsFunc(line[1:], func(r rune) bool { return r == ' ' || r == ',' || r == '=' }))
		_, mistaken := err.(mistake)
		if _, fault := errors.AsType[*z80.Fault](err); mistaken || fault {
			m.println("%v", err)
		} else if err != nil {
			return err
		}
	}
}

func (m *Monitor) println(format string, args ...any) { m.Print(fmt.Sprintf(format, args...) + "\n") }

func (m *Monitor) command(ctx context.Context, letter byte, words []string) error {
	const unknown = mistake("? lists the commands")
	if letter == 'R' {
		return m.registers(words)
	}
	most, known := map[byte]int{'D': 2, 'L': 2, 'G': 1, 'N': 1, 'O': 1, '?': 0, 'S': 1 << 16, 'F': 1 << 16, 'B': 1 << 16, 'K': 1 << 16}[letter]
	if !known || len(words) > most {
		return unknown
	}
	args, err := numbers(words)
	if err != nil {
		return err
	}
	switch letter {
	case 'D':
		return m.dump(args)
	case 'L':
		return m.list(args)
	case 'S', 'F':
		return m.setOrFind(letter == 'S', args)
	case 'B', 'K':
		m.changeBreakpoints(letter == 'B', args)
	case 'G', 'N', 'O':
		return m.proceed(ctx, letter, args)
	case '?':
		m.println("%s", Help)
	}
	return nil
}

func numbers(words []string) ([]uint16, error) {
	values := make([]uint16, len(words))
	for i, word := range words {
		n, err := strconv.ParseUint(strings.TrimSuffix(word, "H"), 16, 16)
		if err != nil {
			return nil, mistake(word + " is not a hexadecimal number up to FFFF")
		}
		values[i] = uint16(n)
	}
	return values, nil
}

func (m *Monitor) registers(words []string) error {
	if len(words) == 0 {
		m.showState()
		return nil
	}
	value, err := numbers(words[1:])
	if err == nil && (len(value) != 1 || !SetRegister(m.Machine.CPU, words[0], value[0])) {
		return mistake("R takes a register's name and a value that fits it")
	}
	return err
}

func (m *Monitor) showState() {
	line, _ := Line(m.Machine.CPU, m.Machine.PC)
	m.println("%s\n%s", Registers(m.Machine.CPU), line)
	m.nextShown = m.Machine.PC
}

// span returns the addresses to show. Without arguments it goes on from the last.
func (m *Monitor) span(args []uint16, usual int) (first, last int, err error) {
	if first = int(m.nextShown); len(args) > 0 {
		first = int(args[0])
	}
	if last = min(first+usual-1, 0xFFFF); len(args) > 1 {
		last = int(args[1])
	}
	if last < first {
		err = mistake("the end lies before the start")
	}
	return first, last, err
}

func (m *Monitor) dump(args []uint16) error {
	first, last, err := m.span(args, linesShown*bytesPerLine)
	for at := first; at <= last; at += bytesPerLine {
		data := Peek(m.Machine.CPU, uint16(at), min(bytesPerLine, last+1-at))
		m.println("%04X  %-47s  %s", at, fmt.Sprintf("% X", data), Characters(data))
		m.nextShown = uint16(at + len(data))
	}
	return err
}

func (m *Monitor) list(args []uint16) error {
	first, last, err := m.span(args, 1<<16)
	for at, lines := first, 0; at <= last && (len(args) > 1 || lines < linesShown); lines++ {
		var line string
		line, m.nextShown = Line(m.Machine.CPU, uint16(at))
		m.println("%s", line)
		at += int(m.nextShown - uint16(at))
	}
	return err
}

func (m *Monitor) setOrFind(set bool, args []uint16) error {
	if len(args) < 2 || slices.Max(args[1:]) > 0xFF {
		return mistake("give an address and then bytes")
	}
	var data []byte
	for _, b := range args[1:] {
		data = append(data, byte(b))
	}
	if set {
		m.Machine.SetBytes(args[0], data)
	} else if address, found := Find(m.Machine.CPU, args[0], data); found {
		m.println("%04X", address)
	} else {
		m.println("not found")
	}
	return nil
}

func (m *Monitor) changeBreakpoints(set bool, args []uint16) {
	switch {
	case !set:
		m.breakpoints = slices.DeleteFunc(m.breakpoints, func(b uint16) bool { return len(args) == 0 || slices.Contains(args, b) })
	case len(args) > 0:
		m.breakpoints = slices.Compact(slices.Sorted(slices.Values(append(m.breakpoints, args...))))
	default:
		for _, address := range m.breakpoints {
			m.println("%04X", address)
		}
	}
}

// proceed is G, N and O.
func (m *Monitor) proceed(ctx context.Context, letter byte, args []uint16) (err error) {
	machine, count := m.Machine, uint16(1)
	switch {
	case len(args) > 0 && letter == 'G':
		machine.PC = args[0]
	case len(args) > 0:
		count = args[0]
	}
	for ; count > 0 && err == nil && machine.PC != machine.Exit(); count-- {
		switch letter {
		case 'G':
			err = machine.Run(ctx, m.breakpoints...)
		case 'N':
			err = machine.Step(ctx)
		case 'O':
			err = StepOver(ctx, machine)
		}
	}
	switch {
	case err == nil && machine.PC == machine.Exit(), err != nil && m.Ended != nil && m.Ended(err):
		m.println("the program has ended")
	case err == nil, err == z80.ErrBreakpoint:
		m.showState()
	default:
		return err
	}
	return nil
}

// Breakpoints returns those that are set, for a program that runs after Q.
func (m *Monitor) Breakpoints() []uint16 { return slices.Clone(m.breakpoints) }
