package fs

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/spf13/afero"
)

// Drives is a machine's numbered drives. It decides when they are refreshed
// and saved, so that all systems do that alike.
type Drives struct {
	format  *Format
	numbers []int
	drives  map[int]*Drive
	depth   int // of calls to Command
}

// NewDrives returns empty drives with the given numbers.
func NewDrives(format *Format, numbers ...int) *Drives {
	return &Drives{format: format, numbers: numbers, drives: map[int]*Drive{}}
}

// Format returns the format that the drives take.
func (s *Drives) Format() *Format { return s.format }

// Numbers returns the numbers of all drives, empty or not.
func (s *Drives) Numbers() []int { return slices.Clone(s.numbers) }

// Drive returns drive n, or nil if it is empty.
func (s *Drives) Drive(n int) *Drive { return s.drives[n] }

// All yields the drives that are not empty, in order.
func (s *Drives) All() iter.Seq2[int, *Drive] {
	return func(yield func(int, *Drive) bool) {
		for _, n := range s.numbers {
			if d := s.drives[n]; d != nil && !yield(n, d) {
				return
			}
		}
	}
}

func (s *Drives) check(n int) error {
	if !slices.Contains(s.numbers, n) {
		return fmt.Errorf("%w: %d is not one of %v", ErrNoDrive, n, s.numbers)
	}
	return nil
}

// Mount puts an image or a folder in drive n. The disk that was there is saved
// first, and stays if anything fails.
func (s *Drives) Mount(n int, host afero.Fs, path string, options ...Option) error {
	return s.change(n, func() (*Drive, error) { return Mount(host, path, s.format, options...) })
}

// Insert is Mount for a disk of the drives' format that is only in memory. The
// name stands in for a path. Of the options, only ReadOnly has an effect.
func (s *Drives) Insert(n int, name string, disk Disk, options ...Option) error {
	return s.change(n, func() (*Drive, error) { return newDrive(name, s.format, disk, options...), nil })
}

func (s *Drives) change(n int, next func() (*Drive, error)) error {
	if err := s.check(n); err != nil {
		return err
	}
	if old := s.drives[n]; old != nil {
		if err := old.Save(); err != nil {
			return err
		}
	}
	d, err := next()
	if err == nil {
		s.drives[n] = d
	}
	return err
}

// Eject saves drive n and empties it, even if saving fails.
func (s *Drives) Eject(n int) error {
	d := s.drives[n]
	if d == nil {
		return s.check(n)
	}
	delete(s.drives, n)
	return d.Save()
}

// Close ejects every drive.
func (s *Drives) Close() error {
	err := s.Save()
	clear(s.drives)
	return err
}

// Command runs one command between a Refresh and a Commit. The system calls
// that it makes neither refresh nor commit, so it reaches the host as a whole.
// If nothing but run fails, Command returns that error as it is.
func (s *Drives) Command(run func() error) error {
	if err := s.Refresh(); err != nil {
		return err
	}
	s.depth++
	err := run()
	s.depth--
	if saveErr := s.Commit(); saveErr != nil {
		return errors.Join(err, saveErr)
	}
	return err
}

// Refresh is for system calls that open or look up a file. Unless a command is
// running, it reloads what has changed on the host.
func (s *Drives) Refresh() error {
	if s.depth > 0 {
		return nil
	}
	return s.each((*Drive).Refresh)
}

// Commit is for system calls that close, remove or rename a file. Unless a
// command is running, it saves every drive.
func (s *Drives) Commit() error {
	if s.depth > 0 {
		return nil
	}
	return s.Save()
}

// Save saves every drive now. It is for a command that may run for long, such
// as an editor or a program that has closed a file.
func (s *Drives) Save() error { return s.each((*Drive).Save) }

func (s *Drives) each(do func(*Drive) error) error {
	var errs []error
	for _, d := range s.All() {
		errs = append(errs, do(d))
	}
	return errors.Join(errs...)
}

// Explain is [Drive.Explain] for a name that was sought on all drives.
func (s *Drives) Explain(name string, notFound error) error {
	for _, d := range s.All() {
		notFound = d.Explain(name, notFound)
	}
	return notFound
}
