package pcos

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z8000"
	"example.com/dosfamily/pcos/internal/release"
	"example.com/dosfamily/shell"
)

// A program calls the system with the instruction SC and a number. Arguments and results
// are in registers, which the comments in the cpu_ files name as Zilog does: r8 has 16
// bits, rr10 is the pair r10 and r11 and often a pointer, and rh7 and rl7 are the high
// and low byte of r7.

// A systemCall is what the instruction SC does for one number. Its function takes
// the arguments from the registers, and leaves the results there. Its error
// becomes a number in r5.
type systemCall struct {
	number int
	name   string
	in     string // the registers with its arguments, such as "r8 rr10", for the trace
	out    string // and those with its results
	run    func(*processor) error
}

// callCount is the length of the kernel's table of calls.
const callCount = 124

// systemCalls has the calls by their numbers. Those without a function have no handler.
var systemCalls = func() (table [callCount]systemCall) {
	for _, c := range slices.Concat(streamCalls, fileCalls, memoryCalls, textCalls, screenCalls, graphicsCalls, otherCalls) {
		table[c.number] = c
	}
	return table
}()

// A resultCode is an error that puts exactly this number in r5.
type resultCode uint16

func (r resultCode) Error() string { return fmt.Sprint("result ", uint16(r)) }

// noHandler is the result of a call that does not exist, or that a stream does not have.
const noHandler resultCode = 0xFFFF

// call makes a system call for the program. It returns an error only if the program
// must end. Any other error goes to the program in r5.
func (p *processor) call(number int) error {
	if number >= callCount || systemCalls[number].run == nil {
		before := p.R
		p.R[5] = uint16(noHandler)
		p.trace(systemCall{number: number, name: "NoHandler"}, before, noHandler)
		return nil
	}
	c := &systemCalls[number]
	if number != lookByteCall && number != eofCall {
		p.keys.wait.reset()
	}
	if number != getByteCall {
		p.keys.repeatsBreak = false
	}
	before := p.R
	err := c.run(p)
	if at, strayed := p.memory.TakeStray(); strayed {
		err = p.strayFault(at)
	}
	result, goesOn := p.resultOf(err)
	if goesOn {
		p.R[5] = result
	}
	p.trace(*c, before, err)
	if !goesOn {
		return err
	}
	return nil
}

// resultOf returns the value of r5 for a call's error, unless that ends the program.
//
// Programs get the error numbers of release 4.1a under both releases. No program of
// another release is known, and BASIC chooses its messages by those numbers.
func (p *processor) resultOf(err error) (result uint16, goesOn bool) {
	if err == nil {
		return 0, true
	}
	if raw, ok := err.(resultCode); ok {
		return uint16(raw), true
	}
	if isCrash(err) || stops(err) || err == errRestarted {
		return 0, false
	}
	if err == io.EOF {
		err = ErrEndOfFile
	}
	position := 0
	if in, ok := err.(parameterError); ok {
		err = in.error
		position = in.position
	}
	code, hasCode := errors.AsType[Error](err)
	if !hasCode {
		// The host has failed, as when a drive cannot be saved. Run must return that.
		code = ErrDiskIO
		p.sys.note(err)
	}
	if shell.NeedsReport(err) {
		p.warn(err)
	}
	return uint16(position)<<8 | uint16(release.V41.ErrorNumber(code.Code())), true
}

// warn tells the user at once what a number in r5 cannot, since a program may run
// for hours. A program that tries again and again is not answered each time.
func (p *processor) warn(err error) {
	if text := err.Error(); text != p.notes.lastWarning {
		p.notes.lastWarning = text
		p.sys.display.warn(err)
	}
}

// known reports whether an error is one of the constants.
func (e Error) known() bool { return release.V20.ErrorText(e.Code()) != "" }

// errorNumbered returns the Error that has a number in release 4.1a.
func errorNumbered(number int) Error {
	for code := range Error(255) {
		if code.known() && release.V41.ErrorNumber(code.Code()) == number {
			return code
		}
	}
	return Error(number)
}

// shownNumber returns the number under which this release shows a program's error.
func (p *processor) shownNumber(number int) int {
	if p.sys.release == release.V41 {
		return number
	}
	return errorNumbered(number).Code()
}

// text returns length bytes of memory as a string of codes.
func (p *processor) text(at z8000.Address, length uint16) string {
	return fs.NameString(p.memory.Read(at, int(length)))
}

// name reads the name of a file or a device from memory, and notes it for the trace.
func (p *processor) name(at z8000.Address, length uint16) string {
	name := p.text(at, length)
	if p.sys.config.Trace != nil {
		p.notes.names = append(p.notes.names, strconv.Quote(p.sys.unicode(name)))
	}
	return name
}

// traceNotes is what a processor remembers for its reports.
type traceNotes struct {
	names       []string // that the present call has read
	lastCall    shell.Call
	lastWarning string
}

// trace reports a call that has been made. Of a run of equal checks for a key, of
// which BASIC makes one before each statement, it reports only the first.
func (p *processor) trace(c systemCall, before z8000.Registers, err error) {
	if p.sys.config.Trace == nil {
		return
	}
	result := "OK"
	if raw, ok := err.(resultCode); ok {
		result = fmt.Sprintf("r5=%04X", uint16(raw))
	} else if err != nil {
		result = err.Error()
	}
	call := shell.Call{
		Name: c.name, Entry: uint16(c.number), Caller: p.PC().Offset(),
		Args:   strings.Join(append(p.notes.names, registerValues(c.in, &before)...), ", "),
		Result: strings.Join(append([]string{result}, registerValues(c.out, &p.R)...), ", "),
	}
	if c.number != lookByteCall || call != p.notes.lastCall {
		p.sys.config.Trace(call)
	}
	p.notes.names = nil
	p.notes.lastCall = call
}

// registerValues shows the registers in a list such as "rl7 r8 rr10".
func registerValues(names string, r *z8000.Registers) (values []string) {
	for _, name := range strings.Fields(names) {
		kind := strings.TrimRight(name, "0123456789")
		n, _ := strconv.Atoi(name[len(kind):])
		switch kind {
		case "rr":
			values = append(values, fmt.Sprintf("%s=%08X", name, r.Long(n)))
		case "rl":
			values = append(values, fmt.Sprintf("%s=%02X", name, byte(r[n])))
		default:
			values = append(values, fmt.Sprintf("%s=%04X", name, r[n]))
		}
	}
	return values
}

// wordFor returns 1 for true and 0 for false, as calls do.
func wordFor(condition bool) uint16 {
	if condition {
		return 1
	}
	return 0
}
