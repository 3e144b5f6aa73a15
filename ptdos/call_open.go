package ptdos

import (
	"context"
	"slices"

	"example.com/dosfamily/fs"
	"example.com/dosfamily/internal/syserr"
	"example.com/dosfamily/ptdos/internal/disk"
	"example.com/dosfamily/ptdos/internal/global"
)

// The numbers of the files that are always open, and how many there are.
const (
	consoleInput = iota
	consoleOutput
	systemUtility
	standardFiles
)

// A Buffer says where an open file's block is kept: in the system's buffer area,
// or else at this address in the user's memory.
type Buffer uint16

// The buffers that the system manages.
const (
	StaticBuffer  Buffer = 0      // takes its space while the file is open
	DynamicBuffer Buffer = 0xFFFF // takes it during each call
)

func (b Buffer) isUsers() bool { return b != StaticBuffer && b != DynamicBuffer }

// An openFile is the state of one opening of a file. The original calls it a
// file control block.
type openFile struct {
	path
	number     byte
	buffer     Buffer
	reserved   int // bytes of the buffer area
	closed     bool
	protection Protection

	// A device has only this.
	device *device

	// A file on a disk has the rest.
	drive       *fs.Drive
	file        *disk.File
	cursor      int
	firstOpener bool

	// These two are for a file that commands are read from.
	converted   []byte // if not nil, is read in place of the file's contents
	nextCommand int    // a command that starts before this offset has been run before

	// These two are for a file that commands are echoed to.
	heldEcho     []byte // the commands that could not be written yet
	echoReported bool   // the user has been told why
}

// A File is an open file or device. What it writes is on the disk at once, and
// reaches the host when it is closed or a command ends.
//
// Its methods stop waiting for a device when the context ends that was given to
// [System.Open] or [System.File]. At the end of the file they return [io.EOF].
type File struct {
	*openFile
	sys *System
	ctx context.Context
}

// Number returns the file number, by which commands and programs know it.
func (f *File) Number() byte {
	if f == nil || f.openFile == nil {
		return 0
	}
	return f.number
}

// isOpen is false for a file that has been closed, and for the zero File.
func (f *File) isOpen() bool { return f != nil && f.openFile != nil && !f.closed }

// File returns the open file with that number. Number 0 is the console's input,
// and 1 its output.
func (s *System) File(ctx context.Context, number byte) (*File, error) {
	s.start()
	if int(number) >= len(s.files) || s.files[number] == nil {
		return nil, ErrFileNotOpen
	}
	return &File{s.files[number], s, ctx}, nil
}

func (s *System) openStandardFiles() {
	s.files = []*openFile{
		{number: consoleInput, device: newDevice(keyboardDriver{console: s.console}), protection: NoWrite},
		{number: consoleOutput, device: newDevice(&screenDriver{console: s.console}), protection: NoRead},
		{number: systemUtility, device: newDevice(nullDriver{}), protection: NoWrite},
	}
}

// An openMode says how a file is opened.
type openMode struct {
	buffer    Buffer
	ownBuffer bool // the caller has a buffer of its own, and needs no memory for one
	rawDevice bool // a device file is opened for its own bytes, and not as a device
}

// The ways in which commands open a file. The original's small commands took
// their buffer from the system's buffer area, and the large ones had their own.
var (
	systemBuffer = openMode{}
	ownBuffer    = openMode{ownBuffer: true}
	rawBytes     = openMode{ownBuffer: true, rawDevice: true}
)

// Open opens a file under the lowest free number (OPEOP). A file may be open
// several times. Then only its first opener can lengthen it, and none shorten it.
func (s *System) Open(ctx context.Context, name string, buffer Buffer) (*File, error) {
	return s.open(ctx, name, openMode{buffer: buffer})
}

func (s *System) open(ctx context.Context, name string, mode openMode) (*File, error) {
	e, err := s.find(name)
	if err != nil {
		return nil, err
	}
	return s.openEntry(ctx, e, mode)
}

func (s *System) openEntry(ctx context.Context, e entry, mode openMode) (*File, error) {
	number := slices.Index(s.files, nil)
	if number < 0 {
		number = len(s.files)
	}
	if number >= s.globals.Get(global.MaxFiles) {
		return nil, ErrTooManyFiles
	}
	f := &File{&openFile{path: e.path, number: byte(number), buffer: mode.buffer}, s, ctx}
	if e.file != nil && (mode.rawDevice || e.spec().Type != TypeDevice) {
		f.drive = s.drives.Drive(e.unit)
		f.file = e.file
		f.firstOpener = s.openers(e.file) == 0
	} else if err := f.attachDriver(e); err != nil {
		return nil, err
	}
	if !mode.ownBuffer {
		if err := f.takeBuffer(); err != nil {
			return nil, err
		}
	}

	if number == len(s.files) {
		s.files = append(s.files, nil)
	}
	s.files[number] = f.openFile
	if f.device != nil {
		if err := optional(f.device.driver.Init(ctx)); err != nil {
			s.files[number] = nil
			return nil, err
		}
	}
	f.fillUserBuffer()
	return f, nil
}

// attachDriver gives the file its device. Unless the driver is written in Go,
// its code is first loaded from the disk.
func (f *File) attachDriver(e entry) error {
	driver := e.driver
	if driver == nil {
		var err error
		if driver, err = f.sys.loadDriver(e.file, f.buffer); err != nil {
			return err
		}
	}
	if size := driver.BlockSize(); size < 1 || size > disk.MaxBlock {
		return ErrIllegalBlockSize
	}
	f.device = newDevice(driver)
	f.protection = e.spec().Protection
	return nil
}

// takeBuffer finds room for one block of the file.
func (f *File) takeBuffer() error {
	size := f.blockSize()
	if f.buffer.isUsers() {
		if f.sys.checkLoad(uint16(f.buffer), size) != nil {
			return ErrIllegalBuffer
		}
		return nil
	}
	if err := f.sys.needBuffer(size); err != nil {
		return err
	}
	if f.buffer == StaticBuffer {
		f.reserved = size
	}
	return nil
}

func (f *openFile) blockSize() int {
	if f.device != nil {
		return len(f.device.block)
	}
	return min(max(f.file.Spec().BlockSize, 1), disk.MaxBlock) // a damaged entry can have any size
}

func (f *openFile) fileType() Type {
	if f.device != nil {
		return TypeDevice
	}
	return Type(f.file.Spec().Type)
}

// reattach makes sure that an open file is still on its disk. If the drive has
// loaded the disk from the host again, the file is the one of the same name there.
func (s *System) reattach(f *openFile) error {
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
		if f != nil && f.file != nil && s.reattach(f) == nil && f.file == file {
			n++
		}
	}
	return n
}

// ready checks what every operation needs: the file is open and still there, its
// buffer has room, and it has none of the forbidding attributes.
func (f *File) ready(forbidding Protection) error {
	if !f.isOpen() {
		return ErrFileNotOpen
	}
	if f.file != nil {
		if err := f.sys.reattach(f.openFile); err != nil {
			return err
		}
		f.protection = Protection(f.file.Spec().Protection)
	}
	if f.protection&forbidding != 0 {
		return ErrProtected
	}
	if f.buffer == DynamicBuffer {
		return f.sys.needBuffer(f.blockSize())
	}
	return nil
}
