package fs

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/spf13/afero"
)

// Drives is a machine's numbered drives. It decides when they are refreshed
// and saved, so that all systems do that alike.
//
// Drives and each [Drive] in it are safe for concurrent use. While one goroutine
// runs commands, others can read at any time. They see each disk as it was when
// the command began or last saved. A change by another goroutine, such as a
// Write or a Mount, waits until the command ends or waits for a key, and fails
// with ErrBusy after ten seconds.
//
// Reading is safe beside system calls too. If other goroutines also make
// changes, put the system calls inside [Drives.Command].
type Drives struct {
	format  *Format
	numbers []int
	turn    turn

	mu       sync.Mutex
	drives   map[int]*Drive
	commands int // how many calls of Command are under way, one within another
}

// NewDrives returns empty drives with the given numbers.
func NewDrives(format *Format, numbers ...int) *Drives {
	return &Drives{format: format, numbers: slices.Clone(numbers), drives: map[int]*Drive{}}
}

// Format returns the format that the drives take.
func (s *Drives) Format() *Format { return s.format }

// Numbers returns the numbers of all drives, empty or not.
func (s *Drives) Numbers() []int { return slices.Clone(s.numbers) }

// Drive returns drive n, or nil if it is empty.
func (s *Drives) Drive(n int) *Drive {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.drives[n]
}

// All yields the drives that are not empty, in order.
func (s *Drives) All() iter.Seq2[int, *Drive] {
	return func(yield func(int, *Drive) bool) {
		for _, n := range s.numbers {
			if d := s.Drive(n); d != nil && !yield(n, d) {
				return
			}
		}
	}
}

func (s *Drives) checkNumber(n int) error {
	if !slices.Contains(s.numbers, n) {
		return fmt.Errorf("%w: %d is not one of %v", ErrNoDrive, n, s.numbers)
	}
	return nil
}

// Mount puts an image or a folder in drive n. The disk that was there is saved
// first, and stays if anything fails.
func (s *Drives) Mount(n int, host afero.Fs, path string, options ...Option) error {
	return s.changeDisk(n, func() (*Drive, error) { return Mount(host, path, s.format, options...) })
}

// Insert is Mount for a disk that is only in memory. It refuses the disk of
// another system. The name stands in for a path. Of the options, only ReadOnly
// has an effect.
func (s *Drives) Insert(n int, name string, disk Disk, options ...Option) error {
	return s.changeDisk(n, func() (*Drive, error) {
		if err := s.format.checkDisk(disk); err != nil {
			return nil, hostError(name, err)
		}
		return newDrive(name, memory{disk: disk, format: s.format}, newOptions(options))
	})
}

func (s *Drives) changeDisk(n int, openNext func() (*Drive, error)) error {
	if err := s.checkNumber(n); err != nil {
		return err
	}
	return s.turn.during(func() error {
		if err := s.Drive(n).Save(); err != nil {
			return err
		}
		next, err := openNext()
		if err != nil {
			return err
		}
		next.shared.turn = &s.turn
		next.shared.lend(s.turn.heldBy(), s.inCommand())
		s.set(n, next)
		return nil
	})
}

// set puts next, which may be nil, in drive n. It must be called in the caller's turn.
func (s *Drives) set(n int, next *Drive) {
	if old := s.Drive(n); old != nil {
		old.shared.lend(s.turn.heldBy(), false) // so that whoever keeps it can refresh it
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.drives[n] = next
}

// Eject saves drive n and empties it, even if saving fails.
func (s *Drives) Eject(n int) error {
	if err := s.checkNumber(n); err != nil {
		return err
	}
	return s.turn.during(func() error {
		defer s.set(n, nil)
		return s.Drive(n).Save()
	})
}

// Close ejects every drive.
func (s *Drives) Close() error {
	return s.turn.during(func() error {
		err := s.each((*mount).save)
		for n := range s.All() {
			s.set(n, nil)
		}
		return err
	})
}

// Command runs one command between a Refresh and a Commit. The system calls
// that it makes neither refresh nor commit, so it reaches the host as a whole.
// If nothing but run fails, Command returns that error as it is.
//
// If run panics, nothing is saved then. A program that recovers can go on, and
// the next command saves the changes.
func (s *Drives) Command(run func() error) error {
	if run == nil {
		return fmt.Errorf("the command is %w", errNil)
	}
	return s.turn.during(func() error {
		if s.inCommand() {
			return s.innerCommand(run)
		}
		if err := s.each((*mount).refresh); err != nil {
			return err
		}
		s.lendAll(true)
		defer s.lendAll(false)
		err := s.innerCommand(run)
		if saveErr := s.each((*mount).save); saveErr != nil {
			return errors.Join(err, saveErr)
		}
		return err
	})
}

// innerCommand is Command without the refreshing and saving.
func (s *Drives) innerCommand(run func() error) error {
	s.resumeLoans()
	s.countCommand(+1)
	defer s.countCommand(-1)
	return run()
}

func (s *Drives) countCommand(step int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.commands += step
}

func (s *Drives) inCommand() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.commands > 0
}

// Pause is for a command that is about to wait for a key. Other goroutines can
// change the disks until it calls resume, and the command must leave them alone
// until then. Outside a command, Pause does nothing.
func (s *Drives) Pause() (resume func()) {
	holder := s.turn.heldBy()
	if holder == nobody || holder != currentGoroutine() {
		return func() {}
	}
	s.turn.release()
	return sync.OnceFunc(func() {
		s.turn.take(holder, nil)
		s.resumeLoans()
	})
}

// Refresh is for system calls that open or look up a file. Unless a command is
// running, it reloads what has changed on the host.
func (s *Drives) Refresh() error { return s.outsideCommands((*mount).refresh) }

// Commit is for system calls that close, remove or rename a file. Unless a
// command is running, it saves every drive.
func (s *Drives) Commit() error { return s.outsideCommands((*mount).save) }

func (s *Drives) outsideCommands(do func(*mount) error) error {
	if s.inCommand() {
		return nil
	}
	return s.turn.during(func() error {
		if s.inCommand() { // one began during the wait for the turn
			return nil
		}
		defer s.lendAll(false)
		return s.each(do)
	})
}

// Save saves every drive now. It is for a command that may run for long, such
// as an editor or a program that has closed a file.
func (s *Drives) Save() error {
	return s.turn.during(func() error { return s.each((*mount).save) })
}

// Reload reloads one drive now, if it has changed on the host and has no unsaved
// changes. Like Save, it is for a command that may run for long. The command must
// have no file open on that drive, since the drive may get another Disk.
func (s *Drives) Reload(number int) error {
	d := s.Drive(number)
	if d == nil {
		return nil
	}
	return s.turn.during(func() error {
		d.shared.mu.Lock()
		defer d.shared.mu.Unlock()
		return d.shared.reloadIfStale()
	})
}

func (s *Drives) each(do func(*mount) error) error {
	var errs []error
	for _, d := range s.All() {
		errs = append(errs, do(d.shared))
	}
	return errors.Join(errs...)
}

// lendAll lends every disk to the goroutine whose turn it is.
func (s *Drives) lendAll(forCommand bool) {
	for _, d := range s.All() {
		d.shared.lend(s.turn.heldBy(), forCommand)
	}
}

func (s *Drives) resumeLoans() {
	for _, d := range s.All() {
		d.shared.resumeLoan(s.turn.heldBy())
	}
}

// Explain is [Drive.Explain] for a name that was sought on all drives.
func (s *Drives) Explain(name string, notFound error) error {
	for _, d := range s.All() {
		notFound = d.Explain(name, notFound)
	}
	return notFound
}
