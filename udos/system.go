package udos

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/monitor"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/shell"
	"example.com/dosfamily/udos/internal/disk"
	"example.com/dosfamily/udos/internal/memory"
)

// Format describes UDOS's diskettes to package fs: NDOS, and for reading ZDOS.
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

// A System is one machine running UDOS. It is not safe for concurrent use, but
// separate Systems are independent.
type System struct {
	config   Config
	drives   *fs.Drives
	commands shell.Table
	cpu      *z80.Machine
	monitor  *monitor.Monitor

	// The I/O system.
	units     [MaxUnit + 1]Unit
	installed map[string]*device // the drivers written in Go
	active    []*device
	master    *device
	ndos      *ndos
	con       *console
	lp        *printer

	hardware
	allocated memory.Map
	loader
	nesting   shell.Nesting
	silent    bool                // the command line is a program's
	depth     int                 // of calls to Run
	clockDate [disk.DateSize]byte // what the clock last put in the date cell
	outputErr error               // a failure of output that has to stop the command
}

// New returns a system whose drives are empty.
func New(config Config) *System {
	if config.Console == nil {
		config.Console = shell.NewConsole(nil, nil)
	}
	if config.Printer == nil {
		config.Printer = io.Discard
	}
	s := &System{config: config, drives: fs.NewDrives(Format, 0, 1, 2, 3), cpu: z80.NewMachine(z80.Z80, exitAddress)}
	s.ndos, s.con, s.lp = &ndos{sys: s}, &console{sys: s, host: config.Console}, &printer{out: config.Printer}
	s.commands.Add(s.builtins()...)
	s.installDrivers()
	s.provideRoutines()
	s.reset()
	return s
}

// reset gives the machine the state that it has after power-on.
func (s *System) reset() {
	s.resetMemory()
	s.resetDevices()
	s.hardware, s.clockDate, s.monitor = hardware{}, [disk.DateSize]byte{}, nil
}

// Mount puts an image or a folder in one of the drives 0 to 3. It runs nothing
// from the disk. The second side of a ZDOS disk appears as that drive plus 4.
func (s *System) Mount(drive int, host afero.Fs, path string, options ...fs.Option) error {
	if err := s.drives.Mount(drive, host, path, options...); err != nil {
		return err
	}
	s.switchedOff[drive] = false
	return nil
}

// Eject saves a drive and empties it.
func (s *System) Eject(drive int) error { return s.drives.Eject(drive) }

// Drives returns the drives, through which each disk is also an fs.Volume.
func (s *System) Drives() *fs.Drives { return s.drives }

// Commands returns the table of commands, to which a program can add its own.
func (s *System) Commands() *shell.Table { return &s.commands }

// Boot restarts the system: it closes every unit, clears memory, loads the drive
// settings from drive 0, and runs that disk's OS.INIT if there is one.
func (s *System) Boot(ctx context.Context) error {
	if s.depth > 0 { // a command asks for it, which has to end first
		return errRestart
	}
	return s.command(ctx, func() error { return s.restartIf(ctx, errRestart) })
}

// restartIf boots for as long as that is what the error asks for.
func (s *System) restartIf(ctx context.Context, err error) error {
	for err == errRestart && s.depth == 1 {
		err = s.closeUnits(ctx)
		s.reset()
		s.prepare()
		if v, notReady := s.volume(0); err == nil && notReady == nil {
			if _, missing := v.Find("OS.INIT"); missing == nil {
				err = s.interpret(ctx, "DO 0/OS.INIT")
			}
		}
	}
	return err
}

// Close closes every unit, and saves and empties every drive.
func (s *System) Close() error {
	return errors.Join(s.closeUnits(context.Background()), s.drives.Close())
}

// closeUnits leaves out drivers in machine code, which might never return.
func (s *System) closeUnits(ctx context.Context) (err error) {
	for n := range s.units {
		if u := &s.units[n]; u.device != nil && s.installed[u.device.name] == u.device {
			err = worse(err, u.closeQuietly(ctx))
		}
	}
	return worse(err, withoutCode(s.ndos.initialize())) // for files whose disk or link has gone
}
