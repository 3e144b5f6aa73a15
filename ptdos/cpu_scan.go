package ptdos

import (
	"strings"

	"example.com/dosfamily/internal/z80"
)

// scanFromMemory is added to an operation to read from the address in HL, and
// not from the command line.
const scanFromMemory ScanOp = 0x40

// What PSCAN leaves in register E in place of a file's number or an error's code.
const (
	scanBadArgument = 0x00
	scanNoFile      = 0xFF
)

// A memoryReader reads at the address in HL, and moves HL on.
type memoryReader struct{ machine *z80.Machine }

func (r memoryReader) ReadByte() (byte, error) {
	address := r.machine.HL()
	r.machine.SetHL(address + 1)
	return r.machine.Mem[address], nil
}

// scan serves PSCAN, with the operation in A and a buffer for the text in DE. It
// reports every error by the carry flag, whatever the traps say.
func (r *request) scan() error {
	buffer := r.DE()
	op := ScanOp(r.A) &^ scanFromMemory
	request := ScanRequest{Op: op, Base: int(r.B), Spec: r.specAt(buffer - specSize)}
	if ScanOp(r.A)&scanFromMemory != 0 {
		request.From = memoryReader{r.Machine}
	}
	result, err := r.sys.Scan(r.ctx, request)
	code, _, hasCode := codeOf(err)
	if err != nil && !hasCode {
		return err
	}

	text := result.Text
	if op.takesNumber() {
		text = strings.Replace(text, ":", "\x00", 1) // the digits end before the base's letter
	}
	terminated := []byte(text + "\x00")
	r.SetBytes(buffer, terminated[:min(len(terminated), scanBufferSize)])
	r.A = result.Last
	r.C = byte(len(text))
	r.SetFlag(z80.FlagC, err != nil)
	r.SetFlag(z80.FlagZ, err == nil && text == "" && !result.Illegal)
	switch {
	case err == errUnscannable:
		r.E = scanBadArgument
	case err != nil:
		r.E = byte(code)
	case op.takesNumber():
		r.SetDE(result.Value)
	case op.takesFile() && (result.Illegal || text == ""):
		r.E = scanNoFile
	case op.takesFile():
		r.E = byte(result.Value)
	}
	return nil
}
