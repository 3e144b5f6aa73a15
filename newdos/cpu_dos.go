package newdos

import (
	"bytes"
	"context"
	"errors"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/newdos/internal/syntax"
	"example.com/dosfamily/shell"
)

// This file has the DOS's entry points. Each takes its arguments from the
// registers, makes a call of System, and puts the result back.

const (
	vectorDebug = 0x400F // where the instruction RST 30H leads
	entryExit   = 0x402D
)

// longestMessage stops a message that has no end.
const longestMessage = 0x4000

// dosEntries returns the entry points of a model's DOS.
func dosEntries(modelIII bool) []entry {
	addTimer := uint16(0x4410)
	if modelIII {
		addTimer = 0x447B // because 4411H is this model's cell for HIMEM
	}
	entries := []entry{
		{vectorOverlay, "", (*processor).enterOverlay},
		{vectorDebug, "DEBUG", (*processor).enterDebug},
		{vectorInterrupt, "", (*processor).enterInterrupt},
		{entryExit, "EXIT", (*processor).enterExit},
		{0x4030, "ERROR EXIT", (*processor).enterErrorExit},
		{0x4400, "EXIT", (*processor).enterExit},
		{0x4405, "EXECUTE COMMAND", afterReload((*processor).enterCommand)},
		{0x4409, "DOS ERROR", (*processor).enterError},
		{0x440D, "DEBUG", (*processor).enterDebug},
		{addTimer, "ADD TIMER", (*processor).enterAddTimer},
		{0x4413, "REMOVE TIMER", (*processor).enterRemoveTimer},
		{0x4416, "RESELECT DRIVE", (*processor).enterNothing}, // there is no motor to keep turning
		{0x4419, "DOS-CALL", afterReload((*processor).enterDOSCall)},
		{0x441C, "EXTRACT FILESPEC", (*processor).enterExtract},
		{0x4420, "OPEN OR CREATE", afterReload((*processor).enterOpenOrCreate)},
		{0x4424, "OPEN", afterReload((*processor).enterOpen)},
		{0x4428, "CLOSE", closing((*FCB).Close)},
		{0x442C, "KILL", (*processor).enterKill},
		{0x4430, "LOAD", afterReload((*processor).enterLoad)},
		{0x4433, "LOAD AND RUN", afterReload((*processor).enterRun)},
		{0x4436, "READ", onFCB(readRecord)},
		{0x4439, "WRITE", onFCB(writeRecord)},
		{0x443C, "WRITE AND VERIFY", onFCB(writeRecord)},
		{0x443F, "REWIND", onFCB((*FCB).Rewind)},
		{0x4442, "POSITION", onFCB(position)},
		{0x4445, "BACKSPACE", onFCB((*FCB).Backspace)},
		{0x4448, "POSITION TO EOF", onFCB((*FCB).PositionToEOF)},
		{0x444B, "ALLOCATE", onFCB((*FCB).Allocate)},
		{0x444E, "POSITION TO BYTE", onFCB(seek)},
		{0x4451, "WRITE EOF", closing((*FCB).WriteEOF)},
		{0x445B, "SELECT DRIVE", onDrive((*System).SelectDrive)},
		{0x445E, "TEST DRIVE", onDrive((*System).TestDrive)},
		{0x4461, "ADD ROUTINE", (*processor).enterAddRoutine},
		{0x4464, "REMOVE ROUTINE", (*processor).enterRemoveRoutine},
		{0x4467, "DISPLAY MESSAGE", message((*System).Display)},
		{0x446A, "PRINT MESSAGE", message((*System).Print)},
		{0x446D, "TIME", clockText((*System).Time)},
		{0x4470, "DATE", clockText((*System).Date)},
		{0x4473, "DEFAULT EXTENSION", (*processor).enterDefaultExtension},
	}
	if modelIII {
		entries = append(entries, entry{vectorClock, "", (*processor).enterClockTick})
	}
	return entries
}

// answer puts a call's outcome in the registers: the flag Z, or a code in A. An
// error that has no code ends the program.
func (p *processor) answer(err error) error {
	code, coded := errors.AsType[Error](err)
	if err != nil && !coded {
		return err
	}
	p.sys.devices.keyboard.wait.Reset()
	p.setA(byte(code))
	return nil
}

func (p *processor) enterNothing(context.Context) error { return nil }

func (p *processor) enterExit(context.Context) error { return programEnd{} }

func (p *processor) enterErrorExit(context.Context) error {
	return programEnd{refusal("THE PROGRAM HAS REPORTED AN ERROR")}
}

func (p *processor) commandAtHL() string {
	text := p.textAt(p.HL(), maxCommandLength+1, endOfLine)
	return fs.NameString(bytes.TrimSuffix(text, []byte{endOfLine}))
}

func (p *processor) enterCommand(context.Context) error {
	return programEnd{nextCommand(p.commandAtHL())}
}

// enterDebug stops in the debugger at the instruction after the call.
func (p *processor) enterDebug(context.Context) error {
	p.PC = p.Pop()
	return errEnterDebug
}

// enterError shows the error in A. It ends the program, unless bit 7 asks for a return.
func (p *processor) enterError(ctx context.Context) error {
	const andReturn = 0x80
	code := Error(p.A & highestCode)
	if p.A&andReturn == 0 {
		return programEnd{code}
	}
	p.sys.ShowError(ctx, code)
	p.setA(p.A)
	return nil
}

// enterDOSCall runs the command at HL. It sets the carry flag for an error that
// has already been shown.
func (p *processor) enterDOSCall(ctx context.Context) error {
	registers := p.Registers
	drive := p.programDrive
	sparing := p.sys.level.sparing
	p.sys.level.sparing = *p.status(statusCallFlags)&flagMiniDOS != 0
	err := p.sys.up.dosCall(ctx, p.commandAtHL())
	p.sys.level.sparing = sparing
	p.programDrive = drive
	p.Registers = registers
	p.forgetOverlay()
	if saveErr := p.sys.drives.Save(); saveErr != nil {
		return saveErr
	}
	if _, shown := err.(refusal); shown {
		p.A = 0
		p.F = z80.FlagZ | z80.FlagC
		return nil
	}
	return p.answer(err)
}

func (p *processor) enterExtract(context.Context) error {
	text := string(p.Bytes(p.HL(), fcbSize+1))
	name, rest, err := ExtractFilespec(text)
	if err != nil {
		p.A = text[0]
		p.F = 0
		p.SetHL(p.HL() + 1)
		return nil
	}
	p.store(p.DE(), append([]byte(name), endOfText))
	p.SetHL(p.HL() + uint16(len(text)-len(rest)))
	p.B = 0
	return p.answer(nil)
}

// filespecAtDE returns what an FCB holds before it is opened.
func (p *processor) filespecAtDE() string {
	name, _, _ := ExtractFilespec(string(p.Bytes(p.DE(), fcbSize))) // opening "" gives the error
	return syntax.Heeded(name)
}

func (p *processor) enterDefaultExtension(context.Context) error {
	name, _, _ := ExtractFilespec(string(p.Bytes(p.DE(), fcbSize))) // a bad one shows when it is opened
	full := DefaultExtension(name, string(p.Bytes(p.HL(), disk.ExtensionLength)))
	if full != name && len(full) <= longestFilespec {
		p.store(p.DE(), append([]byte(full), endOfText))
	}
	return nil
}

func (p *processor) enterLoad(context.Context) error {
	entry, err := p.sys.Load(p.filespecAtDE())
	if err == nil {
		p.SetHL(entry)
	}
	return p.answer(err)
}

func (p *processor) enterRun(context.Context) error {
	err := p.startProgram(p.filespecAtDE(), p.HL())
	if _, shown := errors.AsType[shell.SystemError](err); shown {
		return programEnd{err}
	}
	if err == nil && p.debugDue {
		return errEnterDebug
	}
	return err
}

// onDrive makes an entry of a call that takes the drive in A.
func onDrive(call func(*System, int) error) entryFunc {
	return func(p *processor, _ context.Context) error {
		drive := int(p.A)
		if d, err := p.sys.rawDisk(drive); err == nil {
			p.noteSelected(drive, d)
		}
		return p.answer(call(p.sys, drive))
	}
}

// message makes an entry of a call that takes the text at HL.
func message(send func(*System, context.Context, string) error) entryFunc {
	return func(p *processor, ctx context.Context) error {
		text := p.textAt(p.HL(), longestMessage, endOfLine, endOfText)
		p.sys.devices.keyboard.wait.Reset()
		p.A = text[len(text)-1]
		p.F = z80.FlagZ
		return send(p.sys, ctx, fs.NameString(bytes.TrimSuffix(text, []byte{endOfText})))
	}
}

// clockText makes an entry of a call whose text is stored at HL.
func clockText(read func(*System) string) entryFunc {
	return func(p *processor, _ context.Context) error {
		text := read(p.sys)
		p.store(p.HL(), []byte(text))
		p.SetHL(p.HL() + uint16(len(text)))
		return nil
	}
}
