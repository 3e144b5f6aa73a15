// Package asm is ASSM, PTDOS's two-pass assembler for the 8080.
//
// The first pass reads the source and the files that it copies, and gives each
// statement its address. The second makes the code.
package asm

import (
	"encoding/binary"
	"errors"
	"fmt"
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
	address  uint16
	shown    *uint16 // the address or value that the listing has
	code     []byte
	fault    Fault
	skipped  bool // it lies within an IF that is false
	setsBit7 bool // ASCF 1 is in force, so text gets bit 7 set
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
	bytes    int                // of source so far
	address  uint16
	ifs      []*statement // the IFs that have had no ENDF yet
	skipping int          // the depth of the outermost false IF, or 0
	setsBit7 bool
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

// read is the first pass over one file.
func (a *assembler) read(text []byte, numbered *bool, depth int) error {
	a.bytes += len(text)
	if a.bytes > maxBytes {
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
		st := &statement{line: parseLine(text, *numbered), address: a.address, setsBit7: a.setsBit7}
		a.statements = append(a.statements, st)
		if st.number == "" || a.options.Renumber {
			st.number = fmt.Sprintf("%0*d", NumberWidth, len(a.statements))
		}
		a.place(st)
		if st.is("COPY") && st.fault == 0 {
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

// place is the first pass over a statement, and gives it its address. A symbol
// on which addresses depend must have been defined by now.
func (a *assembler) place(st *statement) {
	operation := strings.ToUpper(st.operation)
	a.conditional(st, operation)
	if st.skipped {
		return
	}
	switch operation {
	case "EQU":
		a.equate(st)
		return
	case "ORG":
		origin := a.evaluate(st, st.operand)
		if st.fault == 0 {
			a.address, st.address = origin, origin
		}
		st.shown = &st.address
	case "DS":
		size := a.evaluate(st, st.operand)
		if st.fault == 0 {
			a.address += size
		}
		st.shown = &st.address
	case "ASCF":
		a.setsBit7 = a.evaluate(st, st.operand) == 1
	case "COPY":
		if st.operand == "" {
			st.fail(BadArgument)
		}
	case "END":
		a.ended = true
	default:
		trial := *st // its faults are dropped, since later symbols are still undefined
		a.address += uint16(len(a.code(&trial)))
	}
	if st.label != "" {
		a.define(st, st.address, true)
		st.shown = &st.address
	}
}

// conditional follows IF and ENDF, and marks the statements that they leave out.
func (a *assembler) conditional(st *statement, operation string) {
	st.skipped = a.skipping > 0
	switch operation {
	case "IF":
		a.ifs = append(a.ifs, st)
		if !st.skipped && a.evaluate(st, st.operand) == 0 {
			a.skipping = len(a.ifs)
		}
	case "ENDF":
		if len(a.ifs) == 0 {
			st.fail(BadSyntax)
			return
		}
		if len(a.ifs) == a.skipping {
			a.skipping = 0
			st.skipped = false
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
		a.Object.Form = image.StartAtEnd
		a.Object.Start = a.evaluate(st, st.operand)
		st.shown = new(a.Object.Start)
	case "ORG", "DS", "IF", "ASCF":
		a.evaluate(st, st.operand) // for the cross-reference
	default:
		st.code = a.code(st)
		if len(st.code) > 0 {
			st.shown = &st.address
			a.Object.Add(st.address, st.code, maxSegment)
		}
	}
}

// code returns the bytes of an instruction or of data.
func (a *assembler) code(st *statement) []byte {
	operation := strings.ToUpper(st.operation)
	if i, ok := instructions[operation]; ok {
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
	return make([]byte, longestInstruction) // room to patch in any instruction
}

// data returns the bytes of a DB, DW or DDB.
func (a *assembler) data(st *statement, operation string) (code []byte) {
	operands := splitOperands(st.operand)
	if len(operands) == 0 {
		operands = []string{""} // evaluating it reports the fault
	}
	for _, operand := range operands {
		characters, quoted := unquote(operand)
		switch {
		case operation == "DW":
			code = binary.LittleEndian.AppendUint16(code, a.evaluate(st, operand))
		case operation == "DDB":
			code = binary.BigEndian.AppendUint16(code, a.evaluate(st, operand))
		case quoted:
			code = append(code, characters...)
		default:
			code = append(code, a.byteValue(st, operand))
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
	if st.setsBit7 {
		for i := range code {
			code[i] |= 0x80
		}
	}
	return code
}
