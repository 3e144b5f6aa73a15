package ptdos

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/ptdos/internal/image"
	"example.com/dosfamily/shell"
)

// programState is what the system knows of machine code.
type programState struct {
	start        uint16 // of the last image that had a starting address
	running      bool
	trap         *uint16 // the return trap that it asked for on ending
	key          *byte   // seen by a test, and not yet read
	notReadyTrap uint16
	drivers      int  // how many are being called
	secondReturn bool // the last of them took it
}

func (p *programState) takeTrap() uint16 {
	trap := cmp.Or(p.trap, new(uint16(global.None)))
	p.trap = nil
	return *trap
}

// errReturned unwinds a program that has ended by a system call.
var errReturned = errors.New("the program has returned to the system")

// load loads an image file, and reports whether it has a starting address.
func (s *System) load(ctx context.Context, name string) (startable bool, err error) {
	e, err := s.find(name)
	if err != nil {
		return false, err
	}
	if !e.spec().Type.IsImage() {
		return false, ErrNotImage
	}
	f, err := s.openEntry(ctx, e, opening{private: true})
	if err != nil {
		return false, err
	}
	m, err := readImage(f)
	if err == nil {
		err = s.loadImage(m)
	}
	if err == nil && m.Form == image.StartSegment {
		f.cursor -= len(m.Rest) // the file stays open, for the program to read on
	} else {
		err = cmp.Or(err, f.release())
	}
	if m.Form != image.NoStart {
		s.program.start = m.Start
	}
	return m.Form != image.NoStart, err
}

func readImage(f *File) (image.Image, error) {
	data, err := f.readRest()
	if err != nil {
		return image.Image{}, err
	}
	m, err := image.Parse(data)
	if err != nil {
		return m, syserr.Explained(ErrBadImage, err)
	}
	return m, nil
}

// loadImage loads all the segments or none.
func (s *System) loadImage(m image.Image) error {
	for _, segment := range m.Segments {
		if err := s.checkLoad(segment.Address, len(segment.Data)); err != nil {
			return err
		}
	}
	for _, segment := range m.Segments {
		_ = s.store(segment.Address, segment.Data) // checked above
	}
	return nil
}

// prepare sets the processor to call an address on the system's stack.
func (s *System) prepare(address uint16) (finish func()) {
	m := s.machine
	m.SP, m.PC, m.Halted = stackTop, address, false
	m.Push(exitAddress)
	s.program.running = true
	s.terminal.wait.Reset()
	return func() { m.SP, s.program.running = stackTop, false }
}

// enter runs a program until it returns to the system.
func (s *System) enter(ctx context.Context, address uint16) error {
	defer s.prepare(address)()
	if err := s.machine.Run(ctx); !errors.Is(err, errReturned) {
		return err
	}
	return nil
}

// Return is how a command ends (RETOP). It puts the error traps back, and runs
// the routine in GLTRP if there is one. Run calls it after each command.
func (s *System) Return(ctx context.Context) error { return s.ReturnAndSetTrap(ctx, global.None) }

// ReturnAndSetTrap is Return, but leaves an address in GLTRP, so that the next
// command returns to the machine code there (RTROP). FFFF means none.
func (s *System) ReturnAndSetTrap(ctx context.Context, trap uint16) error {
	for s.start(); ; trap = s.program.takeTrap() {
		s.standardTraps()
		routine := s.globals.Get(global.ReturnTrap)
		if s.globals.Set(global.ReturnTrap, int(trap)); routine == global.None {
			return nil
		}
		if err := s.enter(ctx, uint16(routine)); err != nil {
			return err
		}
	}
}

func (s *System) standardTraps() {
	standard := global.Default()
	for _, field := range []global.Field{global.Level0Trap, global.Level1Trap, global.Level2Trap, global.Scheduler, global.Reserved} {
		s.globals.Set(field, standard.Get(field))
	}
	s.program.notReadyTrap = 0
}

// Reset drops the rest of the command line and any command file, and gives the
// CI its standard files, prompt and traps. It closes nothing (RESOP and SREOP).
func (s *System) Reset() {
	s.start()
	s.standardTraps()
	s.globals.Set(global.ReturnTrap, global.None)
	s.globals[global.Input], s.globals[global.Output], s.globals[global.Utility] = consoleInput, consoleOutput, systemUtility
	s.files[consoleInput].device.discard()
	s.terminal.prompt, s.program.trap = nil, nil
}

// Abort shows a code and two numbers, and waits for a key. Unless that is
// RETURN it explains the code. Then it resets (ABTOP).
func (s *System) Abort(ctx context.Context, code Error, b byte, hl uint16) error {
	return s.abort(ctx, code, b, hl, noOperation)
}

func (s *System) abort(ctx context.Context, code Error, b byte, hl uint16, operation byte) error {
	s.Reset()
	s.console.EndLine()
	if err := s.say(ctx, "ERR: %02X %02X %04X\n", byte(code), b, hl); err != nil {
		return err
	}
	key, err := s.console.ReadKey(ctx)
	if err == shell.ErrInputEnded {
		key, err = ' ', nil // nobody is there to ask for the explanation
	}
	if err != nil || key == shell.KeyEnter || code == 0 {
		return err
	}
	return s.Explain(ctx, operation, code)
}

// stringAt returns the text in memory up to a NUL.
func (s *System) stringAt(address uint16, limit int) string {
	text, _, _ := bytes.Cut(s.machine.Bytes(address, limit), []byte{0})
	return string(text)
}

func (j *job) exec() error {
	text, args, hasArgs := strings.Cut(j.text, ",")
	address, err := parseAddress(withoutBlanks(text))
	if err != nil {
		return err
	}
	j.machine.SetBytes(argumentsArea, append([]byte(args), j.ci.terminator, 0))
	j.machine.SetDE(argumentsArea)
	j.ci.command = "" // the program's errors are not the command's
	if !hasArgs {
		return j.enter(j.ctx, address)
	}
	return j.offering(args, func() error { return j.enter(j.ctx, address) })
}

// offering lets a program read args from the CI's input. If it does not, and
// does not ask for a command to be run, they are dropped.
func (j *job) offering(args string, run func() error) error {
	in, err := j.giveBack(j.ctx, args)
	if err != nil {
		return err
	}
	position := func() string {
		if in.device != nil {
			return in.device.unreadInput()
		}
		return fmt.Sprint(in.cursor)
	}
	before := position()
	if err := run(); err != nil || in.closed || position() != before || j.program.trap != nil {
		return err
	}
	_, _, err = readCommand(in)
	return err
}

func (j *job) debug() error {
	debugger := monitor.Monitor{
		Machine: j.machine,
		Print:   func(text string) { j.console.EndLine(); j.fail(j.say(j.ctx, "%s", text)) },
		ReadLine: func(ctx context.Context) (string, error) {
			j.console.EndLine()
			j.console.Print(">")
			return j.readLine(ctx)
		},
		Ended: func(err error) bool {
			_, aborted := err.(shown)
			if aborted || errors.Is(err, errReturned) {
				j.machine.PC = exitAddress
				return true
			}
			return false
		},
	}
	return j.offering(strings.TrimLeft(j.text, blanks), func() error {
		defer j.prepare(cmp.Or(j.program.start, userStart))()
		debugger.Print("DEBUG: ? lists the commands, and Q leaves\n")
		return debugger.Run(j.ctx)
	})
}
