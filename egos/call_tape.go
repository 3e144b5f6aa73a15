package egos

import (
	"context"
	"errors"
	iofs "io/fs"

	"example.com/dosfamily/egos/internal/tape"
	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
)

// tapeDrive is the number of the one drive that the ROM can work.
const tapeDrive = 1

// klog is KLOG, the driver for files on the cassette. It has at most one file open.
type klog struct {
	sys  *System
	file *tapeFile
}

// A tapeFile is a file that is open for input, or a new one that awaits its data.
type tapeFile struct {
	mode   Mode
	name   string
	header tape.Header
	unread []byte
}

// Handle implements Driver.
func (k *klog) Handle(_ context.Context, r *Request) error {
	k.sys.keyboard.noteActivity()
	r.Count = 0
	switch r.Op {
	case OpInitialize, OpClose:
		k.file = nil
		return nil
	case OpOpen:
		return k.open(r)
	case OpReadBinary:
		return k.read(r)
	case OpWriteBinary:
		return k.write(r)
	}
	return ErrInvalidRequest
}

// wholeBlocks rounds a length up to the blocks of the open file.
func (k *klog) wholeBlocks(length int) int {
	if k.file == nil {
		return length
	}
	size := k.file.header.BlockSize()
	return (length + size - 1) / size * size
}

func (k *klog) drive() (*fs.Drive, error) {
	if err := k.sys.drives.Refresh(); err != nil {
		return nil, err
	}
	if drive := k.sys.drives.Drive(tapeDrive); drive != nil {
		return drive, nil
	}
	return nil, syserr.Explainedf(ErrNotReady, "there is no cassette in drive %d", tapeDrive)
}

// save writes a change to the host. A program may run for long, so a change that
// it makes does not wait for the end of the command.
func (k *klog) save() error {
	if k.sys.running > 0 {
		return k.sys.drives.Save()
	}
	return k.sys.drives.Commit()
}

func (k *klog) open(r *Request) error {
	k.file = nil
	if r.Drive != tapeDrive {
		return ErrNoDrive
	}
	drive, err := k.drive()
	if err != nil {
		return err
	}
	if r.Mode == OpenNew && r.Name == tape.DirectoryName {
		if err := drive.Replace(tape.New()); err != nil {
			return tapeError(err)
		}
		return k.save()
	}

	t, ok := drive.Disk().(*tape.Tape)
	if !ok {
		return ErrNoDirectory
	}
	directory, err := t.Directory()
	if errors.Is(err, tape.ErrNoDirectory) {
		return ErrNoDirectory
	}
	if err != nil && r.Mode != OpenInput { // the files that a damaged directory still names can be read
		return tapeError(err)
	}
	copyAt, err := k.sys.directoryCopy()
	if err != nil {
		return err
	}
	k.sys.WriteMemory(copyAt, directory)

	switch r.Mode {
	case OpenInput:
		k.file, err = k.openInput(t, r.Name)
	case OpenNew:
		k.file, err = k.openNew(t, r, copyAt)
	default:
		err = ErrInvalidOpen
	}
	if err != nil {
		return err
	}
	k.sys.WriteMemory(shared(headerBuffer), k.file.header[:])
	r.Count = copy(r.Data, k.file.header[:])
	return nil
}

// directoryCopy returns the place in memory for the copy of the tape's directory.
// If the chain has none, the error says how to get one.
func (s *System) directoryCopy() (Address, error) {
	o, err := s.RSU(KindDirectory, "")
	// After most READs the chain ends early, and the directory is merely out of its reach.
	isCutOff := s.memory.object(firstSegment.At(directoryHeader)).Kind == KindDirectory &&
		o.At.Segment == firstSegment && o.At.Offset < directoryHeader
	switch {
	case err == ErrNotFound && isCutOff:
		return Address{}, syserr.Explainedf(ErrNotFound, "RKET 01,%04X,%04X would lead to the directory", o.At.Offset, directoryHeader)
	case err == ErrNotFound:
		return Address{}, syserr.Explainedf(ErrNotFound, "the chain has no directory, of kind 04; INIT makes one")
	case err != nil:
		return Address{}, err
	case o.distance() <= tape.DirectorySize:
		return Address{}, syserr.Explainedf(ErrNoRoom, "the directory at %v is shorter than %XH bytes", o.At, tape.DirectorySize)
	}
	return o.unnamedBody(), nil
}

// openInput reads the whole file, so that a damaged one leaves the memory alone.
func (k *klog) openInput(t *tape.Tape, name string) (*tapeFile, error) {
	entry, err := t.Lookup(name)
	if errors.Is(err, iofs.ErrNotExist) {
		return nil, k.sys.drives.Explain(name, ErrFileNotFound)
	}
	if err != nil {
		return nil, tapeError(err)
	}
	header, err := t.Header(entry)
	if err != nil {
		return nil, tapeError(err)
	}
	data, err := t.Contents(entry)
	if err != nil {
		return nil, tapeError(err)
	}
	return &tapeFile{mode: OpenInput, header: header, unread: data}, nil
}

// openNew enters the name in the copy of the directory. The tape gets the name
// only together with the data.
func (k *klog) openNew(t *tape.Tape, r *Request, copyAt Address) (*tapeFile, error) {
	if _, err := t.Lookup(r.Name); err == nil {
		return nil, ErrFileExists
	}
	if !tape.ValidName(r.Name) {
		return nil, syserr.Explainedf(ErrBadCharacter, "%w (%s)", fs.ErrBadName, tape.Format.Names.Rule)
	}
	if err := t.Guard().ReadOnly(); err != nil {
		return nil, tapeError(err)
	}
	f := &tapeFile{mode: OpenNew, name: r.Name, header: tape.NewHeader(0, 0)}
	copy(f.header[:], r.Data)
	if err := f.header.Validate(); err != nil {
		return nil, syserr.Explained(ErrOperand, err)
	}
	directory, _, err := t.Next([]byte(r.Name))
	if err != nil {
		return nil, tapeError(err)
	}
	k.sys.WriteMemory(copyAt, directory)
	return f, nil
}

func (k *klog) read(r *Request) error {
	f := k.file
	if f == nil || f.mode != OpenInput {
		return syserr.Explainedf(ErrNotReady, "no file is open for input")
	}
	r.Count = copy(r.Data, f.unread)
	f.unread = f.unread[k.wholeBlocks(r.Count):]
	if r.Count < len(r.Data) {
		return ErrEndOfFile
	}
	return nil
}

// write records a whole file. As on the original, a second write cannot add to it.
func (k *klog) write(r *Request) error {
	f := k.file
	if f == nil || f.mode != OpenNew {
		return syserr.Explainedf(ErrNotReady, "no new file is open")
	}
	k.file = nil
	drive, err := k.drive()
	if err != nil {
		return err
	}
	if err := drive.Write(f.name, r.Data, f.header.Attrs()); err != nil {
		return tapeError(err)
	}
	r.Count = len(r.Data)
	return k.save()
}

// tapeError gives a failure of the tape the original's code.
func tapeError(err error) error {
	code := ErrReadWrite
	switch {
	case errors.Is(err, fs.ErrReadOnly):
		code = ErrNotReady
	case errors.Is(err, fs.ErrNoSpace):
		code = ErrEndOfFile
	case errors.Is(err, fs.ErrAppendOnly):
		code = ErrFileExists
	case errors.Is(err, tape.ErrPosition):
		code = ErrPosition
	}
	return syserr.Explained(code, err)
}
