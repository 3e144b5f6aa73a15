package udos

import (
	"context"
	"errors"
	"fmt"

	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/syntax"
)

// consoleWorkArea is the value that the original's CON leaves in IX. EDIT depends on
// losing that register: it would otherwise turn a program that it refuses to edit
// into a text file.
const consoleWorkArea = 0x24A2

// callSystem is the entry SYSTEM. The vector at IY holds a request for a unit, or
// on unit 0 a command line.
func (p *processor) callSystem(ctx context.Context) error {
	v := p.vectorAt(p.IY)
	if v.unit() == systemUnit {
		return p.callCommand(ctx, v)
	}
	if v.op() == OpAssign {
		if err := p.prepareAssign(v); err != nil {
			return p.complete(v, p.newCall(OpAssign.String()), err)
		}
	}
	return p.callUnit(ctx)
}

// prepareAssign does the system's share of an ASSIGN, before the driver gets it. It
// parses the file name into the supplement, and links the unit to the device.
func (p *processor) prepareAssign(v vector) error {
	flags, text := p.Mem[v.supplement()+supplementMode], v.data()
	switch {
	case flags == assignFormatted|assignToMaster:
		return p.sys.Unit(v.unit()).link(p.sys.devices.master)
	case flags&assignFormatted != 0:
		return nil
	case flags&assignFromField != 0:
		text = v.supplement() + supplementName
	}
	word, _ := p.wordAt(text)
	file, err := p.sys.devices.resolve(word)
	if err != nil {
		return err
	}
	return p.storeName(v.unit(), file, v.supplement()+supplementDrive)
}

// callCommand runs a program's command line.
func (p *processor) callCommand(ctx context.Context, v vector) error {
	line := p.textAt(v.data(), "\r")
	call := p.newCall("COMMAND")
	call.Args = fmt.Sprintf("%q", line)

	interpret := p.sys.interpreter.silently
	if p.sys.cells.has(flagAsTyped) {
		p.sys.cells.setFlag(flagAsTyped, false)
		interpret = p.sys.interpreter.asTyped
	}
	err := interpret(ctx, line)
	if f, ok := errors.AsType[*failure](err); ok {
		err = f.told
	}
	return p.complete(v, call, err)
}

// callUnit passes the vector at IY to its unit's driver as it stands.
func (p *processor) callUnit(ctx context.Context) error {
	return p.callDevice(ctx, p.sys.Unit(p.vectorAt(p.IY).unit()).device)
}

// callDevice passes the vector at IY to a driver.
func (p *processor) callDevice(ctx context.Context, d *device) error {
	v := p.vectorAt(p.IY)
	call := p.newCall(v.op().String())
	if d == nil {
		return p.complete(v, call, ErrInvalidUnit)
	}
	if driver, inMachineCode := d.driver.(machineDriver); inMachineCode {
		p.PC = driver.entry // it reads the vector itself, and returns to the program
		return nil
	}
	r := p.readRequest(v, d)
	call.Args = describeRequest(r, d)
	err := p.serve(ctx, v, d, r)
	call.Result = fmt.Sprintf(", length %04X", v.length())

	if d == p.sys.devices.con {
		p.IX = consoleWorkArea
	}
	if r.Op != OpReadStatus && r.Op != OpWriteStatus { // the program is at work, and not waiting for a key
		p.sys.console.keyboard.statusWait.Reset()
	}
	return p.complete(v, call, err)
}

// serve has a driver carry out a program's request, and returns its error or else
// its warning. A program's OPEN may name its file, which a driver gets as an ASSIGN.
func (p *processor) serve(ctx context.Context, v vector, d *device, r *Request) error {
	assign := Request{Unit: r.Unit, Op: OpAssign, Drive: r.Drive, Name: r.Name}
	if r.Op == OpOpen && v.namesFile() {
		if err := d.serve(ctx, &assign); err != nil {
			return err
		}
	}
	err := d.serve(ctx, r)
	p.writeAnswer(v, r, err)
	if warning := max(r.Warning, assign.Warning); err == nil && warning != 0 {
		return warning
	}
	return err
}

// describeRequest returns a request's arguments for the trace.
func describeRequest(r *Request, d *device) string {
	text := fmt.Sprintf("unit %d $%s, length %04X", r.Unit, d.name, r.Length)
	if r.Op == OpAssign || r.Op == OpOpen {
		text += fmt.Sprintf(", %q", syntax.DriveName(r.Drive)+"/"+r.Name)
	}
	return text
}

func (p *processor) newCall(name string) shell.Call {
	return shell.Call{Name: name, Entry: p.PC, Caller: p.Word(p.SP)}
}

// complete tells the program the outcome of its request, and goes on where its
// vector asks. A fatal error ends the program instead.
func (p *processor) complete(v vector, call shell.Call, outcome error) error {
	if isFatal(outcome) {
		return outcome
	}
	code := complete
	if outcome != nil {
		code = codeOf(outcome)
	}
	if trace := p.sys.config.Trace; trace != nil {
		call.Result = fmt.Sprintf("%02X %v%s", byte(code), code, call.Result)
		trace(call)
	}
	v.setCode(code)
	p.A = byte(code)
	p.IY = v.at
	p.SetFlag(z80.FlagZ, !code.failed())
	switch {
	case code.failed() && v.word(vectorOnError) != 0:
		p.PC = v.word(vectorOnError)
	case v.immediate() && v.unit() != systemUnit:
		p.PC = v.word(vectorOnDone)
	}
	return nil
}
