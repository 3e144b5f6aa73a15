package pcos

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"example.com/dosfamily/pcos/internal/disk"
)

// A Mode says what a file is opened for.
type Mode int

// The modes. All but the first create a file that does not exist.
const (
	OpenInput  Mode = iota
	OpenOutput      // which empties the file
	OpenUpdate      // reading and writing, from the start
	OpenAppend
)

// Sizes in blocks.
const (
	leastFileBlocks = 2 // the descriptor and one for data
	maxExtentSize   = 1088
)

// An entry is a file on a volume, with the password that was given for it.
type entry struct {
	*disk.File
	volume   volume
	password string
}

func (v volume) find(spec fileSpec) (entry, error) {
	f, err := v.Find(spec.name)
	if err = translate(err); errors.Is(err, ErrFileNotFound) {
		err = v.drive.Explain(spec.name, ErrFileNotFound)
	}
	return entry{f, v, spec.password}, err
}

// locate starts a call that takes a file's name.
func (s *System) locate(name string) (volume, fileSpec, error) {
	spec, err := s.parseFileSpec(name)
	if err = cmp.Or(err, s.drives.Refresh()); err != nil {
		return volume{}, spec, err
	}
	v, err := s.useEnabled(spec.volume)
	return v, spec, err
}

func (s *System) findFile(name string) (entry, error) {
	v, spec, err := s.locate(name)
	if err != nil {
		return entry{}, err
	}
	return v.find(spec)
}

// An access is what is to be done to a file.
type access int

const (
	reading    access = iota
	protecting        // setting or lifting a password or write protection
	changing
)

// admit checks the passwords, the protection, and who else has the file open.
func (s *System) admit(e entry, a access) error {
	conflicts := func(f *File) bool { return f.entry.File == e.File && (a != reading || f.mode != OpenInput) }
	switch err := s.checkEnabled(e.volume); {
	case err != nil:
		return err
	case e.Password != "" && e.Password != e.password:
		return ErrPassword
	case slices.ContainsFunc(s.open, conflicts):
		return ErrFileOpen
	case a == changing && e.Protected:
		return ErrWriteProtected
	}
	return nil
}

// create makes a file of so many blocks, its descriptor included.
func (v volume) create(spec fileSpec, blocks int) (entry, error) {
	f, err := v.Create(spec.name, disk.Attributes{Password: spec.password}, max(blocks, leastFileBlocks)-1)
	return entry{f, v, spec.password}, translate(err)
}

// createForWriting makes a file of the extent size, or of what room there is.
func (s *System) createForWriting(v volume, spec fileSpec, extentSize int) (entry, error) {
	return v.create(spec, min(cmp.Or(extentSize, s.settings.ExtentSize), v.Free()))
}

// OpenFile opens a file (call 22). A new one gets the password in its name. The
// extent size is the number of blocks that a new file gets and that a full one
// grows by; 0 means the one set by SSYS.
//
// A file can be open several times for reading, or once in another mode.
func (s *System) OpenFile(name string, mode Mode, extentSize int) (*File, error) {
	switch {
	case mode < OpenInput || mode > OpenAppend:
		return nil, ErrFileMode
	case extentSize < 0 || extentSize > maxExtentSize:
		return nil, ErrParameter
	}
	v, spec, err := s.locate(name)
	if err != nil {
		return nil, err
	}
	e, err := v.find(spec)
	if mode != OpenInput && errors.Is(err, ErrFileNotFound) {
		e, err = s.createForWriting(v, spec, extentSize)
	}
	if err != nil {
		return nil, err
	}
	if mode == OpenInput || mode == OpenUpdate {
		if err := s.admitReader(e); err != nil {
			return nil, err
		}
	}
	return s.openEntry(e, mode, extentSize)
}

// admitReader is admit for a use that could get round copy protection.
func (s *System) admitReader(e entry) error {
	if err := s.admit(e, reading); err != nil || e.CopyGuard == 0 {
		return err
	}
	return ErrCopyProtected
}

func (s *System) openEntry(e entry, mode Mode, extentSize int) (*File, error) {
	err := s.admit(e, reading)
	if mode != OpenInput {
		err = cmp.Or(s.admit(e, changing), translate(e.volume.Guard().ReadOnly()))
	}
	if err == nil && mode == OpenOutput {
		err = translate(e.Truncate(0))
	}
	if err != nil {
		return nil, err
	}
	f := &File{sys: s, entry: e, mode: mode, extentSize: cmp.Or(extentSize, s.settings.ExtentSize)}
	if mode == OpenAppend {
		f.position = e.Size
	}
	s.open = append(s.open, f)
	return f, nil
}

// closeFiles ends all redirection too.
func (s *System) closeFiles() {
	for i := range s.routes {
		s.routes[i] = consoleOnly
	}
	for _, f := range s.open {
		f.closed = true
	}
	s.open = nil
}

// Remove deletes a file (call 26).
func (s *System) Remove(name string) error {
	e, err := s.findFile(name)
	if err != nil {
		return err
	}
	return s.remove(e)
}

func (s *System) remove(e entry) error {
	if err := s.admit(e, changing); err != nil {
		return err
	}
	return s.commit(translate(e.Remove()))
}

// Rename gives a file another name on the same volume (call 27). The file keeps
// its password, and the new name must not have one. A hidden file comes into view.
func (s *System) Rename(name, newName string) error {
	to, err := s.parseFileSpec(newName)
	if err != nil || to.password != "" {
		return ErrFileName
	}
	e, err := s.findFile(name)
	if err != nil {
		return err
	}
	if v, err := s.identify(to.volume); err != nil || v.number != e.volume.number {
		return ErrFileName
	}
	if err := s.admit(e, changing); err != nil {
		return err
	}
	if err := e.Rename(to.name); err != nil {
		return translate(err)
	}
	shown := e.Attributes
	shown.Hidden = false
	return s.commit(translate(e.SetAttributes(shown)))
}

// readFile returns the whole of a file.
func (s *System) readFile(name string) ([]byte, error) {
	e, err := s.findFile(name)
	if err != nil {
		return nil, err
	}
	return s.readEntry(e)
}

func (s *System) readEntry(e entry) ([]byte, error) {
	if err := s.admitReader(e); err != nil {
		return nil, err
	}
	return s.readOriginal(e)
}

// readOriginal is readEntry for a command that copies, as some protected files allow.
func (s *System) readOriginal(e entry) ([]byte, error) {
	f, err := s.openEntry(e, OpenInput, 0)
	if err != nil {
		return nil, err
	}
	if e.CopyGuard == disk.NoCopies {
		return nil, cmp.Or(f.Close(), error(ErrCopyProtected))
	}
	data, err := io.ReadAll(f)
	return data, cmp.Or(err, f.Close())
}

// writeFile gives a file new contents. If there is no room, all stays as it was.
func (s *System) writeFile(name string, data []byte) error {
	v, spec, err := s.locate(name)
	if err != nil {
		return err
	}
	return s.store(v, spec, data)
}

// store is writeFile on a volume.
func (s *System) store(v volume, spec fileSpec, data []byte) error {
	e, err := v.find(spec)
	isNew := errors.Is(err, ErrFileNotFound)
	if isNew {
		e, err = s.createForWriting(v, spec, 0)
	}
	if err != nil {
		return err
	}
	err = s.fill(e, data, OpenUpdate)
	if err != nil && isNew {
		return cmp.Or(translate(e.Remove()), err)
	}
	return err
}

// fill writes data where a mode starts, and ends the file there.
func (s *System) fill(e entry, data []byte, mode Mode) error {
	f, err := s.openEntry(e, mode, 0)
	if err != nil {
		return err
	}
	if _, err = f.Write(data); err == nil {
		err = translate(e.Truncate(f.position))
	}
	return cmp.Or(err, f.Close())
}
