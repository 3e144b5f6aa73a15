package monitor

import (
	"context"
	"errors"
	"fmt"
	"math"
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
	linesShown   = 8 // by D and L without an end
	memorySize   = 1 << 16
)

// mostOperands has the letter of each command that takes only numbers, and how many.
var mostOperands = map[byte]int{
	'D': 2, 'L': 2, 'G': 1, 'N': 1, 'O': 1, '?': 0,
	'S': math.MaxInt, 'F': math.MaxInt, 'B': math.MaxInt, 'K': math.MaxInt,
}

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
	nextShown   uint16 // where D and L go on if they are given no address
}

// A mistake is a command that the monitor cannot follow.
type mistake string

func (m mistake) Error() string { return string(m) }

// Run takes commands until Q. It returns any error from ReadLine or the context.
// It also returns the error of a system's routine, unless Ended accepts it.
// Breakpoints last from run to run.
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
		words := strings.FieldsFunc(line[1:], func(r rune) bool { return strings.ContainsRune(" ,=", r) })
		err = m.command(ctx, line[0], words)
		_, mistaken := err.(mistake)
		_, crashed := errors.AsType[*z80.Fault](err)
		switch {
		case mistaken, crashed:
			m.println("%v", err)
		case err != nil:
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
	most, known := mostOperands[letter]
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
	case 'S':
		return m.set(args)
	case 'F':
		return m.find(args)
	case 'B':
		m.setBreakpoints(args)
	case 'K':
		m.clearBreakpoints(args)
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

// span returns the addresses to show. Without arguments it goes on after those that
// were shown last.
func (m *Monitor) span(args []uint16, usualLength int) (first, last int, err error) {
	first = int(m.nextShown)
	if len(args) > 0 {
		first = int(args[0])
	}
	last = min(first+usualLength, memorySize) - 1
	if len(args) > 1 {
		last = int(args[1])
	}
	if last < first {
		return 0, 0, mistake("the end lies before the start")
	}
	return first, last, nil
}

func (m *Monitor) dump(args []uint16) error {
	first, last, err := m.span(args, linesShown*bytesPerLine)
	if err != nil {
		return err
	}
	for at := first; at <= last; at += bytesPerLine {
		data := Peek(m.Machine.CPU, uint16(at), min(bytesPerLine, last+1-at))
		m.println("%04X  %-47s  %s", at, fmt.Sprintf("% X", data), Characters(data))
		m.nextShown = uint16(at + len(data))
	}
	return nil
}

func (m *Monitor) list(args []uint16) error {
	at, last, err := m.span(args, memorySize)
	if err != nil {
		return err
	}
	hasEnd := len(args) > 1
	for lines := 0; at <= last && (hasEnd || lines < linesShown); lines++ {
		line, next := Line(m.Machine.CPU, uint16(at))
		m.println("%s", line)
		m.nextShown = next
		at += int(next - uint16(at))
	}
	return nil
}

// addressAndBytes returns the operands of S and F.
func addressAndBytes(args []uint16) (address uint16, data []byte, err error) {
	if len(args) < 2 || slices.Max(args[1:]) > math.MaxUint8 {
		return 0, nil, mistake("give an address and then bytes")
	}
	for _, b := range args[1:] {
		data = append(data, byte(b))
	}
	return args[0], data, nil
}

func (m *Monitor) set(args []uint16) error {
	address, data, err := addressAndBytes(args)
	if err != nil {
		return err
	}
	m.Machine.SetBytes(address, data)
	return nil
}

func (m *Monitor) find(args []uint16) error {
	start, data, err := addressAndBytes(args)
	if err != nil {
		return err
	}
	if address, found := Find(m.Machine.CPU, start, data); found {
		m.println("%04X", address)
	} else {
		m.println("not found")
	}
	return nil
}

// setBreakpoints adds breakpoints, or without any lists those that are set.
func (m *Monitor) setBreakpoints(addresses []uint16) {
	if len(addresses) == 0 {
		for _, address := range m.breakpoints {
			m.println("%04X", address)
		}
		return
	}
	m.breakpoints = append(m.breakpoints, addresses...)
	slices.Sort(m.breakpoints)
	m.breakpoints = slices.Compact(m.breakpoints)
}

// clearBreakpoints removes some breakpoints, or without any all of them.
func (m *Monitor) clearBreakpoints(addresses []uint16) {
	m.breakpoints = slices.DeleteFunc(m.breakpoints, func(b uint16) bool { return len(addresses) == 0 || slices.Contains(addresses, b) })
}

// proceed runs the program for the commands G, N and O.
func (m *Monitor) proceed(ctx context.Context, letter byte, args []uint16) (err error) {
	machine := m.Machine
	count := uint16(1)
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

// Breakpoints returns the breakpoints that are set, for a program that runs on after Q.
func (m *Monitor) Breakpoints() []uint16 { return slices.Clone(m.breakpoints) }
