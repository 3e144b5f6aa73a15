package udos

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
)

// Format describes UDOS's diskettes to package fs. It reads and writes those of the
// file system NDOS, and reads those of the older ZDOS.
var Format = disk.Format

// Config is the hardware of a System. Each field may be left out.
type Config struct {
	// Console is the screen and keyboard. Without one there is no input, and
	// output is discarded.
	Console *shell.Console

	// Printer receives what the driver LP sends: CR LF ends a line, and FF a page.
	Printer io.Writer

	// Now gives the date until a command sets one. Without it, files have no
	// date until then.
	Now func() time.Time

	// Trace is told of each system call that a machine-code program makes.
	Trace func(shell.Call)
}

// A System is one machine running UDOS. [New] makes one. It is not safe for
// concurrent use, apart from [System.Snapshot] and the drives. Separate Systems are
// independent.
type System struct {
	config   Config
	drives   *fs.Drives
	commands shell.Table

	// The devices.
	cells   *cells
	clock   *clock
	floppy  *floppyDrives
	ndos    *ndos
	console *console
	printer *printer
	ports   *ports
	devices *deviceTable

	// What the calls work on.
	units     [MaxUnit + 1]Unit
	tail      tail // of the file that a Writer wrote to last
	allocated memory.Map
	outputErr error // a fatal error in showing text, which has to end the command

	cpu *processor

	// The command interpreter.
	running activity
	nesting shell.Nesting // of command files
	origin  origin        // of the present command line

	// interpreter is how commands and programs run a command line of their own.
	interpreter struct {
		asTyped  func(ctx context.Context, line string) error
		silently func(ctx context.Context, line string) error
	}
}

// New returns a system whose drives are empty.
func New(config Config) *System {
	if config.Console == nil {
		config.Console = shell.NewConsole(nil, nil)
	}
	if config.Printer == nil {
		config.Printer = io.Discard
	}
	s := &System{config: config, drives: fs.NewDrives(Format, 0, 1, 2, 3)}
	machine := z80.NewMachine(z80.Z80, exitAddress)
	s.connectDevices(machine)
	s.cpu = newProcessor(s, machine)
	s.interpreter.asTyped = func(ctx context.Context, line string) error { return s.interpret(ctx, fromCommandFile, line) }
	s.interpreter.silently = func(ctx context.Context, line string) error { return s.interpret(ctx, fromProgram, line) }
	for _, c := range builtins {
		s.commands.Add(c.boundTo(s))
	}
	s.commands.SetNameRule(checkCommandName, config.Console.Warn)
	config.Console.OnWait(s.drives.Pause)
	s.reset()
	return s
}

func (s *System) connectDevices(machine *z80.Machine) {
	host := s.config.Console
	s.cells = &cells{memory: &machine.Mem}
	s.clock = &clock{cells: s.cells, now: s.config.Now}
	s.floppy = &floppyDrives{drives: s.drives, cells: s.cells}
	s.ndos = &ndos{floppy: s.floppy, clock: s.clock, running: &s.running, warn: host.Warn}
	keys := &keyboard{host: host, cpu: machine.CPU, running: &s.running, nesting: &s.nesting}
	s.console = &console{host: host, cells: s.cells, clock: s.clock, keyboard: keys}
	s.printer = &printer{out: s.config.Printer}
	s.ports = &ports{console: s.console, floppy: s.floppy, printer: s.config.Printer, machine: machine}
	s.devices = newDeviceTable(s.ndos, s.console, s.floppy, s.printer)
}

// reset gives the machine the state that it has after power-on.
func (s *System) reset() {
	s.cpu.reset()
	s.cells.reset()
	s.clock.reset()
	s.floppy.reset()
	s.ndos.usedEntries = 0
	s.console.reset()
	s.ports.reset()
	s.devices.reset()
	for n := range s.units {
		s.units[n] = Unit{sys: s, number: n, device: s.devices.usualFor(n)}
	}
}

// catchUp brings the settings and the date up to date with the host, before a command.
func (s *System) catchUp() {
	s.floppy.loadSettings()
	s.clock.followHost()
}

// Mount puts an image or a folder in one of the drives 0 to 3. It runs nothing
// from the disk. The second side of a ZDOS disk appears as that drive plus 4.
func (s *System) Mount(drive int, host afero.Fs, path string, options ...fs.Option) error {
	if err := s.storeTail(); err != nil {
		return err
	}
	if err := s.drives.Mount(drive, host, path, options...); err != nil {
		return err
	}
	s.floppy.switchedOff[drive] = false
	return nil
}

// Eject saves a drive and empties it.
func (s *System) Eject(drive int) error { return errors.Join(s.storeTail(), s.drives.Eject(drive)) }

// Drives returns the drives, through which each disk is also an fs.Volume.
func (s *System) Drives() *fs.Drives { return s.drives }

// Commands returns the table of commands, to which a program can add its own. An
// added command writes its text to [System.Output]. Its name has to be a valid file
// name that is not short for an internal command, as DE is for DEBUG. The table
// reports any other name: see [shell.Table.Check].
func (s *System) Commands() *shell.Table { return &s.commands }

// Snapshot returns the screen of a serial terminal of 80 by 24 characters. It may be
// called from another goroutine, also while a program runs.
func (s *System) Snapshot() shell.Snapshot { return s.config.Console.Snapshot() }

// Boot restarts the system: it closes every unit, clears memory, loads the drive
// settings from drive 0, and runs that disk's command file OS.INIT if there is one.
func (s *System) Boot(ctx context.Context) error {
	if s.running.commandLines > 0 { // an added command asks for it, and has to end first
		return errRestart
	}
	return s.commandLine(ctx, func() error { return errRestart })
}

func (s *System) restart(ctx context.Context) error {
	const startFile = "OS.INIT"
	err := s.closeUnits(ctx)
	s.reset()
	s.catchUp()
	if err != nil || !s.hasFile(0, startFile) {
		return err
	}
	return s.interpret(ctx, fromUser, "DO 0/"+startFile)
}

func (s *System) hasFile(drive int, name string) bool {
	v, err := s.floppy.volume(drive)
	if err != nil {
		return false
	}
	_, err = v.Find(name)
	return err == nil
}

// Close closes every unit, and saves and empties every drive. It also closes the
// console, as [shell.Console.Close] describes.
func (s *System) Close() error {
	return errors.Join(s.storeTail(), s.closeUnits(context.Background()), s.drives.Close(), s.config.Console.Close())
}

// closeUnits leaves out drivers in machine code, which might never return.
func (s *System) closeUnits(ctx context.Context) (err error) {
	for n := range s.units {
		if u := &s.units[n]; s.devices.inGo(u.device) {
			err = worse(err, u.closeQuietly(ctx))
		}
	}
	// NDOS may still hold files whose disk is gone, or whose unit has been linked elsewhere.
	return worse(err, onlyFatal(s.ndos.initialize()))
}
