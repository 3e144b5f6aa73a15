package newdos

import (
	"io"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/z80"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/shell"
)

// Format describes NEWDOS/80's diskettes to package fs. It also reads those of
// TRSDOS 2 and G-DOS.
var Format = disk.Format

// A Model is a kind of TRS-80.
type Model int

// The models. The Model III has a serial port, and with it FORMS and SETCOM in
// place of BASIC2 and LCDVR.
const (
	ModelI   Model = 1
	ModelIII Model = 3
)

// Config is the hardware of a System. Each field may be left out.
type Config struct {
	// Model is the machine. Anything but ModelIII means ModelI.
	Model Model

	// Console is the screen and keyboard. Without one there is no input, and
	// output is discarded.
	Console *shell.Console

	// Printer receives the printer's output, with LF for a line's end.
	Printer io.Writer

	// SerialIn and SerialOut are the Model III's RS-232 port, which ROUTE calls
	// RI and RO.
	SerialIn  io.Reader
	SerialOut io.Writer

	// Now is the clock. Without one, date and time are zeros until they are
	// set, and move on only with the ticks of a running program.
	Now func() time.Time

	// Trace is told of each call that a machine-code program makes.
	Trace func(shell.Call)
}

// A System is one machine running NEWDOS/80. It is not safe for concurrent use,
// but separate Systems are independent.
type System struct {
	config   Config
	console  *shell.Console
	drives   *fs.Drives
	commands shell.Table
	machine  *z80.Machine
	cells    cells

	display  display
	keyboard keyboard
	printer  printer
	serial   serialPort
	clock    clock

	// deviceErr is the first failure of an output device. It ends the command.
	deviceErr error

	nesting  shell.Nesting
	level    level
	started  bool // a command has run, so that a Boot is a reset and no cold start
	provided bool // the machine has its routines

	session
}

// A session is the state that a reset clears.
type session struct {
	settings    *disk.Settings // nil until the first use
	chosen      bool           // the settings are a disk's, and not the defaults
	runOnly     bool
	lastCommand string
	arguments   uint16 // where those of the last command are in memory

	chain    *chain
	routes   []route
	timers   []*Timer
	routines map[string]namedRoutine
	fcbs     map[uint16]*FCB // the files of programs, by their FCBs' addresses
	debugger debugger
}

// New returns a system whose drives are empty.
func New(config Config) *System {
	if config.Console == nil {
		config.Console = shell.NewConsole(nil, nil)
	}
	s := &System{config: config, console: config.Console, drives: fs.NewDrives(Format, 0, 1, 2, 3)}
	s.newMachine()
	s.reset()
	s.commands.Add(s.builtins()...)
	return s
}

func (s *System) isModelIII() bool { return s.config.Model == ModelIII }

// Mount puts an image or a folder in a drive. It runs nothing from the disk.
// The SYSTEM options come from the disk that is in drive 0 at the first command
// or call, and again at each Boot.
func (s *System) Mount(drive int, host afero.Fs, path string, options ...fs.Option) error {
	return s.drives.Mount(drive, host, path, options...)
}

// Eject saves a drive and empties it.
func (s *System) Eject(drive int) error { return s.drives.Eject(drive) }

// Drives returns the drives, through which each disk is also an fs.Volume.
func (s *System) Drives() *fs.Drives { return s.drives }

// Commands returns the table of commands, to which a program can add its own.
func (s *System) Commands() *shell.Table { return &s.commands }

// Memory returns the machine's memory. The screen is at 3C00H, and programs
// have the addresses from 5200H up.
func (s *System) Memory() *[65536]byte { return &s.machine.Mem }

// Close saves and empties every drive. As on the original, it closes no files.
func (s *System) Close() error { return s.drives.Close() }
