package pcos

import (
	"context"
	"image"
	"io"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/keyboard"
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
	release  *traits
	console  *shell.Console
	drives   *fs.Drives
	commands shell.Table
	builtins []builtin
	clock    clock
	ports    [deviceCount]port

	// What a reset puts back.
	settings settings
	alphabet *alphabet
	keys     *keyboard.Keyboard
	display  display
	paper    paper
	current  int             // the drive last used
	enabled  map[int]enabled // by drive
	open     []*File
	routes   []routing // the global one, and then one for each command under way

	typeahead  []byte
	terminator int  // which key ended the last line
	midLine    bool // the output so far ends within a line

	started  bool // so that a new disk in drive 0 no longer brings its settings
	depth    int  // of calls to Run
	nesting  shell.Nesting
	failures []error // of the command line under way
}

// New returns a system whose drives are empty.
func New(config Config) *System {
	if config.Console == nil {
		config.Console = shell.NewConsole(nil, nil)
	}
	if config.Printer == nil {
		config.Printer = io.Discard
	}
	config.Release = config.Release.known()
	s := &System{
		config: config, release: &releases[config.Release], console: config.Console,
		drives: fs.NewDrives(Format, 0, 1, hardDisk), clock: newClock(config.Now),
		routes: []routing{consoleOnly},
	}
	s.ports[serial], s.ports[serial1] = port{in: config.SerialIn, out: config.SerialOut}, port{in: config.Serial1In, out: config.Serial1Out}
	s.ports[serial2], s.ports[ieee] = port{in: config.Serial2In, out: config.Serial2Out}, port{in: config.IEEEIn, out: config.IEEEOut}
	s.addBuiltins()
	s.reset(s.standardConfiguration())
	return s
}

// Mount puts an image or a folder in drive 0, 1 or 10. It runs nothing from the
// disk. A folder in drive 10 has the hard disk's size, and a folder's host text
// is in the character set that is in use at this time.
//
// Until the first command, a disk put in drive 0 brings its settings, if its
// first file is one that PSAVE wrote.
func (s *System) Mount(drive int, host afero.Fs, path string, options ...fs.Option) error {
	mount := func() error {
		defaults := []fs.Option{fs.WithCharset(s.Charset())}
		if drive == hardDisk {
			defaults = append(defaults, fs.WithGeometry(disk.Hard.Name))
		}
		return s.drives.Mount(drive, host, path, append(defaults, options...)...)
	}
	if err := mount(); err != nil || drive != 0 || s.started {
		return err
	}
	saved, err := s.bootConfiguration()
	if s.note(err); saved == nil {
		return nil
	}
	before := s.settings.Country
	if s.reset(saved); s.settings.Country != before && s.drives.Drive(0).IsFolder() {
		return mount() // for its text is in that country's letters
	}
	return nil
}

// Eject saves a drive and empties it.
func (s *System) Eject(drive int) error { return s.drives.Eject(drive) }

// Drives returns the drives, through which each disk is also an fs.Volume.
func (s *System) Drives() *fs.Drives { return s.drives }

// Commands returns the table of commands, to which a program can add its own.
// Those answer to their first two or more letters as well, unless a built-in one does.
// They get their parameters without any redirection, and should write with
// [System.DString] so that it applies to them.
func (s *System) Commands() *shell.Table { return &s.commands }

// Boot restarts PCOS (call 107). It closes all files, forgets volume passwords,
// and loads the settings from drive 0. It fails if a disk has a start-up program,
// since that is Z8001 code or BASIC.
func (s *System) Boot(ctx context.Context) error {
	return s.perform(ctx, func() {
		s.note(s.drives.Command(func() error {
			if err := s.restart(); err != nil {
				s.report(err)
			} else {
				s.report(s.startupProgram())
			}
			return nil
		}))
	})
}

// Close closes all files, and saves and empties every drive.
func (s *System) Close() error {
	s.closeFiles()
	return s.drives.Close()
}
