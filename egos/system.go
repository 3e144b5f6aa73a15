package egos

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/afero"

	"example.com/dosfamily/egos/internal/screen"
	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
)

// Format describes EGOS's cassettes to package fs.
var Format = tape.Format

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

// A System is one machine running EGOS. [New] makes one. Apart from Snapshot it
// is not safe for concurrent use, but separate Systems are independent.
type System struct {
	config   Config
	console  *shell.Console
	drives   *fs.Drives
	commands shell.Table

	memory   memory
	display  display
	keyboard keyboard
	printer  printer
	klog     klog
	rom      rom

	cpu       *z80.Machine
	processor *processor
	code      machineCode // the processor as the calls see it

	running   int  // how many runs of machine code are under way
	restarts  int  // counts the restarts, so that a program can tell that one has ended it
	resetting bool // reset routines are under way
	skipReply bool // the program has jumped straight to the prompt, so no OK follows it

	replied bool   // OK or an error has been shown
	offered string // what the next prompt offers for editing, such as a line that has failed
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
	s.console.OnWait(s.drives.Pause)
	s.cpu = z80.NewMachine(z80.Z80, commandReturn)
	s.memory.powerOn(s.cpu.CPU)
	s.display = display{console: s.console, memory: &s.memory}
	s.keyboard = keyboard{console: s.console, memory: &s.memory, cpu: s.cpu.CPU}
	s.printer = printer{out: config.Printer}
	s.klog = klog{sys: s}
	s.processor = newProcessor(s)
	s.code = s.processor.machineCode()
	for _, c := range builtins {
		s.commands.Add(c.bind(s))
	}
	s.commands.SetNameRule(s.checkCommandName, s.console.Warn)
	s.buildROM()
	s.initializeMemory(firstSegment)
	s.display.settle()
	return s
}

// buildROM puts the original's objects at the original's addresses.
func (s *System) buildROM() {
	s.rom = rom{drivers: map[uint16]Driver{}, commands: map[uint16]string{}, known: len(builtins), free: extensionROM}
	s.memory.burn(screen.FontAddress, screen.Font())
	s.placeDriver(conHeader, "CON", DriverFunc(s.CON))
	s.placeCommand(0x0B08, initCommand.name)
	s.placeReset(0x0B13, s.resetKernel)
	s.placeDriver(klogHeader, "KLOG", &s.klog)
	s.placeCommand(0x1421, kinitCommand.name)
	s.placeCommand(0x1455, readCommand.name)
	s.placeCommand(0x1464, writeCommand.name)
	s.placeReset(0x1FF3, s.resetTape)
	s.place(0x2000, KindReserved, "") // it encloses the routines for segments
	s.placeCommand(0x2200, reladCommand.name)
	s.placeCommand(0x2330, dirCommand.name)
	s.placeCommand(0x2400, ladtCommand.name)
	s.placeCommand(0x2487, defineCommand.name)
	s.placeCommand(0x2506, actCommand.name)
	s.placeCommand(0x254F, deactCommand.name)
	s.placeReset(0x25B9, s.greet)
	s.placeCommand(0x260A, catCommand.name)
	s.placeCommand(0x261E, cataCommand.name)
	s.placeCommand(0x26CF, rketCommand.name)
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
// They should write to [System.Output].
func (s *System) Commands() *shell.Table { return &s.commands }

// Boot is the RESET key. It keeps the memory, and runs each reset routine in the
// chain. Nothing is read from tape.
func (s *System) Boot(ctx context.Context) error {
	return s.reply(s.drives.Command(func() error { return s.reset(ctx) }))
}

// Close saves and empties the drive, and closes the console as [shell.Console.Close]
// describes. No open file holds bytes back: the tape gets each file when it is written.
func (s *System) Close() error { return errors.Join(s.drives.Close(), s.console.Close()) }
