package egos

import (
	"context"
	"io"

	"github.com/spf13/afero"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// Format describes EGOS's cassettes to package fs.
var Format = tape.Format

// tapeDrive is the number of the one drive that the ROM can work.
const tapeDrive = 1

// Config is the hardware of a System. Each field may be left out.
type Config struct {
	// Console is the screen and keyboard. Without one there is no input, and
	// output is discarded.
	Console *shell.Console

	// Printer receives what machine code sends to the parallel interface, port
	// D9H, with LF for a line's end. The ROM has no driver for it.
	Printer io.Writer

	// Trace is told of each system call that machine code makes.
	Trace func(shell.Call)
}

// A System is one machine running EGOS. It is not safe for concurrent use, but
// separate Systems are independent.
type System struct {
	config   Config
	console  *shell.Console
	drives   *fs.Drives
	commands shell.Table

	cpu      *z80.Machine
	memory   memory
	rom      rom
	display  display
	keyboard keyboard
	klog     klog

	running   int  // how many runs of machine code are under way
	restarts  int  // a change tells running programs that they have ended
	resetting bool // reset routines are under way
	printedCR bool // the printer's last byte was a CR

	replied bool   // OK or an error has been shown
	failed  string // the last command, if it ended in an error
}

// New returns a system as INIT leaves it, with one segment and no cassette.
func New(config Config) *System {
	if config.Console == nil {
		config.Console = shell.NewConsole(nil, nil)
	}
	if config.Printer == nil {
		config.Printer = io.Discard
	}
	s := &System{config: config, console: config.Console, drives: fs.NewDrives(Format, tapeDrive)}
	s.cpu = z80.NewMachine(z80.Z80, commandReturn)
	s.memory.powerOn(s.cpu.CPU)
	s.display = display{console: s.console, memory: &s.memory}
	s.klog.sys = s
	s.commands.Add(s.builtins()...)
	s.buildROM()
	s.wireProcessor()
	s.initializeMemory(firstSegment)
	s.display.settle()
	return s
}

// Mount puts a tape image or a folder in a drive, which must be 1. A folder
// counts as a tape that KINIT has prepared.
func (s *System) Mount(drive int, host afero.Fs, path string, options ...fs.Option) error {
	return s.drives.Mount(drive, host, path, options...)
}

// Eject saves a drive and empties it.
func (s *System) Eject(drive int) error { return s.drives.Eject(drive) }

// Drives returns the drives, through which the tape is also an fs.Volume.
func (s *System) Drives() *fs.Drives { return s.drives }

// Commands returns the table of commands, to which a program can add its own.
// They join the chain in the extension ROM, so CAT lists them and INIT keeps them.
func (s *System) Commands() *shell.Table { return &s.commands }

// Boot is the RESET key. It keeps the memory, and runs each reset routine in the
// chain. Nothing is read from tape.
func (s *System) Boot(ctx context.Context) error {
	return s.reply(s.drives.Command(func() error { return s.reset(ctx) }))
}

// Close saves and empties the drive.
func (s *System) Close() error { return s.drives.Close() }
