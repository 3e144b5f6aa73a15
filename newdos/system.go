package newdos

import (
	"errors"
	"io"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/chain"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/shell"
)

// Config is the hardware of a System. Each field may be left out.
type Config struct {
	// Model is the machine. Anything but ModelIII means ModelI.
	Model Model

	// ROM is the contents of the machine's ROM, which the user must supply. With
	// it Disk BASIC runs, and any program that calls the ROM's inner routines. The
	// DOS is the same either way. If [CheckROM] refuses it, so does every command.
	ROM []byte

	// Turbo runs a program that draws at a terminal flat out, as all others run,
	// and not at the machine's own pace.
	Turbo bool

	// Console is the screen and keyboard. Without one there is no input, and
	// output is discarded.
	Console *shell.Console

	// Printer receives the printer's output, with LF for a line's end.
	Printer io.Writer

	// SerialIn and SerialOut are the Model III's RS-232 port, which the command
	// ROUTE calls RI and RO.
	SerialIn  io.Reader
	SerialOut io.Writer

	// CassetteIn and CassetteOut are the tape recorder. They hold the bytes of a
	// .cas file at 500 baud. A program that uses one which is nil gets a warning
	// through the Console, and goes on.
	CassetteIn  io.Reader
	CassetteOut io.Writer

	// Now is the clock. Without one, date and time are zeros until they are
	// set, and move on only while a machine-code program runs.
	Now func() time.Time

	// Trace is told of each call that a machine-code program makes.
	Trace func(shell.Call)
}

// A System is one machine running NEWDOS/80. Except for Snapshot, it is not safe
// for concurrent use. Separate Systems are independent.
type System struct {
	config   Config
	badROM   error // why Config.ROM was refused
	console  *shell.Console
	drives   *fs.Drives
	commands shell.Table

	machine *machine
	devices *devices
	clock   clock
	cpu     *processor
	up      upcalls

	nesting shell.Nesting
	level   level
	started bool // a command has run, so a Boot is a reset and not a cold start

	unfinished []*FCB // the files that Go code has written to and not closed

	volatile
}

// volatile is the state that a reset clears.
type volatile struct {
	settings       *disk.Settings // nil until the first use
	settingsChosen bool           // they are a disk's, and not the defaults
	runOnly        bool           // the user may not have the prompt

	lastCommand string
	arguments   uint16 // the address of the last command's arguments
	promptShown bool   // a chain file has ended where its next line would have stood

	chain    *chain.File
	timers   []*Timer
	routines map[string]namedRoutine
	debug    debugView
}

// New returns a system whose drives are empty.
func New(config Config) *System {
	if config.Console == nil {
		config.Console = shell.NewConsole(nil, nil)
	}
	s := &System{config: config, console: config.Console, drives: fs.NewDrives(Format, 0, 1, 2, 3)}
	if config.ROM != nil {
		s.badROM = CheckROM(config.Model, config.ROM)
	}
	if s.badROM != nil {
		s.config.ROM = nil
	}
	s.machine = newMachine(s.isModelIII(), s.config.ROM)
	s.clock = newClock(s.machine, config.Now)
	s.cpu = newProcessor(s)
	s.devices = &devices{
		machine:        s.machine,
		display:        newDisplay(s.machine, s.console),
		printer:        newPrinter(config.Printer),
		serial:         serialPort{in: config.SerialIn, out: config.SerialOut},
		cassette:       cassette{in: config.CassetteIn, out: config.CassetteOut},
		callSubroutine: s.cpu.callSubroutine,
		callDriver:     s.cpu.callDriver,
		typedKey:       s.typedKey,
	}
	s.up = upcalls{
		interpret:  s.interpret,
		dosCall:    s.DOSCall,
		miniDOS:    s.MiniDOS,
		debugger:   debuggerOf(s),
		idle:       s.cpu.idle,
		needsTicks: s.cpu.needsTicks,
	}
	s.console.OnWait(s.drives.Pause)
	s.reset()
	s.commands.Add(builtins(s)...)
	s.commands.SetNameRule(checkCommandName, s.console.Warn)
	return s
}

// reset forgets everything but the clock and the programs' part of memory.
func (s *System) reset() {
	s.volatile = volatile{routines: map[string]namedRoutine{}}
	s.clock.shown = false
	s.devices.reset()
	s.cpu.reset()
}

// Mount puts an image or a folder in a drive. It runs nothing from the disk.
// The options of the command SYSTEM come from the disk that is in drive 0 at the
// first command or call, and again at each Boot. Files that are open on the disk
// which was in the drive fail from then on, with [ErrBadFCB].
func (s *System) Mount(drive int, host afero.Fs, path string, options ...fs.Option) error {
	return s.drives.Mount(drive, host, path, options...)
}

// Eject closes the files on a drive that Go code has written to, saves the
// drive, and empties it.
func (s *System) Eject(drive int) error {
	return errors.Join(s.closeUnfinished(drive), s.drives.Eject(drive))
}

// Drives returns the drives, through which each disk is also an fs.Volume.
func (s *System) Drives() *fs.Drives { return s.drives }

// Commands returns the table of commands, to which a program can add its own.
func (s *System) Commands() *shell.Table { return &s.commands }

// Memory returns the machine's memory. The screen is at 3C00H, and programs
// have the addresses from 5200H up.
func (s *System) Memory() *[65536]byte { return &s.machine.Mem }

// Close ejects every drive, so all bytes that a Write has accepted reach the
// host. It also closes the console, as [shell.Console.Close] describes.
func (s *System) Close() error {
	return errors.Join(s.closeUnfinished(anyDrive), s.drives.Close(), s.console.Close())
}

// Snapshot returns the screen of 64 by 16 characters as it is now. Its image has
// the block graphics. It may be called from another goroutine while a program runs.
func (s *System) Snapshot() shell.Snapshot { return s.devices.display.snapshot() }
