package ptdos

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// The files that are always open.
const (
	consoleInput = iota
	consoleOutput
	systemUtility
	standardFiles
)

// allUnits has CloseAll close every file, device files too.
const allUnits = 255

// A Buffer says where an open file's block is kept: in the system's buffer area,
// or else at this address in the user's memory.
type Buffer uint16

// The buffers that the system manages.
const (
	StaticBuffer  Buffer = 0      // takes its space while the file is open
	DynamicBuffer Buffer = 0xFFFF // takes it during each call
)

func (b Buffer) isUsers() bool { return b != StaticBuffer && b != DynamicBuffer }

// An fcb is the state of one opening of a file.
type fcb struct {
	path
	number   byte
	buffer   Buffer
	reserved int // bytes of the buffer area
	closed   bool

	// A device file has a device, and the attributes that it had when opened.
	device     *device
	protection Protection

	// A disk file has the rest.
	drive  *fs.Drive
	file   *disk.File
	cursor int
	first  bool   // no other opening was there before it
	text   []byte // if not nil, stands for the contents of a command file

	nextCommand int // the least cursor at which a command can follow the last one
}

// A File is an open file or device. What it writes is on the disk at once, and
// reaches the host when it is closed or a command ends.
//
// Its methods stop waiting for a device when the context ends that was given to
// [System.Open] or [System.File]. At the end of the file they return [io.EOF].
type File struct {
	*fcb
	s   *System
	ctx context.Context
}

// Number returns the file number, by which commands and programs know it.
func (f *File) Number() byte {
	if f == nil || f.fcb == nil {
		return 0
	}
	return f.number
}

// isOpen is false for a file that has been closed, and for the zero File.
func (f *File) isOpen() bool { return f != nil && f.fcb != nil && !f.closed }

// File returns the open file with that number. Number 0 is the console's input,
// and 1 its output.
func (s *System) File(ctx context.Context, number byte) (*File, error) {
	s.start()
	if int(number) >= len(s.files) || s.files[number] == nil {
		return nil, ErrFileNotOpen
	}
	return &File{s.files[number], s, ctx}, nil
}

func (s *System) openPermanentFiles() {
	s.files = []*fcb{
		consoleInput:  {number: consoleInput, device: newDevice(keyboardDriver{s: s}), protection: NoWrite},
		consoleOutput: {number: consoleOutput, device: newDevice(screenDriver{s: s}), protection: NoRead},
		systemUtility: {number: systemUtility, device: newDevice(nullDriver{}), protection: NoWrite},
	}
}

// An opening holds the options of open.
type opening struct {
	buffer  Buffer
	private bool // the command has a buffer of its own, as the larger ones did
	raw     bool // a device file's own bytes are wanted
}

// Open opens a file under the lowest free number (OPEOP). A file may be open
// several times. Then only its first opener can lengthen it, and none shorten it.
func (s *System) Open(ctx context.Context, name string, buffer Buffer) (*File, error) {
	return s.open(ctx, name, opening{buffer: buffer})
}

func (s *System) open(ctx context.Context, name string, how opening) (*File, error) {
	e, err := s.find(name)
	if err != nil {
		return nil, err
	}
	return s.openEntry(ctx, e, how)
}

func (s *System) openEntry(ctx context.Context, e entry, how opening) (*File, error) {
	number := slices.Index(s.files, nil)
	if number < 0 {
		number = len(s.files)
	}
	if number >= s.globals.Get(global.MaxFiles) {
		return nil, ErrTooManyFiles
	}
	f := &File{&fcb{path: e.path, number: byte(number), buffer: how.buffer}, s, ctx}
	if e.file != nil && (how.raw || e.spec().Type != TypeDevice) {
		f.drive, f.file, f.first = s.drives.Drive(e.unit), e.file, s.openers(e.file) == 0
	} else if err := f.attachDriver(e); err != nil {
		return nil, err
	}

	switch size := f.blockSize(); {
	case how.private:
	case how.buffer.isUsers():
		if s.checkLoad(uint16(how.buffer), size) != nil {
			return nil, ErrIllegalBuffer
		}
	case s.needBuffer(size) != nil:
		return nil, ErrNoBufferSpace
	case how.buffer == StaticBuffer:
		f.reserved = size
	}
	if number == len(s.files) {
		s.files = append(s.files, nil)
	}
	s.files[number] = f.fcb
	if f.device != nil {
		if err := optional(f.device.driver.Init(ctx)); err != nil {
			s.files[number] = nil
			return nil, err
		}
	}
	f.fillUserBuffer()
	return f, nil
}

func (f *File) attachDriver(e entry) (err error) {
	if e.driver == nil {
		if e.driver, err = f.s.loadDriver(e.file, f.buffer); err != nil {
			return err
		}
	}
	if size := e.driver.BlockSize(); size < 1 || size > disk.MaxBlock {
		return ErrIllegalBlockSize
	}
	f.device, f.protection = newDevice(e.driver), e.spec().Protection
	return nil
}

func (f *fcb) blockSize() int {
	if f.device != nil {
		return len(f.device.block)
	}
	return min(max(f.file.Spec().BlockSize, 1), disk.MaxBlock) // a damaged entry can have any
}

func (f *fcb) fileType() Type {
	if f.device != nil {
		return TypeDevice
	}
	return Type(f.file.Spec().Type)
}

// attach makes sure that a disk file is still there. If the drive has loaded
// its host's copy again, the file is the one of that name.
func (s *System) attach(f *fcb) error {
	d, err := s.mounted(f.unit)
	if err != nil {
		return err
	}
	if !f.file.On(d) {
		again := d.Find(f.file.Name())
		if again == nil || s.drives.Drive(f.unit) != f.drive {
			return syserr.Explainedf(ErrFileIDConflict, "%s is no longer in unit %d", fs.Printable(f.file.Name()), f.unit)
		}
		f.file = again
	}
	f.cursor = min(f.cursor, f.size())
	return nil
}

// openers counts the numbers under which a file is open.
func (s *System) openers(file *disk.File) (n int) {
	for _, f := range s.files {
		if f != nil && f.file != nil && s.attach(f) == nil && f.file == file {
			n++
		}
	}
	return n
}

// Close frees the file's number and buffer (CLOOP). It does nothing to a
// permanently open file.
func (f *File) Close() error {
	if f.isOpen() && int(f.number) < f.s.permanentFiles() {
		return nil
	}
	return f.release()
}

func (s *System) permanentFiles() int { return max(s.globals.Get(global.Permanent), standardFiles) }

// release closes even a file with a number that SET SY made permanent.
func (f *File) release() (err error) {
	if !f.isOpen() {
		return ErrFileNotOpen
	}
	s := f.s
	f.closed, s.files[f.number] = true, nil
	if f.device != nil {
		err = f.device.close(f.ctx)
	}
	// A command file that is closed before its end is left as the input, so
	// that the loss of its other commands is an error.
	standard := global.Default()
	for _, role := range []global.Field{global.Input, global.Output, global.EchoFile, global.Utility} {
		if s.globals[role] == f.number && (role != global.Input || f.device != nil || f.cursor == f.size()) {
			s.globals[role] = standard[role]
		}
	}
	return cmp.Or(err, s.drives.Commit())
}

// CloseAll closes the disk files that are open on a unit (CAOP). Unit 255 stands
// for all units, and for device files too.
func (s *System) CloseAll(ctx context.Context, unit int) error {
	s.start()
	return s.closeFrom(ctx, s.permanentFiles(), unit)
}

func (s *System) closeFrom(ctx context.Context, first, unit int) error {
	var errs []error
	for _, devices := range []bool{true, false} { // a driver may write its last block to a disk file
		for number := first; number < len(s.files); number++ {
			if f := s.files[number]; f != nil && (f.device != nil) == devices && (unit == allUnits || f.device == nil && f.unit == unit) {
				if err := (&File{f, s, ctx}).release(); err != nil {
					errs = append(errs, err)
				}
			}
		}
	}
	if len(errs) == 1 {
		return errs[0]
	}
	return errors.Join(errs...)
}
