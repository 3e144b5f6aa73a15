package ptdos

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
	"example.com/dosfamily/shell"
)

// Format describes PTDOS's diskettes to package fs.
var Format = disk.Format

// Config is the hardware of a System. Each field may be left out.
type Config struct {
	// Console is the screen and keyboard. Without one there is no input, and
	// output is discarded.
	Console *shell.Console

	// Printer gets the console's output after OUT P, and what programs send to the
	// Sol's serial and parallel ports. Its lines end in LF.
	Printer io.Writer

	// These are the cassettes of the device files CTAPE1 and CTAPE2. A tape with one
	// file is that file's bytes, and a mark comes before each further file. Files
	// are recorded at the end. A reader that is an io.Seeker can be rewound.
	Tape1In, Tape2In   io.Reader
	Tape1Out, Tape2Out io.Writer

	// Trace is called for each system call that a machine-code program makes.
	Trace func(shell.Call)
}

// A System is one machine running PTDOS. It must be made by [New]. It is not safe
// for concurrent use, apart from [System.Snapshot]. Separate Systems are independent.
type System struct {
	config   Config
	drives   *fs.Drives
	commands shell.Table
	console  *consoleDevice
	drivers  map[string]Driver // the devices written in Go, by name in upper case
	files    []*openFile       // by number; nil for a number that is free
	ci       interpreter

	machine *z80.Machine
	cpu     *processor
	globals *global.Area // lies within the machine's memory
	traps   traps

	started        bool // the settings have been loaded
	startsUpByDisk bool // the loaded settings said that a boot runs START.UP

	// Through these the system calls reach the processor, which is above them.
	runProgram func(ctx context.Context, address uint16) error
	loadDriver func(file *disk.File, buffer Buffer) (Driver, error)
}

// New returns a system whose drives are empty.
func New(config Config) *System {
	if config.Console == nil {
		config.Console = shell.NewConsole(nil, nil)
	}
	if config.Printer == nil {
		config.Printer = io.Discard
	}
	s := &System{
		config:  config,
		drives:  fs.NewDrives(Format, 0, 1, 2, 3, 4, 5, 6, 7),
		machine: z80.NewMachine(z80.I8080, exitAddress),
	}
	s.globals = (*global.Area)(s.machine.Mem[globalArea:])
	s.console = &consoleDevice{
		host:    config.Console,
		screen:  newDisplay(config.Console, s.machine),
		printer: config.Printer,
		machine: s.machine,
		globals: s.globals,
		ctx:     context.Background(),
	}
	connectPorts(s.console)
	config.Console.OnWait(s.drives.Pause)
	s.machine.Warn = config.Console.Warn
	s.drivers = map[string]Driver{
		"NULL":   nullDriver{},
		"CTAPE1": newTapeDriver(1, config.Tape1In, config.Tape1Out, s.console),
		"CTAPE2": newTapeDriver(2, config.Tape2In, config.Tape2Out, s.console),
	}
	s.openStandardFiles()

	s.cpu = newProcessor(s)
	s.runProgram = s.cpu.runProgram
	s.loadDriver = s.cpu.loadDriver
	for _, c := range builtins {
		s.commands.Add(c.boundTo(s))
	}
	s.commands.SetNameRule(checkCommandName, config.Console.Warn)
	return s
}

// Mount puts an image or a folder in a drive, which PTDOS calls a unit. It runs
// nothing from the disk. The settings come from the disk that is in drive 0 at
// the first command or call, and again at each Boot.
func (s *System) Mount(drive int, host afero.Fs, path string, options ...fs.Option) error {
	return s.drives.Mount(drive, host, path, options...)
}

// Eject saves a drive and empties it.
func (s *System) Eject(drive int) error { return s.drives.Eject(drive) }

// Drives returns the drives, through which each disk is also an fs.Volume.
func (s *System) Drives() *fs.Drives { return s.drives }

// Commands returns the table of commands, to which a program can add its own.
func (s *System) Commands() *shell.Table { return &s.commands }

// Boot restarts the system as BOOTLOAD does: it closes all files, loads the
// settings from drive 0, and runs that disk's START.UP unless they say not to.
func (s *System) Boot(ctx context.Context) error {
	return s.interpret(ctx, func() error { return s.boot(ctx) })
}

// closingTime is how long Close lets the machine code of device drivers run.
const closingTime = 5 * time.Second

// Close closes the files that are open, and saves and empties every drive. It also
// ends any wait for the console's input, as [shell.Console.Close] describes.
func (s *System) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), closingTime)
	defer cancel()
	filesErr := s.closeFrom(ctx, standardFiles, allUnits)
	return errors.Join(filesErr, s.drives.Close(), s.console.host.Close())
}
