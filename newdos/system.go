package newdos

import (
	"context"
	"io"
	"time"

	"github.com/spf13/afero"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/newdos/internal/disk"
	"example.com/dosfamily/shell"
)

// Format describes NEWDOS/80's diskettes to package fs. It also reads those of
// TRSDOS 2 and G-DOS.
var Format = disk.Format

// Config is the hardware of a System. Each field may be left out.
type Config struct {
	// Console is the screen and keyboard. Without one there is no input, and
	// output is discarded.
	Console *shell.Console

	// Printer receives the printer's output, with LF for a line's end.
	Printer io.Writer

	// Now is the clock. Without one, date and time are zeros until they are set.
	Now func() time.Time
}

// A System is one machine running NEWDOS/80. It is not safe for concurrent use,
// but separate Systems are independent.
type System struct {
	config   Config
	console  *shell.Console
	drives   *fs.Drives
	commands shell.Table
	settings *disk.Settings // nil until the first use
}

// New returns a system whose drives are empty.
func New(config Config) *System {
	if config.Console == nil {
		config.Console = shell.NewConsole(nil, nil)
	}
	if config.Printer == nil {
		config.Printer = io.Discard
	}
	s := &System{config: config, console: config.Console, drives: fs.NewDrives(Format, 0, 1, 2, 3)}
	s.commands.Add(s.builtins()...)
	return s
}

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

// Boot restarts the DOS: it loads the settings from drive 0, and runs that
// disk's AUTO command.
func (s *System) Boot(ctx context.Context) error {
	if err := s.drives.Refresh(); err != nil {
		return err
	}
	s.settings = nil
	if d, err := s.diskIn(0); err == nil {
		return s.Run(ctx, fs.NameString(d.Label().Auto))
	}
	return nil
}

// Close saves and empties every drive. As on the original, it closes no files.
func (s *System) Close() error { return s.drives.Close() }
