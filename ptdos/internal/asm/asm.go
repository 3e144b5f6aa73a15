// Package asm is ASSM, PTDOS's two-pass assembler for the 8080.
//
// The first pass reads the source and the files that it copies, and gives each
// statement its address. The second makes the code.
package asm

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/dosfamily/ptdos/internal/image"
)

// Limits.
const (
	maxCopyDepth = 8
	maxLines     = 99999
	maxBytes     = 4 << 20 // of all files, each as often as it is copied
	maxSegment   = 100
)

// ErrLimit reports a source past those limits.
var ErrLimit = errors.New("the source is past a limit")

// A Fault is the letter with which a listing marks a wrong line.
type Fault byte

// The faults.
const (
	BadArgument  Fault = 'A' // too few operands or too many
	Duplicate    Fault = 'D'
	BadLabel     Fault = 'L'
	MissingLabel Fault = 'M'
	BadOperation Fault = 'O'
	BadRegister  Fault = 'R'
	BadSyntax    Fault = 'S' // also an IF or ENDF without the other
	Undefined    Fault = 'U'
	BadValue     Fault = 'V'
)

// Options control an assembly.
type Options struct {
	// Numbered says whether the source has line numbers. If it is nil, and for
	// each copied file, the first lines decide.
	Numbered *bool

	// Renumber counts the lines in place of the source's own numbers.
	Renumber bool

	// Copy returns the text of a file that the source copies.
	Copy func(name string) ([]byte, error)
}

// A statement is a line and what it assembles to.
type statement struct {
	line
	address uint16
	shown   *uint16 // the address or value that the listing has
	code    []byte
	fault   Fault
	skipped bool // by an IF
	sets7   bool // ASCF is in force
}

func (st *statement) fail(fault Fault) {
	if st.fault == 0 {
		st.fault = fault
	}
}

func (st *statement) is(operation string) bool {
	return !st.skipped && strings.EqualFold(st.operation, operation)
}

// A Program is the result of an assembly.
type Program struct {
	Object image.Image
	Errors int // how many lines have one

	statements []*statement
	symbols    map[string]*symbol
}

type assembler struct {
	Program
	options  Options
	folded   map[string]*symbol // the first symbol for each name in upper case
	bytes    int
	address  uint16
	ifs      []*statement // those that are open
	skipping int          // how many of them were open when one was false, or 0
	sets7    bool
	ended    bool
	final    bool // the second pass
}

// Assemble translates text whose lines end in CR. A fault of a line is in the
// Program; the error is for a file that cannot be copied, or a limit.
func Assemble(text []byte, options Options) (*Program, error) {
	a := &assembler{Program: Program{symbols: map[string]*symbol{}}, options: options, folded: map[string]*symbol{}}
	if err := a.read(text, options.Numbered, 0); err != nil {
		return nil, err
	}
	for _, st := range a.ifs {
		st.fail(BadSyntax)
	}
	a.resolveEquates()
	a.final = true
	for _, st := range a.statements {
		if !st.skipped {
			a.generate(st)
		}
		if st.fault != 0 {
			a.Errors++
		}
	}
	return &a.Program, nil
}

func (a *assembler) read(text []byte, numbered *bool, depth int) error {
	if a.bytes += len(text); a.bytes > maxBytes {
		return fmt.Errorf("%w: it has more than %d MiB", ErrLimit, maxBytes>>20)
	}
	lines := Lines(text)
	if numbered == nil {
		numbered = new(looksNumbered(lines))
	}
	for _, text := range lines {
		if a.ended {
			break
		}
		if len(a.statements) == maxLines {
			return fmt.Errorf("%w: it has more than %d lines", ErrLimit, maxLines)
		}
		st := &statement{line: parseLine(text, *numbered), address: a.address, sets7: a.sets7}
		if a.statements = append(a.statements, st); st.number == "" || a.options.Renumber {
			st.number = fmt.Sprintf("%0*d", NumberWidth, len(a.statements))
		}
		if a.place(st); st.is("COPY") && st.fault == 0 {
			if err := a.copy(st.operand, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *assembler) copy(name string, depth int) error {
	if depth > maxCopyDepth {
		return fmt.Errorf("%w: at %s, COPY files are nested more than %d deep", ErrLimit, name, maxCopyDepth)
	}
	text, err := a.options.Copy(name)
	if err != nil {
		return err
	}
	err = a.read(text, nil, depth)
	a.ended = false // an END ends only the file that it is in
	return err
}

// place is the first pass over a statement. What decides addresses must be
// known by now.
func (a *assembler) place(st *statement) {
	operation := strings.ToUpper(st.operation)
	if a.conditional(st, operation); st.skipped {
		return
	}
	switch operation {
	case "EQU":
		a.equate(st)
		return
	case "ORG":
		if origin := a.evaluate(st, st.operand); st.fault == 0 {
			a.address, st.address = origin, origin
		}
		st.shown = &st.address
	case "DS":
		if size := a.evaluate(st, st.operand); st.fault == 0 {
			a.address += size
		}
		st.shown = &st.address
	case "ASCF":
		a.sets7 = a.evaluate(st, st.operand) == 1
	case "COPY":
		if st.operand == "" {
			st.fail(BadArgument)
		}
	case "END":
		a.ended = true
	default:
		trial := *st // since symbols that come later are still undefined
		a.address += uint16(len(a.code(&trial)))
	}
	if st.label != "" {
		a.define(st, st.address, true)
		st.shown = &st.address
	}
}

func (a *assembler) conditional(st *statement, operation string) {
	switch st.skipped = a.skipping > 0; {
	case operation == "IF":
		if a.ifs = append(a.ifs, st); !st.skipped && a.evaluate(st, st.operand) == 0 {
			a.skipping = len(a.ifs)
		}
	case operation != "ENDF":
	case len(a.ifs) == 0:
		st.fail(BadSyntax)
	default:
		if len(a.ifs) == a.skipping {
			a.skipping, st.skipped = 0, false
		}
		a.ifs = a.ifs[:len(a.ifs)-1]
	}
}

// generate is the second pass over a statement.
func (a *assembler) generate(st *statement) {
	switch strings.ToUpper(st.operation) {
	case "EQU":
		st.shown = new(a.evaluate(st, st.operand))
		if sym := a.symbols[st.label]; sym != nil && !sym.known {
			st.fail(Undefined)
		}
	case "XEQ":
		a.Object.Form, a.Object.Start = image.StartAtEnd, a.evaluate(st, st.operand)
		st.shown = new(a.Object.Start)
	case "ORG", "DS", "IF", "ASCF":
		a.evaluate(st, st.operand) // for the cross-reference
	default:
		if st.code = a.code(st); len(st.code) > 0 {
			st.shown = &st.address
			a.Object.Add(st.address, st.code, maxSegment)
		}
	}
}

// code returns the bytes of an instruction or of data.
func (a *assembler) code(st *statement) []byte {
	operation := strings.ToUpper(st.operation)
	if i, ok := findInstruction(operation); ok {
		return a.encode(st, i)
	}
	switch operation {
	case "DB", "DW", "DDB":
		return a.data(st, operation)
	case "ASC":
		return text(st)
	case "ASCZ":
		return append(text(st), 0)
	case "", "IF", "ENDF", "XEQ", "COPY", "END", "LST", "NLST", "TITL", "PAGE":
		return nil
	}
	st.fail(BadOperation)
	return make([]byte, 3) // room to patch in any instruction
}

func (a *assembler) data(st *statement, operation string) (code []byte) {
	operands := splitOperands(st.operand)
	if len(operands) == 0 {
		operands = []string{""}
	}
	for _, operand := range operands {
		if characters, quoted := unquote(operand); quoted && operation == "DB" {
			code = append(code, characters...)
		} else if operation == "DB" {
			code = append(code, a.byteValue(st, operand))
		} else {
			value := a.evaluate(st, operand)
			if code = append(code, byte(value), byte(value>>8)); operation == "DDB" {
				slices.Reverse(code[len(code)-2:])
			}
		}
	}
	return code
}

// text returns the string of an ASC. The line's end may stand for its closing delimiter.
func text(st *statement) []byte {
	if st.operand == "" {
		st.fail(BadArgument)
		return nil
	}
	code := []byte(strings.TrimSuffix(st.operand[1:], st.operand[:1]))
	if st.sets7 {
		for i := range code {
			code[i] |= 0x80
		}
	}
	return code
}
