package pcos

import (
	"context"
	"errors"
	"image"
	"io"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/national"
	"example.com/dosfamily/pcos/internal/release"
	"example.com/dosfamily/pcos/internal/screen"
	"example.com/dosfamily/shell"
)

// Format describes the M20's diskettes and hard disk to package fs.
var Format = disk.Format

// Config is the hardware of a System. Each field may be left out.
type Config struct {
	// Console is the screen and keyboard. Without one there is no input, and
	// output is discarded.
	Console *shell.Console

	// Printer receives the printer's text as UTF-8, with LF for a line's end.
	Printer io.Writer

	// HardCopy receives each picture that SPRINT prints.
	HardCopy func(image.Image) error

	// Now is the clock. Without one, time stands still at the start of 1982, or
	// wherever it is set.
	Now func() time.Time

	// Release is the version of PCOS to follow.
	Release Release

	// Trace is told of each call that a machine-code program makes. Its Entry is the
	// call's number, and its Caller an offset in the program's segment.
	Trace func(shell.Call)

	// The devices com:, com1: and com2:, which exist once RS232 has run, and
	// ieee:, which exists once IEEE has. A reader is read from a goroutine of its
	// own, which lasts until the Read returns.
	SerialIn, Serial1In, Serial2In, IEEEIn     io.Reader
	SerialOut, Serial1Out, Serial2Out, IEEEOut io.Writer
}

// A System is one machine running PCOS. It is not safe for concurrent use, but
// separate Systems are independent.
type System struct {
	config   Config
	release  *release.Traits
	console  *shell.Console
	drives   *fs.Drives
	commands commandSet

	// The devices.
	clock   clock
	input   keyInput
	display display
	paper   paper
	ports   [deviceCount]port // only those from serial on are used
	wroteCR [deviceCount]bool // the last byte that a Device wrote to each was CR
	midLine bool              // the output so far ends within a line

	// The state that a reset puts back.
	settings   settings
	remembered remembered
	alphabet   *national.Alphabet
	current    int           // the drive last used
	grants     map[int]grant // the volume passwords that have been given, by drive
	openFiles  []*File
	programs   *programs // nil until machine code has been loaded
	routes     []routing // the lasting routing, and then one for each command under way

	// The command line that is under way.
	started         bool // a command has run, so a new disk in drive 0 no longer brings its settings
	depth           int  // the calls of Run that have not returned
	nesting         shell.Nesting
	failures        []error
	blamedParameter int     // the one that the first failure names, or 0
	passed          []value // the parameters of the running command, if a program has called it

	// callCommand is the method call, for the programs below it.
	callCommand func(ctx context.Context, name string, values []value) error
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
		release: config.Release.traits(),
		console: config.Console,
		drives:  fs.NewDrives(Format, 0, 1, hardDisk),
		clock:   newClock(config.Now),
		display: display{console: config.Console, screen: screen.New(screen.Columns64)},
		routes:  []routing{consoleOnly},
	}
	s.input = keyInput{console: config.Console, beforeWait: s.display.flush}
	s.connect(serial, config.SerialIn, config.SerialOut)
	s.connect(serial1, config.Serial1In, config.Serial1Out)
	s.connect(serial2, config.Serial2In, config.Serial2Out)
	s.connect(ieee, config.IEEEIn, config.IEEEOut)
	s.callCommand = s.call
	s.commands.addBuiltins(s, builtinCommands)
	s.commands.table.SetNameRule(checkCommandName, s.console.Warn)
	s.console.OnWait(s.drives.Pause)
	s.console.Keys = shell.LineKeys{Hide: string(rune(hideKey))}
	s.reset(s.standardConfiguration())
	return s
}

// connect joins a port to a reader and a writer of the host.
func (s *System) connect(id deviceID, in io.Reader, out io.Writer) {
	line := &busLine
	if id.isSerial() {
		line = &s.settings.Lines[id-serial]
	}
	s.ports[id] = port{in: in, out: out, name: &s.settings.Devices[id], line: line}
}

// Mount puts an image or a folder in drive 0, 1 or 10. It runs nothing from the
// disk. A folder in drive 10 has the hard disk's size, and a folder's host text
// is in the character set that is in use at this time.
//
// Until the first command, a disk put in drive 0 brings its settings, if its
// first file is one that PSAVE wrote.
func (s *System) Mount(drive int, host afero.Fs, path string, options ...fs.Option) error {
	if err := s.mount(drive, host, path, options); err != nil {
		return err
	}
	if drive != 0 || s.started {
		return nil
	}
	saved, err := s.bootConfiguration()
	s.note(err) // the disk itself is usable, so the next command reports this
	if saved == nil {
		return nil
	}
	countryBefore := s.settings.Country
	s.reset(saved)
	if s.settings.Country != countryBefore && s.drives.Drive(0).IsFolder() {
		// The folder's text must be converted again, with that country's letters.
		return s.mount(drive, host, path, options)
	}
	return nil
}

func (s *System) mount(drive int, host afero.Fs, path string, options []fs.Option) error {
	defaults := []fs.Option{fs.WithCharset(s.Charset())}
	if drive == hardDisk {
		defaults = append(defaults, fs.WithGeometry(disk.Hard.Name))
	}
	return s.drives.Mount(drive, host, path, append(defaults, options...)...)
}

// Eject saves a drive and empties it.
func (s *System) Eject(drive int) error { return s.drives.Eject(drive) }

// Drives returns the drives, through which each disk is also an fs.Volume.
func (s *System) Drives() *fs.Drives { return s.drives }

// Commands returns the table of commands, to which a program can add its own.
// Those answer to their first two or more letters as well, unless a built-in one does.
// They get their parameters without any redirection, and should write to
// [System.Output] so that it applies to them.
func (s *System) Commands() *shell.Table { return &s.commands.table }

// Boot restarts PCOS (call 107). It closes all files, forgets volume passwords,
// and loads the settings from drive 0. It then runs the first of INIT.CMD, INIT.SAV
// and INIT.BAS that any drive has.
func (s *System) Boot(ctx context.Context) error {
	return s.collectFailures(ctx, func() {
		s.note(s.drives.Command(func() error {
			if err := s.restart(); err != nil {
				s.report(err)
			} else if file, found := findStartupProgram(s); found {
				s.report(runProgram(ctx, s, file, nil))
			}
			return nil
		}))
	})
}

// Close closes all files, and saves and empties every drive. It also closes the
// console, as [shell.Console.Close] describes.
func (s *System) Close() error {
	s.closeFiles()
	return errors.Join(s.drives.Close(), s.console.Close())
}
