package newdos

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// This file takes the DOS's calls from the registers to the methods of System.

const entryExit = 0x402D

// longestMessage stops a message that has no end.
const longestMessage = 0x4000

func dosEntries(modelIII bool) []entry {
	addTimer := uint16(0x4410)
	if modelIII {
		addTimer = 0x447B // 4411H is its HIMEM
	}
	return []entry{
		{entryExit, "EXIT", (*System).enterExit},
		{0x4030, "ERROR EXIT", (*System).enterErrorExit},
		{0x4400, "EXIT", (*System).enterExit},
		{0x4405, "EXECUTE COMMAND", (*System).enterCommand},
		{0x4409, "DOS ERROR", (*System).enterError},
		{0x440D, "DEBUG", (*System).enterDebug},
		{addTimer, "ADD TIMER", (*System).enterAddTimer},
		{0x4413, "REMOVE TIMER", (*System).enterRemoveTimer},
		{0x4416, "RESELECT DRIVE", (*System).enterNothing}, // there is no motor to keep turning
		{0x4419, "DOS-CALL", (*System).enterDOSCall},
		{0x441C, "EXTRACT FILESPEC", (*System).enterExtract},
		{0x4420, "OPEN OR CREATE", (*System).enterOpenOrCreate},
		{0x4424, "OPEN", (*System).enterOpen},
		{0x4428, "CLOSE", closing((*FCB).Close)},
		{0x442C, "KILL", (*System).enterKill},
		{0x4430, "LOAD", (*System).enterLoad},
		{0x4433, "LOAD AND RUN", (*System).enterRun},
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
		{0x4461, "ADD ROUTINE", (*System).enterAddRoutine},
		{0x4464, "REMOVE ROUTINE", (*System).enterRemoveRoutine},
		{0x4467, "DISPLAY MESSAGE", message((*System).Display)},
		{0x446A, "PRINT MESSAGE", message((*System).Print)},
		{0x446D, "TIME", clockText((*System).Time)},
		{0x4470, "DATE", clockText((*System).Date)},
		{0x4473, "DEFAULT EXTENSION", (*System).enterDefaultExtension},
	}
}

// answer puts a call's outcome in the registers: the flag Z, or a code in A. An
// error that has no code ends the program.
func (s *System) answer(err error) error {
	code, coded := errors.AsType[Error](err)
	if err != nil && !coded {
		return err
	}
	s.keyboard.wait.Reset()
	s.setA(byte(code))
	return nil
}

// setA sets A, and the flags as OR A does.
func (s *System) setA(value byte) {
	m := s.machine
	m.A, m.F = value, value&z80.FlagS
	m.SetFlag(z80.FlagZ, value == 0)
}

func (s *System) enterNothing(context.Context) error { return nil }

func (s *System) enterExit(context.Context) error { return programEnd{} }

func (s *System) enterErrorExit(context.Context) error {
	return programEnd{refusal("THE PROGRAM HAS REPORTED AN ERROR")}
}

func (s *System) commandAtHL() string {
	text := s.textAt(s.machine.HL(), maxCommandLength+1, endOfLine)
	return fs.NameString(bytes.TrimSuffix(text, []byte{endOfLine}))
}

func (s *System) enterCommand(context.Context) error { return programEnd{nextCommand(s.commandAtHL())} }

func (s *System) enterError(ctx context.Context) error {
	const andReturn = 0x80
	code := Error(s.machine.A & highestCode)
	if s.machine.A&andReturn == 0 {
		return programEnd{code}
	}
	s.ShowError(ctx, code)
	s.setA(s.machine.A)
	return nil
}

// enterDOSCall sets the carry for an error that has been shown.
func (s *System) enterDOSCall(ctx context.Context) error {
	registers := s.machine.Registers
	err := s.DOSCall(ctx, s.commandAtHL())
	s.machine.Registers = registers
	if saveErr := s.drives.Save(); saveErr != nil {
		return saveErr
	}
	if _, shown := err.(refusal); shown {
		s.machine.A, s.machine.F = 0, z80.FlagZ|z80.FlagC
		return nil
	}
	return s.answer(err)
}

// Offsets in the block of a timer routine.
const (
	timerPeriod = 2
	timerCount  = 3
	timerCode   = 4
)

func (s *System) enterAddTimer(ctx context.Context) error {
	block, memory := s.machine.DE(), &s.machine.Mem
	_ = s.enterRemoveTimer(ctx) // it cannot fail
	t, err := s.AddTimer(1, func(ctx context.Context) error {
		// The count is in the program's memory, which may change it.
		if memory[block+timerCount]--; memory[block+timerCount] != 0 {
			return nil
		}
		memory[block+timerCount] = memory[block+timerPeriod]
		_, err := s.callSubroutine(ctx, block+timerCode, 0)
		return err
	})
	t.address = block
	return err
}

func (s *System) enterRemoveTimer(context.Context) error {
	if i := slices.IndexFunc(s.timers, func(t *Timer) bool { return t.address == s.machine.DE() }); i >= 0 {
		s.RemoveTimer(s.timers[i])
	}
	return nil
}

// Offsets in the block of a *name routine.
const (
	routineName = 4
	routineCode = routineName + routineNameLength
)

func (s *System) routineNameAtHL() string {
	return strings.TrimRight(string(s.machine.Bytes(s.machine.HL()+routineName, routineNameLength)), " ")
}

func (s *System) enterAddRoutine(context.Context) error {
	m, block := s.machine, s.machine.HL()
	return s.answer(s.AddRoutine(s.routineNameAtHL(), func(ctx context.Context, _ string) error {
		return s.runCode(ctx, func() error {
			m.PC = block + routineCode
			m.SetHL(s.arguments)
			return nil
		})
	}))
}

func (s *System) enterRemoveRoutine(context.Context) error {
	return s.answer(s.RemoveRoutine(s.routineNameAtHL()))
}

func (s *System) enterExtract(context.Context) error {
	m := s.machine
	text := string(m.Bytes(m.HL(), fcbSize+1))
	name, rest, err := ExtractFilespec(text)
	if err != nil {
		m.A, m.F = text[0], 0
		m.SetHL(m.HL() + 1)
		return nil
	}
	s.store(m.DE(), append([]byte(name), endOfText))
	m.SetHL(m.HL() + uint16(len(text)-len(rest)))
	m.B = 0
	return s.answer(nil)
}

// filespecAtDE returns what an FCB holds before it is opened.
func (s *System) filespecAtDE() string {
	name, _, _ := ExtractFilespec(string(s.machine.Bytes(s.machine.DE(), fcbSize))) // opening "" gives the error
	return name
}

func (s *System) enterDefaultExtension(context.Context) error {
	m, name := s.machine, s.filespecAtDE()
	if full := DefaultExtension(name, string(m.Bytes(m.HL(), 3))); full != name && len(full) <= longestFilespec {
		s.store(m.DE(), append([]byte(full), endOfText))
	}
	return nil
}

func (s *System) enterLoad(context.Context) error {
	entry, err := s.Load(s.filespecAtDE())
	if err == nil {
		s.machine.SetHL(entry)
	}
	return s.answer(err)
}

func (s *System) enterRun(context.Context) error {
	err := s.startProgram(s.filespecAtDE(), s.machine.HL())
	if _, shown := errors.AsType[shell.SystemError](err); shown {
		return programEnd{err}
	} else if err == nil && s.debugger.due {
		return errEnterDebug
	}
	return err
}

func onDrive(call func(*System, int) error) func(*System, context.Context) error {
	return func(s *System, _ context.Context) error {
		drive := int(s.machine.A)
		if d, err := s.rawDisk(drive); err == nil {
			s.noteSelected(d)
		}
		return s.answer(call(s, drive))
	}
}

func message(send func(*System, context.Context, string) error) func(*System, context.Context) error {
	return func(s *System, ctx context.Context) error {
		text := s.textAt(s.machine.HL(), longestMessage, endOfLine, endOfText)
		s.keyboard.wait.Reset()
		s.machine.A, s.machine.F = text[len(text)-1], z80.FlagZ
		return send(s, ctx, fs.NameString(bytes.TrimSuffix(text, []byte{endOfText})))
	}
}

func clockText(read func(*System) string) func(*System, context.Context) error {
	return func(s *System, _ context.Context) error {
		text, m := read(s), s.machine
		s.store(m.HL(), []byte(text))
		m.SetHL(m.HL() + uint16(len(text)))
		return nil
	}
}
