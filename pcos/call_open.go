package pcos

import (
	"cmp"
	"errors"
	"io"

	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/pcos/internal/disk"
	"example.com/dosfamily/pcos/internal/release"
)

// A Mode says what a file is opened for.
type Mode int

// The modes. All but the first create a file that does not exist.
const (
	OpenInput  Mode = iota
	OpenOutput      // writing, after the file has been emptied
	OpenUpdate      // reading and writing, from the start
	OpenAppend      // writing, from the end
)

func (m Mode) reads() bool  { return m == OpenInput || m == OpenUpdate }
func (m Mode) writes() bool { return m != OpenInput }

// leastFileBlocks is the size of the smallest file: the descriptor block, which
// lists where the file lies, and one block for data.
const leastFileBlocks = 2

// OpenFile opens a file (call 22). A new one gets the password in its name. The
// extent size is the number of blocks that a new file gets and that a full one
// grows by; 0 means the one set by SSYS.
//
// A file can be open several times for reading, or once in another mode.
func (s *System) OpenFile(name string, mode Mode, extentSize int) (*File, error) {
	if mode < OpenInput || mode > OpenAppend {
		return nil, ErrFileMode
	}
	if !within(extentSize, 0, release.MaxExtentSize) {
		return nil, ErrParameter
	}
	at, err := s.locate(name)
	if err != nil {
		return nil, err
	}
	return s.open(at, opening{mode: mode, extentSize: extentSize})
}

// An opening says how a file is to be opened.
type opening struct {
	mode Mode

	// extentSize is the number of blocks by which the file grows, or 0 for the one
	// set by SSYS.
	extentSize int

	// blocks is the size of a new file, descriptor included. If it is 0, the file
	// gets the extent size, or whatever room is left.
	blocks int

	// copying allows the reading of a file whose copy protection permits copies.
	copying bool

	// unguarded allows the reading of any file with copy protection, for BASIC to run it.
	unguarded bool
}

// open opens the file at a location, and creates it if the mode says so.
func (s *System) open(at location, how opening) (*File, error) {
	e, err := at.find()
	if how.mode.writes() && errors.Is(err, ErrFileNotFound) {
		return s.openNew(at, how)
	}
	if err != nil {
		return nil, err
	}
	return s.openEntry(e, how)
}

// openNew creates a file and opens it.
func (s *System) openNew(at location, how opening) (*File, error) {
	blocks := how.blocks
	if blocks == 0 {
		blocks = min(cmp.Or(how.extentSize, s.settings.ExtentSize), at.volume.Free())
	}
	dataBlocks := max(blocks, leastFileBlocks) - 1
	f, err := at.volume.Create(at.name, disk.Attributes{Password: at.password}, dataBlocks)
	if err != nil {
		return nil, translate(err)
	}
	return s.openEntry(entry{f, at.volume, at.password}, how)
}

// openEntry opens a file that exists.
func (s *System) openEntry(e entry, how opening) (*File, error) {
	if err := s.checkOpening(e, how); err != nil {
		return nil, err
	}
	f := &File{sys: s, entry: e, mode: how.mode, extentSize: cmp.Or(how.extentSize, s.settings.ExtentSize)}
	switch how.mode {
	case OpenOutput:
		if err := e.Truncate(0); err != nil {
			return nil, translate(err)
		}
	case OpenAppend:
		f.position = e.Size
	}
	s.openFiles = append(s.openFiles, f)
	return f, nil
}

// checkOpening returns the reason why a file cannot be opened, if there is one.
func (s *System) checkOpening(e entry, how opening) error {
	if how.mode.reads() {
		if err := s.checkAccess(e, reading); err != nil {
			return err
		}
		guarded := e.CopyGuard == disk.NoCopies || e.CopyGuard != 0 && !how.copying
		if guarded && !how.unguarded {
			return ErrCopyProtected
		}
	}
	if !how.mode.writes() {
		return nil
	}
	if err := s.checkAccess(e, changing); err != nil {
		return err
	}
	return e.volume.checkWritable()
}

// An access is what is to be done to a file.
type access int

const (
	reading    access = iota
	protecting        // setting or lifting its password or its write protection
	changing
)

// checkAccess checks the passwords, who else has the file open, and its write
// protection.
func (s *System) checkAccess(e entry, a access) error {
	if err := s.checkEnabled(e.volume); err != nil {
		return err
	}
	if e.Password != "" && e.Password != e.givenPassword {
		return ErrPassword
	}
	for _, f := range s.openFiles {
		if f.entry.File == e.File && (a != reading || f.mode.writes()) {
			return ErrFileOpen
		}
	}
	if a == changing && e.Protected {
		return ErrWriteProtected
	}
	return nil
}

// closeFiles closes every open file, and so ends all redirection.
func (s *System) closeFiles() {
	for i := range s.routes {
		s.routes[i] = consoleOnly
	}
	for _, f := range s.openFiles {
		f.closed = true
	}
	s.openFiles = nil
}

// readFile returns the whole of a file.
func (s *System) readFile(name string) ([]byte, error) {
	return readAll(s.OpenFile(name, OpenInput, 0))
}

// readAll takes the results of opening a file, reads the file and closes it. Of a
// damaged file it returns the part before the damage, with the error.
func readAll(f *File, err error) ([]byte, error) {
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(f)
	return data, syserr.Join(err, f.Close())
}

// store gives the file at a location new contents, and creates it if need be. If
// there is no room, all stays as it was.
func (s *System) store(at location, data []byte) error {
	_, err := at.find()
	isNew := errors.Is(err, ErrFileNotFound)

	// OpenOutput would empty the file before it is known that the data fits.
	f, err := s.open(at, opening{mode: OpenAppend})
	if err != nil {
		return err
	}
	f.position = 0
	err = f.writeLast(data)
	if err != nil && isNew {
		return syserr.Join(err, s.remove(f.entry))
	}
	return err
}
